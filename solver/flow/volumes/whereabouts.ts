import { type PassageMesh, pointOf } from '../passage/passage-mesh.ts';
import { distance } from '../../linalg/plane.ts';

/** In chords. */
const NEAR = 0.06;

/** Where a node lies, in an engineer's words. */
export function whereabouts(mesh: PassageMesh, node: number): string {
  const [x, y] = pointOf(mesh, node);
  const apart = (point: number) =>
    Math.min(...[-1, 0, 1].map((m) => distance([x, y + m * mesh.pitch], pointOf(mesh, point))));
  const [upper, lower] = mesh.walls;
  const [nose, tail] = [upper[0], upper[upper.length - 1]];
  if (apart(nose) < NEAR) return 'at the leading edge';
  if (apart(tail) < NEAR) return 'at the trailing edge';
  const share = (x - mesh.points[2 * nose]) / (mesh.points[2 * tail] - mesh.points[2 * nose]);
  if (share < 0 || share > 1) return share < 0 ? 'ahead of the blades' : 'behind the blades';
  const [toUpper, toLower] = [upper, lower].map((wall) => Math.min(...Array.from(wall, apart)));
  const across =
    Math.min(toUpper, toLower) > NEAR
      ? 'in mid-passage'
      : `on the ${toUpper < toLower ? 'upper' : 'lower'} side`;
  return `${across} at ${Math.round(100 * share)}% of the axial chord`;
}
