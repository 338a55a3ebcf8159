import type { KernelMemory } from '../../kernels/kernel-memory.ts';
import { BlockLu } from '../../linalg/block-lu.ts';
import { gmres } from '../../linalg/gmres.ts';
import { norm } from '../../linalg/vector.ts';
import type { FluxJacobian } from './finite-volumes.ts';
import { allocateMatrix, type FlowBalance } from './flow-balance.ts';
import { VARIABLES } from './gas.ts';
import { harmonicOf } from './harmonics.ts';

/** No step changes a node's density or pressure by more than this share. */
const LARGEST_CHANGE = 0.4;
const ENERGY_UNDERSHOOT = 1e-6;
const [LEAST_COURANT, MOST_COURANT] = [0.05, 1e9];
const LINEAR_TOLERANCE = 0.03;
const MOST_KRYLOV = 40;
/** New factors cost about this many Krylov iterations, steady and periodic, so they are made once the old have wasted as many. */
const FACTORING_COST = [12, 30];

export interface NewtonSettings {
  /** On the residual's norm. */
  readonly tolerance: number;
  readonly mostSteps: number;
  /** It gives up after this many steps that do not halve the residual. */
  readonly patience: number;
  /** The first pseudo-time step, in units of the time that sound takes through a cell. */
  readonly courant: number;
  /** For the first steps' preconditioner, in place of the state's own. */
  readonly jacobian?: () => FluxJacobian;
  readonly onStep?: (residuals: readonly number[]) => void;
}

export interface NewtonOutcome {
  readonly state: Float64Array;
  readonly converged: boolean;
  /** The residual's norm before each step, and after the last. */
  readonly residuals: readonly number[];
  /** Where the last residual is largest. */
  readonly worstNode: number;
}

/** Newton-Krylov with pseudo-transient continuation; each harmonic is preconditioned by its own factorization. */
export class FlowNewton {
  readonly #memory: KernelMemory;
  readonly #balance: FlowBalance;
  readonly #factors: BlockLu[];
  /** Each cell's width. Residuals are taken per width, as fluxes, so that small cells count too. */
  readonly #widths: Float64Array;
  /** That width for each value of a state. */
  readonly #scales: Float64Array;

  constructor(memory: KernelMemory, balance: FlowBalance) {
    [this.#memory, this.#balance] = [memory, balance];
    const { size, length, wave, grid } = balance;
    this.#factors = Array.from(
      { length: wave.order + 1 },
      (_, k) => new BlockLu(memory, grid.plan, balance.width, k === 0 ? 1 : 2),
    );
    this.#widths = balance.restVolumes.map(Math.sqrt);
    this.#scales = new Float64Array(length);
    for (let i = 0; i < length; i++) this.#scales[i] = this.#widths[this.#nodeOf(i, size)];
  }

  #nodeOf(index: number, size = this.#balance.size): number {
    return Math.floor((index < size ? index : ((index - size) % (2 * size)) / 2) / this.#balance.width);
  }

