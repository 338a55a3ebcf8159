// Properties that the discrete equations have exactly.
import type { PassageMesh } from '../../solver/flow/passage/passage-mesh.ts';
import { FlowBalance } from '../../solver/flow/volumes/flow-balance.ts';
import { buildGrid, openNodes } from '../../solver/flow/volumes/grid.ts';
import { harmonicOf } from '../../solver/flow/volumes/harmonics.ts';
import { steadyJacobian } from '../../solver/flow/volumes/linear-flow.ts';
import { bladeNodes } from '../../solver/flow/volumes/mesh-motion.ts';
import { solvePeriodic } from '../../solver/flow/volumes/periodic-flow.ts';
import { withScratch } from '../../solver/kernels/kernel-memory.ts';
import type { Figure } from '../figures.ts';
import { CASCADES, DEGREE, passageOf, pitching } from './passages.ts';

const LAYOUT = { coarseness: 2.5 };

const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Every inner node moves at random by a tenth of its cell, with two harmonics and a phase lag. */
export function uniformFlow(): Figure[] {
  const { grid, conditions, state } = passageOf(CASCADES.plate, LAYOUT);
  const fixed = new Set([
    ...bladeNodes(grid.mesh).map(({ node }) => node),
    ...openNodes(grid.mesh).flatMap((side) => [...side]),
  ]);
  const residual = withScratch((memory) => {
    const { restVolumes } = new FlowBalance(memory, grid, conditions);
    const motion = [1, 2].map((k) =>
      state.map((_, i) =>
        fixed.has(i >> 2) ? 0 : 0.1 * Math.sqrt(restVolumes[i >> 2]) * Math.sin(k * i * i),
      ),
    );
    const balance = new FlowBalance(memory, grid, conditions, { omega: 3, sigma: 0.7, order: 2, motion });
    const uniform = new Float64Array(balance.length);
    uniform.set(state);
    return balance.residual(uniform);
  });
  return [{ what: 'residual of uniform flow on a moving mesh', value: largest(residual), atMost: 1e-13 }];
}

export function massAndEnergy(): Figure[] {
  const passage = passageOf(CASCADES.transonic, LAYOUT);
  const angle = DEGREE;
  const { state, wave, moment } = pitching(passage, 0.5, 90 * DEGREE).nonlinear(angle, 2, 1e-9);
  const inflows = withScratch((memory) =>
    new FlowBalance(memory, passage.grid, passage.conditions, wave).harmonicsOf(state, 'inflows'),
  );
  const sum = (variable: number, faces = inflows.length / 20) =>
    inflows.subarray(0, 4 * faces).reduce((total, flux, k) => (k % 4 === variable ? total + flux : total), 0);
  const power = (wave.omega * angle ** 2 * moment.im) / 2;
  return [
    {
      what: 'mass that a vibrating passage loses, per that let in',
      value: Math.abs(sum(0) / sum(0, passage.grid.mesh.inlet.length - 1)),
      atMost: 1e-9,
    },
    {
      what: "energy that the flow loses, against the blade's generalized work",
      value: Math.abs(sum(3) / power - 1),
      atMost: 0.01,
    },
  ];
}

/** Two passages side by side. */
function doubled(mesh: PassageMesh): PassageMesh {
  const { nodeCount, nodes, shifts, pitch } = mesh;
  const pointIn = (copy: number, point: number) =>
    copy + shifts[point] < 2 ? nodes[point] + (copy + shifts[point]) * nodeCount : point + nodeCount;
  const paths = (path: Int32Array) => [0, 1].map((copy) => Array.from(path, (point) => pointIn(copy, point)));
  const joined = (path: Int32Array) => Int32Array.from([...paths(path)[0], ...paths(path)[1].slice(1)]);
  return {
    ...mesh,
    pitch: 2 * pitch,
    nodeCount: 2 * nodeCount,
    points: Float64Array.from([
      ...mesh.points.subarray(0, 2 * nodeCount),
      ...mesh.points.map((value, k) => value + (k % 2) * pitch),
    ]),
    nodes: Int32Array.from([
      ...nodes.subarray(0, nodeCount),
      ...nodes.map((node, point) => (shifts[point] ? node : node + nodeCount)),
    ]),
    shifts: Int32Array.from([...shifts.subarray(0, nodeCount), ...shifts]),
    triangles: Int32Array.from(paths(mesh.triangles).flat()),
    walls: mesh.walls.flatMap(paths).map((path) => Int32Array.from(path)),
    inlet: joined(mesh.inlet),
    outlet: joined(mesh.outlet),
  };
}

export function twoPassages(): Figure[] {
  const passage = passageOf(CASCADES.transonic, LAYOUT);
  const { state, wave } = pitching(passage, 0.5, Math.PI).nonlinear(0.5 * DEGREE, 2, 1e-9);
  const both = {
    grid: buildGrid(doubled(passage.grid.mesh)),
    conditions: passage.conditions,
    state: Float64Array.from([...passage.state, ...passage.state]),
  };
  const motion = [Float64Array.from([...wave.motion[0], ...wave.motion[0].map((value) => -value)])];
  const plain = solvePeriodic(
    both,
    { ...wave, sigma: 0, motion },
    { tolerance: 1e-9, steadyJacobian: () => steadyJacobian(both) },
  );
  const size = passage.state.length;
  return [1, 2].map((k) => {
    const [lagged, periodic] = [harmonicOf(state, size, k), harmonicOf(plain.state, 2 * size, k)];
    const value =
      largest(periodic.map((own, i) => own - (i < 2 * size ? lagged[i] : (-1) ** k * lagged[i - 2 * size]))) /
      largest(lagged);
    return {
      what: `harmonic ${k} at 180°: one lagged passage against two periodic ones`,
      value,
      atMost: 1e-6,
    };
  });
}
