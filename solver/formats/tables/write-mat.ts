import { zlibSync } from 'fflate';
import type { ComplexMatrix } from '../../linalg/matrix.ts';
import { bytesOf, joinedBytes } from '../bytes.ts';
import { CLASS, COMPLEX_FLAG, HEADER_BYTES, TYPE } from './mat-format.ts';

/** A matrix, a text, or a struct of such. */
export type MatValue = ComplexMatrix | string | ReadonlyMap<string, MatValue>;

const NAME_BYTES = 64;

function element(type: number, data: ArrayBufferView): Uint8Array {
  const padding = new Uint8Array(type === TYPE.compressed ? 0 : -data.byteLength & 7);
  return joinedBytes([bytesOf(Uint32Array.of(type, data.byteLength)), bytesOf(data), padding]);
}

function array(name: string, value: MatValue): Uint8Array {
  const ascii = (text: string) => element(TYPE.int8, new TextEncoder().encode(text));
  const headed = (flags: number, sizes: number[], parts: Uint8Array[]) =>
    element(
      TYPE.matrix,
      joinedBytes([
        element(TYPE.uint32, Uint32Array.of(flags, 0)),
        element(TYPE.int32, Int32Array.from(sizes)),
        ascii(name),
        ...parts,
      ]),
    );
  if (typeof value === 'string')
    return headed(
      CLASS.char,
      [1, value.length],
      [
        element(
          TYPE.utf16,
          Uint16Array.from({ length: value.length }, (_, i) => value.charCodeAt(i)),
        ),
      ],
    );
  if ('re' in value) {
    const parts = value.im.some(Boolean) ? [value.re, value.im] : [value.re];
    return headed(
      CLASS.double | (parts.length > 1 ? COMPLEX_FLAG : 0),
      [value.rows, value.columns],
      parts.map((part) => element(TYPE.double, part)),
    );
  }
  // The names' width is always written in the tag's short form.
  const width = bytesOf(Uint32Array.of(TYPE.int32 | (4 << 16), NAME_BYTES));
  const names = ascii([...value.keys()].map((key) => key.padEnd(NAME_BYTES, '\0')).join(''));
  return headed(
    CLASS.struct,
    [1, 1],
    [width, names, ...[...value.values()].map((field) => array('', field))],
  );
}

/** A compressed MATLAB file, as `save -v7` writes it. */
export function writeMat(variables: ReadonlyMap<string, MatValue>): Uint8Array {
  const header = new TextEncoder().encode(
    `${'MATLAB 5.0 MAT-file, from BladeCycle'.padEnd(HEADER_BYTES - 4)}\0\x01IM`,
  );
  return joinedBytes([
    header,
    ...[...variables].map(([name, value]) => element(TYPE.compressed, zlibSync(array(name, value)))),
  ]);
}
