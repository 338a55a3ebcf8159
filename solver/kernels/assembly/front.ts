// Work on one front of the multifrontal Cholesky factorization. A front of `size` rows is a panel
// (its first `pivots` columns, which become L) and an update matrix (the rest). An imaginary
// address of 0 marks a real front.
import { add, addScaled, at, scale } from './address';
import { subtractAdjointProduct, subtractProduct } from './panel';
import { multiplyAdd } from './product';

const NARROW = 8;

function imaginaryAt(im: usize, index: i32): usize {
  return im ? at(im, index) : 0;
}

function integerAt(list: usize, position: i32): i32 {
  return load<i32>(list + ((<usize>position) << 2));
}

function factorNarrow(rows: i32, columns: i32, re: usize, im: usize, stride: i32): i32 {
  for (let j = 0; j < columns; j++) {
    const target = j + j * stride;
    for (let k = 0; k < j; k++) {
      const source = j + k * stride;
      const factorRe = load<f64>(at(re, source));
      addScaled(rows - j, -factorRe, at(re, source), at(re, target));
      if (!im) continue;
      const factorIm = load<f64>(at(im, source));
      addScaled(rows - j, -factorIm, at(im, source), at(re, target));
      addScaled(rows - j, -factorRe, at(im, source), at(im, target));
      addScaled(rows - j, factorIm, at(re, source), at(im, target));
    }
    const pivot = load<f64>(at(re, target));
    if (!(pivot > 0)) return j;
    scale(rows - j, 1 / sqrt(pivot), at(re, target));
    if (im) scale(rows - j, 1 / sqrt(pivot), at(im, target));
  }
  return columns;
}

/** See Kernels.factorColumns. */
export function factorColumns(rows: i32, columns: i32, re: usize, im: usize, stride: i32): i32 {
  if (columns <= NARROW) return factorNarrow(rows, columns, re, im, stride);
  const left = ((columns >> 1) + 3) & ~3;
  const done = factorColumns(rows, left, re, im, stride);
  if (done < left) return done;
  const belowRe = at(re, left);
  const belowIm = imaginaryAt(im, left);
  const rightRe = at(re, left + left * stride);
  const rightIm = imaginaryAt(im, left + left * stride);
  // prettier-ignore
  multiplyAdd(
    rows - left, columns - left, left, -1,
    belowRe, belowIm, 1, 1, stride,
    belowRe, belowIm, -1, 1, stride,
    rightRe, rightIm, stride, true,
  );
  return left + factorColumns(rows - left, columns - left, rightRe, rightIm, stride);
}

/** The address of zᵗ in a table of [re, im] pairs around z⁰. */
function phase(phases: usize, turn: i32): usize {
  return at(phases, 2 * turn);
}

/** See Kernels.extendAdd. */
export function extendAdd(
  count: i32,
  child: usize,
  places: usize,
  turns: usize,
  phases: usize,
  size: i32,
  pivots: i32,
  panel: usize,
  update: usize,
): void {
  for (let j = 0; j < count; j++) {
    const column = integerAt(places, j);
    const target =
      column < pivots ? at(panel, column * size) : at(update, (column - pivots) * (size - pivots) - pivots);
    const source = at(child, j * count);
    for (let i = j; i < count; i++) {
      const factor = turns ? load<f64>(phase(phases, integerAt(turns, i) - integerAt(turns, j))) : 1;
      add(at(target, integerAt(places, i)), factor * load<f64>(at(source, i)));
    }
  }
}

