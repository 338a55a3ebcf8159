import type { ComplexMatrix } from '../linalg/matrix.ts';
import type { ComplexVector } from '../linalg/vector.ts';
import type { MaterialDamping } from './material-damping.ts';

/** An elastic Coulomb element on one coordinate, or on two that span its plane. */
export interface FrictionPoint {
  /** Counted from 0. */
  readonly coordinates: readonly number[];
  /** N/m */
  readonly stiffness: number;
  /** N */
  readonly limitForce: number;
}

export interface ReducedMatrices {
  readonly mass: ComplexMatrix;
  /** Without the contact springs. */
  readonly stiffness: ComplexMatrix;
}

export interface FrictionStructure {
  /** The matrices of harmonic 1, 2, …, whose count sets the order of the harmonic balance. */
  readonly harmonics: readonly ReducedMatrices[];
  readonly points: readonly FrictionPoint[];
  /** The nonlinear mode is that of friction alone; the flutter methods add this to the air's force. */
  readonly damping?: MaterialDamping;
}

/** u(t) = Re Σ ûₖ·e^{ikωt}, about the running shape. */
export interface Motion {
  /** rad/s */
  readonly omega: number;
  /** û₁, û₂, … */
  readonly harmonics: readonly ComplexVector[];
}
