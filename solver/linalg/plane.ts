/** On an unrolled cylinder, x is along the axis and y toward +θ. */
export type Point = readonly [x: number, y: number];

export const DEGREE = Math.PI / 180;

export const mix = (a: number, b: number, share: number): number => a + share * (b - a);

export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** from + length·direction */
export const stepped = (from: Point, direction: Point, length = 1): Point => [
  from[0] + length * direction[0],
  from[1] + length * direction[1],
];

export const offset = (from: Point, to: Point): Point => [to[0] - from[0], to[1] - from[1]];

export const lerp = (a: Point, b: Point, share: number): Point => stepped(a, offset(a, b), share);

export const dot2 = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];

export const cross2 = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

export const heading = (from: Point, to: Point): Point =>
  stepped([0, 0], offset(from, to), 1 / distance(from, to));

export const unitAt = (angle: number): Point => [Math.cos(angle), Math.sin(angle)];

export const rotated = ([x, y]: Point, angle: number): Point => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
];

/** The angle by which a path turns to the left at b. */
export function turnAt(a: Point, b: Point, c: Point): number {
  const [before, after] = [offset(a, b), offset(b, c)];
  return Math.atan2(cross2(before, after), dot2(before, after));
}

/** Positive for a counterclockwise loop. */
export function signedArea(loop: readonly Point[]): number {
  return loop.reduce((sum, point, i) => sum + cross2(point, loop[(i + 1) % loop.length]), 0) / 2;
}

/** The distance along a path to each of its points. */
export function arcLengths(path: readonly Point[]): number[] {
  let length = 0;
  return path.map((point, i) => (length += i > 0 ? distance(path[i - 1], point) : 0));
}

/** Where a value falls in a rising list: the interval, and the share of it. */
export function bracket(rising: readonly number[], value: number): [index: number, share: number] {
  let [low, high] = [0, rising.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= value) low = middle;
    else high = middle;
  }
  return [low, (value - rising[low]) / (rising[high] - rising[low])];
}

/** The point of a path nearest to `target`: its segment, and the share of that. */
export function nearestOnPath(path: readonly Point[], target: Point): [index: number, share: number] {
  let [nearest, least]: [[number, number], number] = [[0, 0], Infinity];
  for (let i = 0; i + 1 < path.length; i++) {
    const along = offset(path[i], path[i + 1]);
    const share = Math.max(0, Math.min(1, dot2(offset(path[i], target), along) / dot2(along, along)));
    const miss = distance(stepped(path[i], along, share), target);
    if (miss < least) [nearest, least] = [[i, share], miss];
  }
  return nearest;
}

/** Whether the segments ab and cd cross, other than by touching. */
export function segmentsCross(a: Point, b: Point, c: Point, d: Point): boolean {
  const side = (from: Point, to: Point, point: Point) => {
    const area = cross2(offset(from, to), offset(from, point));
    return Math.abs(area) < 1e-12 ? 0 : area;
  };
  return side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
}

export function pathsCross(first: readonly Point[], second: readonly Point[]): boolean {
  return first.some(
    (a, i) => i > 0 && second.some((c, j) => j > 0 && segmentsCross(first[i - 1], a, second[j - 1], c)),
  );
}
