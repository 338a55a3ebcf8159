// The refined method without G. The nonlinear mode's shapes span only a few directions, so the flow's
// answer to a few of them, at the two end frequencies, gives its force on every one.
import type { Aerodynamics } from '../flow/aerodynamics.ts';
import { solveComplex } from '../linalg/dense-solve.ts';
import {
  adjoint,
  type ComplexMatrix,
  form,
  fromColumns,
  multiply,
  multiplyAdjoint,
  weightedNorm,
} from '../linalg/matrix.ts';
import { addScaled, type ComplexVector, scaled } from '../linalg/vector.ts';
import { lineThrough, type MatrixLine } from '../vibration/linearized-force.ts';
import type { ModeAnalysis } from './analysis.ts';
import { modeOf } from './energy-method.ts';

/** Shapes are added until no point of the mode has more than this share of itself outside their span. */
const LARGEST_REMAINDER = 2e-3;
const MOST_SHAPES = 4;

export interface ModeSamples {
  /** Points of the nonlinear mode, scaled to the amplitude at which slip begins. */
  readonly shapes: readonly ComplexVector[];
  readonly mass: ComplexMatrix;
}

/** The sticking shape, and then each time the point of the mode that lies farthest from those chosen. */
export function chooseSamples({ stick, backbone, onset }: ModeAnalysis, mass: ComplexMatrix): ModeSamples {
  const candidates = [stick.shape, ...backbone.map((point) => modeOf(point).shape)];
  const remainders = candidates.map((shape) => scaled(shape, 1));
  const shapes: ComplexVector[] = [];
  for (let next = 0, size = 1; size > LARGEST_REMAINDER && shapes.length < MOST_SHAPES;) {
    shapes.push(scaled(candidates[next], onset));
    const direction = scaled(remainders[next], 1 / size);
    const sizes = remainders.map((rest) => {
      const { re, im } = form(direction, mass, rest);
      return weightedNorm(mass, addScaled(rest, { re: -re, im: -im }, direction));
    });
    size = Math.max(...sizes);
    next = sizes.indexOf(size);
  }
  return { shapes, mass };
}

/** (ΨᴴMΨ)⁻¹ΨᴴM: how much of each of the shapes Ψ there is in any motion. */
export function sampleShares({ shapes, mass }: ModeSamples): ComplexMatrix {
  const inertia = multiply(mass, fromColumns(shapes));
  return solveComplex(multiplyAdjoint(fromColumns(shapes), inertia), adjoint(inertia)) as ComplexMatrix;
}

/** The shapes' forces times their shares, at slip and at stick, which acts like G on the span of the shapes. */
export async function sampledInfluence(
  air: Aerodynamics,
  samples: ModeSamples,
  omegas: readonly number[],
): Promise<MatrixLine> {
  const [{ shapes }, shares] = [samples, sampleShares(samples)];
  const ends: MatrixLine[] = [];
  for (const omega of omegas) {
    const forces: ComplexVector[] = [];
    for (const shape of shapes) forces.push((await air.forces({ omega, harmonics: [shape] }))[0]);
    ends.push({ omega, matrix: multiply(fromColumns(forces), shares) });
  }
  return lineThrough(ends[0], ends[1]);
}
