import { dampingOf } from '../../solver/flutter/air-damping.ts';
import { apply, column, conjugate, fromColumns } from '../../solver/linalg/matrix.ts';
import { phaseAngle } from '../../solver/structure/sector.ts';
import { linearModes } from '../../solver/vibration/linear-modes.ts';
import type { FlowCase } from '../case/schema.ts';
import { spanFlow } from './flow-annulus.ts';
import { resolutionDoubts, resonantStrips, wallMotion } from './flow-strips.ts';
import type { LinearState } from './reports.ts';
import type { Stages } from './stages.ts';
import { everyWave, type WaveSurvey } from './wave-survey.ts';
import type { Wheel } from './wheel.ts';

/** Every wave's damping from the linearized flow: one solution for stick, and one for slip. */
export async function surveyWithSolver(
  wheel: Wheel,
  flow: FlowCase,
  mode: number,
  stages: Stages,
): Promise<WaveSurvey> {
  const {
    sector,
    blades,
    structure: { normalModes },
  } = wheel;
  const points = wheel.frictionPoints();
  const { outlines, strips, solver, warnings } = await spanFlow(wheel, flow, stages);
  const { forward, nodalDiameters } = everyWave(blades);
  const models = await stages.each(
    'Reduced model of every wave',
    'waveOnOutlines',
    forward.map((nodalDiameter) => ({ sector, outlines, normalModes, nodalDiameter })),
  );

  const waves = nodalDiameters.map((nodalDiameter) => {
    const { mass, stiffness, motions } = models[Math.abs(nodalDiameter)].value;
    const turned = nodalDiameter < 0 ? conjugate : <T>(matrix: T) => matrix;
    const modes = [points, []].map(
      (stuck) => linearModes({ mass: turned(mass), stiffness: turned(stiffness) }, stuck, mode)[mode - 1],
    );
    const shapes = motions.map((motion) => modes.map(({ shape }) => apply(turned(motion), shape)));
    return { nodalDiameter, modes, shapes, sigma: phaseAngle(nodalDiameter, blades) };
  });
  const walls = strips.map((strip, s) =>
    wallMotion(strip, fromColumns(waves.flatMap(({ shapes }) => shapes[s]))),
  );
  const problems = waves.flatMap(({ modes, sigma }, w) =>
    modes.map(({ omega }, state) => ({
      walls: walls.map((wall) => fromColumns([column(wall, 2 * w + state)])),
      sigma,
      omega,
    })),
  );
  const flows = await solver.linear('Flutter curve', problems);

  const flutter = waves.map(({ nodalDiameter, modes, sigma }, w) => {
    const [stick, slip] = modes.map(({ omega }, state): LinearState => {
      const index = 2 * w + state;
      const dampings = strips.map(
        ({ unitWork }, s) =>
          unitWork * dampingOf(flows[index].loads[s], { omega, harmonics: [problems[index].walls[s]] }, 1),
      );
      return { frequency: omega / (2 * Math.PI), aeroDamping: dampings.reduce((a, b) => a + b) };
    });
    return {
      nodalDiameter,
      stick,
      slip,
      nearResonance:
        resonantStrips(
          strips,
          modes.map(({ omega }) => omega),
          sigma,
        ) > 0,
    };
  });
  return {
    flutter,
    tiedFrequencies: models.map(({ value }) => value.tiedFrequencies),
    warnings: [
      ...warnings,
      ...resolutionDoubts(strips, Math.max(...waves.map(({ modes }) => modes[0].omega))),
    ],
  };
}
