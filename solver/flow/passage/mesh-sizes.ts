import { InputError } from '../../errors.ts';
import type { BladeProfile } from './blade-profile.ts';
import { bracket, distance, lerp, pathsCross, type Point, turnAt } from '../../linalg/plane.ts';
import type { SizeField } from './triangulation.ts';
import { type Column, wallLayers } from './wall-layers.ts';

/** Edge lengths of the medium level, in chords: far from the blade, along it, and at the least on a curve. */
const [FAR_SIZE, WALL_SIZE, SMALLEST_SIZE] = [0.04, 0.014, 0.0012];
/** The flow round a knife edge is singular, and its error falls only as the root of the edge length there. */
const [KNIFE_SIZE, CUSP_SIZE, WEDGE_SIZE] = [1e-4, 3e-4, 0.002];
/** The edge length grows by this much for each unit of distance, and a curved wall turns by this much in one edge. */
const [GROWTH, TURN_PER_EDGE] = [0.14, 0.1];
/** The wall's layers round off the edges, and need no more than this along the wall. */
const SMALLEST_LAYERED = 0.002;
const FEWEST_ACROSS = 10;

export interface PassageLayout {
  /** In chords, as is the margin from the blade to the inlet and to the outlet. */
  readonly pitch: number;
  readonly margin: number;
  /** How much further than that the outlet lies. */
  readonly outletExtra?: number;
  /** Multiplies every edge length. */
  readonly coarseness: number;
  /** For viscous flow: the height of the first of the wall's layers. */
  readonly firstHeight?: number;
}

export const raised = (path: readonly Point[], pitch: number) => path.map(([x, y]): Point => [x, y + pitch]);

const thinned = (side: readonly Point[]) => side.filter((_, i) => i % 10 === 0 || i === side.length - 1);

/** The least distance between two neighbouring blades, in chords. It refuses blades that overlap. */
export function throatWidth({ upper, lower }: BladeProfile, pitch: number): number {
  const above = thinned(raised(lower, pitch));
  if (pathsCross(thinned(upper), above))
    throw new InputError('neighbouring blades overlap. Check the pitch and the stagger.');
  return Math.min(...thinned(upper).map((a) => Math.min(...above.map((b) => distance(a, b)))));
}

function sizeField(profile: BladeProfile, { pitch, coarseness, firstHeight }: PassageLayout): SizeField {
  const { upper, lower } = profile;
  const throat = throatWidth(profile, pitch);
  const far = Math.min(FAR_SIZE * Math.max(1, pitch), Math.max(throat / FEWEST_ACROSS, FAR_SIZE / 4));
  const wall = Math.min(WALL_SIZE, far);

  // Each source is a place with an edge length, from which the length grows.
  const loop = [...upper.toReversed(), ...lower.slice(1)];
  const sources = [
    ...loop[0],
    distance(upper[upper.length - 2], lower[lower.length - 2]) < 5e-5 ? CUSP_SIZE : WEDGE_SIZE,
  ];
  if (Math.abs(turnAt(upper[1], upper[0], lower[1])) > 2) sources.push(...upper[0], KNIFE_SIZE);
  for (let i = 1; i + 1 < loop.length; i++) {
    const span = distance(loop[i - 1], loop[i]) + distance(loop[i], loop[i + 1]);
    const radius = span / (2 * Math.abs(turnAt(loop[i - 1], loop[i], loop[i + 1])));
    const own = Math.max(SMALLEST_SIZE, Math.min(wall, TURN_PER_EDGE * radius));
    const [x, y, last] = sources.slice(-3);
    if (own < 0.8 * last || distance([x, y], loop[i]) > own) sources.push(...loop[i], own);
  }
  const size = grownFrom(sources, GROWTH, far, pitch);
  const smallest = firstHeight ? SMALLEST_LAYERED : 0;
  return (x, y) => coarseness * Math.max(smallest, size(x, y));
}

/** @param sources x, y and an edge length for each */
function grownFrom(sources: readonly number[], growth: number, far: number, pitch: number): SizeField {
  return (x, y) => {
    let size = far;
    for (let k = 0; k < sources.length; k += 3) {
      const dx = x - sources[k];
      const dy = y - sources[k + 1] - pitch * Math.round((y - sources[k + 1]) / pitch);
      size = Math.min(size, sources[k + 2] + growth * Math.sqrt(dx * dx + dy * dy));
    }
    return size;
  };
}

/** Points along a path at the wanted spacing, its ends and corners among them. */
export function spaced(path: readonly Point[], size: SizeField): Point[] {
  const corner = path.findIndex(
    (point, i) => i > 0 && i + 1 < path.length && Math.abs(turnAt(path[i - 1], point, path[i + 1])) > 0.8,
  );
  if (corner > 0)
    return [...spaced(path.slice(0, corner + 1), size), ...spaced(path.slice(corner), size).slice(1)];
  const fine = [path[0]];
  for (let i = 1; i < path.length; i++) {
    const steps = Math.ceil(
      (2 * distance(path[i - 1], path[i])) / Math.min(size(...path[i - 1]), size(...path[i])),
    );
    for (let step = 1; step <= steps; step++) fine.push(lerp(path[i - 1], path[i], step / steps));
  }
  let sum = 0;
  const edges = fine.map(
    (point, i) => (sum += i > 0 ? distance(fine[i - 1], point) / size(...lerp(fine[i - 1], point, 0.5)) : 0),
  );
  const count = Math.max(1, Math.round(sum));
  return Array.from({ length: count + 1 }, (_, k) => {
    const [i, share] = bracket(edges, (k * sum) / count);
    return lerp(fine[i], fine[i + 1], share);
  });
}

/** Each side's columns of points from the wall to where the triangles begin, and the triangles' size. */
export function bladeColumns(
  profile: BladeProfile,
  layout: PassageLayout,
): { sides: Column[][]; size: SizeField } {
  const { pitch, coarseness, firstHeight } = layout;
  const size = sizeField(profile, layout);
  if (!firstHeight)
    return {
      size,
      sides: [profile.upper, profile.lower].map((side) => spaced(side, size).map((point) => [point])),
    };
  const { upper, lower } = wallLayers(
    profile,
    size,
    firstHeight,
    throatWidth(profile, pitch) / 5,
    coarseness,
  );
  const sources = [upper, lower].flatMap((side) => {
    const rim = side.map((column) => column[column.length - 1]);
    return rim.slice(1).flatMap((point, i) => [...lerp(rim[i], point, 0.5), distance(rim[i], point)]);
  });
  return { sides: [upper, lower], size: grownFrom(sources, coarseness * GROWTH, size(1e3, 0), pitch) };
}
