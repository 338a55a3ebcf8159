import type { FlowSystem } from '../volumes/flow-system.ts';
import type { AnnulusBalance } from './annulus-balance.ts';
import { partsOf } from '../../linalg/vector.ts';
import type { Annulus } from './annulus.ts';
import { SpanSweeps } from './span-sweeps.ts';

export const MOST_KRYLOV = 60;

/** A resolved wall's grip makes a motion's first residual a hundred times what it is in the flow, so a share of that must be smaller. */
export function toleranceOn({ planes }: Annulus, tolerance: number): number {
  const { viscosity } = planes[0].conditions;
  return viscosity && !viscosity.wallHeight ? tolerance / 100 : tolerance;
}

export function annulusSystem(slab: AnnulusBalance): FlowSystem {
  const planes = slab.own.map(({ balance }) => balance);
  const [{ wave, size }] = planes;
  const sweeps = new SpanSweeps(
    slab,
    Array.from({ length: wave.order + 1 }, (_, k) => k),
  );
  return {
    team: slab.team,
    planes,
    firstPlane: slab.own[0].index,
    factoringCost: wave.order === 0 ? 12 : 30,
    mostKrylov: MOST_KRYLOV,
    residual: (state) => slab.residual(state),
    factor: (state, damping) =>
      sweeps.factor(
        partsOf(state, planes.length).map((own) => own.subarray(0, size)),
        damping,
      ),
    precondition: (vector) => sweeps.solve(vector),
  };
}
