import { scaleLinear } from 'd3-scale';
import type { FlowView } from '../../main/api/types.ts';
import { levelColour, signedColour } from '../scene/colour-map.ts';
import type { PassageContents } from '../scene/PassageScene.ts';

export const CONTOURS = ['Mach', 'Pressure', 'Entropy', 'Unsteady'] as const;
export type Contours = (typeof CONTOURS)[number];

const QUANTITIES = {
  Mach: { key: 'mach', title: 'Mach number', unit: 1 },
  Pressure: { key: 'pressure', title: 'Pressure (kPa)', unit: 1000 },
  Entropy: { key: 'entropy', title: 'Entropy rise, Δs/R', unit: 1 },
  Unsteady: { key: 'pressure', title: 'Unsteady pressure (kPa)', unit: 1000 },
} as const;
/** A motion is magnified up to this share of the chord. */
const SMALLEST_DRAWN = 0.03;
/** The colours leave out this share of the points at each end, since the edges' few extremes would take them all. */
const OUTLIERS = { mean: 0.004, unsteady: 0.12 };

export const quantile = (values: Float32Array, share: number) =>
  values.toSorted()[Math.round(share * (values.length - 1))];

/** How to colour one quantity of a flow. */
export function contoursOf(
  flow: FlowView,
  shown: Contours,
): Omit<PassageContents, 'flow' | 'hasMesh'> & { title: string; unit: number } {
  const { key, title, unit } = QUANTITIES[shown];
  const values = flow.values[key];
  const largestMotion = flow.motion.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const common = { title, unit, values, magnification: Math.max(1, SMALLEST_DRAWN / (largestMotion || 1)) };
  const rounded = (low: number, high: number) => {
    // A uniform flow still needs a range.
    const pad = Math.max(0, 0.01 * unit - (high - low)) / 2;
    const [bottom, top] = scaleLinear([low - pad, high + pad], [0, 1])
      .nice(20)
      .domain();
    return [bottom, top] as const;
  };
  if (shown === 'Unsteady') {
    const amplitudes = values.mean.map((_, i) =>
      Math.hypot(values.harmonics[4 * i], values.harmonics[4 * i + 1]),
    );
    const reach = quantile(amplitudes, 1 - OUTLIERS.unsteady);
    return { ...common, colours: signedColour, hasMean: false, range: rounded(-reach, reach) };
  }
  const [low, high] = [OUTLIERS.mean, 1 - OUTLIERS.mean].map((share) => quantile(values.mean, share));
  return { ...common, colours: levelColour, hasMean: true, range: rounded(Math.max(0, low), high) };
}
