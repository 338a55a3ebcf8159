import { type InputError, inputErrorAt, type Location } from '../../errors.ts';
import { parseDecimal, quoted } from '../text.ts';

/** One line of a card's data. */
export class DataLine {
  readonly at: Location;
  readonly #text: string;
  #fields: string[] | undefined;

  constructor(text: string, at: Location) {
    this.#text = text;
    this.at = at;
  }

  /** The comma-separated fields, without the empty ones at the end. */
  get fields(): readonly string[] {
    if (!this.#fields) {
      this.#fields = this.#text.split(',').map((field) => field.trim());
      while (this.#fields.at(-1) === '') this.#fields.pop();
    }
    return this.#fields;
  }

  error(message: string): InputError {
    return inputErrorAt(this.at, message);
  }

  /** The field as a number; `fallback` stands in for an empty one. */
  number(index: number, what: string, fallback?: number): number {
    const field = this.fields[index] ?? '';
    const value = field === '' ? fallback : parseDecimal(field);
    if (value !== undefined) return value;
    throw this.error(
      field === ''
        ? `${what} is missing. Add it as field ${index + 1}.`
        : `${what} must be a number, not ${quoted(field)}.`,
    );
  }

  integer(index: number, what: string, fallback?: number): number {
    const value = this.number(index, what, fallback);
    if (value === (value | 0)) return value;
    throw this.error(`${what} must be a whole number below 2³¹, not ${quoted(this.fields[index])}.`);
  }
}

/** Names are compared in upper case, without quotes. */
export function normalName(name: string): string {
  return name.replaceAll('"', '').trim().toUpperCase();
}

/** Keywords and parameters are compared without their spaces. */
export function squeezed(word: string): string {
  return word.replace(/\s/g, '').toUpperCase();
}

/** A keyword line with its data. */
export class Card {
  readonly at: Location;
  /** As written, in upper case, without the asterisk. */
  readonly keyword: string;
  readonly parameters = new Map<string, string>();
  readonly lines: DataLine[] = [];

  constructor(text: string, at: Location) {
    const [keyword, ...parameters] = text.slice(1).split(',');
    this.at = at;
    this.keyword = normalName(keyword);
    for (const parameter of parameters) {
      const [name, value = ''] = parameter.split('=');
      if (name.trim() !== '') this.parameters.set(squeezed(name), normalName(value));
    }
  }

  error(message: string): InputError {
    return inputErrorAt(this.at, `*${this.keyword} ${message}`);
  }

  required(parameter: string): string {
    const value = this.parameters.get(parameter);
    if (!value) throw this.error(`needs the parameter ${parameter}=. Add it to the line.`);
    return value;
  }

  /** The card's one data line. */
  onlyLine(what: string): DataLine {
    if (this.lines.length === 1) return this.lines[0];
    throw this.error(`takes one line with ${what}, but has ${this.lines.length}.`);
  }
}

export function splitCards(text: string, file: string): Card[] {
  const cards: Card[] = [];
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    let content = lines[index].trim();
    if (content === '' || content.startsWith('**')) continue;
    const at = { file, line: index + 1 };
    if (content.startsWith('*')) {
      while (content.endsWith(',') && /^[^*]*=/.test(lines[index + 1] ?? ''))
        content += lines[++index].trim();
      cards.push(new Card(content, at));
    } else if (cards.length > 0) {
      cards[cards.length - 1].lines.push(new DataLine(content, at));
    } else {
      throw inputErrorAt(
        at,
        `expected a card such as *NODE, but found ${quoted(content)}. Comments begin with **.`,
      );
    }
  }
  return cards;
}
