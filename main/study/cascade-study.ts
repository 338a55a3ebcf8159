import { isNearResonance, resonantPhaseAngles } from '../../solver/flow/cascade-theory.ts';
import { caseError, required } from '../case/case-error.ts';
import type { Case } from '../case/schema.ts';
import { plateInlet } from './plate-inlet.ts';
import type { CascadeReport } from './reports.ts';
import type { Stages } from './stages.ts';

const DEGREE = Math.PI / 180;
/** A passage narrower than this share of the chord is a mistake of units. */
const NARROWEST_PASSAGE = 0.02;

/** The force and moment on a section that plunges and pitches in its cascade. */
export async function cascadeStudy(study: Case, stages: Stages): Promise<CascadeReport> {
  const section = required(study.section, 'section', 'A cascade needs its chord, pitch and stagger.');
  const flow = required(study.flow, 'flow', 'A cascade needs it.');
  if (flow.model !== 'flat-plate')
    throw caseError('flow.model', `${flow.model} cannot solve a cascade. Use flat-plate.`);
  const { inlet, warnings } = plateInlet(flow);
  const geometry = {
    mach: inlet.mach,
    pitchToChord: section.pitch / section.chord,
    stagger: section.stagger * DEGREE,
  };
  if (geometry.pitchToChord * Math.cos(geometry.stagger) < NARROWEST_PASSAGE || geometry.pitchToChord > 100) {
    throw caseError(
      'section.pitch',
      `is ${geometry.pitchToChord.toPrecision(3)} chords, which is no cascade at this stagger. Check the units of both.`,
    );
  }

  const { reducedFrequency = 0, pitchAxis = 0.5, phaseAngles = [] } = study.motion ?? {};
  const cascades = phaseAngles.map((angle) => ({
    ...geometry,
    reducedFrequency,
    phaseAngle: angle * DEGREE,
  }));
  const { value: matrices } = await stages.one('Cascade', 'cascadeCoefficients', { cascades, pitchAxis });

  const resonant = phaseAngles.filter((_, i) => isNearResonance(cascades[i]));
  if (resonant.length > 0)
    warnings.push(`The forces change abruptly near an acoustic resonance, at ${resonant.join('°, ')}°.`);
  if (section.profile !== 'flat-plate')
    warnings.push(`Flat-plate theory takes ${section.profile} as its chord line.`);
  if (Math.abs((flow.inlet?.angle ?? section.stagger) - section.stagger) > 0.01) {
    warnings.push('Flat-plate theory has the flow along the chord, so flow.inlet.angle is not used.');
  }
  return {
    name: study.name ?? '',
    warnings,
    coefficients: matrices.map(({ re, im }, i) => ({
      phaseAngle: phaseAngles[i],
      forcePlunge: [re[0], im[0]],
      forcePitch: [re[2], im[2]],
      momentPlunge: [re[1], im[1]],
      momentPitch: [re[3], im[3]],
    })),
    acousticResonances: cascades
      .slice(0, 1)
      .flatMap(resonantPhaseAngles)
      .map((angle) => Math.atan2(Math.sin(angle), Math.cos(angle)) / DEGREE),
    steady: {
      inletMach: inlet.mach,
      outletMach: inlet.mach,
      outletAngle: section.stagger,
      surface: (['upper', 'lower'] as const).flatMap((side) =>
        [0, 1].map((x) => ({ side, x, isentropicMach: inlet.mach })),
      ),
    },
  };
}
