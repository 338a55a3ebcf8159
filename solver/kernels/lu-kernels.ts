type Address = number;

/**
 * The sparse LU factorization's kernels. Fronts are floats by columns, of `size` rows; a node has `block`
 * rows. With `parts` 2 a number is complex, re then im.
 */
export interface LuKernels {
  /** Adds blocks of doubles to a front; `entries` holds [count][3]: the block, its row node and its column node. */
  addEntries(
    count: number,
    entries: Address,
    block: number,
    parts: number,
    values: Address,
    front: Address,
    size: number,
  ): void;

  /** Adds a child's update matrix of `count` nodes to the front's nodes listed in `places`. */
  addUpdate(
    count: number,
    places: Address,
    block: number,
    parts: number,
    update: Address,
    front: Address,
    size: number,
  ): void;

  /** Eliminates the first rows, into parts·pivots·(2·size − pivots) floats of factors and the update matrix. */
  eliminate(
    size: number,
    pivots: number,
    block: number,
    parts: number,
    front: Address,
    factors: Address,
    update: Address,
    scratch: Address,
  ): void;

  /** One front's share of the forward or the backward substitution in `x`, which is of floats. */
  substitute(
    isForward: boolean,
    count: number,
    nodes: Address,
    pivots: number,
    block: number,
    parts: number,
    factors: Address,
    x: Address,
    scratch: Address,
  ): void;

  /** y −= A·x in complex doubles, for `count` blocks at the listed rows and columns. */
  subtractBlockProduct(
    count: number,
    rows: Address,
    columns: Address,
    block: number,
    values: Address,
    x: Address,
    y: Address,
  ): void;
}
