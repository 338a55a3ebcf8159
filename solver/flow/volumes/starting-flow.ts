// Where the search for a steady flow starts.
import { type BladeProfile, metalAngles } from '../passage/blade-profile.ts';
import { type PassageMesh, pointOf } from '../passage/passage-mesh.ts';
import { bracket, distance, lerp, nearestOnPath, offset, stepped } from '../../linalg/plane.ts';
import { conservedOf, expandedTo, machAtPressure, massFluxAtMach, speedAtMach, widthOf } from './gas.ts';
import type { FlowConditions } from './non-reflecting.ts';
import { layerGuess } from './viscosity.ts';

/** Of the first guess's boundary layer, in chords. */
const GUESSED_THICKNESS = 0.015;

/** The subsonic Mach number of a loss-free mass flux, or nearly 1 if there is none. */
function machAtMassFlux(gamma: number, massFlux: number): number {
  let [low, high] = [0, 0.9];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (massFluxAtMach(gamma, middle) < massFlux) low = middle;
    else high = middle;
  }
  return low;
}

/** The loss-free Mach numbers at inlet and exit, with the flow leaving at the metal angle. */
export function endMachNumbers(
  profile: BladeProfile,
  { gamma, inletAngle, outlet }: FlowConditions,
): [inlet: number, exit: number] {
  const exitAngle = metalAngles(profile)[1];
  const exit =
    'pressure' in outlet
      ? machAtPressure(gamma, outlet.pressure)
      : machAtMassFlux(gamma, outlet.massFlux / Math.cos(exitAngle));
  return [
    machAtMassFlux(gamma, (massFluxAtMach(gamma, exit) * Math.cos(exitAngle)) / Math.cos(inletAngle)),
    exit,
  ];
}

/** Loss-free flow that turns and speeds up evenly through the row, with a boundary layer if it is viscous. */
export function firstGuess(
  mesh: PassageMesh,
  profile: BladeProfile,
  conditions: FlowConditions,
): Float64Array {
  const { gamma, inletAngle, viscosity } = conditions;
  const [exitAngle, [inletMach, exitMach]] = [metalAngles(profile)[1], endMachNumbers(profile, conditions)];
  const [nose, tail] = [profile.upper[0][0], profile.upper[profile.upper.length - 1][0]];
  const heights = new Float64Array(mesh.nodes.length).fill(Infinity);
  for (const column of mesh.columns)
    for (const point of column) heights[point] = distance(pointOf(mesh, column[0]), pointOf(mesh, point));
  const width = widthOf(conditions);
  const state = new Float64Array(width * mesh.nodeCount);
  for (let node = 0; node < mesh.nodeCount; node++) {
    const share = Math.max(0, Math.min(1, (mesh.points[2 * node] - nose) / (tail - nose)));
    const speed = speedAtMach(gamma, inletMach + share * (exitMach - inletMach));
    const [density, u, v, pressure] = expandedTo(gamma, speed, inletAngle + share * (exitAngle - inletAngle));
    const [kept, ...turbulence] = viscosity
      ? layerGuess(
          viscosity,
          speed,
          Math.min(1, heights[node] + (viscosity.wallHeight ?? 0)),
          GUESSED_THICKNESS,
        )
      : [1];
    state.set(
      [
        ...conservedOf(gamma, [density, kept * u, kept * v, pressure]),
        ...turbulence.map((value) => density * value),
      ],
      width * node,
    );
  }
  return state;
}

/** A mesh's points, with its layers moved onto another mesh's wall, which may lie many of them away on a curve. */
function placesOnWallOf(other: PassageMesh, mesh: PassageMesh): Float64Array {
  const places = mesh.points.slice();
  const onBlade = (own: PassageMesh, point: number, blade: number) =>
    stepped(pointOf(own, point), [0, own.pitch], -blade);
  const wall = other.walls.flatMap((path, blade) =>
    Array.from(path, (point) => onBlade(other, point, blade)),
  );
  mesh.columns.forEach((column, k) => {
    const foot = onBlade(mesh, column[0], Number(k >= mesh.walls[0].length));
    const [i, share] = nearestOnPath(wall, foot);
    const shift = offset(foot, lerp(wall[i], wall[i + 1], share));
    for (const point of column) places.set(stepped(pointOf(mesh, point), shift, 1), 2 * point);
  });
  return places;
}

/** A state on another mesh of the same passage, linear in the triangle that best holds each node. */
export function transferred(state: Float64Array, from: PassageMesh, to: PassageMesh): Float64Array {
  const width = state.length / from.nodeCount;
  const places = placesOnWallOf(from, to);
  const result = new Float64Array(width * to.nodeCount);
  const depths = new Float64Array(to.nodeCount).fill(-Infinity);
  const order = Array.from({ length: to.nodeCount }, (_, node) => node).toSorted(
    (a, b) => places[2 * a] - places[2 * b],
  );
  const xs = order.map((node) => places[2 * node]);
  for (let k = 0; k < from.triangles.length; k += 3) {
    const corners = Array.from(from.triangles.subarray(k, k + 3));
    const [[ax, bx, cx], [ay, by, cy]] = [0, 1].map((axis) =>
      corners.map((point) => from.points[2 * point + axis]),
    );
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    const [left, right] = [Math.min(ax, bx, cx) - Math.sqrt(area), Math.max(ax, bx, cx) + Math.sqrt(area)];
    for (let rank = bracket(xs, left)[0]; xs[rank] <= right; rank++) {
      const node = order[rank];
      const dx = xs[rank] - ax;
      // The two meshes may part their passages at different places.
      const dy = places[2 * node + 1] - ay - to.pitch * Math.round((places[2 * node + 1] - ay) / to.pitch);
      const second = (dx * (cy - ay) - dy * (cx - ax)) / area;
      const third = (dy * (bx - ax) - dx * (by - ay)) / area;
      const depth = Math.min(1 - second - third, second, third);
      if (depth <= depths[node]) continue;
      depths[node] = depth;
      const weights = [1 - second - third, second, third].map((weight) => Math.max(0, weight));
      const total = weights[0] + weights[1] + weights[2];
      for (let i = 0; i < width; i++)
        result[width * node + i] =
          corners.reduce((sum, point, a) => sum + weights[a] * state[width * from.nodes[point] + i], 0) /
          total;
    }
  }
  return result;
}
