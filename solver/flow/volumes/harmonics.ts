// Periodic fields. One is stored as its mean, [values], and then each harmonic, [values][re, im].
import type { Grid } from './grid.ts';

/** A view of harmonic k of a field whose mean has `size` values. */
export function harmonicOf(field: Float64Array, size: number, k: number): Float64Array {
  return field.subarray(Math.max(0, 2 * k - 1) * size, (2 * k + 1) * size);
}

/**
 * The phases ωt at which the fluxes are evaluated, in pairs. With four instants to each harmonic no
 * product of two fields is aliased, so the geometric conservation law holds exactly.
 */
export function instantPhases(order: number): [number, number][] {
  if (order === 0) return [[0, 0]];
  return Array.from({ length: 2 * order }, (_, pair) => [
    (Math.PI * pair) / order,
    (Math.PI * (pair + 0.5)) / order,
  ]);
}

/** At these phases a harmonic equals its real and its imaginary part. */
export const PARTS = [0, -Math.PI / 2];

/** A harmonic of the nodes on every cell: an image m passages on is turned by the phase m·lag. */
export function withImages({ mesh, nodes, shifts }: Grid, harmonic: Float64Array, lag: number): Float64Array {
  const width = harmonic.length / mesh.nodeCount;
  const cells = new Float64Array(width * nodes.length);
  cells.set(harmonic);
  for (let cell = mesh.nodeCount; cell < nodes.length; cell++) {
    if (lag === 0) {
      cells.copyWithin(width * cell, width * nodes[cell], width * (nodes[cell] + 1));
      continue;
    }
    const [cos, sin] = [Math.cos(shifts[cell] * lag), Math.sin(shifts[cell] * lag)];
    for (let i = 0, from = width * nodes[cell], to = width * cell; i < width; i += 2) {
      cells[to + i] = cos * harmonic[from + i] - sin * harmonic[from + i + 1];
      cells[to + i + 1] = sin * harmonic[from + i] + cos * harmonic[from + i + 1];
    }
  }
  return cells;
}

const waves = (k: number, phases: readonly number[], size: number) =>
  phases.flatMap((phase) => [size * Math.cos(k * phase), -size * Math.sin(k * phase)]);

/** Adds harmonic k at two phases to the lanes; the mean replaces what they hold. */
export function addHarmonic(
  lanes: Float64Array,
  harmonic: Float64Array,
  k: number,
  phases: readonly number[],
): void {
  if (k === 0) {
    for (let i = 0; i < harmonic.length; i++) lanes[2 * i] = lanes[2 * i + 1] = harmonic[i];
    return;
  }
  const [cos0, sin0, cos1, sin1] = waves(k, phases, 1);
  for (let i = 0; i < harmonic.length; i += 2) {
    lanes[i] += cos0 * harmonic[i] + sin0 * harmonic[i + 1];
    lanes[i + 1] += cos1 * harmonic[i] + sin1 * harmonic[i + 1];
  }
}

/** Adds what two instants, each standing for a share of the period, bring to harmonic k. */
export function projectHarmonic(
  harmonic: Float64Array,
  lanes: Float64Array,
  k: number,
  phases: readonly number[],
  share: number,
): void {
  if (k === 0) {
    for (let i = 0; i < harmonic.length; i++) harmonic[i] += share * (lanes[2 * i] + lanes[2 * i + 1]);
    return;
  }
  const [cos0, sin0, cos1, sin1] = waves(k, phases, 2 * share);
  for (let i = 0; i < harmonic.length; i += 2) {
    harmonic[i] += cos0 * lanes[i] + cos1 * lanes[i + 1];
    harmonic[i + 1] += sin0 * lanes[i] + sin1 * lanes[i + 1];
  }
}
