import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../solver/errors.ts';
import { decodeText } from '../../solver/formats/text.ts';
import { caseError } from './case-error.ts';
import { type CaseInput, referencedFiles } from './case-input.ts';
import { CaseYaml } from './case-yaml.ts';
import { parseCase } from './parse-case.ts';

/** Below the longest string that the runtime can hold. */
export const MAX_FILE_BYTES = 500 * 2 ** 20;

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist. Check the path.',
  ENOTDIR: 'does not exist. Check the path.',
  EACCES: 'may not be read. Check its permissions.',
};

export function readUserFile(path: string): Uint8Array {
  let fault: string;
  try {
    const status = statSync(path);
    if (status.isFile() && status.size <= MAX_FILE_BYTES) return readFileSync(path);
    fault = status.isFile()
      ? 'is larger than 500 MB, the most that can be read.'
      : 'is not a file. Check the path.';
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    fault = FILE_FAULTS[code] ?? `cannot be read (${code}).`;
  }
  throw new InputError(`${path} ${fault}`);
}

/** Reads a case file and the files that it names, with `--set` assignments applied. */
export function loadCase(
  path: string,
  assignments: readonly string[] = [],
): { input: CaseInput; yaml: CaseYaml } {
  const yaml = new CaseYaml(decodeText(readUserFile(path), path), path);
  for (const assignment of assignments) yaml.set(assignment);
  const { document } = yaml;
  try {
    const files = referencedFiles(parseCase(document)).map(({ key, name }) => {
      try {
        return [name, readUserFile(resolve(dirname(path), name.replaceAll('\\', '/')))] as const;
      } catch (error) {
        throw caseError(key, (error as Error).message);
      }
    });
    return { input: { document, files: new Map(files) }, yaml };
  } catch (error) {
    throw yaml.locate(error);
  }
}
