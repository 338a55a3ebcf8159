// Annuli that the flow solver's tests, studies and benchmarks share.
import { packagePath } from '../../main/package-files.ts';
import { type AnnulusInput, type SolvedAnnulus, steadyAnnulus } from '../../main/workers/annulus-tasks.ts';
import type { PassageInput } from '../../main/workers/flow-tasks.ts';
import { teamThreads } from '../../main/workers/team-threads.ts';
import { middleOf } from '../../solver/flow/annulus/annulus.ts';
import { DEGREE, mix, rotated } from '../../solver/linalg/plane.ts';
import { BENCHMARK_WHEEL } from '../../solver/structure/generator/parameters.ts';
import { passageOf, turbineOutline } from './passages.ts';

type Cascade = Omit<PassageInput, 'title' | 'layout' | 'gamma'>;

export const teamOf = (threads: number) => ({
  inTeam: teamThreads(packagePath('main', 'workers', 'worker.ts'), () => {}),
  spareThreads: { count: threads - 1 },
});

export interface AnnulusShape {
  /** In chords. */
  readonly hub: number;
  readonly tip: number;
  readonly planes: number;
  /** At mid-span. */
  readonly layout: Partial<PassageInput['layout']>;
  readonly speed?: number;
  /** The sections are stacked on the middles of their chords. */
  readonly cascadeAt: (radius: number) => Cascade;
}

export async function annulusOf(
  { hub, tip, planes, layout, speed = 0, cascadeAt }: AnnulusShape,
  threads = 2,
): Promise<SolvedAnnulus> {
  const radii = Array.from({ length: planes }, (_, k) => mix(hub, tip, k / (planes - 1)));
  const { freezesTurbulence, ...middle } = cascadeAt(middleOf(radii));
  const sections = radii.map((radius): AnnulusInput['sections'][number] => {
    const cascade = cascadeAt(radius);
    const [[x, y], [ownX, ownY]] = [middle, cascade].map(({ stagger }) => rotated([0.5, 0], stagger));
    return {
      ...cascade,
      title: 'the section',
      gamma: 1.4,
      radius,
      chord: 1,
      leadingEdge: [x - ownX, y - ownY],
    };
  });
  return steadyAnnulus(
    { middle: { key: '', value: passageOf(middle, layout) }, sections, speed, freezesTurbulence },
    teamOf(threads),
  );
}

/** The benchmark's blade at the paper's pressure ratio. */
export function benchmarkBlade(
  more: Partial<Cascade>,
): Pick<AnnulusShape, 'hub' | 'tip' | 'cascadeAt'> & { pitch: number } {
  const { hubRadius, span, chord, blades, hub, tip } = BENCHMARK_WHEEL;
  const cascadeAt = (radius: number) => {
    const [stagger, camber, thickness] = (['stagger', 'camber', 'thickness'] as const).map((key) =>
      mix(hub[key], tip[key], (radius * chord - hubRadius) / span),
    );
    const outline = turbineOutline({ stagger, camber, thickness });
    return {
      stagger: stagger * DEGREE,
      outline,
      inletAngle: 28 * DEGREE,
      throttle: { pressureRatio: 90 / 190 },
      ...more,
    };
  };
  return {
    hub: hubRadius / chord,
    tip: (hubRadius + span) / chord,
    pitch: (Math.PI * (2 * hubRadius + span)) / (blades * chord),
    cascadeAt,
  };
}
