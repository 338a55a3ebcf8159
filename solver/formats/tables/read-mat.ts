import { Unzlib } from 'fflate';
import { InputError, inputErrorAt } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import { type ComplexMatrix, zeroMatrix } from '../../linalg/matrix.ts';
import { suggest } from '../../suggest.ts';
import { joinedBytes } from '../bytes.ts';
import { quoted } from '../text.ts';
import { CLASS, COMPLEX_FLAG, HEADER_BYTES, TYPE } from './mat-format.ts';

/** By the type of a data element: its numbers' size, and how to read one. */
const NUMBERS: Record<
  number,
  | readonly [
      number,
      `get${'Int' | 'Uint'}${8 | 16 | 32}` | `getFloat${32 | 64}` | `getBig${'Int' | 'Uint'}64`,
    ]
  | undefined
> = {
  1: [1, 'getInt8'],
  2: [1, 'getUint8'],
  3: [2, 'getInt16'],
  4: [2, 'getUint16'],
  5: [4, 'getInt32'],
  6: [4, 'getUint32'],
  7: [4, 'getFloat32'],
  9: [8, 'getFloat64'],
  12: [8, 'getBigInt64'],
  13: [8, 'getBigUint64'],
};
const DEEPEST_STRUCT = 8;
/** Small, since each byte of it may unfold to a thousand. */
const INFLATE_CHUNK = 2 ** 14;

interface Element {
  readonly type: number;
  readonly bytes: Uint8Array;
}

interface Variable {
  readonly sizes: readonly number[];
  readonly flags: number;
  readonly parts: readonly Element[];
}

export const isMatFile = (bytes: Uint8Array): boolean =>
  new TextDecoder().decode(bytes.subarray(0, 6)) === 'MATLAB';

class MatFile {
  /** The numeric arrays by name; those in a struct as `name.field`. */
  readonly variables = new Map<string, Variable>();
  readonly #file: string;
  readonly #isLittle: boolean;
  #inflated = 0;

