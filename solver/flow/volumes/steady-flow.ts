import { withScratch } from '../../kernels/kernel-memory.ts';
import type { BladeProfile } from '../passage/blade-profile.ts';
import type { PassageLayout } from '../passage/mesh-sizes.ts';
import { meshPassage } from '../passage/mesher.ts';
import { FlowBalance } from './flow-balance.ts';
import { FlowNewton, type NewtonOutcome } from './flow-newton.ts';
import { machAtPressure } from './gas.ts';
import { buildGrid, type Grid } from './grid.ts';
import type { FlowConditions } from './non-reflecting.ts';
import { firstGuess, transferred } from './starting-flow.ts';

/** The residual falls to this share of that of the first guess. */
const STEADY_TOLERANCE = 1e-9;
/** The flow is first found on meshes with these edge lengths, as multiples of the medium level's. */
const STARTING_MESHES = [3.5, 2];
/** The outlet lets only weak waves out, so above this exit Mach number the shocks get this many more chords to fade. */
const [TRANSONIC_EXIT, SHOCK_ROOM] = [0.9, 0.6];

export interface SteadyOutcome extends NewtonOutcome {
  readonly grid: Grid;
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
    const grid = buildGrid(
      meshPassage(profile, {
        ...layout,
        coarseness,
        outletExtra,
        firstHeight: layout.firstHeight && (layout.firstHeight * coarseness) / layout.coarseness,
      }),
    );
    const isFinal = index === levels.length - 1;
    const coarser = last;
    last = withScratch((memory) => {
      const balance = new FlowBalance(memory, grid, conditions);
      const newton = new FlowNewton(memory, balance);
      const guess = firstGuess(grid.mesh, profile, conditions);
      // A guess that is already the answer, as on a flat plate, still counts as rough.
      const rough = Math.max(1, newton.residualNorm(guess));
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
