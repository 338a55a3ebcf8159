import { suggest } from '../../suggest.ts';
import { quoted } from '../text.ts';
import type { Card, DataLine } from './cards.ts';
import type { CardGroup, Draft, DraftMaterial } from './draft.ts';

function currentMaterial(card: Card, draft: Draft): DraftMaterial {
  const material = [...draft.materials.values()].at(-1);
  if (!material) throw card.error('must follow a *MATERIAL card.');
  return material;
}

/** A property's line: `count` values and perhaps their temperature. */
function propertyLine(card: Card, what: string, count: number): DataLine {
  const line = card.onlyLine(`${what} at the running temperature`);
  if (line.fields.length > count + 1)
    throw line.error(`expected ${what}, but found ${line.fields.length} fields. Use decimal points.`);
  return line;
}

function positive(line: DataLine, index: number, what: string): number {
  const value = line.number(index, what);
  if (value <= 0) throw line.error(`${what} must be above zero, not ${value}.`);
  return value;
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
      const type = card.parameters.get('TYPE') ?? 'ISO';
      if (type !== 'ISO' && type !== 'ISOTROPIC')
        throw card.error(`TYPE=${type} is not supported. Use an isotropic material.`);
      const line = propertyLine(card, "Young's modulus and Poisson's ratio", 2);
      const poissonRatio = line.number(1, "Poisson's ratio");
      if (poissonRatio <= -1 || poissonRatio >= 0.5) {
        throw line.error(`Poisson's ratio must lie between -1 and 0.5, not at ${poissonRatio}.`);
      }
      currentMaterial(card, draft).elastic = {
        youngsModulus: positive(line, 0, "Young's modulus"),
        poissonRatio,
      };
    },
  },
  DENSITY: {
    parameters: [],
    read(card, draft) {
      currentMaterial(card, draft).density = positive(propertyLine(card, 'the density', 1), 0, 'the density');
    },
  },
};

export const SECTION_CARDS: CardGroup = {
  'SOLID SECTION': {
    parameters: ['ELSET', 'MATERIAL'],
    read(card, draft) {
      const materialName = card.required('MATERIAL');
      const material = draft.materials.get(materialName);
      if (!material) {
        throw card.error(
          `names no material ${quoted(materialName)}. ${suggest(materialName, draft.materials.keys())}`,
        );
      }
      const { elastic, density } = material;
      if (!elastic || !density) {
        throw material.card.error(
          `${materialName} has no ${elastic ? '*DENSITY' : '*ELASTIC'}. Add it below this card.`,
        );
      }
      const section = { name: card.required('ELSET'), material: { ...elastic, density } };
      for (const element of draft.elements.namedSet(section.name, card))
        draft.solids[element].section = section;
    },
  },
};
