type Address = number;

/**
 * The finite volumes' kernels. They work on two flows at once, so every number of a state, a face or a
 * corner is a pair of doubles. A face is (nx, ny, sweep), a corner (x, y, ẋ, ẏ), a primitive state
 * (ρ, u, v, p). A residual is the flux out of a cell.
 */
export interface FlowKernels {
  /** Adds each triangle's share to its faces and its cells' volumes. See Grid.triangles. */
  placeFaces(count: number, triangles: Address, corners: Address, faces: Address, volumes: Address): void;

  /** Adds each wall face, with its normal out of the flow. See Grid.walls. */
  placeWalls(count: number, walls: Address, corners: Address, faces: Address): void;

  findPrimitives(count: number, gamma: number, conserved: Address, primitives: Address): void;

  /** Each primitive's gradient, [cells][4][2], from the weighted differences to the cell's neighbours. */
  findGradients(
    count: number,
    starts: Address,
    neighbours: Address,
    weights: Address,
    primitives: Address,
    gradients: Address,
  ): void;

  /**
   * @param smoothness differences well below this are not limited
   * @param sharpness 1 for second order, and 0 for first
   * @param scratch 16 doubles
   */
  addFaceFluxes(
    count: number,
    gamma: number,
    smoothness: number,
    sharpness: number,
    ends: Address,
    spans: Address,
    faces: Address,
    primitives: Address,
    gradients: Address,
    residual: Address,
    scratch: Address,
  ): void;

  /** The inlet's and outlet's fluxes toward their exterior states; `inflows` has what enters added, [count][4]. */
  addOpenFluxes(
    count: number,
    gamma: number,
    cells: Address,
    faces: Address,
    primitives: Address,
    exterior: Address,
    residual: Address,
    inflows: Address,
  ): void;

  /** `loads` is set to each face's force on the blade, [count][2]. */
  addWallFluxes(
    count: number,
    walls: Address,
    faces: Address,
    primitives: Address,
    residual: Address,
    loads: Address,
  ): void;
}
