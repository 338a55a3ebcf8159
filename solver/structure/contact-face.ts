import { inputErrorAt } from '../errors.ts';
import { cross, length3, perpendicularBasis, plus, times, unit, type Vec3 } from '../linalg/vec3.ts';
import { type Mesh, position } from './mesh.ts';
import type { NodePair } from './pairing.ts';
import { slopes } from './shapes.ts';
import { areaNormal, outerFaces } from './surface.ts';

/** Two nodes that rub. Directions are those at the high node. */
export interface ContactPair extends NodePair {
  /** The node's share of the face, m². */
  readonly area: number;
  readonly normal: Vec3;
  /** The directions of the two gap coordinates: along the face's edge, and up it away from the axis. */
  readonly tangents: readonly [Vec3, Vec3];
}

function tangentsAt(point: Vec3, normal: Vec3): [Vec3, Vec3] {
  const level = cross(unit([0, point[1], point[2]]), normal);
  const along = length3(level) > 0.1 ? unit(level) : perpendicularBasis([normal])[0];
  return [along, cross(normal, along)];
}

/**
 * Gives each pair its directions and its share of the area. The shares follow the diagonal of each
 * face's consistent mass, because ∫N dA is negative at a quadratic face's corners.
 */
export function contactPairs(mesh: Mesh, pairs: readonly NodePair[]): ContactPair[] {
  const areas = new Map<number, number>();
  const normals = new Map<number, Vec3>();
  const highNodes = pairs.map((pair) => pair.high);
  for (const face of outerFaces(mesh, highNodes)) {
    const samples = face.shape.quadrature.map(({ point, weight }) => ({
      values: face.shape.values(point),
      area: weight * length3(areaNormal(mesh, face, slopes(face.shape, point))),
    }));
    const faceArea = samples.reduce((sum, { area }) => sum + area, 0);
    const diagonal = face.nodes.map((_, a) => samples.reduce((sum, s) => sum + s.area * s.values[a] ** 2, 0));
    const trace = diagonal.reduce((sum, value) => sum + value);
    face.nodes.forEach((node, a) => {
      const share = (faceArea * diagonal[a]) / trace;
      const normal = unit(areaNormal(mesh, face, slopes(face.shape, face.shape.nodes[a])));
      areas.set(node, (areas.get(node) ?? 0) + share);
      normals.set(node, plus(normals.get(node) ?? [0, 0, 0], times(normal, share)));
    });
  }

  return pairs.map((pair) => {
    const [area, sum] = [areas.get(pair.high), normals.get(pair.high)];
    if (area === undefined || sum === undefined) {
      throw inputErrorAt(
        { file: mesh.source },
        `contact node ${mesh.nodeIds[pair.high]} lies on no whole element face of its set. ` +
          'A contact set holds every node of its faces, midside nodes too.',
      );
    }
    const normal = unit(sum);
    return { ...pair, area, normal, tangents: tangentsAt(position(mesh, pair.high), normal) };
  });
}
