import type { KernelMemory } from '../../kernels/kernel-memory.ts';
import { SOLO, type Team } from '../../kernels/team.ts';
import { BlockLu } from '../../linalg/block-lu.ts';
import type { FluxJacobian } from './finite-volumes.ts';
import { allocateMatrix, type FlowBalance } from './flow-balance.ts';
import { harmonicOf } from './harmonics.ts';

/** A flow's equations with their preconditioner. A state holds this thread's planes, one after another. */
export interface FlowSystem {
  readonly team: Team;
  readonly planes: readonly FlowBalance[];
  /** How many planes come before this thread's. */
  readonly firstPlane: number;
  /** New factors cost about this many Krylov iterations. */
  readonly factoringCost: number;
  readonly mostKrylov: number;
  residual(state: Float64Array): Float64Array;
  /** @param damping for the diagonal, at each node of each plane */
  factor(state: Float64Array, damping: readonly Float64Array[], jacobian?: FluxJacobian): void;
  /** In place. */
  precondition(vector: Float64Array): void;
}

/** A single passage, each of whose harmonics is preconditioned by its own factorization. */
export function stripSystem(memory: KernelMemory, balance: FlowBalance): FlowSystem {
  const { grid, wave, width, size } = balance;
  const factors = Array.from(
    { length: wave.order + 1 },
    (_, k) => new BlockLu(memory, grid.plan, width, k === 0 ? 1 : 2),
  );
  return {
    team: SOLO,
    planes: [balance],
    firstPlane: 0,
    factoringCost: wave.order === 0 ? 12 : 30,
    mostKrylov: 40,
    residual: (state) => balance.residual(state),
    factor(state, [damping], jacobian = balance.jacobian(state)) {
      const { address, values } = allocateMatrix(memory, balance);
      factors.forEach((own, k) => {
        balance.writeMatrix(values, jacobian, state, k, damping);
        own.factor(address);
      });
      memory.release(address);
    },
    precondition: (vector) =>
      factors.forEach((own, k) => own.solve(harmonicOf(vector, size, k), harmonicOf(vector, size, k))),
  };
}
