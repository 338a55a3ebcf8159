import { type EliminationPlan, planElimination } from '../../linalg/elimination-plan.ts';
import { type IndexLists, listAt, listCount, packLists, transposeLists } from '../../linalg/sparse.ts';
import type { PassageMesh } from '../passage/passage-mesh.ts';

/**
 * The control volumes round a mesh's nodes, bounded by the triangles' medians. The first cells are the
 * nodes. The others are their images in the neighbouring passages, two layers deep, so that the fluxes
 * need not know of the periodic boundary.
 */
export interface Grid {
  readonly mesh: PassageMesh;
  /** Each cell's node and passage, and its place at rest, [cells][2]. */
  readonly nodes: Int32Array;
  readonly shifts: Int32Array;
  readonly positions: Float64Array;
  /** [triangles][6]: three cells, then the face on the side after each, as ~face where it points the other way. */
  readonly triangles: Int32Array;
  /** The same for the wall's layers, [quads][8]. */
  readonly quads: Int32Array;
  /** Each face's two cells, and the vector between them at rest. One more face takes what bounds no node's cell. */
  readonly ends: Int32Array;
  readonly spans: Float64Array;
  /** [faces][3]: the cell, the next one along the wall, and 1 if the flow is then on the left, else −1. */
  readonly walls: Int32Array;
  /** The neighbours of the nodes and of their first images, with least-squares gradient weights, [neighbours][2]. */
  readonly neighbours: IndexLists;
  readonly weights: Float64Array;
  /** The cells on which each node's residual depends: the Jacobian's first blocks. */
  readonly stencils: IndexLists;
  /** Sets of cells that share no stencil, and so can be disturbed together; with each set's blocks. */
  readonly colours: IndexLists;
  readonly colourBlocks: IndexLists;
  /** After the stencils' blocks come those between every two nodes of the inlet, then of the outlet. */
  readonly plan: EliminationPlan;
}

/** The nodes of the inlet and of the outlet, toward +θ. */
export const openNodes = ({ inlet, outlet }: PassageMesh): Int32Array[] =>
  [inlet, outlet].map((path) => path.subarray(0, -1));

class Cells {
  readonly nodes: number[];
  readonly shifts: number[];
  readonly #images = new Map<number, number>();
  readonly #nodeCount: number;

  constructor(nodeCount: number) {
    this.#nodeCount = nodeCount;
    this.nodes = Array.from({ length: nodeCount }, (_, node) => node);
    this.shifts = this.nodes.map(() => 0);
  }

  at(node: number, shift: number): number {
    if (shift === 0) return node;
    const key = node + shift * this.#nodeCount;
    const cell = this.#images.get(key) ?? this.nodes.push(node) - 1;
    this.shifts[cell] = shift;
    this.#images.set(key, cell);
    return cell;
  }

  /** The cells of some points, in each passage where one of them is a node. */
  copies({ nodes, shifts }: PassageMesh, points: Int32Array): number[][] {
    const owns = new Set(Array.from(points, (point) => shifts[point]));
    return Array.from(owns, (own) =>
      Array.from(points, (point) => this.at(nodes[point], shifts[point] - own)),
    );
  }
}

function connect(mesh: PassageMesh, cells: Cells) {
  const [triangles, quads, ends, walls]: number[][] = [[], [], [], []];
  const rings = Array.from({ length: mesh.nodeCount }, (): number[] => []);
  const faces = new Map<number, number>();
  const faceBetween = (a: number, b: number): number => {
    if (a > b) return ~faceBetween(b, a);
    if (a >= mesh.nodeCount) return 2 ** 30;
    const key = a * 4 * mesh.nodeCount + b;
    if (!faces.has(key)) {
      faces.set(key, ends.push(a, b) / 2 - 1);
      rings[a].push(b);
      rings[b]?.push(a);
    }
    return faces.get(key) ?? 0;
  };
  const add = (into: number[], points: Int32Array) => {
    for (const own of cells.copies(mesh, points))
      into.push(...own, ...own.map((cell, a) => faceBetween(cell, own[(a + 1) % own.length])));
  };
  const plain = mesh.triangles.length - 6 * mesh.quadCount;
  for (let k = 0; k < plain; k += 3) add(triangles, mesh.triangles.subarray(k, k + 3));
  for (let k = plain; k < mesh.triangles.length; k += 6)
    add(
      quads,
      Int32Array.from([0, 1, 2, 5], (a) => mesh.triangles[k + a]),
    );
  const withSpareFace = (codes: number[]) =>
    Int32Array.from(codes, (code) => (Math.abs(code) >= 2 ** 30 ? ends.length / 2 : code));
  for (const wall of mesh.walls) {
    for (let k = 0; k + 1 < wall.length; k++) {
      for (const [a, b] of cells.copies(mesh, wall.subarray(k, k + 2))) {
        if (a < mesh.nodeCount) walls.push(a, b, 1);
        if (b < mesh.nodeCount) walls.push(b, a, -1);
      }
    }
  }
  return {
    rings,
    ends: Int32Array.from(ends),
    walls: Int32Array.from(walls),
    triangles: withSpareFace(triangles),
    quads: withSpareFace(quads),
  };
}

