import {
  HEXAHEDRON_20,
  midpoint,
  QUADRILATERAL_8,
  type Shape,
  TETRAHEDRON_10,
  TRIANGLE_6,
} from './shapes.ts';

export interface ElementType {
  readonly shape: Shape;
  readonly faceShape: Shape;
  /** Each face's nodes in the order of `faceShape`, numbered as Abaqus's S1, S2, …; normals point inward. */
  readonly faces: readonly (readonly number[])[];
}

function elementType(shape: Shape, faceShape: Shape, faceCorners: string): ElementType {
  const nodeBetween = (a: number, b: number) => {
    const middle = midpoint(shape.nodes[a], shape.nodes[b]);
    return shape.nodes.findIndex((node) => node.every((value, i) => value === middle[i]));
  };
  const faces = faceCorners.split(' ').map((face) => {
    const corners = [...face].map(Number);
    return [
      ...corners,
      ...corners.map((corner, i) => nodeBetween(corner, corners[(i + 1) % corners.length])),
    ];
  });
  return { shape, faceShape, faces };
}

export const ELEMENT_TYPES = {
  C3D20: elementType(HEXAHEDRON_20, QUADRILATERAL_8, '0123 4765 0451 1562 2673 3740'),
  C3D10: elementType(TETRAHEDRON_10, TRIANGLE_6, '012 031 132 230'),
};

export type ElementTypeName = keyof typeof ELEMENT_TYPES;

export function isElementTypeName(name: string): name is ElementTypeName {
  return Object.hasOwn(ELEMENT_TYPES, name);
}
