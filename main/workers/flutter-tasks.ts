import type { LinearAerodynamics } from '../../solver/flow/aerodynamics.ts';
import { flatPlateModel, type FlatPlateWheel } from '../../solver/flow/flat-plate-model.ts';
import { matrixModel } from '../../solver/flow/matrix-model.ts';
import { airDamping } from '../../solver/flutter/air-damping.ts';
import { analyseFlutter, type FlutterAnalysis, type FlutterProblem } from '../../solver/flutter/analysis.ts';
import { type LinearMode, linearModes } from '../../solver/vibration/linear-modes.ts';
import { lineThrough, type MatrixLine } from '../../solver/vibration/linearized-force.ts';
import type { FrictionPoint, ReducedMatrices } from '../../solver/vibration/structure.ts';
import type { LinearState } from '../study/reports.ts';
import type { TaskContext } from './messages.ts';

/** A flow model as plain data, which can cross to a worker. */
export type AirDescription =
  | { readonly model: 'flat-plate'; readonly wheel: FlatPlateWheel }
  | { readonly model: 'matrix'; readonly table: readonly MatrixLine[] };

function aerodynamics(air: AirDescription): LinearAerodynamics {
  return air.model === 'flat-plate' ? flatPlateModel(air.wheel) : matrixModel(air.table);
}

/** G, linear in frequency through its values at slip and stick. */
export async function influenceLine({
  air,
  omegas,
}: {
  air: AirDescription;
  omegas: readonly [number, number];
}): Promise<MatrixLine> {
  const model = aerodynamics(air);
  const [slip, stick] = await Promise.all(
    omegas.map(async (omega) => ({ omega, matrix: await model.influence(omega) })),
  );
  return lineThrough(slip, stick);
}

export function findLimitCycles(
  problem: Omit<FlutterProblem, 'air'> & { air: AirDescription },
  { onProgress }: TaskContext,
): Promise<FlutterAnalysis> {
  return analyseFlutter({ ...problem, air: aerodynamics(problem.air) }, onProgress);
}

/** One wave's point on the flutter curve. */
export async function linearFlutter(input: {
  matrices: ReducedMatrices;
  points: readonly FrictionPoint[];
  mode: number;
  air: AirDescription;
}) {
  const model = aerodynamics(input.air);
  const [stick, slip] = [input.points, []].map(
    (stuck) => linearModes(input.matrices, stuck, input.mode)[input.mode - 1],
  );
  const state = async (mode: LinearMode): Promise<LinearState> => ({
    frequency: mode.omega / (2 * Math.PI),
    aeroDamping: await airDamping(model, mode),
  });
  return {
    stick: await state(stick),
    slip: await state(slip),
    nearResonance: model.doubts([stick.omega, slip.omega]).length > 0,
  };
}
