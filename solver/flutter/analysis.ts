import type { Aerodynamics } from '../flow/aerodynamics.ts';
import { magnitude } from '../linalg/complex.ts';
import { apply, type ComplexMatrix } from '../linalg/matrix.ts';
import { entry } from '../linalg/vector.ts';
import { type LinearMode, linearModes } from '../vibration/linear-modes.ts';
import { matrixAt, type MatrixLine } from '../vibration/linearized-force.ts';
import {
  type NonlinearMode,
  nonlinearModePath,
  slipOnset,
  traceNonlinearMode,
} from '../vibration/nonlinear-mode.ts';
import type { FrictionStructure } from '../vibration/structure.ts';
import { airDamping } from './air-damping.ts';
import {
  CoupledSolver,
  type CouplingIteration,
  type CouplingOutcome,
  type CouplingSettings,
} from './coupled-solver.ts';
import { dampedAir, dampedLine } from './damped-air.ts';
import { balanceEnergy, type EnergyBalance, imposedStickPath, modeOf } from './energy-method.ts';
import { mac } from './mac.ts';

/** One mode of the structure in a vacuum, from stick to slip. */
export interface ModeAnalysis extends NonlinearMode {
  readonly stick: LinearMode;
  /** The slipping mode that the nonlinear mode approaches, and its number from 1. */
  readonly slip: LinearMode;
  readonly slipNumber: number;
  readonly onset: number;
}

/** Every damping of the air in it includes the material's. */
export interface FlutterAnalysis {
  readonly stickDamping: number;
  readonly slipDamping: number;
  readonly conventional: EnergyBalance & {
    readonly amplitudes: readonly number[];
    readonly damping: readonly number[];
  };
  readonly refined: EnergyBalance & {
    /** Dᵃ along the backbone with the sticking shape, and with the sticking frequency. */
    readonly frozenShape: readonly number[];
    readonly frozenFrequency: readonly number[];
  };
  /** One for each of the refined method's cycles. */
  readonly coupled: readonly CouplingOutcome[];
  readonly warnings: readonly string[];
}

export interface FlutterProblem {
  readonly structure: FrictionStructure;
  readonly mode: ModeAnalysis;
  readonly air: Aerodynamics;
  /** G between slip and stick, where the flow model has one. */
  readonly influence?: MatrixLine;
  /** The coupled solver skips a cycle at which this row reads more than `largest`. */
  readonly reach?: { readonly sensor: ComplexMatrix; readonly largest: number };
  /** With `sampled`, `influence` holds only for the nonlinear mode's own shapes. */
  readonly settings: CouplingSettings & { readonly refined: 'interpolated' | 'direct' | 'sampled' };
}

export type FlutterProgress = (
  share: number,
  coupling?: CouplingIteration & { readonly start: number },
) => void;

/** @param number of the sticking mode, from 1 */
export function analyseMode(
  structure: FrictionStructure,
  number: number,
  samples: number,
  onProgress?: (share: number) => void,
): ModeAnalysis {
  const [first] = structure.harmonics;
  const stick = linearModes(first, structure.points, number)[number - 1];
  // Releasing m springs lowers a mode by at most m places.
  const released = structure.points.reduce((sum, point) => sum + point.coordinates.length, 0);
  const candidates = linearModes(first, [], number + released);
  const { backbone, leaps } = traceNonlinearMode(structure, stick, samples, onProgress);
  const likeness = candidates.map(({ shape }) =>
    mac(shape, backbone[backbone.length - 1].harmonics[0], first.mass),
  );
  const nearest = likeness.indexOf(Math.max(...likeness));
  return {
    stick,
    slip: candidates[nearest],
    slipNumber: nearest + 1,
    onset: slipOnset(structure, stick),
    backbone,
    leaps,
  };
}

function interpolated(line: MatrixLine): Aerodynamics {
  return { forces: async ({ omega, harmonics }) => [apply(matrixAt(line, omega), harmonics[0])] };
}

function coupledSolverOf({ structure, mode, air, influence, settings }: FlutterProblem): CoupledSolver {
  const line = dampedLine(structure, influence, [mode.slip.omega, mode.stick.omega]);
  return new CoupledSolver(structure, dampedAir(structure, air), settings, line);
}

