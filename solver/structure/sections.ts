import { inputErrorAt } from '../errors.ts';
import { length3, minus, type Vec3 } from '../linalg/vec3.ts';
import { angleFrom, type Mesh, position, radiusOf } from './mesh.ts';
import type { NamedFace } from './pairing.ts';
import type { NaturalPoint } from './shapes.ts';
import { blendPositions, type Face, faceTriangles, outerFaces } from './surface.ts';

/** Each element face is cut as this many facets to an edge. */
const DIVISIONS = 4;

/** A short piece of a section's outline, by its middle. */
export interface OutlinePiece {
  readonly point: Vec3;
  /** The place on the unrolled cylinder: x along the axis, y = r·θ. */
  readonly x: number;
  readonly y: number;
  readonly length: number;
  /** The nodes and shape-function values that give the motion here. */
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
  /** The shape-function values at its two ends. */
  readonly ends: readonly (readonly number[])[];
}

/** The airfoil's outline on one cylinder, standing for a strip of the span. */
export interface BladeSection {
  readonly radius: number;
  readonly width: number;
  readonly outline: readonly OutlinePiece[];
}

function cutFace(mesh: Mesh, face: Face, radius: number, reference: Vec3): OutlinePiece[] {
  const locate = (natural: NaturalPoint) => blendPositions(mesh, face.nodes, face.shape.values(natural));
  return faceTriangles(face.shape, DIVISIONS).flatMap((corners) => {
    const heights = corners.map((corner) => radiusOf(locate(corner)) - radius);
    const ends = corners.flatMap((corner, a) => {
      const b = (a + 1) % 3;
      if (heights[a] > 0 === heights[b] > 0) return [];
      const share = heights[a] / (heights[a] - heights[b]);
      return [corner.map((value, i) => value + share * (corners[b][i] - value))];
    });
    if (ends.length < 2) return [];
    const weights = face.shape.values(ends[0].map((value, i) => (value + ends[1][i]) / 2));
    const point = blendPositions(mesh, face.nodes, weights);
    const length = length3(minus(locate(ends[0]), locate(ends[1])));
    const y = radius * angleFrom(reference, point);
    const piece = { point, x: point[0], y, length, nodes: face.nodes, weights };
    return length > 0 ? [{ ...piece, ends: ends.map((end) => face.shape.values(end)) }] : [];
  });
}

/** The airfoil's extent along the radius, and what cuts its surface at any radius. */
export function sectionCutter(
  mesh: Mesh,
  airfoil: NamedFace,
): { hub: number; span: number; cut: (radius: number) => OutlinePiece[] } {
  const faces = outerFaces(mesh, airfoil.nodes).map((face) => {
    const radii = face.nodes.map((node) => radiusOf(position(mesh, node)));
    return { face, inner: Math.min(...radii), outer: Math.max(...radii) };
  });
  const hub = faces.reduce((least, { inner }) => Math.min(least, inner), Infinity);
  const cut = (radius: number) => {
    const outline = faces
      .filter(({ inner, outer }) => inner <= radius && radius <= outer)
      .flatMap(({ face }) => cutFace(mesh, face, radius, position(mesh, airfoil.nodes[0])));
    if (outline.length < 3) {
      throw inputErrorAt(
        { file: mesh.source },
        `set ${airfoil.name} does not cover the airfoil's surface from hub to tip. ` +
          'It must hold every node of that surface, midside nodes too.',
      );
    }
    return outline;
  };
  return { hub, span: faces.reduce((most, { outer }) => Math.max(most, outer), 0) - hub, cut };
}

/** Cuts the airfoil's surface at the middle of each of `count` equal strips of its span, or a share of a strip above that. */
export function cutSections(mesh: Mesh, airfoil: NamedFace, count: number, above = 0): BladeSection[] {
  const { hub, span, cut } = sectionCutter(mesh, airfoil);
  const width = span / count;
  return Array.from({ length: count }, (_, strip) => {
    const radius = hub + (strip + 0.5 + above) * width;
    return { radius, width, outline: cut(radius) };
  });
}
