// What a deck's steps do to the sector before its modes are found.
import { length3, UNIT_VECTORS } from '../../linalg/vec3.ts';
import { type DataLine, normalName } from '../mesh/data-line.ts';
import type { Card } from './cards.ts';
import type { CardGroup, CardReader, Draft } from './deck-draft.ts';

/** The displacements, 1 to 3, that each of Abaqus's named conditions holds. */
const NAMED_CONDITIONS = new Map([
  ['ENCASTRE', [1, 3]],
  ['PINNED', [1, 3]],
  ['XSYMM', [1, 1]],
  ['YSYMM', [2, 2]],
  ['ZSYMM', [3, 3]],
]);

/** Of a node's three directions, the first that is held and the one after the last. */
function heldRange(line: DataLine): [number, number] {
  let range = NAMED_CONDITIONS.get(normalName(line.fields[1] ?? ''));
  if (!range) {
    const first = line.integer(1, 'the first degree of freedom');
    range = [first, line.integer(2, 'the last degree of freedom', first)];
    if (first < 1 || range[1] < first)
      throw line.error(`degrees of freedom ${range.join(' to ')} are no range. Use 1 to 3.`);
    if (line.number(3, 'the displacement', 0) !== 0) {
      throw line.error(
        'a support that moves its node would prestress the sector, which is not supported. Set it to 0.',
      );
    }
  }
  return [range[0] - 1, range[1]];
}

function readTemperatures(card: Card, draft: Draft): void {
  for (const line of card.lines)
    for (const node of draft.nodes.select(line, 0))
      draft.temperatures.set(node, line.number(1, 'the temperature'));
}

const isRenewed = ({ parameters }: Card) => parameters.get('OP') === 'NEW';

/** Pre-processors write these empty, to clear an earlier step's. */
const EMPTY_LOAD: CardReader = {
  parameters: ['OP'],
  read(card) {
    if (card.lines.length > 0)
      throw card.error(
        'would prestress the sector, and only a centrifugal load is supported. Remove the card.',
      );
  },
};

export const STEP_CARDS: CardGroup = {
  STEP: {
    parameters: ['NAME', 'NLGEOM', 'PERTURBATION', 'INC', 'INCF', 'AMPLITUDE', 'UNSYMM', 'EXTRAPOLATION'],
    read(card, draft) {
      draft.step = card;
    },
  },
  BOUNDARY: {
    parameters: ['OP'],
    read(card, draft) {
      // Several such cards in one step add up.
      if (isRenewed(card) && draft.renewedIn !== draft.step)
        [draft.supports, draft.renewedIn] = [[], draft.step];
      for (const line of card.lines) {
        const range = heldRange(line);
        for (const node of draft.nodes.select(line, 0)) {
          const isClamped = range[0] === 0 && range[1] >= 3;
          const axes = (!isClamped && draft.transforms.get(node)?.(draft.positionOf(node))) || UNIT_VECTORS;
          draft.supports.push(...axes.slice(...range).map((direction) => ({ node, direction })));
        }
      }
    },
  },
  'INITIAL CONDITIONS': {
    parameters: ['TYPE'],
    read(card, draft) {
      if (card.required('TYPE') !== 'TEMPERATURE')
        throw card.error('is supported with TYPE=TEMPERATURE only.');
      readTemperatures(card, draft);
    },
  },
  TEMPERATURE: {
    parameters: ['OP'],
    read(card, draft) {
      readTemperatures(card, draft);
      if (card.lines.length > 0) draft.heating = card;
    },
  },
  CLOAD: EMPTY_LOAD,
  DSLOAD: EMPTY_LOAD,
  DLOAD: {
    parameters: ['OP'],
    read(card, draft) {
      if (
        isRenewed(card) &&
        !draft.step?.parameters.has('PERTURBATION') &&
        draft.centrifugal?.step !== draft.step
      )
        draft.centrifugal = undefined;
      for (const line of card.lines) {
        if (normalName(line.fields[1] ?? '') !== 'CENTRIF')
          throw line.error('*DLOAD is supported with CENTRIF only. Remove this load.');
        const [speed, axis] = [
          Math.sqrt(line.positive(2, 'the square of the speed')),
          {
            origin: line.point(3, 'a coordinate of the axis'),
            direction: line.point(6, 'a part of its direction'),
          },
        ];
        if (length3(axis.direction) === 0)
          throw line.error('the axis of the centrifugal load has no direction. Give it in fields 7 to 9.');
        const earlier = draft.centrifugal?.speed === speed ? draft.centrifugal.elements : new Set<number>();
        draft.centrifugal = {
          line,
          speed,
          axis,
          step: draft.step,
          elements: earlier.union(new Set(draft.elements.select(line, 0))),
        };
      }
    },
  },
  FREQUENCY: {
    parameters: ['SOLVER', 'STORAGE', 'EIGENSOLVER', 'NORMALIZATION', 'SIM', 'ACOUSTIC COUPLING', 'GLOBAL'],
    read(card, draft) {
      const count = card.lines[0]?.integer(0, 'the number of modes', 0);
      if (count > 0) draft.request = { ...draft.request, count };
      // CalculiX takes in the earlier loads only in a perturbation, and Abaqus only from a nonlinear step.
      const [isPerturbation, load] = [draft.step?.parameters.has('PERTURBATION'), draft.centrifugal];
      if (!isPerturbation) draft.heating = undefined;
      if (!isPerturbation || load?.step === draft.step || load?.step?.parameters.get('NLGEOM') === 'NO')
        draft.centrifugal = undefined;
    },
  },
};
