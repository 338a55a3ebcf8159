import { type KernelMemory, withScratch } from '../kernels/kernel-memory.ts';
import type { Address } from '../kernels/kernels.ts';
import type { Complex } from '../linalg/complex.ts';
import type { FrictionPoint } from './structure.ts';

/** On the force's mismatch over a period, as a share of the limit. */
const PERIODIC_TOLERANCE = 1e-13;
const MAX_PERIODS = 100;
/** The force, and its derivatives by its two starting components. */
const SHOOTING_COLUMNS = 3;

type Pair = readonly [number, number];

/** The largest radius of the orbit Re([x, y]·e^{iτ}). */
export function orbitRadius(x: Complex, y: Complex): number {
  const squares = x.re ** 2 + x.im ** 2 + y.re ** 2 + y.im ** 2;
  const swing = Math.hypot(x.re ** 2 - x.im ** 2 + y.re ** 2 - y.im ** 2, 2 * (x.re * x.im + y.re * y.im));
  return Math.sqrt((squares + swing) / 2);
}

function insideUnitCircle(x: number, y: number): Pair {
  const radius = Math.max(1, Math.sqrt(x * x + y * y));
  return [x / radius, y / radius];
}

/**
 * The planar elastic Coulomb law in the frequency domain, by the alternating frequency-time scheme.
 *
 * Gaps and forces are arrays [terms][2]: the terms are Re and Im of each harmonic in `orders`, and
 * each has its two directions. The steady hysteresis is found by Newton's method on the force at
 * τ = 0, since an elliptic orbit near the onset of slip would take thousands of periods to settle.
 */
export class ElasticCoulomb {
  readonly terms: number;
  /** With odd harmonics alone the second half period is the first with its sign turned. */
  readonly #closure: 1 | -1;
  readonly #steps: number;
  /** cos kτ and −sin kτ, [steps + 1][terms]. */
  readonly #waves: Float64Array;

