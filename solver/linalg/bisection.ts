import { type IndexLists, listCount, transposeLists } from './sparse.ts';

/** Neither side of a cut holds less than this share of the elements. */
const SMALLEST_SHARE = 0.25;
/** A refinement pass ends after this many moves without a better cut. */
const PATIENCE = 150;
const REFINED_CANDIDATES = 3;
/** What a cut saves if it takes in the whole seam: below it no part reaches round, so all fronts are real. */
const SEAM_DISCOUNT = 0.5;

/** Two parts of a set of elements, and the count of nodes that both touch. */
class Cut {
  readonly sides: Uint8Array;
  /** How many of each node's elements lie on side 0 and on side 1, [nodes][2]. */
  readonly #touches: Int32Array;
  readonly #elementNodes: IndexLists;
  readonly #nodeElements: IndexLists;
  readonly #seam: Uint8Array;
  readonly #seamSize: number;
  #shared = 0;
  #sharedSeam = 0;
  #moved = 0;

  constructor(elementNodes: IndexLists, nodeElements: IndexLists, seam: Uint8Array) {
    this.#seam = seam;
    this.#seamSize = seam.reduce((sum, flag) => sum + flag, 0);
    this.#elementNodes = elementNodes;
    this.#nodeElements = nodeElements;
    this.sides = new Uint8Array(listCount(elementNodes));
    this.#touches = new Int32Array(2 * listCount(nodeElements));
    for (const node of elementNodes.items) this.#touches[2 * node]++;
  }

  /** The separator's size, with a mild penalty for unequal sides. */
  get cost(): number {
    const share = this.#moved / this.sides.length;
    if (Math.min(share, 1 - share) < SMALLEST_SHARE) return Infinity;
    const discount = this.#sharedSeam === this.#seamSize && this.#seamSize > 0 ? SEAM_DISCOUNT : 0;
    return ((1 - discount) * (this.#shared + 1)) / Math.sqrt(share * (1 - share));
  }

  flip(element: number): void {
    const { starts, items } = this.#elementNodes;
    const from = this.sides[element];
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      const left = --this.#touches[2 * items[k] + from];
      const joined = ++this.#touches[2 * items[k] + 1 - from];
      const change = Number(joined === 1) - Number(left === 0);
      this.#shared += change;
      this.#sharedSeam += change * this.#seam[items[k]];
    }
    this.sides[element] = 1 - from;
    this.#moved += 1 - 2 * from;
  }

  /** Flips the elements that `next` yields, then takes back those after the cheapest cut seen. */
  keepBestOf(next: () => number | undefined, patience: number): void {
    const flipped: number[] = [];
    let [best, kept] = [this.cost, 0];
    for (let element = next(); element !== undefined; element = next()) {
      this.flip(element);
      flipped.push(element);
      if (this.cost < best) [best, kept] = [this.cost, flipped.length];
      if (flipped.length - kept > patience) break;
    }
    for (let k = kept; k < flipped.length; k++) this.flip(flipped[k]);
  }

  /** How many nodes leave the separator if the element changes side. */
  #gain(element: number): number {
    const { starts, items } = this.#elementNodes;
    const from = this.sides[element];
    let gain = 0;
    for (let k = starts[element]; k < starts[element + 1]; k++) {
      gain += Number(this.#touches[2 * items[k] + from] === 1);
      gain -= Number(this.#touches[2 * items[k] + 1 - from] === 0);
    }
    return gain;
  }

  /** One Fiduccia-Mattheyses pass: move the element of highest gain, each at most once. */
  refine(widestElement: number): void {
    const { starts, items } = this.#nodeElements;
    const buckets = Array.from({ length: 2 * widestElement + 1 }, (): number[] => []);
    const bucketOf = new Int32Array(this.sides.length).fill(-1);
    const offeredAt = new Int32Array(this.sides.length).fill(-1);
    const locked = new Uint8Array(this.sides.length);
    let round = 0;
    const offerElementsOf = (node: number) => {
      for (let k = starts[node]; k < starts[node + 1]; k++) {
        const element = items[k];
        if (locked[element] || offeredAt[element] === round) continue;
        offeredAt[element] = round;
        const bucket = this.#gain(element) + widestElement;
        if (bucket !== bucketOf[element]) buckets[(bucketOf[element] = bucket)].push(element);
      }
    };
    for (let node = 0; node < starts.length - 1; node++) {
      if (this.#touches[2 * node] && this.#touches[2 * node + 1]) offerElementsOf(node);
    }

    let last = -1;
    this.keepBestOf(
      () => {
        round++;
        if (last >= 0) {
          const own = this.#elementNodes;
          for (let k = own.starts[last]; k < own.starts[last + 1]; k++) offerElementsOf(own.items[k]);
        }
        for (let bucket = buckets.length - 1; bucket >= 0; bucket--) {
          for (let element = buckets[bucket].pop(); element !== undefined; element = buckets[bucket].pop()) {
            if (locked[element] || bucketOf[element] !== bucket) continue;
            locked[element] = 1;
            return (last = element);
          }
        }
        return undefined;
      },
      Math.min(PATIENCE, this.sides.length / 8),
    );
  }
}

/** The elements in breadth-first order from `start`; unconnected ones come last. */
function breadthFirst(elementNodes: IndexLists, nodeElements: IndexLists, start: number): number[] {
  const seen = new Uint8Array(listCount(elementNodes));
  const passed = new Uint8Array(listCount(nodeElements));
  const order = [start];
  seen[start] = 1;
  for (const element of order) {
    for (let k = elementNodes.starts[element]; k < elementNodes.starts[element + 1]; k++) {
      const node = elementNodes.items[k];
      if (passed[node]) continue;
      passed[node] = 1;
      for (let m = nodeElements.starts[node]; m < nodeElements.starts[node + 1]; m++) {
        const neighbour = nodeElements.items[m];
        if (!seen[neighbour]) order.push(neighbour);
        seen[neighbour] = 1;
      }
    }
  }
  seen.forEach((reached, element) => reached || order.push(element));
  return order;
}

/**
 * Splits two or more elements so that the sides share few nodes. Sweeps along each of the `keys`
 * (a value per element) and along the connectivity give the candidates, and the best are refined.
 *
 * @param seam 1 for each node at which the mesh closes on itself, else 0
 * @returns each element's side, 0 or 1
 */
export function bisect(
  elementNodes: IndexLists,
  seam: Uint8Array,
  keys: readonly Float64Array[],
): Uint8Array {
  const nodeElements = transposeLists(elementNodes, seam.length);
  const outward = breadthFirst(elementNodes, nodeElements, 0);
  const inward = breadthFirst(elementNodes, nodeElements, outward[outward.length - 1]);
  const sweeps = [outward, inward, ...keys.map((key) => outward.toSorted((a, b) => key[a] - key[b]))];

  const cheapestFirst = (a: Cut, b: Cut) => a.cost - b.cost;
  const cuts = sweeps.map((sweep) => {
    const cut = new Cut(elementNodes, nodeElements, seam);
    let position = 0;
    cut.keepBestOf(() => sweep[position++], Infinity);
    return cut;
  });
  const finalists = cuts.toSorted(cheapestFirst).slice(0, REFINED_CANDIDATES);

  const widest = outward.reduce(
    (most, e) => Math.max(most, elementNodes.starts[e + 1] - elementNodes.starts[e]),
    0,
  );
  for (const cut of finalists) {
    for (let before = Infinity; cut.cost < before; cut.refine(widest)) before = cut.cost;
  }
  return finalists.toSorted(cheapestFirst)[0].sides;
}
