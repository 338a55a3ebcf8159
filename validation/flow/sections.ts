import { ConvergenceError } from '../../solver/errors.ts';
import { rotated } from '../../solver/linalg/plane.ts';
import type { ViscousSettings } from '../../solver/flow/volumes/viscous-setup.ts';
import type { Figure } from '../figures.ts';
import { compressorOutline, DEGREE, passageOf, turbineOutline } from './passages.ts';

/** Meshes and solves turbines up to 75° of exit angle and compressors up to 65° of stagger, both ways round. One turbine stalls. */
export function manySections(viscous?: ViscousSettings, coarseness = 1): Figure[] {
  const turbines = [
    [-15, 100, 0.0055],
    [-30, 60, 0.002],
    [-45, 79, 0.003],
    [-60, 39, 0.0016],
  ].flatMap(([stagger, camber, thickness]) =>
    [0.6, 0.95].flatMap((pitch) =>
      [0.9, 0.6, 0.4].map((pressureRatio) => ({
        pitch,
        stagger: stagger * DEGREE,
        outline: turbineOutline({ stagger, camber, thickness }),
        throttle: { pressureRatio },
      })),
    ),
  );
  const compressors = [0, 30, 65, -45].flatMap((degrees) =>
    [0.3, 0.65].map((mach) => {
      const stagger = degrees * DEGREE;
      return {
        pitch: 0.9,
        stagger,
        outline: compressorOutline().map(([x, y]) => rotated([x, degrees < 0 ? -y : y], stagger)),
        throttle: { mach },
      };
    }),
  );
  const angles = [...turbines, ...compressors].map(({ pitch, ...cascade }) => {
    try {
      return passageOf({ ...cascade, viscous }, { pitch, coarseness }).summary.mesh.smallestAngle;
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      console.log(
        `  stagger ${(cascade.stagger / DEGREE).toFixed(0)}°, pitch ${pitch}, ${JSON.stringify(cascade.throttle)}: ${error.message}`,
      );
      return undefined;
    }
  });
  return [
    {
      what: `of ${angles.length} sections, those with no steady flow`,
      value: angles.filter((angle) => angle === undefined).length,
    },
    {
      what: 'smallest angle in any of their meshes',
      value: Math.min(...angles.filter((angle) => angle !== undefined)),
      unit: '°',
      atLeast: 20,
    },
  ];
}
