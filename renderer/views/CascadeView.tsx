import type { CascadeReport } from '../../main/api/types.ts';
import { formatNumber } from '../format.ts';
import { Plot } from '../plots/Plot.tsx';
import { Warnings } from './VerdictView.tsx';

const PLOTS = [
  ['forcePlunge', 'Force from plunge', 'Force / ρU²c'],
  ['forcePitch', 'Force from pitch', 'Force / ρU²c'],
  ['momentPlunge', 'Moment from plunge', 'Moment / ρU²c²'],
  ['momentPitch', 'Moment from pitch', 'Moment / ρU²c²'],
] as const;

export function CascadeView({
  report: { coefficients, steady, acousticResonances, warnings },
}: {
  report: CascadeReport;
}) {
  const rising = coefficients.toSorted((a, b) => a.phaseAngle - b.phaseAngle);
  return (
    <div className="view cascade">
      <section className="card note">
        <p>
          At Mach {steady.inletMach.toFixed(3)}, acoustic resonances lie at{' '}
          {acousticResonances.map((angle) => `${formatNumber(angle, 4)}°`).join(', ')}. The air excites plunge
          where its force has a positive imaginary part, and pitch where its moment has.
        </p>
        <Warnings warnings={warnings} />
      </section>
      {PLOTS.map(([key, title, label]) => (
        <Plot
          key={key}
          title={title}
          x={{ label: 'Interblade phase angle', unit: '°' }}
          y={{ label, includes: [0] }}
          series={[
            {
              label: 'Real part',
              colour: 'blue',
              line: 'solid',
              marker: 'circle',
              points: rising.map((point) => [point.phaseAngle, point[key][0]]),
            },
            {
              label: 'Imaginary part',
              colour: 'orange',
              line: 'dashed',
              marker: 'diamond',
              points: rising.map((point) => [point.phaseAngle, point[key][1]]),
            },
          ]}
        />
      ))}
    </div>
  );
}
