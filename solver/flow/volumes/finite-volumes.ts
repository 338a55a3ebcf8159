import type { KernelMemory } from '../../kernels/kernel-memory.ts';
import type { Address } from '../../kernels/kernels.ts';
import { listAt, listCount } from '../../linalg/sparse.ts';
import { type Gas, VARIABLES, widthOf } from './gas.ts';
import { type Grid, openNodes } from './grid.ts';
import type { Viscosity } from './viscosity.ts';

/** Differences between neighbours that are well below this are not limited. */
const SMOOTHNESS = 0.03;
const JACOBIAN_STEP = 2e-8;

/** The faces and volumes of the mesh at two instants. */
export interface Placement {
  readonly faces: Address;
  readonly walls: Address;
  /** For viscous flow: the corners, and their gradients on the mesh at rest. */
  readonly corners: Address;
  readonly stretch: Address;
  /** [cells][2] */
  readonly volumes: Float64Array;
}

/** The residual's derivatives, as blocks by columns. */
export interface FluxJacobian {
  /** By the conserved variables of each cell in each stencil. */
  readonly interior: Float64Array;
  /** Of each inlet and outlet node, by its exterior primitives. */
  readonly exterior: Float64Array;
}

/** The flux balance of two flows at once. In every array the two lanes lie side by side, as its last index. */
export class FiniteVolumes {
  readonly grid: Grid;
  /** In: (x, y, ẋ, ẏ) and the conserved variables of each cell, and the primitives outside the inlet, then the outlet. */
  readonly corners: Float64Array;
  readonly conserved: Float64Array;
  readonly exterior: Float64Array;
  /** Out: the flux out of each node's cell, the force on each wall face, and the flux into each open face. */
  readonly residual: Float64Array;
  readonly loads: Float64Array;
  readonly inflows: Float64Array;
  /** 1 for second order, and 0 for first. */
  sharpness = 1;
  readonly #memory: KernelMemory;
  readonly #gas: Gas;
  readonly #width: number;
  /** The nodes off the wall, at which g is not zero. */
  readonly #inner: Int32Array;
  readonly #open: Int32Array;
  readonly #at;

