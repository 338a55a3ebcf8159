import { KernelMemory } from '../kernels/kernel-memory.ts';
import type { Address } from '../kernels/kernels.ts';
import { listCount, type SparseHermitian } from './sparse.ts';
import type { ComplexVector } from './vector.ts';

/** A pivot this far below its diagonal entry is round-off: the matrix is singular. */
const SMALLEST_PIVOT_RATIO = 1e-12;

/** A node of the elimination tree, in a postorder list. Its columns follow those of the one before. */
export interface Supernode {
  readonly pivots: number;
  readonly children: readonly number[];
}

interface Front extends Supernode {
  readonly first: number;
  /** The pivots, then the later unknowns that they touch, rising. */
  readonly rows: Int32Array;
  readonly isComplex: boolean;
}

interface FactoredFront {
  readonly size: number;
  readonly pivots: number;
  readonly rows: Address;
  readonly re: Address;
  readonly im: Address;
}

export class SingularMatrixError extends Error {
  readonly unknown: number;

  constructor(unknown: number) {
    super(`The matrix is not positive definite at unknown ${unknown}.`);
    this.unknown = unknown;
  }
}

/** Finds each front's rows. A front stays real, at a third of the cost, until a complex entry reaches it. */
function analyse(matrix: SparseHermitian, tree: readonly Supernode[]): Front[] {
  const { starts, items, im } = matrix;
  const seenIn = new Int32Array(listCount(matrix)).fill(-1);
  const found = new Int32Array(listCount(matrix));
  const fronts: Front[] = [];
  let first = 0;
  tree.forEach(({ pivots, children }, index) => {
    let count = 0;
    const include = (row: number) => {
      if (seenIn[row] !== index) found[count++] = row;
      seenIn[row] = index;
    };
    let isComplex = children.some((child) => fronts[child].isComplex);
    for (let j = first; j < first + pivots; j++) include(j);
    for (let k = starts[first]; k < starts[first + pivots]; k++) {
      include(items[k]);
      isComplex ||= im[k] !== 0;
    }
    for (const child of children) fronts[child].rows.subarray(fronts[child].pivots).forEach(include);
    fronts.push({ pivots, children, first, isComplex, rows: found.subarray(0, count).toSorted() });
    first += pivots;
  });
  return fronts;
}

const partCount = (front: Front) => (front.isComplex ? 2 : 1);
const updateSize = (front: Front) => front.rows.length - front.pivots;

/**
 * Places the update matrices on two stacks, by the parity of their depth in the tree, so that a
 * parent never lies above the children that it frees.
 *
 * @returns each one's offset, and the room for all, in doubles
 */
function placeUpdates(fronts: readonly Front[]): { offsets: number[]; total: number } {
  const stackOf = new Uint8Array(fronts.length);
  for (let f = fronts.length - 1; f >= 0; f--) {
    for (const child of fronts[f].children) stackOf[child] = 1 - stackOf[f];
  }
  const room = (front: Front) => partCount(front) * updateSize(front) ** 2;
  const tops = [0, 0];
  const peaks = [0, 0];
  const offsets = fronts.map((front, f) => {
    const stack = stackOf[f];
    const offset = tops[stack];
    tops[stack] += room(front);
    peaks[stack] = Math.max(peaks[stack], tops[stack]);
    for (const child of front.children) tops[1 - stack] -= room(fronts[child]);
    return offset;
  });
  return { offsets: offsets.map((offset, f) => offset + stackOf[f] * peaks[0]), total: peaks[0] + peaks[1] };
}

/** The multifrontal factorization A = L·Lᴴ of a sparse Hermitian positive definite matrix. */
export class SparseCholesky {
  /** The floating-point operations of the last factorization, counting 8 to a complex multiply-add. */
  operations = 0;
  readonly #memory = new KernelMemory();
  readonly #bottom = this.#memory.allocate(0);
  #factored: FactoredFront[] = [];

