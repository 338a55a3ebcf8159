import { InputError } from '../../errors.ts';
import type { BladeProfile } from './blade-profile.ts';
import { bracket, distance, lerp, pathsCross, type Point, signedArea, turnAt } from './plane.ts';
import { type SizeField, triangulate } from './triangulation.ts';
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
const SMALLEST_ANGLE = 5;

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

/** A point of the mesh is one of its nodes, moved by a whole number of pitches toward +θ. */
export interface PassageMesh {
  readonly pitch: number;
  /** Nodes carry the unknowns. They are the first points, with no shift. */
  readonly nodeCount: number;
  /** [points][2], in chords. */
  readonly points: Float64Array;
  readonly nodes: Int32Array;
  readonly shifts: Int32Array;
  /** Points, [triangles][3], counterclockwise. */
  readonly triangles: Int32Array;
  /** So many pairs of the last triangles, (a, b, c) and (a, c, d), are the four-sided cells of the wall's layers. */
  readonly quadCount: number;
  /** The layers' points from the wall outward, at each point of `walls`. */
  readonly columns: readonly Int32Array[];
  /** Paths of points with the flow on their left: the upper side aft, then the next blade's lower side forward. */
  readonly walls: readonly Int32Array[];
  /** Evenly spaced points toward +θ; the last is the first, a pitch on. */
  readonly inlet: Int32Array;
  readonly outlet: Int32Array;
}

export interface MeshQuality {
  /** The control volumes, one round each node. */
  readonly cells: number;
  readonly triangles: number;
  readonly wallNodes: number;
  /** Of any triangle outside the wall's layers, in degrees. */
  readonly smallestAngle: number;
  readonly largestAngle: number;
  /** In chords. */
  readonly shortestEdge: number;
  readonly longestEdge: number;
}

export const pointOf = ({ points }: Pick<PassageMesh, 'points'>, index: number): Point => [
  points[2 * index],
  points[2 * index + 1],
];

