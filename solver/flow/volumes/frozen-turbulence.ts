import { widthOf } from './gas.ts';
import type { FlowConditions } from './non-reflecting.ts';
import { eddyViscosityOf } from './viscosity.ts';

interface Solution {
  readonly conditions: FlowConditions;
  readonly state: Float64Array;
}

/** The same steady flow as a solution of the mean flow's equations alone, with its eddy viscosity held as it is. */
export function withFrozenTurbulence({ conditions, state }: Solution): Solution {
  const { viscosity } = conditions;
  if (!viscosity) return { conditions, state };
  const width = widthOf(conditions);
  const frozen = Float64Array.from({ length: state.length / width }, (_, node) => {
    const [density, end] = [state[width * node], width * (node + 1)];
    return eddyViscosityOf(density, state[end - 2] / density, state[end - 1] / density);
  });
  return {
    conditions: { ...conditions, viscosity: { ...viscosity, frozen } },
    state: state.filter((_, i) => i % width < width - 2),
  };
}
