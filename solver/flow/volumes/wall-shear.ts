import { pointOf } from '../passage/passage-mesh.ts';
import { cross2, dot2, heading, offset } from '../../linalg/plane.ts';
import { primitiveAt } from './gas.ts';
import type { SteadyFlow } from './linear-flow.ts';
import { viscosityOf, wallLawFactor } from './viscosity.ts';

/** At each wall point of a viscous flow: the shear stress, positive toward the trailing edge, and the first layer's y⁺. */
export function wallShear({
  grid: { mesh },
  conditions,
  state,
}: SteadyFlow): Map<number, { stress: number; yPlus: number }> {
  const { viscosity, gamma } = conditions;
  if (!viscosity) return new Map();
  const { wallHeight } = viscosity;
  const sides = [
    mesh.columns.slice(0, mesh.walls[0].length),
    mesh.columns.slice(mesh.walls[0].length).toReversed(),
  ];
  return new Map(
    sides.flatMap((side) =>
      side.map(([foot, first], k) => {
        const aft = heading(
          pointOf(mesh, side[Math.max(0, k - 1)][0]),
          pointOf(mesh, side[Math.min(side.length - 1, k + 1)][0]),
        );
        const height = wallHeight ?? Math.abs(cross2(aft, offset(pointOf(mesh, foot), pointOf(mesh, first))));
        const [wall, above] = [foot, first].map((point) => primitiveAt(conditions, state, mesh.nodes[point]));
        const molecular = viscosityOf(viscosity, gamma, wall);
        const slip = dot2(aft, wallHeight ? [wall[1], wall[2]] : [above[1] - wall[1], above[2] - wall[2]]);
        const stirring = wallHeight ? wallLawFactor(Math.abs(wall[0] * slip * height) / molecular) : 1;
        const stress = (stirring * molecular * slip) / height;
        return [
          foot,
          { stress, yPlus: (height * Math.sqrt(Math.abs(stress) * wall[0])) / molecular },
        ] as const;
      }),
    ),
  );
}
