import type { ComplexArray, WheelView } from '../../main/api/types.ts';

/** A complex displacement of every surface node, [nodes][3], scaled so that the largest orbit has radius 1. */
export interface Displacement {
  readonly re: Float32Array;
  readonly im: Float32Array;
  /** That orbit's radius before the scaling. */
  readonly peak: number;
}

function normalized(re: Float64Array, im: Float64Array): Displacement {
  let peak = 0;
  for (let i = 0; i < re.length; i += 3) {
    let [a, b, c] = [0, 0, 0];
    for (let k = i; k < i + 3; k++) {
      a += re[k] ** 2;
      b += im[k] ** 2;
      c += re[k] * im[k];
    }
    peak = Math.max(peak, Math.sqrt((a + b + Math.hypot(a - b, 2 * c)) / 2));
  }
  const shrunk = (part: Float64Array) => Float32Array.from(part, (value) => value / (peak || 1));
  return { re: shrunk(re), im: shrunk(im), peak };
}

/** T·q on the surface. */
export function displacementOf({ basis, surface }: WheelView, coordinates: ComplexArray): Displacement {
  const length = surface.positions.length;
  const [re, im] = [new Float64Array(length), new Float64Array(length)];
  coordinates.re.forEach((weightRe, j) => {
    const weightIm = coordinates.im[j];
    for (let i = 0, k = j * length; i < length; i++, k++) {
      re[i] += basis.re[k] * weightRe - basis.im[k] * weightIm;
      im[i] += basis.re[k] * weightIm + basis.im[k] * weightRe;
    }
  });
  return normalized(re, im);
}

/** `other` in the phase that best matches `reference`, and what is left of it when all of `reference` is taken out. */
export function compared(
  reference: Displacement,
  other: Displacement,
): { aligned: Displacement; difference: Displacement } {
  let [overlapRe, overlapIm, square] = [0, 0, 0];
  reference.re.forEach((re, i) => {
    const im = reference.im[i];
    overlapRe += re * other.re[i] + im * other.im[i];
    overlapIm += re * other.im[i] - im * other.re[i];
    square += re * re + im * im;
  });
  const angle = Math.atan2(overlapIm, overlapRe);
  const [cos, sin, share] = [Math.cos(angle), Math.sin(angle), Math.hypot(overlapRe, overlapIm) / square];
  const re = Float64Array.from(other.re, (value, i) => cos * value + sin * other.im[i]);
  const im = Float64Array.from(other.im, (value, i) => cos * value - sin * other.re[i]);
  return {
    aligned: normalized(re, im),
    difference: normalized(
      re.map((value, i) => value - share * reference.re[i]),
      im.map((value, i) => value - share * reference.im[i]),
    ),
  };
}
