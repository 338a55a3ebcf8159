import { includedNames } from '../../solver/formats/mesh/included-files.ts';
import { splitVariable } from '../../solver/formats/tables/read-matrix.ts';
import { decodeText, looseText } from '../../solver/formats/text.ts';
import { LIMITS } from '../../solver/limits.ts';
import { caseError } from './case-error.ts';
import { type Case, FLAT_PLATE, isSolved } from './schema.ts';

/** A case as its author wrote it. */
export type CaseDocument = Record<string, unknown>;

/** The contents of a case's files, by the names that it gives them. */
export type CaseFiles = ReadonlyMap<string, Uint8Array>;

/** A case with everything that it refers to. */
export interface CaseInput {
  readonly document: CaseDocument;
  readonly files: CaseFiles;
}

/** The files that a case reads, with the key that names each. */
export function referencedFiles({ structure, section, flow }: Case): { key: string; name: string }[] {
  const tables = flow?.model === 'matrix' ? (flow.matrices ?? []) : [];
  const named: [string, string | undefined][] = [
    ['structure.deck', structure?.deck],
    ['structure.mass', structure?.mass],
    ['structure.stiffness', structure?.stiffness],
    ['structure.sensor', structure?.mass && structure.sensor],
    [
      'section.profile',
      isSolved(flow?.model) && section?.profile !== FLAT_PLATE ? section?.profile : undefined,
    ],
    ...tables.map(({ file }, i): [string, string] => [`flow.matrices.${i}.file`, file]),
    ...(flow?.model === 'external' ? (flow.external?.files ?? []) : []).map(
      ({ file }, i): [string, string] => [`flow.external.files.${i}.file`, file],
    ),
  ];
  return named.flatMap(([key, name]) => (name ? [{ key, name: splitVariable(name)[0] }] : []));
}

/** A file that a deck includes is kept under the deck's name, this, and the name by which it is included. */
const WITHIN = '//';

/** What a deck includes, by the names that it uses. */
export function includesOf<T>(deck: string, files: ReadonlyMap<string, T>): [string, T][] {
  return [...files]
    .flatMap(([name, file]): [string, T][] =>
      name.startsWith(deck + WITHIN) ? [[name.slice(deck.length + WITHIN.length), file]] : [],
    )
    .toSorted(([a], [b]) => (a < b ? -1 : 1));
}

/**
 * A deck with every file that it includes. One that cannot be found is left for the deck's reader to name.
 *
 * @param find gives a file by its name, and by that of the file that includes it
 */
export function withIncludes(
  deck: string,
  bytes: Uint8Array,
  find: (name: string, from: string) => Uint8Array | undefined,
): Map<string, Uint8Array> {
  const files = new Map([[deck, bytes]]);
  let total = 0;
  for (const [key, own] of files) {
    if ((total += own.length) > LIMITS.fileBytes)
      throw caseError(
        'structure.deck',
        `${deck} and the files that it includes are more than ${LIMITS.fileBytes / 2 ** 20} MB, the most that can be read.`,
      );
    const from = key === deck ? '' : key.slice(deck.length + WITHIN.length);
    for (const name of includedNames(looseText(own))) {
      const found = files.has(deck + WITHIN + name) ? undefined : find(name, from);
      if (found) files.set(deck + WITHIN + name, found);
    }
  }
  return files;
}

export function fileBytes(files: CaseFiles, name: string, key: string): Uint8Array {
  const bytes = files.get(name);
  if (!bytes) throw caseError(key, `the file ${name} is not in the project. Import it.`);
  return bytes;
}

export function fileText(files: CaseFiles, name: string, key: string): string {
  return decodeText(fileBytes(files, name, key), name);
}
