import { inputErrorAt } from '../../errors.ts';
import { type ComplexMatrix, zeroMatrix } from '../../linalg/matrix.ts';
import { probeAlong, readProbes } from '../../structure/craig-bampton.ts';
import { angleFrom, circumferential, type Mesh } from '../../structure/mesh.ts';
import type { Vec3 } from '../../linalg/vec3.ts';
import type { NamedFace } from '../../structure/pairing.ts';
import { type BladeSection, cutSections } from '../../structure/sections.ts';
import { blendPositions } from '../../structure/surface.ts';
import { distance, nearestOnPath, offset, type Point } from '../../linalg/plane.ts';

/** In chords. Points closer than this would turn the cut's round-off into curvature. */
const CLOSEST = 0.002;
const WIDEST_GAP = 0.002;
/** A cut along a row of nodes is ragged, so these shares of a strip above its middle are tried in turn. */
const CUT_OFFSETS = [0, 0.007, -0.019, 0.043];

interface OutlinePoint {
  /** On the unrolled cylinder. */
  readonly place: Point;
  /** What gives the motion here: nodes, their shape functions' values, and the direction of +θ. */
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
  readonly around: Vec3;
}

/** A strip's section as a closed loop. Lengths are in metres, but its places are in chords from the leading edge. */
export interface StripOutline {
  readonly radius: number;
  readonly width: number;
  readonly chord: number;
  /** In radians. */
  readonly stagger: number;
  readonly points: readonly OutlinePoint[];
}

function closedOutline(mesh: Mesh, { radius, width, outline }: BladeSection): StripOutline | undefined {
  const pieces = outline.map(({ nodes, ends }) =>
    ends.map((weights): OutlinePoint => {
      const point = blendPositions(mesh, nodes, weights);
      return {
        place: [point[0], radius * angleFrom(outline[0].point, point)],
        nodes,
        weights,
        around: circumferential(point),
      };
    }),
  );
  const places = pieces.flat().map(({ place }) => place);
  const farthestFrom = (from: Point) =>
    places.reduce((best, place) => (distance(from, place) > distance(from, best) ? place : best));
  const end = farthestFrom(farthestFrom(places[0]));
  const [leading, trailing] = [end, farthestFrom(end)].toSorted((a, b) => a[0] - b[0]);
  const chord = distance(leading, trailing);

  const loop = pieces.pop() ?? [];
  let widestGap = 0;
  while (pieces.length > 0) {
    const last = loop[loop.length - 1].place;
    // Of pieces that all but touch, the shortest goes first, so that no sliver is left behind.
    const costs = pieces.map(
      ([a, b]) =>
        Math.min(distance(last, a.place), distance(last, b.place)) + 1e-6 * distance(a.place, b.place),
    );
    const [[a, b]] = pieces.splice(costs.indexOf(Math.min(...costs)), 1);
    const [near, far] = distance(last, a.place) < distance(last, b.place) ? [a, b] : [b, a];
    if (distance(near.place, far.place) < 1e-7 * chord) continue;
    widestGap = Math.max(widestGap, distance(last, near.place));
    loop.push(far);
  }
  if (Math.max(widestGap, distance(loop[0].place, loop[loop.length - 1].place)) > WIDEST_GAP * chord)
    return undefined;

  const points: OutlinePoint[] = [];
  for (const point of loop) {
    const [x, y] = offset(leading, point.place);
    const place: Point = [x / chord, y / chord];
    if ([points[0], points.at(-1)].every((kept) => !kept || distance(kept.place, place) > CLOSEST))
      points.push({ ...point, place });
  }
  const [dx, dy] = offset(leading, trailing);
  return { radius, width, chord, stagger: Math.atan2(dy, dx), points };
}

/** The airfoil's section in each of `count` equal strips of its span. */
export function stripOutlines(mesh: Mesh, airfoil: NamedFace, count: number): StripOutline[] {
  const cuts: BladeSection[][] = [];
  return Array.from({ length: count }, (_, strip) => {
    for (const [attempt, above] of CUT_OFFSETS.entries()) {
      const outline = closedOutline(
        mesh,
        (cuts[attempt] ??= cutSections(mesh, airfoil, count, above))[strip],
      );
      if (outline) return outline;
    }
    throw inputErrorAt(
      { file: mesh.source },
      `the section of set ${airfoil.name} at radius ${(1000 * cuts[0][strip].radius).toFixed(1)} mm is not one closed outline. The set must go all round the blade, edges too, and hold nothing else.`,
    );
  });
}

/** Each outline point's x and y motion, in chords, for each column of a basis. The radial motion is left out. */
export function motionOfOutline({ points, chord }: StripOutline, basis: ComplexMatrix): ComplexMatrix {
  const probes = points.flatMap(({ nodes, weights, around }) =>
    ([[1, 0, 0], around] as const).map((direction) =>
      nodes.flatMap((node, a) => probeAlong(node, direction, weights[a] / chord)),
    ),
  );
  return readProbes(basis, probes);
}

/** Carries an outline's motions over to other places on the blade, from the nearest place on the outline. */
export function motionAtPlaces(
  { points }: StripOutline,
  motion: ComplexMatrix,
  places: readonly Point[],
): ComplexMatrix {
  const loop = [...points, points[0]].map(({ place }) => place);
  const carried = zeroMatrix(2 * places.length, motion.columns);
  places.forEach((place, row) => {
    const [i, share] = nearestOnPath(loop, place);
    for (let k = 0; k < 2 * motion.columns; k++) {
      const [from, to] = [(k >> 1) * motion.rows + (k & 1), (k >> 1) * carried.rows + 2 * row + (k & 1)];
      for (const part of ['re', 'im'] as const)
        carried[part][to] =
          (1 - share) * motion[part][from + 2 * i] +
          share * motion[part][from + 2 * ((i + 1) % points.length)];
    }
  });
  return carried;
}
