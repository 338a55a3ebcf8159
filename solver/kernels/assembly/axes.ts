// The flow kernels are built twice: with DIMENSIONS = 2 for strips, and with 3 for the annulus.
import { both, dot, timesPlus } from './lanes';

export const AXES: usize = <usize>DIMENSIONS;
export const IS_SPATIAL = DIMENSIONS == 3;
/** The mean flow's variables, (ρ, u, v, p), and in space w after them. Then come k and g. */
export const MEAN_FLOW: usize = AXES + 2;
/** In bytes: a vector, and a face, which is its normal times its area and then the volume that it sweeps in unit time. */
export const VECTOR: usize = 16 * AXES;
export const FACE: usize = VECTOR + 16;
/** A corner's numbers: its place, then its velocity. */
export const CORNER: usize = 2 * AXES;

/** A component that only space has. */
export function third(address: usize): v128 {
  return IS_SPATIAL ? v128.load(address) : both(0);
}

/** a·x + b·y, and in space + c·z. */
export function dot3(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return IS_SPATIAL ? timesPlus(c, z, dot(a, x, b, y)) : dot(a, x, b, y);
}

/** A stored vector's product with (x, y, z). */
export function along(vector: usize, x: v128, y: v128, z: v128): v128 {
  return dot3(v128.load(vector), x, v128.load(vector, 16), y, third(vector + 32), z);
}

export function lengthOf(vector: usize): v128 {
  return f64x2.sqrt(along(vector, v128.load(vector), v128.load(vector, 16), third(vector + 32)));
}

/** Where a state has its velocity or momentum along an axis, in bytes. */
export function velocitySlot(axis: usize): usize {
  return axis == 2 ? 64 : 16 + 16 * axis;
}
