import { bracket, mix } from '../../linalg/plane.ts';
import { plus, times, type Vec3 } from '../../linalg/vec3.ts';
import {
  anisotropicModuli,
  engineeringModuli,
  type Material,
  moduliRoot,
  orthotropicModuli,
  turnedModuli,
} from '../../structure/material.ts';
import { suggest } from '../../suggest.ts';
import type { DataLine } from '../mesh/data-line.ts';
import type { DraftElement } from '../mesh/draft.ts';
import { quoted } from '../text.ts';
import { type Card, squeezed } from './cards.ts';
import type { CardGroup, Draft, DraftMaterial, PropertyTable } from './deck-draft.ts';

const FIELDS_PER_LINE = 8;

/** Each TYPE of *ELASTIC: how many constants it has, and their moduli. */
const ELASTICITIES: Record<
  string,
  { count: number; moduli?: (values: readonly number[]) => number[] } | undefined
> = {
  ISO: { count: 2 },
  ORTHO: { count: 9, moduli: orthotropicModuli },
  ENGINEERINGCONSTANTS: { count: 9, moduli: engineeringModuli },
  ANISO: { count: 21, moduli: anisotropicModuli },
};

const elasticityOf = (card: Card) =>
  ELASTICITIES[squeezed(card.parameters.get('TYPE') ?? 'ISO').replace(/TROPIC$/, '')];

function currentMaterial(card: Card, draft: Draft): DraftMaterial {
  const material = [...draft.materials.values()].at(-1);
  if (!material) throw card.error('must follow a *MATERIAL card.');
  return material;
}

/** Rows of `count` values and perhaps their temperature, eight to a line. */
function readTable(
  card: Card,
  count: number,
  check: (line: DataLine, values: readonly number[]) => void,
): PropertyTable {
  const height = Math.ceil((count + 1) / FIELDS_PER_LINE);
  if (card.lines.length === 0 || card.lines.length % height > 0)
    throw card.error(`needs ${count} values for each temperature, on ${height} lines of up to eight.`);
  const rows = Array.from({ length: card.lines.length / height }, (_, row) => {
    const lineOf = (i: number) => card.lines[row * height + Math.floor(i / FIELDS_PER_LINE)];
    const { fields } = lineOf(count);
    if (fields.length > (count % FIELDS_PER_LINE) + 1)
      throw lineOf(count).error(
        `found ${fields.length} fields, which is too many for *${card.keyword}. Use decimal points.`,
      );
    const values = Array.from({ length: count }, (__, i) =>
      lineOf(i).number(i % FIELDS_PER_LINE, `value ${i + 1}`, count > 9 ? 0 : undefined),
    );
    check(lineOf(0), values);
    return {
      values,
      temperature: lineOf(count).number(
        count % FIELDS_PER_LINE,
        'the temperature',
        card.lines.length > height ? undefined : 0,
      ),
    };
  });
  if (rows.some(({ temperature }, i) => temperature <= rows[i - 1]?.temperature))
    throw card.error('must list its rows by rising temperature.');
  return { card, rows };
}

/** Linear between the rows, and constant past their ends. */
function valuesAt({ rows }: PropertyTable, temperature: number): readonly number[] {
  if (rows.length === 1) return rows[0].values;
  const [i, share] = bracket(
    rows.map((row) => row.temperature),
    temperature,
  );
  return rows[i].values.map((value, k) => mix(value, rows[i + 1].values[k], Math.max(0, Math.min(1, share))));
}

function checkIsotropic(line: DataLine, [, poissonRatio]: readonly number[]): void {
  line.positive(0, "Young's modulus");
  if (poissonRatio <= -1 || poissonRatio >= 0.5)
    throw line.error(`Poisson's ratio must lie between -1 and 0.5, not at ${poissonRatio}.`);
}

