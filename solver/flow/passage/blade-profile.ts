import { InputError } from '../../errors.ts';
import {
  DEGREE,
  arcLengths,
  bracket,
  distance,
  dot2,
  heading,
  lerp,
  offset,
  pathsCross,
  type Point,
  rotated,
  signedArea,
  stepped,
  turnAt,
} from '../../linalg/plane.ts';

/** An outline that turns by more than this at one of its points has a corner there. */
const CORNER = 50 * DEGREE;
/** A corner that turns by more than this is a sharp edge of the blade. */
const SHARP_EDGE = 120 * DEGREE;
/** A thick edge ends where its two sides are this near to parallel. */
const EDGE_WEDGE = 35 * DEGREE;
/** A thick trailing edge is tapered over this many of its thicknesses, and at most this share of the chord. */
const [TAPER_THICKNESSES, LONGEST_TAPER] = [6, 0.35];
/** In chords: the smooth outline's step, and the distance within which two points are one. */
const [FINE_STEP, SAME_POINT] = [5e-4, 1e-6];

/** A blade in its cascade, in chords. Both sides run from the leading edge to the trailing edge. */
export interface BladeProfile {
  /** The side toward +θ. */
  readonly upper: readonly Point[];
  readonly lower: readonly Point[];
  /** The thickness of a trailing edge that was drawn out to a point, else 0. */
  readonly taperedThickness: number;
}

/** Cubics between the points, each point with the tangent of the circle through its neighbours. */
function smoothed(path: readonly Point[]): Point[] {
  const isCorner = (i: number) =>
    i === 0 || i === path.length - 1 || Math.abs(turnAt(path[i - 1], path[i], path[i + 1])) > CORNER;
  const tangent = (i: number): Point => {
    const [before, after] = [distance(path[i - 1], path[i]), distance(path[i], path[i + 1])];
    const blend = lerp(
      heading(path[i - 1], path[i]),
      heading(path[i], path[i + 1]),
      before / (before + after),
    );
    return heading([0, 0], blend);
  };
  const pieces = path.slice(1).flatMap((end, i) => {
    const [start, length, along] = [path[i], distance(path[i], end), heading(path[i], end)];
    const given = [i, i + 1].map((j) => (isCorner(j) ? undefined : tangent(j)));
    // At a corner the piece is a parabola.
    const [first, second] = given.map((own, j) => own ?? lerp(given[1 - j] ?? along, along, 2));
    const steps = Math.max(3, Math.ceil(length / FINE_STEP));
    return Array.from({ length: steps }, (_, step) => {
      const t = step / steps;
      const chordal = lerp(start, end, t * t * (3 - 2 * t));
      return stepped(stepped(chordal, first, length * t * (1 - t) ** 2), second, -length * t * t * (1 - t));
    });
  });
  return [...pieces, path[path.length - 1]];
}

function pointAlong(path: readonly Point[], lengths: readonly number[], length: number): Point {
  const [i, share] = bracket(lengths, length);
  return lerp(path[i], path[i + 1], share);
}

/** The shortest stretch round a loop's point over which the loop all but turns back: a thick edge. */
function edgeExtent(loop: readonly Point[], tip: number): [before: number, after: number] {
  const lengths = arcLengths(loop);
  const turns = [0];
  for (let i = 1; i + 1 < loop.length; i++)
    turns.push(turns[i - 1] + turnAt(loop[i - 1], loop[i], loop[i + 1]));
  let best: [number, number] | undefined;
  for (let before = tip; before > 0; before--) {
    let after = tip;
    while (after + 2 < loop.length && turns[after] - turns[before - 1] < Math.PI - EDGE_WEDGE) after++;
    if (!best || lengths[after] - lengths[before] < lengths[best[1]] - lengths[best[0]])
      best = [before, after];
    if (lengths[tip] - lengths[before] > lengths[best[1]] - lengths[best[0]]) break;
  }
  return best ?? [tip, tip];
}

/**
 * Draws a thick trailing edge out to a point on its camber line, without lengthening the blade.
 * Inviscid flow has no reason to leave a round edge at one place, so its lift would depend on the mesh.
 *
 * @param loop counterclockwise, from the nose to the nose
 */
