import { InputError } from '../../solver/errors.ts';

export type KeyPath = readonly (string | number)[];

export interface CaseProblem {
  readonly path: KeyPath;
  readonly message: string;
}

export function describeProblem({ path, message }: CaseProblem): string {
  return path.length > 0 ? `${path.join('.')}: ${message}` : message;
}

/** Faults at keys of a case, which the command line turns into lines and a form into fields. */
export class CaseError extends InputError {
  override name = 'CaseError';
  readonly problems: readonly CaseProblem[];

  constructor(problems: readonly CaseProblem[]) {
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}

/** @param key as in "flow.inlet.angle" */
export function caseError(key: string, message: string): CaseError {
  const path = key.split('.').map((part) => (/^\d+$/.test(part) ? Number(part) : part));
  return new CaseError([{ path, message }]);
}

export function required<T>(value: T | undefined, key: string, mend: string): T {
  if (value === undefined) throw caseError(key, `is missing. ${mend}`);
  return value;
}
