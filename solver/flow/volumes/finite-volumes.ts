import type { KernelMemory } from '../../kernels/kernel-memory.ts';
import type { Address } from '../../kernels/kernels.ts';
import { listAt, listCount } from '../../linalg/sparse.ts';
import { VARIABLES } from './gas.ts';
import { type Grid, openNodes } from './grid.ts';

/** Differences between neighbours that are well below this are not limited. */
const SMOOTHNESS = 0.03;
const JACOBIAN_STEP = 2e-8;
const BLOCK = VARIABLES * VARIABLES;

/** The faces and volumes of the mesh at two instants. */
export interface Placement {
  readonly faces: Address;
  readonly walls: Address;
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
  readonly #gamma: number;
  readonly #open: Int32Array;
  readonly #at;

  constructor(memory: KernelMemory, grid: Grid, gamma: number) {
    [this.#memory, this.grid, this.#gamma] = [memory, grid, gamma];
    const sides = openNodes(grid.mesh);
    this.#open = Int32Array.from(sides.flatMap((nodes) => [...nodes]));
    const pairs = (count: number) => memory.doubles(memory.allocate(2 * count), 2 * count).fill(0);
    const cells = VARIABLES * grid.nodes.length;
    [this.corners, this.conserved, this.residual] = [cells, cells, cells].map(pairs);
    [this.exterior, this.inflows] = [0, 1].map(() => pairs(VARIABLES * this.#open.length));
    this.loads = pairs((2 * grid.walls.length) / 3);
    const openFaces = sides.flatMap((nodes, side) => {
      const nx = ((2 * side - 1) * grid.mesh.pitch) / nodes.length;
      return Array.from(nodes, () => [nx, nx, 0, 0, 0, 0]).flat();
    });
    this.#at = {
      triangles: memory.storeIntegers(grid.triangles),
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
      scratch: memory.allocate(16),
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
      volumes: memory.doubles(memory.allocate(2 * nodes.length), 2 * nodes.length),
    };
  }

  /** Works out the faces and volumes from the corners. */
  place(placement = this.newPlacement()): Placement {
    const [{ kernels }, { triangles, ends, walls }] = [this.#memory, this.grid];
    kernels.clear(placement.faces, 3 * ends.length + 6);
    kernels.clear(placement.walls, 2 * walls.length);
    placement.volumes.fill(0);
    kernels.placeFaces(
      triangles.length / 6,
      this.#at.triangles,
      this.corners.byteOffset,
      placement.faces,
      placement.volumes.byteOffset,
    );
    kernels.placeWalls(walls.length / 3, this.#at.walls, this.corners.byteOffset, placement.walls);
    return placement;
  }

  evaluate({ faces, walls }: Placement): void {
    const [{ kernels }, grid, gamma, at] = [this.#memory, this.grid, this.#gamma, this.#at];
    const residual = this.residual.fill(0).byteOffset;
    kernels.findPrimitives(grid.nodes.length, gamma, this.conserved.byteOffset, at.primitives);
    kernels.findGradients(
      listCount(grid.neighbours),
      at.starts,
      at.neighbours,
      at.weights,
      at.primitives,
      at.gradients,
    );
    // prettier-ignore
    kernels.addFaceFluxes(
      grid.ends.length / 2, gamma, SMOOTHNESS, this.sharpness,
      at.ends, at.spans, faces, at.primitives, at.gradients, residual, at.scratch,
    );
    kernels.addWallFluxes(
      grid.walls.length / 3,
      at.walls,
      walls,
      at.primitives,
      residual,
      this.loads.byteOffset,
    );
    // prettier-ignore
    kernels.addOpenFluxes(
      this.#open.length, gamma, at.open, at.openFaces, at.primitives,
      this.exterior.byteOffset, residual, this.inflows.fill(0).byteOffset,
    );
  }

  newJacobian(): FluxJacobian {
    return {
      interior: new Float64Array(BLOCK * this.grid.stencils.items.length),
      exterior: new Float64Array(BLOCK * this.#open.length),
    };
  }

  /**
   * Adds each lane's Jacobian times `weight`, by finite differences; a colour's cells are disturbed together.
   * If the lanes hold the same flow, each takes half of the variables, and the Jacobian is added once.
   */
  addJacobian(jacobian: FluxJacobian, placement: Placement, weight: number, isOneFlow: boolean): void {
    const { colours, colourBlocks, plan } = this.grid;
    const { residual } = this;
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
      for (let first = 0; first < VARIABLES; first += isOneFlow ? 2 : 1) {
        const second = isOneFlow ? first + 1 : first;
        const disturb = (step: number) => {
          for (const cell of cells) {
            input[2 * (VARIABLES * cell + first)] += step;
            input[2 * (VARIABLES * cell + second) + 1] += step;
          }
        };
        disturb(JACOBIAN_STEP);
        this.evaluate(placement);
        disturb(-JACOBIAN_STEP);
        for (let b = 0; b < blocks.length; b++) {
          const block = BLOCK * blocks[b];
          for (let i = 0, k = 2 * VARIABLES * rows[blocks[b]]; i < VARIABLES; i++, k += 2) {
            into[block + VARIABLES * first + i] += scale * (residual[k] - base[k]);
            into[block + VARIABLES * second + i] += scale * (residual[k + 1] - base[k + 1]);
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
