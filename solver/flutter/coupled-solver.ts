import type { Aerodynamics } from '../flow/aerodynamics.ts';
import { AndersonMixer } from '../linalg/anderson.ts';
import { argument, magnitude, polar } from '../linalg/complex.ts';
import { along, type ComplexVector, difference, entry, norm, scaled } from '../linalg/vector.ts';
import { HarmonicBalance } from '../vibration/harmonic-balance.ts';
import { dominantCoordinate } from '../vibration/linear-modes.ts';
import { type LinearizedForce, linearizedForceAt, type MatrixLine } from '../vibration/linearized-force.ts';
import type { FrictionStructure, Motion } from '../vibration/structure.ts';
import { dampingOf } from './air-damping.ts';
import type { LimitCycle } from './energy-method.ts';
import { type Linearization, linearizer } from './linearization.ts';

/** The fixed real part as a share of the dominant coordinate's magnitude: at first, then after each failure. */
const REAL_SHARES = [0.5, 0.15, 0.02];
/** Past this share the constraint is about to lose its solution. */
const LARGEST_REAL_SHARE = 0.9;
const ANDERSON_DEPTH = 6;
/** The longest accelerated step, in the scaled unknowns. */
const LONGEST_LEAP = 0.3;
/** The rise in ln a at which a cycle's stability is judged. */
const PROBE_RISE = 1e-3;

export interface CouplingSettings {
  readonly samples: number;
  readonly linearization: Linearization;
  readonly acceleration: 'anderson' | 'none';
  readonly relaxation: number;
  /** On the relative change of shape, amplitude and frequency in one iteration. */
  readonly tolerance: number;
  readonly maxIterations: number;
}

export interface CouplingIteration {
  /** What the structure answered, in Hz and as a modal amplitude. */
  readonly frequency: number;
  readonly amplitude: number;
  /** Its relative distance from the motion that the flow was given. */
  readonly change: number;
  /** The structure's residual before each of its Newton steps. */
  readonly structureResiduals: readonly number[];
  readonly phaseRepaired: boolean;
}

export type CouplingOutcome = { readonly history: readonly CouplingIteration[] } & (
  { readonly cycle: LimitCycle } | { readonly failure: string }
);

/** The same periodic signal, earlier by a phase angle. */
function advanced(harmonics: readonly ComplexVector[], angle: number): ComplexVector[] {
  return harmonics.map((harmonic, index) => scaled(harmonic, polar(1, (index + 1) * angle)));
}

/** The dominant fixed-interface mode, unless the contact coordinates carry nearly all the motion. */
function referenceCoordinate(
  { harmonics: [{ mass }], points }: FrictionStructure,
  shape: ComplexVector,
): number {
  const contact = new Set(points.flatMap((point) => point.coordinates));
  const inner = [...shape.re.keys()].filter((i) => !contact.has(i));
  const overall = dominantCoordinate(mass, shape);
  if (inner.length === 0) return overall;
  const mode = dominantCoordinate(mass, shape, inner);
  const size = (i: number) => magnitude(entry(shape, i)) * Math.sqrt(mass.re[i + i * mass.rows]);
  return size(mode) > 0.05 * size(overall) ? mode : overall;
}

/** The fully coupled solver: flow and structure take turns until the motion stops changing. */
export class CoupledSolver {
  readonly #structure: FrictionStructure;
  readonly #air: Aerodynamics;
  readonly #settings: CouplingSettings;
  readonly #influence: MatrixLine | undefined;

  /** @param influence G between slip and stick, for the two linearizations that use it */
  constructor(
    structure: FrictionStructure,
    air: Aerodynamics,
    settings: CouplingSettings,
    influence?: MatrixLine,
  ) {
    this.#structure = structure;
    this.#air = air;
    this.#settings = settings;
    this.#influence = influence;
  }

  #balanceNear({ omega }: Motion): HarmonicBalance {
    const orders = this.#structure.harmonics.map((_, index) => index + 1);
    return new HarmonicBalance(this.#structure, orders, this.#settings.samples, omega);
  }

