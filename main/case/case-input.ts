import { decodeText } from '../../solver/formats/text.ts';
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
  ];
  return named.flatMap(([key, name]) => (name ? [{ key, name }] : []));
}

export function fileBytes(files: CaseFiles, name: string, key: string): Uint8Array {
  const bytes = files.get(name);
  if (!bytes) throw caseError(key, `the file ${name} is not in the project. Import it.`);
  return bytes;
}

export function fileText(files: CaseFiles, name: string, key: string): string {
  return decodeText(fileBytes(files, name, key), name);
}
