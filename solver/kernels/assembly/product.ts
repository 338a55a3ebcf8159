// The blocked matrix product. Complex matrices are stored as two real ones and take three real
// products: Re = ArBr − AiBi, Im = (Ar + Ai)(Br + Bi) − ArBr − AiBi.
import { add, at } from './address';

// A packed block of A stays in the L2 cache, and a four-column sliver of B in L1.
const BLOCK_ROWS = 64;
const BLOCK_DEPTH = 192;
const BLOCK_COLUMNS = 512;

// Each thread's own scratch space: three tiles, a block of A and a block of B.
let tiles: usize = 0;
let packedA: usize = 0;
let packedB: usize = 0;

/** See Kernels.setWorkspace. */
export function setWorkspace(address: usize): void {
  tiles = address;
  packedA = at(tiles, 3 * 16);
  packedB = at(packedA, 3 * BLOCK_ROWS * BLOCK_DEPTH);
}

/** Copies rows into slivers of four, zero-padded; a complex sliver holds re, then im, then re + im. */
function pack(
  rows: i32,
  depth: i32,
  re: usize,
  im: usize,
  imSign: f64,
  rowStride: i32,
  depthStride: i32,
  to: usize,
): void {
  const plane = (<usize>depth) << 5;
  const signs = f64x2.splat(imSign);
  for (let row = 0; row < rows; row += 4) {
    const count = min(4, rows - row);
    for (let p = 0; p < depth; p++, to += 32) {
      const from = row * rowStride + p * depthStride;
      if (count == 4 && rowStride == 1) {
        for (let half: usize = 0; half < 32; half += 16) {
          const real = v128.load(at(re, from) + half);
          v128.store(to + half, real);
          if (!im) continue;
          const imaginary = f64x2.mul(signs, v128.load(at(im, from) + half));
          v128.store(to + half + plane, imaginary);
          v128.store(to + half + 2 * plane, f64x2.add(real, imaginary));
        }
        continue;
      }
      for (let i = 0; i < 4; i++) {
        const real = i < count ? load<f64>(at(re, from + i * rowStride)) : 0;
        store<f64>(at(to, i), real);
        if (!im) continue;
        const imaginary = i < count ? imSign * load<f64>(at(im, from + i * rowStride)) : 0;
        store<f64>(at(to + plane, i), imaginary);
        store<f64>(at(to + 2 * plane, i), real + imaginary);
      }
    }
    if (im) to += 2 * plane;
  }
}

/** The 4×4 product of two slivers, by columns. */
function multiplySlivers(depth: i32, a: usize, b: usize, tile: usize): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const end = a + ((<usize>depth) << 5);
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = f64x2.relaxed_madd(top, factor, top0);
    bottom0 = f64x2.relaxed_madd(bottom, factor, bottom0);
    factor = v128.load64_splat(b, 8);
    top1 = f64x2.relaxed_madd(top, factor, top1);
    bottom1 = f64x2.relaxed_madd(bottom, factor, bottom1);
    factor = v128.load64_splat(b, 16);
    top2 = f64x2.relaxed_madd(top, factor, top2);
    bottom2 = f64x2.relaxed_madd(bottom, factor, bottom2);
    factor = v128.load64_splat(b, 24);
    top3 = f64x2.relaxed_madd(top, factor, top3);
    bottom3 = f64x2.relaxed_madd(bottom, factor, bottom3);
    a += 32;
    b += 32;
  } while (a < end);
  v128.store(tile, top0);
  v128.store(tile, bottom0, 16);
  v128.store(tile, top1, 32);
  v128.store(tile, bottom1, 48);
  v128.store(tile, top2, 64);
  v128.store(tile, bottom2, 80);
  v128.store(tile, top3, 96);
  v128.store(tile, bottom3, 112);
}

/** Turns the three real tiles into the real and the imaginary one. */
function combineTiles(): void {
  for (let entry = tiles; entry < tiles + 128; entry += 16) {
    const reRe = v128.load(entry);
    const imIm = v128.load(entry, 128);
    v128.store(entry, f64x2.sub(reRe, imIm));
    v128.store(entry, f64x2.sub(f64x2.sub(v128.load(entry, 256), reRe), imIm), 128);
  }
}

function addTile(rows: i32, columns: i32, alpha: f64, tile: usize, c: usize, stride: i32): void {
  const alphas = f64x2.splat(alpha);
  for (let j = 0; j < columns; j++, tile += 32, c = at(c, stride)) {
    if (rows == 4) {
      v128.store(c, f64x2.relaxed_madd(v128.load(tile), alphas, v128.load(c)));
      v128.store(c, f64x2.relaxed_madd(v128.load(tile, 16), alphas, v128.load(c, 16)), 16);
    } else {
      for (let i = 0; i < rows; i++) add(at(c, i), alpha * load<f64>(at(tile, i)));
    }
  }
}

/** See Kernels.multiplyAdd. */
export function multiplyAdd(
  rows: i32,
  columns: i32,
  depth: i32,
  alpha: f64,
  aRe: usize,
  aIm: usize,
  aImSign: f64,
  aRowStride: i32,
  aDepthStride: i32,
  bRe: usize,
  bIm: usize,
  bImSign: f64,
  bColumnStride: i32,
  bDepthStride: i32,
  cRe: usize,
  cIm: usize,
  cStride: i32,
  lowerOnly: bool,
): void {
  const planes = cIm ? 3 : 1;
  for (let j0 = 0; j0 < columns; j0 += BLOCK_COLUMNS) {
    const width = min(BLOCK_COLUMNS, columns - j0);
    for (let p0 = 0; p0 < depth; p0 += BLOCK_DEPTH) {
      const run = min(BLOCK_DEPTH, depth - p0);
      const b = j0 * bColumnStride + p0 * bDepthStride;
      pack(width, run, at(bRe, b), bIm ? at(bIm, b) : 0, bImSign, bColumnStride, bDepthStride, packedB);
      for (let i0 = lowerOnly ? j0 : 0; i0 < rows; i0 += BLOCK_ROWS) {
        const height = min(BLOCK_ROWS, rows - i0);
        const a = i0 * aRowStride + p0 * aDepthStride;
        pack(height, run, at(aRe, a), aIm ? at(aIm, a) : 0, aImSign, aRowStride, aDepthStride, packedA);
        for (let j = 0; j < width; j += 4) {
          for (let i = lowerOnly ? max(0, j0 + j - i0) : 0; i < height; i += 4) {
            for (let plane = 0; plane < planes; plane++) {
              const sliverA = at(packedA, (i * planes + 4 * plane) * run);
              const sliverB = at(packedB, (j * planes + 4 * plane) * run);
              multiplySlivers(run, sliverA, sliverB, at(tiles, 16 * plane));
            }
            const c = i0 + i + (j0 + j) * cStride;
            const tileRows = min(4, height - i);
            const tileColumns = min(4, width - j);
            if (cIm) {
              combineTiles();
              addTile(tileRows, tileColumns, alpha, tiles + 128, at(cIm, c), cStride);
            }
            addTile(tileRows, tileColumns, alpha, tiles, at(cRe, c), cStride);
          }
        }
      }
    }
  }
}
