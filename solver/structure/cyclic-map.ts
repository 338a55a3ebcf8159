import type { Complex } from '../linalg/complex.ts';
import type { Separator } from '../linalg/dissection.ts';
import type { Supernode } from '../linalg/sparse-cholesky.ts';
import {
  type IndexLists,
  type SparseHermitian,
  type SparseSymmetric,
  transposeLists,
} from '../linalg/sparse.ts';
import { type ComplexVector, zeroVector } from '../linalg/vector.ts';
import { perpendicularBasis, turnAboutX, UNIT_VECTORS, type Vec3 } from '../linalg/vec3.ts';
import { phaseAngle, type Sector } from './sector.ts';

/** Which parts of the contact gap are unknowns; the rest are tied. */
export type GapFreedom = 'all' | 'tangential' | 'none';

/** e^{iσ}, exactly real for the standing waves so that their matrices are real too. */
function lagFactor(nodalDiameter: number, blades: number): Complex {
  const angle = phaseAngle(nodalDiameter, blades);
  return { re: Math.cos(angle), im: (2 * nodalDiameter) % blades === 0 ? 0 : Math.sin(angle) };
}

/** The directions in which each node has an unknown of its own. */
function freeDirections(sector: Sector, gaps: GapFreedom): (readonly Vec3[])[] {
  const { mesh, blades, cyclicPairs, contactPairs } = sector;
  const lowOf = new Map(cyclicPairs.map(({ low, high }) => [high, low]));
  const held = new Map<number, Vec3[]>();
  for (const { node, direction } of mesh.supports) {
    const owner = lowOf.get(node) ?? node;
    const turned = owner === node ? direction : turnAboutX(direction, (-2 * Math.PI) / blades);
    held.set(owner, [...(held.get(owner) ?? []), turned]);
  }
  const directions = Array.from(mesh.nodeIds, () => UNIT_VECTORS);
  for (const [node, blocked] of held) directions[node] = perpendicularBasis(blocked);
  for (const { high, tangents, normal } of contactPairs) {
    directions[high] = { all: [...tangents, normal], tangential: tangents, none: [] }[gaps];
  }
  return directions;
}

/**
 * The map u = T·x from a wave's unknowns to the mesh's freedoms. It holds the supports and
 * u_high = e^{iσ}·R·u_low + gap, and numbers the unknowns in elimination order.
 */
export class CyclicMap {
  readonly size: number;
  readonly tree: readonly Supernode[];
  /** The node that owns each unknown. */
  readonly owners: readonly number[];
  readonly #freedomCount: number;
  /** T by columns, with the weights beside the lists; and its rows as positions in those. */
  readonly #columns: IndexLists;
  readonly #weights: ComplexVector;
  readonly #rows: IndexLists;
  readonly #unknownOfTerm: Int32Array;

  constructor(sector: Sector, order: readonly Separator[], nodalDiameter: number, gaps: GapFreedom) {
    const lag = lagFactor(nodalDiameter, sector.blades);
    const directions = freeDirections(sector, gaps);
    const highOf = new Map(
      [...sector.cyclicPairs, ...sector.contactPairs].map(({ low, high }) => [low, high]),
    );

    const owners: number[] = [];
    const starts = [0];
    const [freedoms, unknowns, re, im]: number[][] = [[], [], [], []];
    const addTerms = (node: number, direction: Vec3, factor: Complex) =>
      direction.forEach((component, i) => {
        if (component === 0) return;
        freedoms.push(3 * node + i);
        unknowns.push(owners.length);
        re.push(component * factor.re);
        im.push(component * factor.im);
      });
    this.tree = order.map(({ nodes, children }) => {
      const first = owners.length;
      for (const node of nodes) {
        const high = highOf.get(node);
        for (const direction of directions[node]) {
          addTerms(node, direction, { re: 1, im: 0 });
          if (high !== undefined) addTerms(high, turnAboutX(direction, (2 * Math.PI) / sector.blades), lag);
          owners.push(node);
          starts.push(freedoms.length);
        }
      }
      return { pivots: owners.length - first, children };
    });

    this.size = owners.length;
    this.owners = owners;
    this.#freedomCount = sector.mesh.coordinates.length;
    this.#columns = { starts: Int32Array.from(starts), items: Int32Array.from(freedoms) };
    this.#weights = { re: Float64Array.from(re), im: Float64Array.from(im) };
    this.#unknownOfTerm = Int32Array.from(unknowns);
    const eachTerm = Int32Array.from({ length: freedoms.length + 1 }, (_, term) => term);
    this.#rows = transposeLists({ starts: eachTerm, items: this.#columns.items }, this.#freedomCount);
  }

