type Address = number;

/**
 * The finite volumes' kernels. They work on two flows at once, so every number of a state, a face or a
 * corner is a pair of doubles. A face is (nx, ny, sweep), a corner (x, y, ẋ, ẏ), a primitive state
 * (ρ, u, v, p), with k and g too if its `width` is 6. A residual is the flux out of a cell.
 */
export interface FlowKernels {
  /** Adds each element's share to its faces and its cells' volumes. See Grid.triangles; `scratch` holds 8 doubles. */
  placeFaces(
    count: number,
    sides: number,
    elements: Address,
    corners: Address,
    faces: Address,
    volumes: Address,
    scratch: Address,
  ): void;

  /** Adds each wall face, with its normal out of the flow. See Grid.walls. */
  placeWalls(count: number, walls: Address, corners: Address, faces: Address): void;

  findPrimitives(count: number, width: number, gamma: number, conserved: Address, primitives: Address): void;

  /** Each primitive's gradient, [cells][4][2], from the weighted differences to the cell's neighbours. */
  findGradients(
    count: number,
    width: number,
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
    width: number,
    gamma: number,
    smoothness: number,
    sharpness: number,
    ends: Address,
    spans: Address,
    faces: Address,
    primitives: Address,
    gradients: Address,
    residual: Address,
    massFluxes: Address,
    scratch: Address,
  ): void;

  /** The inlet's and outlet's fluxes toward their exterior states; `inflows` has what enters added, [count][4]. */
  addOpenFluxes(
    count: number,
    width: number,
    gamma: number,
    cells: Address,
    faces: Address,
    primitives: Address,
    exterior: Address,
    residual: Address,
    inflows: Address,
  ): void;

  /** `loads` is set to each face's force on the blade, [count][2]; its pressure is its node's by `ownShare`, else the next one's. */
  addWallFluxes(
    count: number,
    width: number,
    ownShare: number,
    walls: Address,
    faces: Address,
    primitives: Address,
    residual: Address,
    loads: Address,
  ): void;

  /** Each cell's viscosities and gradients, in 17 numbers. `stretch` holds the gradients of the corners. */
  findTransport(
    count: number,
    gamma: number,
    viscosity: number,
    sutherland: number,
    eddyShare: number,
    primitives: Address,
    gradients: Address,
    stretch: Address,
    transport: Address,
  ): void;

  addTurbulenceSources(
    count: number,
    cells: Address,
    volumes: Address,
    primitives: Address,
    transport: Address,
    residual: Address,
  ): void;

  /** Stress, heat, and all transport of k and g; `scratch` holds 30 doubles. */
  addViscousFluxes(
    count: number,
    gamma: number,
    ends: Address,
    faces: Address,
    massFluxes: Address,
    corners: Address,
    transport: Address,
    residual: Address,
    scratch: Address,
  ): void;

  /** The given k and g enter through the first faces, and the cells' own leave through the rest. */
  addOpenTurbulence(
    count: number,
    inletCount: number,
    energy: number,
    g: number,
    cells: Address,
    inflows: Address,
    primitives: Address,
    residual: Address,
  ): void;

  /** Holds the wall's cells to its speed and to no turbulence, and adds the force that this takes to `loads`. */
  addWallGrip(
    count: number,
    walls: Address,
    faces: Address,
    corners: Address,
    conserved: Address,
    residual: Address,
    loads: Address,
  ): void;
}
