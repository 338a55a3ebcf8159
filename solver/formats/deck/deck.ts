import type { Axis, Mesh } from '../../structure/mesh.ts';

/** What a mesh file says, in its own units and frame. */
export interface Deck {
  readonly mesh: Mesh;
  /** From *CYCLIC SYMMETRY MODEL and its *TIE; the faces are names in `mesh.nodeSets`. */
  readonly symmetry?: {
    readonly blades: number;
    readonly axis: Axis;
    readonly faces: readonly [string, string];
  };
  /** From a centrifugal load before the frequency step, in radians per the deck's unit of time. */
  readonly spin?: { readonly speed: number; readonly axis: Axis };
  /** From *FREQUENCY and *SELECT CYCLIC SYMMETRY MODES. */
  readonly request: { readonly count?: number; readonly nodalDiameters?: readonly [number, number] };
}
