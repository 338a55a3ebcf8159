import type { Aerodynamics } from '../flow/aerodynamics.ts';
import { type ComplexVector, inner, scaled } from '../linalg/vector.ts';
import type { LinearMode } from '../vibration/linear-modes.ts';
import type { Motion } from '../vibration/structure.ts';

/** The damping ratio of a first-harmonic force on the structure, −Im(û₁ᴴf̂₁)/(2ω²a²); negative where it excites. */
export function dampingOf(force: ComplexVector, { omega, harmonics }: Motion, amplitude: number): number {
  return -inner(harmonics[0], force).im / (2 * (omega * amplitude) ** 2);
}

/** Dᵃ of a harmonic motion in the given shape. */
export async function airDamping(
  air: Aerodynamics,
  { omega, shape }: LinearMode,
  amplitude = 1,
): Promise<number> {
  const motion = { omega, harmonics: [scaled(shape, amplitude)] };
  const [force] = await air.forces(motion);
  return dampingOf(force, motion, amplitude);
}
