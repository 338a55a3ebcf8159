import type { Aerodynamics } from '../../solver/flow/aerodynamics.ts';
import {
  apply,
  combine,
  type ComplexMatrix,
  fromColumns,
  multiplyAdjoint,
} from '../../solver/linalg/matrix.ts';
import { addScaled, type ComplexVector, difference, inner, zeroVector } from '../../solver/linalg/vector.ts';
import type { Motion } from '../../solver/vibration/structure.ts';
import type { PeriodicFlow } from '../workers/flow-tasks.ts';
import type { AirQuestion, ForcesAnswer } from '../workers/flutter-tasks.ts';
import { type FlowStrip, type FlowStrips, wallMotion } from './flow-strips.ts';
import type { Keyed, Stages } from './stages.ts';

export interface WaveSettings {
  readonly sigma: number;
  /** The flow's highest harmonic, and the tolerance of its solutions. */
  readonly order: number;
  readonly tolerance: number;
}

interface Solved {
  readonly motion: Motion;
  /** Its stage on each strip. */
  readonly keys: readonly string[];
  /** The size of the loads' highest harmonic, per that of the first. */
  readonly tail: number;
}

function superposed(shapes: readonly Float64Array[], coordinates: ComplexVector): Float64Array {
  const sum = new Float64Array(shapes[0].length);
  shapes.forEach((shape, j) => {
    const [re, im] = [coordinates.re[j], coordinates.im[j]];
    for (let i = 0; i < sum.length; i += 2) {
      sum[i] += re * shape[i] - im * shape[i + 1];
      sum[i + 1] += re * shape[i + 1] + im * shape[i];
    }
  });
  return sum;
}

/** The flow solver on one wave of the wheel. Every flow solution is a stage, and the strips run side by side. */
export class SolvedWave implements Aerodynamics {
  readonly strips: readonly FlowStrip[];
  readonly settings: WaveSettings;
  /** The blade nodes' motion for each coordinate, [harmonics][strips]. */
  readonly walls: readonly (readonly ComplexMatrix[])[];
  readonly #stages: Stages;
  /** The mesh's, [harmonics][strips][coordinates]. */
  readonly #deformations: readonly (readonly Float64Array[][])[];
  #last: Keyed<PeriodicFlow>[] = [];
  readonly #solved: Solved[] = [];

  /** @param bases the reduced model's basis for each harmonic */
  static async of(
    { outlines, strips }: FlowStrips,
    bases: readonly ComplexMatrix[],
    settings: WaveSettings,
    stages: Stages,
  ): Promise<SolvedWave> {
    const motions = await stages.each(
      undefined,
      'outlineMotions',
      bases.slice(0, settings.order).map((basis) => ({ outlines, basis })),
    );
    const walls = motions.map(({ value }) => strips.map((strip, s) => wallMotion(strip, value[s])));
    const shapes = await stages.each(
      'Mesh motion',
      'meshDeformations',
      walls.flatMap((own, index) =>
        own.map((wall, s) => ({ passage: strips[s].passage, wall, sigma: (index + 1) * settings.sigma })),
      ),
    );
    const deformations = walls.map((_, index) =>
      strips.map((__, s) => shapes[index * strips.length + s].value),
    );
    return new SolvedWave(strips, walls, deformations, settings, stages);
  }

  private constructor(
    strips: readonly FlowStrip[],
    walls: ComplexMatrix[][],
    deformations: Float64Array[][][],
    settings: WaveSettings,
    stages: Stages,
  ) {
    [this.strips, this.walls, this.settings] = [strips, walls, settings];
    [this.#deformations, this.#stages] = [deformations, stages];
  }

  /** The loads of every coordinate on each strip, from the linearized flow: [frequencies][strips]. */
  async linearLoads(omegas: readonly number[], stage?: string): Promise<ComplexMatrix[][]> {
    const { sigma } = this.settings;
    const inputs = this.strips.flatMap(({ passage, unitTime }, s) =>
      omegas.map((omega) => ({ passage, wall: this.walls[0][s], sigma, omega: omega * unitTime })),
    );
    const flows = await this.#stages.each(stage, 'linearFlow', inputs);
    return omegas.map((_, i) => this.strips.map((__, s) => flows[s * omegas.length + i].value.loads));
  }

  /** G, from the loads on each strip. */
  summed(loads: readonly ComplexMatrix[]): ComplexMatrix {
    const parts = loads.map((own, s) => multiplyAdjoint(this.walls[0][s], own));
    return parts.reduce(
      (sum, part, s) => combine(Number(s > 0), sum, this.strips[s].unitWork, part),
      parts[0],
    );
  }

  async influence(omega: number): Promise<ComplexMatrix> {
    return this.summed((await this.linearLoads([omega]))[0]);
  }

  /** The keys of the linearized flow of one shape on each strip. */
  async linearFields(omega: number, shape: ComplexVector, stage: string): Promise<string[]> {
    const inputs = this.strips.map(({ passage, unitTime }, s) => {
      const wall = fromColumns([apply(this.walls[0][s], shape)]);
      return { passage, wall, sigma: this.settings.sigma, omega: omega * unitTime, keepsFields: true };
    });
    return (await this.#stages.each(stage, 'linearFlow', inputs)).map(({ key }) => key);
  }

  /** From the nonlinear flow, which starts from the last one. */
  async forces(given: Motion, stage?: string): Promise<ComplexVector[]> {
    const { sigma, order, tolerance } = this.settings;
    const harmonics = given.harmonics.slice(0, order);
    const flows = await this.#stages.each(
      stage,
      'periodicFlow',
      this.strips.map(({ passage, unitTime }, s) => {
        const motion = harmonics.map((coordinates, index) =>
          superposed(this.#deformations[index][s], coordinates),
        );
        return {
          passage,
          wave: { omega: given.omega * unitTime, sigma, order, motion },
          tolerance,
          warm: this.#last[s],
        };
      }),
    );
    this.#last = flows;
    const power = (index: number) =>
      flows.reduce((sum, { value: { loads } }) => sum + inner(loads[index], loads[index]).re, 0);
    this.#solved.push({
      motion: given,
      keys: flows.map(({ key }) => key),
      tail: order > 1 ? Math.sqrt(power(order - 1) / power(0)) : 0,
    });
    return harmonics.map((coordinates, index) =>
      flows.reduce(
        (sum, { value }, s) =>
          addScaled(
            sum,
            this.strips[s].unitWork,
            multiplyAdjoint(this.walls[index][s], fromColumns([value.loads[index]])),
          ),
        zeroVector(coordinates.re.length),
      ),
    );
  }

  lastResiduals(): readonly number[] {
    return this.#last
      .map(({ value }) => value.residuals)
      .toSorted((a, b) => b.length - a.length || b[0] - a[0])[0];
  }

  /** Serves a task that has this flow outside its thread. */
  async answer(question: AirQuestion): Promise<ForcesAnswer | ComplexMatrix> {
    if ('omega' in question) return this.influence(question.omega);
    return { forces: await this.forces(question.motion), residuals: this.lastResiduals() };
  }

  /** Of the nonlinear flows solved so far, the one whose motion is nearest to this. */
  solutionNear({ harmonics: [wanted] }: Motion): Solved {
    const misses = this.#solved
      .map(({ motion }) => difference(motion.harmonics[0], wanted))
      .map((miss) => inner(miss, miss).re);
    return this.#solved[misses.indexOf(Math.min(...misses))];
  }
}