  async solve(start: Motion, onIteration?: (iteration: CouplingIteration) => void): Promise<CouplingOutcome> {
    const { linearization, acceleration, relaxation, tolerance, maxIterations } = this.#settings;
    const balance = this.#balanceNear(start);
    const dominant = referenceCoordinate(this.#structure, start.harmonics[0]);
    const linearize = linearizer(linearization, dominant, start.omega, this.#influence);
    const mixer = new AndersonMixer(acceleration === 'anderson' ? ANDERSON_DEPTH : 0, relaxation);
    const history: CouplingIteration[] = [];

    let motion = start;
    let realPart = Infinity;
    while (history.length < maxIterations) {
      let forces = await this.#air.forces(motion);

      // A shift in time changes no physics, so it can always bring the fixed real part back within reach.
      const repairs =
        realPart > LARGEST_REAL_SHARE * magnitude(entry(motion.harmonics[0], dominant)) ? [] : [undefined];
      let answer;
      let phaseRepaired = false;
      for (const share of [...repairs, ...REAL_SHARES]) {
        if (share !== undefined) {
          const lead = entry(motion.harmonics[0], dominant);
          const shift = Math.acos(share) - argument(lead);
          phaseRepaired = history.length > 0 || share !== REAL_SHARES[0];
          motion = { omega: motion.omega, harmonics: advanced(motion.harmonics, shift) };
          forces = advanced(forces, shift);
          realPart = share * magnitude(lead);
          mixer.forget();
        }
        const guess = balance.pack(motion);
        const constraints = [
          balance.withRealPart(dominant, realPart),
          balance.holding(guess, balance.dampingAt),
        ] as const;
        answer = balance.solve(guess, constraints, linearize(motion, forces));
        if (answer) break;
      }
      if (!answer) {
        return {
          history,
          failure: `friction could not balance the flow's force in iteration ${history.length + 1}`,
        };
      }

      const given = balance.pack(motion);
      const residual = along(answer.point, given, -1);
      const { omega, harmonics, amplitude } = balance.unpack(answer.point);
      const change = norm(residual);
      const iteration = {
        frequency: omega / (2 * Math.PI),
        amplitude,
        change,
        structureResiduals: answer.residuals,
        phaseRepaired,
      };
      history.push(iteration);
      onIteration?.(iteration);
      if (change < tolerance) {
        const net = await this.#netDamping(balance, answer.point, PROBE_RISE, linearize(motion, forces));
        if (net === undefined)
          return { history, failure: 'the cycle was found, but not whether it is stable' };
        return { history, cycle: { omega, harmonics, amplitude, stable: net > 0 } };
      }

      const step = mixer.step(given, residual);
      const share = Math.min(1, Math.max(LONGEST_LEAP, change) / norm(step));
      motion = balance.unpack(along(given, step, share));
    }
    const last = history[history.length - 1].change.toExponential(1);
    return { history, failure: `the motion still changed by ${last} in iteration ${maxIterations}` };
  }

  /** The net damping ratio of friction and air at a motion's amplitude, with the air's effect on its shape. */
  async netDampingNear(motion: Motion, damping: number): Promise<number | undefined> {
    const linearize = linearizer('matrix', 0, motion.omega, this.#influence);
    const balance = this.#balanceNear(motion);
    return this.#netDamping(
      balance,
      balance.pack(motion, damping),
      0,
      linearize(motion, await this.#air.forces(motion)),
    );
  }

  /** Holds the amplitude and frees D; one more flow solution then corrects what the linearization missed. */
  async #netDamping(balance: HarmonicBalance, from: Float64Array, rise: number, force: LinearizedForce) {
    const guess = from.with(balance.amplitudeAt, from[balance.amplitudeAt] + rise);
    const answer = balance.solve(
      guess,
      [balance.inPhaseWith(guess), balance.holding(guess, balance.amplitudeAt)],
      force,
    );
    if (!answer) return undefined;
    const probe = balance.unpack(answer.point);
    const [actual] = await this.#air.forces(probe);
    const [modelled] = linearizedForceAt(force, probe);
    return probe.damping + dampingOf(difference(actual, modelled), probe, probe.amplitude);
  }
}
