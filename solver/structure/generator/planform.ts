// Where the mesh's lines run on a cylinder. Positions are in unrefined elements: i along the chord, with
// the airfoil on [0, CHORD_ELEMENTS] and one element of overhang each way; j across the pitch, with the
// airfoil on [−1, 1] and the sector's boundaries at ±HALF_PITCH_ELEMENTS.
import type { WheelParameters } from './parameters.ts';
import { lerp, DEGREE, unitAt, mix, stepped, type Point } from '../../linalg/plane.ts';
import type { Profile } from './profile.ts';

export const CHORD_ELEMENTS = 9;
export const HALF_PITCH_ELEMENTS = 3;
/** The contact face is the side of this element of the chord. */
export const CONTACT_ELEMENT = 4;

/** Shares of the chord. */
const FILLET_WIDTH = 0.015;
const OVERHANG = 0.17;

/** The camber parameter at i: finer toward the edges, and linear inside an element. */
function camberParameter(i: number): number {
  const atLine = (line: number) =>
    mix(line / CHORD_ELEMENTS, (1 - Math.cos((Math.PI * line) / CHORD_ELEMENTS)) / 2, 0.6);
  const line = Math.min(Math.floor(i), CHORD_ELEMENTS - 1);
  return mix(atLine(line), atLine(line + 1), i - line);
}

/** The nearer edge, and a weight that falls from 1 there to 0 an element inside. */
function nearerEdge(i: number): { end: 0 | 1; closeness: number } {
  const end = 2 * i < CHORD_ELEMENTS ? 0 : 1;
  return { end, closeness: Math.max(0, 1 - Math.abs(i - end * CHORD_ELEMENTS)) };
}

export function airfoilPoint(profile: Profile, i: number, j: number): Point {
  const { end, closeness } = nearerEdge(i);
  const bulge = stepped(profile.edge(end, j), profile.across(end, j), -1);
  return stepped(profile.across(camberParameter(i), j), bulge, closeness);
}

/** The fillet's foot: square-ended and a little larger than the airfoil, so that a platform meshes well around it. */
export function footprintPoint(wheel: WheelParameters, profile: Profile, i: number, j: number): Point {
  const s = camberParameter(i);
  const { end, closeness } = nearerEdge(i);
  const reach = profile.radius(s) + FILLET_WIDTH * wheel.chord;
  const along = stepped(profile.centre(s), unitAt(profile.angle(s)), (2 * end - 1) * closeness * reach);
  return stepped(along, unitAt(profile.angle(s) + Math.PI / 2), j * reach);
}

/** The footprint, continued along the metal angles to a platform's front and back. */
function bandPoint(wheel: WheelParameters, profile: Profile, i: number, j: number): Point {
  if (i >= 0 && i <= CHORD_ELEMENTS) return footprintPoint(wheel, profile, i, j);
  const { end } = nearerEdge(i);
  const [edge, outward] = [end * CHORD_ELEMENTS, 2 * end - 1];
  const foremost = Math.max(
    ...[-1, 1].map((side) => outward * footprintPoint(wheel, profile, edge, side)[0]),
  );
  const start = footprintPoint(wheel, profile, edge, j);
  const direction = unitAt(profile.angle(end));
  const distance = (outward * (foremost + OVERHANG * wheel.chord) - start[0]) / direction[0];
  return stepped(start, direction, distance * Math.abs(i - edge));
}

/** A platform's boundary before it is moved by half a pitch to either side. */
export type Seam = (i: number) => Point;

export function diskSeam(wheel: WheelParameters, profile: Profile): Seam {
  return (i) => bandPoint(wheel, profile, i, 0);
}

/** The Z: the camber line, broken by the straight contact face. */
export function shroudSeam(wheel: WheelParameters, profile: Profile): Seam {
  const camber = diskSeam(wheel, profile);
  const tipRadius = wheel.hubRadius + wheel.span;
  const length = wheel.contactArea / wheel.shroudThickness;
  const [dx, dy] = unitAt(wheel.contactAngle * DEGREE);
  // The face has its length and angle at the shroud's mid-thickness, where the pitch is a little larger.
  const direction: Point = [dx, (dy * tipRadius) / (tipRadius + wheel.shroudThickness / 2)];
  const onFace = (i: number) =>
    stepped(camber(CONTACT_ELEMENT + 0.5), direction, (i - CONTACT_ELEMENT - 0.5) * length);
  return (i) => {
    const corner = Math.min(Math.max(i, CONTACT_ELEMENT), CONTACT_ELEMENT + 1);
    if (i === corner) return onFace(i);
    const [offsetX, offsetY] = stepped(onFace(corner), camber(corner), -1);
    const rim = i < corner ? -1 : CHORD_ELEMENTS + 1;
    return stepped(camber(i), [(offsetX * (rim - i)) / (rim - corner), offsetY]);
  };
}

export function platformPoint(
  wheel: WheelParameters,
  profile: Profile,
  seam: Seam,
  radius: number,
  i: number,
  j: number,
): Point {
  if (Math.abs(j) <= 1) return bandPoint(wheel, profile, i, j);
  const side = Math.sign(j);
  const boundary = stepped(seam(i), [0, side], (Math.PI * radius) / wheel.blades);
  return lerp(bandPoint(wheel, profile, i, side), boundary, (Math.abs(j) - 1) / (HALF_PITCH_ELEMENTS - 1));
}
