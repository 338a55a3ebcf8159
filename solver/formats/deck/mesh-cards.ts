import { ELEMENT_TYPES, isElementTypeName } from '../../structure/element-types.ts';
import { quoted } from '../text.ts';
import { type Card, type DataLine, normalName } from './cards.ts';
import type { CardGroup, Numbering } from './draft.ts';

export const NODE_CARDS: CardGroup = {
  NODE: {
    parameters: ['NSET'],
    read(card, draft) {
      for (const line of card.lines) {
        if (line.fields.length > 4) {
          throw line.error(
            `a node has a number and three coordinates, but this line has ${line.fields.length} fields. Use decimal points.`,
          );
        }
        draft.nodes.define(line.integer(0, 'the node number'), line, card.parameters.get('NSET'));
        for (let i = 1; i <= 3; i++) draft.coordinates.push(line.number(i, 'a coordinate', 0));
      }
    },
  },
};

export const ELEMENT_CARDS: CardGroup = {
  ELEMENT: {
    parameters: ['TYPE', 'ELSET'],
    read(card, draft) {
      const type = card.required('TYPE');
      if (!isElementTypeName(type)) {
        throw card.error(
          `TYPE=${type} is not supported. Mesh with ${Object.keys(ELEMENT_TYPES).join(' or ')}.`,
        );
      }
      const count = ELEMENT_TYPES[type].shape.nodes.length;
      for (let next = 0; next < card.lines.length;) {
        const line = card.lines[next];
        const id = line.integer(0, 'the element number');
        const nodes: number[] = [];
        do {
          const part = card.lines[next++];
          for (let i = part === line ? 1 : 0; i < part.fields.length; i++) {
            nodes.push(draft.nodes.indexOf(part.integer(i, 'a node number'), part));
          }
        } while (nodes.length < count && next < card.lines.length);
        if (nodes.length !== count)
          throw line.error(`element ${id} must list exactly ${count} nodes, as a ${type}.`);
        draft.elements.define(id, line, card.parameters.get('ELSET'));
        draft.solids.push({ type, nodes, line });
      }
    },
  },
};

/** A range may pass over gaps in the numbering. */
function generated(line: DataLine, numbering: Numbering): number[] {
  const [first, last] = [line.integer(0, 'the first number'), line.integer(1, 'the last number')];
  const step = line.integer(2, 'the step', 1);
  const count = Math.floor((last - first) / step) + 1;
  if (step === 0 || count < 1) throw line.error(`a step of ${step} does not lead from ${first} to ${last}.`);
  const ids =
    count < numbering.ids.length
      ? Array.from({ length: count }, (_, i) => first + i * step)
      : numbering.ids.filter((id) => (id - first) % step === 0 && (id - first) * (id - last) <= 0);
  return ids.flatMap((id) => numbering.find(id) ?? []);
}

function readSet(card: Card, name: string, numbering: Numbering): void {
  const set = numbering.openSet(name);
  for (const line of card.lines) {
    const members = card.parameters.has('GENERATE')
      ? generated(line, numbering)
      : line.fields.flatMap((field, i) => (field === '' ? [] : numbering.select(line, i)));
    for (const member of members) set.add(member);
  }
}

const SET_PARAMETERS = ['GENERATE', 'UNSORTED', 'INTERNAL'];

export const SET_CARDS: CardGroup = {
  NSET: {
    parameters: ['NSET', ...SET_PARAMETERS],
    read: (card, draft) => readSet(card, card.required('NSET'), draft.nodes),
  },
  ELSET: {
    parameters: ['ELSET', ...SET_PARAMETERS],
    read: (card, draft) => readSet(card, card.required('ELSET'), draft.elements),
  },
};

export const SURFACE_CARDS: CardGroup = {
  SURFACE: {
    parameters: ['NAME', 'TYPE', 'INTERNAL'],
    read(card, draft) {
      const type = card.parameters.get('TYPE') ?? 'ELEMENT';
      if (type !== 'NODE' && type !== 'ELEMENT')
        throw card.error(`TYPE=${type} is not supported. Use NODE or ELEMENT.`);
      const faceNodes = (line: DataLine) =>
        draft.elements.select(line, 0).flatMap((element) => {
          const solid = draft.solids[element];
          const label = normalName(line.fields[1] ?? '');
          const { faces } = ELEMENT_TYPES[solid.type];
          const face = faces.find((_, index) => label === `S${index + 1}`);
          if (!face)
            throw line.error(`${quoted(label)} is no face of a ${solid.type}. Use S1 to S${faces.length}.`);
          return face.map((local) => solid.nodes[local]);
        });
      const name = card.required('NAME');
      const nodes = card.lines.flatMap((line) =>
        type === 'NODE' ? draft.nodes.select(line, 0) : faceNodes(line),
      );
      draft.surfaces.set(name, new Set([...(draft.surfaces.get(name) ?? []), ...nodes]));
    },
  },
};
