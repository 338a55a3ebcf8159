import type { Crew } from '../kernels/crew.ts';
import type { Address, Kernels } from '../kernels/kernels.ts';

/** Below this many multiply-adds, waking a thread costs more than it saves. */
const SHARED_WORK = 4e6;
/** A panel this narrow is left to one thread. */
const NARROW_PANEL = 64;

/** A matrix in a KernelMemory; `im` is 0 if it is real. */
export interface Block {
  readonly re: Address;
  readonly im: Address;
  readonly stride: number;
}

export function blockFrom({ re, im, stride }: Block, row: number, column: number): Block {
  const offset = 8 * (row + column * stride);
  return { re: re + offset, im: im && im + offset, stride };
}

/** C −= A·Aᴴ on the lower part of C's first `columns` columns, in bands of equal area for the idle threads. */
export function subtractGram(
  kernels: Kernels,
  crew: Crew,
  rows: number,
  columns: number,
  depth: number,
  a: Block,
  c: Block,
): void {
  const area = rows ** 2 - (rows - columns) ** 2;
  const bands = (area * depth) / 2 < SHARED_WORK ? 1 : crew.idleCount + 1;
  const edge = (band: number) =>
    band === bands ? columns : Math.floor(rows - Math.sqrt(rows ** 2 - (area * band) / bands));
  const product = (band: number): Parameters<Kernels['multiplyAdd']> => {
    const start = edge(band);
    const [from, to] = [blockFrom(a, start, 0), blockFrom(c, start, start)];
    // prettier-ignore
    return [
      rows - start, edge(band + 1) - start, depth, -1,
      from.re, from.im, 1, 1, a.stride,
      from.re, from.im, -1, 1, a.stride,
      to.re, to.im, c.stride, true,
    ];
  };
  const waits = Array.from({ length: bands - 1 }, (_, band) =>
    crew.delegate('multiplyAdd', ...product(band + 1)),
  );
  kernels.multiplyAdd(...product(0));
  for (const wait of waits) wait();
}

/** Cholesky factorization of a panel in place. Returns how many of its columns had a positive pivot. */
export function factorPanel(
  kernels: Kernels,
  crew: Crew,
  rows: number,
  columns: number,
  panel: Block,
): number {
  if (columns <= NARROW_PANEL) return kernels.factorColumns(rows, columns, panel.re, panel.im, panel.stride);
  const left = columns >> 1;
  const done = factorPanel(kernels, crew, rows, left, panel);
  if (done < left) return done;
  const right = blockFrom(panel, left, left);
  subtractGram(kernels, crew, rows - left, columns - left, left, blockFrom(panel, left, 0), right);
  return left + factorPanel(kernels, crew, rows - left, columns - left, right);
}
