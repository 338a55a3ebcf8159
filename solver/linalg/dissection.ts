import { bisect } from './bisection.ts';
import { type IndexLists, listAt, listCount, packLists } from './sparse.ts';

/** A part with no more nodes than this is one dense front. */
const LEAF_NODES = 16;

/** Nodes that are eliminated together, after those of their children. */
export interface Separator {
  readonly nodes: readonly number[];
  /** Positions in the same list, all earlier. */
  readonly children: readonly number[];
}

/**
 * Orders a mesh's nodes by nested dissection. Cutting between elements, not along the node graph,
 * gives separators one element face thick, also for quadratic elements.
 *
 * @param elementNodes each element's nodes, without repeats
 * @param seam 1 for each node at which the mesh closes on itself, else 0
 * @param keys coordinates of the elements' centres, along which cuts are tried
 * @returns the separators in postorder
 */
export function dissect(
  elementNodes: IndexLists,
  seam: Uint8Array,
  keys: readonly Float64Array[],
): Separator[] {
  const separators: Separator[] = [];
  const placed = new Uint8Array(seam.length);
  const localIndex = new Int32Array(seam.length).fill(-1);

  function visit(elements: number[]): number {
    const nodes: number[] = [];
    const local = elements.map((element) => {
      const open: number[] = [];
      for (const node of listAt(elementNodes, element)) {
        if (placed[node]) continue;
        if (localIndex[node] < 0) localIndex[node] = nodes.push(node) - 1;
        open.push(localIndex[node]);
      }
      return open;
    });
    for (const node of nodes) localIndex[node] = -1;
    if (nodes.length <= LEAF_NODES || elements.length < 2)
      return separators.push({ nodes, children: [] }) - 1;

    const localKeys = keys.map((key) => Float64Array.from(elements, (element) => key[element]));
    const sides = bisect(
      packLists(local),
      Uint8Array.from(nodes, (node) => seam[node]),
      localKeys,
    );
    const touchedSides = new Uint8Array(nodes.length);
    local.forEach((open, e) => open.forEach((node) => (touchedSides[node] |= 1 << sides[e])));
    const shared = nodes.filter((_, node) => touchedSides[node] === 3);
    for (const node of shared) placed[node] = 1;
    const children = [0, 1].map((side) => visit(elements.filter((_, e) => sides[e] === side)));
    return separators.push({ nodes: shared, children }) - 1;
  }

  visit(Array.from({ length: listCount(elementNodes) }, (_, element) => element));
  return separators;
}
