import type { ClusterOptions } from '../cluster/cluster.ts';
import type { AssessReport, SweepReport } from '../design/reports.ts';
import type { StoredTransient } from '../design/transient-study.ts';

export type * from '../design/reports.ts';

/** What is shown of each design study. */
export interface StudyViews {
  readonly assess: AssessReport;
  readonly sweep: SweepReport;
  readonly transient: StoredTransient;
}

export type DesignStudy = keyof StudyViews;

export interface JobRequest {
  /** By default a run. */
  readonly study?: DesignStudy;
  readonly cluster?: Omit<ClusterOptions, 'detach'>;
  /** Consent is given for one job, and names the very command. */
  readonly allowProgram?: readonly string[];
}

/** A motion's alternating von Mises stress, in pascals. */
export interface StressView {
  /** At each node of the surface. */
  readonly values: Float32Array;
  readonly peak: number;
  /** The peak's node by its number, by its place on the surface unless it lies inside, and by its radius. */
  readonly node: number;
  readonly place?: number;
  readonly radius: number;
  readonly allowable?: number;
}
