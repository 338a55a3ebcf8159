import { InputError } from '../../solver/errors.ts';
import { dot3, minus } from '../../solver/linalg/vec3.ts';
import type { ComponentModes } from '../../solver/structure/craig-bampton.ts';
import { position } from '../../solver/structure/mesh.ts';
import { phaseAngle, type Sector } from '../../solver/structure/sector.ts';
import { matrixAt } from '../../solver/vibration/linearized-force.ts';
import type { BladeView, FlowView, MotionDetail, ResultView, RunView, WheelView } from '../api/types.ts';
import type { Project } from '../store/project.ts';
import { comparison } from '../study/comparison.ts';
import type { StoredCascade } from '../study/cascade-study.ts';
import type { FlutterReport } from '../study/reports.ts';
import { bladeView } from './blade-view.ts';
import { flowChoices, flowView } from './flow-view.ts';
import { motionDetail } from './motion-detail.ts';
import { allShapes, macTable, motionEntries, type StoredRun } from './shapes.ts';
import { surfaceOf } from './surface-view.ts';

function storedRun(project: Project, caseId: number): StoredRun {
  const stored = project.readResult<StoredRun>(caseId, 'run');
  if (!stored) throw new InputError('This case has no result yet. Run it.');
  return stored.value;
}

function runView(run: StoredRun): RunView {
  const { report, mode, influence, model } = run;
  const limits = [
    ['Slip', mode.slip.omega],
    ['Stick', mode.stick.omega],
  ] as const;
  return {
    report,
    comparison: comparison(report),
    shapes: allShapes(run),
    macTable: macTable(run),
    influence: influence
      ? limits.map(([label, omega]) => ({
          label,
          frequency: omega / (2 * Math.PI),
          matrix: matrixAt(influence, omega),
        }))
      : [],
    hasMesh: model.mesh !== undefined,
  };
}

export function resultView(project: Project, caseId: number): ResultView {
  const run = project.readResult<StoredRun>(caseId, 'run')?.value;
  const flutter = project.readResult<FlutterReport>(caseId, 'flutter');
  // A flutter curve is shown only beside a run of the same wheel and flow.
  const belongs = flutter && run && flutter.inputs === run.flutterInputs;
  const cascade = project.readResult<StoredCascade>(caseId, 'cascade')?.value;
  const flow = run ? run.flow?.stored : cascade?.flow;
  return {
    flow: flow && flowChoices(flow),
    run: run && runView(run),
    flutter: run?.model.flutter ?? (belongs ? flutter.value : undefined),
    cascade: cascade?.report,
  };
}

export function wheelView(project: Project, caseId: number): WheelView {
  const { mesh } = storedRun(project, caseId).model;
  const sector = mesh && project.readStage<Sector>(mesh.sectorKey);
  const basis = mesh && project.readStage<ComponentModes>(mesh.basisKey)?.basis;
  if (!sector || !basis) throw new InputError('This result has no mesh to show.');

  const { surface, placeOf } = surfaceOf(sector.mesh);
  const freedoms = [...placeOf.keys()].flatMap((node) => [3 * node, 3 * node + 1, 3 * node + 2]);
  const onSurface = (part: Float64Array, sign: number) => {
    const picked = new Float32Array(basis.columns * freedoms.length);
    for (let column = 0, k = 0; column < basis.columns; column++)
      for (const freedom of freedoms) picked[k++] = sign * part[column * basis.rows + freedom];
    return picked;
  };
  const [{ high: origin, tangents, normal }] = sector.contactPairs;
  return {
    surface,
    blades: sector.blades,
    phaseAngle: phaseAngle(mesh.nodalDiameter, sector.blades),
    // The stage holds the forward wave, and a backward one is its conjugate.
    basis: {
      re: onSurface(basis.re, 1),
      im: onSurface(basis.im, mesh.nodalDiameter < 0 && 2 * mesh.nodalDiameter !== -sector.blades ? -1 : 1),
    },
    contactNormal: normal,
    contacts: sector.contactPairs.map(({ high }) => {
      const offset = minus(position(sector.mesh, high), position(sector.mesh, origin));
      return {
        node: placeOf.get(high) ?? 0,
        along: dot3(offset, tangents[0]),
        up: dot3(offset, tangents[1]),
      };
    }),
  };
}

export function detailView(project: Project, caseId: number, shapeId: string): MotionDetail {
  const run = storedRun(project, caseId);
  const motion = motionEntries(run).find(({ shape }) => shape.id === shapeId)?.motion;
  if (!motion) throw new InputError('This result has no such motion.');
  return motionDetail(run, motion);
}

export function passageView(project: Project, caseId: number, strip: number, solution: number): FlowView {
  const run = project.readResult<StoredRun>(caseId, 'run')?.value;
  const flow = run ? run.flow?.stored : project.readResult<StoredCascade>(caseId, 'cascade')?.value.flow;
  return flowView(project, flow, strip, solution);
}

export const bladeSurfaceView = (project: Project, caseId: number, solution: number): BladeView =>
  bladeView(project, storedRun(project, caseId).flow?.stored, solution);
