export interface Gas {
  readonly heatCapacityRatio: number;
  /** J/(kg·K) */
  readonly gasConstant: number;
}

/** The uniform flow that meets the blades, in the frame that turns with them. */
export interface InletState {
  readonly mach: number;
  readonly density: number;
  readonly speed: number;
}

export function inletState(
  gas: Gas,
  totalPressure: number,
  totalTemperature: number,
  mach: number,
): InletState {
  const gamma = gas.heatCapacityRatio;
  const heating = 1 + ((gamma - 1) / 2) * mach ** 2;
  const temperature = totalTemperature / heating;
  return {
    mach,
    density: totalPressure / heating ** (gamma / (gamma - 1)) / (gas.gasConstant * temperature),
    speed: mach * Math.sqrt(gamma * gas.gasConstant * temperature),
  };
}

/** The Mach number at which isentropic flow has this ratio of static to total pressure. */
export function isentropicMach({ heatCapacityRatio: gamma }: Gas, pressureRatio: number): number {
  return Math.sqrt((2 / (gamma - 1)) * (pressureRatio ** ((1 - gamma) / gamma) - 1));
}
