import type { KernelMemory } from '../kernels/kernel-memory.ts';
import type { Address } from '../kernels/kernels.ts';
import type { EliminationPlan } from './elimination-plan.ts';
import { listAt } from './sparse.ts';
import { norm } from './vector.ts';

/** Floats for the kernels' packed blocks, and for what they touch past an array's end. */
const [SCRATCH, OVERRUN] = [16384, 16];
const MOST_REFINEMENTS = 25;

function frontFloats({ nodes: { starts }, pivots }: EliminationPlan, front: number, block: number): number {
  return block * block * pivots[front] * (2 * (starts[front + 1] - starts[front]) - pivots[front]);
}

/** The memory that a factorization keeps. */
export const factorBytes = (plan: EliminationPlan, block: number, parts: 1 | 2): number =>
  plan.pivots.reduce((sum, _, front) => sum + 4 * (parts * frontFloats(plan, front, block) + OVERRUN), 0);

/**
 * The multifrontal LU factorization of a sparse matrix of blocks, real or complex. It is in single
 * precision, at half the time and memory, so it serves as a preconditioner or with refinement.
 * A vector is [nodes][block][parts], and the matrix's values are [entries][column][row][parts].
 */
export class BlockLu {
  readonly #memory: KernelMemory;
  readonly #plan: EliminationPlan;
  readonly #block: number;
  readonly #parts: number;
  readonly #nodes: Address;
  /** Each front's factors. */
  readonly #factors: Address[];
  readonly #widest: number;

  /** @param parts 1 for a real matrix and 2 for a complex one */
  constructor(memory: KernelMemory, plan: EliminationPlan, block: number, parts: 1 | 2) {
    [this.#memory, this.#plan, this.#block, this.#parts] = [memory, plan, block, parts];
    this.#nodes = memory.storeIntegers(plan.nodes.items);
    this.#factors = Array.from(plan.pivots, (_, front) =>
      this.#allocate(parts * frontFloats(plan, front, block)),
    );
    this.#widest = plan.pivots.reduce((most, _, front) => Math.max(most, this.#size(front)), 0);
  }

  get length(): number {
    return this.#plan.nodeCount * this.#block * this.#parts;
  }

  #allocate(floats: number): Address {
    return this.#memory.allocate(Math.ceil((floats + OVERRUN) / 2));
  }

  #size(front: number): number {
    const { starts } = this.#plan.nodes;
    return this.#block * (starts[front + 1] - starts[front]);
  }

  factor(values: Address): void {
    const [memory, block, parts] = [this.#memory, this.#block, this.#parts];
    const { pivots, children, places, entries } = this.#plan;
    const scratch = this.#allocate(SCRATCH);
    const [placesAt, entriesAt] = [places, entries].map(({ items }) => memory.storeIntegers(items));
    const work = this.#allocate(parts * this.#widest ** 2);
    const updates: Address[] = [];
    pivots.forEach((count, front) => {
      const size = this.#size(front);
      memory.kernels.clear(work, Math.ceil((parts * size * size) / 2));
      const blocks = (entries.starts[front + 1] - entries.starts[front]) / 3;
      memory.kernels.addEntries(
        blocks,
        entriesAt + 4 * entries.starts[front],
        block,
        parts,
        values,
        work,
        size,
      );
      for (const child of listAt(children, front).toReversed()) {
        const [start, end] = [places.starts[child], places.starts[child + 1]];
        memory.kernels.addUpdate(end - start, placesAt + 4 * start, block, parts, updates[child], work, size);
        memory.release(updates[child]);
      }
      updates.push(this.#allocate(parts * (size - block * count) ** 2));
      memory.kernels.eliminate(
        size,
        block * count,
        block,
        parts,
        work,
        this.#factors[front],
        updates[front],
        scratch,
      );
    });
    memory.release(scratch);
  }

  /** A⁻¹b to single precision, for one or more vectors in a row. */
  solve(b: Float64Array, x: Float64Array = new Float64Array(b.length)): Float64Array {
    const [memory, block, parts, length] = [this.#memory, this.#block, this.#parts, this.length];
    const { pivots, nodes } = this.#plan;
    const scratch = this.#allocate(2 * parts * this.#widest + OVERRUN);
    const address = this.#allocate(b.length);
    const floats = memory.floats(address, b.length);
    // The kernels drop tiny numbers, so each vector goes in at unit size.
    const sizes = Array.from(
      { length: b.length / length },
      (_, side) => norm(b.subarray(side * length, (side + 1) * length)) || 1,
    );
    sizes.forEach((size, side) => {
      for (let i = side * length, end = i + length, scale = 1 / size; i < end; i++) floats[i] = scale * b[i];
    });
    for (let step = 0; step < 2 * pivots.length; step++) {
      const isForward = step < pivots.length;
      const front = isForward ? step : 2 * pivots.length - 1 - step;
      const [start, end] = [nodes.starts[front], nodes.starts[front + 1]];
      for (let side = 0; side < sizes.length; side++) {
        // prettier-ignore
        memory.kernels.substitute(
          isForward, end - start, this.#nodes + 4 * start, block * pivots[front], block, parts,
          this.#factors[front], address + 4 * side * length, scratch,
        );
      }
    }
    sizes.forEach((size, side) => {
      for (let i = side * length, end = i + length; i < end; i++) x[i] = size * floats[i];
    });
    memory.release(scratch);
    return x;
  }

  /** A⁻¹b for the complex matrix that was factored, refined in double precision; nothing if that stalls. */
  solveRefined(values: Address, b: Float64Array, tolerance: number): Float64Array | undefined {
    const [memory, length] = [this.#memory, this.length];
    const [rows, columns] = [this.#plan.rows, this.#plan.columns].map((nodes) => memory.storeIntegers(nodes));
    const [residualAt, stepAt] = [memory.store(b), memory.allocate(b.length)];
    const [residual, step] = [residualAt, stepAt].map((address) => memory.doubles(address, b.length));
    const x = new Float64Array(b.length);
    let isSettled = false;
    for (let pass = 0; pass < MOST_REFINEMENTS && !isSettled; pass++) {
      this.solve(residual, step);
      for (let i = 0; i < x.length; i++) x[i] += step[i];
      isSettled = true;
      for (let start = 0; start < b.length; start += length) {
        // prettier-ignore
        memory.kernels.subtractBlockProduct(
          this.#plan.rows.length, rows, columns, this.#block, values, stepAt + 8 * start, residualAt + 8 * start,
        );
        isSettled &&=
          norm(residual.subarray(start, start + length)) <=
          tolerance * norm(b.subarray(start, start + length));
      }
    }
    memory.release(rows);
    return isSettled ? x : undefined;
  }
}
