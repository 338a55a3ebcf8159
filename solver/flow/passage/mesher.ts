import type { BladeProfile } from './blade-profile.ts';
import { requireSound } from './mesh-quality.ts';
import { bladeColumns, type PassageLayout, raised, spaced } from './mesh-sizes.ts';
import type { PassageMesh } from './passage-mesh.ts';
import { lerp, type Point, signedArea } from '../../linalg/plane.ts';
import { triangulate } from './triangulation.ts';

const line = (from: Point, to: Point, steps: number) =>
  Array.from({ length: steps + 1 }, (_, k) => lerp(from, to, k / steps));

/** Meshes the passage from one blade's upper side to the next one's lower side. */
export function meshPassage(profile: BladeProfile, layout: PassageLayout): PassageMesh {
  const { pitch, margin, outletExtra = 0 } = layout;
  const { sides, size } = bladeColumns(profile, layout);
  const [upper, lower] = sides.map((side) => side.map((column) => column[column.length - 1]));
  const [nose, tail] = [upper[0], upper[upper.length - 1]];
  const [entry, exit]: Point[] = [
    [nose[0] - margin, nose[1]],
    [tail[0] + margin + outletExtra, tail[1]],
  ];
  const [front, back] = [spaced(line(entry, nose, 100), size), spaced(line(tail, exit, 100), size)];
  // An odd count leaves no circumferential wave of undecided direction in the steady flow.
  const [inlet, outlet] = [entry, exit].map(([x, y]) =>
    line([x, y], [x, y + pitch], Math.max(7, Math.round(pitch / size(x, y)) | 1)),
  );

  // Each stretch leaves out its last point, which begins the next.
  const stretches = [
    front,
    upper,
    back,
    outlet,
    ...[back, lower, front].map((path) => raised(path, pitch).toReversed()),
    inlet.toReversed(),
  ];
  const polygon = stretches.flatMap((path) => path.slice(0, -1));
  let taken = 0;
  const [low0, upperWall, low1, outletPath, high1, lowerWall, high0, inletPath] = stretches.map((path) => {
    const start = taken;
    taken += path.length - 1;
    return path.map((_, k) => (start + k) % polygon.length);
  });
  const { points, triangles } = triangulate(polygon, size);

  const originals = new Map(
    [...low0, ...low1].map((point, k) => [[...high0.toReversed(), ...high1.toReversed()][k], point]),
  );
  const [above, below] = [sides[0], sides[1].map((column) => raised(column, pitch)).toReversed()].map(
    (side, wall) =>
      side.map((column, k) => [
        ...column.slice(0, -1).map((point) => points.push(...point) / 2 - 1),
        [upperWall, lowerWall][wall][k],
      ]),
  );
  for (const [own, image] of [
    [above[0], below[below.length - 1]],
    [above[above.length - 1], below[0]],
  ])
    image.forEach((point, layer) => originals.set(point, own[layer]));
  const quads = [above, below].flatMap((side) =>
    side
      .slice(1)
      .flatMap((next, k) =>
        next
          .slice(1)
          .flatMap((corner, j) => [side[k][j], next[j], corner, side[k][j], corner, side[k][j + 1]]),
      ),
  );
  const indices = Array.from({ length: points.length / 2 }, (_, point) => point);
  const order = [
    ...indices.filter((point) => !originals.has(point)).toSorted((a, b) => points[2 * a] - points[2 * b]),
    ...originals.keys(),
  ];
  const places = new Int32Array(order.length);
  order.forEach((point, place) => (places[point] = place));
  const renumbered = (list: readonly number[]) => Int32Array.from(list, (point) => places[point]);
  const mesh = {
    pitch,
    nodeCount: order.length - originals.size,
    points: Float64Array.from(order.flatMap((point) => [points[2 * point], points[2 * point + 1]])),
    nodes: renumbered(order.map((point) => originals.get(point) ?? point)),
    shifts: Int32Array.from(order, (point) => Number(originals.has(point))),
    triangles: renumbered([...triangles, ...quads]),
    quadCount: quads.length / 6,
    columns: quads.length > 0 ? [...above, ...below].map(renumbered) : [],
    walls: [above, below].map((side) => renumbered(side.map(([foot]) => foot))),
    inlet: renumbered(inletPath.toReversed()),
    outlet: renumbered(outletPath),
  };
  const blade = signedArea([...sides[1], ...sides[0].toReversed()].map(([foot]) => foot));
  requireSound(mesh, (exit[0] - entry[0]) * pitch - blade);
  return mesh;
}