export const MATERIAL_CARDS: CardGroup = {
  MATERIAL: {
    parameters: ['NAME'],
    read(card, draft) {
      const name = card.required('NAME');
      if (draft.materials.has(name))
        throw card.error(`defines ${name} a second time. Give each material its own name.`);
      draft.materials.set(name, { card });
    },
  },
  ELASTIC: {
    parameters: ['TYPE'],
    read(card, draft) {
      const { count, moduli } = elasticityOf(card) ?? {};
      if (!count)
        throw card.error(
          `TYPE=${card.required('TYPE')} is not supported. Use ISOTROPIC, ORTHOTROPIC, ENGINEERING CONSTANTS or ANISOTROPIC.`,
        );
      currentMaterial(card, draft).elastic = readTable(card, count, (line, values) => {
        if (!moduli) checkIsotropic(line, values);
        else if (!moduliRoot(moduli(values)))
          throw line.error('these constants let some strain take no energy. Check their order.');
      });
    },
  },
  DENSITY: {
    parameters: [],
    read(card, draft) {
      currentMaterial(card, draft).density = readTable(card, 1, (line) => line.positive(0, 'the density'));
    },
  },
  EXPANSION: {
    parameters: ['TYPE', 'ZERO'],
    read(card, draft) {
      currentMaterial(card, draft).expands = true;
    },
  },
};

function materialAt(
  elastic: PropertyTable,
  density: PropertyTable,
  temperature: number,
  axes?: readonly Vec3[],
): Material {
  const values = valuesAt(elastic, temperature);
  const [moduli, [own]] = [elasticityOf(elastic.card)?.moduli?.(values), valuesAt(density, temperature)];
  if (!moduli) return { youngsModulus: values[0], poissonRatio: values[1], density: own };
  return {
    youngsModulus: moduli[0],
    poissonRatio: 0,
    density: own,
    moduli: axes ? turnedModuli(moduli, axes) : moduli,
  };
}

/** The mean over an element's nodes. */
function temperatureOf({ nodes }: DraftElement, draft: Draft, { card }: PropertyTable): number {
  const mean =
    draft.options.temperature ??
    nodes.reduce((sum, node) => sum + (draft.temperatures.get(node) ?? Number.NaN), 0) / nodes.length;
  if (!Number.isNaN(mean)) return mean;
  throw card.error(
    "depends on the temperature, which not every node has. Add *INITIAL CONDITIONS, TYPE=TEMPERATURE, or give the case's structure.temperature.",
  );
}

export const SECTION_CARDS: CardGroup = {
  'SOLID SECTION': {
    parameters: ['ELSET', 'MATERIAL', 'ORIENTATION'],
    read(card, draft) {
      const [name, materialName, orientation] = [
        card.required('ELSET'),
        card.required('MATERIAL'),
        card.parameters.get('ORIENTATION'),
      ];
      const material = draft.materials.get(materialName);
      if (!material)
        throw card.error(
          `names no material ${quoted(materialName)}. ${suggest(materialName, draft.materials.keys())}`,
        );
      const { elastic, density } = material;
      if (!elastic || !density)
        throw material.card.error(
          `${materialName} has no ${elastic ? '*DENSITY' : '*ELASTIC'}. Add it below this card.`,
        );
      const frame = orientation
        ? (draft.orientations.get(draft.scope.prefix + orientation) ?? draft.orientations.get(orientation))
        : undefined;
      if (orientation && !frame)
        throw card.error(
          `names no orientation ${quoted(orientation)}. ${suggest(orientation, draft.orientations.keys())}`,
        );

      const varying = [elastic, density].find(({ rows }) => rows.length > 1);
      const sections = new Map<string, DraftElement['section']>();
      for (const index of draft.elements.namedSet(name, card)) {
        const element = draft.shapes[index];
        if (!element.type)
          throw card.error(
            `holds element ${draft.elements.ids[index]}, which is no solid. Leave it out of ${name}.`,
          );
        const temperature = varying ? temperatureOf(element, draft, varying) : 0;
        const centre = () =>
          times(element.nodes.map((node) => draft.positionOf(node)).reduce(plus), 1 / element.nodes.length);
        const axes = elasticityOf(elastic.card)?.moduli && frame?.(centre());
        const key = `${temperature.toPrecision(8)} ${axes}`;
        if (!sections.has(key))
          sections.set(key, { name, material: materialAt(elastic, density, temperature, axes) });
        element.section = sections.get(key);
      }
    },
  },
};
