import { InputError } from '../../errors.ts';
import { type PassageMesh, pointOf } from './passage-mesh.ts';
import { distance, signedArea, turnAt } from '../../linalg/plane.ts';

const SMALLEST_ANGLE = 5;

export interface MeshQuality {
  /** The control volumes, one round each node. */
  readonly cells: number;
  readonly triangles: number;
  readonly wallNodes: number;
  /** Of any triangle outside the wall's layers, in degrees. */
  readonly smallestAngle: number;
  readonly largestAngle: number;
  /** In chords. */
  readonly shortestEdge: number;
  readonly longestEdge: number;
}

export function meshQuality(mesh: PassageMesh): MeshQuality {
  let [smallestAngle, largestAngle, shortestEdge, longestEdge] = [180, 0, Infinity, 0];
  for (let k = 0; k < mesh.triangles.length - 6 * mesh.quadCount; k++) {
    const [a, b, c] = [0, 1, 2].map((i) => pointOf(mesh, mesh.triangles[k - (k % 3) + ((k + i) % 3)]));
    const turn = turnAt(a, b, c);
    // A folded triangle turns to the right, and counts as having no angle.
    const angle = turn > 0 ? 180 - (180 * turn) / Math.PI : 0;
    [smallestAngle, largestAngle] = [Math.min(smallestAngle, angle), Math.max(largestAngle, angle)];
    [shortestEdge, longestEdge] = [
      Math.min(shortestEdge, distance(a, b)),
      Math.max(longestEdge, distance(a, b)),
    ];
  }
  const wallNodes = mesh.walls.reduce((sum, wall) => sum + wall.length - 1, 0);
  const triangles = mesh.triangles.length / 3 - 2 * mesh.quadCount;
  return {
    cells: mesh.nodeCount,
    triangles,
    wallNodes,
    smallestAngle,
    largestAngle,
    shortestEdge,
    longestEdge,
  };
}

/** Refuses a mesh with a folded or flat cell, or one that does not fill exactly its passage. */
export function requireSound(mesh: PassageMesh, area: number): void {
  const areas = Array.from({ length: mesh.triangles.length / 3 }, (_, t) =>
    signedArea(Array.from(mesh.triangles.subarray(3 * t, 3 * t + 3), (point) => pointOf(mesh, point))),
  );
  const isFilled = Math.abs(areas.reduce((a, b) => a + b) / area - 1) < 1e-9;
  if (isFilled && areas.every((own) => own > 0) && meshQuality(mesh).smallestAngle >= SMALLEST_ANGLE) return;
  throw new InputError(
    'its passage mesh has a folded or flat cell. Look for a spike or a notch in the outline.',
  );
}
