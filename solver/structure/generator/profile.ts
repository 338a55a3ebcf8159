import { profileAngles, type WheelParameters } from './parameters.ts';
import { lerp, DEGREE, unitAt, mix, stepped, type Point } from '../../linalg/plane.ts';

/** Zero at both ends, and 1 at its peak near 37% of the camber line. */
const swell = (s: number) => (s * (1 - s) * (1 - 0.7 * s)) / 0.17273;

/**
 * A turbine profile: the envelope of circles along a parabolic camber line, which makes both edges
 * round and the outline smooth. The parameter s runs from the centre of the leading edge's circle
 * (0) to the trailing edge's (1), and v across the thickness from −1 to 1, toward +θ.
 */
export class Profile {
  readonly #controls: readonly Point[];
  readonly #edgeRadii: readonly [number, number];
  readonly #swelling: number;

  /** The profile at a share of the span, with its centroid at the origin. */
  constructor(wheel: WheelParameters, height: number) {
    const [stagger, camber, thickness] = (['stagger', 'camber', 'thickness'] as const).map((key) =>
      mix(wheel.hub[key], wheel.tip[key], height),
    );
    this.#edgeRadii = [wheel.leadingEdgeRadius, wheel.trailingEdgeRadius];
    this.#swelling = thickness / 2 - mix(...this.#edgeRadii, 0.37);

    const chord = wheel.chord - wheel.leadingEdgeRadius - wheel.trailingEdgeRadius;
    const [inlet, exit] = profileAngles({ stagger, camber, thickness }).map((angle) => angle * DEGREE);
    const frontLeg =
      Math.abs(camber) < 1e-6 ? 0.5 : Math.sin(stagger * DEGREE - exit) / Math.sin(inlet - exit);
    this.#controls = [
      [0, 0],
      stepped([0, 0], unitAt(inlet), frontLeg * chord),
      stepped([0, 0], unitAt(stagger * DEGREE), chord),
    ];

    let [moment, area]: [Point, number] = [[0, 0], 0];
    for (let s = 0.01; s < 1; s += 0.02) {
      const slice = this.radius(s) * this.#camber(s).speed;
      moment = stepped(moment, this.centre(s), slice);
      area += slice;
    }
    this.#controls = this.#controls.map((control) => stepped(control, moment, -1 / area));
  }

  #camber(s: number): { centre: Point; angle: number; speed: number } {
    const [first, middle, last] = this.#controls;
    const [behind, ahead] = [lerp(first, middle, s), lerp(middle, last, s)];
    const [dx, dy] = stepped(ahead, behind, -1);
    return { centre: lerp(behind, ahead, s), angle: Math.atan2(dy, dx), speed: 2 * Math.hypot(dx, dy) };
  }

  centre(s: number): Point {
    return this.#camber(s).centre;
  }

  /** The camber line's direction, in radians from the axis. */
  angle(s: number): number {
    return this.#camber(s).angle;
  }

  radius(s: number): number {
    return mix(...this.#edgeRadii, s) + this.#swelling * swell(s);
  }

  /** The angle from the camber line's direction at which the envelope touches the circle. */
  #touchAngle(s: number): number {
    const growth = (this.radius(s + 1e-5) - this.radius(s - 1e-5)) / (2e-5 * this.#camber(s).speed);
    return Math.acos(Math.max(-0.9, Math.min(0.9, -growth)));
  }

  /** The point at v on the straight line between the two sides. */
  across(s: number, v: number): Point {
    const side = (sign: number) =>
      stepped(this.centre(s), unitAt(this.angle(s) + sign * this.#touchAngle(s)), this.radius(s));
    return lerp(side(-1), side(1), (1 + v) / 2);
  }

  /** The point at v on the round leading (0) or trailing (1) edge, which joins the two sides. */
  edge(end: 0 | 1, v: number): Point {
    const touch = this.#touchAngle(end);
    const angle = end === 0 ? Math.PI - v * (Math.PI - touch) : v * touch;
    return stepped(this.centre(end), unitAt(this.angle(end) + angle), this.radius(end));
  }
}
