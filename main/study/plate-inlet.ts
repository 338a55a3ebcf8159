import { type InletState, inletState, isentropicMach } from '../../solver/flow/inlet-state.ts';
import { caseError, required } from '../case/case-error.ts';
import type { FlowCase } from '../case/schema.ts';

const HIGHEST_MACH = 0.98;
/** Above this a real blade carries shocks. */
const TRANSONIC_MACH = 0.85;

/** The uniform flow of flat-plate theory, where the outlet's pressure is the inlet's too. */
export function plateInlet({ inlet: given, outlet, mach: fixed, gas }: FlowCase): {
  inlet: InletState;
  warnings: string[];
} {
  const { totalPressure, totalTemperature } = required(
    given,
    'flow.inlet',
    'Give its totalPressure and totalTemperature.',
  );
  const mach =
    fixed ??
    isentropicMach(
      gas,
      required(outlet, 'flow.mach', 'Give it, or flow.outlet.pressure.').pressure / totalPressure,
    );
  if (mach > HIGHEST_MACH) {
    const key = fixed ? 'flow.mach' : 'flow.outlet.pressure';
    throw caseError(
      key,
      `gives Mach ${mach.toFixed(2)}, but flat-plate theory is subsonic. Set flow.mach to ${HIGHEST_MACH} or less.`,
    );
  }
  const warnings = [
    fixed && outlet && 'flow.mach is given, so flow.outlet.pressure is not used.',
    mach > TRANSONIC_MACH &&
      `At Mach ${mach.toFixed(2)} a real blade carries shocks, which flat-plate theory lacks.`,
    totalPressure < 1000 && `The inlet total pressure is only ${totalPressure} Pa. Is its unit missing?`,
  ];
  return {
    inlet: inletState(gas, totalPressure, totalTemperature, mach),
    warnings: warnings.filter((text) => typeof text === 'string'),
  };
}
