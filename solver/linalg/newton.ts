import { solveReal } from './dense-solve.ts';
import { along, norm } from './vector.ts';

const STEP_TOLERANCE = 1e-9;
const HALVINGS = 5;

export interface LinearizedSystem {
  readonly residual: Float64Array;
  /** By columns. */
  readonly jacobian: Float64Array;
}

export interface NewtonSolution {
  readonly point: Float64Array;
  /** How the point moves as the last equation's right-hand side grows: a path's tangent. */
  readonly tangent: Float64Array;
  /** The residual's norm before each step. */
  readonly residuals: readonly number[];
}

/** Newton's method with backtracking, for unknowns and equations scaled to order one. Gives nothing if it fails. */
export function solveNewton(
  linearize: (point: Float64Array) => LinearizedSystem,
  guess: Float64Array,
  maxIterations: number,
): NewtonSolution | undefined {
  const size = guess.length;
  const residuals: number[] = [];
  let point = guess;
  let system = linearize(point);
  while (residuals.length < maxIterations) {
    const before = norm(system.residual);
    residuals.push(before);
    const sides = new Float64Array(2 * size);
    sides.set(system.residual);
    sides[2 * size - 1] = 1;
    const solved = solveReal(size, system.jacobian, sides);
    if (!solved) return undefined;

    const start = point;
    const stepped = (share: number) => along(start, solved, -share);
    if (norm(solved.subarray(0, size)) < STEP_TOLERANCE) {
      return { point: stepped(1), tangent: solved.subarray(size), residuals };
    }
    for (let halvings = 0; halvings <= HALVINGS; halvings++) {
      point = stepped(2 ** -halvings);
      system = linearize(point);
      if (norm(system.residual) < before) break;
    }
  }
  return undefined;
}
