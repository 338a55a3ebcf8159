import type { ComplexMatrix } from '../../linalg/matrix.ts';
import { decodeText } from '../text.ts';
import { readCsvMatrix } from './csv-matrix.ts';
import { readMatrixMarket } from './matrix-market.ts';
import { isMatFile, readMatMatrix } from './read-mat.ts';

/** Parts `model.mat:K` into the file and the variable. */
export function splitVariable(reference: string): [file: string, variable?: string] {
  const [, file = reference, variable] = /^(.*\.mat):(.+)$/i.exec(reference) ?? [];
  return [file, variable];
}

/**
 * Reads a matrix from a MATLAB, Matrix Market or CSV file.
 *
 * @param usual the names, in lower case, that it may have among a MATLAB file's variables
 */
export function readMatrixFile(
  bytes: Uint8Array,
  reference: string,
  usual: readonly string[] = [],
): ComplexMatrix {
  const [file, variable] = splitVariable(reference);
  if (/\.mat$/i.test(file) || (isMatFile(bytes) && bytes.includes(0)))
    return readMatMatrix(bytes, file, variable, usual);
  const text = decodeText(bytes, file);
  return /\.mtx$/i.test(file) || /^\s*%+MatrixMarket/i.test(text)
    ? readMatrixMarket(text, file)
    : readCsvMatrix(text, file);
}
