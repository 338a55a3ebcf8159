import { InputError } from '../../solver/errors.ts';
import { entropyOf, machOf, type Primitive, primitiveAt, widthOf } from '../../solver/flow/volumes/gas.ts';
import { addHarmonic, harmonicOf, instantPhases } from '../../solver/flow/volumes/harmonics.ts';
import { wallPoints } from '../../solver/flow/volumes/passage-summary.ts';
import { rotated } from '../../solver/linalg/plane.ts';
import type { FlowChoices, FlowView, PeriodicValues } from '../api/flow-types.ts';
import type { Project } from '../store/project.ts';
import type { StoredFlow } from '../study/stored-flow.ts';
import type { FlowField, linearFlow, Passage } from '../workers/flow-tasks.ts';

/** A small motion's flow is sampled at this share of its shown size, which keeps it linear. */
const LINEAR_SHARE = 1e-3;

export const flowChoices = ({ strips, solutions }: StoredFlow): FlowChoices => ({
  radii: strips.flatMap(({ radius }) => radius ?? []),
  solutions: solutions.map(({ label }) => label),
});

/** The conserved variables' harmonics, and what the unsteady part of anything found from them is to be multiplied by. */
function fieldOf(
  project: Project,
  { state, grid }: Passage,
  solution: StoredFlow['solutions'][number] | undefined,
  strip: number,
) {
  if (!solution) return { state, shape: new Float64Array(4 * grid.mesh.nodeCount), gain: 1 };
  const { keys, linear } = solution;
  const stage = project.readStage<FlowField & ReturnType<typeof linearFlow>>(keys[strip]);
  if (!stage) throw new InputError('This flow is no longer in the project. Run the case again.');
  if (!linear) return { state: Float64Array.from(stage.state), shape: stage.shape, gain: 1 };
  const field = stage.fields[linear.column];
  const harmonics = new Float64Array(3 * state.length);
  harmonics.set(state);
  harmonics.set(
    field.state.map((value) => LINEAR_SHARE * linear.size * value),
    state.length,
  );
  return { state: harmonics, shape: field.shape.map((value) => linear.size * value), gain: 1 / LINEAR_SHARE };
}

/** The mean and two harmonics of functions of the flow, at every point of the mesh. */
function sampled(
  { grid: { mesh }, conditions }: Passage,
  state: Float64Array,
  sigma: number,
  gain: number,
  functions: ((state: Primitive) => number)[],
): PeriodicValues[] {
  const size = widthOf(conditions) * mesh.nodeCount;
  const order = (state.length / size - 1) / 2;
  const phases = instantPhases(order === 0 ? 0 : Math.max(2, order)).flat();
  const sums = functions.map(() => ({
    mean: new Float64Array(mesh.nodes.length),
    harmonics: new Float64Array(4 * mesh.nodes.length),
  }));
  const lanes = new Float64Array(2 * size);
  for (const phase of phases) {
    for (let k = 0; k <= order; k++) addHarmonic(lanes, harmonicOf(state, size, k), k, [phase, phase]);
    const instant = lanes.filter((_, i) => i % 2 === 0);
    mesh.nodes.forEach((node, point) => {
      const primitive = primitiveAt(conditions, instant, node);
      sums.forEach(({ mean, harmonics }, f) => {
        const value = functions[f](primitive) / phases.length;
        mean[point] += value;
        for (const k of order > 0 ? [1, 2] : []) {
          const angle = k * (mesh.shifts[point] * sigma - phase);
          harmonics[4 * point + 2 * k - 2] += 2 * gain * value * Math.cos(angle);
          harmonics[4 * point + 2 * k - 1] += 2 * gain * value * Math.sin(angle);
        }
      });
    });
  }
  return sums.map(({ mean, harmonics }) => ({
    mean: Float32Array.from(mean),
    harmonics: Float32Array.from(harmonics),
  }));
}

export function flowView(
  project: Project,
  flow: StoredFlow | undefined,
  strip: number,
  solutionIndex: number,
): FlowView {
  const passage = flow?.strips[strip] && project.readStage<Passage>(flow.strips[strip].passageKey);
  if (!flow || !passage) throw new InputError('This result has no such flow.');
  const solution = flow.solutions.at(solutionIndex);
  const {
    grid: { mesh },
    conditions: { gamma },
    stagger,
    summary,
    taperedThickness,
  } = passage;
  const sigma = solution?.sigma ?? 0;
  const { state, shape, gain } = fieldOf(project, passage, solution, strip);
  const [mach, pressure, entropy] = sampled(passage, state, sigma, gain, [
    (own) => machOf(gamma, own),
    (own) => gamma * flow.totalPressure * own[3],
    (own) => entropyOf(gamma, own),
  ]);
  const onWall = wallPoints(mesh, stagger).map(({ point, passage: blade }) =>
    rotated([pressure.harmonics[4 * point], pressure.harmonics[4 * point + 1]], -blade * sigma),
  );
  const motion = Array.from(mesh.nodes, (node, point) =>
    [0, 2].flatMap((k) =>
      rotated([shape[4 * node + k], shape[4 * node + k + 1]], mesh.shifts[point] * sigma),
    ),
  );
  return {
    pitch: mesh.pitch,
    sigma,
    isSteady: !solution,
    points: Float32Array.from(mesh.points),
    triangles: mesh.triangles,
    quadCount: mesh.quadCount,
    blade: Int32Array.from(mesh.walls.flatMap((wall) => [...wall])),
    bladePassages: Int32Array.from(mesh.walls.flatMap((wall, blade) => Array.from(wall, () => blade))),
    motion: Float32Array.from(motion.flat()),
    values: { mach, pressure, entropy },
    steady: summary,
    wallPressure: { re: onWall.map(([re]) => re), im: onWall.map(([, im]) => im) },
    taperedThickness,
  };
}
