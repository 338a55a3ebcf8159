import type { Passage } from '../../main/workers/flow-tasks.ts';
import { expandedTo, speedAtMach } from '../../solver/flow/volumes/gas.ts';
import { viscosityOf } from '../../solver/flow/volumes/viscosity.ts';
import type { Figure } from '../figures.ts';
import { passageOf, VISCOUS } from './passages.ts';

const MACH = 0.2;

/** The pitch is wide, since the layers' blockage would speed the flow up along the chord. */
function plate(reynolds: number, isLaminar: boolean, coarseness: number): Passage {
  const state = expandedTo(1.4, speedAtMach(1.4, MACH), 0);
  const atTotal = (state[0] * state[1]) / (reynolds * viscosityOf({ ...VISCOUS, atTotal: 1 }, 1.4, state));
  const viscous = { ...VISCOUS, atTotal, isLaminar, intensity: 0.01, viscosityRatio: 10 };
  return passageOf(
    { stagger: 0, inletAngle: 0, throttle: { mach: MACH }, viscous },
    { coarseness, pitch: 3 },
  );
}

/** The largest relative distance of the skin friction, per the local outer speed, from a law of the local Reynolds number. */
function worstError({ summary }: Passage, reynolds: number, law: (local: number) => number): number {
  const errors = summary.surface
    .filter(({ x }) => x > 0.2 && x < 0.8)
    .map(({ x, skinFriction = 0, isentropicMach }) => {
      const speedUp = isentropicMach / summary.inletMach;
      return Math.abs(skinFriction / speedUp ** 2 / law(reynolds * x * speedUp) - 1);
    });
  return errors.length > 0 ? Math.max(...errors) : Infinity;
}

export function laminarFriction(coarseness = 1): Figure[] {
  const value = worstError(plate(1e6, true, coarseness), 1e6, (local) => 0.664 / Math.sqrt(local));
  return [{ what: 'laminar plate at Re 10⁶, against Blasius', value, atMost: 0.03 }];
}

export function turbulentFriction(coarseness = 1): Figure[] {
  const value = worstError(
    plate(1e7, false, coarseness),
    1e7,
    (local) => 0.455 / Math.log(0.06 * local) ** 2,
  );
  return [{ what: "turbulent plate at Re 10⁷, against White's law", value, atMost: 0.05 }];
}
