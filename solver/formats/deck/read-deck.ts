import { suggest } from '../../suggest.ts';
import type { MeshOptions } from '../mesh/draft.ts';
import { type Card, splitCards, squeezed } from './cards.ts';
import { ANALYSIS_CARDS, CONSTRAINT_CARDS } from './constraint-cards.ts';
import { Draft } from './deck-draft.ts';
import type { Deck } from './deck.ts';
import { FRAME_CARDS } from './frame-cards.ts';
import { placedCards } from './instances.ts';
import { MATERIAL_CARDS, SECTION_CARDS } from './material-cards.ts';
import { ELEMENT_CARDS, NODE_CARDS, SET_CARDS, SURFACE_CARDS } from './mesh-cards.ts';
import { STEP_CARDS } from './step-cards.ts';

/** Each group may refer to what the earlier ones define, wherever that stands in the file. */
const GROUPS = [
  NODE_CARDS,
  ELEMENT_CARDS,
  SET_CARDS,
  SURFACE_CARDS,
  FRAME_CARDS,
  MATERIAL_CARDS,
  STEP_CARDS,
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
    'HEADING,PREPRINT,ASSEMBLY,END ASSEMBLY,STATIC,END STEP,CONTROLS,NO ANALYSIS,AMPLITUDE,TIME POINTS,RESTART,OUTPUT,' +
    'NODE OUTPUT,ELEMENT OUTPUT,CONTACT OUTPUT,ENERGY OUTPUT,NODE FILE,EL FILE,CONTACT FILE,NODE PRINT,EL PRINT,' +
    'CONTACT PRINT,SECTION PRINT,MONITOR,CONDUCTIVITY,SPECIFIC HEAT,PHYSICAL CONSTANTS'
  )
    .split(',')
    .map(squeezed),
);

const isHarmless = ({ key, lines }: Card) => HARMLESS.has(key) || (key === 'SYSTEM' && lines.length === 0);

const MENDS: Record<string, string | undefined> = {
  DAMPING: "Remove it, and give the case's structure.damping.",
  CONTACTPAIR: "Remove it, and name its faces in the case's contact.faces.",
};

/** What comes after the first frequency step cannot change its modes. */
function throughFrequencyStep(cards: Card[]): Card[] {
  const frequency = cards.findIndex(({ key }) => key === 'FREQUENCY');
  const end = cards.findIndex(({ key }, i) => key === 'STEP' && i > frequency);
  return frequency < 0 || end < 0 ? cards : cards.slice(0, end);
}

function readerOf(card: Card) {
  const known = READERS.get(card.key);
  if (!known) {
    const hint = suggest(
      card.keyword,
      Array.from(READERS.values(), ({ keyword }) => keyword),
    );
    throw card.error(
      `is not supported, and could change the answer. ${hint.startsWith('Did') ? hint : (MENDS[card.key] ?? 'Remove the card.')}`,
    );
  }
  const allowed = known.reader.parameters.map(squeezed);
  const strange = [...card.parameters.keys()].find((name) => !allowed.includes(name));
  if (strange) {
    throw card.error(
      `does not take ${strange}. ${allowed.length ? suggest(strange, known.reader.parameters) : 'Remove it.'}`,
    );
  }
  return known;
}

function spinOf({ centrifugal, shapes, heating, materials }: Draft): Deck['spin'] {
  if (heating && materials.values().some(({ expands }) => expands))
    throw heating.error(
      'would give thermal stress, which is not supported. Remove *EXPANSION, or set the temperature in *INITIAL CONDITIONS.',
    );
  if (!centrifugal) return undefined;
  if (shapes.some(({ type }, element) => type && !centrifugal.elements.has(element)))
    throw centrifugal.line.error('the centrifugal load must act on every element, at one speed.');
  return { speed: centrifugal.speed, axis: centrifugal.axis };
}

/** Reads an Abaqus or CalculiX deck. A card is honoured, known to be harmless, or refused by name and line. */
export function readDeck(text: string, file: string, options: MeshOptions = {}): Deck {
  const draft = new Draft(file, options);
  const cards = placedCards(throughFrequencyStep(splitCards(text, file, options)))
    .filter(({ card }) => !isHarmless(card))
    .map((placed) => ({ ...placed, ...readerOf(placed.card) }));
  for (const { card, scope, reader } of cards.toSorted((a, b) => a.rank - b.rank)) {
    draft.scope = scope;
    reader.read(card, draft);
  }
  return { mesh: draft.finish(), symmetry: draft.symmetry, spin: spinOf(draft), request: draft.request };
}
