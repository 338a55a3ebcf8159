import { inputErrorAt } from '../errors.ts';
import { dot3, length3, minus, turnAboutX, unit, type Vec3 } from '../linalg/vec3.ts';
import { clampedNodes, type Mesh, position, radiusOf } from './mesh.ts';

/** Partners may miss each other by this share of their radius: the rounding of a deck's coordinates. */
const TOLERANCE = 5e-5;
/** Nodes are sorted along a direction to which no mesh line is likely to be perpendicular. */
const SWEEP = unit([0.53, 0.61, 0.59]);

export interface NodePair {
  readonly low: number;
  readonly high: number;
}

export interface NamedFace {
  readonly name: string;
  readonly nodes: Int32Array;
}

/** For each low node, the high node that it meets when turned by one pitch; −1 where there is none. */
function findPartners(mesh: Mesh, low: Int32Array, high: Int32Array, pitchAngle: number): number[] {
  const targets = Array.from(high, (node) => ({ node, key: dot3(position(mesh, node), SWEEP) }));
  targets.sort((a, b) => a.key - b.key);
  const firstFrom = (key: number) => {
    let [start, end] = [0, targets.length];
    while (start < end) {
      const middle = (start + end) >> 1;
      if (targets[middle].key < key) start = middle + 1;
      else end = middle;
    }
    return start;
  };
  const nearest = (point: Vec3) => {
    const reach = TOLERANCE * radiusOf(point);
    const key = dot3(point, SWEEP);
    let [partner, distance] = [-1, reach];
    for (const { node } of targets.slice(firstFrom(key - reach), firstFrom(key + reach))) {
      const miss = length3(minus(position(mesh, node), point));
      if (miss < distance) [partner, distance] = [node, miss];
    }
    return partner;
  };
  return Array.from(low, (node) => nearest(turnAboutX(position(mesh, node), pitchAngle)));
}

/** Pairs the nodes of two faces that lie one pitch apart, named in either order. */
export function pairFaces(mesh: Mesh, faces: readonly [NamedFace, NamedFace], blades: number): NodePair[] {
  const fail = (message: string) => inputErrorAt({ file: mesh.source }, message);
  const onBoth = new Set(faces[0].nodes);
  const shared = faces[1].nodes.find((node) => onBoth.has(node));
  if (shared !== undefined) {
    throw fail(
      `node ${mesh.nodeIds[shared]} is in both ${faces[0].name} and ${faces[1].name}. The faces must be apart.`,
    );
  }

  const [forward, backward] = [faces, faces.toReversed()].map(([low, high]) => {
    const partners = findPartners(mesh, low.nodes, high.nodes, (2 * Math.PI) / blades);
    return { low, high, partners, matched: new Set(partners.filter((node) => node >= 0)) };
  });
  const { low, high, partners, matched } = backward.matched.size > forward.matched.size ? backward : forward;
  if (matched.size === 0) {
    throw fail(
      `${low.name} does not meet ${high.name} when turned by 1/${blades} of a circle. ` +
        'Check the number of blades, the axis and the two sets.',
    );
  }
  const pairs = Array.from(low.nodes, (node, i) => ({ low: node, high: partners[i] })).filter(
    (pair) => pair.high >= 0,
  );
  // CalculiX wants a clamped edge on one face only, and a clamped node needs no partner.
  const clamped = clampedNodes(mesh);
  const unmatched = [
    ...low.nodes.filter((_, i) => partners[i] < 0),
    ...high.nodes.filter((node) => !matched.has(node)),
  ];
  const alone = unmatched.find((node) => !clamped.has(node));
  if (alone !== undefined || matched.size < pairs.length) {
    const fault =
      alone === undefined ? 'two nodes share a partner' : `node ${mesh.nodeIds[alone]} has no partner`;
    throw fail(`${fault} across ${low.name} and ${high.name}. Mesh the two faces alike, node for node.`);
  }
  return pairs;
}
