// Dense products in single precision. A complex matrix is a real one of twice the rows, re and im in
// turn; `parts` is 2 for it and 1 for a real one. Heights and strides count floats.

const BLOCK_HEIGHT = 192;

export function float(array: usize, index: i32): usize {
  return array + ((<usize>index) << 2);
}

/** i·z for two complex numbers. */
export function timesI(z: v128): v128 {
  return f32x4.mul(f32x4.shuffle(z, z, 1, 0, 3, 2), f32x4(-1, 1, -1, 1));
}

/** Drops what is far below round-off, since products that underflow are very slow on some processors. */
export function flushed(values: v128): v128 {
  return v128.and(values, f32x4.gt(f32x4.abs(values), f32x4.splat(1e-18)));
}

/** Copies sign·A into zero-padded slivers of eight rows; a complex column a becomes the two columns a and i·a. */
function pack(height: i32, columns: i32, parts: i32, sign: f32, a: usize, to: usize, stride: i32): void {
  for (let row = 0; row < height; row += 8) {
    const topMask = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(height - row));
    const bottomMask = i32x4.lt_s(i32x4(4, 5, 6, 7), i32x4.splat(height - row));
    for (let j = 0; j < columns; j++, to += 32 * parts) {
      const from = float(a, row + j * stride);
      const top = f32x4.mul(f32x4.splat(sign), flushed(v128.and(v128.load(from), topMask)));
      const bottom = f32x4.mul(f32x4.splat(sign), flushed(v128.and(v128.load(from, 16), bottomMask)));
      v128.store(to, top);
      v128.store(to, bottom, 16);
      if (parts == 1) continue;
      v128.store(to, timesI(top), 32);
      v128.store(to, timesI(bottom), 48);
    }
  }
}

function addEight(c: usize, top: v128, bottom: v128): void {
  v128.store(c, f32x4.add(v128.load(c), top));
  v128.store(c, f32x4.add(v128.load(c, 16), bottom), 16);
}

/** Adds one sliver times `width` columns of B, at most four. */
function addTile(depth: i32, width: i32, a: usize, b: usize, bStride: i32, c: usize, cStride: i32): void {
  const second = float(0, min(1, width - 1) * bStride);
  const third = float(0, min(2, width - 1) * bStride);
  const fourth = float(0, min(3, width - 1) * bStride);
  let top0 = f32x4.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const end = float(b, depth);
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let factor = v128.load32_splat(b);
    top0 = f32x4.relaxed_madd(top, factor, top0);
    bottom0 = f32x4.relaxed_madd(bottom, factor, bottom0);
    factor = v128.load32_splat(b + second);
    top1 = f32x4.relaxed_madd(top, factor, top1);
    bottom1 = f32x4.relaxed_madd(bottom, factor, bottom1);
    factor = v128.load32_splat(b + third);
    top2 = f32x4.relaxed_madd(top, factor, top2);
    bottom2 = f32x4.relaxed_madd(bottom, factor, bottom2);
    factor = v128.load32_splat(b + fourth);
    top3 = f32x4.relaxed_madd(top, factor, top3);
    bottom3 = f32x4.relaxed_madd(bottom, factor, bottom3);
    a += 32;
    b += 4;
  } while (b < end);
  addEight(c, top0, bottom0);
  if (width > 1) addEight(float(c, cStride), top1, bottom1);
  if (width > 2) addEight(float(c, 2 * cStride), top2, bottom2);
  if (width > 3) addEight(float(c, 3 * cStride), top3, bottom3);
}

/** C += sign·A·B, for an A of `inner` columns. It may add zero to the seven floats after a column of C. */
// prettier-ignore
export function addProduct(
  height: i32, columns: i32, inner: i32, parts: i32, sign: f32,
  a: usize, aStride: i32, b: usize, bStride: i32, c: usize, cStride: i32, scratch: usize,
): void {
  const depth = inner * parts;
  for (let first = 0; first < height; first += BLOCK_HEIGHT) {
    const rows = min(BLOCK_HEIGHT, height - first);
    pack(rows, inner, parts, sign, float(a, first), scratch, aStride);
    for (let j = 0; j < columns; j += 4) {
      for (let i = 0; i < rows; i += 8) {
        const tile = float(c, first + i + j * cStride);
        addTile(depth, min(4, columns - j), float(scratch, i * depth), float(b, j * bStride), bStride, tile, cStride);
      }
    }
  }
}

/** y = A·x for a compact A. It spoils the three floats after y. */
export function multiplyVector(height: i32, columns: i32, parts: i32, a: usize, x: usize, y: usize): void {
  const stride = float(0, height);
  memory.fill(y, 0, stride + 16);
  for (let j = 0; j < columns; j += 4, a += 4 * stride, x += 16 * parts) {
    // Past the last column, the first is read again and counts for nothing.
    const a1 = j + 1 < columns ? a + stride : a;
    const a2 = j + 2 < columns ? a + 2 * stride : a;
    const a3 = j + 3 < columns ? a + 3 * stride : a;
    const wanted = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(columns - j));
    const re = v128.and(
      wanted,
      parts == 1 ? v128.load(x) : f32x4.shuffle(v128.load(x), v128.load(x, 16), 0, 2, 4, 6),
    );
    const re0 = f32x4.shuffle(re, re, 0, 0, 0, 0);
    const re1 = f32x4.shuffle(re, re, 1, 1, 1, 1);
    const re2 = f32x4.shuffle(re, re, 2, 2, 2, 2);
    const re3 = f32x4.shuffle(re, re, 3, 3, 3, 3);
    if (parts == 1) {
      for (let i: usize = 0; i < stride; i += 16) {
        const front = f32x4.relaxed_madd(
          v128.load(a1 + i),
          re1,
          f32x4.relaxed_madd(v128.load(a + i), re0, v128.load(y + i)),
        );
        v128.store(
          y + i,
          f32x4.relaxed_madd(v128.load(a3 + i), re3, f32x4.relaxed_madd(v128.load(a2 + i), re2, front)),
        );
      }
      continue;
    }
    const im = v128.and(wanted, f32x4.shuffle(v128.load(x), v128.load(x, 16), 1, 3, 5, 7));
    const im0 = f32x4.shuffle(im, im, 0, 0, 0, 0);
    const im1 = f32x4.shuffle(im, im, 1, 1, 1, 1);
    const im2 = f32x4.shuffle(im, im, 2, 2, 2, 2);
    const im3 = f32x4.shuffle(im, im, 3, 3, 3, 3);
    for (let i: usize = 0; i < stride; i += 16) {
      let entries = v128.load(a + i);
      let plain = f32x4.relaxed_madd(entries, re0, v128.load(y + i));
      let turned = f32x4.mul(entries, im0);
      entries = v128.load(a1 + i);
      plain = f32x4.relaxed_madd(entries, re1, plain);
      turned = f32x4.relaxed_madd(entries, im1, turned);
      entries = v128.load(a2 + i);
      plain = f32x4.relaxed_madd(entries, re2, plain);
      turned = f32x4.relaxed_madd(entries, im2, turned);
      entries = v128.load(a3 + i);
      plain = f32x4.relaxed_madd(entries, re3, plain);
      turned = f32x4.relaxed_madd(entries, im3, turned);
      v128.store(y + i, f32x4.add(plain, timesI(turned)));
    }
  }
}
