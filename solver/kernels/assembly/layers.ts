// The moving control volumes in space. Each is a plane's cell, drawn out halfway to the planes on
// either side. Its faces are made of triangles, so that what they sweep is exactly its change of volume.
import { CORNER, FACE } from './axes';
import { addTo, both, dot, less, record, sum, times, timesPlus } from './lanes';

const POINT: usize = 16 * CORNER;

function halfway(to: usize, a: usize, b: usize): usize {
  for (let k: usize = 0; k < POINT; k += 16)
    v128.store(to + k, times(both(0.5), sum(v128.load(a + k), v128.load(b + k))));
  return to;
}

function rise(from: usize, to: usize, axis: usize): v128 {
  return less(v128.load(to + 16 * (axis % 3)), v128.load(from + 16 * (axis % 3)));
}

/** Adds sign × the triangle pqr to a face, and returns the volume of its cone from the apex. */
function addTriangle(face: usize, sign: f64, p: usize, q: usize, r: usize, apex: usize): v128 {
  let cone = both(0);
  for (let axis: usize = 0; axis < 3; axis++) {
    const across = dot(
      rise(p, q, axis + 1),
      rise(p, r, axis + 2),
      rise(q, p, axis + 2),
      rise(p, r, axis + 1),
    );
    const normal = times(both(0.5 * sign), across);
    const speed = 48 + 16 * axis;
    const speeds = sum(v128.load(p + speed), sum(v128.load(q + speed), v128.load(r + speed)));
    addTo(face + 16 * axis, normal);
    addTo(face + 48, times(times(both(1.0 / 3), speeds), normal));
    cone = timesPlus(rise(apex, p, axis), normal, cone);
  }
  return times(both(1.0 / 3), cone);
}

/** The same for the piece between an edge pq and its copy rs half a layer away. */
function addPiece(face: usize, sign: f64, p: usize, q: usize, r: usize, s: usize, apex: usize): v128 {
  return sum(addTriangle(face, sign, p, q, s, apex), addTriangle(face, sign, p, s, r, apex));
}

/** See SpatialKernels.placeLayer. */
// prettier-ignore
export function placeLayer(
  count: i32, sides: usize, elements: usize, upward: f64, corners: usize, others: usize,
  faces: usize, caps: usize, volumes: usize, scratch: usize,
): void {
  const centre = scratch;
  const farCentre = scratch + POINT;
  const spare = scratch + 6 * POINT;
  for (let e = 0; e < count; e++, elements += 8 * sides) {
    memory.fill(scratch, 0, 2 * POINT);
    for (let side: usize = 0; side < sides; side++) {
      const own = record(corners, elements + 4 * side, CORNER);
      const far = halfway(spare, own, record(others, elements + 4 * side, CORNER));
      for (let k: usize = 0; k < POINT; k += 16) {
        addTo(centre + k, times(both(1 / <f64>sides), v128.load(own + k)));
        addTo(farCentre + k, times(both(1 / <f64>sides), v128.load(far + k)));
      }
    }
    for (let side: usize = 0; side < sides; side++) {
      const first = elements + 4 * side;
      const second = elements + 4 * ((side + 1) % sides);
      const a = record(corners, first, CORNER);
      const b = record(corners, second, CORNER);
      const farA = halfway(scratch + 2 * POINT, a, record(others, first, CORNER));
      const farB = halfway(scratch + 3 * POINT, b, record(others, second, CORNER));
      const middle = halfway(scratch + 4 * POINT, a, b);
      const farMiddle = halfway(scratch + 5 * POINT, farA, farB);
      const code = load<i32>(first + 4 * sides);
      const face = faces + FACE * <usize>(code < 0 ? ~code : code);
      // The piece goes to its face from the cell that the face points out of.
      addTo(record(volumes, first, 1), addPiece(code < 0 ? spare : face, upward, middle, centre, farMiddle, farCentre, a));
      addTo(record(volumes, second, 1), addPiece(code < 0 ? face : spare, -upward, middle, centre, farMiddle, farCentre, b));
      addTo(record(volumes, first, 1), addTriangle(record(caps, first, 4), upward, farA, farMiddle, farCentre, a));
      addTo(record(volumes, second, 1), addTriangle(record(caps, second, 4), upward, farMiddle, farB, farCentre, b));
    }
  }
}

/** See SpatialKernels.placeLayerSides. */
// prettier-ignore
export function placeLayerSides(
  count: i32, walls: usize, upward: f64, corners: usize, others: usize, faces: usize, scratch: usize,
): void {
  for (let w = 0; w < count; w++, walls += 12, faces += FACE) {
    const own = record(corners, walls, CORNER);
    const next = record(corners, walls + 4, CORNER);
    const far = halfway(scratch, own, record(others, walls, CORNER));
    const farNext = halfway(scratch + POINT, next, record(others, walls + 4, CORNER));
    const middle = halfway(scratch + 2 * POINT, own, next);
    addPiece(faces, upward * load<i32>(walls + 8), own, middle, far, halfway(farNext, far, farNext), own);
  }
}
