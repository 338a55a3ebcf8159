import type { Material } from '../mesh.ts';

/** One end of the airfoil; the span blends the two linearly. Angles are in degrees. */
export interface ProfileParameters {
  /** Of the chord, from the axis toward +θ. */
  readonly stagger: number;
  /** The inlet metal angle less the exit's: positive turns the flow against the rotor, as a turbine does. */
  readonly camber: number;
  /** The largest thickness. */
  readonly thickness: number;
}

/** The inlet and exit metal angles, in degrees. Most of the turning is done early. */
export function profileAngles({ stagger, camber }: ProfileParameters): [number, number] {
  return [stagger + 0.62 * camber, stagger - 0.38 * camber];
}

/** A shrouded blade on a disk, in SI. */
export interface WheelParameters {
  readonly blades: number;
  readonly boreRadius: number;
  readonly hubRadius: number;
  readonly span: number;
  readonly chord: number;
  readonly hub: ProfileParameters;
  readonly tip: ProfileParameters;
  readonly leadingEdgeRadius: number;
  readonly trailingEdgeRadius: number;
  readonly shroudThickness: number;
  readonly contactArea: number;
  /** Of the contact face seen from above, in degrees from the axis toward +θ. */
  readonly contactAngle: number;
  readonly bladeMaterial: Material;
  readonly shroudMaterial: Material;
  /** Divides every element edge this many times. */
  readonly refinement: number;
}

/** The look-alike of the wheel of Berthold, Gross, Frey and Krack; see docs/benchmark-wheel.md. */
export const BENCHMARK_WHEEL: WheelParameters = {
  blades: 50,
  boreRadius: 0.1,
  hubRadius: 0.134,
  span: 0.086,
  chord: 0.022,
  hub: { stagger: -28, camber: 80, thickness: 0.0034 },
  tip: { stagger: -38, camber: 64, thickness: 0.0028 },
  leadingEdgeRadius: 0.0005,
  trailingEdgeRadius: 0.0002,
  shroudThickness: 0.001,
  contactArea: 4.55e-6,
  contactAngle: 38,
  bladeMaterial: { youngsModulus: 110e9, poissonRatio: 0.343, density: 4430 },
  shroudMaterial: { youngsModulus: 210e9, poissonRatio: 0.3, density: 7830 },
  refinement: 1,
};

/** The node sets of a generated sector. */
export const GENERATED_SETS = {
  cyclicFaces: ['DISK_LOW', 'DISK_HIGH'],
  contactFaces: ['SHROUD_LOW', 'SHROUD_HIGH'],
  airfoil: 'AIRFOIL',
  sensor: 'SENSOR',
  bore: 'BORE',
} as const;
