import { ELEMENT_TYPES, isElementTypeName } from '../../structure/element-types.ts';
import { quoted } from '../text.ts';
import { type DataLine, normalName } from '../mesh/data-line.ts';
import type { Numbering } from '../mesh/numbering.ts';
import type { Card } from './cards.ts';
import type { CardGroup } from './deck-draft.ts';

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
        draft.coordinates.push(...draft.scope.place(line.point(1, 'a coordinate')));
      }
    },
  },
};

/** The faces and edges that Gmsh writes beside the solids, with the number of their nodes. */
const MARKERS = /^(?:CPS|M3D|T3D)([2-9])$/;

export const ELEMENT_CARDS: CardGroup = {
  ELEMENT: {
    parameters: ['TYPE', 'ELSET'],
    read(card, draft) {
      const name = card.required('TYPE');
      const type = isElementTypeName(name) ? name : undefined;
      const count = type ? ELEMENT_TYPES[type].shape.nodes.length : Number(MARKERS.exec(name)?.[1]);
      if (!count)
        throw card.error(
          `TYPE=${name} is not supported. Mesh with ${Object.keys(ELEMENT_TYPES).join(', ')}.`,
        );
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
          throw line.error(`element ${id} must list exactly ${count} nodes, as a ${name}.`);
        draft.addElement(id, { type, nodes, line }, card.parameters.get('ELSET'));
      }
    },
  },
};

function membersOf(card: Card, numbering: Numbering): number[] {
  const scope = card.parameters.has('INSTANCE') ? `${card.required('INSTANCE')}.` : numbering.scope;
  return card.lines.flatMap((line) =>
    card.parameters.has('GENERATE')
      ? numbering.range(
          line.integer(0, 'the first number'),
          line.integer(1, 'the last number'),
          line.integer(2, 'the step', 1),
          line,
          scope,
        )
      : line.fields.flatMap((field, i) => (field === '' ? [] : numbering.select(line, i, scope))),
  );
}

function addAll(set: Set<number>, members: readonly number[]): void {
  for (const member of members) set.add(member);
}

const SET_PARAMETERS = ['GENERATE', 'UNSORTED', 'INTERNAL', 'INSTANCE'];

export const SET_CARDS: CardGroup = {
  NSET: {
    parameters: ['NSET', 'ELSET', ...SET_PARAMETERS],
    read(card, { nodes, elements, shapes }) {
      const named = card.parameters.has('ELSET') ? [...elements.namedSet(card.required('ELSET'), card)] : [];
      addAll(nodes.openSet(card.required('NSET')), [
        ...named.flatMap((element) => shapes[element].nodes),
        ...membersOf(card, nodes),
      ]);
    },
  },
  ELSET: {
    parameters: ['ELSET', ...SET_PARAMETERS],
    read: (card, { elements }) => addAll(elements.openSet(card.required('ELSET')), membersOf(card, elements)),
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
          const solid = draft.shapes[element];
          if (!solid.type) return solid.nodes;
          const label = normalName(line.fields[1] ?? '');
          const { faces } = ELEMENT_TYPES[solid.type];
          const face = faces.find((_, index) => label === `S${index + 1}`);
          if (!face)
            throw line.error(`${quoted(label)} is no face of a ${solid.type}. Use S1 to S${faces.length}.`);
          return face.nodes.map((local) => solid.nodes[local]);
        });
      const name = draft.scope.prefix + card.required('NAME');
      const nodes = card.lines.flatMap((line) =>
        type === 'NODE' ? draft.nodes.select(line, 0) : faceNodes(line),
      );
      draft.surfaces.set(name, new Set([...(draft.surfaces.get(name) ?? []), ...nodes]));
    },
  },
};
