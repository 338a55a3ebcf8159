import { ConvergenceError } from '../../errors.ts';
import { KernelMemory } from '../../kernels/kernel-memory.ts';
import { sumOver, type Team } from '../../kernels/team.ts';
import { gmres } from '../../linalg/gmres.ts';
import { dot, joined, partsOf } from '../../linalg/vector.ts';
import type { Placement } from '../volumes/finite-volumes.ts';
import { STEADY } from '../volumes/flow-balance.ts';
import { PARTS } from '../volumes/harmonics.ts';
import { type LinearResponse, stepAlong } from '../volumes/linear-flow.ts';
import { AnnulusBalance, type HeldPlane } from './annulus-balance.ts';
import { MOST_KRYLOV, toleranceOn } from './annulus-system.ts';
import type { SteadyAnnulus } from './annulus.ts';
import { SpanSweeps } from './span-sweeps.ts';

const TOLERANCE = 1e-6;
const MOST_RESTARTS = 8;
/** The root mean square of the change of state by which the residual is differentiated. */
const STATE_STEP = 3e-9;

const atRest = ({ balance }: HeldPlane) => balance.atRest;

/** A slab's equations, linearized about its steady flow by finite differences. Residuals are taken per face size. */
class LinearizedSlab {
  readonly #slab: AnnulusBalance;
  readonly #means: Float64Array[];
  readonly #scales: Float64Array;
  readonly #rest: { residual: Float64Array; loads: Float64Array }[];
  readonly #moved: Map<HeldPlane, Placement>;
  readonly #sweeps: SpanSweeps;
  readonly #total = (part: number) => sumOver(this.#slab.team, part);

  constructor(slab: AnnulusBalance, steady: Float64Array) {
    this.#slab = slab;
    this.#means = partsOf(slab.slabOf(steady), slab.own.length);
    this.#scales = joined(
      slab.own.map(({ balance: { faceSizes, size, width } }) =>
        Float64Array.from({ length: 2 * size }, (_, i) => faceSizes[Math.floor(i / (2 * width))]),
      ),
    );
    this.#moved = new Map(slab.held.map((plane) => [plane, plane.volumes.newPlacement()]));
    slab.evaluator(joined(this.#means))(PARTS, atRest);
    this.#rest = slab.own.map(({ volumes }) => ({
      residual: volumes.residual.slice(),
      loads: volumes.loads.slice(),
    }));
    this.#sweeps = new SpanSweeps(slab, [1]);
    this.#sweeps.factor(this.#means);
  }

  #norm(vector: Float64Array): number {
    return Math.sqrt(this.#total(dot(vector, vector)));
  }

  /** The residual of a response, per `step` of it, on a mesh that is moved by as much or at rest. */
  #residual(response: Float64Array, step: number, placed: (plane: HeldPlane) => Placement): Float64Array {
    const [{ own }, scales] = [this.#slab, this.#scales];
    const [{ size }, responses] = [own[0].balance, partsOf(response, own.length)];
    const state = new Float64Array(3 * size * own.length);
    responses.forEach((part, p) => {
      state.set(this.#means[p], 3 * size * p);
      for (let i = 0, to = (3 * p + 1) * size; i < part.length; i++) state[to + i] = step * part[i];
    });
    this.#slab.evaluator(state)(PARTS, placed);
    const residual = joined(
      own.map((plane, p) => plane.balance.linearized(this.#means[p], placed(plane), this.#rest[p].residual)),
    );
    own.forEach(({ balance: { restVolumes, width, wave } }, p) => {
      for (let k = 0, i = 2 * size * p; k < size; k++, i += 2) {
        const inertia = wave.omega * restVolumes[Math.floor(k / width)];
        residual[i] = (residual[i] / step - inertia * response[i + 1]) / scales[i];
        residual[i + 1] = (residual[i + 1] / step + inertia * response[i]) / scales[i];
      }
    });
    return residual;
  }

  #solve(forcing: Float64Array): Float64Array {
    const probeSize = STATE_STEP * Math.sqrt(this.#total(forcing.length));
    const apply = (x: Float64Array) => this.#residual(x, probeSize / this.#norm(x), atRest);
    const precondition = (vector: Float64Array) => {
      const direction = new Float64Array(vector.length);
      for (let i = 0; i < vector.length; i++) direction[i] = vector[i] * this.#scales[i];
      this.#sweeps.solve(direction);
      return direction;
    };
    const response = new Float64Array(forcing.length);
    const wanted = toleranceOn(this.#slab.annulus, TOLERANCE) * this.#norm(forcing);
    for (let restart = 0, left = forcing; restart < MOST_RESTARTS; restart++) {
      const size = this.#norm(left);
      if (size <= wanted) return response;
      const { x, remainder } = gmres(apply, precondition, left, wanted / size, MOST_KRYLOV, this.#total);
      for (let i = 0; i < x.length; i++) response[i] -= x[i];
      if (remainder * size <= wanted) return response;
      const removed = apply(x);
      left = left.map((value, i) => value - removed[i]);
    }
    throw new ConvergenceError(
      'The linearized flow through the annulus did not converge: it may be near a resonance at this frequency and phase angle. Change either a little, or try other flow.annulus.planes.',
    );
  }

  respond(shape: Float64Array): LinearResponse {
    const [slab, step] = [this.#slab, stepAlong(shape)];
    for (const [{ volumes, balance, index }, placement] of this.#moved) {
      volumes.rest();
      balance.move(slab.layered(shape, index), 1, PARTS, step);
      volumes.place(placement);
    }
    const moved = (plane: HeldPlane) => this.#moved.get(plane) ?? atRest(plane);
    const response = this.#solve(this.#residual(new Float64Array(this.#scales.length), step, moved));
    this.#residual(response, step, moved);
    const loads = slab.own.map(({ volumes }, p) =>
      volumes.loads.map((load, k) => (load - this.#rest[p].loads[k]) / step),
    );
    return { state: slab.whole(response), loads: slab.whole(joined(loads)) };
  }
}

/** What gives the first harmonic's answer to any small motion of the annulus's mesh, with one preconditioner for all. */
export function linearAnnulus(
  steady: SteadyAnnulus,
  omega: number,
  sigma: number,
  team: Team,
): (shape: Float64Array) => LinearResponse {
  const slab = new AnnulusBalance(new KernelMemory(), steady, team, { ...STEADY, omega, sigma });
  const linearized = new LinearizedSlab(slab, steady.state);
  return (shape) => linearized.respond(shape);
}
