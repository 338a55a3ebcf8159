import { symbol, symbolCircle, symbolDiamond, symbolSquare, symbolTriangle } from 'd3-shape';
import { DASHES, usePalette } from './palette.ts';
import type { SeriesStyle } from './series.ts';

const SYMBOLS = {
  circle: symbolCircle,
  square: symbolSquare,
  diamond: symbolDiamond,
  triangle: symbolTriangle,
};
const ROW_HEIGHT = 16;
const CHARACTER_WIDTH = 5.9;
const LONGEST_LABEL = 44;

export function Mark({ style, x, y }: { style: SeriesStyle; x: number; y: number }) {
  const palette = usePalette();
  if (!style.marker) return null;
  const colour = palette[style.colour];
  const path = symbol(SYMBOLS[style.marker], style.markerSize ?? 26)() ?? '';
  return (
    <path
      d={path}
      transform={`translate(${x} ${y})`}
      fill={style.isHollow ? palette.paper : colour}
      stroke={colour}
      strokeWidth={1.5}
    />
  );
}

export function Stroke({ style, path }: { style: SeriesStyle; path: string }) {
  const palette = usePalette();
  if (!style.line) return null;
  return (
    <path
      d={path}
      fill="none"
      stroke={palette[style.colour]}
      strokeWidth={style.isFaint ? 1 : 1.9}
      strokeOpacity={style.isFaint ? 0.45 : 1}
      strokeDasharray={DASHES[style.line]}
      strokeLinecap={style.line === 'dotted' ? 'round' : undefined}
      strokeLinejoin="round"
    />
  );
}

/** Flows the entries into rows. */
export function layOutLegend(styles: readonly SeriesStyle[], width: number) {
  let [x, y] = [12, 8];
  const entries = styles.map((style) => {
    const text =
      style.label.length > LONGEST_LABEL ? `${style.label.slice(0, LONGEST_LABEL - 1)}…` : style.label;
    const sample = style.line ? 22 : 10;
    const room = sample + 18 + CHARACTER_WIDTH * text.length;
    if (x > 12 && x + room > width + 6) [x, y] = [12, y + ROW_HEIGHT];
    x += room;
    return { style, text, sample, x: x - room, y };
  });
  return { entries, height: y + ROW_HEIGHT };
}

export function Legend({ entries }: Pick<ReturnType<typeof layOutLegend>, 'entries'>) {
  const palette = usePalette();
  return entries.map(({ style, text, sample, x, y }) => (
    <g key={`${x} ${y}`}>
      <Stroke style={style} path={`M${x} ${y}h${sample}`} />
      <Mark style={{ ...style, markerSize: 30 }} x={x + sample / 2} y={y} />
      <text x={x + sample + 5} y={y + 4} fill={palette.ink}>
        {text}
      </text>
    </g>
  ));
}
