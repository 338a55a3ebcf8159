import { formatLength } from './lengths.ts';
import type { Method, ReportedCycle, Verdict } from './reports.ts';

export const NO_FLOW_VERDICT: Verdict = {
  kind: 'no-flow',
  headline: 'No flow: the nonlinear mode alone',
  text: 'The case has no flow, so it says nothing about flutter.',
};

const level = (cycle: ReportedCycle) =>
  `${formatLength(cycle.sensor)} at the sensor (${cycle.frequency.toFixed(1)} Hz)`;

/**
 * What the cycles mean to an engineer. Stable and unstable cycles alternate with rising amplitude,
 * so the first tells where flutter from rest settles, and the last whether anything holds beyond.
 *
 * @param method `refined` if any cycle is that method's, because the coupled solver missed or skipped it
 */
export function verdictOf(stableAtRest: boolean, cycles: readonly ReportedCycle[], method: Method): Verdict {
  const [settled] = stableAtRest ? [] : cycles;
  const last = cycles.at(-1);
  const limit = last?.stable === false ? last : undefined;
  const missed = cycles
    .filter(({ iterations }) => iterations === undefined)
    .map(({ sensor }) => formatLength(sensor));
  const caveat =
    method === 'coupled'
      ? ''
      : `The coupled solver has not confirmed ${missed.join(' or ')}, which rests on the refined energy method alone.`;
  const isLimitAlone = missed.length === 1 && cycles.length > 1 && limit && limit.iterations === undefined;
  const verdict = (kind: Verdict['kind'], headline: string, ...sentences: string[]): Verdict => ({
    kind,
    headline: caveat ? `${headline} (${isLimitAlone ? 'limit ' : ''}unconfirmed)` : headline,
    text: [...sentences, caveat].filter(Boolean).join(' '),
    method,
    settlesAt: settled?.sensor,
    limit: limit?.sensor,
  });

  if (!last) {
    return stableAtRest
      ? verdict('stable', 'Stable: it does not flutter', 'A disturbance of any size dies away.')
      : verdict(
          'divergent',
          'Divergent: friction cannot hold the flutter',
          'The air puts in more work than friction takes out at every amplitude.',
        );
  }
  const jumps = cycles
    .slice(1)
    .flatMap((cycle, i) =>
      cycle.stable
        ? [`A disturbance past ${formatLength(cycles[i].sensor)} grows to a cycle of ${level(cycle)}.`]
        : [],
    );
  const beyond = limit
    ? `Past ${level(limit)} friction cannot hold it, and the vibration grows without bound.`
    : 'Friction brings any larger disturbance back.';
  if (settled) {
    const headline = `Flutters, held at ${formatLength(settled.sensor)}${limit ? `; diverges past ${formatLength(limit.sensor)}` : ''}`;
    return verdict(
      'bounded',
      headline,
      `The row flutters, and friction holds it at ${level(settled)}.`,
      ...jumps,
      beyond,
    );
  }
  const headline = `Stable up to ${formatLength(cycles[0].sensor)}; ${jumps.length > 0 ? 'flutters' : 'diverges'} past it`;
  return verdict(
    'stable-up-to-limit',
    headline,
    'The row is stable at rest, so linear theory would pass it.',
    ...jumps,
    beyond,
  );
}
