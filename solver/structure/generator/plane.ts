/** A point on the unrolled cylinder: x along the axis, y = r·θ. */
export type Point = readonly [number, number];

export const DEGREE = Math.PI / 180;

export const heading = (angle: number): Point => [Math.cos(angle), Math.sin(angle)];

export const moved = (point: Point, direction: Point, distance = 1): Point => [
  point[0] + distance * direction[0],
  point[1] + distance * direction[1],
];

export const mix = (a: number, b: number, share: number): number => a + share * (b - a);

export const between = (a: Point, b: Point, share: number): Point => [
  mix(a[0], b[0], share),
  mix(a[1], b[1], share),
];
