import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { argument, magnitude, polar } from './complex.ts';
import { choleskyFactor, solveComplex } from './dense-solve.ts';
import { adjoint, apply, column, combine, type ComplexMatrix, hermitianPart, zeroMatrix } from './matrix.ts';
import { addScaled, type ComplexVector, entry, inner, scaled } from './vector.ts';

export interface Eigenpair {
  readonly value: number;
  readonly vector: ComplexVector;
}

/** Makes the Hermitian A tridiagonal in place by reflections I − 2vvᴴ, and returns each v. */
function tridiagonalize(a: ComplexMatrix): ComplexVector[] {
  const reflections: ComplexVector[] = [];
  for (let k = 0; k < a.rows - 2; k++) {
    const below = scaled(column(a, k), 1);
    below.re.fill(0, 0, k + 1);
    below.im.fill(0, 0, k + 1);
    const length = Math.sqrt(inner(below, below).re);
    if (length === 0) continue;
    const shift = polar(length, argument(entry(below, k + 1)));
    below.re[k + 1] += shift.re;
    below.im[k + 1] += shift.im;
    const v = scaled(below, 1 / Math.sqrt(inner(below, below).re));

    // A ← A − 2(v·wᴴ + w·vᴴ), with w = Av − (vᴴAv)·v
    const w = apply(a, v);
    addScaled(w, -inner(v, w).re, v);
    for (let j = k; j < a.rows; j++) {
      const target = column(a, j);
      addScaled(target, { re: -2 * w.re[j], im: 2 * w.im[j] }, v);
      addScaled(target, { re: -2 * v.re[j], im: 2 * v.im[j] }, w);
    }
    reflections.push(v);
  }
  return reflections;
}

/** The `count` largest eigenvalues of a Hermitian matrix, falling, with orthonormal vectors. */
export function largestEigenpairs(matrix: ComplexMatrix, count: number): Eigenpair[] {
  const a = hermitianPart(matrix);
  const size = a.rows;
  const reflections = tridiagonalize(a).toReversed();

  // A diagonal matrix of phases makes the tridiagonal one real.
  const real = new Matrix(size, size);
  const phases = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    real.set(i, i, a.re[i + i * size]);
    if (i === 0) continue;
    const coupling = entry(a, i + (i - 1) * size);
    real.set(i, i - 1, magnitude(coupling)).set(i - 1, i, magnitude(coupling));
    phases[i] = phases[i - 1] + argument(coupling);
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(real, { assumeSymmetric: true });

  return Array.from({ length: Math.min(count, size) }, (_, rank) => {
    const j = size - 1 - rank;
    const vector = {
      re: phases.map((phase, i) => Math.cos(phase) * eigenvectorMatrix.get(i, j)),
      im: phases.map((phase, i) => Math.sin(phase) * eigenvectorMatrix.get(i, j)),
    };
    for (const v of reflections) {
      const overlap = inner(v, vector);
      addScaled(vector, { re: -2 * overlap.re, im: -2 * overlap.im }, v);
    }
    return { value: realEigenvalues[j], vector };
  });
}

/**
 * The `count` lowest solutions of K·x = λ·M·x with xᴴMx = 1, or nothing unless K + shift·M is positive
 * definite. The inverse problem is solved, which keeps the low end accurate however stiff the rest is.
 */
export function lowestEigenpairs(
  stiffness: ComplexMatrix,
  mass: ComplexMatrix,
  count: number,
  shift = 0,
): Eigenpair[] | undefined {
  const factor = choleskyFactor(combine(1, stiffness, shift, mass));
  const half = factor && solveComplex(factor, mass);
  const inverse = half && solveComplex(factor, adjoint(half));
  if (!inverse) return undefined;
  const pairs = largestEigenpairs(inverse, count);
  const normalized = zeroMatrix(mass.rows, pairs.length);
  pairs.forEach(({ value, vector }, j) => addScaled(column(normalized, j), 1 / Math.sqrt(value), vector));
  const vectors = solveComplex(adjoint(factor), normalized);
  return (
    vectors &&
    pairs.map(({ value }, j) => ({ value: 1 / value - shift, vector: scaled(column(vectors, j), 1) }))
  );
}
