import { ELEMENT_TYPES } from '../solver/structure/element-types.ts';
import { elementsOf, type Mesh } from '../solver/structure/mesh.ts';
import { HEXAHEDRON_20 } from '../solver/structure/shapes.ts';
import { blendPositions } from '../solver/structure/surface.ts';

/** Splits each C3D20 into `parts`³ elements of the same shape. Sets and supports follow their whole faces. */
export function subdivide(mesh: Mesh, parts: number): Mesh {
  const indexOf = new Map<string, number>();
  const coordinates: number[] = [];
  /** For each new node, the old nodes whose shape functions reach it. */
  const parents: number[][] = [];
  const nodeAt = (element: number[], natural: number[]) => {
    const weights = HEXAHEDRON_20.values(natural);
    const terms = element
      .map((node, a) => [node, Math.round(weights[a] * 1e9)])
      .filter(([, weight]) => weight !== 0);
    const key = terms.toSorted((a, b) => a[0] - b[0]).join();
    if (!indexOf.has(key)) {
      indexOf.set(key, parents.push(terms.map(([node]) => node)) - 1);
      coordinates.push(...blendPositions(mesh, element, weights));
    }
    return indexOf.get(key) as number;
  };

  const centres = Array.from({ length: parts }, (_, i) => 2 * i + 1 - parts);
  const cells = centres.flatMap((a) => centres.flatMap((b) => centres.map((c) => [a, b, c])));
  let elementCount = 0;
  const blocks = mesh.blocks.map((block) => {
    const { nodes: naturals } = ELEMENT_TYPES[block.type].shape;
    const elements = elementsOf(block).flatMap((element) =>
      cells.map((cell) =>
        naturals.map((node) =>
          nodeAt(
            [...element],
            node.map((side, i) => (cell[i] + side) / parts),
          ),
        ),
      ),
    );
    return {
      ...block,
      ids: Int32Array.from(elements, () => ++elementCount),
      nodes: Int32Array.from(elements.flat()),
    };
  });

  const held = new Set(mesh.supports.map(({ node }) => node));
  const within = (old: Set<number>) =>
    parents.flatMap((nodes, node) => (nodes.every((n) => old.has(n)) ? [node] : []));
  const clamped = within(held);
  // A face's set may leave out its clamped edge, and the new nodes next to that edge still belong to it.
  const follow = (nodes: Int32Array) => {
    const own = new Set(nodes);
    return Int32Array.from(
      within(new Set([...own, ...held])).filter((node) => parents[node].some((n) => own.has(n))),
    );
  };
  return {
    ...mesh,
    blocks,
    nodeIds: Int32Array.from(parents, (_, node) => node + 1),
    coordinates: Float64Array.from(coordinates),
    nodeSets: Object.fromEntries(Object.entries(mesh.nodeSets).map(([name, nodes]) => [name, follow(nodes)])),
    supports: clamped.flatMap((node) =>
      mesh.supports.slice(0, 3).map(({ direction }) => ({ node, direction })),
    ),
  };
}
