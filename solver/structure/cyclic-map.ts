import { InputError } from '../errors.ts';
import { polar } from '../linalg/complex.ts';
import type { Separator } from '../linalg/dissection.ts';
import type { Supernode } from '../linalg/fronts.ts';
import {
  type HermitianPolynomial,
  type IndexLists,
  type SparseSymmetric,
  transposeLists,
} from '../linalg/sparse.ts';
import { perpendicularBasis, times, turnAboutX, UNIT_VECTORS, type Vec3 } from '../linalg/vec3.ts';
import { type ComplexVector, zeroVector } from '../linalg/vector.ts';
import { axisNodes } from './mesh.ts';
import { lowSideOf } from './pairing.ts';
import type { Sector } from './sector.ts';

/** Which parts of the contact gap are unknowns; the rest are tied. */
export type GapFreedom = 'all' | 'tangential' | 'none';

/** How nodes on the axis can move: along it at nodal diameter 0, round it at ±1, and else not at all. */
export type AxisFreedom = 'along' | 'round' | 'none';

/** One unknown's motion of a node, Σ direction·z^power. */
type Terms = readonly (readonly [direction: Vec3, power: number])[];

/** The motions with u = z·R·u, within what the supports leave. */
function motionsOnAxis(
  free: readonly Vec3[],
  freedom: AxisFreedom,
  pitchAngle: number,
  way: number,
): Terms[] {
  const [x, y, z] = UNIT_VECTORS.map(
    (_, i) => free.reduce((sum, direction) => sum + direction[i] ** 2, 0) > 1 - 1e-9,
  );
  if (freedom === 'along' && x) return [[[UNIT_VECTORS[0], 0]]];
  // R − z takes out the circling that goes the wrong way.
  if (freedom === 'round' && y && z)
    return [
      [
        [turnAboutX(UNIT_VECTORS[1], way * pitchAngle), 0],
        [[0, -1, 0], way],
      ],
    ];
  return [];
}