/** Compares the interpolated G with the flow model itself, midway between its two frequencies. */
async function interpolationDoubts(
  { structure, mode, air }: FlutterProblem,
  refined: EnergyBalance,
): Promise<string[]> {
  const distances = mode.backbone.map(({ omega }) =>
    Math.abs(2 * omega - mode.stick.omega - mode.slip.omega),
  );
  const index = distances.indexOf(Math.min(...distances));
  const point = mode.backbone[index];
  const linear = air.influence
    ? interpolated({ omega: point.omega, matrix: await air.influence(point.omega) })
    : air;
  const error =
    (await airDamping(dampedAir(structure, linear), modeOf(point), mode.onset)) - refined.aeroDamping[index];
  if (Math.abs(error) < Math.abs(point.damping + refined.aeroDamping[index]) / 2) return [];
  return [
    'G is far from linear between slip and stick, so a cycle may be missed. With flat plates, set solver.refined to direct.',
  ];
}

/** The coupled solver starts from the refined cycles, so it would miss one that only the air's stiffness brings. */
async function couplingDoubts(
  { structure, mode, influence, settings }: FlutterProblem,
  refined: EnergyBalance,
): Promise<string[]> {
  if (!influence || settings.refined === 'sampled') return [];
  const solver = coupledSolverOf({ structure, mode, influence, settings, air: interpolated(influence) });
  const doubts: string[] = [];
  for (const [index, where] of [
    [0, 'at rest'],
    [mode.backbone.length - 1, 'in full slip'],
  ] as const) {
    const point = mode.backbone[index];
    const net = await solver.netDampingNear(point, point.damping);
    if (net !== undefined && net < 0 === point.damping + refined.aeroDamping[index] < 0) continue;
    doubts.push(
      `The air changes the mode's shape enough to put the sign of its damping ${where} in doubt, so a cycle may be ` +
        'missed. Treat this wave as marginal.',
    );
  }
  return doubts;
}

/** The limit cycles of one mode by the conventional and refined energy methods and the coupled solver. */
export async function analyseFlutter(
  problem: FlutterProblem,
  onProgress?: FlutterProgress,
): Promise<FlutterAnalysis> {
  const { structure, mode, air, influence, reach, settings } = problem;
  const { stick, slip, backbone } = mode;
  const isInterpolated = influence && settings.refined !== 'direct';
  const energyAir = dampedAir(structure, isInterpolated ? interpolated(influence) : air);

  const imposed = imposedStickPath(structure, stick, settings.samples);
  const conventional = await balanceEnergy(imposed, energyAir);
  onProgress?.(0.1);
  const refined = await balanceEnergy(nonlinearModePath(structure, backbone, settings.samples), energyAir);
  const [frozenShape, frozenFrequency]: number[][] = [[], []];
  for (const point of backbone) {
    frozenShape.push(await airDamping(energyAir, { ...stick, omega: point.omega }, point.amplitude));
    frozenFrequency.push(
      await airDamping(energyAir, { ...modeOf(point), omega: stick.omega }, point.amplitude),
    );
  }

  const solver = coupledSolverOf(problem);
  const coupled: CouplingOutcome[] = [];
  for (const [start, cycle] of refined.cycles.entries()) {
    if (reach && magnitude(entry(apply(reach.sensor, cycle.harmonics[0]), 0)) > reach.largest) {
      coupled.push({ history: [], failure: 'it is beyond solver.coupleUpTo', isSkipped: true });
      continue;
    }
    const share = 0.4 + (0.6 * start) / refined.cycles.length;
    const outcome = await solver.solve(cycle, (iteration) => onProgress?.(share, { ...iteration, start }));
    const strayed = 'cycle' in outcome && outcome.cycle.stable !== cycle.stable;
    coupled.push(
      strayed ? { history: outcome.history, failure: 'it reached a cycle of the other kind' } : outcome,
    );
  }

  return {
    stickDamping: await airDamping(energyAir, stick, backbone[0].amplitude),
    slipDamping: await airDamping(energyAir, slip, backbone[0].amplitude),
    conventional: {
      ...conventional,
      amplitudes: imposed.points.map((point) => point.amplitude),
      damping: imposed.points.map((point) => point.damping),
    },
    refined: { ...refined, frozenShape, frozenFrequency },
    coupled,
    warnings: [
      ...(air.doubts?.([stick, slip, ...refined.cycles].map(({ omega }) => omega)) ?? []),
      ...(isInterpolated ? await interpolationDoubts(problem, refined) : []),
      ...(await couplingDoubts(problem, refined)),
    ],
  };
}
