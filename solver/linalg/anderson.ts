import { Matrix, SingularValueDecomposition } from 'ml-matrix';

/** Directions this much weaker than the strongest are noise. */
const RANK_CUTOFF = 1e-10;

/** Anderson's acceleration of the fixed-point iteration x ← g(x). A depth of 0 is plain relaxation. */
export class AndersonMixer {
  readonly #depth: number;
  readonly #relaxation: number;
  #past: { x: Float64Array; residual: Float64Array }[] = [];

  constructor(depth: number, relaxation: number) {
    this.#depth = depth;
    this.#relaxation = relaxation;
  }

  forget(): void {
    this.#past = [];
  }

  /** The step from x to the next iterate, given g(x) − x. */
  step(x: Float64Array, residual: Float64Array): Float64Array {
    const step = residual.map((value) => this.#relaxation * value);
    if (this.#past.length > 0) {
      // The mix of past iterates whose residual is least.
      const changes = new Matrix(
        this.#past.map((past) => residual.map((value, i) => value - past.residual[i])),
      );
      const svd = new SingularValueDecomposition(changes.transpose(), { autoTranspose: true });
      svd.diagonal.forEach((singular, k) => {
        if (singular <= RANK_CUTOFF * svd.diagonal[0]) return;
        const size =
          residual.reduce((sum, value, i) => sum + value * svd.leftSingularVectors.get(i, k), 0) / singular;
        this.#past.forEach((past, j) => {
          const weight = size * svd.rightSingularVectors.get(j, k);
          x.forEach(
            (value, i) => (step[i] -= weight * (value - past.x[i] + this.#relaxation * changes.get(j, i))),
          );
        });
      });
    }
    this.#past = [{ x, residual }, ...this.#past].slice(0, this.#depth);
    return step;
  }
}
