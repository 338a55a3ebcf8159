import type { BladeProfile } from './blade-profile.ts';
import { bracket, distance, lerp, offset, type Point, rotated, stepped, turnAt } from '../../linalg/plane.ts';
import type { SizeField } from './triangulation.ts';

/** In chords: the radius that a sharp edge is given, and the most that the layers take up. */
const [EDGE_RADIUS, THICKEST] = [5e-5, 0.035];
/** On the medium level: each layer's height per that of the one below, and the wall's turn in one cell. */
const [GROWTH, TURN_PER_CELL] = [1.22, 0.25];
const FASTEST_GROWTH = 1.5;
const SMOOTHING_PASSES = 4;

/** The points from the wall outward at one place on the blade. */
export type Column = readonly Point[];

/** The wall's points, each with the direction of its normal, which rises by a full turn. Corners get a fan of normals. */
function rounded({ upper, lower }: BladeProfile): { point: Point; angle: number }[] {
  const loop = [...lower.slice(0, -1), ...upper.slice(1).toReversed()];
  const [dx, dy] = offset(loop[loop.length - 1], loop[0]);
  let angle = Math.atan2(dy, dx) - Math.PI / 2;
  const wall = loop.flatMap((point, i) => {
    const turn = turnAt(loop.at(i - 1) ?? point, point, loop[(i + 1) % loop.length]);
    // A knife edge turns right round, to either side as round-off has it.
    const bend = turn < -3 ? turn + 2 * Math.PI : turn;
    const shares = bend > 0.3 ? Array.from({ length: 17 }, (_, k) => k / 16) : [0.5];
    angle += bend;
    return shares
      .map((share) => angle - (1 - share) * bend)
      .map((own) => ({ point: stepped(point, rotated([1, 0], own), EDGE_RADIUS), angle: own }));
  });
  return [...wall, { ...wall[0], angle: wall[0].angle + 2 * Math.PI }];
}

/**
 * Layers of four-sided cells round a blade, which grow from the wall.
 *
 * @returns the columns of each side, from the foremost to the rearmost; those two belong to both
 */
export function wallLayers(
  profile: BladeProfile,
  size: SizeField,
  firstHeight: number,
  room: number,
  coarseness: number,
): { upper: Column[]; lower: Column[] } {
  const wall = rounded(profile);
  let sum = 0;
  const cells = wall.map(({ point, angle }, i) => {
    const before = wall[Math.max(0, i - 1)];
    return (sum += Math.hypot(
      distance(before.point, point) / size(...point),
      (angle - before.angle) / (coarseness * TURN_PER_CELL),
    ));
  });
  const count = Math.round(sum);
  const stations = Array.from({ length: count }, (_, k) => bracket(cells, (k * sum) / count));
  let angles = stations.map(([i, share]) => wall[i].angle + share * (wall[i + 1].angle - wall[i].angle));
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) {
    const around = [angles[count - 1] - 2 * Math.PI, ...angles, angles[0] + 2 * Math.PI];
    angles = angles.map((angle, k) => (around[k] + 2 * angle + around[k + 2]) / 4);
  }

  const [thickness, growth] = [Math.min(THICKEST, room), Math.min(FASTEST_GROWTH, GROWTH ** coarseness)];
  const layers = Math.ceil(Math.log(1 + (thickness * (growth - 1)) / firstHeight) / Math.log(growth));
  const heights = Array.from(
    { length: layers + 1 },
    (_, layer) => (thickness * (growth ** layer - 1)) / (growth ** layers - 1),
  );
  const columns = stations.map(([i, share], k) =>
    heights.map((height) =>
      stepped(lerp(wall[i].point, wall[i + 1].point, share), rotated([1, 0], angles[k]), height),
    ),
  );
  const reach = columns.map((column) => column[layers][0]);
  const [nose, tail] = [Math.min, Math.max].map((end) => reach.indexOf(end(...reach)));
  const loop = [...columns.slice(nose), ...columns.slice(0, nose + 1)];
  const split = (tail - nose + count) % count;
  return { lower: loop.slice(0, split + 1), upper: loop.slice(split).toReversed() };
}
