// The passage between a cylindrical hub and shroud. Lengths are in chords of the mid-span section.
import type { Point } from '../../linalg/plane.ts';
import { type Grid, reshaped } from '../volumes/grid.ts';
import type { FlowConditions } from '../volumes/non-reflecting.ts';

/** Where a blade section lies on its unrolled cylinder, (x, rθ). */
export interface SectionPlace {
  readonly radius: number;
  readonly leadingEdge: Point;
  readonly chord: number;
}

/** One cylinder of nodes. All are connected alike, and each node is joined to its like on the next. */
export interface AnnulusPlane extends SectionPlace {
  readonly points: Float64Array;
  /** Its outlet's pressure is that at mid-span; its mass flux counts toward the mean over the span. */
  readonly conditions: FlowConditions;
}

export interface Annulus {
  /** At mid-span. */
  readonly grid: Grid;
  /** An odd number, evenly spaced from the hub to the shroud. */
  readonly planes: readonly AnnulusPlane[];
  /** Of the frame toward +θ, in radians per unit time. */
  readonly speed: number;
}

/** Its state is the conserved variables along each node's own x, θ and r, [planes][nodes][width]. */
export interface SteadyAnnulus extends Annulus {
  readonly state: Float64Array;
}

export const middleOf = <T>(planes: readonly T[]): T => planes[planes.length >> 1];

export const planeGrid = ({ grid, planes }: Annulus, index: number): Grid =>
  reshaped(grid, planes[index].points, (grid.mesh.pitch * planes[index].radius) / middleOf(planes).radius);

/** The part of the span for which a plane's cells stand. */
export const thicknessOf = (planes: readonly SectionPlace[], index: number): number =>
  (planes[Math.min(index + 1, planes.length - 1)].radius - planes[Math.max(index - 1, 0)].radius) / 2;
