import { withScratch } from '../kernels/kernel-memory.ts';
import { type ComplexMatrix, zeroMatrix } from './matrix.ts';

/** Solves the system [A B] that `fill` writes, in place. Large copies would keep the garbage collector busy. */
function solveAugmented(
  size: number,
  sides: number,
  fill: (augmented: Float64Array) => void,
): Float64Array | undefined {
  return withScratch((memory) => {
    const address = memory.allocate(size * (size + sides));
    const augmented = memory.doubles(address, size * (size + sides));
    fill(augmented);
    if (!memory.kernels.solveDense(size, sides, address)) return undefined;
    const x = augmented.slice(size * size);
    return x.every(Number.isFinite) ? x : undefined;
  });
}

/** A⁻¹B for real matrices by columns, or nothing if A is singular. */
export function solveReal(size: number, a: Float64Array, b: Float64Array): Float64Array | undefined {
  return solveAugmented(size, b.length / size, (augmented) => {
    augmented.set(a);
    augmented.set(b, a.length);
  });
}

/** A⁻¹B, or nothing if A is singular. */
export function solveComplex(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix | undefined {
  const size = 2 * a.rows;
  const interleaved = solveAugmented(size, b.columns, (real) => {
    for (let j = 0; j < a.columns; j++) {
      for (let i = 0; i < a.rows; i++) {
        const corner = 2 * i + 2 * j * size;
        real[corner] = real[corner + size + 1] = a.re[i + j * a.rows];
        real[corner + 1] = a.im[i + j * a.rows];
        real[corner + size] = -real[corner + 1];
      }
    }
    for (let k = 0; k < b.re.length; k++) {
      real[size * size + 2 * k] = b.re[k];
      real[size * size + 2 * k + 1] = b.im[k];
    }
  });
  if (!interleaved) return undefined;
  const x = zeroMatrix(b.rows, b.columns);
  for (let k = 0; k < x.re.length; k++) {
    x.re[k] = interleaved[2 * k];
    x.im[k] = interleaved[2 * k + 1];
  }
  return x;
}

/** The lower triangular L of A = L·Lᴴ, or nothing if the Hermitian A is not positive definite. */
export function choleskyFactor(a: ComplexMatrix): ComplexMatrix | undefined {
  const size = a.rows;
  return withScratch((memory) => {
    const [re, im] = [memory.store(a.re), memory.store(a.im)];
    if (memory.kernels.factorColumns(size, size, re, im, size) < size) return undefined;
    const lower = (value: number, k: number) => (k % size >= Math.floor(k / size) ? value : 0);
    return {
      ...a,
      re: memory.doubles(re, size ** 2).map(lower),
      im: memory.doubles(im, size ** 2).map(lower),
    };
  });
}
