// The fronts of the sparse LU factorization, in single precision. Pivots go in panels; each leaves
// the inverse D of its diagonal block, the block L below it, and X = D times the block to its right.
import { addProduct, float, flushed, multiplyVector, timesI } from './single';

/** Pivots are chosen within a panel, so it holds whole nodes. */
function panelWidth(block: i32): i32 {
  return 32 - (32 % block);
}

function copyColumns(
  height: i32,
  columns: i32,
  from: usize,
  fromStride: i32,
  to: usize,
  toStride: i32,
): void {
  for (let j = 0; j < columns; j++) {
    const source = float(from, j * fromStride);
    const target = float(to, j * toStride);
    let i = 0;
    for (; i + 4 <= height; i += 4) v128.store(float(target, i), flushed(v128.load(float(source, i))));
    for (; i < height; i++) store<f32>(float(target, i), load<f32>(float(source, i)));
  }
}

/** y = keep·y + (re + i·im)·x */
function combine(height: i32, keep: f32, y: usize, re: f32, im: f32, x: usize): void {
  for (let i: usize = 0; i < float(0, height); i += 16) {
    const entries = v128.load(x + i);
    const kept = f32x4.relaxed_madd(entries, f32x4.splat(re), f32x4.mul(v128.load(y + i), f32x4.splat(keep)));
    v128.store(y + i, flushed(f32x4.relaxed_madd(timesI(entries), f32x4.splat(im), kept)));
  }
}

function imaginary(entry: usize, parts: i32): f32 {
  return parts == 1 ? 0 : load<f32>(entry, 4);
}

/** Column operations, with pivoting, turn A stacked on I into I stacked on A⁻¹. */
function invert(size: i32, parts: i32, a: usize, stride: i32, inverse: usize, scratch: usize): void {
  const half = (size * parts + 3) & ~3;
  const height = 2 * half;
  memory.fill(scratch, 0, float(0, height * size));
  copyColumns(size * parts, size, a, stride, scratch, height);
  for (let j = 0; j < size; j++) store<f32>(float(scratch, j * height + half + j * parts), 1);
  for (let k = 0; k < size; k++) {
    const column = float(scratch, k * height);
    let best = column;
    let largest: f32 = 0;
    for (let j = k; j < size; j++) {
      const entry = float(scratch, j * height + k * parts);
      const magnitude = abs(load<f32>(entry)) + abs(imaginary(entry, parts));
      if (magnitude > largest) best = float(scratch, j * height);
      largest = max(largest, magnitude);
    }
    for (let i: usize = 0; i < float(0, height); i += 16) {
      const kept = v128.load(column + i);
      v128.store(column + i, v128.load(best + i));
      v128.store(best + i, kept);
    }
    const re = load<f32>(float(column, k * parts));
    const im = imaginary(float(column, k * parts), parts);
    combine(height, 0, column, re / (re * re + im * im), -im / (re * re + im * im), column);
    const done = (k * parts) & ~3;
    for (let j = 0; j < size; j++) {
      const entry = float(scratch, j * height + k * parts);
      if (j == k) continue;
      combine(
        height - done,
        1,
        float(scratch, j * height + done),
        -load<f32>(entry),
        -imaginary(entry, parts),
        float(column, done),
      );
    }
  }
  copyColumns(size * parts, size, float(scratch, half), height, inverse, size * parts);
}

/** See LuKernels.eliminate. */
export function eliminate(
  size: i32,
  pivots: i32,
  block: i32,
  parts: i32,
  front: usize,
  factors: usize,
  update: usize,
  scratch: usize,
): void {
  const stride = size * parts;
  const panel = panelWidth(block);
  for (let first = 0; first < pivots; first += panel) {
    const width = min(panel, pivots - first);
    const rest = size - first - width;
    const height = width * parts;
    const corner = float(front, first * (stride + parts));
    const right = float(corner, width * stride);
    const lower = float(factors, height * width);
    const upper = float(lower, height * rest);
    invert(width, parts, corner, stride, factors, scratch);
    copyColumns(rest * parts, width, float(corner, height), stride, lower, rest * parts);
    memory.fill(upper, 0, float(0, height * rest));
    addProduct(height, rest, width, parts, 1, factors, height, right, stride, upper, height, scratch);
    copyColumns(height * rest, 1, upper, 0, upper, 0);
    addProduct(
      rest * parts,
      rest,
      width,
      parts,
      -1,
      lower,
      rest * parts,
      upper,
      height,
      float(right, height),
      stride,
      scratch,
    );
    factors = float(upper, height * rest);
  }
  const left = size - pivots;
  copyColumns(left * parts, left, float(front, pivots * (stride + parts)), stride, update, left * parts);
}

