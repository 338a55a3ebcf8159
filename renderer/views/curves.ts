import type { BackbonePoint, Method, RunReport } from '../../main/api/types.ts';
import { METHOD_TITLES, METHODS } from '../../main/api/wire.ts';
import type { Axis, Series, SeriesStyle } from '../plots/series.ts';
import type { Cursor } from './cursor.ts';

export const MICRO = 1e6;
export const AMPLITUDE_AXIS: Axis = { label: 'Sensor amplitude', unit: 'µm', isLog: true };

export const METHOD_STYLES: Record<Method, Omit<SeriesStyle, 'label'>> = {
  conventional: { colour: 'orange', marker: 'square', markerSize: 90 },
  refined: { colour: 'blue', marker: 'circle', markerSize: 110 },
  coupled: { colour: 'ink', marker: 'diamond', markerSize: 36 },
};

type Cycle = RunReport['limitCycles'][Method][number];

/** What ties a plot against amplitude to the cursor. */
export const onCursor = (cursor: Cursor) => ({
  x: AMPLITUDE_AXIS,
  cursor: MICRO * cursor.motion.sensor,
  onPick: (micrometres: number) => cursor.moveTo(micrometres / MICRO),
});

export function againstAmplitude<Point extends { sensor: number }>(
  points: readonly Point[],
  value: (point: Point) => number,
): Series['points'] {
  return points.map((point) => [MICRO * point.sensor, value(point)]);
}

/** A curve's value at an amplitude, linear in its logarithm. */
export function valueAtAmplitude<Point extends { amplitude: number }>(
  points: readonly Point[],
  amplitude: number,
  value: (point: Point) => number,
): number {
  const above = Math.max(
    1,
    points.findIndex((point) => point.amplitude >= amplitude),
  );
  const [low, high] = [points[above - 1], points[above]];
  return (
    value(low) +
    ((value(high) - value(low)) * Math.log(amplitude / low.amplitude)) /
      Math.log(high.amplitude / low.amplitude)
  );
}

/** Curves with every method's cycles on them, filled where stable and hollow where not, and their legend. */
export function withCycles(
  report: RunReport,
  curves: readonly Series[],
  value: (cycle: Cycle, method: Method) => number,
): { series: Series[]; legend: SeriesStyle[] } {
  const methods = METHODS.filter((method) => report.limitCycles[method].length > 0);
  const cycles = methods.flatMap((method) =>
    [true, false].map((stable) => ({
      ...METHOD_STYLES[method],
      label: `${METHOD_TITLES[method]}, ${stable ? 'stable' : 'unstable'} cycle`,
      isHollow: !stable,
      points: againstAmplitude(
        report.limitCycles[method].filter((cycle) => cycle.stable === stable),
        (cycle) => value(cycle, method),
      ),
    })),
  );
  const keys: SeriesStyle[] = [
    ...methods.map((method) => ({ ...METHOD_STYLES[method], label: METHOD_TITLES[method] })),
    { label: 'Stable', colour: 'muted', marker: 'circle' },
    { label: 'Unstable', colour: 'muted', marker: 'circle', isHollow: true },
  ];
  return { series: [...curves, ...cycles], legend: [...curves, ...(methods.length > 0 ? keys : [])] };
}

export const backboneCurve = (
  report: RunReport,
  style: SeriesStyle,
  value: (point: BackbonePoint) => number,
): Series => ({
  ...style,
  points: againstAmplitude(report.backbone, value),
});
