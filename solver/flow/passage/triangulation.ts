import Delaunator from 'delaunator';
import type { Point } from '../../linalg/plane.ts';

/** A triangle is small enough once its circumradius is below this many of the wanted edge lengths. */
const LARGEST_RADIUS = 0.72;
/** New points of one round keep this many edge lengths apart. */
const CLEARANCE = 0.7;
const SMOOTHING_ROUNDS = 6;
const MOST_ROUNDS = 1000;

export type SizeField = (x: number, y: number) => number;

export interface Triangulation {
  /** [points][2]; the polygon's corners come first. */
  readonly points: number[];
  /** [triangles][3], counterclockwise. */
  readonly triangles: number[];
}

const nextEdge = (edge: number) => (edge % 3 === 2 ? edge - 2 : edge + 1);

/** The Delaunay triangles, which are clockwise, and whether each lies inside the polygon of the first points. */
function delaunay(points: readonly number[], corners: number) {
  const { triangles, halfedges } = new Delaunator(points);
  const inside = new Uint8Array(triangles.length / 3).map((_, t) => {
    const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
    return Number(Math.max(a, b, c) >= corners || Number(a > b) + Number(b > c) + Number(c > a) === 2);
  });
  return { triangles, halfedges, inside };
}

function circumcircle(points: readonly number[], a: number, b: number, c: number) {
  const [bx, by] = [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1]];
  const [cx, cy] = [points[2 * c] - points[2 * a], points[2 * c + 1] - points[2 * a + 1]];
  const scale = 0.5 / (bx * cy - by * cx);
  const x = scale * (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy));
  const y = scale * (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by));
  return { x: points[2 * a] + x, y: points[2 * a + 1] + y, radius: Math.hypot(x, y) };
}

/** Whether a point is in the polygon, and outside the circle on each of its sides, so that those stay Delaunay edges. */
function isWellInside(points: readonly number[], corners: number, x: number, y: number): boolean {
  let isInside = false;
  for (let i = 0, j = corners - 1; i < corners; j = i++) {
    const ax = points[2 * j] - x;
    const ay = points[2 * j + 1] - y;
    const bx = points[2 * i] - x;
    const by = points[2 * i + 1] - y;
    if (ax * bx + ay * by < 0) return false;
    if (ay > 0 !== by > 0 && (ax * by - ay * bx) * (by - ay) > 0) isInside = !isInside;
  }
  return isInside;
}

/** One round of Rebay's frontal method: a new point before each edge between finished and oversized triangles. */
function advanceFront(points: number[], sizes: number[], corners: number, size: SizeField): boolean {
  const { triangles, halfedges, inside } = delaunay(points, corners);
  const isOversized = inside.map((isInside, t) => {
    const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
    const wanted = (sizes[a] + sizes[b] + sizes[c]) / 3;
    return Number(isInside && circumcircle(points, a, b, c).radius > LARGEST_RADIUS * wanted);
  });
  const known = sizes.length;
  triangles.forEach((a, edge) => {
    const across = halfedges[edge];
    if (!isOversized[Math.floor(edge / 3)] || (across >= 0 && isOversized[Math.floor(across / 3)])) return;
    const b = triangles[nextEdge(edge)];
    const centre = circumcircle(points, a, b, triangles[nextEdge(nextEdge(edge))]);
    const [midX, midY] = [(points[2 * a] + points[2 * b]) / 2, (points[2 * a + 1] + points[2 * b + 1]) / 2];
    const half = Math.hypot(points[2 * a] - midX, points[2 * a + 1] - midY);
    const [normalX, normalY] = [(points[2 * b + 1] - midY) / half, (midX - points[2 * b]) / half];
    const wanted = size(midX + half * normalX, midY + half * normalY);
    const radius = Math.max(half, wanted / Math.sqrt(3));
    const room = (centre.x - midX) * normalX + (centre.y - midY) * normalY;
    const height = Math.min(room, radius + Math.sqrt(radius * radius - half * half));
    if (height < 0.4 * wanted) return;
    const [x, y] = [midX + height * normalX, midY + height * normalY];
    const clearance = (CLEARANCE * wanted) ** 2;
    for (let i = sizes.length - 1; i >= known; i--)
      if ((points[2 * i] - x) ** 2 + (points[2 * i + 1] - y) ** 2 < clearance) return;
    if (!isWellInside(points, corners, x, y)) return;
    points.push(x, y);
    sizes.push(size(x, y));
  });
  return sizes.length > known;
}

function insideTriangles(points: readonly number[], corners: number): number[] {
  const { triangles, inside } = delaunay(points, corners);
  const kept: number[] = [];
  inside.forEach(
    (isInside, t) => isInside && kept.push(triangles[3 * t], triangles[3 * t + 2], triangles[3 * t + 1]),
  );
  return kept;
}

/** Moves each inner point to the mean of its neighbours. */
function smooth(points: number[], corners: number): void {
  const triangles = insideTriangles(points, corners);
  for (let sweep = 0; sweep < 2; sweep++) {
    const sums = new Float64Array(points.length);
    const counts = new Int32Array(points.length / 2);
    triangles.forEach((a, edge) => {
      sums[2 * a] += points[2 * triangles[nextEdge(edge)]];
      sums[2 * a + 1] += points[2 * triangles[nextEdge(edge)] + 1];
      counts[a]++;
    });
    for (let k = 2 * corners; k < points.length; k++)
      points[k] += 0.8 * (sums[k] / counts[k >> 1] - points[k]);
  }
}

/** Fills a counterclockwise polygon, whose sides already have the wanted length, with nearly equilateral triangles. */
export function triangulate(polygon: readonly Point[], size: SizeField): Triangulation {
  const points = polygon.flat();
  const sizes = polygon.map(([x, y]) => size(x, y));
  for (let round = 0; round < MOST_ROUNDS && advanceFront(points, sizes, polygon.length, size);) round++;
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) smooth(points, polygon.length);
  return { points, triangles: insideTriangles(points, polygon.length) };
}
