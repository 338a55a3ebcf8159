import { type KernelMemory, withScratch } from '../../kernels/kernel-memory.ts';
import { sumOver } from '../../kernels/team.ts';
import { joined, norm, partsOf } from '../../linalg/vector.ts';
import type { FluxJacobian } from './finite-volumes.ts';
import { FlowBalance, type Unsteadiness } from './flow-balance.ts';
import { FlowNewton, type NewtonOutcome } from './flow-newton.ts';
import { type FlowSystem, stripSystem } from './flow-system.ts';
import { harmonicOf } from './harmonics.ts';
import { type SteadyFlow, steadyJacobian } from './linear-flow.ts';

/** The steady flow's own residual, and round-off, leave no meaning below this, for each plane. */
const SMALLEST_RESIDUAL = 2e-12;
const [MOST_STEPS, PATIENCE] = [80, 15];
/** With more unknowns than this, the iterations that compact factors add cost less than exact factors do. */
const COMPACT_ABOVE = 45_000;

export interface PeriodicSettings {
  /** On the residual, as a share of what the motion causes in the steady flow. */
  readonly tolerance: number;
  /** An earlier solution to start from, with the first harmonic of its mesh motion. */
  readonly warm?: { readonly state: Float64Array; readonly shape: Float64Array };
  /** Serves the first preconditioner, at an eighth of the cost of the period's mean Jacobian. */
  readonly steadyJacobian?: () => FluxJacobian;
  readonly onStep?: (share: number) => void;
}

export interface PeriodicOutcome extends NewtonOutcome {
  /** The force on each wall face, laid out like a state. */
  readonly loads: Float64Array;
  /** Set if the motion folds the mesh, at `worstNode`. */
  readonly isFolded: boolean;
}

/** Scales and turns an earlier solution to a new motion: with z their ratio, harmonic k grows as zᵏ and the mean's change as |z|². */
function rescaled(
  start: Float64Array,
  size: number,
  warm: NonNullable<PeriodicSettings['warm']>,
  shape: Float64Array,
): Float64Array {
  let [re, im] = [0, 0];
  for (let i = 0; i < shape.length; i += 2) {
    re += warm.shape[i] * shape[i] + warm.shape[i + 1] * shape[i + 1];
    im += warm.shape[i] * shape[i + 1] - warm.shape[i + 1] * shape[i];
  }
  const [growth, turn] = [Math.hypot(re, im) / norm(warm.shape) ** 2, Math.atan2(im, re)];
  const state = start.slice();
  for (let i = 0; i < size; i++) state[i] += growth ** 2 * (warm.state[i] - start[i]);
  for (let k = 1; (2 * k + 1) * size <= state.length; k++) {
    const [from, to] = [harmonicOf(warm.state, size, k), harmonicOf(state, size, k)];
    const [cos, sin] = [growth ** k * Math.cos(k * turn), growth ** k * Math.sin(k * turn)];
    for (let i = 0; i < to.length; i += 2) {
      to[i] = cos * from[i] - sin * from[i + 1];
      to[i + 1] = sin * from[i] + cos * from[i + 1];
    }
  }
  return state;
}

/**
 * Solves a harmonic balance from a steady state or an earlier solution.
 *
 * @param shape the first harmonic of the whole mesh's motion
 */
export function balanceHarmonics(
  memory: KernelMemory,
  system: FlowSystem,
  steady: Float64Array,
  shape: Float64Array,
  settings: PeriodicSettings,
): Omit<PeriodicOutcome, 'loads'> {
  const { planes, team, firstPlane } = system;
  const [{ size, length, grid }] = planes;
  const cold = new Float64Array(planes.length * length);
  partsOf(steady, planes.length).forEach((mean, i) => cold.set(mean, i * length));
  const folds = planes.map(
    ({ foldedNode }, i) => (foldedNode ?? -Infinity) + (firstPlane + i) * grid.mesh.nodeCount,
  );
  const worstNode = Math.max(...team.gather(Math.max(...folds)));
  if (worstNode >= 0) return { state: cold, converged: false, residuals: [], worstNode, isFolded: true };

  const newton = new FlowNewton(memory, system);
  const forcing = newton.residualNorm(cold);
  const earlier = settings.warm;
  const warm =
    earlier &&
    joined(
      partsOf(earlier.state, planes.length).map((state, i) =>
        rescaled(partsOf(cold, planes.length)[i], size, { ...earlier, state }, shape),
      ),
    );
  const isWarm = warm !== undefined && newton.residualNorm(warm) < forcing;
  const outcome = newton.solve(isWarm ? warm : cold, {
    tolerance: Math.max(SMALLEST_RESIDUAL * sumOver(team, planes.length), settings.tolerance * forcing),
    mostSteps: MOST_STEPS,
    patience: PATIENCE,
    courant: 1e5,
    jacobian: settings.steadyJacobian,
    onStep: (residuals) =>
      settings.onStep?.(
        Math.max(0, Math.log(residuals[residuals.length - 1] / forcing) / Math.log(settings.tolerance)),
      ),
  });
  return { ...outcome, residuals: outcome.residuals.map((residual) => residual / forcing), isFolded: false };
}

/** The nonlinear periodic flow round a vibrating blade, by harmonic balance. */
export function solvePeriodic(
  steady: SteadyFlow,
  wave: Unsteadiness,
  settings: PeriodicSettings,
): PeriodicOutcome {
  return withScratch((memory) => {
    const balance = new FlowBalance(memory, steady.grid, steady.conditions, wave);
    const isLarge = balance.size > COMPACT_ABOVE;
    const outcome = balanceHarmonics(
      memory,
      stripSystem(memory, balance, isLarge),
      steady.state,
      wave.motion[0],
      isLarge ? { ...settings, steadyJacobian: () => steadyJacobian(steady, true) } : settings,
    );
    return {
      ...outcome,
      loads: outcome.isFolded ? new Float64Array() : balance.harmonicsOf(outcome.state, 'loads'),
    };
  });
}
