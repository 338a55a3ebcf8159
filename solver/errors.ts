/** The input is at fault. The message names the place and the mend. */
export class InputError extends Error {
  override name = 'InputError';
}

/** An iteration did not reach its tolerance, so there is no result to show. */
export class ConvergenceError extends Error {
  override name = 'ConvergenceError';
}

/** A place in a user's file; lines count from 1. */
export interface Location {
  readonly file: string;
  readonly line?: number;
}

export function inputErrorAt({ file, line }: Location, message: string): InputError {
  return new InputError(`${file}${line === undefined ? '' : `:${line}`}: ${message}`);
}

/** Results cannot be kept, so that no part of a study can go on. */
export class StorageError extends InputError {}
