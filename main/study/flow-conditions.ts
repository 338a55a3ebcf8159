import { MESH_LEVELS } from '../../solver/flow/passage/mesh-levels.ts';
import { caseError, required } from '../case/case-error.ts';
import type { FlowCase } from '../case/schema.ts';
import type { Passage, PassageInput } from '../workers/flow-tasks.ts';

const DEGREE = Math.PI / 180;
const HIGHEST_MACH = 0.98;
/** Inviscid flow loses total pressure only in shocks. A subsonic flow that loses more than this has separated. */
const SUBSONIC_LOSS = 0.02;

/** The inlet's total state and what sets the mass flow, with any doubts of them. */
export function operatingPoint({ inlet, outlet, mach }: FlowCase) {
  const { totalPressure, totalTemperature } = required(
    inlet,
    'flow.inlet',
    'Give its totalPressure and totalTemperature.',
  );
  const throttle = mach
    ? { mach }
    : {
        pressureRatio:
          required(outlet, 'flow.mach', 'Give it, or flow.outlet.pressure.').pressure / totalPressure,
      };
  const warnings = [
    mach && outlet && 'flow.mach is given, so flow.outlet.pressure is not used.',
    totalPressure < 1000 && `The inlet total pressure is only ${totalPressure} Pa. Is its unit missing?`,
  ];
  return {
    totalPressure,
    totalTemperature,
    throttle,
    warnings: warnings.filter((text) => typeof text === 'string'),
  };
}

/** A case's flow as the flow solver takes it, and the solver's units in SI. */
export function solverConditions(flow: FlowCase) {
  const { totalPressure, totalTemperature, throttle, warnings } = operatingPoint(flow);
  if ((flow.mach ?? 0) > HIGHEST_MACH)
    throw caseError('flow.mach', `must be ${HIGHEST_MACH} or less: the inlet is subsonic.`);
  const { heatCapacityRatio: gamma, gasConstant } = flow.gas;
  const angle = flow.inlet?.angle;
  return {
    warnings,
    unitPressure: gamma * totalPressure,
    unitSpeed: Math.sqrt(gamma * gasConstant * totalTemperature),
    /** @param pitch in chords */
    passage: (pitch: number): Omit<PassageInput, 'title' | 'stagger'> => ({
      layout: { pitch, margin: flow.margin, coarseness: MESH_LEVELS[flow.mesh] },
      gamma,
      inletAngle: angle === undefined ? undefined : angle * DEGREE,
      throttle,
    }),
  };
}

/** What makes steady flows doubtful. */
export function steadyDoubts(passages: readonly Passage[]): string[] {
  const lossy = passages.find(({ summary: { loss, inletMach, outletMach, surface } }) => {
    const hasShock = surface.some(({ x, isentropicMach }) => x > 0.1 && isentropicMach > 1.1);
    return !hasShock && loss > SUBSONIC_LOSS * Math.max(inletMach, outletMach) ** 2;
  });
  return lossy
    ? [
        `The flow round ${lossy.title} loses ${(100 * lossy.summary.loss).toPrecision(2)}% of its total pressure with no shock to cause that. ` +
          'It has separated, which inviscid flow does not get right. Check flow.inlet.angle and the leading edge.',
      ]
    : [];
}
