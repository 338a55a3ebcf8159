import type { FlutterAnalysis, FlutterProblem } from '../../solver/flutter/analysis.ts';
import { chooseSamples, sampledInfluence } from '../../solver/flutter/sampled-influence.ts';
import { zeroVector } from '../../solver/linalg/vector.ts';
import type { MatrixLine } from '../../solver/vibration/linearized-force.ts';
import type { Motion } from '../../solver/vibration/structure.ts';
import type { OutsideSolver } from '../external/outside-solver.ts';
import type { Stages } from './stages.ts';

/** The limit cycles with an outside solver. G, if it is wanted, comes from moving each coordinate alone, as in the paper. */
export async function outsideRun(
  solver: OutsideSolver,
  problem: Omit<FlutterProblem, 'air' | 'influence'>,
  stages: Stages,
): Promise<{ influence?: MatrixLine; analysis: FlutterAnalysis }> {
  const { mode, structure, settings } = problem;
  const [{ mass }] = structure.harmonics;
  const eachCoordinate = Array.from({ length: mass.rows }, (_, j) => {
    const shape = zeroVector(mass.rows);
    shape.re[j] = mode.onset / Math.sqrt(mass.re[j * (mass.rows + 1)]);
    return shape;
  });
  const samples =
    settings.refined === 'sampled' ? chooseSamples(mode, mass) : { shapes: eachCoordinate, mass };
  let count = 0;
  const forces = async (motion: Motion) =>
    (await solver.answer(motion, `Outside flow, ${++count} of ${2 * samples.shapes.length}`)).forces;
  const influence = await sampledInfluence({ forces }, samples, [mode.slip.omega, mode.stick.omega]);
  const analysis = await stages.conduct(
    'Limit cycles',
    'findLimitCycles',
    { ...problem, influence, lacksInfluence: true },
    ({ motion }: { motion: Motion }) => solver.answer(motion),
  );
  return { influence, analysis };
}
