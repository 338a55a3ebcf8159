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
  return edges.split(' ').map((edge) => [...edge].map(Number));
}

function withMidsides(corners: NaturalPoint[], edges: string): NaturalPoint[] {
  return [...corners, ...edgeCorners(edges).map(([a, b]) => midpoint(corners[a], corners[b]))];
}

function gaussProduct(dimension: number): Shape['quadrature'] {
  if (dimension === 0) return [{ point: [], weight: 1 }];
  return gaussProduct(dimension - 1).flatMap(({ point, weight }) =>
    [-1, 0, 1].map((side) => ({
      point: [...point, side * Math.sqrt(0.6)],
      weight: (weight * (side ? 5 : 8)) / 9,
    })),
  );
}

function serendipity(corners: NaturalPoint[], edges: string): Shape {
  const nodes = withMidsides(corners, edges);
  const dimension = corners[0].length;
  return {
    nodes,
    quadrature: gaussProduct(dimension),
    values: (point) =>
      nodes.map((node, index) => {
        const product = node.reduce(
          (p, side, i) => p * (side ? (1 + side * point[i]) / 2 : 1 - point[i] ** 2),
          1,
        );
        if (index >= corners.length) return product;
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
      return [...shares.map((l) => l * (2 * l - 1)), ...ends.map(([a, b]) => 4 * shares[a] * shares[b])];
    },
  };
}

// prettier-ignore
const SQUARE = [[-1, -1], [1, -1], [1, 1], [-1, 1]];

export const QUADRILATERAL_8 = serendipity(SQUARE, '01 12 23 30');

export const HEXAHEDRON_20 = serendipity(
  [-1, 1].flatMap((level) => SQUARE.map((corner) => [...corner, level])),
  '01 12 23 30 45 56 67 74 04 15 26 37',
);

// prettier-ignore
export const TRIANGLE_6 = simplex(
  [[0, 0], [1, 0], [0, 1]],
  '01 12 20',
  // Gauss points on a square collapsed to the triangle: exact to the fourth degree.
  gaussProduct(2).map(({ point: [a, b], weight }) => ({
    point: [(1 + a) / 2, ((1 - a) * (1 + b)) / 4],
    weight: (weight * (1 - a)) / 8,
  })),
);

// prettier-ignore
const TETRAHEDRON_CORNERS = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];

export const TETRAHEDRON_10 = simplex(
  TETRAHEDRON_CORNERS,
  '01 12 20 03 13 23',
  TETRAHEDRON_CORNERS.map((corner) => ({
    point: corner.map((side) => (5 + (side ? 3 : -1) * Math.sqrt(5)) / 20),
    weight: 1 / 24,
  })),
);
