import type { FlutterAnalysis } from '../../solver/flutter/analysis.ts';
import { type LimitCycle, modeOf } from '../../solver/flutter/energy-method.ts';
import { mac } from '../../solver/flutter/mac.ts';
import { magnitude } from '../../solver/linalg/complex.ts';
import { apply } from '../../solver/linalg/matrix.ts';
import { type ComplexVector, entry } from '../../solver/linalg/vector.ts';
import type { LinearMode } from '../../solver/vibration/linear-modes.ts';
import { materialDamping } from '../../solver/vibration/material-damping.ts';
import type { Motion } from '../../solver/vibration/structure.ts';
import type { Case } from '../case/schema.ts';
import { formatLength } from './lengths.ts';
import { METHODS, type ReportedCycle, type RunReport, type VibrationLevel } from './reports.ts';
import type { RunSolution } from './run-study.ts';
import { safetyOf, withMargin } from './safety.ts';
import { NO_FLOW_VERDICT, verdictOf } from './verdict.ts';
import type { WaveModel } from './wave-model.ts';
import { truncationWarnings } from './wheel.ts';

/** The curves are reported until friction's damping has fallen to this share of its peak, and past every cycle. */
const SHOWN_DAMPING_SHARE = 0.02;
const SHOWN_PAST_CYCLE = 4;
/** The models are linear in the motion, which holds up to this share of the tip radius. */
const SMALL_MOTION = 0.02;

const hertz = (omega: number) => omega / (2 * Math.PI);

export function sensorReading(model: WaveModel, shape: ComplexVector): number {
  return magnitude(entry(apply(model.sensor, shape), 0));
}

/** The coupled solver's cycles by rising amplitude, each with the refined cycle that started it. */
export function coupledCycles({ coupled, refined }: FlutterAnalysis) {
  return coupled
    .flatMap((outcome, i) => ('cycle' in outcome ? [{ ...outcome, start: refined.cycles[i] }] : []))
    .toSorted((a, b) => a.cycle.amplitude - b.cycle.amplitude);
}

/** Every method's cycles. */
export const allCycles = (analysis: FlutterAnalysis): LimitCycle[] => [
  ...analysis.conventional.cycles,
  ...analysis.refined.cycles,
  ...coupledCycles(analysis).map(({ cycle }) => cycle),
];

/** The coupled solver's cycles, and the refined method's where it gave none; by rising amplitude. */
export function bestKnownCycles({
  limitCycles,
  coupling,
}: Pick<RunReport, 'limitCycles' | 'coupling'>): ReportedCycle[] {
  const missed = limitCycles.refined.filter((_, i) => !coupling[i].converged);
  return [...limitCycles.coupled, ...missed].toSorted((a, b) => a.amplitude - b.amplitude);
}

export function largeMotionWarnings(cycles: readonly ReportedCycle[], tipRadius = Infinity): string[] {
  return cycles
    .filter(({ sensor }) => sensor > SMALL_MOTION * tipRadius)
    .map(
      ({ sensor }) =>
        `A cycle of ${formatLength(sensor)} is no small motion of this wheel, so its size is only indicative.`,
    );
}

function modelWarnings({ wave }: Case, { model, mode }: RunSolution): string[] {
  const truncated = (model.mesh?.tiedFrequencies ?? []).flatMap((tied, i) =>
    truncationWarnings(tied, (i + 1) * mode.stick.omega, i === 0 ? `mode ${wave.mode}` : `harmonic ${i + 1}`),
  );
  const swapped = `As the contacts slip, mode ${wave.mode} becomes mode ${mode.slipNumber}; "slip" here means that mode.`;
  const leaps = mode.leaps.map((index) => {
    const [from, to] = [index - 1, index].map((i) => hertz(mode.backbone[i].omega).toFixed(0));
    return `From ${from} to ${to} Hz a higher harmonic resonates with another mode, and the curves leap over it.`;
  });
  return [
    ...model.warnings,
    ...truncated.slice(0, 1),
    ...(mode.slipNumber === wave.mode ? [] : [swapped]),
    ...leaps,
  ];
}

/** How many leading points of a curve to report: through the first one past `end`. */
function shownCount(amplitudes: readonly number[], end: number): number {
  return amplitudes.findLastIndex((amplitude) => amplitude <= end) + 2;
}

