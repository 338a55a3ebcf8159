import { ConvergenceError } from '../../errors.ts';
import { withScratch } from '../../kernels/kernel-memory.ts';
import { BlockLu } from '../../linalg/block-lu.ts';
import type { FluxJacobian } from './finite-volumes.ts';
import { allocateMatrix, FlowBalance, STEADY } from './flow-balance.ts';
import type { Grid } from './grid.ts';
import { addHarmonic, withImages } from './harmonics.ts';
import type { FlowConditions } from './non-reflecting.ts';

/** The largest displacement, in chords, by which the residual is differentiated. */
const MESH_STEP = 1e-8;
const TOLERANCE = 1e-6;
/** At these phases a harmonic equals its real and its imaginary part. */
const PARTS = [0, -Math.PI / 2];

export interface SteadyFlow {
  readonly grid: Grid;
  readonly conditions: FlowConditions;
  readonly state: Float64Array;
}

/** The first harmonic's answer to a small motion, per unit of that. */
export interface LinearResponse {
  /** The conserved variables, [nodes][width][re, im]. */
  readonly state: Float64Array;
  /** The force on each wall face, [faces][2][re, im]. */
  readonly loads: Float64Array;
}

const largest = (values: Float64Array) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-300);

export function steadyJacobian({ grid, conditions, state }: SteadyFlow): FluxJacobian {
  return withScratch((memory) => new FlowBalance(memory, grid, conditions).jacobian(state));
}

/**
 * Solves (iωV + J)·Û = −∂R/∂χ·χ̂ − iω·Ū·V̂ about a steady flow, with one factorization for all the motions.
 *
 * @param shapes each motion's displacements, [nodes][2][re, im]
 */
export function linearResponses(
  steady: SteadyFlow,
  jacobian: FluxJacobian,
  omega: number,
  sigma: number,
  shapes: readonly Float64Array[],
): LinearResponse[] {
  const { grid, conditions, state } = steady;
  return withScratch((memory) => {
    const balance = new FlowBalance(memory, grid, conditions, { ...STEADY, omega, sigma });
    const { volumes, size } = balance;
    const placement = volumes.newPlacement();
    const evaluate = (shape: Float64Array, step: number, response?: Float64Array) => {
      volumes.rest();
      balance.move(shape, 1, PARTS, step);
      volumes.place(placement);
      addHarmonic(volumes.conserved, mean, 0, PARTS);
      if (response)
        addHarmonic(
          volumes.conserved,
          withImages(
            grid,
            response.map((value) => step * value),
            sigma,
          ),
          1,
          PARTS,
        );
      volumes.evaluate(placement);
    };
    const mean = withImages(grid, state, 0);
    balance.visit(state, (atRest) => volumes.evaluate(atRest));
    const [restResidual, restLoads] = [volumes.residual.slice(), volumes.loads.slice()];

    const steps = shapes.map((shape) => MESH_STEP / largest(shape));
    const forcing = new Float64Array(2 * size * shapes.length);
    shapes.forEach((shape, j) => {
      evaluate(shape, steps[j]);
      for (let i = 0; i < 2 * size; i++) {
        const node = Math.floor(i / (2 * balance.width));
        // Times i, the volume's real part goes to the imaginary one, and its imaginary part to minus the real one.
        const swelling =
          (i & 1 ? 1 : -1) * (placement.volumes[2 * node + 1 - (i & 1)] - balance.restVolumes[node]);
        forcing[2 * size * j + i] =
          (restResidual[i] - volumes.residual[i] - omega * swelling * state[i >> 1]) / steps[j];
      }
    });

    const factors = new BlockLu(memory, grid.plan, balance.width, 2);
    const { address, values } = allocateMatrix(memory, balance);
    balance.writeMatrix(values, jacobian, state, 1);
    factors.factor(address);
    const solved = factors.solveRefined(address, forcing, TOLERANCE);
    if (!solved) {
      throw new ConvergenceError(
        'The linearized flow did not converge: it is all but singular at this frequency and phase angle. Change either a little.',
      );
    }
    return shapes.map((shape, j) => {
      const response = solved.slice(2 * size * j, 2 * size * (j + 1));
      evaluate(shape, steps[j], response);
      return { state: response, loads: volumes.loads.map((load, k) => (load - restLoads[k]) / steps[j]) };
    });
  });
}
