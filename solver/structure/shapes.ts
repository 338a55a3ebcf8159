/** Isoparametric shapes: shape functions, their slopes and quadrature, in natural coordinates. */

export type NaturalPoint = readonly number[];

export interface Shape {
  readonly nodes: readonly NaturalPoint[];
  /** Every node's shape function at a point. */
  values(point: NaturalPoint): number[];
  readonly quadrature: readonly { readonly point: NaturalPoint; readonly weight: number }[];
}

/** ∂N/∂ξ, as [direction][node]. Central differences are exact: every N is quadratic in each direction. */
export function slopes(shape: Shape, point: NaturalPoint): number[][] {
  return point.map((_, direction) => {
    const [ahead, behind] = [1, -1].map((step) =>
      shape.values(point.with(direction, point[direction] + step)),
    );
    return ahead.map((value, node) => (value - behind[node]) / 2);
  });
}

export function midpoint(a: NaturalPoint, b: NaturalPoint): NaturalPoint {
  return a.map((value, i) => (value + b[i]) / 2);
}

/** `edges` lists the corner pairs in the order of their midside nodes, as in "01 12 20". */
function edgeCorners(edges: string): number[][] {
  return edges
    .split(' ')
    .filter(Boolean)
    .map((edge) => [...edge].map(Number));
}

function withMidsides(corners: NaturalPoint[], edges: string): NaturalPoint[] {
  return [...corners, ...edgeCorners(edges).map(([a, b]) => midpoint(corners[a], corners[b]))];
}

export type Quadrature = Shape['quadrature'];

/** Gauss's points and weights on [−1, 1], by their number. */
// prettier-ignore
const GAUSS = [
  [[0, 2]],
  [[-Math.sqrt(1 / 3), 1], [Math.sqrt(1 / 3), 1]],
  [[-Math.sqrt(0.6), 5 / 9], [0, 8 / 9], [Math.sqrt(0.6), 5 / 9]],
];

const extruded = (rule: Quadrature, order: number): Quadrature =>
  rule.flatMap(({ point, weight }) =>
    GAUSS[order - 1].map(([place, share]) => ({ point: [...point, place], weight: weight * share })),
  );

export function gaussProduct(dimension: number, order = 3): Quadrature {
  return dimension === 0 ? [{ point: [], weight: 1 }] : extruded(gaussProduct(dimension - 1, order), order);
}

/** Without `edges` it is linear, and so is a simplex. */
function serendipity(corners: NaturalPoint[], edges: string): Shape {
  const nodes = withMidsides(corners, edges);
  const dimension = corners[0].length;
  return {
    nodes,
    quadrature: gaussProduct(dimension, edges ? 3 : 2),
    values: (point) =>
      nodes.map((node, index) => {
        const product = node.reduce(
          (p, side, i) => p * (side ? (1 + side * point[i]) / 2 : 1 - point[i] ** 2),
          1,
        );
        if (index >= corners.length || !edges) return product;
        return product * node.reduce((sum, side, i) => sum + side * point[i], 1 - dimension);
      }),
  };
}

function simplex(corners: NaturalPoint[], edges: string, quadrature: Shape['quadrature']): Shape {
  const ends = edgeCorners(edges);
  return {
    nodes: withMidsides(corners, edges),
    quadrature,
    values(point) {
      const shares = [point.reduce((rest, value) => rest - value, 1), ...point];
      if (!edges) return shares;
      return [...shares.map((l) => l * (2 * l - 1)), ...ends.map(([a, b]) => 4 * shares[a] * shares[b])];
    },
  };
}

// prettier-ignore
const SQUARE = [[-1, -1], [1, -1], [1, 1], [-1, 1]];

const CUBE = [-1, 1].flatMap((level) => SQUARE.map((corner) => [...corner, level]));
// prettier-ignore
const TRIANGLE = [[0, 0], [1, 0], [0, 1]];
// prettier-ignore
const TETRAHEDRON = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
const WEDGE = [-1, 1].flatMap((level) => TRIANGLE.map((corner) => [...corner, level]));

export const QUADRILATERAL_4 = serendipity(SQUARE, '');
export const QUADRILATERAL_8 = serendipity(SQUARE, '01 12 23 30');
export const HEXAHEDRON_8 = serendipity(CUBE, '');
export const HEXAHEDRON_20 = serendipity(CUBE, '01 12 23 30 45 56 67 74 04 15 26 37');

/** Gauss points on a square collapsed to the triangle: exact to the fourth degree. */
const ON_TRIANGLE = gaussProduct(2).map(({ point: [a, b], weight }) => ({
  point: [(1 + a) / 2, ((1 - a) * (1 + b)) / 4],
  weight: (weight * (1 - a)) / 8,
}));

export const TRIANGLE_3 = simplex(TRIANGLE, '', ON_TRIANGLE);
export const TRIANGLE_6 = simplex(TRIANGLE, '01 12 20', ON_TRIANGLE);

// The solids take CalculiX's points, so that a deck gives the same frequencies in both.
export const TETRAHEDRON_4 = simplex(TETRAHEDRON, '', [{ point: [0.25, 0.25, 0.25], weight: 1 / 6 }]);
export const TETRAHEDRON_10 = simplex(
  TETRAHEDRON,
  '01 12 20 03 13 23',
  TETRAHEDRON.map((corner) => ({
    point: corner.map((side) => (5 + (side ? 3 : -1) * Math.sqrt(5)) / 20),
    weight: 1 / 24,
  })),
);

export const WEDGE_6: Shape = {
  nodes: WEDGE,
  quadrature: extruded([{ point: [1 / 3, 1 / 3], weight: 0.5 }], 2),
  values: ([a, b, c]) =>
    [-1, 1].flatMap((level) => [1 - a - b, a, b].map((share) => (share * (1 + level * c)) / 2)),
};

export const WEDGE_15: Shape = {
  nodes: withMidsides(WEDGE, '01 12 20 34 45 53 03 14 25'),
  quadrature: extruded(
    TRIANGLE.map((corner) => ({ point: corner.map((side) => (1 + 3 * side) / 6), weight: 1 / 6 })),
    3,
  ),
  values([a, b, c]) {
    const [shares, heights] = [
      [1 - a - b, a, b],
      [1 - c, 1 + c],
    ];
    return [
      ...heights.flatMap((height) => shares.map((l) => (l * ((2 * l - 1) * height - 1 + c * c)) / 2)),
      ...heights.flatMap((height) => shares.map((l, i) => 2 * l * shares[(i + 1) % 3] * height)),
      ...shares.map((l) => l * (1 - c * c)),
    ];
  },
};

export const isTriangle = ({ nodes }: Shape): boolean => nodes.length % 3 === 0;

/** The natural coordinates of a face's middle. */
export const centreOf = (face: Shape): NaturalPoint => (isTriangle(face) ? [1 / 3, 1 / 3] : [0, 0]);
