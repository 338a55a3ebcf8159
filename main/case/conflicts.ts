import { profileAngles, type WheelParameters } from '../../solver/structure/generator/parameters.ts';
import type { CaseProblem } from './case-error.ts';
import { type Case, isSolved, type StructureCase } from './schema.ts';

/** A key, whether it is at fault, and the message. */
type Rule = readonly [key: string, broken: unknown, message: string];

export type StructureSource = 'generator' | 'deck' | 'matrices';

export function structureSource(structure: Partial<Record<keyof StructureCase, unknown>>): StructureSource {
  if (structure.generator !== undefined) return 'generator';
  return structure.deck === undefined ? 'matrices' : 'deck';
}

/** The keys that only some kinds of structure use. Elsewhere they are refused, so that none is silently ignored. */
export const KEYS_BY_SOURCE: Readonly<Record<string, readonly StructureSource[]>> = {
  'structure.deck': ['deck'],
  'structure.units': ['deck'],
  'structure.blades': ['deck'],
  'structure.axis': ['deck'],
  'structure.axisPoints': ['deck'],
  'structure.clamped': ['deck'],
  'structure.materials': ['deck'],
  'structure.temperature': ['deck'],
  'structure.cyclicFaces': ['deck'],
  'structure.airfoil': ['deck'],
  'structure.mass': ['matrices'],
  'structure.stiffness': ['matrices'],
  'contact.faces': ['deck'],
  'contact.stiffness': ['deck', 'generator'],
  'contact.limitTraction': ['deck', 'generator'],
  'contact.points': ['matrices'],
};

function generatorRules(wheel: WheelParameters): Rule[] {
  const edges = 2 * Math.max(wheel.leadingEdgeRadius, wheel.trailingEdgeRadius);
  const ends = (['hub', 'tip'] as const).flatMap((end): Rule[] => [
    [`${end}.thickness`, wheel[end].thickness < edges, 'must be at least twice the larger edge radius.'],
    [`${end}.thickness`, wheel[end].thickness > 0.3 * wheel.chord, 'must be below 30% of the chord.'],
    [
      `${end}.camber`,
      profileAngles(wheel[end]).some((angle) => Math.abs(angle) > 78),
      'with this stagger turns an edge more than 78° from the axis.',
    ],
  ]);
  const rules: Rule[] = [
    ['boreRadius', wheel.boreRadius >= wheel.hubRadius, 'must be below the hub radius.'],
    [
      'contactArea',
      wheel.contactArea / wheel.shroudThickness > 0.5 * wheel.chord,
      'makes the face longer than half the chord. Reduce it, or thicken the shroud.',
    ],
    ...ends,
  ];
  return rules.map(([key, ...rest]) => [`structure.generator.${key}`, ...rest]);
}

function structureRules(study: Case, structure: StructureCase): Rule[] {
  const source = structureSource(structure);
  if (source === 'matrices' && !structure.mass && !structure.stiffness) {
    return [['structure', true, 'needs one of generator, deck, or mass with stiffness.']];
  }
  const groups: Record<string, Record<string, unknown> | undefined> = { structure, contact: study.contact };
  const origin = source === 'matrices' ? 'given as matrices' : `from a ${source}`;
  return [
    ...Object.entries(KEYS_BY_SOURCE).map(([key, sources]): Rule => {
      const [group, name] = key.split('.');
      return [
        key,
        groups[group]?.[name] !== undefined && !sources.includes(source),
        `has no meaning for a structure ${origin}. Remove it.`,
      ];
    }),
    [
      'structure.units',
      source === 'deck' && !structure.units,
      "is missing. Give the deck's units, such as mm-t-s.",
    ],
    [
      'structure.speed',
      source === 'matrices' && structure.speed,
      'has no meaning for matrices, which must hold the rotation themselves. Remove it.',
    ],
    [
      'structure.speed',
      (structure.speed ?? 0) < 0,
      'must not be negative: the rotor turns about the axis by the right-hand rule.',
    ],
    [
      'structure.axisPoints',
      structure.axisPoints && structure.axis,
      'is given beside structure.axis. Remove one.',
    ],
    [
      'structure.axisPoints',
      structure.axisPoints?.every((value, i, all) => value === all[i % 3]),
      'names one point twice. Move one along the axis.',
    ],
    [
      'wave.mode',
      source !== 'matrices' && study.wave.mode > structure.normalModes,
      `needs structure.normalModes of ${study.wave.mode} or more, and better twice that.`,
    ],
    ...(structure.generator ? generatorRules(structure.generator) : []),
  ];
}

/** The faults that no single key shows. */
export function conflicts(study: Case): CaseProblem[] {
  const { structure, section, flow, solver } = study;
  const frequencies = flow?.matrices?.map((table) => table.frequency) ?? [];
  const rules: Rule[] = [
    [
      'structure',
      !structure && !section,
      'is missing. A case needs a structure, or a section for a cascade.',
    ],
    ...(structure ? structureRules(study, structure) : []),
    [
      'flow.outlet.pressure',
      flow?.inlet && flow.outlet && flow.outlet.pressure >= flow.inlet.totalPressure,
      'must be below the inlet total pressure.',
    ],
    [
      'flow.matrices',
      new Set(frequencies).size < frequencies.length,
      'lists a frequency twice. Give each one matrix.',
    ],
    [
      'flow.amplitudes',
      flow?.amplitudes && !isSolved(flow.model),
      `needs flow.model euler or rans${flow?.model === 'external' ? '' : `: ${flow?.model} is linear in amplitude`}.`,
    ],
    [
      'flow.external.command',
      flow?.model === 'external' && !flow.external,
      'is missing. List the program and its arguments, as [python3, adapter.py].',
    ],
    [
      'flow.external.motion',
      flow?.external?.motion === 'surface' && structure?.mass,
      'surface needs a mesh. With matrices, use coordinates.',
    ],
    ['flow.annulus', flow?.annulus && !isSolved(flow.model), 'needs flow.model euler or rans.'],
    ['flow.annulus', flow?.annulus && !structure, 'needs a structure: a lone section has no span.'],
    [
      'flow.annulus.planes',
      flow?.annulus && flow.annulus.planes % 2 === 0,
      'must be odd, so that one lies at mid-span.',
    ],
    [
      'flow.strips',
      flow?.annulus && flow.strips,
      'has no meaning with flow.annulus, whose planes take their place. Remove it.',
    ],
    [
      'flow.turbulence.yPlus',
      flow?.turbulence.wall === 'resolved' && (flow.turbulence.yPlus ?? 0) >= 3,
      'must be below 3, unless flow.turbulence.wall is functions.',
    ],
    [
      'solver.refined',
      solver.refined === 'direct' && (isSolved(flow?.model) || flow?.model === 'external'),
      'direct would take hundreds of flow solutions. Use sampled.',
    ],
    [
      'solver.linearization',
      solver.refined === 'sampled' && solver.linearization !== 'dominant-mode',
      'needs G, which solver.refined sampled does without. Use dominant-mode.',
    ],
    [
      'design.allowableStress',
      study.design?.allowableStress && structure?.mass,
      'needs a mesh: matrices have no stress. Remove it.',
    ],
    ['transient.steps', (study.transient?.steps ?? 0) % 16, 'must be a multiple of 16.'],
    ['solver.samples', solver.samples % 2, 'must be even.'],
    ['solver.samples', solver.samples < 16 * solver.harmonics, 'must be at least 16 times solver.harmonics.'],
  ];
  return rules.filter(([, broken]) => broken).map(([key, , message]) => ({ path: key.split('.'), message }));
}
