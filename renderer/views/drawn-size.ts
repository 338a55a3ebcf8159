import type { Shape, Surface } from '../../main/api/types.ts';
import type { Cursor } from './cursor.ts';

/** The drawn radius of the largest orbit, as a share of the sector's radial length. */
const FULL_SIZE = 0.07;

export function radialLength({ positions }: Surface): number {
  let [inner, outer] = [Infinity, 0];
  for (let i = 0; i < positions.length; i += 3) {
    const radius = Math.hypot(positions[i + 1], positions[i + 2]);
    inner = Math.min(inner, radius);
    outer = Math.max(outer, radius);
  }
  return outer - inner;
}

/** Amplitudes span decades, so the drawn size follows their logarithm: all can be seen, and larger looks larger. */
export function drawnSize(surface: Surface, shape?: Shape, cursor?: Cursor): number {
  const full = FULL_SIZE * radialLength(surface);
  if (shape?.sensor === undefined || !cursor) return full;
  const [least, most] = [cursor.stations[0].sensor, cursor.stations[cursor.stations.length - 1].sensor];
  return full * (0.2 + Math.log(shape.sensor / least) / Math.log(most / least));
}
