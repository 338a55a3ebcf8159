import type { KernelMemory } from '../kernels/kernel-memory.ts';
import type { Address } from '../kernels/kernels.ts';
import { addScaled, type ComplexVector, inner, scaled, zeroVector } from './vector.ts';

/** A vector that shrinks this much on orthogonalization lay in the basis already. */
const DEPENDENCE = 1e-11;

/** A growing set of vectors V, orthonormal in the inner product xᴴMy, kept beside M·V. */
export class KrylovBasis {
  count = 0;
  readonly #memory: KernelMemory;
  readonly #length: number;
  readonly #applyMass: (x: ComplexVector) => ComplexVector;
  /** Every vector here is stored as re, then im. */
  readonly #vectors: Address;
  readonly #weighted: Address;
  readonly #work: Address;
  readonly #coefficients: Address;

  constructor(
    memory: KernelMemory,
    length: number,
    capacity: number,
    applyMass: (x: ComplexVector) => ComplexVector,
  ) {
    this.#memory = memory;
    this.#length = length;
    this.#applyMass = applyMass;
    this.#vectors = memory.allocate(2 * length * capacity);
    this.#weighted = memory.allocate(2 * length * capacity);
    this.#work = memory.allocate(2 * length);
    this.#coefficients = memory.allocate(2 * capacity);
  }

  #read(address: Address, length: number): ComplexVector {
    const both = this.#memory.doubles(address, 2 * length);
    return { re: both.slice(0, length), im: both.slice(length) };
  }

  #write(address: Address, x: ComplexVector): void {
    const both = this.#memory.doubles(address, 2 * x.re.length);
    both.set(x.re);
    both.set(x.im, x.re.length);
  }

  /** work += V·c */
  #addCombination(coefficients: ComplexVector): void {
    const [n, count] = [this.#length, coefficients.re.length];
    const [v, c, w] = [this.#vectors, this.#coefficients, this.#work];
    this.#write(c, scaled(coefficients, -1));
    this.#memory.kernels.subtractProduct(n, count, v, v + 8 * n, 2 * n, c, c + 8 * count, w, w + 8 * n);
  }

  /** −Vᴴ·M·work */
  #negatedOverlaps(): ComplexVector {
    const [n, count] = [this.#length, this.count];
    const [v, c, w] = [this.#weighted, this.#coefficients, this.#work];
    this.#write(c, zeroVector(count));
    this.#memory.kernels.subtractAdjointProduct(
      n,
      count,
      v,
      v + 8 * n,
      2 * n,
      w,
      w + 8 * n,
      c,
      c + 8 * count,
    );
    return this.#read(c, count);
  }

  /** M times basis vector `index`. */
  weighted(index: number): ComplexVector {
    return this.#read(this.#weighted + 16 * index * this.#length, this.#length);
  }

  /** V·c */
  combine(coefficients: ComplexVector): ComplexVector {
    this.#write(this.#work, zeroVector(this.#length));
    this.#addCombination(coefficients);
    return this.#read(this.#work, this.#length);
  }

  /** Adds what is new in x, if anything, and returns x's coefficients in the basis. */
  absorb(x: ComplexVector): ComplexVector {
    const coefficients = zeroVector(this.count + 1);
    this.#write(this.#work, x);
    // A second Gram-Schmidt pass removes what the first one's round-off left.
    for (let pass = 0; pass < 2; pass++) {
      const correction = this.#negatedOverlaps();
      this.#addCombination(correction);
      addScaled(coefficients, -1, correction);
    }
    const rest = this.#read(this.#work, this.#length);
    const weighted = this.#applyMass(rest);
    const size = Math.sqrt(inner(rest, weighted).re);
    if (size > DEPENDENCE * Math.sqrt(inner(coefficients, coefficients).re)) {
      coefficients.re[this.count] = size;
      const offset = 16 * this.count++ * this.#length;
      this.#write(this.#vectors + offset, scaled(rest, 1 / size));
      this.#write(this.#weighted + offset, scaled(weighted, 1 / size));
    }
    return coefficients;
  }
}
