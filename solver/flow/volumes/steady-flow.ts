import { withScratch } from '../../kernels/kernel-memory.ts';
import { norm } from '../../linalg/vector.ts';
import { type BladeProfile, metalAngles } from '../passage/blade-profile.ts';
import { meshPassage, type PassageLayout, type PassageMesh } from '../passage/passage-mesh.ts';
import { bracket } from '../passage/plane.ts';
import { FlowBalance } from './flow-balance.ts';
import { FlowNewton, type NewtonOutcome } from './flow-newton.ts';
import { conservedOf, expandedTo, machAtPressure, massFluxAtMach, speedAtMach, VARIABLES } from './gas.ts';
import { buildGrid, type Grid } from './grid.ts';
import type { FlowConditions } from './non-reflecting.ts';

/** The residual falls to this share of that of the first guess. */
const STEADY_TOLERANCE = 1e-9;
/** The flow is first found on meshes with these edge lengths, as multiples of the medium level's. */
const STARTING_MESHES = [3.5, 2];
/** The outlet lets only weak waves out, so above this exit Mach number the shocks get this many more chords to fade. */
const [TRANSONIC_EXIT, SHOCK_ROOM] = [0.9, 0.6];

export interface SteadyOutcome extends NewtonOutcome {
  readonly grid: Grid;
}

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

/** Loss-free flow that turns and speeds up evenly through the row. */
function firstGuess(
  mesh: PassageMesh,
  profile: BladeProfile,
  { gamma, inletAngle, outlet }: FlowConditions,
): Float64Array {
  const exitAngle = metalAngles(profile)[1];
  const exitMach =
    'pressure' in outlet
      ? machAtPressure(gamma, outlet.pressure)
      : machAtMassFlux(gamma, outlet.massFlux / Math.cos(exitAngle));
  const inletMach = machAtMassFlux(
    gamma,
    (massFluxAtMach(gamma, exitMach) * Math.cos(exitAngle)) / Math.cos(inletAngle),
  );
  const [nose, tail] = [profile.upper[0][0], profile.upper[profile.upper.length - 1][0]];
  const state = new Float64Array(VARIABLES * mesh.nodeCount);
  for (let node = 0; node < mesh.nodeCount; node++) {
    const share = Math.max(0, Math.min(1, (mesh.points[2 * node] - nose) / (tail - nose)));
    const speed = speedAtMach(gamma, inletMach + share * (exitMach - inletMach));
    state.set(
      conservedOf(gamma, expandedTo(gamma, speed, inletAngle + share * (exitAngle - inletAngle))),
      VARIABLES * node,
    );
  }
  return state;
}

/** A state on another mesh of the same passage, linear in the triangle that best holds each node. */
function transferred(state: Float64Array, from: PassageMesh, to: PassageMesh): Float64Array {
  const result = new Float64Array(VARIABLES * to.nodeCount);
  const depths = new Float64Array(to.nodeCount).fill(-Infinity);
  const xs = Array.from({ length: to.nodeCount }, (_, node) => to.points[2 * node]);
  for (let k = 0; k < from.triangles.length; k += 3) {
    const corners = Array.from(from.triangles.subarray(k, k + 3));
    const [[ax, bx, cx], [ay, by, cy]] = [0, 1].map((axis) =>
      corners.map((point) => from.points[2 * point + axis]),
    );
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    const [left, right] = [Math.min(ax, bx, cx) - Math.sqrt(area), Math.max(ax, bx, cx) + Math.sqrt(area)];
    for (let node = bracket(xs, left)[0]; xs[node] <= right; node++) {
      const dx = xs[node] - ax;
      const dy = to.points[2 * node + 1] - ay;
      const second = (dx * (cy - ay) - dy * (cx - ax)) / area;
      const third = (dy * (bx - ax) - dx * (by - ay)) / area;
      const depth = Math.min(1 - second - third, second, third);
      if (depth <= depths[node] || depth < -1) continue;
      depths[node] = depth;
      const weights = [1 - second - third, second, third].map((weight) => Math.max(0, weight));
      const total = weights[0] + weights[1] + weights[2];
      for (let i = 0; i < VARIABLES; i++)
        result[VARIABLES * node + i] =
          corners.reduce((sum, point, a) => sum + weights[a] * state[VARIABLES * from.nodes[point] + i], 0) /
          total;
    }
  }
  return result;
}

/** Meshes the passage and finds its steady flow, from that on coarser meshes. */
export function solveSteady(
  profile: BladeProfile,
  layout: PassageLayout,
  conditions: FlowConditions,
  onProgress?: (share: number) => void,
): SteadyOutcome {
  const levels = [...STARTING_MESHES.filter((level) => level > 1.2 * layout.coarseness), layout.coarseness];
  const { gamma, outlet } = conditions;
  const outletExtra =
    'pressure' in outlet && machAtPressure(gamma, outlet.pressure) > TRANSONIC_EXIT ? SHOCK_ROOM : 0;
  let last: SteadyOutcome | undefined;
  for (const [index, coarseness] of levels.entries()) {
    const grid = buildGrid(meshPassage(profile, { ...layout, coarseness, outletExtra }));
    const isFinal = index === levels.length - 1;
    const coarser = last;
    last = withScratch((memory) => {
      const balance = new FlowBalance(memory, grid, conditions);
      const newton = new FlowNewton(memory, balance);
      const guess = firstGuess(grid.mesh, profile, conditions);
      // A guess that is already the answer, as on a flat plate, still counts as rough.
      const rough = Math.max(1, norm(newton.residual(guess)));
      let start = coarser ? transferred(coarser.state, coarser.grid.mesh, grid.mesh) : guess;
      if (!coarser) {
        balance.volumes.sharpness = 0;
        start = newton.solve(guess, {
          tolerance: 1e-3 * rough,
          mostSteps: 60,
          patience: 30,
          courant: 5,
        }).state;
        balance.volumes.sharpness = 1;
      }
      const tolerance = (isFinal ? STEADY_TOLERANCE : 1e-4) * rough;
      const onStep = (residuals: readonly number[]) =>
        isFinal &&
        onProgress?.(
          0.25 +
            0.75 *
              Math.max(0, Math.log(residuals[residuals.length - 1] / rough) / Math.log(STEADY_TOLERANCE)),
        );
      const outcome = newton.solve(start, {
        tolerance,
        mostSteps: isFinal ? 200 : 60,
        patience: 50,
        courant: 50,
        onStep,
      });
      return { ...outcome, grid, residuals: outcome.residuals.map((value) => value / rough) };
    });
  }
  return last as SteadyOutcome;
}
