import { instantiateKernels, type KernelMemory, WORKSPACE_DOUBLES } from './kernel-memory.ts';
import type { Address, Kernels } from './kernels.ts';

/** The kernels that another thread may run. */
const JOBS = ['multiplyAdd', 'clear'] as const;
type Job = (typeof JOBS)[number];

/** A helper's state; a positive one is its job's place in JOBS, from 1. */
const STARTING = 0;
const IDLE = -1;
const DISMISSED = -2;
const MOST_ARGUMENTS = 18;

/** What a helper thread is given. */
export interface HelperBrief {
  readonly memory: WebAssembly.Memory;
  readonly workspace: Address;
  readonly state: Int32Array;
  readonly parameters: Float64Array;
}

/** The host's spare threads. `start` must call serveCrew on a new one. */
export interface SpareThreads {
  readonly count: number;
  start(brief: HelperBrief): void;
}

/** A helper thread's whole life. */
export function serveCrew({ memory, workspace, state, parameters }: HelperBrief): void {
  const kernels = instantiateKernels(memory, workspace);
  for (let last = STARTING; Atomics.compareExchange(state, 0, last, IDLE) === last;) {
    Atomics.notify(state, 0);
    while ((last = Atomics.load(state, 0)) === IDLE) Atomics.wait(state, 0, IDLE);
    if (last === DISMISSED) return;
    (kernels[JOBS[last - 1]] as (...values: number[]) => void)(...parameters);
  }
}

/** Threads that run kernels on one memory. Those that are busy or still starting are simply not asked. */
export class Crew {
  readonly #helpers: HelperBrief[];

  /** Takes each helper's workspace from the top of `memory`. */
  constructor(memory: KernelMemory, threads?: SpareThreads) {
    this.#helpers = Array.from({ length: threads?.count ?? 0 }, () => ({
      memory: memory.shared,
      workspace: memory.allocate(WORKSPACE_DOUBLES),
      state: new Int32Array(new SharedArrayBuffer(4)),
      parameters: new Float64Array(new SharedArrayBuffer(8 * MOST_ARGUMENTS)),
    }));
    for (const helper of this.#helpers) threads?.start(helper);
  }

  get #idle(): HelperBrief[] {
    return this.#helpers.filter(({ state }) => Atomics.load(state, 0) === IDLE);
  }

  get idleCount(): number {
    return this.#idle.length;
  }

  /** Gives a job to an idle helper, which there must be. Returns the function that waits for its end. */
  delegate<Name extends Job>(job: Name, ...values: Parameters<Kernels[Name]>): () => void {
    const [{ state, parameters }] = this.#idle;
    const busy = JOBS.indexOf(job) + 1;
    parameters.set(values.map(Number));
    Atomics.store(state, 0, busy);
    Atomics.notify(state, 0);
    return () => {
      while (Atomics.load(state, 0) === busy) Atomics.wait(state, 0, busy);
    };
  }

  /** Ends the helpers, once they have finished their jobs. */
  dismiss(): void {
    for (const { state } of this.#helpers) {
      for (let now; (now = Atomics.load(state, 0)) > 0;) Atomics.wait(state, 0, now);
      Atomics.store(state, 0, DISMISSED);
      Atomics.notify(state, 0);
    }
  }
}
