import type { Case } from '../case/schema.ts';
import { formatStress } from '../design/wording.ts';
import { formatLength } from './lengths.ts';
import type { ReportedCycle, Safety, Verdict } from './reports.ts';

/** A cycle's peak stress, with its margin to the allowable. */
export const withMargin = (
  { peak, node }: { peak: number; node: number },
  design: Case['design'],
): ReportedCycle['stress'] => ({
  peak,
  node,
  margin: design?.allowableStress && design.allowableStress / peak - 1,
});

/** Whether a wave keeps to the design's limits: it recovers from the disturbance, and bears every cycle on which it may end. */
export function safetyOf(
  design: Case['design'],
  { kind, limit }: Verdict,
  cycles: readonly ReportedCycle[],
): Safety | undefined {
  const { allowableStress, disturbance } = design ?? {};
  if (kind === 'no-flow' || (!allowableStress && !disturbance)) return undefined;
  if (kind === 'divergent') return { safe: false, text: 'It diverges from rest.' };
  if (disturbance && limit && limit <= disturbance)
    return {
      safe: false,
      text: `The stability limit of ${formatLength(limit)} is below the disturbance of ${formatLength(disturbance)}.`,
    };
  const reached = cycles.filter(
    ({ stable }, i) => stable && (i === 0 || cycles[i - 1].sensor <= (disturbance ?? 0)),
  );
  const peak = Math.max(0, ...reached.map(({ stress }) => stress?.peak ?? 0));
  const sentences = [
    disturbance && `Friction holds a disturbance of ${formatLength(disturbance)}.`,
    allowableStress &&
      (peak > 0
        ? `The stable cycle's stress is ${formatStress(peak)}, ${peak > allowableStress ? 'above' : 'within'} the allowable ${formatStress(allowableStress)}.`
        : 'It comes to rest, with no alternating stress.'),
  ];
  return { safe: peak <= (allowableStress ?? Infinity), text: sentences.filter(Boolean).join(' ') };
}
