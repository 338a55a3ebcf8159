/** Threads that each solve a part of one problem. All of them make the same calls, in the same order. */
export interface Team {
  readonly rank: number;
  readonly size: number;
  /** Every member's value, by rank. */
  gather(value: number): number[];
  /** Each member writes its part of a common board, and then reads what it needs of the others'. */
  exchange<T>(length: number, write: (board: Float64Array) => void, read: (board: Float64Array) => T): T;
}

export const SOLO: Team = {
  rank: 0,
  size: 1,
  gather: (value) => [value],
  exchange(length, write, read) {
    const board = new Float64Array(length);
    write(board);
    return read(board);
  },
};

/** In the order of the ranks, so that every member gets the very same number. */
export const sumOver = (team: Team, value: number): number => team.gather(value).reduce((a, b) => a + b);

/** What a team's threads share. */
export interface TeamRoom {
  /** How many have come to the next meeting, and how many meetings there were. */
  readonly counters: Int32Array;
  /** Two rows of one value for each member, used in turn. */
  readonly values: Float64Array;
  readonly board: WebAssembly.Memory;
}

const PAGE_DOUBLES = 8192;
/** Most waits are shorter than a thread takes to wake. */
const SPINS = 20000;

export function newTeamRoom(size: number): TeamRoom {
  return {
    counters: new Int32Array(new SharedArrayBuffer(8)),
    values: new Float64Array(new SharedArrayBuffer(16 * size)),
    board: new WebAssembly.Memory({ initial: 0, maximum: 65535, shared: true }),
  };
}

export function joinTeam({ counters, values, board }: TeamRoom, rank: number): Team {
  const size = values.length / 2;
  let [meetings, pages] = [0, 0];
  const meet = () => {
    const before = meetings++ | 0;
    if (Atomics.add(counters, 0, 1) === size - 1) {
      Atomics.store(counters, 0, 0);
      Atomics.add(counters, 1, 1);
      Atomics.notify(counters, 1);
    }
    for (let spin = 0; Atomics.load(counters, 1) === before; spin++)
      if (spin > SPINS) Atomics.wait(counters, 1, before);
  };
  return {
    rank,
    size,
    gather(value) {
      const row = size * (meetings & 1);
      values[row + rank] = value;
      meet();
      return [...values.subarray(row, row + size)];
    },
    exchange(length, write, read) {
      const missing = Math.ceil(length / PAGE_DOUBLES) - pages;
      if (missing > 0) {
        if (rank === 0) board.grow(missing);
        pages += missing;
        meet();
        // This thread's view of the board catches up.
        board.grow(0);
      }
      const doubles = new Float64Array(board.buffer, 0, length);
      write(doubles);
      meet();
      const result = read(doubles);
      meet();
      return result;
    },
  };
}
