import { withScratch } from '../kernels/kernel-memory.ts';
import { ELEMENT_TYPES, type ElementTypeName } from './element-types.ts';
import type { Material } from './mesh.ts';
import { slopes } from './shapes.ts';

/** Stiffness and consistent mass of isotropic isoparametric solids, one element at a time. */
export class SolidElement {
  /** [3·nodes][3·nodes] */
  readonly stiffness: Float64Array;
  /** [nodes][nodes], the same for each direction. */
  readonly mass: Float64Array;
  readonly #material: Material;
  readonly #count: number;
  readonly #points: { weight: number; values: Float64Array; slopes: Float64Array[] }[];
  /** ∂N/∂x and N, times the root of each point's volume: [points][nodes][3] and [points][nodes]. */
  readonly #gradients: Float64Array;
  readonly #values: Float64Array;
  readonly #jacobian = new Float64Array(9);
  readonly #cofactors = new Float64Array(9);

  constructor(type: ElementTypeName, material: Material) {
    const { shape } = ELEMENT_TYPES[type];
    this.#material = material;
    this.#count = shape.nodes.length;
    this.#points = shape.quadrature.map(({ point, weight }) => ({
      weight,
      values: Float64Array.from(shape.values(point)),
      slopes: slopes(shape, point).map((slope) => Float64Array.from(slope)),
    }));
    this.#values = new Float64Array(this.#count * this.#points.length);
    this.#gradients = new Float64Array(3 * this.#values.length);
    this.mass = new Float64Array(this.#count ** 2);
    this.stiffness = new Float64Array(9 * this.mass.length);
  }

  /** Fills `stiffness` and `mass`. Returns false if the element's volume is not positive everywhere. */
  integrate(coordinates: Float64Array, nodes: Int32Array): boolean {
    for (let point = 0; point < this.#points.length; point++) {
      if (!this.#sample(point, coordinates, nodes)) return false;
    }
    const { youngsModulus, poissonRatio, density } = this.#material;
    this.#sumOuterProducts(this.#values, density, this.mass);
    this.#sumOuterProducts(this.#gradients, 1, this.stiffness);

    // With Sᵢⱼ = ∫ ∂Nₐ/∂xᵢ ∂N_b/∂xⱼ dV, a node pair's block is λS + μSᵀ + μ·tr(S)·I.
    const mu = youngsModulus / (2 + 2 * poissonRatio);
    const lambda = (2 * mu * poissonRatio) / (1 - 2 * poissonRatio);
    const k = this.stiffness;
    const size = 3 * this.#count;
    for (let b = 0; b < size; b += 3) {
      for (let corner = b * size; corner < (b + 1) * size; corner += 3) {
        const trace = k[corner] + k[corner + size + 1] + k[corner + 2 * size + 2];
        for (let j = 0; j < 3; j++) {
          k[corner + j + j * size] = (lambda + mu) * k[corner + j + j * size] + mu * trace;
          for (let i = 0; i < j; i++) {
            const upper = k[corner + i + j * size];
            const lower = k[corner + j + i * size];
            k[corner + i + j * size] = lambda * upper + mu * lower;
            k[corner + j + i * size] = lambda * lower + mu * upper;
          }
        }
      }
    }
    return true;
  }

  #sample(point: number, coordinates: Float64Array, nodes: Int32Array): boolean {
    const { weight, values, slopes: slope } = this.#points[point];
    const count = this.#count;
    const jacobian = this.#jacobian;
    const cofactors = this.#cofactors;
    for (let k = 0; k < 9; k++) {
      const direction = slope[Math.floor(k / 3)];
      let sum = 0;
      for (let a = 0; a < count; a++) sum += direction[a] * coordinates[3 * nodes[a] + (k % 3)];
      jacobian[k] = sum;
    }
    for (let row = 0; row < 9; row += 3) {
      const next = (row + 3) % 9;
      const last = (row + 6) % 9;
      for (let i = 0; i < 3; i++) {
        cofactors[row + i] =
          jacobian[next + ((i + 1) % 3)] * jacobian[last + ((i + 2) % 3)] -
          jacobian[next + ((i + 2) % 3)] * jacobian[last + ((i + 1) % 3)];
      }
    }
    const determinant = jacobian[0] * cofactors[0] + jacobian[1] * cofactors[1] + jacobian[2] * cofactors[2];
    if (!(determinant > 0)) return false;

    const root = Math.sqrt(weight * determinant);
    for (let a = 0; a < count; a++) {
      this.#values[point * count + a] = root * values[a];
      for (let i = 0; i < 3; i++) {
        const sum =
          cofactors[i] * slope[0][a] + cofactors[3 + i] * slope[1][a] + cofactors[6 + i] * slope[2][a];
        this.#gradients[3 * (point * count + a) + i] = (root * sum) / determinant;
      }
    }
    return true;
  }

  /** result = factor · Σ v·vᵀ over the quadrature points' vectors v. */
  #sumOuterProducts(vectors: Float64Array, factor: number, result: Float64Array): void {
    const depth = this.#points.length;
    const size = vectors.length / depth;
    withScratch((memory) => {
      const v = memory.store(vectors);
      const sum = memory.store(result.fill(0));
      memory.kernels.multiplyAdd(
        size,
        size,
        depth,
        factor,
        v,
        0,
        1,
        1,
        size,
        v,
        0,
        1,
        1,
        size,
        sum,
        0,
        size,
        false,
      );
      result.set(memory.doubles(sum, result.length));
    });
  }
}
