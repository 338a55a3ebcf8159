import { type ComplexVector } from '../../solver/linalg/vector.ts';
import type { CaseFiles } from '../case/case-input.ts';
import type { Case } from '../case/schema.ts';
import type { ReportedCycle } from '../study/reports.ts';
import { bestKnownCycles, largeMotionWarnings } from '../study/run-report.ts';
import { runStudy } from '../study/run-study.ts';
import { safetyOf, withMargin } from '../study/safety.ts';
import type { Stages } from '../study/stages.ts';
import { verdictOf } from '../study/verdict.ts';
import type { RunSummary } from './reports.ts';

/** One of a study's many runs, with what it takes to scale it and to compare it with its neighbour. */
export interface Summarized {
  readonly summary: RunSummary;
  readonly stableAtRest: boolean;
  readonly tipRadius?: number;
  /** Each coordinate times the root of its mass. */
  readonly stickShape: ComplexVector;
}

export async function summarizedRun(study: Case, files: CaseFiles, stages: Stages): Promise<Summarized> {
  const { report, model, mode, analysis } = await runStudy(study, files, stages);
  const { nodalDiameter, converged, verdict, safety, linear, slipOnset, limitCycles, warnings, coupling } =
    report;
  const [{ mass }] = model.structure.harmonics;
  const weighted = (part: Float64Array) =>
    part.map((value, i) => value * Math.sqrt(mass.re[i * (mass.rows + 1)]));
  const failures = coupling.flatMap(({ failure, skipped, advice = '' }) =>
    failure && !skipped ? [`The coupled solver did not converge: ${failure}. ${advice}`.trim()] : [],
  );
  return {
    summary: {
      nodalDiameter,
      mode: report.mode,
      converged,
      verdict,
      safety,
      linear,
      slipOnset,
      limitCycles,
      cycles: bestKnownCycles(report),
      warnings: [...failures, ...warnings],
    },
    stableAtRest: (analysis?.stickDamping ?? 0) >= 0,
    tipRadius: model.mesh?.tipRadius,
    stickShape: { re: weighted(mode.stick.shape.re), im: weighted(mode.stick.shape.im) },
  };
}

/** The same run with every friction limit times a factor. With air that is linear in the motion, each motion scales by it exactly. */
export function withFrictionScaled(run: Summarized, factor: number, { design }: Case): Summarized {
  const { summary, stableAtRest, tipRadius } = run;
  const scaled = (own: readonly ReportedCycle[]) =>
    own.map(({ stress, ...cycle }) => ({
      ...cycle,
      amplitude: factor * cycle.amplitude,
      sensor: factor * cycle.sensor,
      stress: stress && withMargin({ ...stress, peak: factor * stress.peak }, design),
    }));
  const { conventional, refined, coupled } = summary.limitCycles;
  const limitCycles = {
    conventional: scaled(conventional),
    refined: scaled(refined),
    coupled: scaled(coupled),
  };
  const cycles = scaled(summary.cycles);
  const verdict = verdictOf(stableAtRest, cycles, summary.verdict.method ?? 'coupled');
  const outdated = largeMotionWarnings(refined, tipRadius);
  return {
    ...run,
    summary: {
      ...summary,
      verdict,
      safety: safetyOf(design, verdict, cycles),
      slipOnset: {
        amplitude: factor * summary.slipOnset.amplitude,
        sensor: factor * summary.slipOnset.sensor,
      },
      limitCycles,
      cycles,
      warnings: [
        ...summary.warnings.filter((warning) => !outdated.includes(warning)),
        ...largeMotionWarnings(limitCycles.refined, tipRadius),
      ],
    },
  };
}
