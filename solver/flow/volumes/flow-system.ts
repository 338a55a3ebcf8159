import type { KernelMemory } from '../../kernels/kernel-memory.ts';
import { SOLO, type Team } from '../../kernels/team.ts';
import { BlockLu } from '../../linalg/block-lu.ts';
import type { EliminationPlan } from '../../linalg/elimination-plan.ts';
import { compactPlan } from './compact-plan.ts';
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

/** What exact factors cost, in Krylov iterations: of a steady flow, of a periodic one, and of one with compact factors. */
const [STEADY_COST, PERIODIC_COST, COMPACT_COST] = [12, 30, 130];

/**
 * A single passage, each of whose harmonics is preconditioned by its own factorization.
 *
 * @param startsCompact the first factors take near neighbours alone, and so need a Jacobian of first order
 */
export function stripSystem(memory: KernelMemory, balance: FlowBalance, startsCompact = false): FlowSystem {
  const { grid, wave, width, size } = balance;
  const factorsFor = (plan: EliminationPlan) =>
    Array.from({ length: wave.order + 1 }, (_, k) => new BlockLu(memory, plan, width, k === 0 ? 1 : 2));
  let factors = factorsFor(startsCompact ? compactPlan(grid) : grid.plan);
  let factorings = 0;
  return {
    team: SOLO,
    planes: [balance],
    firstPlane: 0,
    get factoringCost() {
      return startsCompact && factorings < 2 ? COMPACT_COST : wave.order === 0 ? STEADY_COST : PERIODIC_COST;
    },
    mostKrylov: 40,
    residual: (state) => balance.residual(state),
    factor(state, [damping], jacobian = balance.jacobian(state)) {
      if (++factorings === 2 && startsCompact) factors = factorsFor(grid.plan);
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
