import { length3, minus, UNIT_VECTORS, type Vec3 } from '../../linalg/vec3.ts';
import { suggest } from '../../suggest.ts';
import { parseDecimal, quoted } from '../text.ts';
import { type Card, type DataLine, normalName } from './cards.ts';
import type { CardGroup } from './draft.ts';

/** The displacements, 1 to 3, that each of Abaqus's named conditions holds. */
const NAMED_CONDITIONS = new Map([
  ['ENCASTRE', [1, 3]],
  ['PINNED', [1, 3]],
  ['XSYMM', [1, 1]],
  ['YSYMM', [2, 2]],
  ['ZSYMM', [3, 3]],
]);

function heldDirections(line: DataLine): Vec3[] {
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
  return UNIT_VECTORS.slice(range[0] - 1, range[1]);
}

function wholeParameter(card: Card, name: string, least: number, fallback?: number): number {
  if (fallback !== undefined && !card.parameters.has(name)) return fallback;
  const value = parseDecimal(card.required(name));
  if (value !== undefined && Number.isInteger(value) && value >= least) return value;
  throw card.error(`needs a whole number from ${least} up for ${name}, not ${quoted(card.required(name))}.`);
}

export const CONSTRAINT_CARDS: CardGroup = {
  BOUNDARY: {
    parameters: [],
    read(card, draft) {
      for (const line of card.lines) {
        const directions = heldDirections(line);
        for (const node of draft.nodes.select(line, 0))
          draft.supports.push(...directions.map((direction) => ({ node, direction })));
      }
    },
  },
  TIE: {
    parameters: ['NAME', 'CYCLIC SYMMETRY', 'POSITION TOLERANCE', 'ADJUST'],
    read(card, draft) {
      if (!card.parameters.has('CYCLICSYMMETRY')) {
        throw card.error('is supported with CYCLIC SYMMETRY only. Join parts by sharing their nodes.');
      }
      const line = card.onlyLine('two surfaces');
      const [first, second] = [0, 1].map((field) => {
        const name = normalName(line.fields[field] ?? '');
        if (draft.surfaces.has(name)) return name;
        throw line.error(`there is no surface ${quoted(name)}. ${suggest(name, draft.surfaces.keys())}`);
      });
      draft.ties.set(card.required('NAME'), [first, second]);
    },
  },
};

export const ANALYSIS_CARDS: CardGroup = {
  'CYCLIC SYMMETRY MODEL': {
    parameters: ['N', 'NGRAPH', 'TIE', 'ELSET', 'CHECK'],
    read(card, draft) {
      if (draft.symmetry) throw card.error('stands twice. Give one blade row to a deck.');
      if (draft.ties.size === 0)
        throw card.error('needs a *TIE, CYCLIC SYMMETRY card that names the two faces.');
      const tie = card.parameters.get('TIE');
      if (tie && !draft.ties.has(tie))
        throw card.error(`names no tie ${quoted(tie)}. ${suggest(tie, draft.ties.keys())}`);
      const line = card.onlyLine('two points on the axis');
      const [origin, ahead] = [0, 3].map((i): Vec3 => {
        const coordinate = (offset: number) => line.number(i + offset, 'a coordinate of the axis', 0);
        return [coordinate(0), coordinate(1), coordinate(2)];
      });
      const direction = minus(ahead, origin);
      if (length3(direction) === 0)
        throw line.error('the two points of the axis are the same. Move one along it.');

      // Several ties, such as one for the disk and one for a shroud ring, act as one pair of faces.
      const ties = [...draft.ties.values()];
      const [first, second] = [0, 1].map((side) => {
        const name = ties.map((faces) => faces[side]).join('+');
        draft.surfaces.set(
          name,
          new Set(ties.flatMap((faces) => [...(draft.surfaces.get(faces[side]) ?? [])])),
        );
        return name;
      });
      draft.symmetry = {
        blades: wholeParameter(card, 'N', 3),
        axis: { origin, direction },
        faces: [first, second],
      };
    },
  },
  'SELECT CYCLIC SYMMETRY MODES': {
    parameters: ['NMIN', 'NMAX'],
    read(card, draft) {
      const first = wholeParameter(card, 'NMIN', 0, 0);
      draft.request = {
        ...draft.request,
        nodalDiameters: [first, wholeParameter(card, 'NMAX', first, Infinity)],
      };
    },
  },
  FREQUENCY: {
    parameters: ['SOLVER', 'STORAGE', 'EIGENSOLVER', 'NORMALIZATION', 'SIM', 'ACOUSTIC COUPLING', 'GLOBAL'],
    read(card, draft) {
      const count = card.lines[0]?.integer(0, 'the number of modes', 0);
      if (count > 0) draft.request = { ...draft.request, count };
    },
  },
};
