import { dissect, type Separator } from '../linalg/dissection.ts';
import { packLists } from '../linalg/sparse.ts';
import { angleFrom, elementsOf, position, radiusOf } from './mesh.ts';
import type { Sector } from './sector.ts';
import { blendPositions } from './surface.ts';

/** The elimination order of a sector's nodes, with the high faces joined to the low ones. */
export function orderNodes({ mesh, cyclicPairs, contactPairs }: Sector): Separator[] {
  const owners = Array.from(mesh.nodeIds, (_, node) => [node]);
  for (const { low, high } of cyclicPairs) owners[high] = [low];
  for (const { low, high } of contactPairs) owners[high] = [low, high];

  const elements = mesh.blocks.flatMap(elementsOf).map((nodes) => Array.from(nodes));
  const centres = elements.map((nodes) =>
    blendPositions(mesh, nodes, Array<number>(nodes.length).fill(1 / nodes.length)),
  );
  const reference = position(mesh, cyclicPairs[0].low);
  return dissect(
    packLists(elements.map((nodes) => [...new Set(nodes.flatMap((node) => owners[node]))])),
    mesh.nodeIds.length,
    [
      Float64Array.from(centres, (centre) => centre[0]),
      Float64Array.from(centres, radiusOf),
      Float64Array.from(centres, (centre) => angleFrom(reference, centre)),
    ],
  );
}
