import type { CaseKind, CaseView } from '../api/types.ts';
import { CaseError, caseError, type CaseProblem } from '../case/case-error.ts';
import { type CaseDocument, referencedFiles } from '../case/case-input.ts';
import { KEYS_BY_SOURCE, structureSource } from '../case/conflicts.ts';
import { parseCase } from '../case/parse-case.ts';
import { type Case, isSolved } from '../case/schema.ts';
import { DESIGN_STUDY_NAMES } from '../design/studies.ts';
import type { Project } from '../store/project.ts';
import { inputsDigest } from '../study/saved-results.ts';

/** The value at a key of a document that may not be valid yet. */
export function valueAt(document: CaseDocument, key: string): unknown {
  return key
    .split('.')
    .reduce<unknown>((value, part) => (value as Record<string, unknown> | undefined)?.[part], document);
}

export function caseKind(document: CaseDocument): CaseKind {
  return document.section && !document.structure ? 'section' : structureSource(Object(document.structure));
}

/** The stored result that the application shows first. */
export const mainCommand = (kind: CaseKind): 'run' | 'cascade' => (kind === 'section' ? 'cascade' : 'run');

/** The flow models that use each key. */
const FLOW_KEYS: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(
    ['mach', 'strips', 'inlet', 'outlet', 'gas'].map((key) => [
      `flow.${key}`,
      ['flat-plate', 'euler', 'rans'],
    ]),
  ),
  ...Object.fromEntries(
    ['inlet.angle', 'annulus', 'mesh', 'margin', 'harmonics', 'amplitudes'].map((key) => [
      `flow.${key}`,
      ['euler', 'rans'],
    ]),
  ),
  ...Object.fromEntries(
    ['turbulence', 'gas.viscosity', 'gas.sutherland'].map((key) => [`flow.${key}`, ['rans']]),
  ),
  'flow.matrices': ['matrix'],
  'flow.external': ['external'],
};

function hiddenKeys(document: CaseDocument, kind: CaseKind): string[] {
  const model = valueAt(document, 'flow.model');
  const flowKeys = Object.keys(FLOW_KEYS).filter((key) => !FLOW_KEYS[key].includes(String(model)));
  // A key that does harm where it stands stays in sight, with its error.
  if (valueAt(document, 'flow.annulus') && !valueAt(document, 'flow.strips')) flowKeys.push('flow.strips');
  const idle = flowKeys.filter(
    (key) => !['flow.amplitudes', 'flow.annulus'].includes(key) || valueAt(document, key) === undefined,
  );
  if (kind === 'section')
    return [
      'structure',
      'contact',
      'wave',
      'solver',
      'design',
      ...DESIGN_STUDY_NAMES,
      'flow.strips',
      'flow.annulus',
      'flow.harmonics',
      'flow.amplitudes',
      ...idle,
    ];
  return [
    'section',
    'motion',
    ...Object.keys(KEYS_BY_SOURCE).filter((key) => !KEYS_BY_SOURCE[key].includes(kind)),
    ...(kind === 'generator' ? [] : ['structure.generator']),
    ...(kind === 'matrices'
      ? ['structure.normalModes', 'structure.speed', 'wave.nodalDiameter', 'design.allowableStress', 'assess']
      : []),
    ...idle,
  ];
}

/** Keys that other commands can do without, but a run cannot. */
function missingForRun(document: CaseDocument, kind: CaseKind): CaseProblem[] {
  const law = ['contact.stiffness', 'contact.limitTraction'];
  const model = valueAt(document, 'flow.model');
  const needed = {
    generator: law,
    deck: [
      'structure.units',
      'contact.faces',
      'structure.sensor',
      ...law,
      ...(model === 'flat-plate' || isSolved(model) ? ['structure.airfoil'] : []),
    ],
    matrices: ['structure.mass', 'structure.stiffness', 'structure.sensor', 'contact.points'],
    section: isSolved(model) ? [] : ['motion.reducedFrequency'],
  }[kind];
  return needed
    .filter((key) => valueAt(document, key) === undefined)
    .flatMap((key) => caseError(key, 'must be given for a run.').problems);
}

export function caseView(project: Project, id: number, document: CaseDocument): CaseView {
  const kind = caseKind(document);
  const digests = project.fileDigests(id);
  let study: Case | undefined;
  let problems: readonly CaseProblem[];
  try {
    study = parseCase(document);
    problems = referencedFiles(study)
      .filter(({ name }) => !digests.has(name))
      .flatMap(({ key, name }) => caseError(key, `${name} is not in the project. Choose the file.`).problems);
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    problems = error.problems;
  }
  const known = new Set(problems.map(({ path }) => path.join()));

  const stateOf = (command: string) => {
    const stamp = project.resultStamp(id, command);
    return stamp === undefined
      ? undefined
      : {
          stamp,
          outdated: !study || inputsDigest(command, study, digests) !== project.resultInputs(id, command),
        };
  };
  const result = stateOf(mainCommand(kind));
  return {
    id,
    kind,
    document,
    name: String(document.name || `Case ${id}`),
    problems: [...problems, ...missingForRun(document, kind).filter(({ path }) => !known.has(path.join()))],
    hiddenKeys: hiddenKeys(document, kind),
    program: study?.flow?.model === 'external' ? study.flow.external?.command : undefined,
    result: result && { ...result, stamp: `${result.stamp} ${project.resultInputs(id, 'flutter')}` },
    studies: Object.fromEntries(DESIGN_STUDY_NAMES.map((name) => [name, stateOf(name)])),
  };
}
