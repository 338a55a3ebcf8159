import { join } from 'node:path';
import { findExample } from '../main/examples.ts';
import type { RunReport } from '../main/study/reports.ts';
import { linearFlow } from '../main/workers/flow-tasks.ts';
import { bladeNodes } from '../solver/flow/volumes/mesh-motion.ts';
import { zeroMatrix } from '../solver/linalg/matrix.ts';
import type { Figure } from '../validation/figures.ts';
import { CASCADES, DEGREE, passageOf, pitching, VISCOUS } from '../validation/flow/passages.ts';
import { runBladeCycle, scratchFolder } from '../validation/programs.ts';
import { median } from './solver.ts';

/** Gives Standard Configuration 10 about 10,000 cells. */
const COARSENESS = 0.64;

function timed<T>(work: () => T): [T, number] {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

/** On one core. */
export function passageFlow(): Figure[] {
  const [passage, steady] = timed(() => passageOf(CASCADES.compressor, { coarseness: COARSENESS }));
  const [, periodic] = timed(() => pitching(passage, 0.5, 90 * DEGREE).nonlinear(DEGREE));
  const rows = 2 * bladeNodes(passage.grid.mesh).length;
  const [one, all] = [1, 21].map((columns) => {
    const wall = zeroMatrix(rows, columns);
    wall.re.set(wall.re.map((_, k) => Math.sin((k * Math.ceil((k + 1) / rows)) / rows + (k % 2))));
    const solve = () => linearFlow({ passage: { key: 'bench', value: passage }, wall, omega: 0.3, sigma: 1 });
    return median([1, 2, 3].map(() => timed(solve)[1]));
  });
  const orders = Math.floor(-Math.log10(passage.summary.residual));
  return [
    {
      what: `Configuration 10, ${passage.grid.mesh.nodeCount} cells: mesh and steady flow to ${orders} orders`,
      value: steady,
      unit: 's',
      atMost: 10,
    },
    { what: 'two harmonics at 1° of pitch, to 6 orders', value: periodic, unit: 's', atMost: 20 },
    { what: 'one column of G', value: one, unit: 's' },
    { what: '21 columns, as a multiple of that', value: all / one, atMost: 3 },
  ];
}

/** The benchmark's hub section with a supersonic exit, on one core. */
export function viscousFlow(): Figure[] {
  const [passage, steady] = timed(() =>
    passageOf({ ...CASCADES.turbine, viscous: { ...VISCOUS, atTotal: 4e-6 } }, { pitch: 0.8 }),
  );
  const [, periodic] = timed(() => pitching(passage, 0.5, 30 * DEGREE).nonlinear(0.5 * DEGREE));
  const cells = passage.grid.mesh.nodeCount;
  return [
    { what: `viscous turbine, ${cells} cells: mesh and steady flow`, value: steady, unit: 's' },
    {
      what: 'two harmonics at 0.5° of pitch, for each cell',
      value: periodic / cells,
      unit: 's',
      atMost: 0.004,
    },
  ];
}

export function coupledWheel(): Figure[] {
  const project = join(scratchFolder(), 'wheel.bladecycle');
  const { report, seconds, peakBytes } = runBladeCycle<RunReport>([
    'run',
    findExample('transonic-wheel').casePath,
    '--project',
    project,
  ]);
  return [
    {
      what: `the transonic wheel, from nothing to its ${report.limitCycles.coupled.length} coupled cycles`,
      value: seconds,
      unit: 's',
      atMost: 180,
    },
    { what: 'peak memory', value: peakBytes / 1e9, unit: 'GB', atMost: 2 },
  ];
}
