import { formatMargin, formatStress } from '../design/wording.ts';
import { formatLength } from './lengths.ts';
import { type Method, METHODS, type ReportedCycle, type RunReport } from './reports.ts';

export const METHOD_TITLES: Record<Method, string> = {
  conventional: 'Conventional',
  refined: 'Refined',
  coupled: 'Coupled',
};

export interface ComparisonBlock {
  readonly title: string;
  readonly stable: boolean;
  /** A cell for each of METHODS. */
  readonly rows: readonly { readonly label: string; readonly cells: readonly string[] }[];
}

const QUANTITIES: readonly [string, (cycle: ReportedCycle) => string | undefined][] = [
  ['Frequency', (cycle) => `${cycle.frequency.toFixed(2)} Hz`],
  ['Sensor amplitude', (cycle) => formatLength(cycle.sensor, 4)],
  ['Alternating stress', ({ stress }) => stress && formatStress(stress.peak)],
  [
    'Margin to the allowable',
    ({ stress }) => (stress?.margin === undefined ? undefined : formatMargin(stress.margin)),
  ],
  ['MAC to stick', (cycle) => cycle.macStick.toFixed(6)],
  ['MAC to stick, on the mesh', (cycle) => cycle.macStickMesh?.toFixed(6)],
  ['MAC to refined', (cycle) => cycle.macRefined?.toFixed(6)],
  ['Iterations', (cycle) => cycle.iterations?.toString()],
];

/** The paper's comparison table: a block for each cycle, with a column for each method. */
export function comparison({ limitCycles, coupling }: RunReport): ComparisonBlock[] {
  const converged = [...limitCycles.coupled];
  const coupled = coupling.map((run) => (run.converged ? converged.shift() : undefined));
  const blocks = [true, false].flatMap((stable) => {
    const places = limitCycles.refined.flatMap((cycle, i) => (cycle.stable === stable ? [i] : []));
    const conventional = limitCycles.conventional.filter((cycle) => cycle.stable === stable);
    return Array.from({ length: Math.max(places.length, conventional.length) }, (_, n) => {
      const cycles = {
        conventional: conventional[n],
        refined: limitCycles.refined[places[n]],
        coupled: coupled[places[n]],
      } as Partial<Record<Method, ReportedCycle>>;
      const missed = coupling[places[n]]?.skipped ? 'not tried' : 'not converged';
      const absence = (method: Method) => (method === 'coupled' && cycles.refined ? missed : 'none');
      const rows = QUANTITIES.map(([label, format], row) => ({
        label,
        cells: METHODS.map((method) => {
          const cycle = cycles[method];
          return (cycle ? format(cycle) : row === 0 && absence(method)) || '';
        }),
      }));
      const lead = cycles.refined ?? conventional[n];
      const isLast = lead === limitCycles.refined.at(-1) || lead === limitCycles.conventional.at(-1);
      const title = stable ? 'Stable limit cycle' : isLast ? 'Stability limit' : 'Unstable limit cycle';
      return {
        amplitude: lead.amplitude,
        block: { title, stable, rows: rows.filter(({ cells }) => cells.some(Boolean)) },
      };
    });
  });
  return blocks.toSorted((a, b) => a.amplitude - b.amplitude).map(({ block }) => block);
}
