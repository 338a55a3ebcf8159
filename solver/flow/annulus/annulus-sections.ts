// Cuts of the annulus along its cylinders, in the form and the units of a strip.
import { bracket, mix } from '../../linalg/plane.ts';
import { widthOf } from '../volumes/gas.ts';
import { reshaped } from '../volumes/grid.ts';
import type { SteadyFlow } from '../volumes/linear-flow.ts';
import { type Annulus, middleOf, type SteadyAnnulus } from './annulus.ts';

/** Something that is laid out plane by plane, at a place between the hub, 0, and the shroud, `planes` − 1. */
export function between(values: ArrayLike<number>, planes: number, place: number): Float64Array {
  const [[i, share], length] = [bracket([...Array(planes).keys()], place), values.length / planes];
  return Float64Array.from({ length }, (_, k) =>
    mix(values[i * length + k], values[(i + 1) * length + k], share),
  );
}

/** A steady flow's section, in its own chords and from its own leading edge. Its state keeps the radial momentum. */
export function sectionOf(
  annulus: SteadyAnnulus,
  place: number,
): SteadyFlow & Pick<Annulus['planes'][number], 'radius' | 'chord'> {
  const { planes, grid } = annulus;
  const [i, share] = bracket([...planes.keys()], place);
  const at = (value: (plane: Annulus['planes'][number]) => number) =>
    mix(value(planes[i]), value(planes[i + 1]), share);
  const [radius, chord] = [at((plane) => plane.radius), at((plane) => plane.chord)];
  const points = grid.mesh.points.map(
    (_, k) => at((plane) => plane.points[k] - plane.leadingEdge[k & 1]) / chord,
  );
  const { viscosity, ...conditions } = planes[Math.round(place)].conditions;
  const state = between(annulus.state, planes.length, place);
  const width = widthOf({ ...conditions, viscosity });
  if (viscosity && !viscosity.frozen)
    for (let k = width - 1; k < state.length; k += width) state[k] /= Math.sqrt(chord);
  return {
    radius,
    chord,
    grid: reshaped(grid, points, (grid.mesh.pitch * radius) / (middleOf(planes).radius * chord)),
    conditions: {
      ...conditions,
      totalTemperature: at((plane) => plane.conditions.totalTemperature ?? 1),
      viscosity: viscosity && {
        ...viscosity,
        atTotal: viscosity.atTotal / chord,
        wallHeight: viscosity.wallHeight && viscosity.wallHeight / chord,
        frozen: viscosity.frozen?.map((eddy) => eddy / chord),
      },
    },
    state,
  };
}
