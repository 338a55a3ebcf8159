import { type ComplexMatrix, multiplyAdjoint } from '../../linalg/matrix.ts';
import { type ComplexVector, zeroVector } from '../../linalg/vector.ts';
import { dot2, rotated } from '../../linalg/plane.ts';
import type { Grid } from './grid.ts';
import { bladeNodes } from './mesh-motion.ts';

/**
 * One harmonic of the force on each of `bladeNodes`, x then y. Wall motions have the same rows, so
 * their adjoint gives generalized forces that do exactly the flow's work.
 *
 * @param loads on the wall faces, [faces][2][re, im]
 * @param lag that harmonic's phase from one passage to the next
 */
export function bladeLoads({ mesh, walls }: Grid, loads: Float64Array, lag: number): ComplexVector {
  const blade = bladeNodes(mesh);
  const rows = new Map(blade.map(({ node }, row) => [node, row]));
  const forces = zeroVector(2 * blade.length);
  for (let k = 0; k < loads.length; k += 2) {
    const row = rows.get(walls[3 * (k >> 2)]) ?? 0;
    const [cos, sin] = [Math.cos(blade[row].passage * lag), Math.sin(blade[row].passage * lag)];
    forces.re[2 * row + ((k >> 1) & 1)] += cos * loads[k] + sin * loads[k + 1];
    forces.im[2 * row + ((k >> 1) & 1)] += cos * loads[k + 1] - sin * loads[k];
  }
  return forces;
}

/** Splits scale·Wᴴ·L, the generalized forces of the motions W with the loads L, into equal parts of the chord. */
export function chordwiseWork(
  { grid, stagger }: { grid: Grid; stagger: number },
  wall: ComplexMatrix,
  loads: ComplexMatrix,
  scale: number,
  parts: number,
): ComplexMatrix[] {
  const partOf = bladeNodes(grid.mesh).map(({ place }) =>
    Math.max(0, Math.min(parts - 1, Math.floor(parts * dot2(place, rotated([1, 0], stagger))))),
  );
  return Array.from({ length: parts }, (_, part) => {
    const kept = (value: number, k: number) => (partOf[(k % loads.rows) >> 1] === part ? scale * value : 0);
    return multiplyAdjoint(wall, { ...loads, re: loads.re.map(kept), im: loads.im.map(kept) });
  });
}
