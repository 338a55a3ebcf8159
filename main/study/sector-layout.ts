import type { Deck } from '../../solver/formats/deck/deck.ts';
import { quoted } from '../../solver/formats/text.ts';
import { times, UNIT_VECTORS } from '../../solver/linalg/vec3.ts';
import { type Axis, inMachineFrame, type Mesh, UNIT_SYSTEMS } from '../../solver/structure/mesh.ts';
import type { NamedFace } from '../../solver/structure/pairing.ts';
import { buildSector, type Sector } from '../../solver/structure/sector.ts';
import { suggest } from '../../solver/suggest.ts';
import { caseError, required } from '../case/case-error.ts';
import type { StructureCase } from '../case/schema.ts';

/** How a mesh makes a sector. What is left out comes from the deck's own cards. */
export interface SectorLayout extends Pick<StructureCase, 'units' | 'blades' | 'axis' | 'cyclicFaces'> {
  readonly contactFaces?: readonly [string, string];
}

/** @param key the case's key that names the set */
export function namedSet(mesh: Mesh, typed: string, key: string): NamedFace {
  const name = typed.toUpperCase();
  const nodes = mesh.nodeSets[name];
  if (!nodes)
    throw caseError(
      key,
      `${mesh.source} has no node set ${quoted(typed)}. ${suggest(typed, Object.keys(mesh.nodeSets))}`,
    );
  if (nodes.length === 0)
    throw caseError(key, `set ${name} of ${mesh.source} holds no node of any element. Choose another.`);
  return { name, nodes };
}

export function machineAxis({ symmetry }: Deck, name: SectorLayout['axis']): Axis | undefined {
  if (!name) return symmetry?.axis;
  const direction = times(UNIT_VECTORS['xyz'.indexOf(name.slice(-1))], name.startsWith('-') ? -1 : 1);
  return { origin: symmetry?.axis.origin ?? [0, 0, 0], direction };
}

export function sectorFromDeck(deck: Deck, layout: SectorLayout): Sector {
  const mend = 'The deck has no *CYCLIC SYMMETRY MODEL card, so the case must give it.';
  const axis = required(machineAxis(deck, layout.axis), 'structure.axis', mend);
  const blades = required(layout.blades ?? deck.symmetry?.blades, 'structure.blades', mend);
  const cyclicFaces = required(layout.cyclicFaces ?? deck.symmetry?.faces, 'structure.cyclicFaces', mend);
  const mesh = inMachineFrame(deck.mesh, axis, UNIT_SYSTEMS[layout.units ?? 'm-kg-s']);
  const pair = ([low, high]: readonly [string, string], key: string) =>
    [namedSet(mesh, low, key), namedSet(mesh, high, key)] as const;
  return buildSector(
    mesh,
    blades,
    pair(cyclicFaces, 'structure.cyclicFaces'),
    layout.contactFaces && pair(layout.contactFaces, 'contact.faces'),
  );
}
