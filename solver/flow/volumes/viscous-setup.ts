import type { BladeProfile } from '../passage/blade-profile.ts';
import { expandedTo, speedAtMach } from './gas.ts';
import type { FlowConditions } from './non-reflecting.ts';
import { endMachNumbers } from './starting-flow.ts';
import { frictionSpeed, turbulenceOf, type Viscosity, viscosityOf } from './viscosity.ts';

/** However viscous the flow, the first layer is no higher than this share of the chord. */
const HIGHEST_FIRST_LAYER = 2e-4;

export interface ViscousSettings extends Omit<Viscosity, 'inlet'> {
  /** At the inlet: the fluctuations' share of the speed, and the eddy viscosity per the molecular. */
  readonly intensity: number;
  readonly viscosityRatio: number;
  /** Wanted of the first layer on the wall. */
  readonly yPlus: number;
}

/** The inlet's turbulence and the first layer's height, from the loss-free speeds at the two ends of the row. */
export function viscousSetup(
  profile: BladeProfile,
  conditions: FlowConditions,
  { intensity, viscosityRatio, yPlus, ...law }: ViscousSettings,
): { viscosity?: Viscosity; firstHeight?: number } {
  const { gamma } = conditions;
  const ends = endMachNumbers(profile, conditions).map((mach) => {
    const state = expandedTo(gamma, speedAtMach(gamma, mach), 0);
    return { speed: state[1], kinematic: viscosityOf(law, gamma, state) / state[0] };
  });
  const heights = ends.map(({ speed, kinematic }) => (yPlus * kinematic) / frictionSpeed(speed, kinematic));
  return {
    viscosity: { ...law, inlet: turbulenceOf(ends[0].speed, intensity, viscosityRatio * ends[0].kinematic) },
    firstHeight: Math.min(HIGHEST_FIRST_LAYER, ...heights),
  };
}
