import { distance } from 'fastest-levenshtein';

const LISTED_NAMES = 12;

/** The sentence that follows "no such name": the likely name if one is close, else the choices. */
export function suggest(typed: string, known: Iterable<string>): string {
  const names = [...known];
  if (names.length === 0) return 'There are none.';
  const gap = (name: string) => distance(typed.toLowerCase(), name.toLowerCase());
  const nearest = names.reduce((best, name) => (gap(name) < gap(best) ? name : best));
  if (gap(nearest) <= Math.max(2, typed.length / 3)) return `Did you mean "${nearest}"?`;
  const more = names.length > LISTED_NAMES ? ', …' : '';
  return `Choose from: ${names.slice(0, LISTED_NAMES).join(', ')}${more}.`;
}
