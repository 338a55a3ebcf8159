import { inputErrorAt } from '../../errors.ts';
import type { ElementBlock } from '../../structure/mesh.ts';
import { suggest } from '../../suggest.ts';
import { type Card, splitCards, squeezed } from './cards.ts';
import { ANALYSIS_CARDS, CONSTRAINT_CARDS } from './constraint-cards.ts';
import type { Deck } from './deck.ts';
import { Draft } from './draft.ts';
import { MATERIAL_CARDS, SECTION_CARDS } from './material-cards.ts';
import { ELEMENT_CARDS, NODE_CARDS, SET_CARDS, SURFACE_CARDS } from './mesh-cards.ts';

/** Each group may refer to what the earlier ones define, wherever that stands in the file. */
const GROUPS = [
  NODE_CARDS,
  ELEMENT_CARDS,
  SET_CARDS,
  SURFACE_CARDS,
  MATERIAL_CARDS,
  SECTION_CARDS,
  CONSTRAINT_CARDS,
  ANALYSIS_CARDS,
];

const READERS = new Map(
  GROUPS.flatMap((group, rank) =>
    Object.entries(group).map(([keyword, reader]) => [squeezed(keyword), { keyword, reader, rank }] as const),
  ),
);

/** Cards that cannot change a mode. */
const HARMLESS = new Set(
  (
    'HEADING,PREPRINT,STEP,END STEP,RESTART,OUTPUT,NODE OUTPUT,ELEMENT OUTPUT,NODE FILE,EL FILE,NODE PRINT,' +
    'EL PRINT,CONDUCTIVITY,SPECIFIC HEAT,EXPANSION,PHYSICAL CONSTANTS'
  )
    .split(',')
    .map(squeezed),
);

function readerOf(card: Card) {
  const known = READERS.get(squeezed(card.keyword));
  if (!known) {
    const hint = suggest(
      card.keyword,
      Array.from(READERS.values(), ({ keyword }) => keyword),
    );
    throw card.error(
      `is not supported, and could change the answer. ${hint.startsWith('Did') ? hint : 'Remove the card.'}`,
    );
  }
  const allowed = known.reader.parameters.map(squeezed);
  const strange = [...card.parameters.keys()].find((name) => !allowed.includes(name));
  if (strange) {
    throw card.error(
      `does not take ${strange}. ${allowed.length ? suggest(strange, known.reader.parameters) : 'Remove it.'}`,
    );
  }
  return { card, ...known };
}

function elementBlocks({ solids, elements }: Draft): ElementBlock[] {
  const blocks = new Map<
    string,
    { head: Omit<ElementBlock, 'ids' | 'nodes'>; ids: number[]; nodes: number[] }
  >();
  solids.forEach(({ type, nodes, section, line }, element) => {
    const id = elements.ids[element];
    if (!section)
      throw line.error(`element ${id} has no material. Add a *SOLID SECTION for a set that holds it.`);
    const key = `${type} ${section.name}`;
    const block = blocks.get(key) ?? { head: { ...section, type }, ids: [], nodes: [] };
    blocks.set(key, block);
    block.ids.push(id);
    block.nodes.push(...nodes);
  });
  return Array.from(blocks.values(), ({ head, ids, nodes }) => ({
    ...head,
    ids: Int32Array.from(ids),
    nodes: Int32Array.from(nodes),
  }));
}

/** Node sets and surfaces under one roof, without the nodes that no element uses. */
function nodeSets(draft: Draft, file: string): Record<string, Int32Array> {
  for (const [name, surface] of draft.surfaces) {
    const set = draft.nodes.sets.get(name);
    if (set && (set.size !== surface.size || [...set].some((node) => !surface.has(node)))) {
      throw inputErrorAt(
        { file },
        `${name} names both a node set and a surface with other nodes. Rename one.`,
      );
    }
  }
  const used = new Uint8Array(draft.nodes.ids.length);
  for (const solid of draft.solids) for (const node of solid.nodes) used[node] = 1;
  return Object.fromEntries(
    [...draft.nodes.sets, ...draft.surfaces].map(([name, set]) => [
      name,
      Int32Array.from(set).filter((node) => used[node]),
    ]),
  );
}

/** Reads an Abaqus or CalculiX deck. A card is honoured, known to be harmless, or refused by name and line. */
export function readDeck(text: string, file: string): Deck {
  const draft = new Draft();
  const cards = splitCards(text, file).filter((card) => !HARMLESS.has(squeezed(card.keyword)));
  for (const { card, reader } of cards.map(readerOf).toSorted((a, b) => a.rank - b.rank))
    reader.read(card, draft);
  if (draft.solids.length === 0)
    throw inputErrorAt({ file }, 'the deck has no elements. Add an *ELEMENT card.');

  const mesh = {
    source: file,
    nodeIds: Int32Array.from(draft.nodes.ids),
    coordinates: Float64Array.from(draft.coordinates),
    blocks: elementBlocks(draft),
    nodeSets: nodeSets(draft, file),
    supports: draft.supports,
  };
  return { mesh, symmetry: draft.symmetry, request: draft.request };
}
