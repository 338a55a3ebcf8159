import { ConvergenceError } from '../errors.ts';
import { withScratch } from '../kernels/kernel-memory.ts';
import { type Eigenpair, largestEigenpairs } from './dense-eigen.ts';
import { KrylovBasis } from './krylov-basis.ts';
import { zeroMatrix } from './matrix.ts';
import { addScaled, type ComplexVector, entry, inner, scaled, zeroVector } from './vector.ts';

/** A block finds eigenvalues that are repeated up to this many times. */
const BLOCK = 3;
/** On the vectors' relative residual; the eigenvalues' error is its square. */
const TOLERANCE = 1e-7;

/** The pencil K·x = λ·M·x, of Hermitian matrices. */
export interface ShiftedPencil {
  readonly size: number;
  readonly shift: number;
  /** (K + shift·M)⁻¹ times each vector. */
  solve(sides: readonly ComplexVector[]): ComplexVector[];
  applyMass(x: ComplexVector): ComplexVector;
}

/** Repeatable starting vectors, so that a case gives the same digits each time. */
function startingVectors(size: number): ComplexVector[] {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  return Array.from({ length: BLOCK }, () => ({
    re: new Float64Array(size).map(random),
    im: new Float64Array(size),
  }));
}

/** The converged Ritz pairs, with vectors as coefficients in the basis, given each basis vector's image. */
function convergedRitzPairs(
  images: readonly ComplexVector[],
  basisCount: number,
  count: number,
): Eigenpair[] {
  const order = images.length;
  const projected = zeroMatrix(order, order);
  images.forEach((image, j) => {
    projected.re.set(image.re.subarray(0, order), j * order);
    projected.im.set(image.im.subarray(0, order), j * order);
  });
  return largestEigenpairs(projected, count).flatMap(({ value, vector }) => {
    // The Ritz vector's image is the better vector, and its part outside the subspace is the residual.
    const image = zeroVector(basisCount + 1);
    images.forEach((x, j) => addScaled(image, entry(vector, j), x));
    const outside = { re: image.re.subarray(order), im: image.im.subarray(order) };
    if (Math.sqrt(inner(outside, outside).re) > TOLERANCE * value) return [];
    const inside = { re: image.re.subarray(0, basisCount), im: image.im.subarray(0, basisCount) };
    return [{ value, vector: scaled(inside, 1 / Math.sqrt(inner(inside, inside).re)) }];
  });
}

/**
 * The `count` lowest eigenpairs, rising and with xᴴMx = 1, by block Lanczos on (K + shift·M)⁻¹M with
 * full reorthogonalization.
 */
export function lowestModes(
  pencil: ShiftedPencil,
  count: number,
  onProgress?: (share: number) => void,
): Eigenpair[] {
  const capacity = 4 * count + 40 * BLOCK;
  return withScratch((memory) => {
    const basis = new KrylovBasis(memory, pencil.size, capacity, (x) => pencil.applyMass(x));
    for (const start of startingVectors(pencil.size)) basis.absorb(start);

    const images: ComplexVector[] = [];
    while (images.length < basis.count && basis.count + BLOCK <= capacity) {
      const block = Array.from({ length: basis.count - images.length }, (_, j) =>
        basis.weighted(images.length + j),
      );
      for (const image of pencil.solve(block)) images.push(basis.absorb(image));
      const exhausted = images.length === basis.count;
      if (images.length < 2 * count && !exhausted) continue;

      const pairs = convergedRitzPairs(images, basis.count, count);
      onProgress?.(pairs.length / count);
      if (pairs.length === count) {
        return pairs.map(({ value, vector }) => ({
          value: 1 / value - pencil.shift,
          vector: basis.combine(vector),
        }));
      }
    }
    throw new ConvergenceError(`The eigensolver did not find ${count} modes. Ask for fewer.`);
  });
}
