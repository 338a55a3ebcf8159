import { dissect, type Separator } from '../linalg/dissection.ts';
import { listAt, packLists, transposeLists } from '../linalg/sparse.ts';
import { angleFrom, elementsOf, position, radiusOf } from './mesh.ts';
import { lowSideOf } from './pairing.ts';
import type { Sector } from './sector.ts';
import { blendPositions } from './surface.ts';

/** For each element, in which layer of elements from the given nodes it lies, counted from 1. */
function layersFrom(
  elements: readonly number[][],
  nodeCount: number,
  nodes: readonly number[],
): Float64Array {
  const nodeElements = transposeLists(packLists(elements), nodeCount);
  const layers = new Float64Array(elements.length).fill(elements.length + 1);
  const depths = new Map(nodes.map((node) => [node, 0]));
  for (const [node, depth] of depths) {
    for (const element of listAt(nodeElements, node)) {
      if (layers[element] <= depth + 1) continue;
      layers[element] = depth + 1;
      for (const next of elements[element]) if (!depths.has(next)) depths.set(next, depth + 1);
    }
  }
  return layers;
}

/** The elimination order of a sector's nodes, with the high faces joined to the low ones. */
export function orderNodes({ mesh, cyclicPairs, contactPairs }: Sector): Separator[] {
  const owners = Array.from(mesh.nodeIds, (_, node) => [node]);
  for (const pair of cyclicPairs) owners[pair.high] = [...lowSideOf(pair).nodes];
  for (const pair of contactPairs) owners[pair.high] = [...lowSideOf(pair).nodes, pair.high];

  const pairs = [...cyclicPairs, ...contactPairs];
  const seam = new Uint8Array(mesh.nodeIds.length);
  for (const pair of pairs) for (const node of lowSideOf(pair).nodes) seam[node] = 1;

  const elements = mesh.blocks.flatMap(elementsOf).map((nodes) => Array.from(nodes));
  const centres = elements.map((nodes) =>
    blendPositions(mesh, nodes, Array<number>(nodes.length).fill(1 / nodes.length)),
  );
  const reference = position(mesh, cyclicPairs[0].low);
  const [fromLow, fromHigh] = (['low', 'high'] as const).map((side) =>
    layersFrom(
      elements,
      seam.length,
      pairs.map((pair) => pair[side]),
    ),
  );
  return dissect(
    packLists(elements.map((nodes) => [...new Set(nodes.flatMap((node) => owners[node]))])),
    seam,
    [
      Float64Array.from(centres, (centre) => centre[0]),
      Float64Array.from(centres, radiusOf),
      Float64Array.from(centres, (centre) => angleFrom(reference, centre)),
      // A staggered sector's θ is skewed to its mesh lines; counting layers is not.
      fromLow.map((layers, element) => layers / (layers + fromHigh[element])),
    ],
  );
}
