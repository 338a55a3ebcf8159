import { isDeepStrictEqual } from 'node:util';
import type { Job, JobRequest } from '../api/types.ts';
import { CaseError } from '../case/case-error.ts';
import type { CaseDocument } from '../case/case-input.ts';
import { parseCase } from '../case/parse-case.ts';
import { hasFlutterCurve } from '../case/schema.ts';
import { solveStudy, type Study } from '../cluster/solve-study.ts';
import { DESIGN_STUDIES } from '../design/studies.ts';
import { programFolder } from '../external/program.ts';
import type { Project } from '../store/project.ts';
import { cascadeStudy } from '../study/cascade-study.ts';
import { flutterStudy } from '../study/flutter-study.ts';
import { runStudy } from '../study/run-study.ts';
import { saveResult } from '../study/saved-results.ts';
import { type StageEvent, Stages } from '../study/stages.ts';
import { CancelledError, LeftError, type WorkerPool } from '../workers/pool.ts';
import { caseKind } from './case-view.ts';

interface Running {
  job: Job;
  readonly pool: WorkerPool;
  finished?: Promise<void>;
}

/** The job with one more event. A stage that has finished once stays as it is. */
function advanced(job: Job, { coupling, ...event }: StageEvent): Job {
  const known = job.stages.findIndex(({ stage }) => stage === event.stage);
  if (job.stages[known]?.share === 1) return job;
  const residuals = [...job.residuals];
  if (coupling) residuals[coupling.start] = [...(residuals[coupling.start] ?? []), coupling.change];
  return {
    ...job,
    residuals: Array.from(residuals, (changes) => changes ?? []),
    stages: known < 0 ? [...job.stages, event] : job.stages.with(known, event),
  };
}

/** The runs under way, each on threads of its own so that it can be stopped alone. They outlive a page. */
export class Jobs {
  readonly #running = new Map<string, Running>();
  readonly #newPool: () => WorkerPool;
  readonly #onChange: (job: Job) => void;

  constructor(newPool: () => WorkerPool, onChange: (job: Job) => void) {
    this.#newPool = newPool;
    this.#onChange = onChange;
  }

  get all(): Job[] {
    return Array.from(this.#running.values(), ({ job }) => job);
  }

  /** Starts a run of the case as it is now, in place of any that is under way. */
  async start(
    projectId: string,
    project: Project,
    caseId: number,
    document: CaseDocument,
    request: JobRequest = {},
  ): Promise<void> {
    const key = `${projectId} ${caseId}`;
    while (this.#running.has(key)) await this.cancel(projectId, caseId);
    const running: Running = {
      pool: this.#newPool(),
      job: { projectId, caseId, state: 'running', stages: [], residuals: [], saved: 0 },
    };
    const update = (job: Job) => running.job.state === 'running' && this.#onChange((running.job = job));
    this.#running.set(key, running);
    update(running.job);

    const stages = new Stages(running.pool, project, (event) => update(advanced(running.job, event)), {
      folder: programFolder(project.path),
      allows: (command) => isDeepStrictEqual(command, request.allowProgram),
    });
    running.finished = (async () => {
      let outcome: Partial<Job> = { state: 'done' };
      try {
        await runCase(project, caseId, document, request, stages, () =>
          update({ ...running.job, saved: running.job.saved + 1 }),
        );
      } catch (error) {
        const problems = error instanceof CaseError ? error.problems : undefined;
        outcome =
          error instanceof CancelledError
            ? { state: 'cancelled' }
            : { state: 'failed', error: (error as Error).message, problems };
      }
      update({ ...running.job, ...outcome });
      await running.pool.close();
      this.#running.delete(key);
    })();
  }

  async cancel(projectId: string, caseId: number, reason?: CancelledError): Promise<void> {
    const running = this.#running.get(`${projectId} ${caseId}`);
    await Promise.all([running?.pool.close(reason), running?.finished]);
  }

  /** Their tasks on a cluster go on. */
  async cancelAll(): Promise<void> {
    await Promise.all(
      this.all.map(({ projectId, caseId }) => this.cancel(projectId, caseId, new LeftError())),
    );
  }
}

/** The limit cycles are stored as soon as they are known, and the flutter curve follows, but for the annulus's, which takes hours. */
async function runCase(
  project: Project,
  caseId: number,
  document: CaseDocument,
  { study: wanted, cluster }: JobRequest,
  stages: Stages,
  onSaved: () => void,
): Promise<void> {
  const study = parseCase(document);
  const files = project.files(caseId);
  const solve = async <T>(command: string, work: Study<T>) => {
    const value = await solveStudy(project.path, command, work, { study, files, stages }, cluster);
    saveResult(project, caseId, command, { study, files, stages, value });
    onSaved();
    return value;
  };
  // A march is judged against the run, so that is brought up to date with it.
  if (wanted === 'transient') await solve('run', runStudy);
  if (wanted) return void (await solve<unknown>(wanted, DESIGN_STUDIES[wanted]));
  if (caseKind(document) === 'section') return void (await solve('cascade', cascadeStudy));
  const run = await solve('run', runStudy);
  if (study.flow && hasFlutterCurve(study.flow) && !study.flow.annulus && !run.model.flutter)
    await solve('flutter', flutterStudy);
}
