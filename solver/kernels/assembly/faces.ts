// The moving control volumes. A face is (nx, ny, sweep): its normal times its length, and the area
// that it sweeps in unit time. A corner is (x, y, ẋ, ẏ).
import { addTo, both, dot, less, record, sum, times, timesPlus } from './lanes';

/** Adds the straight piece (dx, dy), whose middle moves at (vx, vy), with its normal to the right. */
function addPiece(face: usize, dx: v128, dy: v128, vx: v128, vy: v128): void {
  const ny = f64x2.neg(dx);
  addTo(face, dy);
  addTo(face + 16, ny);
  addTo(face + 32, dot(vx, dy, vy, ny));
}

function blend(a: usize, b: usize, c: usize, ofEnds: f64, ofThird: f64): v128 {
  return dot(sum(v128.load(a), v128.load(b)), both(ofEnds), v128.load(c), both(ofThird));
}

/** See FlowKernels.placeFaces. */
export function placeFaces(count: i32, triangles: usize, corners: usize, faces: usize, volumes: usize): void {
  for (let t = 0; t < count; t++, triangles += 24) {
    for (let side: usize = 0; side < 3; side++) {
      const a = record(corners, triangles + 4 * side, 4);
      const b = record(corners, triangles + 4 * ((side + 1) % 3), 4);
      const c = record(corners, triangles + 4 * ((side + 2) % 3), 4);
      // From the side's middle to the centroid.
      const dx = blend(a, b, c, -1.0 / 6, 1.0 / 3);
      const dy = blend(a + 16, b + 16, c + 16, -1.0 / 6, 1.0 / 3);
      const code = load<i32>(triangles + 12 + 4 * side);
      const sign = both(code < 0 ? -1 : 1);
      addPiece(
        faces + 48 * <usize>(code < 0 ? ~code : code),
        times(sign, dx),
        times(sign, dy),
        blend(a + 32, b + 32, c + 32, 5.0 / 12, 1.0 / 6),
        blend(a + 48, b + 48, c + 48, 5.0 / 12, 1.0 / 6),
      );
      const alongX = less(v128.load(b), v128.load(a));
      const alongY = less(v128.load(b, 16), v128.load(a, 16));
      addTo(
        record(volumes, triangles + 4 * side, 1),
        times(both(0.5), less(times(alongX, dy), times(alongY, dx))),
      );
    }
  }
}

/** See FlowKernels.placeWalls. */
export function placeWalls(count: i32, walls: usize, corners: usize, faces: usize): void {
  for (let w = 0; w < count; w++, walls += 12, faces += 48) {
    const own = record(corners, walls, 4);
    const other = record(corners, walls + 4, 4);
    const half = both(0.5 * load<i32>(walls + 8));
    addPiece(
      faces,
      times(half, less(v128.load(other), v128.load(own))),
      times(half, less(v128.load(other, 16), v128.load(own, 16))),
      timesPlus(both(0.75), v128.load(own, 32), times(both(0.25), v128.load(other, 32))),
      timesPlus(both(0.75), v128.load(own, 48), times(both(0.25), v128.load(other, 48))),
    );
  }
}
