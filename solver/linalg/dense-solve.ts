import { withScratch } from '../kernels/kernel-memory.ts';
import { type ComplexMatrix, zeroMatrix } from './matrix.ts';

/** A⁻¹B for real matrices by columns, or nothing if A is singular. */
export function solveReal(size: number, a: Float64Array, b: Float64Array): Float64Array | undefined {
  return withScratch((memory) => {
    const address = memory.allocate(a.length + b.length);
    const augmented = memory.doubles(address, a.length + b.length);
    augmented.set(a);
    augmented.set(b, a.length);
    if (!memory.kernels.solveDense(size, b.length / size, address)) return undefined;
    const x = augmented.slice(a.length);
    return x.every(Number.isFinite) ? x : undefined;
  });
}

/** A⁻¹B, or nothing if A is singular. */
export function solveComplex(a: ComplexMatrix, b: ComplexMatrix): ComplexMatrix | undefined {
  const size = 2 * a.rows;
  const real = new Float64Array(size * size);
  for (let j = 0; j < a.columns; j++) {
    for (let i = 0; i < a.rows; i++) {
      const corner = 2 * i + 2 * j * size;
      real[corner] = real[corner + size + 1] = a.re[i + j * a.rows];
      real[corner + 1] = a.im[i + j * a.rows];
      real[corner + size] = -real[corner + 1];
    }
  }
  const sides = Float64Array.from({ length: 2 * b.re.length }, (_, k) => (k % 2 ? b.im : b.re)[k >> 1]);
  const interleaved = solveReal(size, real, sides);
  if (!interleaved) return undefined;
  const x = zeroMatrix(b.rows, b.columns);
  interleaved.forEach((value, k) => ((k % 2 ? x.im : x.re)[k >> 1] = value));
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
