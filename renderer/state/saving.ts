import type { ProjectView } from '../../main/api/types.ts';
import { call } from './client.ts';
import { type Change, notify, reportError, useApp } from './store.ts';

const SAME_CHANGE_MS = 1500;

let queue: Promise<unknown> = Promise.resolve();

/**
 * Sends requests one at a time, in order. The screen shows an edit before it is stored, so the server's
 * view of the project replaces the screen's only when nothing more is on its way.
 *
 * @returns the answer, or nothing after an error, which is shown
 */
export function inOrder<T extends { project: ProjectView }>(send: () => Promise<T>): Promise<T | undefined> {
  const projectId = useApp.getState().project?.id;
  useApp.setState(({ unsaved }) => ({ unsaved: unsaved + 1 }));
  const done = queue.then(async () => {
    const answer = await send().catch(reportError);
    const stored =
      answer?.project ?? (await call<ProjectView>('GET', `/projects/${projectId}`).catch(() => undefined));
    useApp.setState(({ unsaved, project }) => ({
      unsaved: unsaved - 1,
      project: unsaved === 1 && stored && stored.id === project?.id ? stored : project,
    }));
    return answer ?? undefined;
  });
  queue = done;
  return done;
}

/** Resolves once every change so far is stored. */
export const saved = (): Promise<unknown> => queue;

export function refreshProject(): Promise<unknown> {
  const id = useApp.getState().project?.id;
  return id
    ? inOrder(async () => ({ project: await call<ProjectView>('GET', `/projects/${id}`) }))
    : Promise.resolve();
}

export function remember(change: Omit<Change, 'at'>): void {
  useApp.setState(({ past }) => {
    const last = past.at(-1);
    const at = Date.now();
    const continues = change.key !== undefined && last?.key === change.key && at - last.at < SAME_CHANGE_MS;
    return {
      past: continues
        ? past.with(past.length - 1, { ...change, at, undo: last.undo })
        : [...past, { ...change, at }],
      future: [],
    };
  });
}

export function undo(): void {
  const { past, future } = useApp.getState();
  const change = past.at(-1);
  if (!change) return;
  useApp.setState({ past: past.slice(0, -1), future: [...future, { ...change, key: undefined }] });
  change.undo();
  notify(`Undone: ${change.label}`);
}

export function redo(): void {
  const { past, future } = useApp.getState();
  const change = future.at(-1);
  if (!change) return;
  useApp.setState({ past: [...past, change], future: future.slice(0, -1) });
  change.redo();
  notify(`Redone: ${change.label}`);
}
