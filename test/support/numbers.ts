import { expect } from 'vitest';
import { zeroMatrix } from '../../solver/linalg/matrix.ts';

/** Repeatable numbers in (−1, 1). */
export function seeded(seed = 12345) {
  return () => (2 * (seed = (seed * 48271) % 2147483647)) / 2147483647 - 1;
}

export function randomMatrix(rows, columns, random) {
  const { re, im } = zeroMatrix(rows, columns);
  return { rows, columns, re: re.map(random), im: im.map(random) };
}

/** From rows of numbers or [re, im] pairs. */
export function matrixOf(rows) {
  const matrix = zeroMatrix(rows.length, rows[0].length);
  rows.forEach((row, i) =>
    row.forEach((value, j) => {
      [matrix.re[i + j * rows.length], matrix.im[i + j * rows.length]] = Array.isArray(value)
        ? value
        : [value, 0];
    }),
  );
  return matrix;
}

export function expectRelative(got, wanted, tolerance) {
  expect(Math.abs(got / wanted - 1), `${got} against ${wanted}`).toBeLessThan(tolerance);
}

/** Compares arrays, or complex vectors, relative to the largest wanted entry. */
export function expectArrayClose(got, wanted, tolerance) {
  const [a, b] = [got, wanted].map((x) => (x.re ? [...x.re, ...x.im] : [...x]));
  expect(a.length).toBe(b.length);
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(largest(a.map((value, i) => value - b[i])) / largest(b)).toBeLessThan(tolerance);
}

/** Central differences, by columns. */
export function finiteDifferences(evaluate, point, step) {
  return [...point].flatMap((value, j) => {
    const [ahead, behind] = [step, -step].map((offset) => evaluate(point.with(j, value + offset)));
    return [...ahead].map((entry, i) => (entry - behind[i]) / (2 * step));
  });
}

export function bisection(curve, from, to) {
  for (let i = 0; i < 200; i++) {
    const middle = (from + to) / 2;
    if (curve(middle) > 0 === curve(from) > 0) from = middle;
    else to = middle;
  }
  return from;
}

/** The first harmonic of a one-directional elastic Coulomb element's force, per unit of amplitude. */
export function jenkinsStiffness(stiffness, limit, amplitude) {
  const ratio = Math.min(1, limit / (stiffness * amplitude));
  const angle = Math.acos(1 - 2 * ratio);
  return {
    re: (stiffness / Math.PI) * (angle - Math.sin(2 * angle) / 2),
    im: ((4 * stiffness) / Math.PI) * ratio * (1 - ratio),
  };
}