/** The directions in which each node has an unknown of its own. */
function freeDirections(sector: Sector, gaps: GapFreedom): (readonly Vec3[])[] {
  const { mesh, blades, cyclicPairs, contactPairs } = sector;
  const lowOf = new Map(cyclicPairs.flatMap(({ low, high, blend }) => (blend ? [] : [[high, low]])));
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
 * The map u = T(z)·x from a wave's unknowns to the mesh's freedoms, with z = e^{iσ}. It holds the
 * supports and u_high = z·R·u_low + gap, and numbers the unknowns in elimination order.
 */
export class CyclicMap {
  readonly size: number;
  readonly tree: readonly Supernode[];
  /** The node that owns each unknown. */
  readonly owners: readonly number[];
  readonly #freedomCount: number;
  /** T's terms weight·z^power, by columns; and its rows as lists of those terms. */
  readonly #columns: IndexLists;
  readonly #weights: Float64Array;
  readonly #powers: Int8Array;
  readonly #unknownOfTerm: Int32Array;
  readonly #rows: IndexLists;

  constructor(sector: Sector, order: readonly Separator[], gaps: GapFreedom, onAxis: AxisFreedom = 'none') {
    const [directions, axis, pitchAngle] = [
      freeDirections(sector, gaps),
      axisNodes(sector.mesh),
      (2 * Math.PI) / sector.blades,
    ];
    const followers = Map.groupBy(
      [...sector.cyclicPairs, ...sector.contactPairs].flatMap((pair) => {
        const { nodes, weights: shares } = lowSideOf(pair);
        return nodes.map((low, a) => ({
          low,
          high: pair.high,
          share: shares[a],
          way: pair.isReversed ? -1 : 1,
        }));
      }),
      ({ low }) => low,
    );

    const starts = [0];
    const [owners, freedoms, unknowns, weights, powers]: number[][] = [[], [], [], [], []];
    const addTerms = (node: number, direction: Vec3, power: number) =>
      direction.forEach((component, i) => {
        if (component === 0) return;
        freedoms.push(3 * node + i);
        unknowns.push(owners.length);
        weights.push(component);
        powers.push(power);
      });
    this.tree = order.map(({ nodes, children }) => {
      const first = owners.length;
      for (const node of nodes) {
        const motions = axis.has(node)
          ? motionsOnAxis(directions[node], onAxis, pitchAngle, sector.cyclicPairs[0].isReversed ? -1 : 1)
          : directions[node].map((direction): Terms => [[direction, 0]]);
        for (const terms of motions) {
          for (const [direction, power] of terms) addTerms(node, direction, power);
          for (const { high, share, way } of followers.get(node) ?? []) {
            const next: Terms = axis.has(node) ? terms : [[turnAboutX(terms[0][0], way * pitchAngle), way]];
            for (const [direction, power] of next) addTerms(high, times(direction, share), power);
          }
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
    this.#weights = Float64Array.from(weights);
    this.#powers = Int8Array.from(powers);
    this.#unknownOfTerm = Int32Array.from(unknowns);
    const eachTerm = Int32Array.from({ length: freedoms.length + 1 }, (_, term) => term);
    this.#rows = transposeLists({ starts: eachTerm, items: this.#columns.items }, this.#freedomCount);
  }

  /** T·x at the phase angle σ. */
  expand(x: ComplexVector, angle: number): ComplexVector {
    return this.#transfer(x, this.#unknownOfTerm, angle, this.#columns.items, this.#freedomCount);
  }

  /** Tᴴ·f at the phase angle σ. */
  contract(f: ComplexVector, angle: number): ComplexVector {
    return this.#transfer(f, this.#columns.items, -angle, this.#unknownOfTerm, this.size);
  }

  #transfer(
    x: ComplexVector,
    from: Int32Array,
    angle: number,
    to: Int32Array,
    length: number,
  ): ComplexVector {
    const y = zeroVector(length);
    const z = polar(1, angle);
    const [weights, powers] = [this.#weights, this.#powers];
    for (let term = 0; term < weights.length; term++) {
      const re = weights[term] * x.re[from[term]];
      const im = weights[term] * x.im[from[term]];
      y.re[to[term]] += powers[term] ? z.re * re - powers[term] * z.im * im : re;
      y.im[to[term]] += powers[term] ? z.re * im + powers[term] * z.im * re : im;
    }
    return y;
  }

  /** Tᴴ·(Σ factor·A)·T. Each column starts with its diagonal's constant term. */
  project(summands: readonly { matrix: SparseSymmetric; factor: number }[]): HermitianPolynomial {
    const { starts: columnStarts, items: freedoms } = this.#columns;
    const { starts: rowStarts, items: rowTerms } = this.#rows;
    const [weights, termPowers, unknownOfTerm] = [this.#weights, this.#powers, this.#unknownOfTerm];

    // A freedom with t terms multiplies its entries by t at each end, and aᵢaⱼ ≤ (aᵢ² + aⱼ²)/2.
    // Room that is never written costs nothing.
    let capacity = this.size;
    for (let freedom = 0; freedom < this.#freedomCount; freedom++) {
      const { starts } = summands[0].matrix;
      capacity +=
        (rowStarts[freedom + 1] - rowStarts[freedom]) ** 2 * (starts[freedom + 1] - starts[freedom]);
    }
    const [items, values, powers] = [
      new Int32Array(capacity),
      new Float64Array(capacity),
      new Int8Array(capacity),
    ];
    const starts = new Int32Array(this.size + 1);
    const placeOf = new Int32Array(3 * this.size).fill(-1);
    let count = 0;
    for (let j = 0; j < this.size; j++) {
      const first = count;
      items[(placeOf[3 * j + 1] = count++)] = j;
      for (const { matrix, factor } of summands) {
        for (let right = columnStarts[j]; right < columnStarts[j + 1]; right++) {
          const scale = factor * weights[right];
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
              const power = termPowers[right] - termPowers[left];
              if (power * power > 1)
                throw new InputError(
                  'One element reaches from a cyclic face to the far contact face. Refine the mesh there.',
                );
              const slot = 3 * i + power + 1;
              if (placeOf[slot] < first) {
                items[count] = i;
                powers[count] = power;
                placeOf[slot] = count++;
              }
              values[placeOf[slot]] += weights[left] * matrix.values[k] * scale;
            }
          }
        }
      }
      starts[j + 1] = count;
    }
    return { starts, items, values, powers };
  }
}
