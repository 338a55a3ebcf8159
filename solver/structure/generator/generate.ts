import { UNIT_VECTORS, type Vec3 } from '../../linalg/vec3.ts';
import type { ElementBlock, Material, Mesh } from '../mesh.ts';
import { HEXAHEDRON_20 } from '../shapes.ts';
import { GENERATED_SETS, type WheelParameters } from './parameters.ts';
import { lerp, mix, type Point } from '../../linalg/plane.ts';
import {
  airfoilPoint,
  CHORD_ELEMENTS,
  CONTACT_ELEMENT,
  diskSeam,
  footprintPoint,
  HALF_PITCH_ELEMENTS,
  platformPoint,
  shroudSeam,
} from './planform.ts';
import { Profile } from './profile.ts';

// Along the radius, k counts unrefined elements from the hub: the disk, the airfoil with a fillet at
// each end, and one of shroud.
const DISK_LAYERS = 3;
const SPAN_LAYERS = 10;
/** Shares of the span, and of the rim's width. */
const FILLET_HEIGHT = 0.02;
const WEB_WIDTH = 0.6;

type Range = readonly [number, number];

/** The wheel's shape as a function of the mesh's lines i, j and k. */
function wheelShape(wheel: WheelParameters): (i: number, j: number, k: number) => Vec3 {
  const { hubRadius, boreRadius, span } = wheel;
  const tipRadius = hubRadius + span;
  const [hub, tip] = [new Profile(wheel, 0), new Profile(wheel, 1)];
  const [rimSeam, zSeam] = [diskSeam(wheel, hub), shroudSeam(wheel, tip)];
  const profiles = new Map<number, Profile>();
  const wrapped = ([x, y]: Point, unrolledAt: number, radius: number): Vec3 => [
    x,
    radius * Math.cos(y / unrolledAt),
    radius * Math.sin(y / unrolledAt),
  ];

  return (i, j, k) => {
    if (k <= 0) {
      const [x, y] = platformPoint(wheel, hub, rimSeam, hubRadius, i, j);
      const radius = mix(
        hubRadius,
        boreRadius,
        k > -1 ? -0.15 * k : mix(0.15, 1, (-k - 1) / (DISK_LAYERS - 1)),
      );
      return wrapped([x * mix(1, WEB_WIDTH, Math.min(1, Math.max(0, -k - 1))), y], hubRadius, radius);
    }
    if (k >= SPAN_LAYERS) {
      const radius = tipRadius + (k - SPAN_LAYERS) * wheel.shroudThickness;
      return wrapped(platformPoint(wheel, tip, zSeam, tipRadius, i, j), tipRadius, radius);
    }
    const fromEnd = Math.min(k, SPAN_LAYERS - k);
    const inset =
      fromEnd < 1 ? fromEnd * FILLET_HEIGHT : mix(FILLET_HEIGHT, 0.5, (fromEnd - 1) / (SPAN_LAYERS / 2 - 1));
    const height = k === fromEnd ? inset : 1 - inset;
    const profile = profiles.get(k) ?? new Profile(wheel, height);
    profiles.set(k, profile);
    const fillet = Math.max(0, 1 - fromEnd) ** 2;
    const radius = hubRadius + height * span;
    return wrapped(
      lerp(airfoilPoint(profile, i, j), footprintPoint(wheel, profile, i, j), fillet),
      radius,
      radius,
    );
  };
}

/** One sector of a shrouded wheel as C3D20 elements, in SI about the x axis, clamped at the bore. */
export function generateSector(wheel: WheelParameters): Mesh {
  const steps = 2 * wheel.refinement;
  const indexOf = new Map<string, number>();
  const lines: Vec3[] = [];
  const nodeAt = (half: number[]) => {
    const key = half.join();
    const index = indexOf.get(key) ?? lines.push([half[0] / steps, half[1] / steps, half[2] / steps]) - 1;
    indexOf.set(key, index);
    return index;
  };

  let elementCount = 0;
  const centres = ([from, to]: Range) =>
    Array.from({ length: ((to - from) * steps) / 2 }, (_, e) => from * steps + 2 * e + 1);
  const block = (name: string, material: Material, is: Range, js: Range, ks: Range): ElementBlock => {
    const cells = centres(ks).flatMap((k) => centres(is).flatMap((i) => centres(js).map((j) => [i, j, k])));
    // θ, x, r is a right-handed order.
    const nodes = cells.flatMap(([i, j, k]) =>
      HEXAHEDRON_20.nodes.map(([a, b, c]) => nodeAt([i + b, j + a, k + c])),
    );
    const ids = Int32Array.from(cells, () => ++elementCount);
    return { name, type: 'C3D20', material, ids, nodes: Int32Array.from(nodes) };
  };
  const length: Range = [-1, CHORD_ELEMENTS + 1];
  const pitch: Range = [-HALF_PITCH_ELEMENTS, HALF_PITCH_ELEMENTS];
  const blocks = [
    block('DISK', wheel.bladeMaterial, length, pitch, [-DISK_LAYERS, 0]),
    block('BLADE', wheel.bladeMaterial, [0, CHORD_ELEMENTS], [-1, 1], [0, SPAN_LAYERS]),
    block('SHROUD', wheel.shroudMaterial, length, pitch, [SPAN_LAYERS, SPAN_LAYERS + 1]),
  ];

  const where = (test: (i: number, j: number, k: number) => boolean) =>
    Int32Array.from(lines.flatMap((line, node) => (test(...line) ? [node] : [])));
  const inside = (value: number, from: number, to: number) => value >= from && value <= to;
  const bore = where((_i, _j, k) => k === -DISK_LAYERS);
  const nodeSets: Record<string, Int32Array> = {
    [GENERATED_SETS.bore]: bore,
    [GENERATED_SETS.sensor]: where((i, j, k) => i === CHORD_ELEMENTS && j === 0 && k === SPAN_LAYERS - 1),
    [GENERATED_SETS.airfoil]: where(
      (i, j, k) =>
        inside(k, 0, SPAN_LAYERS) && Math.max(Math.abs(j), Math.abs((2 * i) / CHORD_ELEMENTS - 1)) === 1,
    ),
  };
  pitch.forEach((boundary, side) => {
    nodeSets[GENERATED_SETS.cyclicFaces[side]] = where((_i, j, k) => j === boundary && k <= 0);
    nodeSets[GENERATED_SETS.contactFaces[side]] = where(
      (i, j, k) => j === boundary && k >= SPAN_LAYERS && inside(i, CONTACT_ELEMENT, CONTACT_ELEMENT + 1),
    );
  });

  const shape = wheelShape(wheel);
  return {
    source: 'structure.generator',
    nodeIds: Int32Array.from(lines, (_, node) => node + 1),
    coordinates: Float64Array.from(lines.flatMap((line) => shape(...line))),
    blocks,
    nodeSets,
    supports: Array.from(bore).flatMap((node) => UNIT_VECTORS.map((direction) => ({ node, direction }))),
  };
}
