import { assessStudy } from './assess-study.ts';
import { sweepStudy } from './sweep-study.ts';
import { transientStudy } from './transient-study.ts';

/** By the names of their commands, under which their results are stored too. */
export const DESIGN_STUDIES = { assess: assessStudy, sweep: sweepStudy, transient: transientStudy };

export const DESIGN_STUDY_NAMES = ['assess', 'sweep', 'transient'] as const;
