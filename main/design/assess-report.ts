import type { Case } from '../case/schema.ts';
import { formatLength } from '../study/lengths.ts';
import type { Safety } from '../study/reports.ts';
import { gatheredWarnings, warningsOf } from './many-runs.ts';
import type { AssessedWave, AssessReport, NamedCycle, RunSummary } from './reports.ts';
import { firstFew, formatStress, kindOf, waveTitle } from './wording.ts';

type Solved = AssessedWave & RunSummary;

const isSolved = (wave: AssessedWave): wave is Solved => !('failure' in wave);

const counted = (count: number, one: string, several: string) =>
  `${count} ${count === 1 ? `wave ${one}` : `waves ${several}`}`;

export function criticalCycles(
  waves: readonly AssessedWave[],
): Pick<AssessReport, 'worstCycle' | 'highestStress' | 'lowestLimit'> {
  const all = waves
    .filter(isSolved)
    .flatMap(({ nodalDiameter, mode, family, cycles }) =>
      cycles.map((cycle) => ({ nodalDiameter, mode, family, ...cycle })),
    );
  const highest = (stable: boolean, value: (cycle: NamedCycle) => number) =>
    all
      .filter((cycle) => cycle.stable === stable)
      .toSorted((a, b) => value(b) - value(a))
      .at(0);
  return {
    worstCycle: highest(true, ({ sensor }) => sensor),
    highestStress: highest(true, ({ stress }) => stress?.peak ?? 0),
    lowestLimit: highest(false, ({ sensor }) => -sensor),
  };
}

function wheelSafety(waves: readonly AssessedWave[]): Safety | undefined {
  const judged = waves.filter(isSolved).filter(({ safety }) => safety);
  const unsafe = judged
    .filter(({ safety }) => !safety?.safe)
    .toSorted((a, b) => (a.verdict.limit ?? 0) - (b.verdict.limit ?? 0));
  if (unsafe.length > 0)
    return {
      safe: false,
      text: `${counted(unsafe.length, 'is', 'are')} past the design's limits. At ${waveTitle(unsafe[0])}: ${unsafe[0].safety?.text}`,
    };
  if (judged.length === 0) return undefined;
  return judged.length < waves.length
    ? { safe: false, text: 'Nothing is known of the waves that failed.' }
    : { safe: true, text: "Every wave keeps to the design's limits." };
}

export function assessReport(study: Case, families: number, waves: readonly AssessedWave[]): AssessReport {
  const critical = criticalCycles(waves);
  const { worstCycle, highestStress, lowestLimit } = critical;
  const titlesOf = (kind: ReturnType<typeof kindOf>) =>
    waves.filter((wave) => kindOf(wave) === kind).map(waveTitle);
  const [divergent, failed, passed] = [
    titlesOf('divergent'),
    titlesOf('failed'),
    titlesOf('stable-up-to-limit'),
  ];
  const kind =
    (['divergent', 'bounded', 'stable-up-to-limit'] as const).find((own) => titlesOf(own).length > 0) ??
    'stable';
  const named = [worstCycle, highestStress, lowestLimit].filter((cycle) => cycle !== undefined);
  const isUnconfirmed = named.some(({ iterations }) => iterations === undefined);

  const limit = lowestLimit ? `; lowest limit ${formatLength(lowestLimit.sensor)}` : '';
  const headline = {
    divergent: `Divergent: friction cannot hold ${divergent.length} of ${waves.length} waves`,
    bounded: `Flutters, held at up to ${formatLength(worstCycle?.sensor ?? 0)}${limit}`,
    'stable-up-to-limit': `Stable at rest${limit}`,
    stable: 'Stable: no wave flutters',
  }[kind];
  const sentences = [
    failed.length > 0 && `${counted(failed.length, 'has', 'have')} no result: ${firstFew(failed)}.`,
    divergent.length > 0 && `It diverges from rest at ${firstFew(divergent)}.`,
    worstCycle &&
      `The worst stable cycle is ${formatLength(worstCycle.sensor)}, at ${waveTitle(worstCycle)}.`,
    highestStress?.stress &&
      `The highest stress on a stable cycle is ${formatStress(highestStress.stress.peak)}, at ${waveTitle(highestStress)}.`,
    lowestLimit &&
      `The lowest stability limit is ${formatLength(lowestLimit.sensor)}, at ${waveTitle(lowestLimit)}.`,
    passed.length > 0 && `Linear theory would wrongly pass ${firstFew(passed)}.`,
    `That is of ${waves.length} waves, in ${families === 1 ? 'the lowest mode family' : `the lowest ${families} mode families`}.`,
  ];
  const isMissed = (cycle: NamedCycle) =>
    cycle.iterations === undefined &&
    waves.filter(isSolved).some((wave) => !wave.converged && waveTitle(wave) === waveTitle(cycle));
  return {
    name: study.name ?? '',
    families,
    converged: failed.length === 0 && !named.some(isMissed),
    verdict: {
      kind,
      headline: `${failed.length > 0 ? 'Incomplete. Of the rest: ' : ''}${headline}${isUnconfirmed ? ' (unconfirmed)' : ''}`,
      text: sentences.filter(Boolean).join(' '),
    },
    safety: wheelSafety(waves),
    ...critical,
    waves,
    warnings: gatheredWarnings(waves.map((wave) => ({ title: waveTitle(wave), warnings: warningsOf(wave) }))),
  };
}