/** @param stresses the peak of each of `allCycles` */
export function runReport(
  study: Case,
  solution: RunSolution,
  stresses: readonly { peak: number; node: number }[] = [],
): RunReport {
  const { model, mode, analysis } = solution;
  const reading = (shape: ComplexVector) => sensorReading(model, shape);
  const level = ({
    omega,
    amplitude,
    harmonics: [first],
  }: Motion & { amplitude: number }): VibrationLevel => ({
    frequency: hertz(omega),
    amplitude,
    sensor: reading(first),
    macStick: mac(first, mode.stick.shape),
    macStickMesh: model.mesh && mac(first, mode.stick.shape, model.mesh.nodalGram),
  });
  const reported = (cycle: LimitCycle): ReportedCycle => {
    const stress = analysis && stresses.at(allCycles(analysis).indexOf(cycle));
    return { ...level(cycle), stable: cycle.stable, stress: stress && withMargin(stress, study.design) };
  };

  const limitCycles = {
    conventional: analysis?.conventional.cycles.map(reported) ?? [],
    refined: analysis?.refined.cycles.map(reported) ?? [],
    coupled: (analysis ? coupledCycles(analysis) : []).map(({ cycle, start, history }) => ({
      ...reported(cycle),
      iterations: history.length,
      macRefined: mac(cycle.harmonics[0], start.harmonics[0]),
    })),
  };
  const converged = (analysis?.coupled ?? []).every((outcome) => 'cycle' in outcome || outcome.isSkipped);
  const method = limitCycles.coupled.length === limitCycles.refined.length ? 'coupled' : 'refined';
  const coupling = (analysis?.coupled ?? []).map((outcome) => ({
    converged: 'cycle' in outcome,
    failure: 'failure' in outcome ? outcome.failure : undefined,
    skipped: 'failure' in outcome ? outcome.isSkipped : undefined,
    advice: 'failure' in outcome ? outcome.advice : undefined,
    history: outcome.history,
  }));
  const bestKnown = bestKnownCycles({ limitCycles, coupling });
  const verdict = analysis ? verdictOf(analysis.stickDamping >= 0, bestKnown, method) : NO_FLOW_VERDICT;

  const peak = Math.max(...mode.backbone.map((point) => point.damping));
  const end = Math.max(
    ...mode.backbone
      .filter((point) => point.damping >= SHOWN_DAMPING_SHARE * peak)
      .map((point) => point.amplitude),
    ...METHODS.flatMap((name) => limitCycles[name].map((cycle) => SHOWN_PAST_CYCLE * cycle.amplitude)),
  );
  const material = (own: LinearMode) => materialDamping(model.structure, own);
  const airAlone = (total: number | undefined, own: LinearMode) =>
    total === undefined ? 0 : total - material(own);
  const linear = (own: LinearMode, total?: number) => ({
    frequency: hertz(own.omega),
    aeroDamping: airAlone(total, own),
    materialDamping: model.structure.damping && material(own),
  });
  const stickReading = reading(mode.stick.shape);
  const { amplitudes = [], damping = [], aeroDamping = [] } = analysis?.conventional ?? {};

  return {
    name: study.name ?? '',
    nodalDiameter: model.mesh?.nodalDiameter,
    mode: study.wave.mode,
    coordinates: mode.stick.shape.re.length,
    converged,
    verdict,
    safety: safetyOf(study.design, verdict, bestKnown),
    warnings: [
      ...modelWarnings(study, solution),
      ...largeMotionWarnings(limitCycles.refined, model.mesh?.tipRadius),
      ...(analysis?.warnings ?? []),
    ],
    linear: {
      stick: linear(mode.stick, analysis?.stickDamping),
      slip: linear(mode.slip, analysis?.slipDamping),
    },
    slipOnset: { amplitude: mode.onset, sensor: mode.onset * stickReading },
    limitCycles,
    ...solution.flow?.report,
    coupling,
    backbone: mode.backbone
      .slice(
        0,
        shownCount(
          mode.backbone.map((point) => point.amplitude),
          end,
        ),
      )
      .map((point, i) => ({
        ...level(point),
        structuralDamping: point.damping + material(modeOf(point)),
        aeroDamping: airAlone(analysis?.refined.aeroDamping[i], modeOf(point)),
        aeroDampingFrozenShape: airAlone(analysis?.refined.frozenShape[i], {
          ...mode.stick,
          omega: point.omega,
        }),
        aeroDampingFrozenFrequency: airAlone(analysis?.refined.frozenFrequency[i], {
          ...modeOf(point),
          omega: mode.stick.omega,
        }),
      })),
    conventionalCurve: amplitudes.slice(0, shownCount(amplitudes, end)).map((amplitude, i) => ({
      amplitude,
      sensor: amplitude * stickReading,
      structuralDamping: damping[i] + material(mode.stick),
      aeroDamping: airAlone(aeroDamping[i], mode.stick),
    })),
  };
}
