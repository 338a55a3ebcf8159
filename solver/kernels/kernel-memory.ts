import { InputError } from '../errors.ts';
import { kernelsBase64 } from './binary.generated.ts';
import type { Address, Kernels } from './kernels.ts';

const PAGE_BYTES = 65536;
const MAX_BYTES = 65535 * PAGE_BYTES;
/** The matrix product's packing buffers. */
const RESERVED_BYTES = 42 * PAGE_BYTES;

let compiled: WebAssembly.Module | undefined;

/** The WebAssembly kernels with a memory of their own, which is handed out like a stack. */
export class KernelMemory {
  readonly kernels: Kernels;
  readonly #memory = new WebAssembly.Memory({ initial: RESERVED_BYTES / PAGE_BYTES });
  #top = RESERVED_BYTES;

  constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (byte) => byte.charCodeAt(0)));
    const instance = new WebAssembly.Instance(compiled, { env: { memory: this.#memory } });
    this.kernels = instance.exports as unknown as Kernels;
  }

  /** Room for `count` doubles, not cleared. Views taken before this call may become invalid. */
  allocate(count: number): Address {
    const address = this.#top;
    const top = address + Math.ceil(count / 8) * 64;
    if (top > MAX_BYTES) {
      throw new InputError(
        'The model needs more than the 4 GB that one solver can address. Coarsen the mesh.',
      );
    }
    const missing = top - this.#memory.buffer.byteLength;
    if (missing > 0) this.#memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.#top = top;
    return address;
  }

  /** Frees this allocation and all later ones. */
  release(address: Address): void {
    this.#top = address;
  }

  /** Allocates a copy of `values`. */
  store(values: Float64Array): Address {
    const address = this.allocate(values.length);
    this.doubles(address, values.length).set(values);
    return address;
  }

  doubles(address: Address, count: number): Float64Array {
    return new Float64Array(this.#memory.buffer, address, count);
  }

  integers(address: Address, count: number): Int32Array {
    return new Int32Array(this.#memory.buffer, address, count);
  }
}

let shared: KernelMemory | undefined;

/** Runs `work` on this thread's shared memory, and frees what it allocated. */
export function withScratch<T>(work: (memory: KernelMemory) => T): T {
  shared ??= new KernelMemory();
  const mark = shared.allocate(0);
  try {
    return work(shared);
  } finally {
    shared.release(mark);
  }
}