const raised = (path: readonly Point[], pitch: number) => path.map(([x, y]): Point => [x, y + pitch]);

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
function spaced(path: readonly Point[], size: SizeField): Point[] {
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

const line = (from: Point, to: Point, steps: number) =>
  Array.from({ length: steps + 1 }, (_, k) => lerp(from, to, k / steps));

export function meshQuality(mesh: PassageMesh): MeshQuality {
  let [smallestAngle, largestAngle, shortestEdge, longestEdge] = [180, 0, Infinity, 0];
  for (let k = 0; k < mesh.triangles.length - 6 * mesh.quadCount; k++) {
    const [a, b, c] = [0, 1, 2].map((i) => pointOf(mesh, mesh.triangles[k - (k % 3) + ((k + i) % 3)]));
    const turn = turnAt(a, b, c);
    // A folded triangle turns to the right, and counts as having no angle.
    const angle = turn > 0 ? 180 - (180 * turn) / Math.PI : 0;
    [smallestAngle, largestAngle] = [Math.min(smallestAngle, angle), Math.max(largestAngle, angle)];
    [shortestEdge, longestEdge] = [
      Math.min(shortestEdge, distance(a, b)),
      Math.max(longestEdge, distance(a, b)),
    ];
  }
  const wallNodes = mesh.walls.reduce((sum, wall) => sum + wall.length - 1, 0);
  const triangles = mesh.triangles.length / 3 - 2 * mesh.quadCount;
  return {
    cells: mesh.nodeCount,
    triangles,
    wallNodes,
    smallestAngle,
    largestAngle,
    shortestEdge,
    longestEdge,
  };
}

/** Refuses a mesh with a folded or flat cell, or one that does not fill exactly its passage. */
export function requireSound(mesh: PassageMesh, area: number): void {
  const areas = Array.from({ length: mesh.triangles.length / 3 }, (_, t) =>
    signedArea(Array.from(mesh.triangles.subarray(3 * t, 3 * t + 3), (point) => pointOf(mesh, point))),
  );
  const isFilled = Math.abs(areas.reduce((a, b) => a + b) / area - 1) < 1e-9;
  if (isFilled && areas.every((own) => own > 0) && meshQuality(mesh).smallestAngle >= SMALLEST_ANGLE) return;
  throw new InputError(
    'its passage mesh has a folded or flat cell. Look for a spike or a notch in the outline.',
  );
}

/** Each side's columns of points from the wall to where the triangles begin, and the triangles' size. */
function bladeColumns(profile: BladeProfile, layout: PassageLayout): { sides: Column[][]; size: SizeField } {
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

/** Meshes the passage from one blade's upper side to the next one's lower side. */
export function meshPassage(profile: BladeProfile, layout: PassageLayout): PassageMesh {
  const { pitch, margin, outletExtra = 0 } = layout;
  const { sides, size } = bladeColumns(profile, layout);
  const [upper, lower] = sides.map((side) => side.map((column) => column[column.length - 1]));
  const [nose, tail] = [upper[0], upper[upper.length - 1]];
  const [entry, exit]: Point[] = [
    [nose[0] - margin, nose[1]],
    [tail[0] + margin + outletExtra, tail[1]],
  ];
  const [front, back] = [spaced(line(entry, nose, 100), size), spaced(line(tail, exit, 100), size)];
  // An odd count leaves no circumferential wave of undecided direction in the steady flow.
  const [inlet, outlet] = [entry, exit].map(([x, y]) =>
    line([x, y], [x, y + pitch], Math.max(7, Math.round(pitch / size(x, y)) | 1)),
  );

  // Each stretch leaves out its last point, which begins the next.
  const stretches = [
    front,
    upper,
    back,
    outlet,
    ...[back, lower, front].map((path) => raised(path, pitch).toReversed()),
    inlet.toReversed(),
  ];
  const polygon = stretches.flatMap((path) => path.slice(0, -1));
  let next = 0;
  const [low0, upperWall, low1, outletPath, high1, lowerWall, high0, inletPath] = stretches.map((path) => {
    const start = next;
    next += path.length - 1;
    return path.map((_, k) => (start + k) % polygon.length);
  });
  const { points, triangles } = triangulate(polygon, size);

  const originals = new Map(
    [...low0, ...low1].map((point, k) => [[...high0.toReversed(), ...high1.toReversed()][k], point]),
  );
  const [above, below] = [sides[0], sides[1].map((column) => raised(column, pitch)).toReversed()].map(
    (side, wall) =>
      side.map((column, k) => [
        ...column.slice(0, -1).map((point) => points.push(...point) / 2 - 1),
        [upperWall, lowerWall][wall][k],
      ]),
  );
  for (const [own, image] of [
    [above[0], below[below.length - 1]],
    [above[above.length - 1], below[0]],
  ])
    image.forEach((point, layer) => originals.set(point, own[layer]));
  const quads = [above, below].flatMap((side) =>
    side
      .slice(1)
      .flatMap((next, k) =>
        next
          .slice(1)
          .flatMap((corner, j) => [side[k][j], next[j], corner, side[k][j], corner, side[k][j + 1]]),
      ),
  );
  const indices = Array.from({ length: points.length / 2 }, (_, point) => point);
  const order = [
    ...indices.filter((point) => !originals.has(point)).toSorted((a, b) => points[2 * a] - points[2 * b]),
    ...originals.keys(),
  ];
  const places = new Int32Array(order.length);
  order.forEach((point, place) => (places[point] = place));
  const renumbered = (list: readonly number[]) => Int32Array.from(list, (point) => places[point]);
  const mesh = {
    pitch,
    nodeCount: order.length - originals.size,
    points: Float64Array.from(order.flatMap((point) => [points[2 * point], points[2 * point + 1]])),
    nodes: renumbered(order.map((point) => originals.get(point) ?? point)),
    shifts: Int32Array.from(order, (point) => Number(originals.has(point))),
    triangles: renumbered([...triangles, ...quads]),
    quadCount: quads.length / 6,
    columns: quads.length > 0 ? [...above, ...below].map(renumbered) : [],
    walls: [above, below].map((side) => renumbered(side.map(([foot]) => foot))),
    inlet: renumbered(inletPath.toReversed()),
    outlet: renumbered(outletPath),
  };
  const blade = signedArea([...sides[1], ...sides[0].toReversed()].map(([foot]) => foot));
  requireSound(mesh, (exit[0] - entry[0]) * pitch - blade);
  return mesh;
}