function splitAtTrailingEdge(loop: readonly Point[], tip: number): BladeProfile {
  const [before, after] = edgeExtent(loop, tip);
  const sides = [loop.slice(after), loop.slice(0, before + 1).toReversed()];
  const thickness = distance(loop[before], loop[after]);
  if (thickness < SAME_POINT)
    return { upper: sides[0].toReversed(), lower: sides[1].toReversed(), taperedThickness: 0 };

  const headings = sides.map((side) => heading(pointAlong(side, arcLengths(side), thickness), side[0]));
  const aft = heading([0, 0], lerp(headings[0], headings[1], 0.5));
  const reach = Math.max(...loop.slice(before, after + 1).map((point) => dot2(point, aft)));
  const ends = sides.map(([end], i) =>
    stepped(end, headings[i], (reach - dot2(end, aft)) / dot2(headings[i], aft)),
  );
  const point = lerp(ends[0], ends[1], 0.5);
  const taper = Math.min(LONGEST_TAPER, TAPER_THICKNESSES * thickness);
  const [upper, lower] = sides.map((side, i) => {
    const steps = Math.ceil(distance(ends[i], side[0]) / FINE_STEP - 1e-3);
    const path = [...Array.from({ length: steps }, (_, k) => lerp(ends[i], side[0], k / steps)), ...side];
    const inward = offset(ends[i], point);
    return arcLengths(path)
      .map((length, k) => (k === 0 ? point : stepped(path[k], inward, Math.max(0, 1 - length / taper) ** 2)))
      .toReversed();
  });
  return { upper, lower, taperedThickness: thickness };
}

function indexOfLargest(values: readonly number[]): number {
  return values.reduce((best, value, i) => (value > values[best] ? i : best), 0);
}

const turnsOf = (loop: readonly Point[]) =>
  loop.map((point, i) => Math.abs(turnAt(loop.at(i - 1) ?? point, point, loop[(i + 1) % loop.length])));

/** The loop's end in a direction: a sharp edge near its outermost point, or else that point. */
function endToward(loop: readonly Point[], direction: Point): number {
  const outermost = indexOfLargest(loop.map((point) => dot2(point, direction)));
  const turns = turnsOf(loop).map((turn, i) => (distance(loop[i], loop[outermost]) < 0.1 ? turn : 0));
  const sharpest = indexOfLargest(turns);
  return turns[sharpest] > SHARP_EDGE ? sharpest : outermost;
}

const startingAt = <T>(loop: readonly T[], start: number): T[] => [
  ...loop.slice(start),
  ...loop.slice(0, start),
];

/**
 * A smooth profile through the points of an outline, which may run either way from anywhere.
 *
 * @param outline in chords, in the cascade's axes
 * @param stagger the chord's direction, in radians
 * @param isViscous leaves a thick trailing edge as it is
 */
export function bladeProfile(outline: readonly Point[], stagger: number, isViscous = false): BladeProfile {
  const distinct = outline.filter(
    (point, i) => distance(point, outline[(i + 1) % outline.length]) > SAME_POINT,
  );
  const loop = signedArea(distinct) < 0 ? distinct.toReversed() : distinct;
  if (loop.length < 3) throw new InputError('it has fewer than three different points.');
  if (pathsCross([...loop, loop[0]], [...loop, loop[0]]))
    throw new InputError('it crosses itself. List the points in order, once round the blade.');

  // Three turns round leave no false corner in the middle one.
  const thrice = smoothed([...loop, ...loop, ...loop, loop[0]]);
  const count = (thrice.length - 1) / 3;
  const fine = thrice.slice(count, 2 * count);
  const fromNose = startingAt(fine, endToward(fine, [-1, 0]));
  const tip = endToward(fromNose, rotated([1, 0], stagger));
  const closed = [...fromNose, fromNose[0]];
  if (isViscous)
    return { upper: closed.slice(tip).toReversed(), lower: closed.slice(0, tip + 1), taperedThickness: 0 };
  return splitAtTrailingEdge(closed, tip);
}

export function flatPlate(stagger: number): BladeProfile {
  const side = smoothed([[0, 0], rotated([1, 0], stagger)]);
  return { upper: side, lower: side, taperedThickness: 0 };
}

/** The camber line's direction at the leading and the trailing edge, in radians. */
export function metalAngles({ upper, lower }: BladeProfile): [inlet: number, exit: number] {
  const lengths = arcLengths(lower);
  // The centre of the circle that touches the lower side here, and the upper side somewhere.
  const centre = (share: number) => {
    const [behind, here, ahead] = [-0.01, 0, 0.01].map((step) =>
      pointAlong(lower, lengths, (share + step) * lengths[lengths.length - 1]),
    );
    const inward = rotated(heading(behind, ahead), Math.PI / 2);
    const radii = upper.map((point) => distance(here, point) ** 2 / (2 * dot2(offset(here, point), inward)));
    return stepped(
      here,
      inward,
      upper === lower ? 0 : Math.min(0.5, ...radii.filter((radius) => radius > 0)),
    );
  };
  const angle = (from: number, to: number) => {
    const [x, y] = offset(centre(from), centre(to));
    return Math.atan2(y, x);
  };
  // The nose has no camber line of its own, so the direction behind it is carried forward.
  return [1.7 * angle(0.1, 0.2) - 0.7 * angle(0.2, 0.4), angle(0.9, 0.98)];
}