/** @param power of the distance, by which a neighbour counts less; the thin cells on a curved wall need 2 */
function gradientWeights(
  positions: Float64Array,
  cell: number,
  ring: readonly number[],
  power: number,
): number[] {
  const offsets = ring.map((other) => {
    const [dx, dy] = [
      positions[2 * other] - positions[2 * cell],
      positions[2 * other + 1] - positions[2 * cell + 1],
    ];
    return { dx, dy, weight: Math.hypot(dx, dy) ** -power };
  });
  let [xx, xy, yy] = [0, 0, 0];
  for (const { dx, dy, weight } of offsets)
    [xx, xy, yy] = [xx + weight * dx * dx, xy + weight * dx * dy, yy + weight * dy * dy];
  const determinant = xx * yy - xy * xy;
  return offsets.flatMap(({ dx, dy, weight }) => [
    (weight * (yy * dx - xy * dy)) / determinant,
    (weight * (xx * dy - xy * dx)) / determinant,
  ]);
}

/** Greedy colouring, with each cell's blocks sorted by the cell's colour. */
function colour(stencils: IndexLists, cellCount: number) {
  const users = transposeLists(stencils, cellCount);
  const colourOf = new Int32Array(cellCount).fill(-1);
  const takenFor: number[] = [];
  const [colours, blocks]: number[][][] = [[], []];
  for (let cell = 0; cell < cellCount; cell++) {
    for (const node of listAt(users, cell)) {
      for (let k = stencils.starts[node]; k < stencils.starts[node + 1]; k++)
        if (colourOf[stencils.items[k]] >= 0) takenFor[colourOf[stencils.items[k]]] = cell;
    }
    let free = 0;
    while (takenFor[free] === cell) free++;
    (colours[(colourOf[cell] = free)] ??= []).push(cell);
  }
  stencils.items.forEach((cell, block) => (blocks[colourOf[cell]] ??= []).push(block));
  return { colours: packLists(colours), colourBlocks: packLists(blocks) };
}

function planJacobian(
  mesh: PassageMesh,
  nodes: readonly number[],
  rings: readonly number[][],
  stencils: IndexLists,
) {
  const rows: number[] = [];
  for (let node = 0; node < mesh.nodeCount; node++) for (const _ of listAt(stencils, node)) rows.push(node);
  const columns = Array.from(stencils.items, (cell) => nodes[cell]);
  const open = openNodes(mesh).map((side) => Array.from(side));
  for (const side of open) {
    for (const column of side) {
      rows.push(...side);
      columns.push(...side.map(() => column));
    }
  }
  const cliques = [
    ...rings
      .slice(0, mesh.nodeCount)
      .map((ring, node) => [...new Set([node, ...ring.map((cell) => nodes[cell])])]),
    ...open,
  ];
  const keys = [0, 1].map((axis) => Float64Array.from(cliques, ([node]) => mesh.points[2 * node + axis]));
  return planElimination(
    { nodeCount: mesh.nodeCount, rows: Int32Array.from(rows), columns: Int32Array.from(columns) },
    packLists(cliques),
    keys,
  );
}

function geometryOf(
  mesh: PassageMesh,
  { nodes, shifts, ends, neighbours }: Pick<Grid, 'nodes' | 'shifts' | 'ends' | 'neighbours'>,
) {
  const positions = Float64Array.from(
    { length: 2 * nodes.length },
    (_, k) => mesh.points[2 * nodes[k >> 1] + (k & 1)] + (k & 1) * shifts[k >> 1] * mesh.pitch,
  );
  const weights = new Float64Array(2 * neighbours.items.length);
  for (let cell = 0; cell < listCount(neighbours); cell++)
    weights.set(
      gradientWeights(positions, cell, [...listAt(neighbours, cell)], mesh.quadCount > 0 ? 2 : 1),
      2 * neighbours.starts[cell],
    );
  const spans = Float64Array.from(
    ends,
    (_, k) => positions[2 * ends[k | 1] + (k & 1)] - positions[2 * ends[k & ~1] + (k & 1)],
  );
  return { mesh, positions, spans, weights };
}

/** The grid of a mesh that differs from this one's in its points and pitch alone. */
export const reshaped = (grid: Grid, points: Float64Array, pitch: number): Grid => ({
  ...grid,
  ...geometryOf({ ...grid.mesh, points, pitch }, grid),
});

export function buildGrid(mesh: PassageMesh): Grid {
  const cells = new Cells(mesh.nodeCount);
  const { rings, ...elements } = connect(mesh, cells);
  const { nodes, shifts } = cells;
  for (let cell = mesh.nodeCount, inner = nodes.length; cell < inner; cell++)
    rings.push(rings[nodes[cell]].map((other) => cells.at(nodes[other], shifts[other] + shifts[cell])));

  const stencils = packLists(
    rings.slice(0, mesh.nodeCount).map((ring, node) => {
      const stencil = [node, ...ring];
      for (const cell of ring)
        for (const other of rings[cell]) if (!stencil.includes(other)) stencil.push(other);
      return stencil;
    }),
  );
  const topology = {
    ...elements,
    nodes: Int32Array.from(nodes),
    shifts: Int32Array.from(shifts),
    neighbours: packLists(rings),
  };
  return {
    ...topology,
    ...geometryOf(mesh, topology),
    stencils,
    ...colour(stencils, nodes.length),
    plan: planJacobian(mesh, nodes, rings, stencils),
  };
}
