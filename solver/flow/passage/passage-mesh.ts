import type { Point } from '../../linalg/plane.ts';

/** A point of the mesh is one of its nodes, moved by a whole number of pitches toward +θ. */
export interface PassageMesh {
  readonly pitch: number;
  /** Nodes carry the unknowns. They are the first points, with no shift. */
  readonly nodeCount: number;
  /** [points][2], in chords. */
  readonly points: Float64Array;
  readonly nodes: Int32Array;
  readonly shifts: Int32Array;
  /** Points, [triangles][3], counterclockwise. */
  readonly triangles: Int32Array;
  /** So many pairs of the last triangles, (a, b, c) and (a, c, d), are the four-sided cells of the wall's layers. */
  readonly quadCount: number;
  /** The layers' points from the wall outward, at each point of `walls`. */
  readonly columns: readonly Int32Array[];
  /** Paths of points with the flow on their left: the upper side aft, then the next blade's lower side forward. */
  readonly walls: readonly Int32Array[];
  /** Evenly spaced points toward +θ; the last is the first, a pitch on. */
  readonly inlet: Int32Array;
  readonly outlet: Int32Array;
}

export const pointOf = ({ points }: Pick<PassageMesh, 'points'>, index: number): Point => [
  points[2 * index],
  points[2 * index + 1],
];
