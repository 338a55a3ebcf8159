import { Maximize, ZoomIn } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useId, useState } from 'react';
import { IconButton } from '../shell/IconButton.tsx';
import { useSize } from '../state/use-size.ts';
import { Axes, type Frame, leftMargin } from './Axes.tsx';
import { Figure, Readout } from './Figure.tsx';
import { layOutLegend, Legend, Mark, Stroke } from './Legend.tsx';
import { readingsNear } from './nearest.ts';
import { usePalette } from './palette.ts';
import {
  type Axis,
  axisTitle,
  type Domain,
  fittedDomain,
  isOn,
  type Scale,
  scaleOf,
  type Series,
  type SeriesStyle,
  ticksOf,
  withUnit,
} from './series.ts';

type Pixel = readonly [number, number];

/** A drag shorter than this, in pixels, is a click. */
const CLICK_REACH = 6;

interface Props {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  /** By default an entry for each series. */
  readonly legend?: readonly SeriesStyle[];
  /** The x of a vertical line, and what a click or Enter does. */
  readonly cursor?: number;
  readonly onPick?: (x: number) => void;
  /** Closed curves, read out point by point; `equal` also gives both axes one scale. */
  readonly loop?: 'free' | 'equal';
  readonly tools?: ReactNode;
  /** Drawn over the curves, and left out of exports. */
  readonly overlay?: (x: Scale, y: Scale) => ReactNode;
}

function withEqualScales([x, y]: readonly Domain[], { left, right, top, bottom }: Frame): Domain[] {
  const perPixel = Math.max((x[1] - x[0]) / (right - left), (y[1] - y[0]) / (bottom - top));
  const around = ([low, high]: Domain, pixels: number): Domain => [
    (low + high - perPixel * pixels) / 2,
    (low + high + perPixel * pixels) / 2,
  ];
  return [around(x, right - left), around(y, bottom - top)];
}