/** Copies the front's rows of every right-hand side into `work` without their phases, or back again. */
function exchange(
  gather: bool,
  count: i32,
  size: i32,
  rows: usize,
  turns: usize,
  phases: usize,
  x: usize,
  length: i32,
  sides: i32,
  work: usize,
): void {
  for (let side = 0; side < sides; side++) {
    for (let i = 0; i < count; i++) {
      const whole = at(x, 2 * side * length + integerAt(rows, i));
      const local = at(work, 2 * side * size + i);
      const z = phase(phases, turns ? integerAt(turns, i) : 0);
      const cos = load<f64>(z);
      const sin = gather ? -load<f64>(z, 8) : load<f64>(z, 8);
      const re = load<f64>(gather ? whole : local);
      const im = load<f64>(gather ? at(whole, length) : at(local, size));
      store<f64>(gather ? local : whole, cos * re - sin * im);
      store<f64>(gather ? at(local, size) : at(whole, length), cos * im + sin * re);
    }
  }
}

/** y[to] −= (re + i·im)·y[from] */
function subtractTerm(re: f64, im: f64, yRe: usize, yIm: usize, from: i32, to: i32): void {
  const fromRe = load<f64>(at(yRe, from));
  const fromIm = load<f64>(at(yIm, from));
  add(at(yRe, to), im * fromIm - re * fromRe);
  add(at(yIm, to), -im * fromRe - re * fromIm);
}

function divideByPivot(re: usize, size: i32, j: i32, yRe: usize, yIm: usize): void {
  const inverse = 1 / load<f64>(at(re, j + j * size));
  scale(1, inverse, at(yRe, j));
  scale(1, inverse, at(yIm, j));
}

/** See Kernels.forwardFront. */
export function forwardFront(
  size: i32,
  pivots: i32,
  re: usize,
  im: usize,
  rows: usize,
  turns: usize,
  phases: usize,
  x: usize,
  length: i32,
  sides: i32,
  work: usize,
): void {
  exchange(true, size, size, rows, turns, phases, x, length, sides, work);
  for (let start = 0; start < pivots; start += NARROW) {
    const end = min(start + NARROW, pivots);
    const below = end + start * size;
    for (let side = 0; side < sides; side++) {
      const yRe = at(work, 2 * side * size);
      const yIm = at(yRe, size);
      for (let j = start; j < end; j++) {
        divideByPivot(re, size, j, yRe, yIm);
        for (let i = j + 1; i < end; i++) {
          const entry = i + j * size;
          subtractTerm(load<f64>(at(re, entry)), im ? load<f64>(at(im, entry)) : 0, yRe, yIm, j, i);
        }
      }
      // prettier-ignore
      subtractProduct(
        size - end, end - start, at(re, below), imaginaryAt(im, below), size,
        at(yRe, start), at(yIm, start), at(yRe, end), at(yIm, end),
      );
    }
  }
  exchange(false, size, size, rows, turns, phases, x, length, sides, work);
}

/** See Kernels.backwardFront. */
export function backwardFront(
  size: i32,
  pivots: i32,
  re: usize,
  im: usize,
  rows: usize,
  turns: usize,
  phases: usize,
  x: usize,
  length: i32,
  sides: i32,
  work: usize,
): void {
  exchange(true, size, size, rows, turns, phases, x, length, sides, work);
  for (let end = pivots; end > 0; end -= NARROW) {
    const start = max(end - NARROW, 0);
    const below = end + start * size;
    for (let side = 0; side < sides; side++) {
      const yRe = at(work, 2 * side * size);
      const yIm = at(yRe, size);
      // prettier-ignore
      subtractAdjointProduct(
        size - end, end - start, at(re, below), imaginaryAt(im, below), size,
        at(yRe, end), at(yIm, end), at(yRe, start), at(yIm, start),
      );
      for (let j = end - 1; j >= start; j--) {
        for (let i = j + 1; i < end; i++) {
          const entry = i + j * size;
          subtractTerm(load<f64>(at(re, entry)), im ? -load<f64>(at(im, entry)) : 0, yRe, yIm, i, j);
        }
        divideByPivot(re, size, j, yRe, yIm);
      }
    }
  }
  exchange(false, pivots, size, rows, turns, phases, x, length, sides, work);
}
