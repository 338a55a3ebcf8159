import { useState } from 'react';
import type { Method, RunReport } from '../../main/api/types.ts';
import { Plot } from '../plots/Plot.tsx';
import type { Series } from '../plots/series.ts';
import { Segmented } from '../shell/Segmented.tsx';
import { againstAmplitude, backboneCurve, onCursor, valueAtAmplitude, withCycles } from './curves.ts';
import type { ViewProps } from './view-props.ts';

/** Turns a damping ratio at a point into the plotted quantity. */
type Measure = (damping: number, point: { amplitude: number; frequency: number }) => number;

const AIR_HEADROOM = 1.3;

const PERCENT: Measure = (damping) => 100 * damping;
/** ΔW = 2π·ω²a²·D, in microjoules. */
const WORK: Measure = (damping, { amplitude, frequency }) =>
  1e6 * 2 * Math.PI * (2 * Math.PI * frequency * amplitude) ** 2 * damping;

function balanceCurves(report: RunReport, measure: Measure, detail: 'refined' | 'both' | 'all') {
  const { backbone, conventionalCurve, linear } = report;
  const imposed = conventionalCurve.map((point) => ({ ...point, frequency: linear.stick.frequency }));
  const friction = backboneCurve(report, { label: 'Friction', colour: 'blue', line: 'solid' }, (point) =>
    measure(point.structuralDamping, point),
  );
  const others: Series[] = [
    backboneCurve(report, { label: 'Air', colour: 'blue', line: 'dashed' }, (point) =>
      measure(-point.aeroDamping, point),
    ),
    {
      label: 'Friction, conventional',
      colour: 'orange',
      line: 'solid',
      points: againstAmplitude(imposed, (point) => measure(point.structuralDamping, point)),
    },
    {
      label: 'Air, conventional',
      colour: 'orange',
      line: 'dashed',
      points: againstAmplitude(imposed, (point) => measure(-point.aeroDamping, point)),
    },
    backboneCurve(report, { label: 'Air, frozen shape', colour: 'green', line: 'dotted' }, (point) =>
      measure(-point.aeroDampingFrozenShape, point),
    ),
    backboneCurve(report, { label: 'Air, frozen frequency', colour: 'pink', line: 'mixed' }, (point) =>
      measure(-point.aeroDampingFrozenFrequency, point),
    ),
  ];
  const count = report.verdict.kind === 'no-flow' ? 0 : { refined: 1, both: 3, all: 5 }[detail];
  // A cycle's friction damping equals the air's excitation, which is the smoother curve to read it from.
  const excitation = (amplitude: number, method: Method) =>
    valueAtAmplitude<{ amplitude: number; aeroDamping: number }>(
      method === 'conventional' ? imposed : backbone,
      amplitude,
      (point) => -point.aeroDamping,
    );
  const limitCycles = detail === 'refined' ? { ...report.limitCycles, conventional: [] } : report.limitCycles;
  return withCycles({ ...report, limitCycles }, [friction, ...others.slice(0, count)], (cycle, method) =>
    measure(excitation(cycle.amplitude, method), cycle),
  );
}

export function DampingPlot({ run, cursor, isBrief }: ViewProps & { isBrief?: boolean }) {
  const [range, setRange] = useState<'All' | 'Air'>('All');
  const { backbone, verdict } = run.report;
  const air = backbone.flatMap((point) =>
    [point.aeroDamping, point.aeroDampingFrozenShape, point.aeroDampingFrozenFrequency].map(
      (damping) => -100 * AIR_HEADROOM * damping,
    ),
  );
  const y = { label: 'Damping ratio', unit: '%', includes: [0], fitTo: range === 'Air' ? air : undefined };
  return (
    <Plot
      title="Friction's damping Dˢ and the air's excitation −Dᵃ"
      y={y}
      tools={
        !isBrief &&
        verdict.kind !== 'no-flow' && (
          <Segmented label="Fit the axis to" choices={['All', 'Air']} value={range} onChange={setRange} />
        )
      }
      {...onCursor(cursor)}
      {...balanceCurves(run.report, PERCENT, isBrief ? 'refined' : 'all')}
    />
  );
}

export function DampingView(props: ViewProps) {
  const { report } = props.run;
  const frequency = backboneCurve(
    report,
    { label: 'Nonlinear mode', colour: 'blue', line: 'solid' },
    (point) => point.frequency,
  );
  return (
    <>
      <DampingPlot {...props} />
      <Plot
        title="Work per cycle"
        y={{ label: 'Work', unit: 'µJ', isLog: true }}
        {...onCursor(props.cursor)}
        {...balanceCurves(report, WORK, 'both')}
      />
      <Plot
        title="Frequency"
        y={{ label: 'Frequency', unit: 'Hz' }}
        {...onCursor(props.cursor)}
        {...withCycles(report, [frequency], (cycle) => cycle.frequency)}
      />
    </>
  );
}
