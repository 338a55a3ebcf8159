import type { ComplexVector } from '../linalg/vector.ts';
import { mac } from './mac.ts';

/** A mode is compared with so many of a family's last members, so that a slow veering does not lead it astray. */
const REMEMBERED = 4;

/**
 * Sorts the modes of successive waves into families by their shapes. Each family takes its number from the first wave.
 *
 * @param waves each one's shapes by rising frequency; all have as many
 * @returns each mode's family, from 1
 */
export function followFamilies(waves: readonly (readonly ComplexVector[])[]): number[][] {
  const members = waves[0].map((shape) => [shape]);
  return waves.map((shapes, wave) => {
    if (wave === 0) return shapes.map((_, mode) => mode + 1);
    const pairs = members.flatMap((earlier, family) =>
      shapes.map((shape, mode) => ({
        family,
        mode,
        likeness: earlier.slice(-REMEMBERED).reduce((sum, other) => sum + mac(shape, other), 0),
      })),
    );
    const families = shapes.map(() => 0);
    for (const { family, mode } of pairs.toSorted((a, b) => b.likeness - a.likeness)) {
      if (families[mode] > 0 || members[family].length > wave) continue;
      families[mode] = family + 1;
      members[family].push(shapes[mode]);
    }
    return families;
  });
}
