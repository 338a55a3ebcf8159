import { KernelMemory } from '../../kernels/kernel-memory.ts';
import type { Team } from '../../kernels/team.ts';
import type { Unsteadiness } from '../volumes/flow-balance.ts';
import { balanceHarmonics, type PeriodicOutcome, type PeriodicSettings } from '../volumes/periodic-flow.ts';
import { AnnulusBalance } from './annulus-balance.ts';
import { annulusSystem, toleranceOn } from './annulus-system.ts';
import type { SteadyAnnulus } from './annulus.ts';

/** The nonlinear periodic flow through the annulus. Its state and its loads are laid out plane by plane. */
export function solvePeriodicAnnulus(
  steady: SteadyAnnulus,
  wave: Unsteadiness,
  { warm, ...settings }: PeriodicSettings,
  team: Team,
): PeriodicOutcome {
  const memory = new KernelMemory();
  const slab = new AnnulusBalance(memory, steady, team, wave);
  const outcome = balanceHarmonics(memory, annulusSystem(slab), slab.slabOf(steady.state), wave.motion[0], {
    ...settings,
    tolerance: toleranceOn(steady, settings.tolerance),
    warm: warm && { ...warm, state: slab.slabOf(warm.state) },
  });
  const loads = outcome.isFolded ? new Float64Array() : slab.whole(slab.harmonicsOf(outcome.state, 'loads'));
  return { ...outcome, state: slab.whole(outcome.state), loads };
}
