// What the commands print with --json. Frequencies are in Hz, angles in degrees, and the rest in SI.
import type { PassageSummary } from '../../solver/flow/volumes/passage-summary.ts';
import type { CouplingIteration } from '../../solver/flutter/coupled-solver.ts';
import type { ContactState } from '../../solver/structure/cyclic-model.ts';

export const METHODS = ['conventional', 'refined', 'coupled'] as const;
export type Method = (typeof METHODS)[number];

export interface Report {
  readonly name: string;
  readonly warnings: readonly string[];
}

export interface LinearState {
  readonly frequency: number;
  readonly aeroDamping: number;
  /** In a run with `structure.damping`. Every `structuralDamping` then includes it. */
  readonly materialDamping?: number;
}

export interface VibrationLevel {
  readonly frequency: number;
  /** Modal, in √kg·m. */
  readonly amplitude: number;
  /** The sensor's first harmonic, in metres. */
  readonly sensor: number;
  /** Against the sticking mode: over the generalized coordinates, and over the mesh's nodes. */
  readonly macStick: number;
  readonly macStickMesh?: number;
}

export interface BackbonePoint extends VibrationLevel {
  readonly structuralDamping: number;
  readonly aeroDamping: number;
  /** Dᵃ with the sticking shape, and with the sticking frequency. */
  readonly aeroDampingFrozenShape: number;
  readonly aeroDampingFrozenFrequency: number;
}

export interface ConventionalPoint {
  readonly amplitude: number;
  readonly sensor: number;
  readonly structuralDamping: number;
  readonly aeroDamping: number;
}

export interface ReportedCycle extends VibrationLevel {
  readonly stable: boolean;
  /** Coupled cycles only: the iterations taken, and the MAC against the refined method's cycle. */
  readonly iterations?: number;
  readonly macRefined?: number;
  /** With a mesh: the highest alternating von Mises stress, its node's number, and allowable/peak − 1. */
  readonly stress?: { readonly peak: number; readonly node: number; readonly margin?: number };
}

/** The coupled solver's course from one of the refined method's cycles. */
export interface CouplingRun {
  readonly converged: boolean;
  readonly failure?: string;
  /** Set for a cycle beyond `solver.coupleUpTo`. */
  readonly skipped?: boolean;
  /** If the flow failed: where, and what to try. */
  readonly advice?: string;
  readonly history: readonly CouplingIteration[];
}

export interface Verdict {
  readonly kind: 'stable' | 'bounded' | 'stable-up-to-limit' | 'divergent' | 'no-flow';
  readonly headline: string;
  readonly text: string;
  /** The method that it rests on. */
  readonly method?: Method;
  /** Sensor amplitudes: where flutter from rest settles, and past which nothing holds it. */
  readonly settlesAt?: number;
  readonly limit?: number;
}

/** Against the case's `design` limits. */
export interface Safety {
  readonly safe: boolean;
  readonly text: string;
}

export interface RunReport extends Report {
  readonly nodalDiameter?: number;
  readonly mode: number;
  readonly coordinates: number;
  /** False if the coupled solver missed any of the refined method's cycles that it tried. */
  readonly converged: boolean;
  readonly verdict: Verdict;
  readonly safety?: Safety;
  readonly linear: { readonly stick: LinearState; readonly slip: LinearState };
  readonly slipOnset: { readonly amplitude: number; readonly sensor: number };
  readonly backbone: readonly BackbonePoint[];
  readonly conventionalCurve: readonly ConventionalPoint[];
  readonly limitCycles: Readonly<Record<Method, readonly ReportedCycle[]>>;
  readonly coupling: readonly CouplingRun[];
  /** From the flow solver: each strip's steady flow, and the sticking mode's damping at `flow.amplitudes`. */
  readonly strips?: readonly (Omit<PassageSummary, 'surface'> & { readonly radius: number })[];
  /** Where those strips are the planes of the annulus; with the bytes that were estimated for it. */
  readonly annulus?: { readonly planes: number; readonly cells: number; readonly memory: number };
  readonly amplitudeStudy?: readonly AmplitudePoint[];
}

export interface AmplitudePoint {
  readonly sensor: number;
  readonly amplitude: number;
  /** Absent where the flow did not converge. */
  readonly aeroDamping?: number;
}

export interface FlutterPoint {
  readonly nodalDiameter: number;
  readonly stick: LinearState;
  readonly slip: LinearState;
  readonly nearResonance: boolean;
}

export interface FlutterReport extends Report {
  readonly mode: number;
  /** The nodal diameter with the lowest damping, stick or slip. */
  readonly leastStable: number;
  readonly flutter: readonly FlutterPoint[];
}

export interface ModesReport extends Report {
  readonly contact: ContactState;
  readonly modes: readonly { readonly nodalDiameter: number; readonly frequencies: readonly number[] }[];
}

export const COEFFICIENTS = ['forcePlunge', 'momentPlunge', 'forcePitch', 'momentPitch'] as const;

export type CascadePoint = { readonly phaseAngle: number } & Readonly<
  Record<(typeof COEFFICIENTS)[number], readonly [number, number]>
>;

export interface CascadeReport extends Report {
  readonly coefficients: readonly CascadePoint[];
  readonly acousticResonances: readonly number[];
  /** Flat-plate theory has only the first four. */
  readonly steady: Pick<PassageSummary, 'inletMach' | 'outletMach' | 'outletAngle' | 'surface'> &
    Partial<PassageSummary>;
}
