import type { ElementTypeName } from '../../structure/element-types.ts';
import type { Material, Support } from '../../structure/mesh.ts';
import { suggest } from '../../suggest.ts';
import { quoted } from '../text.ts';
import { type Card, type DataLine, normalName } from './cards.ts';
import type { Deck } from './deck.ts';

/** The nodes or the elements of a deck: the user's numbers, their indices, and named sets of them. */
export class Numbering {
  readonly noun: string;
  readonly ids: number[] = [];
  readonly sets = new Map<string, Set<number>>();
  readonly #indices = new Map<number, number>();

  constructor(noun: string) {
    this.noun = noun;
  }

  define(id: number, line: DataLine, setName: string | undefined): void {
    if (this.#indices.has(id))
      throw line.error(`${this.noun} ${id} is defined twice. Give each its own number.`);
    this.#indices.set(id, this.ids.length);
    if (setName) this.openSet(setName).add(this.ids.length);
    this.ids.push(id);
  }

  find(id: number): number | undefined {
    return this.#indices.get(id);
  }

  indexOf(id: number, line: DataLine): number {
    const index = this.find(id);
    if (index === undefined)
      throw line.error(`${this.noun} ${id} is not defined. Add it, or correct the number.`);
    return index;
  }

  /** The set of this name, made if it is new. */
  openSet(name: string): Set<number> {
    const set = this.sets.get(name) ?? new Set();
    this.sets.set(name, set);
    return set;
  }

  namedSet(name: string, place: Card | DataLine): Set<number> {
    const set = this.sets.get(name);
    if (set) return set;
    throw place.error(`names no ${this.noun} set ${quoted(name)}. ${suggest(name, this.sets.keys())}`);
  }

  /** The members that a field names: one by its number, or a set. */
  select(line: DataLine, field: number): number[] {
    const text = line.fields[field] ?? '';
    if (/^\d+$/.test(text)) return [this.indexOf(Number(text), line)];
    return [...this.namedSet(normalName(text), line)];
  }
}

export interface DraftMaterial {
  readonly card: Card;
  elastic?: Omit<Material, 'density'>;
  density?: number;
}

export interface DraftElement {
  readonly type: ElementTypeName;
  readonly nodes: readonly number[];
  readonly line: DataLine;
  section?: { readonly name: string; readonly material: Material };
}

/** A deck while its cards are read. */
export class Draft {
  readonly nodes = new Numbering('node');
  readonly elements = new Numbering('element');
  readonly coordinates: number[] = [];
  readonly solids: DraftElement[] = [];
  readonly materials = new Map<string, DraftMaterial>();
  readonly surfaces = new Map<string, Set<number>>();
  readonly ties = new Map<string, readonly [string, string]>();
  readonly supports: Support[] = [];
  symmetry: Deck['symmetry'];
  request: Deck['request'] = {};
}

/** How one keyword is read. A parameter that is not listed is refused, since it might change the answer. */
export interface CardReader {
  readonly parameters: readonly string[];
  read(card: Card, draft: Draft): void;
}

/** Keywords that are read together, in the file's order. */
export type CardGroup = Readonly<Record<string, CardReader>>;
