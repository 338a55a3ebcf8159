import { join } from 'node:path';
import type { AssessReport, SweepReport } from '../main/design/reports.ts';
import { findExample } from '../main/examples.ts';
import type { Figure } from '../validation/figures.ts';
import { runBladeCycle, scratchFolder } from '../validation/programs.ts';

/** A whole process on the benchmark wheel, from a new project. */
const fromNothing = <Report>(command: string, ...flags: string[]) =>
  runBladeCycle<Report>([
    command,
    findExample('benchmark-wheel').casePath,
    '--project',
    join(scratchFolder(), 'wheel.bladecycle'),
    ...flags,
  ]);

export function wholeWheel(): Figure[] {
  const { report, seconds, peakBytes } = fromNothing<AssessReport>('assess');
  return [
    {
      what: `50 nodal diameters, ${report.families} families: ${report.waves.length} waves`,
      value: seconds,
      unit: 's',
      atMost: 30,
    },
    { what: 'peak memory', value: peakBytes / 1e9, unit: 'GB' },
  ];
}

/** Each point is at its own least stable wave, as the case asks. */
export function verdictMap(): Figure[] {
  const axes = [
    'contact.limitTraction=0.01..0.3 N/mm^2:30',
    'contact.stiffness=0.5..100 N/mm^3:30:log',
  ].flatMap((axis) => ['--vary', axis]);
  const [two, one] = ['2', '1'].map((threads) =>
    fromNothing<SweepReport>('sweep', ...axes, '--threads', threads),
  );
  return [
    {
      what: '30×30 map of preload and contact stiffness, two threads',
      value: two.seconds,
      unit: 's',
      atMost: 60,
    },
    {
      what: 'points that failed',
      value: two.report.points.filter((point) => 'failure' in point).length,
      atMost: 0,
    },
    { what: 'times faster than on one thread', value: one.seconds / two.seconds, atLeast: 1.7 },
  ];
}
