import { parentPort } from 'node:worker_threads';
import { type TaskProgress, type TaskReply, type TaskRequest, toFailure } from './messages.ts';
import { type TaskName, TASKS } from './tasks.ts';

const PROGRESS_INTERVAL_MS = 50;

const reply = (message: TaskReply) => parentPort?.postMessage(message, []);

parentPort?.on('message', async ({ task, input }: TaskRequest) => {
  let reportedAt = 0;
  const onProgress: TaskProgress = (...progress) => {
    if (!progress[1] && performance.now() < reportedAt + PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    reply({ progress });
  };
  try {
    reply({ output: await TASKS[task as TaskName](input as never, onProgress) });
  } catch (error) {
    reply({ failure: toFailure(error) });
  }
});