  constructor(memory: KernelMemory, grid: Grid, gas: Gas) {
    [this.#memory, this.grid, this.#gas, this.#width] = [memory, grid, gas, widthOf(gas)];
    const onWall = new Set(grid.walls.filter((_, k) => k % 3 === 0));
    this.#inner = grid.nodes.subarray(0, grid.mesh.nodeCount).filter((node) => !onWall.has(node));
    const sides = openNodes(grid.mesh);
    this.#open = Int32Array.from(sides.flatMap((nodes) => [...nodes]));
    const pairs = (count: number) => memory.doubles(memory.allocate(2 * count), 2 * count).fill(0);
    const cells = this.#width * grid.nodes.length;
    [this.corners, this.conserved, this.residual] = [4 * grid.nodes.length, cells, cells].map(pairs);
    [this.exterior, this.inflows] = [0, 1].map(() => pairs(VARIABLES * this.#open.length));
    this.loads = pairs((2 * grid.walls.length) / 3);
    const openFaces = sides.flatMap((nodes, side) => {
      const nx = ((2 * side - 1) * grid.mesh.pitch) / nodes.length;
      return Array.from(nodes, () => [nx, nx, 0, 0, 0, 0]).flat();
    });
    this.#at = {
      triangles: memory.storeIntegers(grid.triangles),
      quads: memory.storeIntegers(grid.quads),
      inner: memory.storeIntegers(this.#inner),
      massFluxes: memory.allocate(grid.ends.length),
      transport: memory.allocate(gas.viscosity ? 34 * grid.nodes.length : 0),
      ends: memory.storeIntegers(grid.ends),
      walls: memory.storeIntegers(grid.walls),
      starts: memory.storeIntegers(grid.neighbours.starts),
      neighbours: memory.storeIntegers(grid.neighbours.items),
      open: memory.storeIntegers(this.#open),
      openFaces: memory.store(Float64Array.from(openFaces)),
      spans: memory.store(grid.spans),
      weights: memory.store(grid.weights),
      primitives: memory.allocate(2 * cells),
      gradients: memory.allocate(4 * cells),
      scratch: memory.allocate(32),
    };
  }

  /** Puts every corner at rest. */
  rest(): void {
    this.corners.fill(0);
    this.grid.positions.forEach((value, k) =>
      this.corners.fill(value, 8 * (k >> 1) + 2 * (k & 1), 8 * (k >> 1) + 2 * (k & 1) + 2),
    );
  }

  newPlacement(): Placement {
    const [memory, { ends, walls, nodes }] = [this.#memory, this.grid];
    return {
      faces: memory.allocate(3 * ends.length + 6),
      walls: memory.allocate(2 * walls.length),
      corners: memory.allocate(this.#gas.viscosity ? 8 * nodes.length : 0),
      stretch: memory.allocate(this.#gas.viscosity ? 16 * nodes.length : 0),
      volumes: memory.doubles(memory.allocate(2 * nodes.length), 2 * nodes.length),
    };
  }

  /** Works out the faces and volumes from the corners. */
  place(placement = this.newPlacement()): Placement {
    const [{ kernels }, { triangles, quads, ends, walls }] = [this.#memory, this.grid];
    kernels.clear(placement.faces, 3 * ends.length + 6);
    kernels.clear(placement.walls, 2 * walls.length);
    placement.volumes.fill(0);
    const [at, corners, volumes] = [this.#at, this.corners.byteOffset, placement.volumes.byteOffset];
    kernels.placeFaces(triangles.length / 6, 3, at.triangles, corners, placement.faces, volumes, at.scratch);
    kernels.placeFaces(quads.length / 8, 4, at.quads, corners, placement.faces, volumes, at.scratch);
    kernels.placeWalls(walls.length / 3, at.walls, corners, placement.walls);
    if (this.#gas.viscosity) {
      this.#memory.doubles(placement.corners, this.corners.length).set(this.corners);
      this.#findGradients(4, corners, placement.stretch);
    }
    return placement;
  }

  #findGradients(width: number, values: Address, gradients: Address): void {
    const { starts, neighbours, weights } = this.#at;
    this.#memory.kernels.findGradients(
      listCount(this.grid.neighbours),
      width,
      starts,
      neighbours,
      weights,
      values,
      gradients,
    );
  }

  evaluate(placement: Placement): void {
    const [{ kernels }, grid, { gamma, viscosity }, width, at] = [
      this.#memory,
      this.grid,
      this.#gas,
      this.#width,
      this.#at,
    ];
    const residual = this.residual.fill(0).byteOffset;
    kernels.findPrimitives(grid.nodes.length, width, gamma, this.conserved.byteOffset, at.primitives);
    this.#findGradients(width, at.primitives, at.gradients);
    // prettier-ignore
    kernels.addFaceFluxes(
      grid.ends.length / 2, width, gamma, SMOOTHNESS, this.sharpness,
      at.ends, at.spans, placement.faces, at.primitives, at.gradients, residual, at.massFluxes, at.scratch,
    );
    // This share makes the balance exact for a pressure that is linear in space.
    const ownShare = grid.quads.length > 0 ? 1 : 5 / 6;
    // prettier-ignore
    kernels.addWallFluxes(
      grid.walls.length / 3, width, ownShare, at.walls, placement.walls, at.primitives, residual, this.loads.byteOffset,
    );
    // prettier-ignore
    kernels.addOpenFluxes(
      this.#open.length, width, gamma, at.open, at.openFaces, at.primitives,
      this.exterior.byteOffset, residual, this.inflows.fill(0).byteOffset,
    );
    if (viscosity) this.#addViscous(placement, viscosity);
  }

  // prettier-ignore
  #addViscous({ faces, walls, corners, stretch, volumes }: Placement, viscosity: Viscosity): void {
    const [{ kernels }, grid, { gamma }, at] = [this.#memory, this.grid, this.#gas, this.#at];
    const residual = this.residual.byteOffset;
    kernels.findTransport(
      listCount(grid.neighbours), gamma, viscosity.atTotal, viscosity.sutherland, viscosity.isLaminar ? 0 : 1,
      at.primitives, at.gradients, stretch, at.transport,
    );
    kernels.addTurbulenceSources(this.#inner.length, at.inner, volumes.byteOffset, at.primitives, at.transport, residual);
    kernels.addViscousFluxes(
      grid.ends.length / 2, gamma, at.ends, faces, at.massFluxes, corners, at.transport, residual, at.scratch,
    );
    kernels.addOpenTurbulence(
      this.#open.length, grid.mesh.inlet.length - 1, ...viscosity.inlet,
      at.open, this.inflows.byteOffset, at.primitives, residual,
    );
    kernels.addWallGrip(
      grid.walls.length / 3, at.walls, walls, corners, this.conserved.byteOffset, residual, this.loads.byteOffset,
    );
  }

  newJacobian(): FluxJacobian {
    return {
      interior: new Float64Array(this.#width ** 2 * this.grid.stencils.items.length),
      exterior: new Float64Array(this.#width * VARIABLES * this.#open.length),
    };
  }

  /**
   * Adds each lane's Jacobian times `weight`, by finite differences; a colour's cells are disturbed together.
   * If the lanes hold the same flow, each takes half of the variables, and the Jacobian is added once.
   */
  addJacobian(jacobian: FluxJacobian, placement: Placement, weight: number, isOneFlow: boolean): void {
    const { colours, colourBlocks, plan } = this.grid;
    const [{ residual }, width] = [this, this.#width];
    this.evaluate(placement);
    const base = residual.slice();
    const scale = weight / JACOBIAN_STEP;
    const differentiate = (
      input: Float64Array,
      cells: Int32Array,
      blocks: Int32Array,
      rows: Int32Array,
      into: Float64Array,
    ) => {
      const inputs = input === this.exterior ? VARIABLES : width;
      for (let first = 0; first < inputs; first += isOneFlow ? 2 : 1) {
        const second = isOneFlow ? first + 1 : first;
        const disturb = (step: number) => {
          for (const cell of cells) {
            input[2 * (inputs * cell + first)] += step;
            input[2 * (inputs * cell + second) + 1] += step;
          }
        };
        disturb(JACOBIAN_STEP);
        this.evaluate(placement);
        disturb(-JACOBIAN_STEP);
        for (let b = 0; b < blocks.length; b++) {
          const block = width * inputs * blocks[b];
          for (let i = 0, k = 2 * width * rows[blocks[b]]; i < width; i++, k += 2) {
            into[block + width * first + i] += scale * (residual[k] - base[k]);
            into[block + width * second + i] += scale * (residual[k + 1] - base[k + 1]);
          }
        }
      }
    };
    for (let colour = 0; colour < listCount(colours); colour++)
      differentiate(
        this.conserved,
        listAt(colours, colour),
        listAt(colourBlocks, colour),
        plan.rows,
        jacobian.interior,
      );
    const faces = this.#open.map((_, face) => face);
    differentiate(this.exterior, faces, faces, this.#open, jacobian.exterior);
  }
}
