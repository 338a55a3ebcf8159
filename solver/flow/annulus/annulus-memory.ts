import { factorBytes } from '../../linalg/block-lu.ts';
import type { Grid } from '../volumes/grid.ts';
import { MOST_KRYLOV } from './annulus-system.ts';

/** Bytes that a thread needs whatever the mesh; and for each node of a plane, its cells and each placement of them. */
const [THREAD, CELLS, PLACEMENT] = [1.3e8, 2200, 900];
/** Beside the Krylov vectors: states, residuals, their copies on the way between threads, and those not yet collected. */
const OTHER_VECTORS = 40;

/** Each thread takes two planes or more. */
export const teamSize = (planes: number, threads: number): number =>
  Math.max(1, Math.min(threads, planes >> 1));

/**
 * The most memory that one solution takes, in bytes.
 *
 * @param order of the harmonic balance; 0 for the steady flow
 */
export function annulusBytes(
  { mesh: { nodeCount }, plan }: Grid,
  planes: number,
  width: number,
  order: number,
  threads: number,
): number {
  const [parts, team] = [2 * order + 1, teamSize(planes, threads)];
  const vectors = 8 * parts * width * nodeCount * (2 * MOST_KRYLOV + OTHER_VECTORS);
  const held = (planes + 4 * (team - 1)) * nodeCount * (CELLS + PLACEMENT * parts);
  const matrices = 40 * width * width * plan.rows.length;
  return planes * (parts * factorBytes(plan, width, 1) + vectors) + held + team * (THREAD + matrices);
}
