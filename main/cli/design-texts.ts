import type {
  AssessReport,
  FailedRun,
  RunSummary,
  SweepPoint,
  SweepReport,
  TransientReport,
} from '../design/reports.ts';
import {
  formatStress,
  formatValue,
  KIND_TITLES,
  kindOf,
  listCycles,
  UNCONFIRMED_NOTE,
} from '../design/wording.ts';
import { formatLength } from '../study/lengths.ts';
import { bold, headed, safetyLines, table, wrap } from './print.ts';

const HISTORY_ROWS = 12;
const MARKS = {
  stable: '.',
  bounded: 'b',
  'stable-up-to-limit': 'l',
  divergent: 'd',
  'no-flow': ' ',
  failed: '?',
};

const OUTCOME_HEADS = ['Verdict', 'Stable cycle', 'Its stress', 'Limit', ''];

function outcomeCells(run: RunSummary | FailedRun): string[] {
  if ('failure' in run) return [KIND_TITLES.failed];
  const stresses = run.cycles.flatMap(({ stable, stress }) =>
    stable && stress ? [formatStress(stress.peak)] : [],
  );
  return [
    KIND_TITLES[kindOf(run)],
    listCycles(run.cycles, true),
    stresses.join(', '),
    listCycles(run.cycles, false),
    run.safety?.safe === false ? 'not safe' : '',
  ];
}

function outcomeTable(rows: string[][], leftColumns: number): string[] {
  return [
    '',
    ...headed(table(rows, leftColumns)),
    ...(rows.flat().some((cell) => cell.includes('*')) ? [`  ${UNCONFIRMED_NOTE}`] : []),
  ];
}

export function assessText({ verdict, safety, waves }: AssessReport): string[] {
  const notable = waves.filter((wave) => kindOf(wave) !== 'stable');
  const rows = notable.map((wave) => {
    const cells = outcomeCells(wave);
    return [
      ...[wave.nodalDiameter, wave.mode, wave.family].map(String),
      ...cells.with(0, wave.wronglyPassed ? 'Wrongly passed by linear theory' : cells[0]),
    ];
  });
  return [
    bold(`${verdict.headline}.`),
    ...wrap(verdict.text),
    ...safetyLines(safety),
    ...(rows.length > 0
      ? [
          ...outcomeTable([['ND', 'Mode', 'Family', ...OUTCOME_HEADS], ...rows], 4),
          `  The other ${waves.length - rows.length} are stable at any amplitude.`,
        ]
      : []),
  ];
}

function mapLines({ axes: [across, up], points }: SweepReport): string[] {
  const mark = (point: SweepPoint) =>
    'safety' in point && point.safety?.safe === false
      ? MARKS[kindOf(point)].toUpperCase()
      : MARKS[kindOf(point)];
  const count = across.values.length;
  const rows = up.values.map((value, j) => [
    formatValue(up, value),
    points
      .slice(j * count, (j + 1) * count)
      .map(mark)
      .join(' '),
  ]);
  const kinds = [...new Set(points.map(kindOf))].map(
    (kind) => `${MARKS[kind]} ${KIND_TITLES[kind].toLowerCase()}`,
  );
  return [
    bold(
      `${up.label} upward; ${across.label.toLowerCase()} across, from ${formatValue(across, across.values[0])} to ${formatValue(across, across.values[count - 1])}`,
    ),
    ...table(rows.toReversed(), 0),
    '',
    `  ${kinds.join('   ')}${points.some((point) => 'safety' in point && point.safety) ? '   (a capital is not safe)' : ''}`,
  ];
}

export function sweepText(report: SweepReport): string[] {
  const { axes, points, boundaries } = report;
  if (axes.length > 1) return mapLines(report);
  const rows = points.map((point) => [
    formatValue(axes[0], point.values[0]),
    'failure' in point ? '' : String(point.nodalDiameter ?? ''),
    ...outcomeCells(point),
  ]);
  return [
    ...(boundaries.length > 0
      ? boundaries.flatMap(({ text }) => wrap(text))
      : ['The verdict is the same at every point that has one.']
    ).map(bold),
    ...outcomeTable([[axes[0].label, 'ND', ...OUTCOME_HEADS], ...rows], 3),
  ];
}

export function transientText({ headline, text, history }: TransientReport): string[] {
  const picks = new Set(
    Array.from({ length: HISTORY_ROWS }, (_, i) =>
      Math.round((i * (history.length - 1)) / (HISTORY_ROWS - 1)),
    ),
  );
  const rows = history
    .filter((_, i) => picks.has(i))
    .map(({ time, sensor, frequency, slipping }) => [
      `${time.toFixed(4)} s`,
      formatLength(sensor, 4),
      `${frequency.toFixed(2)} Hz`,
      `${(100 * slipping).toFixed(0)} %`,
    ]);
  return [
    bold(`${headline}.`),
    ...wrap(text),
    '',
    ...headed(table([['Time', 'Sensor', 'Frequency', 'Contacts slipping'], ...rows], 0)),
  ];
}