  /** T·x */
  expand(x: ComplexVector): ComplexVector {
    return this.#transfer(x, this.#unknownOfTerm, 1, this.#columns.items, this.#freedomCount);
  }

  /** Tᴴ·f */
  contract(f: ComplexVector): ComplexVector {
    return this.#transfer(f, this.#columns.items, -1, this.#unknownOfTerm, this.size);
  }

  #transfer(x: ComplexVector, from: Int32Array, sign: number, to: Int32Array, length: number): ComplexVector {
    const y = zeroVector(length);
    const { re, im } = this.#weights;
    for (let term = 0; term < re.length; term++) {
      y.re[to[term]] += re[term] * x.re[from[term]] - sign * im[term] * x.im[from[term]];
      y.im[to[term]] += re[term] * x.im[from[term]] + sign * im[term] * x.re[from[term]];
    }
    return y;
  }

  /** Tᴴ·(Σ factor·A)·T. Each column starts with its diagonal entry. */
  project(terms: readonly { matrix: SparseSymmetric; factor: number }[]): SparseHermitian {
    const { starts: columnStarts, items: freedoms } = this.#columns;
    const { starts: rowStarts, items: rowTerms } = this.#rows;
    const { re: weightRe, im: weightIm } = this.#weights;
    const unknownOfTerm = this.#unknownOfTerm;

    const starts = new Int32Array(this.size + 1);
    const placeOf = new Int32Array(this.size).fill(-1);
    let items = new Int32Array(0);
    let { re, im } = zeroVector(0);
    let count = 0;
    for (let j = 0; j < this.size; j++) {
      if (count + this.size > items.length) {
        const capacity = this.size + Math.ceil(Math.max(1.3 * count, 0.52 * terms[0].matrix.items.length));
        items = new Int32Array(items.buffer.transfer(4 * capacity));
        [re, im] = [re, im].map(
          (part) => new Float64Array((part.buffer as ArrayBuffer).transfer(8 * capacity)),
        );
      }
      const first = count;
      items[(placeOf[j] = count++)] = j;
      for (const { matrix, factor } of terms) {
        for (let right = columnStarts[j]; right < columnStarts[j + 1]; right++) {
          const rightRe = factor * weightRe[right];
          const rightIm = factor * weightIm[right];
          for (
            let k = matrix.starts[freedoms[right]], end = matrix.starts[freedoms[right] + 1];
            k < end;
            k++
          ) {
            const freedom = matrix.items[k];
            for (let position = rowStarts[freedom]; position < rowStarts[freedom + 1]; position++) {
              const left = rowTerms[position];
              const i = unknownOfTerm[left];
              if (i < j) continue;
              if (placeOf[i] < first) items[(placeOf[i] = count++)] = i;
              re[placeOf[i]] += matrix.values[k] * (weightRe[left] * rightRe + weightIm[left] * rightIm);
              // Where both ends lag, the phase cancels; round-off must not make the entry complex.
              if (weightIm[left] !== 0 && rightIm !== 0) continue;
              im[placeOf[i]] += matrix.values[k] * (weightRe[left] * rightIm - weightIm[left] * rightRe);
            }
          }
        }
      }
      im[first] = 0;
      starts[j + 1] = count;
    }
    return { starts, items, re, im };
  }
}