  /**
   * Replaces the factorization, in the same memory.
   *
   * @throws SingularMatrixError
   */
  factorize(matrix: SparseHermitian, tree: readonly Supernode[], onProgress?: (share: number) => void): void {
    const memory = this.#memory;
    const fronts = analyse(matrix, tree);
    const work = fronts.map((f) => ((f.isComplex ? 4 : 1) * (f.rows.length ** 3 - updateSize(f) ** 3)) / 3);
    this.operations = work.reduce((sum, operations) => sum + operations, 0);

    // One allocation, because growing a WebAssembly memory is slow.
    const length = listCount(matrix);
    const updates = placeUpdates(fronts);
    const room = (f: Front) => partCount(f) * f.rows.length * f.pivots + Math.ceil(f.rows.length / 2);
    const factorRoom = fronts.reduce((sum, front) => sum + room(front), 0);
    memory.release(this.#bottom);
    let next = memory.allocate(factorRoom);
    const places = memory.allocate(length + updates.total);
    const updateAt = updates.offsets.map((offset) => places + 8 * (length + offset));

    const placeOf = new Int32Array(length);
    let done = 0;
    this.#factored = fronts.map((front, f) => {
      const { pivots, rows } = front;
      const [size, rest, parts] = [rows.length, updateSize(front), partCount(front)];
      const re = next;
      const im = front.isComplex ? re + 8 * size * pivots : 0;
      const stored = { size, pivots, re, im, rows: re + 8 * parts * size * pivots };
      next += 8 * room(front);
      memory.integers(stored.rows, size).set(rows);
      rows.forEach((row, place) => (placeOf[row] = place));

      const diagonal = this.#loadPanel(matrix, front, re, placeOf);
      const update = memory.doubles(updateAt[f], parts * rest * rest);
      for (let j = 0; j < parts * rest; j++) update.fill(0, j * rest + (j % rest), (j + 1) * rest);
      const updateIm = front.isComplex ? updateAt[f] + 8 * rest * rest : 0;
      for (const c of front.children) {
        const count = updateSize(fronts[c]);
        memory
          .integers(places, count)
          .set(fronts[c].rows.subarray(fronts[c].pivots).map((row) => placeOf[row]));
        memory.kernels.extendAdd(count, updateAt[c], places, size, pivots, re, updateAt[f]);
        if (!fronts[c].isComplex) continue;
        memory.kernels.extendAdd(count, updateAt[c] + 8 * count * count, places, size, pivots, im, updateIm);
      }

      const positive = memory.kernels.factorColumns(size, pivots, re, im, size);
      const panel = memory.doubles(re, size * pivots);
      const weak = diagonal.findIndex(
        (value, j) => j >= positive || panel[j + j * size] ** 2 < SMALLEST_PIVOT_RATIO * value,
      );
      if (weak >= 0) throw new SingularMatrixError(front.first + weak);
      const [belowRe, belowIm] = [re + 8 * pivots, im && im + 8 * pivots];
      // prettier-ignore
      memory.kernels.multiplyAdd(
        rest, rest, pivots, -1,
        belowRe, belowIm, 1, 1, size,
        belowRe, belowIm, -1, 1, size,
        updateAt[f], updateIm, rest, true,
      );
      onProgress?.((done += work[f]) / this.operations);
      return stored;
    });
    memory.release(places);
  }

  /** Fills a front's panel with the matrix's own entries, and returns their diagonal. */
  #loadPanel(matrix: SparseHermitian, front: Front, address: Address, placeOf: Int32Array): Float64Array {
    const { starts, items, re, im } = matrix;
    const { first, pivots, isComplex } = front;
    const size = front.rows.length;
    const panel = this.#memory.doubles(address, partCount(front) * size * pivots).fill(0);
    const diagonal = new Float64Array(pivots);
    for (let j = 0; j < pivots; j++) {
      for (let k = starts[first + j]; k < starts[first + j + 1]; k++) {
        const place = placeOf[items[k]] + j * size;
        panel[place] = re[k];
        if (isComplex) panel[place + size * pivots] = im[k];
      }
      diagonal[j] = panel[j + j * size];
    }
    return diagonal;
  }

  /** A⁻¹b for each b. Several together read the factor only once. */
  solve(sides: readonly ComplexVector[]): ComplexVector[] {
    const memory = this.#memory;
    const length = sides[0].re.length;
    const widest = this.#factored.reduce((most, front) => Math.max(most, front.size), 0);
    const x = memory.allocate(2 * sides.length * length);
    const work = memory.allocate(2 * sides.length * widest);
    const part = (index: number) => memory.doubles(x + 8 * index * length, length);
    sides.forEach((side, s) => {
      part(2 * s).set(side.re);
      part(2 * s + 1).set(side.im);
    });
    for (const { size, pivots, re, im, rows } of this.#factored) {
      memory.kernels.forwardFront(size, pivots, re, im, rows, x, length, sides.length, work);
    }
    for (const { size, pivots, re, im, rows } of this.#factored.toReversed()) {
      memory.kernels.backwardFront(size, pivots, re, im, rows, x, length, sides.length, work);
    }
    memory.release(x);
    return sides.map((_, s) => ({ re: part(2 * s).slice(), im: part(2 * s + 1).slice() }));
  }
}
