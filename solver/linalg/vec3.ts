export type Vec3 = readonly [number, number, number];

export const plus = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const minus = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const times = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];

export const dot3 = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const length3 = (a: Vec3): number => Math.sqrt(dot3(a, a));

export const unit = (a: Vec3): Vec3 => times(a, 1 / length3(a));

export const UNIT_VECTORS: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Turns a vector about +x by the right-hand rule. */
export function turnAboutX(a: Vec3, angle: number): Vec3 {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [a[0], cos * a[1] - sin * a[2], sin * a[1] + cos * a[2]];
}

/** An orthonormal basis of the directions perpendicular to all the given unit vectors. */
export function perpendicularBasis(directions: readonly Vec3[]): Vec3[] {
  const basis: Vec3[] = [];
  const restOf = (a: Vec3) => basis.reduce((rest, b) => minus(rest, times(b, dot3(rest, b))), a);
  for (const direction of directions) {
    const rest = restOf(direction);
    if (length3(rest) > 1e-6) basis.push(unit(rest));
  }
  const spanned = basis.length;
  while (basis.length < 3) {
    const rests = UNIT_VECTORS.map(restOf);
    basis.push(unit(rests.reduce((best, rest) => (length3(rest) > length3(best) ? rest : best))));
  }
  return basis.slice(spanned);
}
