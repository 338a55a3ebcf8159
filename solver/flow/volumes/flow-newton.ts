import type { KernelMemory } from '../../kernels/kernel-memory.ts';
import { sumOver } from '../../kernels/team.ts';
import { gmres } from '../../linalg/gmres.ts';
import { dot } from '../../linalg/vector.ts';
import type { FluxJacobian } from './finite-volumes.ts';
import { FlowBalance } from './flow-balance.ts';
import { type FlowSystem, stripSystem } from './flow-system.ts';
import { axesOf } from './gas.ts';

/** No step changes a node's density or pressure by more than this share. */
const LARGEST_CHANGE = 0.4;
const ENERGY_UNDERSHOOT = 1e-6;
const [LEAST_COURANT, MOST_COURANT] = [0.05, 1e9];
const LINEAR_TOLERANCE = 0.03;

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
  /** Where the last residual is largest, counted through all the planes. */
  readonly worstNode: number;
}

/** Newton-Krylov with pseudo-transient continuation. */
export class FlowNewton {
  readonly #system: FlowSystem;
  /** Stands for the layout of every plane. */
  readonly #balance: FlowBalance;
  /** The size of each cell's faces. Residuals are taken per that, as fluxes, so that small cells count too. */
  readonly #widths: Float64Array[];
  /** That size for each value of a state. */
  readonly #scales: Float64Array;
  readonly #total = (part: number) => sumOver(this.#system.team, part);

  constructor(memory: KernelMemory, equations: FlowBalance | FlowSystem) {
    this.#system = equations instanceof FlowBalance ? stripSystem(memory, equations) : equations;
    const { planes } = this.#system;
    [this.#balance] = planes;
    this.#widths = planes.map((plane) => plane.faceSizes);
    const { length } = this.#balance;
    this.#scales = new Float64Array(planes.length * length);
    this.#widths.forEach((widths, plane) => {
      for (let i = 0; i < length; i++) this.#scales[plane * length + i] = widths[this.#nodeOf(i)];
    });
  }

  #nodeOf(index: number): number {
    const { size, width } = this.#balance;
    return Math.floor((index < size ? index : ((index - size) % (2 * size)) / 2) / width);
  }

  #norm(vector: Float64Array): number {
    return Math.sqrt(this.#total(dot(vector, vector)));
  }

  residual(state: Float64Array): Float64Array {
    const [residual, scales] = [this.#system.residual(state), this.#scales];
    for (let i = 0; i < residual.length; i++) residual[i] /= scales[i];
    return residual;
  }

  residualNorm(state: Float64Array): number {
    return this.#norm(this.residual(state));
  }

  /** Solves (1/courant + J)·step = residual, with J's products by finite differences. */
  #direction(state: Float64Array, residual: Float64Array, courant: number) {
    const [system, scales] = [this.#system, this.#scales];
    const size = this.#total(this.#balance.size * system.planes.length);
    const probe = new Float64Array(state.length);
    const apply = (direction: Float64Array) => {
      const length = (1e-8 * Math.sqrt(size)) / this.#norm(direction);
      for (let i = 0; i < probe.length; i++) probe[i] = state[i] + length * direction[i];
      const change = this.residual(probe);
      for (let i = 0; i < probe.length; i++)
        change[i] = (change[i] - residual[i]) / length + direction[i] / courant;
      return change;
    };
    const precondition = (vector: Float64Array) => {
      const direction = new Float64Array(vector.length);
      for (let i = 0; i < vector.length; i++) direction[i] = vector[i] * scales[i];
      system.precondition(direction);
      return direction;
    };
    return gmres(apply, precondition, residual, LINEAR_TOLERANCE, system.mostKrylov, this.#total);
  }

  /** The share of a step that keeps every density and pressure well above zero, to first order. */
  #safeShare(state: Float64Array, step: Float64Array): number {
    const { size, length, width, wave } = this.#balance;
    let largest = 0;
    for (let mean = 0; mean < size * this.#widths.length; mean += width) {
      const start = Math.floor(mean / size) * length;
      const own = mean % size;
      const k = start + own;
      const u = state[k + 1] / state[k];
      const v = state[k + 2] / state[k];
      const kinetic = (u * u + v * v) / 2;
      const heat = state[k + 3] - state[k] * kinetic;
      for (let part = 0; part <= 2 * wave.order; part++) {
        const stride = part === 0 ? 1 : 2;
        const at = part === 0 ? k : start + size * ((part - 1) | 1) + 2 * own + ((part - 1) & 1);
        const heating =
          step[at] * kinetic - u * step[at + stride] - v * step[at + 2 * stride] + step[at + 3 * stride];
        largest = Math.max(largest, Math.abs(step[at] / state[k]), Math.abs(heating / heat));
      }
    }
    return Math.min(1, LARGEST_CHANGE / Math.max(...this.#system.team.gather(largest)));
  }

  /** Keeps the mean k and g from falling too far in one step, node by node, so that no one of them holds up the rest. */
  #restrainTurbulence(from: Float64Array, state: Float64Array): void {
    const { size, length, width, conditions } = this.#balance;
    if (width === axesOf(conditions) + 2) return;
    for (let mean = width - 2; mean < size * this.#widths.length; mean += width) {
      const k = Math.floor(mean / size) * length + (mean % size);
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
      if (Math.sqrt(this.#total(squares)) < before) return { state, residual, share };
    }
    return undefined;
  }

  solve(start: Float64Array, settings: NewtonSettings): NewtonOutcome {
    let [state, residual, courant] = [start, this.residual(start), settings.courant];
    const residuals = [this.#norm(residual)];
    const { tolerance, mostSteps, patience } = settings;
    let given = settings.jacobian;
    /** The Krylov iterations with new factors, and all those taken beyond that number since. */
    let [fewest, wasted] = [0, Infinity];
    let milestone = 0;
    while (residuals[residuals.length - 1] > tolerance && courant > LEAST_COURANT) {
      if (residuals.length > Math.min(mostSteps, milestone + patience)) break;
      const before = residuals[residuals.length - 1];
      // New factors are made once the old have wasted as many iterations as they cost.
      const isFresh = wasted > this.#system.factoringCost;
      if (isFresh) {
        const damping = this.#widths.map((widths) => widths.map((width) => width / courant));
        this.#system.factor(state, damping, given?.());
      }
      const { x: step, iterations, remainder } = this.#direction(state, residual, courant);
      const taken = remainder < 0.9 ? this.#lineSearch(state, step, before, courant) : undefined;
      const share = taken?.share ?? 0;
      if (isFresh) [fewest, wasted] = [given ? Math.min(iterations, 4) : iterations, 0];
      wasted += taken && remainder < 0.3 ? Math.max(0, iterations - fewest) : Infinity;
      given = undefined;
      if (taken) ({ state, residual } = taken);
      const after = this.#norm(residual);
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
    const [{ team, firstPlane }, { length, grid }] = [this.#system, this.#balance];
    const index = residual.reduce(
      (best, value, i) => (Math.abs(value) <= Math.abs(residual[best]) ? best : i),
      0,
    );
    const node =
      (firstPlane + Math.floor(index / length)) * grid.mesh.nodeCount + this.#nodeOf(index % length);
    const sizes = team.gather(Math.abs(residual[index]));
    return team.gather(node)[Math.max(0, sizes.indexOf(Math.max(...sizes)))];
  }
}
