import type { ComplexMatrix } from '../../solver/linalg/matrix.ts';
import type { Case, FlowCase } from '../case/schema.ts';
import type { CascadeReport } from './reports.ts';
import type { StoredFlow } from './stored-flow.ts';

export interface CascadeCase extends Pick<Case, 'motion'> {
  readonly section: NonNullable<Case['section']>;
  readonly flow: FlowCase;
}

/** What a flow model says of a cascade. */
export interface CascadeSolution {
  readonly steady: CascadeReport['steady'];
  /** Force and moment by plunge and pitch, at each phase angle. */
  readonly matrices: readonly ComplexMatrix[];
  /** The acoustic resonances in radians, and the case's phase angles that lie near one. */
  readonly resonances: readonly number[];
  readonly resonant: readonly number[];
  readonly warnings: readonly string[];
  readonly flow?: StoredFlow;
}
