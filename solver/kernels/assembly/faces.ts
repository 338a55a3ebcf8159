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

function halfway(a: v128, b: v128): v128 {
  return times(both(0.5), sum(a, b));
}

/** See FaceKernels.placeFaces. */
// prettier-ignore
export function placeFaces(
  count: i32, sides: usize, elements: usize, corners: usize, faces: usize, volumes: usize, centre: usize,
): void {
  for (let e = 0; e < count; e++, elements += 8 * sides) {
    memory.fill(centre, 0, 64);
    for (let k: usize = 0; k < 4 * sides; k++)
      addTo(centre + 16 * (k & 3), times(both(1 / <f64>sides), v128.load(record(corners, elements + (k & ~3), 4) + 16 * (k & 3))));
    for (let side: usize = 0; side < sides; side++) {
      const first = elements + 4 * side;
      const second = elements + 4 * ((side + 1) % sides);
      const a = record(corners, first, 4);
      const b = record(corners, second, 4);
      // From the side's middle to the centre.
      const dx = less(v128.load(centre), halfway(v128.load(a), v128.load(b)));
      const dy = less(v128.load(centre, 16), halfway(v128.load(a, 16), v128.load(b, 16)));
      const code = load<i32>(first + 4 * sides);
      const sign = both(code < 0 ? -1 : 1);
      addPiece(
        faces + 48 * <usize>(code < 0 ? ~code : code),
        times(sign, dx),
        times(sign, dy),
        halfway(v128.load(centre, 32), halfway(v128.load(a, 32), v128.load(b, 32))),
        halfway(v128.load(centre, 48), halfway(v128.load(a, 48), v128.load(b, 48))),
      );
      const along = less(times(less(v128.load(b), v128.load(a)), dy), times(less(v128.load(b, 16), v128.load(a, 16)), dx));
      addTo(record(volumes, first, 1), times(both(0.25), along));
      addTo(record(volumes, second, 1), times(both(0.25), along));
    }
  }
}

/** See FaceKernels.placeWalls. */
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
