import { KernelMemory } from '../../kernels/kernel-memory.ts';
import { BlockLu, factorBytes } from '../../linalg/block-lu.ts';
import { JACOBIAN_STEP } from '../volumes/finite-volumes.ts';
import { allocateMatrix } from '../volumes/flow-balance.ts';
import type { AnnulusBalance, HeldPlane } from './annulus-balance.ts';
import { joined, partsOf } from '../../linalg/vector.ts';

/** The factors are spread over memories of about this size, since one can address only 4 GB. */
const MEMORY_BYTES = 2.5e9;

/** The derivatives of the first-order flux between two planes, as `own` feels it: by its own nodes, and by the other's. */
function risingBlocks(own: HeldPlane, other: HeldPlane): Float32Array[] {
  const [{ width, size }, lower] = [own.balance, own.index < other.index ? own : other];
  const evaluate = (variable: number, step: number) => {
    [own, other].forEach(({ volumes, balance }, lane) => {
      const kept = volumes.conserved.slice();
      for (let i = variable; i < size; i += width) volumes.conserved[2 * i + lane] += step;
      volumes.findPrimitives();
      volumes.findTransport(balance.atRest);
      volumes.conserved.set(kept);
    });
    own.volumes.residual.fill(0);
    lower.volumes.addRisingFluxes(lower.balance.atRest);
    own.volumes.finish();
    return own.volumes.residual;
  };
  const { sharpness } = lower.volumes;
  lower.volumes.sharpness = 0;
  const base = evaluate(0, 0).slice();
  const blocks = [0, 1].map(() => new Float32Array(width * size));
  for (let variable = 0; variable < width; variable++) {
    const residual = evaluate(variable, JACOBIAN_STEP);
    for (let k = 0; k < 2 * size; k++)
      blocks[k & 1][width * (k >> 1) + variable] = (residual[k] - base[k]) / JACOBIAN_STEP;
  }
  lower.volumes.sharpness = sharpness;
  return blocks;
}

/** y −= Bx, for real blocks by rows and a vector of one part or of two. */
function subtractProduct(y: Float64Array, blocks: Float32Array, x: Float64Array, width: number): void {
  const isComplex = y.length * width > blocks.length;
  for (let row = 0, k = 0, first = 0; k < blocks.length; first += width) {
    for (const end = row + width; row < end; row++) {
      let re = 0;
      let im = 0;
      if (isComplex) {
        for (let j = 2 * first, last = j + 2 * width; j < last; j += 2, k++) {
          re += blocks[k] * x[j];
          im += blocks[k] * x[j + 1];
        }
        y[2 * row] -= re;
        y[2 * row + 1] -= im;
      } else {
        for (let j = first, last = j + width; j < last; j++, k++) re += blocks[k] * x[j];
        y[row] -= re;
      }
    }
  }
}

/**
 * The annulus's preconditioner: each plane's own factorization, and Gauss-Seidel sweeps along the span.
 * Neighbouring threads sweep toward each other and then apart, so that two threads lose little to one.
 */
export class SpanSweeps {
  readonly #slab: AnnulusBalance;
  readonly #harmonics: readonly number[];
  readonly #planes: {
    memory: KernelMemory;
    factors: BlockLu[];
    couplings: { held: number; blocks: Float32Array }[];
  }[];

  /** @param harmonics those that a plane's vector holds, in turn; 0 is the mean */
  constructor(slab: AnnulusBalance, harmonics: readonly number[]) {
    [this.#slab, this.#harmonics] = [slab, harmonics];
    const { grid, width } = slab.own[0].balance;
    const parts = harmonics.map((k) => (k === 0 ? 1 : 2));
    const bytes = parts.reduce((sum, own) => sum + factorBytes(grid.plan, width, own), 0);
    let memory: KernelMemory;
    this.#planes = slab.own.map((_, i) => {
      if (i % Math.max(1, Math.floor(MEMORY_BYTES / bytes)) === 0) memory = new KernelMemory();
      return {
        memory,
        factors: parts.map((own) => new BlockLu(memory, grid.plan, width, own)),
        couplings: [],
      };
    });
  }

  /** About a slab's mean state, on the mesh at rest. */
  factor(means: readonly Float64Array[], damping?: readonly Float64Array[]): void {
    const { own, held } = this.#slab;
    this.#slab.evaluator(joined(means))([0, 0], ({ balance }) => balance.atRest);
    own.forEach((plane, i) => {
      const [{ balance, volumes }, stored] = [plane, this.#planes[i]];
      const { width, grid, size } = balance;
      const jacobian = volumes.newJacobian();
      volumes.addJacobian(jacobian, balance.atRest, 1, true);
      volumes.findSlopes();
      stored.couplings = [-1, 1]
        .map((step) => held.indexOf(plane) + step)
        .filter((other) => held[other])
        .map((other) => {
          const [diagonal, blocks] = risingBlocks(plane, held[other]);
          for (let row = 0; row < size; row++) {
            const corner = width * width * grid.stencils.starts[Math.floor(row / width)] + (row % width);
            for (let j = 0; j < width; j++)
              jacobian.interior[corner + width * j] += diagonal[width * row + j];
          }
          return { held: other, blocks };
        });
      const { address, values } = allocateMatrix(stored.memory, balance);
      this.#harmonics.forEach((k, h) => {
        balance.writeMatrix(values, jacobian, means[i], k, damping?.[i]);
        stored.factors[h].factor(address);
      });
      stored.memory.release(address);
    });
  }

  /** In place. */
  solve(vector: Float64Array): void {
    const { own, team } = this.#slab;
    const { width } = own[0].balance;
    const sides = partsOf(vector.slice(), own.length);
    const solved = partsOf(vector.fill(0), own.length);
    const order = team.rank % 2 === 0 ? [...own.keys()] : [...own.keys()].toReversed();
    for (const sweep of [order, order.toReversed().slice(Number(team.size === 1))]) {
      const around = this.#slab.withNeighbours(vector);
      for (const i of sweep) {
        const { factors, couplings } = this.#planes[i];
        solved[i].set(sides[i]);
        let start = 0;
        for (const lu of factors) {
          const part = solved[i].subarray(start, start + lu.length);
          for (const { held, blocks } of couplings)
            subtractProduct(part, blocks, around[held].subarray(start), width);
          lu.solve(part, part);
          start += lu.length;
        }
      }
    }
  }
}
