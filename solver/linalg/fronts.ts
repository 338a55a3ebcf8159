import { type HermitianPolynomial, listCount } from './sparse.ts';

/** A node of the elimination tree, in a postorder list. Its columns follow those of the one before. */
export interface Supernode {
  readonly pivots: number;
  readonly children: readonly number[];
}

export interface Front extends Supernode {
  readonly first: number;
  /** The pivots, then the later unknowns that they touch, rising. */
  readonly rows: Int32Array;
  /**
   * Where they exist, the powers t with Fᵢⱼ = z^(tᵢ − tⱼ)·Rᵢⱼ for a real R that does not depend on z.
   * They do for any part of a sector that does not reach all the way round, so most fronts are real.
   */
  readonly turns?: Int32Array;
}

export const updateSize = (front: Front): number => front.rows.length - front.pivots;

/** Whole numbers of which only differences are given: a union-find with offsets. */
class Differences {
  consistent = true;
  readonly #parent: Int32Array;
  readonly #offset: Int32Array;

  constructor(count: number) {
    this.#parent = Int32Array.from({ length: count }, (_, i) => i);
    this.#offset = new Int32Array(count);
  }

  /** Links i straight to its root, and returns that. */
  #root(i: number): number {
    const [parent, offset] = [this.#parent, this.#offset];
    while (parent[i] !== parent[parent[i]]) {
      offset[i] += offset[parent[i]];
      parent[i] = parent[parent[i]];
    }
    return parent[i];
  }

  /** Demands tᵢ − tⱼ = difference. */
  require(i: number, j: number, difference: number): void {
    const rootI = this.#root(i);
    const rootJ = this.#root(j);
    const missing = difference - this.#offset[i] + this.#offset[j];
    if (rootI === rootJ) {
      this.consistent &&= missing === 0;
    } else if (rootI > rootJ) {
      this.#parent[rootI] = rootJ;
      this.#offset[rootI] = missing;
    } else {
      this.#parent[rootJ] = rootI;
      this.#offset[rootJ] = -missing;
    }
  }

  values(): Int32Array {
    return this.#offset.map((_, i) => {
      this.#root(i);
      return this.#offset[i];
    });
  }
}

function findTurns(
  matrix: HermitianPolynomial,
  front: Front,
  children: readonly Front[],
  placeOf: Int32Array,
) {
  const { starts, items, powers } = matrix;
  const differences = new Differences(front.rows.length);
  for (const { rows, pivots, turns } of children) {
    if (!turns) return undefined;
    for (let i = pivots + 1; i < rows.length; i++) {
      differences.require(placeOf[rows[i]], placeOf[rows[pivots]], turns[i] - turns[pivots]);
    }
  }
  for (let j = 0; j < front.pivots; j++) {
    for (let k = starts[front.first + j]; k < starts[front.first + j + 1]; k++) {
      differences.require(placeOf[items[k]], j, powers[k]);
    }
  }
  return differences.consistent ? differences.values() : undefined;
}

/** The symbolic factorization: each front's rows, and whether it is real. */
export function analyse(matrix: HermitianPolynomial, tree: readonly Supernode[]): Front[] {
  const { starts, items } = matrix;
  const [seenIn, found, placeOf] = [-1, 0, 0].map((value) => new Int32Array(listCount(matrix)).fill(value));
  const fronts: Front[] = [];
  let first = 0;
  tree.forEach((supernode, index) => {
    const children = supernode.children.map((child) => fronts[child]);
    let count = 0;
    const include = (row: number) => {
      if (seenIn[row] !== index) found[count++] = row;
      seenIn[row] = index;
    };
    for (let j = first; j < first + supernode.pivots; j++) include(j);
    for (let k = starts[first]; k < starts[first + supernode.pivots]; k++) include(items[k]);
    for (const child of children) child.rows.subarray(child.pivots).forEach(include);

    const front = { ...supernode, first, rows: found.subarray(0, count).toSorted() };
    front.rows.forEach((row, place) => (placeOf[row] = place));
    fronts.push({ ...front, turns: findTurns(matrix, front, children, placeOf) });
    first += supernode.pivots;
  });
  return fronts;
}

/**
 * Places the update matrices. The real fronts are done first and the complex ones after, each in
 * postorder, on two stacks by the parity of their depth so that a parent never lies above the children
 * that it frees. What a real front hands to a complex one is kept apart, for every z.
 *
 * @returns each one's offset, and the room for all, in doubles
 */
export function placeUpdates(fronts: readonly Front[]): { offsets: number[]; total: number } {
  const KEPT = 2;
  const [parity, areaOf] = [new Uint8Array(fronts.length), new Uint8Array(fronts.length)];
  for (let f = fronts.length - 1; f >= 0; f--) {
    for (const child of fronts[f].children) {
      parity[child] = 1 - parity[f];
      areaOf[child] = fronts[child].turns && !fronts[f].turns ? KEPT : parity[child];
    }
  }
  const room = (front: Front) => (front.turns ? 1 : 2) * updateSize(front) ** 2;
  const [tops, peaks] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  const offsets = fronts.map(() => 0);
  for (const isReal of [true, false]) {
    fronts.forEach((front, f) => {
      if (Boolean(front.turns) !== isReal) return;
      offsets[f] = tops[areaOf[f]];
      tops[areaOf[f]] += room(front);
      peaks[areaOf[f]] = Math.max(peaks[areaOf[f]], tops[areaOf[f]]);
      for (const child of front.children)
        if (areaOf[child] !== KEPT) tops[areaOf[child]] -= room(fronts[child]);
    });
  }
  const bases = [0, peaks[0], peaks[0] + peaks[1]];
  return { offsets: offsets.map((offset, f) => offset + bases[areaOf[f]]), total: bases[KEPT] + peaks[KEPT] };
}
