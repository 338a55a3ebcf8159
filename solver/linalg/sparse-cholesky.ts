import { Crew, type SpareThreads } from '../kernels/crew.ts';
import { KernelMemory } from '../kernels/kernel-memory.ts';
import type { Address } from '../kernels/kernels.ts';
import { blockFrom, factorPanel, subtractGram } from './dense-front.ts';
import { analyse, type Front, placeUpdates, type Supernode, updateSize } from './fronts.ts';
import { type HermitianPolynomial, listCount } from './sparse.ts';
import type { ComplexVector } from './vector.ts';

/** A pivot this far below its diagonal entry is round-off: the matrix is singular. */
const SMALLEST_PIVOT_RATIO = 1e-12;
/** Fewer operations than this are done before another thread has started. */
const SHARED_OPERATIONS = 5e9;

/** A front with its addresses. Those of imaginary parts are 0 for a real front, and `turnsAt` for a complex one. */
interface PlacedFront extends Front {
  readonly size: number;
  readonly re: Address;
  readonly im: Address;
  readonly updateRe: Address;
  readonly updateIm: Address;
  readonly rowsAt: Address;
  readonly turnsAt: Address;
}

export class SingularMatrixError extends Error {
  readonly unknown: number;

  constructor(unknown: number) {
    super(`The matrix is not positive definite at unknown ${unknown}.`);
    this.unknown = unknown;
  }
}

/** A complex multiply-add costs three real ones. */
const operationsOf = (front: Front) =>
  ((front.turns ? 1 : 3) * (front.rows.length ** 3 - updateSize(front) ** 3)) / 3;

/**
 * The multifrontal factorization A(z) = L·Lᴴ of a sparse Hermitian positive definite matrix. The real
 * fronts are factorized once; a new z repeats only the few complex ones at the top of the tree.
 */
export class SparseCholesky {
  readonly #memory = new KernelMemory();
  readonly #matrix: HermitianPolynomial;
  readonly #fronts: readonly PlacedFront[];
  readonly #placeOf: Int32Array;
  readonly #placesAt: Address;
  /** zᵗ as [re, im] for |t| ≤ reach; the address is that of z⁰. */
  readonly #phasesAt: Address;
  readonly #reach: number;
  #hasRealFronts = false;

