import { CircleCheck, Info, OctagonAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RunView, Safety, Verdict } from '../../main/api/types.ts';
import { formatLength, METHOD_TITLES, METHODS } from '../../main/api/wire.ts';
import { formatHertz, formatPercent, signed } from '../format.ts';
import { DampingPlot } from './DampingView.tsx';
import type { ViewProps } from './view-props.ts';
import { WheelPanel } from './WheelPanel.tsx';

const ICONS = {
  stable: CircleCheck,
  bounded: TriangleAlert,
  'stable-up-to-limit': TriangleAlert,
  divergent: OctagonAlert,
  'no-flow': Info,
};

export function VerdictIcon({ kind }: Pick<Verdict, 'kind'>) {
  const Icon = ICONS[kind];
  return <Icon className={`verdict-icon ${kind}`} />;
}

export function Warnings({ warnings }: { warnings: readonly string[] }) {
  return warnings.map((warning) => (
    <p key={warning} className="warning">
      <TriangleAlert /> {warning}
    </p>
  ));
}

export function Headline({
  kind,
  headline,
  safety,
  children,
}: Pick<Verdict, 'kind' | 'headline'> & { safety?: Safety; children: ReactNode }) {
  return (
    <section className={`card headline ${kind}`} aria-label="Verdict">
      <VerdictIcon kind={kind} />
      <h2>{headline}</h2>
      <div>
        {children}
        {safety && (
          <p className={safety.safe ? 'safe' : 'unsafe'}>
            <b>{safety.safe ? 'Safe' : 'Not safe'}.</b> {safety.text}
          </p>
        )}
      </div>
    </section>
  );
}

function Tables({ comparison, report }: RunView) {
  return (
    <table aria-label="Comparison of the methods">
      {comparison.map(({ title, stable, rows }, block) => (
        <tbody key={block}>
          <tr className="heading">
            <th>
              {stable ? '●' : '○'} {title}
            </th>
            {METHODS.map((method) => (
              <th key={method}>{METHOD_TITLES[method]}</th>
            ))}
          </tr>
          {rows.map(({ label, cells }) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              {cells.map((cell, i) => (
                <td key={METHODS[i]}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      ))}
      <tbody>
        <tr className="heading">
          <th colSpan={2}>Linear limits</th>
          <th>Stick</th>
          <th>Slip</th>
        </tr>
        <tr>
          <th scope="row" colSpan={2}>
            Frequency
          </th>
          <td>{formatHertz(report.linear.stick.frequency)}</td>
          <td>{formatHertz(report.linear.slip.frequency)}</td>
        </tr>
        {report.verdict.kind !== 'no-flow' && (
          <tr>
            <th scope="row" colSpan={2}>
              Aerodynamic damping
            </th>
            <td>{formatPercent(report.linear.stick.aeroDamping)}</td>
            <td>{formatPercent(report.linear.slip.aeroDamping)}</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}

export function VerdictView(props: ViewProps) {
  const { verdict, safety, nodalDiameter, mode, slipOnset, warnings, coupling } = props.run.report;
  const failures = coupling.flatMap(({ failure, skipped, advice = '' }) =>
    failure && !skipped ? [`The coupled solver did not converge: ${failure}. ${advice}`] : [],
  );
  return (
    <>
      <Headline kind={verdict.kind} headline={verdict.headline} safety={safety}>
        {verdict.text}{' '}
        <span className="muted">
          This holds for {nodalDiameter === undefined ? '' : `nodal diameter ${signed(nodalDiameter)}, `}
          mode {mode}. Slip begins at {formatLength(slipOnset.sensor)}.
        </span>
      </Headline>
      <section className="card tables" aria-label="Results" tabIndex={0}>
        <Warnings warnings={[...failures, ...warnings]} />
        <Tables {...props.run} />
      </section>
      {props.run.hasMesh ? <WheelPanel {...props} isBrief /> : <DampingPlot {...props} isBrief />}
    </>
  );
}
