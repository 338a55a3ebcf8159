import { cross, dot3, length3, minus, plus, times, unit, type Vec3 } from '../../linalg/vec3.ts';
import type { Place } from './data-line.ts';

/** The three directions of a coordinate system, at a point. */
export type Frame = (point: Vec3) => readonly Vec3[];

/** Turns a vector about a unit axis by the right-hand rule, in radians. */
export function turnedAbout(axis: Vec3, angle: number, vector: Vec3): Vec3 {
  const along = times(axis, dot3(axis, vector));
  return plus(
    along,
    plus(times(minus(vector, along), Math.cos(angle)), times(cross(axis, vector), Math.sin(angle))),
  );
}

/** Axes with the first along `first`, and the second toward `second`. */
export function axesFrom(first: Vec3, second: Vec3, place: Place): Vec3[] {
  const third = cross(first, second);
  if (!(length3(third) > 1e-9 * length3(first) * length3(second)))
    throw place.error(
      'these points lie in one line, or a node lies on their axis, so they give no directions.',
    );
  return [unit(first), unit(cross(third, first)), unit(third)];
}

/** Radial, circumferential and axial, about the line from one point to another. */
export const cylindricalFrame =
  (from: Vec3, to: Vec3, place: Place): Frame =>
  (point) => {
    const [axial, radial, around] = axesFrom(minus(to, from), minus(point, from), place);
    return [radial, around, axial];
  };