  constructor(matrix: HermitianPolynomial, tree: readonly Supernode[]) {
    const memory = this.#memory;
    const fronts = analyse(matrix, tree);
    const updates = placeUpdates(fronts);
    const room = ({ turns, rows, pivots }: Front) => (turns ? 1 : 2) * rows.length * pivots;
    const factorRoom = fronts.reduce((sum, front) => sum + room(front), 0);
    this.#matrix = matrix;
    this.#placeOf = new Int32Array(listCount(matrix));
    this.#reach =
      2 *
      fronts.reduce((most, { turns }) => turns?.reduce((m, t) => Math.max(m, Math.abs(t)), most) ?? most, 1);
    this.#phasesAt = memory.allocate(4 * this.#reach + 2) + 16 * this.#reach;
    this.#placesAt = memory.allocate(listCount(matrix));
    // Few allocations, because growing a WebAssembly memory is slow.
    let nextList = memory.allocate(fronts.reduce((sum, front) => sum + front.rows.length, 0));
    const updatesAt = memory.allocate(updates.total);
    let nextPanel = memory.allocate(factorRoom);

    this.#fronts = fronts.map((front, f) => {
      const { rows, turns, pivots } = front;
      const size = rows.length;
      const placed = {
        ...front,
        size,
        rowsAt: nextList,
        re: nextPanel,
        updateRe: updatesAt + 8 * updates.offsets[f],
      };
      const lists = memory.integers(nextList, 2 * size);
      lists.set(rows);
      lists.set(turns ?? [], size);
      nextList += 8 * size;
      nextPanel += 8 * room(front);
      if (turns) return { ...placed, turnsAt: placed.rowsAt + 4 * size, im: 0, updateIm: 0 };
      return {
        ...placed,
        turnsAt: 0,
        im: placed.re + 8 * size * pivots,
        updateIm: placed.updateRe + 8 * updateSize(front) ** 2,
      };
    });
  }

  /**
   * Factorizes A(z) for z = e^{i·angle}, in place of the last factorization.
   *
   * @throws SingularMatrixError
   */
  factorize(angle: number, onProgress?: (share: number) => void, threads?: SpareThreads): void {
    const phases = this.#memory.doubles(this.#phasesAt - 16 * this.#reach, 4 * this.#reach + 2);
    phases.set(phases.map((_, k) => (k % 2 ? Math.sin : Math.cos)(((k >> 1) - this.#reach) * angle)));

    const real = this.#hasRealFronts ? [] : this.#fronts.filter((front) => front.turns);
    const due = [...real, ...this.#fronts.filter((front) => !front.turns)];
    const total = due.reduce((sum, front) => sum + operationsOf(front), 0);
    const mark = this.#memory.allocate(0);
    const crew = new Crew(this.#memory, total > SHARED_OPERATIONS ? threads : undefined);
    try {
      const awaitPages = this.#hasRealFronts ? undefined : this.#touchAhead(crew);
      let done = 0;
      for (const front of due) {
        awaitPages?.(front);
        this.#eliminate(front, crew);
        onProgress?.((done += operationsOf(front)) / total);
      }
      this.#hasRealFronts = true;
    } finally {
      crew.dismiss();
      this.#memory.release(mark);
    }
  }

  /**
   * The first touch of a page can cost as much as the arithmetic on it, so a helper clears the later
   * panels while the first are factorized. Returns what to call before each front.
   */
  #touchAhead(crew: Crew): (front: PlacedFront) => void {
    const [first, last] = [this.#fronts[0], this.#fronts[this.#fronts.length - 1]];
    const boundary = first.re + (last.re - first.re) / 4;
    const start = this.#fronts.find((front) => front.re >= boundary)?.re ?? last.re;
    let wait: (() => void) | undefined;
    return (front) => {
      if (front.re >= start) {
        wait?.();
        wait = () => {};
      } else if (!wait && crew.idleCount > 0) {
        wait = crew.delegate('clear', start, (last.re - start) / 8);
      }
    };
  }

  #eliminate(front: PlacedFront, crew: Crew): void {
    const memory = this.#memory;
    const { size, pivots, re, im, updateRe, updateIm } = front;
    const rest = size - pivots;
    front.rows.forEach((row, place) => (this.#placeOf[row] = place));
    const diagonal = this.#loadPanel(front);
    for (let j = 0; j < (im ? 2 : 1) * rest; j++)
      memory.kernels.clear(updateRe + 8 * (j * rest + (j % rest)), rest - (j % rest));
    for (const child of front.children) this.#addUpdate(this.#fronts[child], front);

    const block = { re, im, stride: size };
    const positive = factorPanel(memory.kernels, crew, size, pivots, block);
    const panel = memory.doubles(re, size * pivots);
    const weak = diagonal.findIndex(
      (value, j) => j >= positive || panel[j + j * size] ** 2 < SMALLEST_PIVOT_RATIO * value,
    );
    if (weak >= 0) throw new SingularMatrixError(front.first + weak);
    subtractGram(memory.kernels, crew, rest, rest, pivots, blockFrom(block, pivots, 0), {
      re: updateRe,
      im: updateIm,
      stride: rest,
    });
  }

  /** Fills a front's panel with the matrix's own entries, and returns their diagonal. */
  #loadPanel({ first, pivots, size, re, im }: PlacedFront): Float64Array {
    const { starts, items, values, powers } = this.#matrix;
    const placeOf = this.#placeOf;
    const panel = this.#memory.doubles(re, (im ? 2 : 1) * size * pivots);
    const phases = this.#memory.doubles(this.#phasesAt - 16, 6);
    const diagonal = new Float64Array(pivots);
    for (let j = 0; j < pivots; j++) {
      for (let column = j * size; column < panel.length; column += size * pivots)
        this.#memory.kernels.clear(re + 8 * (column + j), size - j);
      for (let k = starts[first + j]; k < starts[first + j + 1]; k++) {
        const place = placeOf[items[k]] + j * size;
        panel[place] += im ? values[k] * phases[2 * powers[k] + 2] : values[k];
        if (im) panel[place + size * pivots] += values[k] * phases[2 * powers[k] + 3];
      }
      diagonal[j] = panel[j + j * size];
    }
    return diagonal;
  }

  #addUpdate(child: PlacedFront, parent: PlacedFront): void {
    const { kernels } = this.#memory;
    const { size, pivots } = parent;
    const count = updateSize(child);
    const places = this.#placesAt;
    this.#memory
      .integers(places, count)
      .set(child.rows.subarray(child.pivots).map((row) => this.#placeOf[row]));
    // A real child takes its phases when it joins a complex parent.
    const turns = parent.im && child.turnsAt && child.turnsAt + 4 * child.pivots;
    kernels.extendAdd(
      count,
      child.updateRe,
      places,
      turns,
      this.#phasesAt,
      size,
      pivots,
      parent.re,
      parent.updateRe,
    );
    if (!parent.im) return;
    const source = child.updateIm || child.updateRe;
    kernels.extendAdd(
      count,
      source,
      places,
      turns,
      this.#phasesAt + 8,
      size,
      pivots,
      parent.im,
      parent.updateIm,
    );
  }

  /** A⁻¹b for each b. Several together read the factor only once. */
  solve(sides: readonly ComplexVector[]): ComplexVector[] {
    const memory = this.#memory;
    const length = sides[0].re.length;
    const widest = this.#fronts.reduce((most, front) => Math.max(most, front.size), 0);
    const x = memory.allocate(2 * sides.length * length);
    const work = memory.allocate(2 * sides.length * widest);
    const part = (index: number) => memory.doubles(x + 8 * index * length, length);
    sides.forEach((side, s) => {
      part(2 * s).set(side.re);
      part(2 * s + 1).set(side.im);
    });
    const sweep = (fronts: readonly PlacedFront[], kernel: 'forwardFront' | 'backwardFront') => {
      for (const { size, pivots, re, im, rowsAt, turnsAt } of fronts) {
        memory.kernels[kernel](
          size,
          pivots,
          re,
          im,
          rowsAt,
          turnsAt,
          this.#phasesAt,
          x,
          length,
          sides.length,
          work,
        );
      }
    };
    sweep(this.#fronts, 'forwardFront');
    sweep(this.#fronts.toReversed(), 'backwardFront');
    memory.release(x);
    return sides.map((_, s) => ({ re: part(2 * s).slice(), im: part(2 * s + 1).slice() }));
  }
}
