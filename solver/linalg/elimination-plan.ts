import { dissect } from './dissection.ts';
import { type IndexLists, listAt, packLists, transposeLists } from './sparse.ts';

/** The structure of a sparse matrix of square blocks, and the order of its LU factorization. */
export interface EliminationPlan {
  readonly nodeCount: number;
  /** Each block's row and column node. Blocks at one place add up. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** The fronts in postorder: each one's nodes, with its pivots first. */
  readonly nodes: IndexLists;
  readonly pivots: Int32Array;
  readonly children: IndexLists;
  /** Where each front's other nodes stand in its parent. */
  readonly places: IndexLists;
  /** Each front's blocks, as triples: the block, and its row and column in the front. */
  readonly entries: IndexLists;
}

/**
 * @param cliques sets of nodes, such that every block's two nodes share one
 * @param keys coordinates of the cliques, along which cuts are tried
 * @param isKept false for a block that is left out
 */
export function planElimination(
  { nodeCount, rows, columns }: Pick<EliminationPlan, 'nodeCount' | 'rows' | 'columns'>,
  cliques: IndexLists,
  keys: readonly Float64Array[],
  isKept: (block: number) => boolean = () => true,
): EliminationPlan {
  const separators = dissect(cliques, new Uint8Array(nodeCount), keys);
  const frontOf = new Int32Array(nodeCount);
  separators.forEach(({ nodes }, front) => nodes.forEach((node) => (frontOf[node] = front)));
  const owners = rows.map((row, entry) => Math.min(frontOf[row], frontOf[columns[entry]]));
  const starts = Int32Array.from({ length: rows.length + 1 }, (_, entry) => entry);
  const owned = transposeLists({ starts, items: owners }, separators.length);

  const [seenIn, placeOf] = [new Int32Array(nodeCount).fill(-1), new Int32Array(nodeCount)];
  const [others, places, entries]: ArrayLike<number>[][] = [[], separators.map(() => []), []];
  const nodes = separators.map(({ nodes: own, children }, front) => {
    const later: number[] = [];
    const include = (node: number) => {
      if (frontOf[node] !== front && seenIn[node] !== front) later.push(node);
      seenIn[node] = front;
    };
    const blocks = listAt(owned, front).filter(isKept);
    for (const entry of blocks) {
      include(rows[entry]);
      include(columns[entry]);
    }
    for (const child of children) Array.from(others[child], include);
    others.push(later.toSorted((a, b) => frontOf[a] - frontOf[b] || a - b));
    const all = [...own.toSorted((a, b) => a - b), ...Array.from(others[front])];
    all.forEach((node, place) => (placeOf[node] = place));
    for (const child of children) places[child] = Array.from(others[child], (node) => placeOf[node]);
    const triples = new Int32Array(3 * blocks.length);
    blocks.forEach((entry, k) => {
      triples[3 * k] = entry;
      triples[3 * k + 1] = placeOf[rows[entry]];
      triples[3 * k + 2] = placeOf[columns[entry]];
    });
    entries.push(triples);
    return all;
  });
  return {
    nodeCount,
    rows,
    columns,
    nodes: packLists(nodes),
    pivots: Int32Array.from(separators, (separator) => separator.nodes.length),
    children: packLists(separators.map(({ children }) => children)),
    places: packLists(places),
    entries: packLists(entries),
  };
}