function addRun(count: i32, sign: f32, from: usize, to: usize): void {
  let i = 0;
  for (; i + 4 <= count; i += 4)
    v128.store(
      float(to, i),
      f32x4.relaxed_madd(v128.load(float(from, i)), f32x4.splat(sign), v128.load(float(to, i))),
    );
  for (; i < count; i++) store<f32>(float(to, i), load<f32>(float(to, i)) + sign * load<f32>(float(from, i)));
}

/** See LuKernels.addUpdate. */
export function addUpdate(
  count: i32,
  places: usize,
  block: i32,
  parts: i32,
  update: usize,
  front: usize,
  size: i32,
): void {
  const run = block * parts;
  for (let j = 0; j < count * block; j++) {
    const column = float(front, (load<i32>(float(places, j / block)) * block + (j % block)) * size * parts);
    for (let i = 0; i < count; i++, update = float(update, run))
      addRun(run, 1, update, float(column, load<i32>(float(places, i)) * run));
  }
}

/** See LuKernels.addEntries. */
export function addEntries(
  count: i32,
  entries: usize,
  block: i32,
  parts: i32,
  values: usize,
  front: usize,
  size: i32,
): void {
  const run = block * parts;
  for (let e = 0; e < count; e++, entries += 12) {
    let from = values + 8 * <usize>(load<i32>(entries) * block * run);
    for (let j = 0; j < block; j++) {
      const to = float(
        front,
        load<i32>(entries, 4) * run + (load<i32>(entries, 8) * block + j) * size * parts,
      );
      for (let i = 0; i < run; i++, from += 8)
        store<f32>(float(to, i), load<f32>(float(to, i)) + <f32>load<f64>(from));
    }
  }
}

function copyRun(count: i32, from: usize, to: usize): void {
  copyColumns(count, 1, from, 0, to, 0);
}

/** See LuKernels.substitute. */
// prettier-ignore
export function substitute(
  isForward: bool, count: i32, nodes: usize, pivots: i32, block: i32, parts: i32, factors: usize, x: usize, scratch: usize,
): void {
  const run = block * parts;
  const size = count * block;
  const product = float(scratch, size * parts + 8);
  for (let i = 0; i < count; i++) copyRun(run, float(x, load<i32>(float(nodes, i)) * run), float(scratch, i * run));
  const panel = panelWidth(block);
  const panels = (pivots + panel - 1) / panel;
  for (let step = 0; step < panels; step++) {
    const first = panel * (isForward ? step : panels - 1 - step);
    const width = min(panel, pivots - first);
    const rest = size - first - width;
    const height = width * parts;
    const inverse = float(factors, parts * first * (2 * size - first));
    const own = float(scratch, first * parts);
    if (isForward) {
      multiplyVector(height, width, parts, inverse, own, product);
      copyRun(height, product, own);
      multiplyVector(rest * parts, width, parts, float(inverse, height * width), own, product);
      addRun(rest * parts, -1, product, float(own, height));
    } else {
      multiplyVector(height, rest, parts, float(inverse, height * (width + rest)), float(own, height), product);
      addRun(height, -1, product, own);
    }
  }
  const changed = isForward ? count : pivots / block;
  for (let i = 0; i < changed; i++)
    copyRun(run, float(scratch, i * run), float(x, load<i32>(float(nodes, i)) * run));
}

/** See LuKernels.subtractBlockProduct. */
export function subtractBlockProduct(
  count: i32,
  rows: usize,
  columns: usize,
  block: i32,
  values: usize,
  x: usize,
  y: usize,
): void {
  for (let e = 0; e < count; e++) {
    const target = y + 16 * <usize>(load<i32>(float(rows, e)) * block);
    let source = x + 16 * <usize>(load<i32>(float(columns, e)) * block);
    for (let j = 0; j < block; j++, source += 16) {
      const factor = f64x2.neg(v128.load(source));
      const turned = f64x2.mul(f64x2.shuffle(factor, factor, 1, 0), f64x2(-1, 1));
      for (let i: usize = 0; i < 16 * <usize>block; i += 16, values += 16) {
        const partial = f64x2.relaxed_madd(v128.load64_splat(values), factor, v128.load(target + i));
        v128.store(target + i, f64x2.relaxed_madd(v128.load64_splat(values, 8), turned, partial));
      }
    }
  }
}
