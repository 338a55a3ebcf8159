import type { Separation } from '../../solver/flow/volumes/passage-summary.ts';

export function describeSeparations(separations: readonly Separation[]): string {
  const stretches = separations.map(
    ({ side, from, to }) => `the ${side} side from ${Math.round(100 * from)}% to ${Math.round(100 * to)}%`,
  );
  return stretches.length > 0
    ? `It separates on ${stretches.join(' and ')} of the chord.`
    : 'It stays attached.';
}
