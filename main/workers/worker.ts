import { parentPort, Worker, workerData } from 'node:worker_threads';
import { type HelperBrief, serveCrew } from '../../solver/kernels/crew.ts';
import { KnownInputs } from './known-inputs.ts';
import {
  type Answer,
  fromFailure,
  type TaskProgress,
  type TaskReply,
  type TaskRequest,
  toFailure,
} from './messages.ts';
import { type TaskName, TASKS } from './tasks.ts';
import { serveTeam, type TeamBrief, teamThreads } from './team-threads.ts';

const PROGRESS_INTERVAL_MS = 50;

const reply = (message: TaskReply) => parentPort?.postMessage(message, []);

function startHelper(brief: HelperBrief): void {
  // A helper that fails to start is never given work.
  new Worker(import.meta.filename, { workerData: brief }).on('error', () => {});
}

const known = new KnownInputs();
let onAnswer: (answer: Answer) => void = () => {};

function ask(question: unknown): Promise<unknown> {
  return new Promise((resolve, reject) => {
    onAnswer = (answer) =>
      'failure' in answer ? reject(fromFailure(answer.failure)) : resolve(answer.output);
    reply({ question });
  });
}

async function runTask({ task, input, spareThreads }: TaskRequest): Promise<void> {
  let reportedAt = 0;
  const onProgress: TaskProgress = (...progress) => {
    if (!progress[1] && performance.now() < reportedAt + PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    reply({ progress });
  };
  try {
    const context = {
      onProgress,
      ask,
      spareThreads: { count: spareThreads, start: startHelper },
      inTeam: teamThreads(import.meta.filename, onProgress),
    };
    reply({ output: await TASKS[task as TaskName](known.restored(input) as never, context) });
  } catch (error) {
    reply({ failure: toFailure(error) });
  }
}

const brief = workerData as HelperBrief | TeamBrief | null;
if (brief && 'job' in brief) serveTeam(brief, reply);
else if (brief) serveCrew(brief);
else
  parentPort?.on('message', (message: TaskRequest | Answer) =>
    'task' in message ? runTask(message) : onAnswer(message),
  );
