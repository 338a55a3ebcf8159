import { BufferAttribute, BufferGeometry } from 'three';
import type { BladeView, Surface } from '../../main/api/types.ts';

/** Colours are mixed between vertices, so there are at least so many rows of them along the span. */
const FEWEST_ROWS = 48;

const rowsPerLayer = (planes: number) => Math.ceil(FEWEST_ROWS / (planes - 1));

/** Something that is given on each plane, on each row of the drawn surface. */
export function onRows(values: Float32Array, planes: number): Float32Array {
  const [length, rows] = [values.length / planes, rowsPerLayer(planes)];
  return Float32Array.from({ length: length * (rows * (planes - 1) + 1) }, (_, k) => {
    const row = Math.floor(k / length);
    const [inner, share] = [length * Math.floor(row / rows) + (k % length), (row % rows) / rows];
    return share === 0 ? values[inner] : (1 - share) * values[inner] + share * values[inner + length];
  });
}

/** The blade as a surface whose every vertex is a face of its own, to be painted. Its edges are the planes. */
export function bladeSurface({ planes, positions: given }: BladeView): Surface {
  const [positions, around] = [onRows(given, planes), given.length / (3 * planes)];
  const vertices = Int32Array.from({ length: positions.length / 3 }, (_, vertex) => vertex);
  const next = (vertex: number) => (vertex % around === around - 1 ? vertex + 1 - around : vertex + 1);
  const triangles = Int32Array.from(
    // The loop runs downstream on the upper side, so these face outward.
    [...vertices.subarray(0, -around)].flatMap((a) => [
      a,
      next(a),
      next(a) + around,
      a,
      next(a) + around,
      a + around,
    ]),
  );
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setIndex([...triangles]);
  geometry.computeVertexNormals();
  const isOnPlane = (vertex: number) => Math.floor(vertex / around) % rowsPerLayer(planes) === 0;
  return {
    positions,
    nodeIds: vertices,
    vertexNodes: vertices,
    vertexFaces: vertices,
    normals: Float32Array.from(geometry.attributes.normal.array),
    triangles,
    coarseTriangles: triangles,
    edges: Int32Array.from([...vertices].filter(isOnPlane).flatMap((a) => [a, next(a)])),
  };
}
