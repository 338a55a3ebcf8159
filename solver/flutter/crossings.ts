/** On a position, in units of the samples' spacing. */
const TOLERANCE = 1e-8;
const MAX_STEPS = 100;
const GOLDEN = (3 - Math.sqrt(5)) / 2;

type Curve = (position: number) => Promise<number>;

interface Sample {
  readonly position: number;
  readonly value: number;
}

export interface Crossing {
  readonly position: number;
  /** Whether the curve goes from below zero to above. */
  readonly rising: boolean;
}

/** The Illinois variant of false position. */
async function refine(curve: Curve, left: Sample, right: Sample): Promise<Crossing> {
  let [kept, latest] = [left, right];
  for (
    let step = 0;
    step < MAX_STEPS && Math.abs(latest.position - kept.position) > TOLERANCE && latest.value !== 0;
    step++
  ) {
    const position =
      latest.position - (latest.value * (latest.position - kept.position)) / (latest.value - kept.value);
    const value = await curve(position);
    kept = value < 0 === latest.value < 0 ? { ...kept, value: kept.value / 2 } : latest;
    latest = { position, value };
    if (Math.abs(value) < 1e-10 * Math.abs(right.value - left.value)) break;
  }
  return { position: latest.position, rising: left.value < 0 };
}

/** Golden-section search of a dip toward zero, for a point on zero's other side. */
async function probeDip(
  curve: Curve,
  left: Sample,
  middle: Sample,
  right: Sample,
): Promise<Sample | undefined> {
  const sign = middle.value < 0 ? -1 : 1;
  let [near, lowest, far] = [left.position, middle, right.position];
  while (Math.abs(far - near) > 1e-4) {
    if (Math.abs(near - lowest.position) > Math.abs(far - lowest.position)) [near, far] = [far, near];
    const position = lowest.position + GOLDEN * (far - lowest.position);
    const trial = { position, value: await curve(position) };
    if (sign * trial.value < 0) return trial;
    if (sign * trial.value < sign * lowest.value) [near, lowest] = [lowest.position, trial];
    else far = position;
  }
  return undefined;
}

/**
 * Every zero of a curve that has `values` at positions 0, 1, 2, … A dip that comes close to zero is
 * searched too, because two limit cycles near their fold can lie between the same two samples.
 */
export async function findCrossings(curve: Curve, values: readonly number[]): Promise<Crossing[]> {
  const samples = values.map((value, position) => ({ position, value }));
  for (let i = 1; i < values.length - 1; i++) {
    const sign = values[i] < 0 ? -1 : 1;
    const [before, here, after] = values.slice(i - 1, i + 2).map((value) => sign * value);
    if (here > before || here >= after || here > Math.max(before, after) - here) continue;
    const beyond = await probeDip(curve, samples[i - 1], samples[i], samples[i + 1]);
    if (beyond) samples.push(beyond);
  }
  samples.sort((a, b) => a.position - b.position);

  const crossings: Crossing[] = [];
  for (let i = 1; i < samples.length; i++) {
    if (samples[i - 1].value < 0 !== samples[i].value < 0)
      crossings.push(await refine(curve, samples[i - 1], samples[i]));
  }
  return crossings;
}
