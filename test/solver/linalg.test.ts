import { describe, expect, test } from 'vitest';
import { AndersonMixer } from '../../solver/linalg/anderson.ts';
import { largestEigenpairs, lowestEigenpairs } from '../../solver/linalg/dense-eigen.ts';
import { solveComplex } from '../../solver/linalg/dense-solve.ts';
import { dissect } from '../../solver/linalg/dissection.ts';
import { analyse } from '../../solver/linalg/fronts.ts';
import {
  adjoint,
  apply,
  column,
  form,
  hermitianPart,
  multiply,
  multiplyAdjoint,
  zeroMatrix,
} from '../../solver/linalg/matrix.ts';
import { lowestModes } from '../../solver/linalg/shift-invert.ts';
import { SingularMatrixError, SparseCholesky } from '../../solver/linalg/sparse-cholesky.ts';
import { packLists } from '../../solver/linalg/sparse.ts';
import { along, norm, scaled } from '../../solver/linalg/vector.ts';
import { expectArrayClose, expectRelative, randomMatrix, seeded } from '../support/numbers.ts';

describe('dense matrices', () => {
  const random = seeded();

  test.each([
    [1, 1, 1],
    [5, 3, 7],
    [67, 515, 9],
    [13, 6, 401],
  ])('the %i×%i product of depth %i matches plain loops', (rows, columns, depth) => {
    const [a, b] = [randomMatrix(rows, depth, random), randomMatrix(depth, columns, random)];
    const product = multiply(a, b);
    for (let j = 0; j < columns; j++) expectArrayClose(column(product, j), apply(a, column(b, j)), 1e-13);
    expectArrayClose(multiplyAdjoint(adjoint(a), b), product, 1e-13);
  });

  test('a solution satisfies its system, and a singular one has none', () => {
    const [a, b] = [randomMatrix(31, 31, random), randomMatrix(31, 3, random)];
    expectArrayClose(multiply(a, solveComplex(a, b)), b, 1e-12);
    expect(solveComplex(zeroMatrix(31, 31), b)).toBeUndefined();
  });

  test('Hermitian eigenpairs satisfy their equation and sum to the trace', () => {
    const a = hermitianPart(randomMatrix(24, 24, random));
    const pairs = largestEigenpairs(a, 24);
    for (const { value, vector } of pairs) expectArrayClose(apply(a, vector), scaled(vector, value), 1e-10);
    const trace = a.re.reduce((sum, value, k) => sum + (k % 25 ? 0 : value), 0);
    expect(pairs.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(trace, 11);
  });

  test('generalized eigenpairs rise and have unit mass', () => {
    const [stiffness, mass] = [0, 1]
      .map(() => randomMatrix(30, 12, random))
      .map((a) => multiplyAdjoint(a, a));
    const pairs = lowestEigenpairs(stiffness, mass, 4);
    for (const { value, vector } of pairs) {
      expectArrayClose(apply(stiffness, vector), scaled(apply(mass, vector), value), 1e-10);
      expectRelative(form(vector, mass, vector).re, 1, 1e-12);
    }
    expect(pairs.map(({ value }) => value)).toEqual(
      pairs.map(({ value }) => value).toSorted((a, b) => a - b),
    );
  });
});

/** The Laplacian on a grid that is held at its two sides and closes on itself with the phase z. */
function twistedCylinder(around, across, diagonal = 4) {
  const node = (i, j) => (i % around) * across + j;
  const cells = Array.from({ length: around * (across - 1) }, (_, c) => [c % around, Math.floor(c / around)]);
  const separators = dissect(
    packLists(cells.map(([i, j]) => [node(i, j), node(i + 1, j), node(i, j + 1), node(i + 1, j + 1)])),
    Uint8Array.from({ length: around * across }, (_, n) => Number(n < across)),
    [0, 1].map((axis) => Float64Array.from(cells, (cell) => cell[axis])),
  );
  const rank = new Map(separators.flatMap(({ nodes }) => nodes).map((n, place) => [n, place]));
  const columns = Array.from(rank, (_, j) => [[j, diagonal, 0]]);
  const link = (from, to, power) => {
    const [a, b] = [rank.get(from), rank.get(to)];
    columns[Math.min(a, b)].push([Math.max(a, b), -1, a > b ? power : -power]);
  };
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      link(node(i, j), node(i + 1, j), Number(i === around - 1));
      if (j > 0) link(node(i, j), node(i, j - 1), 0);
    }
  }
  const matrix = {
    ...packLists(columns.map((terms) => terms.map(([row]) => row))),
    values: Float64Array.from(columns.flat(), (term) => term[1]),
    powers: Int8Array.from(columns.flat(), (term) => term[2]),
  };
  return { matrix, tree: separators.map(({ nodes, children }) => ({ pivots: nodes.length, children })) };
}

describe('sparse factorization and shift-invert', () => {
  const [around, across] = [90, 70];
  const { matrix, tree } = twistedCylinder(around, across);
  const factorization = new SparseCholesky(matrix, tree);

  // At 0 and π the eigenvalues come in pairs.
  test.each([0.7, 0, Math.PI, -2.1])('finds the closed-form eigenvalues at the phase %f', (angle) => {
    factorization.factorize(angle);
    const pencil = {
      size: around * across,
      shift: 0,
      solve: (sides) => factorization.solve(sides),
      applyMass: (x) => x,
    };
    const exact = [-3, -2, -1, 0, 1, 2, 3]
      .flatMap((m) =>
        [1, 2, 3, 4, 5].map(
          (n) =>
            4 - 2 * Math.cos((angle + 2 * Math.PI * m) / around) - 2 * Math.cos((Math.PI * n) / (across + 1)),
        ),
      )
      .toSorted((a, b) => a - b);
    lowestModes(pencil, 8).forEach(({ value }, i) => expectRelative(value, exact[i], 1e-10));
  });

  test('keeps all but the top fronts real', () => {
    const complex = analyse(matrix, tree).filter((front) => !front.turns).length;
    expect(complex).toBeGreaterThan(0);
    expect(complex).toBeLessThan(8);
  });

  test('refuses an indefinite matrix', () => {
    const indefinite = twistedCylinder(12, 9, 3);
    expect(() => new SparseCholesky(indefinite.matrix, indefinite.tree).factorize(0.3)).toThrow(
      SingularMatrixError,
    );
  });
});

test('Anderson mixing solves a linear iteration that diverges alone', () => {
  const residualAt = ([x, y]) => Float64Array.of(3 * x + y - 4 - x, 0.99 * y + 0.02 - y);
  const mixer = new AndersonMixer(4, 1);
  let point = Float64Array.of(0, 0);
  for (let i = 0; i < 4; i++) point = along(point, mixer.step(point, residualAt(point)), 1);
  expect(norm(along(point, Float64Array.of(1, 2), -1))).toBeLessThan(1e-8);
});
