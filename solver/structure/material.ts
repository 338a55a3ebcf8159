import { choleskyFactor, solveReal } from '../linalg/dense-solve.ts';
import type { Vec3 } from '../linalg/vec3.ts';

export interface Material {
  /** Of an anisotropic material, these two only say how stiff it is, roughly. */
  readonly youngsModulus: number;
  readonly poissonRatio: number;
  readonly density: number;
  /** Stress per strain along the mesh's axes, [6][6] in the order of VOIGT, with engineering shears. */
  readonly moduli?: readonly number[];
}

// prettier-ignore
export const VOIGT = [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]];

const sixBySix = (entry: (i: number, j: number) => number) =>
  Array.from({ length: 36 }, (_, k) => entry(k % 6, Math.floor(k / 6)));

export function moduliOf({
  youngsModulus,
  poissonRatio,
  moduli,
}: Omit<Material, 'density'>): readonly number[] {
  const mu = youngsModulus / (2 + 2 * poissonRatio);
  const lambda = (2 * mu * poissonRatio) / (1 - 2 * poissonRatio);
  return moduli ?? sixBySix((i, j) => (i < 3 && j < 3 ? lambda : 0) + (i === j ? (i < 3 ? 2 : 1) * mu : 0));
}

/** From the upper triangle by columns, as a deck lists it. */
export const anisotropicModuli = (upper: readonly number[]): number[] =>
  sixBySix((i, j) => upper[(Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j)]);

/** From the six normal moduli in that order, and the three of shear. */
export const orthotropicModuli = (given: readonly number[]): number[] =>
  anisotropicModuli(given).map((value, k) =>
    k % 6 < 3 && k < 18 ? value : k % 7 === 0 ? given[3 + (k % 6)] : 0,
  );

/** From E₁, E₂, E₃, ν₁₂, ν₁₃, ν₂₃, G₁₂, G₁₃ and G₂₃. */
export function engineeringModuli([e1, e2, e3, nu12, nu13, nu23, ...shears]: readonly number[]): number[] {
  const compliance = orthotropicModuli([
    1 / e1,
    -nu12 / e1,
    1 / e2,
    -nu13 / e1,
    -nu23 / e2,
    1 / e3,
    ...shears.map((g) => 1 / g),
  ]);
  return [
    ...(solveReal(6, Float64Array.from(compliance), Float64Array.from(sixBySix((i, j) => Number(i === j)))) ??
      Array<number>(36).fill(0)),
  ];
}

/** L of the moduli's L·Lᵀ, by columns; nothing if some strain would take no energy. */
export const moduliRoot = (moduli: readonly number[]): Float64Array | undefined =>
  choleskyFactor({ rows: 6, columns: 6, re: Float64Array.from(moduli), im: new Float64Array(36) })?.re;

/** Moduli that are given along `axes`, in the frame in which those are written. */
export function turnedModuli(moduli: readonly number[], axes: readonly Vec3[]): number[] {
  // Row v of the strain along the axes, per component w of that in the frame.
  const strain = sixBySix((v, w) => {
    const [[a, b], [i, j]] = [VOIGT[v], VOIGT[w]];
    return (axes[a][i] * axes[b][j] + axes[a][j] * axes[b][i]) / (a === b ? 2 : 1);
  });
  const half = sixBySix((i, j) =>
    VOIGT.reduce((sum, _, k) => sum + moduli[i + 6 * k] * strain[k + 6 * j], 0),
  );
  return sixBySix((i, j) => VOIGT.reduce((sum, _, k) => sum + strain[k + 6 * i] * half[k + 6 * j], 0));
}
