import { usePalette } from './palette.ts';

export interface Frame {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Tick {
  readonly at: number;
  readonly text: string;
}

/** The room that a vertical axis needs for its ticks and title. */
export const leftMargin = (texts: readonly string[]): number =>
  30 + 6.3 * Math.max(2, ...texts.map((text) => text.length));

interface Props {
  readonly frame: Frame;
  readonly xTitle: string;
  readonly yTitle: string;
  readonly xTicks: readonly Tick[];
  readonly yTicks: readonly Tick[];
  readonly hasGrid?: boolean;
}

export function Axes({
  frame: { left, right, top, bottom },
  xTitle,
  yTitle,
  xTicks,
  yTicks,
  hasGrid,
}: Props) {
  const palette = usePalette();
  const rule = ({ text }: Tick) =>
    text === '0' ? { stroke: palette.muted, strokeOpacity: 0.6 } : { stroke: palette.grid };
  return (
    <g fill={palette.muted}>
      {xTicks.map((tick) => (
        <g key={tick.at}>
          {hasGrid && <path d={`M${tick.at} ${top}V${bottom}`} {...rule(tick)} />}
          <text x={tick.at} y={bottom + 15} textAnchor="middle">
            {tick.text}
          </text>
        </g>
      ))}
      {yTicks.map((tick) => (
        <g key={tick.at}>
          {hasGrid && <path d={`M${left} ${tick.at}H${right}`} {...rule(tick)} />}
          <text x={left - 6} y={tick.at + 4} textAnchor="end">
            {tick.text}
          </text>
        </g>
      ))}
      {hasGrid && <path d={`M${left} ${top}V${bottom}H${right}`} fill="none" stroke={palette.muted} />}
      <text x={(left + right) / 2} y={bottom + 32} textAnchor="middle" fill={palette.ink}>
        {xTitle}
      </text>
      <text
        transform={`translate(16 ${(top + bottom) / 2}) rotate(-90)`}
        textAnchor="middle"
        fill={palette.ink}
      >
        {yTitle}
      </text>
    </g>
  );
}
