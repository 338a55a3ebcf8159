import { withScratch } from '../../solver/kernels/kernel-memory.ts';
import { allocateMatrix, FlowBalance, STEADY } from '../../solver/flow/volumes/flow-balance.ts';
import { VARIABLES } from '../../solver/flow/volumes/gas.ts';
import { addHarmonic, projectHarmonic, withImages } from '../../solver/flow/volumes/harmonics.ts';
import type { SteadyFlow } from '../../solver/flow/volumes/linear-flow.ts';
import { BlockLu } from '../../solver/linalg/block-lu.ts';
import { along, norm } from '../../solver/linalg/vector.ts';

const TOLERANCE = 1e-8;
const MOST_ITERATIONS = 200;
const BOUNDARY_HARMONICS = 4;

/**
 * Marches blades that all move in phase, by second-order backward differences. It shares the fluxes with
 * the harmonic balance, but none of its time discretization. The inlet and outlet take their waves from the period before.
 *
 * @returns the first harmonic of the wall faces' loads in the last period
 */
export function marchInTime(
  { grid, conditions, state: steady }: SteadyFlow,
  omega: number,
  shape: Float64Array,
  steps: number,
  periods: number,
): Float64Array {
  return withScratch((memory) => {
    const balance = new FlowBalance(memory, grid, conditions, { ...STEADY, omega });
    const { volumes } = balance;
    const placement = volumes.newPlacement();
    const factors = new BlockLu(memory, grid.plan, VARIABLES, 1);
    const matrix = allocateMatrix(memory, balance);
    const rate = (omega * steps) / (2 * Math.PI);
    const factor = () => {
      const jacobian = volumes.newJacobian();
      volumes.addJacobian(jacobian, placement, 1, true);
      jacobian.exterior.fill(0);
      balance.writeMatrix(
        matrix.values,
        jacobian,
        steady,
        0,
        balance.restVolumes.map((volume) => 1.5 * rate * volume),
      );
      factors.factor(matrix.address);
    };

    let state = steady;
    const atRest = steady.map((value, i) => value * balance.restVolumes[i >> 2]);
    let contents = [atRest, atRest];
    const harmonic = new Float64Array(volumes.loads.length);
    const newPeriod = () =>
      Array.from({ length: BOUNDARY_HARMONICS + 1 }, (_, k) => new Float64Array((k ? 2 : 1) * steady.length));
    let [period, exterior] = [newPeriod(), balance.boundaries.exterior([steady], omega, 0)];
    for (let step = 1; step <= steps * periods; step++) {
      const phase = (2 * Math.PI * step) / steps;
      // The motion grows over the first period.
      const size = step < steps ? Math.sin(phase / 4) ** 2 : 1;
      volumes.rest();
      balance.move(shape, 1, [phase, phase], size);
      volumes.place(placement);
      exterior.forEach((own, k) => addHarmonic(volumes.exterior, own, k, [phase, phase]));
      const contentOf = (values: Float64Array) =>
        values.map((value, i) => value * placement.volumes[2 * (i >> 2)]);
      for (let iteration = 0, before = Infinity; ; iteration++) {
        addHarmonic(volumes.conserved, withImages(grid, state, 0), 0, []);
        volumes.evaluate(placement);
        const residual = contentOf(state).map(
          (now, i) =>
            volumes.residual[2 * i] + rate * (1.5 * now - 2 * contents[0][i] + 0.5 * contents[1][i]),
        );
        if (norm(residual) < TOLERANCE) break;
        if (!(norm(residual) >= 0) || iteration > MOST_ITERATIONS)
          throw new Error('A time step did not converge.');
        if (step === 1 || norm(residual) > 0.4 * before) factor();
        before = norm(residual);
        state = along(state, factors.solve(residual), -1);
      }
      contents = [contentOf(state), contents[0]];
      period.forEach((own, k) => projectHarmonic(own, volumes.conserved, k, [phase, phase], 0.5 / steps));
      if (step % steps === 0)
        [period, exterior] = [newPeriod(), balance.boundaries.exterior(period, omega, 0)];
      if (step <= steps * (periods - 1)) continue;
      volumes.loads.forEach(
        (load, k) => (harmonic[k] += (2 / steps) * load * (k % 2 ? -Math.sin(phase) : Math.cos(phase))),
      );
    }
    return harmonic;
  });
}