  constructor(bytes: Uint8Array, file: string) {
    [this.#file, this.#isLittle] = [file, bytes[HEADER_BYTES - 2] === 'I'.charCodeAt(0)];
    if (!isMatFile(bytes) || bytes[this.#isLittle ? 125 : 124] !== 1)
      throw this.error("this is no MATLAB file of version 5 to 7. Save it with save(…, '-v7').");
    for (const element of this.#elements(bytes.subarray(HEADER_BYTES))) {
      for (const array of element.type === TYPE.compressed
        ? this.#elements(this.#inflate(element.bytes))
        : [element])
        this.#collect(array, '', 0);
    }
  }

  error(message = 'this MATLAB file is damaged or cut short. Save it again.'): InputError {
    return inputErrorAt({ file: this.#file }, message);
  }

  #inflate(packed: Uint8Array): Uint8Array {
    const chunks: Uint8Array[] = [];
    const stream = new Unzlib((chunk) => {
      if ((this.#inflated += chunk.length) > LIMITS.fileBytes)
        throw this.error(
          `this unpacks to more than ${LIMITS.fileBytes / 2 ** 20} MB, the most that can be read. Save the matrices alone.`,
        );
      chunks.push(chunk);
    });
    try {
      for (let at = 0; at < packed.length; at += INFLATE_CHUNK)
        stream.push(packed.subarray(at, at + INFLATE_CHUNK), at + INFLATE_CHUNK >= packed.length);
    } catch (error) {
      throw error instanceof InputError ? error : this.error();
    }
    const whole = joinedBytes(chunks);
    // Adler-32, which the library does not check.
    let [low, high] = [1, 0];
    for (const byte of whole) high = (high + (low = (low + byte) % 65521)) % 65521;
    if (packed.subarray(-4).reduce((sum, byte) => 256 * sum + byte, 0) !== 65536 * high + low)
      throw this.error();
    return whole;
  }

  #elements(bytes: Uint8Array): Element[] {
    const [view, elements] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), [] as Element[]];
    for (let at = 0; at < bytes.length;) {
      if (at + 8 > bytes.length) throw this.error();
      // Up to four bytes of data may stand in the tag itself.
      const tag = view.getUint32(at, this.#isLittle);
      const [type, start, size] =
        tag >>> 16
          ? [tag & 0xffff, at + 4, tag >>> 16]
          : [tag, at + 8, view.getUint32(at + 4, this.#isLittle)];
      if (type === 0 || start + size > bytes.length) throw this.error();
      elements.push({ type, bytes: bytes.subarray(start, start + size) });
      at += type === TYPE.compressed ? start - at + size : 8 * Math.ceil((start - at + size) / 8);
    }
    return elements;
  }

  numbers(element: Element | undefined): Float64Array {
    const [size, read] = (element && NUMBERS[element.type]) ?? [];
    if (!element || !size || !read) throw this.error();
    const view = new DataView(element.bytes.buffer, element.bytes.byteOffset, element.bytes.length);
    return Float64Array.from({ length: Math.floor(view.byteLength / size) }, (_, i) =>
      Number(view[read](size * i, this.#isLittle)),
    );
  }

  #collect({ type, bytes }: Element, field: string, depth: number): void {
    if (type !== TYPE.matrix || bytes.length === 0) return;
    const [head, dimensions, label, ...parts] = this.#elements(bytes);
    const [flags] = this.numbers(head);
    const kind = flags & 0xff;
    if (kind !== CLASS.struct && (kind < CLASS.sparse || kind > CLASS.lastNumeric)) return;
    const [sizes, name] = [[...this.numbers(dimensions)], field || new TextDecoder().decode(label?.bytes)];
    if (kind !== CLASS.struct && name) this.variables.set(name, { sizes, flags, parts });
    if (kind !== CLASS.struct || depth > DEEPEST_STRUCT || sizes.some((size) => size !== 1)) return;
    const [[width], [, names, ...fields]] = [this.numbers(parts[0]), parts];
    fields.forEach((own, i) => {
      const [key] = new TextDecoder().decode(names.bytes.subarray(width * i, width * (i + 1))).split('\0');
      this.#collect(own, `${name}.${key}`, depth + 1);
    });
  }
}

function matrixOf(
  mat: MatFile,
  { sizes: [rows, columns, ...more], flags, parts }: Variable,
  page: number,
): ComplexMatrix {
  const matrix = zeroMatrix(rows, columns);
  const isSparse = (flags & 0xff) === CLASS.sparse;
  const [items, starts] = isSparse ? parts.slice(0, 2).map((part) => mat.numbers(part)) : [];
  (flags & COMPLEX_FLAG ? [matrix.re, matrix.im] : [matrix.re]).forEach((target, part) => {
    const values = mat.numbers(parts[part + (isSparse ? 2 : 0)]);
    if (!isSparse) {
      if (values.length !== more.reduce((a, b) => a * b, target.length)) throw mat.error();
      return target.set(values.subarray(page * target.length, (page + 1) * target.length));
    }
    for (let j = 0; j < columns; j++) {
      if (!(starts[j] >= 0 && starts[j + 1] >= starts[j] && starts[j + 1] <= values.length))
        throw mat.error();
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        if (!(items[k] >= 0 && items[k] < rows)) throw mat.error();
        target[items[k] + rows * j] = values[k];
      }
    }
  });
  return matrix;
}

/**
 * Reads a matrix from a MATLAB file, dense or sparse, compressed or not.
 *
 * @param wanted as `K`, `model.K` or `G(:,:,2)`; without it, the file's only array, or else the one that has a `usual` name
 */
export function readMatMatrix(
  bytes: Uint8Array,
  file: string,
  wanted?: string,
  usual: readonly string[] = [],
): ComplexMatrix {
  const mat = new MatFile(bytes, file);
  const names = [...mat.variables.keys()];
  const likely =
    names.length === 1 ? names : names.filter((own) => usual.includes(own.replace(/.*\./, '').toLowerCase()));
  if (wanted === undefined && likely.length !== 1)
    throw mat.error(
      names.length === 0
        ? 'this holds no numeric array.'
        : `this holds ${names.slice(0, 12).join(', ')}. Name one, as ${file}:${names[0]}.`,
    );
  const [, name, page] = /^(.*?)(?:\(:,:,(\d+)\))?$/s.exec((wanted ?? likely[0]).replaceAll(' ', '')) ?? [];
  const variable = mat.variables.get(name);
  if (!variable) throw mat.error(`this holds no numeric array ${quoted(name)}. ${suggest(name, names)}`);
  const [rows, columns, ...more] = variable.sizes;
  const pages = more.reduce((a, b) => a * b, 1);
  if (![rows, columns].every((size) => Number.isInteger(size) && size >= 1 && size <= LIMITS.matrixSize))
    throw mat.error(
      `${name} is ${rows}×${columns}, which cannot be used. Give a reduced model of 1 to ${LIMITS.matrixSize} coordinates.`,
    );
  if (page ? Number(page) < 1 || Number(page) > pages : pages !== 1)
    throw mat.error(`${name} has ${pages} pages. Name one, as ${file}:${name}(:,:,1).`);
  const matrix = matrixOf(mat, variable, Number(page ?? 1) - 1);
  if (![matrix.re, matrix.im].every((part) => part.every(Number.isFinite)))
    throw mat.error(`${name} holds NaN or Inf.`);
  return matrix;
}
