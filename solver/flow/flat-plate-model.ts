import { InputError } from '../errors.ts';
import { apply, combine, type ComplexMatrix, multiply, multiplyAdjoint } from '../linalg/matrix.ts';
import { type ComplexVector, inner } from '../linalg/vector.ts';
import { phaseAngle } from '../structure/sector.ts';
import type { LinearAerodynamics } from './aerodynamics.ts';
import { chordwiseWork, isNearResonance, type PlateCascade, plateCoefficients } from './cascade-theory.ts';
import type { InletState } from './inlet-state.ts';
import type { Strip } from './strips.ts';

/** Past this wavenumber per chord the loads' count, and so the time, has no useful bound. */
const LARGEST_WAVENUMBER = 300;

export interface FlatPlateWheel {
  readonly inlet: InletState;
  readonly blades: number;
  readonly nodalDiameter: number;
  /** The strips as harmonic 1, 2, … moves them. */
  readonly strips: readonly (readonly Strip[])[];
}

/** Refuses a cascade whose waves are too short for the theory's solver. */
export function requireResolvable({ mach, reducedFrequency }: PlateCascade): void {
  if (reducedFrequency * Math.max(1, mach / (1 - mach)) <= LARGEST_WAVENUMBER) return;
  throw new InputError(
    `A reduced frequency of ${reducedFrequency.toPrecision(3)} at Mach ${mach.toPrecision(3)} is beyond flat-plate ` +
      'theory. Check flow.mach and the units.',
  );
}

function cascadeOf(
  { inlet, blades, nodalDiameter }: FlatPlateWheel,
  strip: Strip,
  order: number,
  omega: number,
): PlateCascade {
  return {
    mach: inlet.mach,
    pitchToChord: (2 * Math.PI * strip.radius) / (blades * strip.chord),
    stagger: strip.stagger,
    reducedFrequency: (order * omega * strip.chord) / inlet.speed,
    phaseAngle: phaseAngle(order * nodalDiameter, blades),
  };
}

const forceScale = ({ inlet }: FlatPlateWheel, strip: Strip) =>
  inlet.density * (inlet.speed * strip.chord) ** 2 * strip.width;

/** The work per cycle that the air puts into each part of each strip's chord, in joules: [strips][parts]. */
export function workOnStrips(
  wheel: FlatPlateWheel,
  omega: number,
  first: ComplexVector,
  parts: number,
): number[][] {
  return wheel.strips[0].map((strip) =>
    chordwiseWork(cascadeOf(wheel, strip, 1, omega), 0.5, apply(strip.motion, first), parts).map(
      (work) => work * forceScale(wheel, strip),
    ),
  );
}

/** Each strip's part of a harmonic's G: ρU²c²·width·BᴴCB, with B its motion and C its coefficients. */
function stripInfluences(wheel: FlatPlateWheel, order: number, omega: number): ComplexMatrix[] {
  return wheel.strips[order - 1].map((strip) => {
    const cascade = cascadeOf(wheel, strip, order, omega);
    requireResolvable(cascade);
    const coefficients = plateCoefficients(cascade, 0.5);
    const scale = forceScale(wheel, strip);
    return multiplyAdjoint(
      strip.motion,
      multiply(combine(scale, coefficients, 0, coefficients), strip.motion),
    );
  });
}

/** Flat-plate cascade theory on strips, each with the flow along its chord. */
export function flatPlateModel(wheel: FlatPlateWheel): LinearAerodynamics {
  const known = new Map<string, ComplexMatrix>();
  function influence(order: number, omega: number): ComplexMatrix {
    const key = `${order} ${omega}`;
    const sum = known.get(key) ?? stripInfluences(wheel, order, omega).reduce((a, b) => combine(1, a, 1, b));
    known.set(key, sum);
    return sum;
  }

  return {
    influence: async (omega) => influence(1, omega),
    forces: async ({ omega, harmonics }) =>
      harmonics.map((u, index) => (inner(u, u).re === 0 ? u : apply(influence(index + 1, omega), u))),
    doubts(omegas) {
      const [strips] = wheel.strips;
      const near = strips.filter((strip) =>
        omegas.some((omega) => isNearResonance(cascadeOf(wheel, strip, 1, omega))),
      );
      if (near.length === 0) return [];
      return [
        `Nodal diameter ${wheel.nodalDiameter} is near an acoustic resonance on ${near.length} of ${strips.length} ` +
          'strips, where flat-plate damping is unreliable.',
      ];
    },
  };
}
