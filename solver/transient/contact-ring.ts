import type { ComplexVector } from '../linalg/vector.ts';
import type { FrictionPoint } from '../vibration/structure.ts';

/**
 * The contacts of every sector round the wheel, each with its own hysteresis.
 *
 * Sector m has the gap Re(q·e^{iφₘ}), and its force pₘ acts on the wave as (2/N)·Σ pₘ·e^{−iφₘ}. With one
 * phase alone the wave stands: q is real, and the force is that sector's.
 */
export class ContactRing {
  /** The share of the contacts that slipped in the last trial. */
  slipping = 0;
  readonly #points: readonly FrictionPoint[];
  readonly #cos: Float64Array;
  readonly #sin: Float64Array;
  /** [points][sectors][2], before the step and after its last trial. */
  #forces: Float64Array;
  #trial: Float64Array;

  /** @param phases how many different ones the sectors have; they lie evenly round the circle */
  constructor(points: readonly FrictionPoint[], phases: number) {
    this.#points = points;
    [this.#cos, this.#sin] = [Math.cos, Math.sin].map((wave) =>
      Float64Array.from({ length: phases }, (_, m) => wave((2 * Math.PI * m) / phases)),
    );
    [this.#forces, this.#trial] = [0, 1].map(() => new Float64Array(2 * phases * points.length));
  }

  /** Tries a step of q. Writes, at the contacts' coordinates, how much of the springs' force on the wave is shed by slip. */
  tryStep({ re, im }: ComplexVector, shed: ComplexVector): void {
    const [cos, sin, forces, trial] = [this.#cos, this.#sin, this.#forces, this.#trial];
    const weight = cos.length === 1 ? 1 : 2 / cos.length;
    let [k, slips] = [0, 0];
    shed.re.fill(0);
    shed.im.fill(0);
    for (const { coordinates, stiffness, limitForce } of this.#points) {
      const first = coordinates[0];
      const second = coordinates[1] ?? first;
      const across = coordinates.length > 1 ? stiffness : 0;
      for (let m = 0; m < cos.length; m++, k += 2) {
        const x = forces[k] + stiffness * (re[first] * cos[m] - im[first] * sin[m]);
        const y = forces[k + 1] + across * (re[second] * cos[m] - im[second] * sin[m]);
        const square = x * x + y * y;
        const kept = square > limitForce * limitForce ? limitForce / Math.sqrt(square) : 1;
        trial[k] = kept * x;
        trial[k + 1] = kept * y;
        if (kept === 1) continue;
        const lost = weight * (1 - kept);
        shed.re[first] += lost * x * cos[m];
        shed.im[first] -= lost * x * sin[m];
        shed.re[second] += lost * y * cos[m];
        shed.im[second] -= lost * y * sin[m];
        slips++;
      }
    }
    this.slipping = (2 * slips) / k;
  }

  /** Keeps the last trial. */
  accept(): void {
    [this.#forces, this.#trial] = [this.#trial, this.#forces];
  }
}
