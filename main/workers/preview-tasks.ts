import type { Deck } from '../../solver/formats/deck/deck.ts';
import { plus, times, UNIT_VECTORS, type Vec3 } from '../../solver/linalg/vec3.ts';
import { GENERATED_SETS } from '../../solver/structure/generator/parameters.ts';
import {
  angleFrom,
  inMachineFrame,
  type Mesh,
  position,
  radiusOf,
  UNIT_SYSTEMS,
} from '../../solver/structure/mesh.ts';
import type { MeshPreview } from '../api/types.ts';
import { surfaceOf } from '../app/surface-view.ts';
import { machineAxis, type SectorLayout } from '../study/sector-layout.ts';
import { type MeshSource, readMesh } from './structure-tasks.ts';

const AXES = ['x', 'y', 'z'] as const;
const AS_WRITTEN = UNIT_SYSTEMS['m-kg-s'];

export function previewMesh({
  source,
  axis,
}: {
  source: MeshSource;
  axis: SectorLayout['axis'];
}): MeshPreview {
  const deck = readMesh(source);
  const mesh = inMachineFrame(
    deck.mesh,
    machineAxis(deck, axis) ?? { origin: [0, 0, 0], direction: UNIT_VECTORS[0] },
    AS_WRITTEN,
  );
  const { surface, placeOf } = surfaceOf(mesh);
  return {
    surface,
    hasSymmetry: deck.symmetry !== undefined,
    nodeCount: mesh.nodeIds.length,
    elementCount: mesh.blocks.reduce((sum, block) => sum + block.ids.length, 0),
    sets: Object.entries(mesh.nodeSets).map(([name, nodes]) => ({
      name,
      size: nodes.length,
      nodes: Int32Array.from([...nodes].flatMap((node) => placeOf.get(node) ?? [])),
    })),
    roles: 'generator' in source ? GENERATED_SETS : undefined,
  };
}

/** The blade count for which two of the sets are one pitch apart about x. */
function bladesFromSets(mesh: Mesh): number | undefined {
  const sets = Object.values(mesh.nodeSets)
    .filter((nodes) => nodes.length > 3)
    .map((nodes) => ({
      size: nodes.length,
      centre: times(
        [...nodes].reduce<Vec3>((sum, node) => plus(sum, position(mesh, node)), [0, 0, 0]),
        1 / nodes.length,
      ),
    }));
  for (const low of sets) {
    for (const high of sets) {
      const blades = (2 * Math.PI) / angleFrom(low.centre, high.centre);
      const miss = Math.hypot(low.centre[0] - high.centre[0], radiusOf(low.centre) - radiusOf(high.centre));
      const isWhole = blades > 2.5 && blades < 1000.5 && Math.abs(blades - Math.round(blades)) < 0.01;
      if (low.size === high.size && miss < 1e-5 * radiusOf(low.centre) && isWhole) return Math.round(blades);
    }
  }
  return undefined;
}

/** The one unit system, if any, in which every material is as stiff and as dense as a blade's could be. */
function unitsFromMaterials({ mesh }: Deck): SectorLayout['units'] {
  const within = (value: number, least: number, most: number) => value > least && value < most;
  const fitting = Object.entries(UNIT_SYSTEMS).filter(([, { stress, density }]) =>
    mesh.blocks.every(
      ({ material }) =>
        within(material.youngsModulus * stress, 1e10, 6e11) &&
        within(material.density * density, 1000, 20000),
    ),
  );
  return fitting.length === 1 ? (fitting[0][0] as SectorLayout['units']) : undefined;
}

/** What a deck shows of its own layout, to start a case from. */
export function proposeLayout(source: MeshSource): SectorLayout {
  const deck = readMesh(source);
  const units = unitsFromMaterials(deck);
  if (deck.symmetry) return { units, blades: deck.symmetry.blades, cyclicFaces: [...deck.symmetry.faces] };
  for (const [i, axis] of AXES.entries()) {
    const blades = bladesFromSets(
      inMachineFrame(deck.mesh, { origin: [0, 0, 0], direction: UNIT_VECTORS[i] }, AS_WRITTEN),
    );
    if (blades) return { units, axis, blades };
  }
  return { units };
}