  /** @param samples time steps in a period, an even number */
  constructor(orders: readonly number[], samples: number) {
    this.terms = 2 * orders.length;
    this.#closure = orders.every((k) => k % 2 === 1) ? -1 : 1;
    this.#steps = this.#closure < 0 ? samples / 2 : samples;
    this.#waves = Float64Array.from({ length: (this.#steps + 1) * this.terms }, (_, index) => {
      const angle =
        (2 * Math.PI * orders[(index % this.terms) >> 1] * Math.floor(index / this.terms)) / samples;
      return index % 2 ? -Math.sin(angle) : Math.cos(angle);
    });
  }

  /** The force's harmonics, and their derivatives by the gap's, [2·terms][2·terms] by columns. */
  evaluate(point: FrictionPoint, gap: Float64Array): { force: Float64Array; jacobian: Float64Array } {
    const size = 2 * this.terms;
    const force = new Float64Array(size);
    const jacobian = new Float64Array(size * size);
    let reach = 0;
    for (let i = 0; i < size; i += 4)
      reach += orbitRadius({ re: gap[i], im: gap[i + 2] }, { re: gap[i + 1], im: gap[i + 3] });
    if (reach * point.stiffness <= point.limitForce) {
      for (let i = 0; i < size; i++) {
        force[i] = point.stiffness * gap[i];
        jacobian[i + i * size] = point.stiffness;
      }
      return { force, jacobian };
    }

    const tracked = SHOOTING_COLUMNS + size;
    withScratch((memory) => {
      const sumsAt = memory.allocate(size * tracked);
      const end = this.#settle(memory, point, gap, sumsAt, 0);
      const sums = memory.doubles(sumsAt, size * tracked);
      const weight = 2 / this.#steps;
      for (let j = 0; j < size; j++) {
        // The periodic start moves with the gap, too.
        const column = 2 * (SHOOTING_COLUMNS + j);
        const [startX, startY] = this.#closingShift(end, end[column], end[column + 1]);
        for (let i = 0; i < size; i++) {
          const row = 2 * (i >> 1) * tracked + (i % 2);
          const total = sums[row + column] + sums[row + 2] * startX + sums[row + 4] * startY;
          jacobian[i + j * size] = weight * point.stiffness * total;
          force[i] = weight * point.limitForce * sums[row];
        }
      }
    });
    return { force, jacobian };
  }

  /** The steady force at τ = 2π·step/samples, [samples][2], in newtons. */
  history(point: FrictionPoint, gap: Float64Array): Float64Array {
    const length = 2 * this.#steps;
    return withScratch((memory) => {
      const traceAt = memory.allocate(length);
      this.#settle(memory, point, gap, 0, traceAt);
      // The trace begins after the first step, and so ends on the value at τ = 0.
      const trace = memory.doubles(traceAt, length);
      return Float64Array.from({ length: this.#closure < 0 ? 2 * length : length }, (_, i) => {
        const sign = i >= 2 && i < length + 2 ? 1 : this.#closure;
        return sign * point.limitForce * trace[(i + length - 2) % length];
      });
    });
  }

  /** Solves (±I − ∂end/∂start)·shift = [x, y]. Where the point sticks throughout, any start is periodic. */
  #closingShift(end: Float64Array, x: number, y: number): Pair {
    const diagonal = this.#closure > 0 ? 1 + 1e-12 : -1;
    const first = diagonal - end[2];
    const second = diagonal - end[5];
    const determinant = first * second - end[3] * end[4];
    return [(second * x + end[4] * y) / determinant, (first * y + end[3] * x) / determinant];
  }

  /**
   * Marches until the force returns to its start, and leaves that period's sums and trace at the given
   * addresses. Returns the kernel's final state, which is NaN if no such period is found.
   */
  #settle(
    memory: KernelMemory,
    point: FrictionPoint,
    gap: Float64Array,
    sumsAt: Address,
    traceAt: Address,
  ): Float64Array {
    const allColumns = SHOOTING_COLUMNS + gap.length;
    const wavesAt = memory.store(this.#waves);
    const gapAt = memory.allocate(gap.length);
    const stateAt = memory.allocate(2 * allColumns);
    const [scaledGap, state] = [memory.doubles(gapAt, gap.length), memory.doubles(stateAt, 2 * allColumns)];
    const elastic = [0, 0];
    for (let i = 0; i < gap.length; i++) {
      scaledGap[i] = (gap[i] * point.stiffness) / point.limitForce;
      elastic[i % 2] += this.#waves[i >> 1] * scaledGap[i];
    }

    let start = insideUnitCircle(elastic[0], elastic[1]);
    let best = { mismatch: Infinity, marchedOn: start };
    // The sums double the cost, so they wait for a period that is likely to be the last.
    let isLikelyLast = false;
    for (let period = 1; period <= MAX_PERIODS; period++) {
      const sums = isLikelyLast ? sumsAt : 0;
      if (sums) memory.kernels.clear(sums, gap.length * allColumns);
      state.fill(0).set(start);
      state[2] = state[5] = 1;
      memory.kernels.marchFriction(
        this.#steps,
        this.terms,
        wavesAt,
        gapAt,
        sums ? allColumns : SHOOTING_COLUMNS,
        stateAt,
        sums,
        traceAt,
      );

      const x = state[0] - this.#closure * start[0];
      const y = state[1] - this.#closure * start[1];
      const mismatch = Math.sqrt(x * x + y * y);
      if (isLikelyLast && mismatch < (period < MAX_PERIODS ? 1 : 1e4) * PERIODIC_TOLERANCE) return state;
      const recall = Math.abs(state[2]) + Math.abs(state[3]) + Math.abs(state[4]) + Math.abs(state[5]);
      isLikelyLast = recall * mismatch ** 2 < 10 * PERIODIC_TOLERANCE;
      if (mismatch < best.mismatch || start === best.marchedOn) {
        best = { mismatch, marchedOn: [this.#closure * state[0], this.#closure * state[1]] };
        const shift = mismatch < PERIODIC_TOLERANCE ? [0, 0] : this.#closingShift(state, x, y);
        start = insideUnitCircle(start[0] + shift[0], start[1] + shift[1]);
      } else {
        // Newton's step crossed a kink and lost ground; plain marching never does.
        start = best.marchedOn;
      }
    }
    if (sumsAt) memory.doubles(sumsAt, gap.length * allColumns).fill(NaN);
    return state.fill(NaN);
  }
}

/** A point's gap in ElasticCoulomb's layout, from the harmonics of all coordinates. */
export function gapOf(
  point: FrictionPoint,
  harmonics: readonly { re: Float64Array; im: Float64Array }[],
): Float64Array {
  const gap = new Float64Array(4 * harmonics.length);
  harmonics.forEach(({ re, im }, h) =>
    point.coordinates.forEach((coordinate, direction) => {
      gap[4 * h + direction] = re[coordinate];
      gap[4 * h + 2 + direction] = im[coordinate];
    }),
  );
  return gap;
}

/** The work dissipated in a cycle, π·Σ k·Im(ĝₖᴴp̂ₖ), from the harmonics 1, 2, … in ElasticCoulomb's layout. */
export function frictionWork(gap: Float64Array, force: Float64Array): number {
  let work = 0;
  for (let i = 0; i < gap.length; i += 4) {
    const lag =
      gap[i] * force[i + 2] + gap[i + 1] * force[i + 3] - gap[i + 2] * force[i] - gap[i + 3] * force[i + 1];
    work += Math.PI * (i / 4 + 1) * lag;
  }
  return work;
}
