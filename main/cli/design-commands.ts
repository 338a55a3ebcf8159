import { ConvergenceError, InputError } from '../../solver/errors.ts';
import { quoted } from '../../solver/formats/text.ts';
import { assessStudy } from '../design/assess-study.ts';
import { sweepStudy } from '../design/sweep-study.ts';
import { transientStudy } from '../design/transient-study.ts';
import { assessText, sweepText, transientText } from './design-texts.ts';
import { print } from './print.ts';
import type { StudyOptions } from './session.ts';
import { studyCase } from './study-commands.ts';

/** Each flag stands for a key of the case, so the stored case says what was done. */
function withKeys(options: StudyOptions, keys: Record<string, unknown>): StudyOptions {
  const given = Object.entries(keys).filter(([, value]) => value !== undefined);
  return {
    ...options,
    set: [...(options.set ?? []), ...given.map(([key, value]) => `${key}=${JSON.stringify(value)}`)],
  };
}

export async function assessCommand(
  path: string,
  options: StudyOptions & { families?: number },
): Promise<void> {
  const report = await studyCase(
    'assess',
    path,
    withKeys(options, { 'assess.families': options.families }),
    assessStudy,
  );
  print(report, assessText, options);
  if (!report.converged)
    throw new ConvergenceError(
      'The assessment is incomplete. The warnings name each wave that failed, and why.',
    );
}

/** Reads "key=from..to", with ":points" and ":log" after it if they are wanted. A unit after `to` alone serves both ends. */
function axisOf(text: string) {
  const [, key, from, to, points, spacing] =
    /^\s*([\w.-]+)=(.+?)\.\.([^:]+)(?::\s*(\d+))?(?::\s*(log|linear))?\s*$/.exec(text) ?? [];
  if (key === undefined)
    throw new InputError(
      `--vary ${quoted(text)}: write it as key=from..to:points, such as "flow.mach=0.5..0.8:16".`,
    );
  const unitOf = (end: string) => end.trim().replace(/^[+−-]?[\d.,]+(e[+-]?\d+)?/i, '');
  return {
    key,
    from: from.trim() + (unitOf(from) ? '' : unitOf(to)),
    to: to.trim() + (unitOf(to) ? '' : unitOf(from)),
    points: points && Number(points),
    spacing,
  };
}

export async function sweepCommand(path: string, options: StudyOptions & { vary?: string[] }): Promise<void> {
  print(
    await studyCase('sweep', path, withKeys(options, { sweep: options.vary?.map(axisOf) }), sweepStudy),
    sweepText,
    options,
  );
}

export async function transientCommand(
  path: string,
  options: StudyOptions & { from?: string; shape?: string; periods?: number },
): Promise<void> {
  const keys = {
    'transient.from': options.from,
    'transient.shape': options.shape,
    'transient.periods': options.periods,
  };
  const { report } = await studyCase('transient', path, withKeys(options, keys), transientStudy);
  print(report, transientText, options);
  if (report.outcome === 'undecided')
    throw new ConvergenceError('The march ended before its outcome was plain. Give it more --periods.');
}
