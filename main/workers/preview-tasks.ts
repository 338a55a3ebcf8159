import { UNIT_VECTORS } from '../../solver/linalg/vec3.ts';
import { findBladeCount } from '../../solver/structure/find-faces.ts';
import { GENERATED_SETS } from '../../solver/structure/generator/parameters.ts';
import { inMachineFrame, UNIT_SYSTEMS } from '../../solver/structure/mesh.ts';
import type { MeshPreview } from '../api/types.ts';
import { surfaceOf } from '../app/surface-view.ts';
import { unitsFromMaterials } from '../study/plausible-units.ts';
import { machineAxis, type SectorLayout } from '../study/sector-layout.ts';
import { type MeshSource, readMesh } from './structure-tasks.ts';

const AXES = ['x', 'y', 'z'] as const;
const AS_WRITTEN = UNIT_SYSTEMS['m-kg-s'];

/** A mesh can be shown before the case gives its materials and its temperature. */
const shapeOf = (source: MeshSource) =>
  readMesh({ ...source, materials: [{ youngsModulus: 1, poissonRatio: 0, density: 1 }], temperature: 0 });

export function previewMesh({
  source,
  ...layout
}: { source: MeshSource } & Pick<SectorLayout, 'axis' | 'axisPoints'>): MeshPreview {
  const deck = shapeOf(source);
  const mesh = inMachineFrame(
    deck.mesh,
    machineAxis(deck, layout) ?? { origin: [0, 0, 0], direction: UNIT_VECTORS[0] },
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

/** What a deck shows of its own layout, to start a case from. */
export function proposeLayout(source: MeshSource): SectorLayout {
  const deck = shapeOf(source);
  const units = unitsFromMaterials(deck.mesh);
  if (deck.symmetry) return { units, blades: deck.symmetry.blades, cyclicFaces: [...deck.symmetry.faces] };
  for (const [i, axis] of AXES.entries()) {
    const blades = findBladeCount(
      inMachineFrame(deck.mesh, { origin: [0, 0, 0], direction: UNIT_VECTORS[i] }, AS_WRITTEN),
    );
    if (blades) return { units, axis, blades };
  }
  return { units };
}
