import { join } from 'node:path';
import { findExample } from '../../main/examples.ts';
import type { RunReport } from '../../main/study/reports.ts';
import { MESH_LEVEL_NAMES } from '../../solver/flow/passage/mesh-levels.ts';
import { LINEARIZATIONS } from '../../solver/flutter/linearization.ts';
import { type Figure, largestRelativeError } from '../figures.ts';
import { runBladeCycle, scratchFolder } from '../programs.ts';

/** The paper's two configurations, with each linearization. */
export function paperLinearizations(): Figure[] {
  const project = join(scratchFolder(), 'paper.bladecycle');
  return ['as-built', 'after-long-service'].flatMap((example) => {
    const runs = LINEARIZATIONS.map((kind) => {
      const settings = ['--set', `solver.linearization=${kind}`];
      return runBladeCycle<RunReport>([
        'run',
        findExample(example).casePath,
        '--project',
        project,
        ...settings,
      ]).report;
    });
    const cycles = runs.map(({ limitCycles }) => limitCycles.coupled[0]);
    const sensors = cycles.map(({ sensor }) => sensor);
    return [
      { what: `${example}: aerodynamic damping, stick`, value: runs[0].linear.stick.aeroDamping },
      { what: 'slip', value: runs[0].linear.slip.aeroDamping },
      { what: 'coupled cycle', value: 1e6 * sensors[0], unit: 'µm' },
      ...cycles.map(({ iterations = 0 }, i) => ({
        what: `iterations with ${LINEARIZATIONS[i]}`,
        value: iterations,
      })),
      {
        what: 'their amplitudes differ by',
        value: largestRelativeError(sensors, sensors.toReversed()),
        atMost: 1e-3,
      },
    ];
  });
}

/** The second configuration's aerodynamic damping on each level of the mesh. */
export function viscousMeshLevels(): Figure[] {
  const project = join(scratchFolder(), 'paper.bladecycle');
  return MESH_LEVEL_NAMES.flatMap((level) => {
    const settings = [`flow.mesh=${level}`, 'solver.coupleUpTo=1e-12'].flatMap((setting) => [
      '--set',
      setting,
    ]);
    const { report, peakBytes } = runBladeCycle<RunReport>([
      'run',
      findExample('after-long-service').casePath,
      '--project',
      project,
      ...settings,
    ]);
    return [
      {
        what: `${level}, ${report.strips?.at(-1)?.mesh.cells} cells a strip, in ${(peakBytes / 1e9).toFixed(1)} GB: stick`,
        value: report.linear.stick.aeroDamping,
      },
      { what: 'slip', value: report.linear.slip.aeroDamping },
      ...report.limitCycles.refined.map(({ sensor, stable }) => ({
        what: `refined ${stable ? 'stable cycle' : 'stability limit'}`,
        value: 1e6 * sensor,
        unit: 'µm',
      })),
    ];
  });
}
