/** A measured figure beside its target. */
export interface Figure {
  readonly what: string;
  readonly value: number;
  readonly unit?: string;
  readonly atMost?: number;
  readonly atLeast?: number;
}

export type Measurement = () => Figure[] | Promise<Figure[]>;

/** Runs the measurements named on the command line, or all, and fails the process if a target is missed. */
export async function measure(measurements: Record<string, Measurement>): Promise<void> {
  const asked = process.argv.slice(2);
  for (const name of asked.length > 0 ? asked : Object.keys(measurements)) {
    if (!Object.hasOwn(measurements, name))
      throw new Error(`Choose from: ${Object.keys(measurements).join(', ')}.`);
    console.log(name);
    for (const { what, value, unit = '', atMost, atLeast } of await measurements[name]()) {
      const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
      const target =
        atMost === undefined ? atLeast !== undefined && `at least ${atLeast}` : `at most ${atMost}`;
      const shown = `${Number(value.toPrecision(3))} ${unit}`.trim();
      console.log(
        `  ${met ? 'ok    ' : 'MISSED'} ${what.padEnd(66)} ${shown}${target ? `  (${target})` : ''}`,
      );
      if (!met) process.exitCode = 1;
    }
  }
}

export function largestRelativeError(got: readonly number[], wanted: readonly number[]): number {
  if (got.length !== wanted.length || got.length === 0) return Infinity;
  return Math.max(...wanted.map((value, i) => Math.abs(got[i] / value - 1)));
}