  residual(state: Float64Array): Float64Array {
    const [residual, scales] = [this.#balance.residual(state), this.#scales];
    for (let i = 0; i < residual.length; i++) residual[i] /= scales[i];
    return residual;
  }

  #factor(jacobian: FluxJacobian, state: Float64Array, courant: number): void {
    const { address, values } = allocateMatrix(this.#memory, this.#balance);
    const damping = this.#widths.map((width) => width / courant);
    this.#factors.forEach((factors, k) => {
      this.#balance.writeMatrix(values, jacobian, state, k, damping);
      factors.factor(address);
    });
    this.#memory.release(address);
  }

  /** Solves (1/courant + J)·step = residual, with J's products by finite differences. */
  #direction(state: Float64Array, residual: Float64Array, courant: number) {
    const [{ size }, scales] = [this.#balance, this.#scales];
    const probe = new Float64Array(state.length);
    const apply = (direction: Float64Array) => {
      const length = (1e-8 * Math.sqrt(size)) / norm(direction);
      for (let i = 0; i < probe.length; i++) probe[i] = state[i] + length * direction[i];
      const change = this.residual(probe);
      for (let i = 0; i < probe.length; i++)
        change[i] = (change[i] - residual[i]) / length + direction[i] / courant;
      return change;
    };
    const precondition = (vector: Float64Array) => {
      const direction = new Float64Array(vector.length);
      for (let i = 0; i < vector.length; i++) direction[i] = vector[i] * scales[i];
      this.#factors.forEach((factors, k) =>
        factors.solve(harmonicOf(direction, size, k), harmonicOf(direction, size, k)),
      );
      return direction;
    };
    return gmres(apply, precondition, residual, LINEAR_TOLERANCE, MOST_KRYLOV);
  }

  /** The share of a step that keeps every density and pressure well above zero, to first order. */
  #safeShare(state: Float64Array, step: Float64Array): number {
    const { size, wave } = this.#balance;
    let largest = 0;
    for (let k = 0; k < size; k += this.#balance.width) {
      const u = state[k + 1] / state[k];
      const v = state[k + 2] / state[k];
      const kinetic = (u * u + v * v) / 2;
      const heat = state[k + 3] - state[k] * kinetic;
      for (let part = 0; part <= 2 * wave.order; part++) {
        const stride = part === 0 ? 1 : 2;
        const at = part === 0 ? k : size * ((part - 1) | 1) + 2 * k + ((part - 1) & 1);
        const heating =
          step[at] * kinetic - u * step[at + stride] - v * step[at + 2 * stride] + step[at + 3 * stride];
        largest = Math.max(largest, Math.abs(step[at] / state[k]), Math.abs(heating / heat));
      }
    }
    return Math.min(1, LARGEST_CHANGE / largest);
  }

  /** Keeps the mean k and g from falling too far in one step, node by node, so that no one of them holds up the rest. */
  #restrainTurbulence(from: Float64Array, state: Float64Array): void {
    const { size, width } = this.#balance;
    if (width === VARIABLES) return;
    for (let k = VARIABLES; k < size; k += width) {
      state[k] = Math.max(state[k], Math.min(from[k], 0.1 * from[k]) - ENERGY_UNDERSHOOT);
      if (from[k + 1] > 1e-6)
        state[k + 1] = Math.max(0.4 * from[k + 1], Math.min(2.5 * from[k + 1], state[k + 1]));
    }
  }

  /** Shortens the step until the pseudo-time step's own residual falls. */
  #lineSearch(from: Float64Array, step: Float64Array, before: number, courant: number) {
    for (let share = this.#safeShare(from, step); share > 0.01; share /= 2) {
      const state = new Float64Array(from.length);
      for (let i = 0; i < state.length; i++) state[i] = from[i] - share * step[i];
      this.#restrainTurbulence(from, state);
      const residual = this.residual(state);
      let squares = 0;
      for (let i = 0; i < state.length; i++) squares += (residual[i] + (state[i] - from[i]) / courant) ** 2;
      if (Math.sqrt(squares) < before) return { state, residual, share };
    }
    return undefined;
  }

  solve(start: Float64Array, settings: NewtonSettings): NewtonOutcome {
    let [state, residual, courant] = [start, this.residual(start), settings.courant];
    const residuals = [norm(residual)];
    const { tolerance, mostSteps, patience } = settings;
    let given = settings.jacobian;
    /** The Krylov iterations with new factors, and all those taken beyond that number since. */
    let [fewest, wasted] = [0, Infinity];
    let milestone = 0;
    while (residuals[residuals.length - 1] > tolerance && courant > LEAST_COURANT) {
      if (residuals.length > Math.min(mostSteps, milestone + patience)) break;
      const before = residuals[residuals.length - 1];
      const isFresh = wasted > FACTORING_COST[Math.min(1, this.#balance.wave.order)];
      if (isFresh) this.#factor(given?.() ?? this.#balance.jacobian(state), state, courant);
      const { x: step, iterations, remainder } = this.#direction(state, residual, courant);
      const taken = remainder < 0.9 ? this.#lineSearch(state, step, before, courant) : undefined;
      const share = taken?.share ?? 0;
      if (isFresh) [fewest, wasted] = [given ? Math.min(iterations, 4) : iterations, 0];
      wasted += taken && remainder < 0.3 ? Math.max(0, iterations - fewest) : Infinity;
      given = undefined;
      if (taken) ({ state, residual } = taken);
      const after = norm(residual);
      if (share === 1) courant = Math.min(MOST_COURANT, courant * Math.max(2, Math.min(10, before / after)));
      else if (share < 0.2) courant = Math.min(courant, 1e4) / (taken ? 3 : 10);
      if (after < residuals[milestone] / 2) milestone = residuals.length;
      residuals.push(after);
      settings.onStep?.(residuals);
    }
    return {
      state,
      residuals,
      converged: residuals[residuals.length - 1] <= settings.tolerance,
      worstNode: this.#worst(residual),
    };
  }

  #worst(residual: Float64Array): number {
    return this.#nodeOf(
      residual.reduce((best, value, i) => (Math.abs(value) <= Math.abs(residual[best]) ? best : i), 0),
    );
  }
}