/** Curves and points. Drag to zoom, double-click to see all; the arrow keys walk along the first curve. */
export function Plot({ title, x, y, series: given, legend, cursor, onPick, loop, tools, overlay }: Props) {
  const palette = usePalette();
  const clip = useId();
  const [area, { width, height }] = useSize();
  const [zoom, setZoom] = useState<readonly Domain[]>();
  const [pointer, setPointer] = useState<Pixel>();
  const [dragStart, setDragStart] = useState<Pixel>();
  const [walked, setWalked] = useState(0);

  const series = given.map((one) => ({
    ...one,
    points: one.points.filter(([a, b]) => isOn(x, a) && isOn(y, b)),
  }));
  const points = series.flatMap((one) => one.points);
  let domains =
    zoom ??
    [x, y].map((axis, i) =>
      fittedDomain(
        axis,
        points.map((point) => point[i]),
        i || loop ? 0.07 : 0.02,
      ),
    );
  const keys = layOutLegend(legend ?? series, width);
  const [top, bottom] = [keys.height, height - 40];
  const yTickCount = Math.max(3, (bottom - top) / 42);
  const yTexts = ticksOf(y, scaleOf(y, domains[1], [0, 1]), yTickCount).map(({ text }) => text);
  const frame = { left: leftMargin(yTexts), right: width - 16, top, bottom };
  if (loop === 'equal' && !zoom) domains = withEqualScales(domains, frame);
  const [xScale, yScale] = [
    scaleOf(x, domains[0], [frame.left, frame.right]),
    scaleOf(y, domains[1], [bottom, top]),
  ];
  const readings =
    pointer && !dragStart ? readingsNear(series, xScale, yScale, pointer, loop !== undefined) : [];

  const zoomTo = (from: Pixel, to: Pixel) => {
    const next = [xScale, yScale].map((scale, i): Domain => {
      const [a, b] = [scale.invert(from[i]), scale.invert(to[i])];
      return Math.abs(from[i] - to[i]) < CLICK_REACH ? domains[i] : [Math.min(a, b), Math.max(a, b)];
    });
    if (next.every(([low, high]) => high - low > 1e-9 * Math.abs(high))) setZoom(next);
  };
  /** Zooms about the pointer, or else about the curve at the cursor. */
  const zoomBy = (factor: number) => {
    const middle: Pixel = [
      cursor === undefined ? (frame.left + frame.right) / 2 : xScale(cursor),
      (top + bottom) / 2,
    ];
    const [nearest] = readingsNear(series, xScale, yScale, pointer ?? middle, loop !== undefined);
    const [cx, cy] = nearest ? [xScale(nearest.point[0]), yScale(nearest.point[1])] : middle;
    const [dx, dy] = [(frame.right - frame.left) / (2 * factor), (bottom - top) / (2 * factor)];
    zoomTo([cx - dx, cy - dy], [cx + dx, cy + dy]);
    setPointer(undefined);
  };
  const pixelOf = (event: PointerEvent): Pixel => {
    const box = event.currentTarget.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  const release = (event: PointerEvent) => {
    const end = pixelOf(event);
    if (dragStart && Math.hypot(end[0] - dragStart[0], end[1] - dragStart[1]) > 2 * CLICK_REACH)
      zoomTo(dragStart, end);
    else if (dragStart) onPick?.(xScale.invert(end[0]));
    setDragStart(undefined);
  };
  const walk = (step: number) => {
    const path = series.find((one) => !one.isFaint && one.points.length > 0)?.points;
    if (!path) return;
    const index = Math.min(path.length - 1, Math.max(0, walked + (pointer ? step : 0)));
    setWalked(index);
    setPointer([xScale(path[index][0]), yScale(path[index][1])]);
  };
  const press = (event: KeyboardEvent) => {
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => walk(-1),
      ArrowRight: () => walk(1),
      Enter: () => readings[0] && onPick?.(readings[0].point[0]),
      '+': () => zoomBy(2),
      '-': () => zoomBy(0.5),
      '0': () => setZoom(undefined),
    };
    if (event.ctrlKey || event.metaKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  };

  const table = () => [
    ['Series', axisTitle(x), axisTitle(y)],
    ...given.flatMap((one) => one.points.map((point) => [one.label, ...point])),
  ];
  const placed = (axis: Axis, scale: Scale, count: number) =>
    ticksOf(axis, scale, count).map(({ value, text }) => ({ at: scale(value), text }));
  const zoomTools = (
    <>
      {tools}
      {zoom && <IconButton label="Show all" icon={<Maximize />} onClick={() => setZoom(undefined)} />}
      <IconButton label="Zoom in (or drag a box)" icon={<ZoomIn />} onClick={() => zoomBy(2.5)} />
    </>
  );
  return (
    <Figure title={title} tools={zoomTools} area={area} table={table}>
      {bottom > top && frame.right > frame.left && (
        <svg
          width={width}
          height={height}
          role="application"
          aria-label={`${axisTitle(y)} against ${axisTitle(x)}`}
          tabIndex={0}
          onKeyDown={press}
          onBlur={() => setPointer(undefined)}
          onPointerDown={(event) => {
            event.currentTarget.setPointerCapture(event.pointerId);
            setDragStart(pixelOf(event));
          }}
          onPointerMove={(event) => setPointer(pixelOf(event))}
          onPointerUp={release}
          onPointerLeave={() => setPointer(undefined)}
          onDoubleClick={() => setZoom(undefined)}
        >
          <Legend entries={keys.entries} />
          <Axes
            frame={frame}
            hasGrid
            xTitle={axisTitle(x)}
            yTitle={axisTitle(y)}
            xTicks={placed(x, xScale, Math.max(2, (frame.right - frame.left) / 62))}
            yTicks={placed(y, yScale, yTickCount)}
          />
          <clipPath id={clip}>
            <rect x={frame.left} y={top} width={frame.right - frame.left} height={bottom - top} />
          </clipPath>
          <g clipPath={`url(#${clip})`}>
            {cursor !== undefined && isOn(x, cursor) && (
              <path data-live className="cursor-line" d={`M${xScale(cursor)} ${top}V${bottom}`} />
            )}
            {series.map((one, s) => (
              <g key={s}>
                <Stroke
                  style={one}
                  path={one.points
                    .map(([a, b], i) => `${i ? 'L' : 'M'}${xScale(a).toFixed(2)} ${yScale(b).toFixed(2)}`)
                    .join('')}
                />
                {one.marker &&
                  one.points.map(([a, b], i) => <Mark key={i} style={one} x={xScale(a)} y={yScale(b)} />)}
              </g>
            ))}
            <g data-live>
              {overlay?.(xScale, yScale)}
              {readings.map(({ series: one, point }, i) => (
                <circle
                  key={i}
                  cx={xScale(point[0])}
                  cy={yScale(point[1])}
                  r={5}
                  fill="none"
                  stroke={palette[one.colour]}
                  strokeWidth={1.5}
                />
              ))}
              {dragStart && pointer && (
                <path
                  className="zoom-box"
                  d={`M${dragStart.join(' ')}H${pointer[0]}V${pointer[1]}H${dragStart[0]}Z`}
                />
              )}
            </g>
          </g>
        </svg>
      )}
      {pointer && readings.length > 0 && (
        <Readout x={pointer[0]} y={pointer[1]} width={width} height={height}>
          <span>{x.label}</span>
          <b>{withUnit(readings[0].point[0], x)}</b>
          {readings.flatMap(({ series: one, point }, i) => [
            <span key={`label ${i}`}>
              <i style={{ background: palette[one.colour] }} />
              {one.label}
            </span>,
            <b key={`value ${i}`}>{withUnit(point[1], y)}</b>,
          ])}
        </Readout>
      )}
    </Figure>
  );
}
