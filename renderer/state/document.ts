import type { CaseDocument, KeyPath } from '../../main/api/types.ts';

type Branch = Record<string | number, unknown>;

/** These say what kind of case it is even when they hold nothing. */
const KEPT_WHEN_EMPTY = new Set<unknown>(['structure', 'generator', 'section', 'flow']);

export function valueAt(document: CaseDocument, path: KeyPath): unknown {
  return path.reduce<unknown>((value, key) => (value as Branch | undefined)?.[key], document) ?? undefined;
}

/** A copy with one value changed. An undefined value removes its key, and any group that this empties. */
export function withValue<T>(branch: T, [key, ...rest]: KeyPath, value: unknown): T {
  const child = rest.length > 0 ? withValue((branch as Branch | undefined)?.[key], rest, value) : value;
  if (Array.isArray(branch)) return branch.with(Number(key), child) as T;
  const isEmptied = rest.length > 0 && Object.keys(child as Branch).length === 0 && !KEPT_WHEN_EMPTY.has(key);
  const copy: Branch = { ...(typeof branch === 'object' ? branch : {}), [key]: child };
  if (child === undefined || isEmptied) delete copy[key];
  return copy as T;
}
