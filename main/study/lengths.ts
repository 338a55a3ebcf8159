/** A vibration amplitude in the unit that suits it. */
export function formatLength(metres: number, digits = 3): string {
  const [unit, scale] = metres >= 1 ? ['m', 1] : metres >= 1e-3 ? ['mm', 1e3] : ['µm', 1e6];
  const value = metres * Number(scale);
  return `${value >= 10 ** digits - 0.5 ? Math.round(value) : value.toPrecision(digits)} ${unit}`;
}
