// The mid-span mesh is bent to fit each other section, so that the planes differ in their points alone.
import { InputError } from '../../errors.ts';
import {
  arcLengths,
  bracket,
  cross2,
  dot2,
  lerp,
  mix,
  nearestOnPath,
  offset,
  type Point,
  rotated,
  signedArea,
  stepped,
} from '../../linalg/plane.ts';
import type { BladeProfile } from '../passage/blade-profile.ts';
import { throatWidth } from '../passage/mesh-sizes.ts';
import { type PassageMesh, pointOf } from '../passage/passage-mesh.ts';
import { type Grid, openNodes, reshaped } from '../volumes/grid.ts';
import { spread } from '../volumes/mesh-motion.ts';
import { middleOf, type SectionPlace } from './annulus.ts';

/** The mesh is bent in about this many steps from mid-span to either end. */
const BENDING_STEPS = 12;
const SMOOTHING_PASSES = 6;

export interface PlacedSection extends SectionPlace {
  /** In its own chords, from its own leading edge. */
  readonly profile: BladeProfile;
}

/** Once round the blade: each column of points that moves with the wall, and the passage of its blade. */
function columnsOf({ columns, walls }: PassageMesh) {
  const all =
    columns.length > 0 ? columns : walls.flatMap((wall) => Array.from(wall, (point) => Int32Array.of(point)));
  const upper = walls[0].length;
  return all
    .map((points, k) => ({ points, passage: Number(k >= upper) }))
    .filter((_, k) => k !== upper && k !== all.length - 1);
}

/** Each wall point on any section: on the same side, at the same share of that side's length, and as far off it. */
function wallFollower(mesh: PassageMesh, { upper, lower }: BladeProfile): (profile: BladeProfile) => Point[] {
  const feet = columnsOf(mesh).map(({ points, passage }) => {
    const foot = stepped(pointOf(mesh, points[0]), [0, mesh.pitch], -passage);
    const [near, far] = (passage ? [1, 0] : [0, 1]).map((side) => {
      const path = [upper, lower][side];
      const [i, share] = nearestOnPath(path, foot);
      return { side, i, share, gap: offset(lerp(path[i], path[i + 1], share), foot) };
    });
    return Math.hypot(...far.gap) < 0.5 * Math.hypot(...near.gap) - 1e-9 ? far : near;
  });
  const own = [upper, lower].map(arcLengths);
  return (profile) => {
    const paths = [profile.upper, profile.lower];
    const lengths = paths.map(arcLengths);
    const slant = (sides: BladeProfile) => {
      const [x, y] = offset(sides.upper[0], sides.upper[sides.upper.length - 1]);
      return Math.atan2(y, x);
    };
    const twist = slant(profile) - slant({ ...profile, upper });
    return feet.map(({ side, i, share, gap }) => {
      const along = mix(own[side][i], own[side][i + 1], share) / own[side][own[side].length - 1];
      const [j, part] = bracket(lengths[side], along * lengths[side][lengths[side].length - 1]);
      return stepped(lerp(paths[side][j], paths[side][j + 1], part), rotated(gap, twist));
    });
  };
}

/** By how much the wall has turned at each point of a loop. */
function turnsBetween(from: readonly Point[], to: readonly Point[]): number[] {
  const around = <T>(loop: readonly T[], k: number) =>
    [loop[(k + loop.length - 1) % loop.length], loop[(k + 1) % loop.length]] as const;
  let turns = from.map((_, k) => {
    const [before, after] = [from, to].map((loop) => offset(...around(loop, k)));
    return Math.atan2(cross2(before, after), dot2(before, after));
  });
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) {
    const last = turns;
    turns = last.map((turn, k) => (turn + mix(...around(last, k), 0.5)) / 2);
  }
  return turns;
}

/** The mid-span mesh's points, with those of the wall's columns moved onto a section. */
function fittedColumns(
  mesh: PassageMesh,
  feet: readonly Point[],
  pitch: number,
  scale: number,
): Float64Array {
  const columns = columnsOf(mesh);
  const own = columns.map(({ points, passage }) =>
    stepped(pointOf(mesh, points[0]), [0, mesh.pitch], -passage),
  );
  const turns = turnsBetween(own, feet);
  const fitted = mesh.points.slice();
  columns.forEach(({ points, passage }, k) => {
    const foot = stepped(feet[k], [0, pitch], passage);
    for (const point of points)
      fitted.set(
        stepped(foot, rotated(offset(pointOf(mesh, points[0]), pointOf(mesh, point)), turns[k]), scale),
        2 * point,
      );
  });
  return fitted;
}

/** Moves a grid's columns a share of the way to their places, and its other nodes with them. */
function bent(grid: Grid, fitted: Float64Array, finalPitch: number, share: number): Grid {
  const { mesh } = grid;
  const pitch = mix(mesh.pitch, finalPitch, share);
  const points = mesh.points.map((value, k) => (k & 1 ? (value * pitch) / mesh.pitch : value));
  const columns = columnsOf(mesh).flatMap((column) => [...column.points]);
  const given = new Float64Array(2 * mesh.nodeCount);
  for (const k of columns.flatMap((node) => [2 * node, 2 * node + 1]))
    given[k] = mix(mesh.points[k], fitted[k], share) - points[k];
  const sides = openNodes(mesh);
  const edges = [mesh.walls[0][0], mesh.walls[0][mesh.walls[0].length - 1]];
  sides.forEach((nodes, side) => nodes.forEach((node) => (given[2 * node + 1] = given[2 * edges[side] + 1])));
  // x and y ride as the real and imaginary parts of one field.
  const shifts = spread(grid, [...columns, ...sides.flatMap((nodes) => [...nodes])], given, 0);
  return reshaped(
    grid,
    points.map((value, k) => value + shifts[2 * mesh.nodes[k >> 1] + (k & 1)]),
    pitch,
  );
}

function isFolded(mesh: PassageMesh): boolean {
  for (let k = 0; k < mesh.triangles.length; k += 3)
    if (!(signedArea(Array.from(mesh.triangles.subarray(k, k + 3), (point) => pointOf(mesh, point))) > 0))
      return true;
  return false;
}

/**
 * Each section's mesh points.
 *
 * @param grid of the middle section, whose leading edge is the origin
 */
export function stackPlanes(grid: Grid, sections: readonly PlacedSection[]): Float64Array[] {
  const [middle, half] = [middleOf(sections), sections.length >> 1];
  const follow = wallFollower(grid.mesh, middle.profile);
  const throat = throatWidth(middle.profile, grid.mesh.pitch);
  const steps = Math.ceil(BENDING_STEPS / half);
  const planes = sections.map(() => grid.mesh.points);
  for (const outward of [-1, 1]) {
    for (let index = half + outward, last = grid; sections[index]; index += outward) {
      const { radius, leadingEdge, chord, profile } = sections[index];
      const pitch = (grid.mesh.pitch * radius) / middle.radius;
      const feet = follow(profile).map((foot) => stepped(leadingEdge, foot, chord));
      const scale = chord * Math.min(1, throatWidth(profile, pitch / chord) / throat);
      const fitted = fittedColumns(grid.mesh, feet, pitch, scale);
      for (let step = steps; step > 0; step--) last = bent(last, fitted, pitch, 1 / step);
      if (isFolded(last.mesh))
        throw new InputError(
          `The blade at ${Math.round((100 * index) / (sections.length - 1))}% of its span is too unlike its mid-span section for one mesh to fit both. ` +
            'Try a larger flow.margin, or leave out flow.annulus to use strips.',
        );
      planes[index] = last.mesh.points;
    }
  }
  return planes;
}
