import type { FlutterAnalysis, ModeAnalysis } from '../../solver/flutter/analysis.ts';
import type { MatrixLine } from '../../solver/vibration/linearized-force.ts';
import type { CaseFiles } from '../case/case-input.ts';
import type { Case } from '../case/schema.ts';
import type { RunReport } from './reports.ts';
import { runReport } from './run-report.ts';
import { digestsOf, inputsDigest } from './saved-results.ts';
import type { Stages } from './stages.ts';
import { waveModel, type WaveModel } from './wave-model.ts';

/** Everything that a run computes, shapes included. */
export interface RunSolution {
  readonly model: WaveModel;
  readonly mode: ModeAnalysis;
  readonly influence?: MatrixLine;
  readonly analysis?: FlutterAnalysis;
  /** The digest of a flutter curve of the same wheel and flow. */
  readonly flutterInputs: string;
}

/** From a case to its limit cycles by all three methods. */
export async function runStudy(
  study: Case,
  files: CaseFiles,
  stages: Stages,
): Promise<RunSolution & { report: RunReport }> {
  const model = await waveModel(study, files, stages);
  const { structure, air } = model;
  const { solver, wave } = study;
  const { value: mode } = await stages.one('Nonlinear mode', 'nonlinearMode', {
    structure,
    mode: wave.mode,
    samples: solver.samples,
  });

  let solution: RunSolution = {
    model,
    mode,
    flutterInputs: inputsDigest('flutter', study, digestsOf(files)),
  };
  if (air) {
    const { value: influence } = await stages.one('Influence matrices', 'influenceLine', {
      air,
      omegas: [mode.slip.omega, mode.stick.omega],
    });
    const settings = {
      ...solver,
      refined: solver.refined ?? (air.model === 'matrix' ? 'direct' : 'interpolated'),
    };
    const { value: analysis } = await stages.one('Limit cycles', 'findLimitCycles', {
      structure,
      mode,
      air,
      influence,
      settings,
    });
    solution = { ...solution, influence, analysis };
  }
  return { ...solution, report: runReport(study, solution) };
}
