import { signed } from '../format.ts';
import { Plot } from '../plots/Plot.tsx';
import type { Series } from '../plots/series.ts';
import { editCase, runCase } from '../state/case-actions.ts';
import { useJob } from '../state/store.ts';
import { Warnings } from './VerdictView.tsx';
import type { ViewProps } from './view-props.ts';

const AXIS = { label: 'Nodal diameter, positive with the rotor', isWhole: true };

/** The flutter curve. A click makes that wave the case's, and runs it. */
export function WavesView({ item, run, flutter: report }: ViewProps) {
  const isRunning = useJob(item.id)?.state === 'running';
  if (!report)
    return (
      <p className="empty">
        {isRunning
          ? 'The flutter curve is on its way.'
          : run.report.annulus
            ? 'In the annulus a flutter curve takes two flow solutions for every wave, so a run makes it only for the nodal diameter least-stable.'
            : 'Run the case to add the flutter curve here.'}
      </p>
    );
  const { flutter, leastStable, warnings } = report;

  const curves = (key: 'frequency' | 'aeroDamping', factor: number): Series[] => [
    {
      label: 'Stick',
      colour: 'blue',
      line: 'solid',
      marker: 'circle',
      points: flutter.map((point) => [point.nodalDiameter, factor * point.stick[key]]),
    },
    {
      label: 'Slip',
      colour: 'orange',
      line: 'dashed',
      marker: 'diamond',
      points: flutter.map((point) => [point.nodalDiameter, factor * point.slip[key]]),
    },
  ];
  const resonant: Series = {
    label: 'Near an acoustic resonance',
    colour: 'pink',
    marker: 'triangle',
    isHollow: true,
    points: flutter.filter((point) => point.nearResonance).map((point) => [point.nodalDiameter, 0]),
  };
  const pick = (at: number) => {
    const nodalDiameter = Math.min(
      flutter[flutter.length - 1].nodalDiameter,
      Math.max(flutter[0].nodalDiameter, Math.round(at) + 0),
    );
    if (nodalDiameter === run.report.nodalDiameter && !item.result?.outdated) return;
    editCase(item.id, ['wave', 'nodalDiameter'], nodalDiameter, 'Nodal diameter');
    void runCase(item.id);
  };
  const common = { x: AXIS, cursor: run.report.nodalDiameter, onPick: pick };
  return (
    <>
      <section className="card note">
        <p>
          Nodal diameter <b>{signed(leastStable)}</b> is the least stable, and{' '}
          <b>{signed(run.report.nodalDiameter ?? 0)}</b> is the one studied. The air excites a wave whose
          damping is below zero. Click a wave to study it.
        </p>
        <Warnings warnings={warnings} />
      </section>
      <Plot
        title="Aerodynamic damping"
        y={{ label: 'Damping ratio', unit: '%', includes: [0] }}
        series={[...curves('aeroDamping', 100), ...(resonant.points.length > 0 ? [resonant] : [])]}
        {...common}
      />
      <Plot
        title="Frequency of the waves"
        y={{ label: 'Frequency', unit: 'Hz' }}
        series={curves('frequency', 1)}
        {...common}
      />
    </>
  );
}
