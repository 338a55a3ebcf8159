import { type ExportFormat, EXPORTS } from '../../main/api/wire.ts';
import type {
  CaseDocument,
  CaseView,
  JobRequest,
  KeyPath,
  NewCaseRequest,
  ProjectView,
} from '../../main/api/types.ts';
import { download } from '../download.ts';
import { call, request } from './client.ts';
import { clusterRequest } from './cluster.ts';
import { withValue } from './document.ts';
import { inOrder, remember, saved } from './saving.ts';
import { casePath, jobKey, notify, reportError, useApp } from './store.ts';

interface Changed {
  readonly project: ProjectView;
}

const caseById = (id: number) => useApp.getState().project?.cases.find((item) => item.id === id);

export function clearJob(caseId: number): void {
  useApp.setState(({ jobs, project }) => {
    const key = jobKey(project?.id, caseId);
    return { jobs: jobs[key]?.state === 'running' ? jobs : { ...jobs, [key]: undefined } };
  });
}

function storeDocument(caseId: number, document: CaseDocument): void {
  const path = casePath(caseId);
  clearJob(caseId);
  useApp.setState(({ project }) => ({
    caseId,
    project: project && {
      ...project,
      cases: project.cases.map((item) => (item.id === caseId ? { ...item, document } : item)),
    },
  }));
  void inOrder(() => call<Changed>('PUT', path, { document }));
}

/** Changes one key of a case, saves it, and makes it undoable. */
export function editCase(caseId: number, path: KeyPath, value: unknown, label: string): void {
  const before = caseById(caseId)?.document ?? {};
  const after = withValue(before, path, value);
  if (JSON.stringify(before) === JSON.stringify(after)) return;
  storeDocument(caseId, after);
  remember({
    label,
    key: `${caseId} ${path.join('.')}`,
    undo: () => storeDocument(caseId, before),
    redo: () => storeDocument(caseId, after),
  });
}

function setPresent(ids: readonly number[], isPresent: boolean): void {
  for (const path of ids.map(casePath))
    void inOrder(() =>
      isPresent ? call<Changed>('POST', `${path}/restore`) : call<Changed>('DELETE', path),
    );
  if (isPresent) useApp.setState({ caseId: ids[0] });
}

async function add(
  label: string,
  suffix: string,
  body: unknown,
  view = 'setup',
): Promise<number | undefined> {
  const path = `/projects/${useApp.getState().project?.id}/cases${suffix}`;
  const answer = await inOrder(() => call<Changed & { added: number[] }>('POST', path, body));
  if (!answer) return undefined;
  useApp.setState({ caseId: answer.added[0], view });
  remember({
    label,
    undo: () => setPresent(answer.added, false),
    redo: () => setPresent(answer.added, true),
  });
  return answer.added[0];
}

export const addCase = (wanted: NewCaseRequest): Promise<unknown> => add('new case', '', wanted);

export const importCases = async (files: File[]): Promise<void> =>
  void (await add('import', '/import', files));

export function deleteCase({ id, name }: CaseView): void {
  setPresent([id], false);
  remember({
    label: `deleting ${name}`,
    undo: () => setPresent([id], true),
    redo: () => setPresent([id], false),
  });
  notify(`Deleted ${name}. Undo brings it back with its results.`);
}

/** Stores a file in the project, with any that it includes, and names it at a key of the case. */
export async function attachFile(caseId: number, path: KeyPath, files: File[], label: string): Promise<void> {
  const address = `${casePath(caseId)}/files`;
  const answer = await inOrder(() => call<Changed & { name: string }>('POST', address, files));
  if (answer) editCase(caseId, path, answer.name, label);
}

async function save(name: string, path: string): Promise<void> {
  await saved();
  await request('GET', path).then(async (response) => download(name, await response.blob()), reportError);
}

export const exportCase = ({ id, name }: CaseView): Promise<void> =>
  save(`${name}.yaml`, `${casePath(id)}/yaml`);

export const exportResults = ({ id, name }: CaseView, format: ExportFormat): Promise<void> =>
  save(`${name}${EXPORTS[format].ending}`, `${casePath(id)}/export/${format}`);

export const exportFile = (caseId: number, name: string): Promise<void> =>
  save(name, `${casePath(caseId)}/files?name=${encodeURIComponent(name)}`);

export async function startJob(caseId: number, wanted: JobRequest): Promise<void> {
  await saved();
  const problems = caseById(caseId)?.problems ?? [];
  if (problems.length > 0) {
    useApp.setState({ caseId, view: 'setup' });
    notify(
      `${problems.length === 1 ? 'One field needs' : `${problems.length} fields need`} attention before a run.`,
    );
    requestAnimationFrame(() =>
      document.querySelector<HTMLElement>('.field.invalid :is(input, select, button)')?.focus(),
    );
    return;
  }
  if (caseById(caseId)?.program && !wanted.allowProgram)
    return useApp.setState({ caseId, dialog: 'consent', awaitingConsent: wanted });
  useApp.setState(({ view }) => ({ view: view === 'setup' ? 'verdict' : view }));
  await call('POST', `${casePath(caseId)}/job`, { ...wanted, cluster: clusterRequest() }).catch(reportError);
}

export const runCase = (caseId: number): Promise<void> => startJob(caseId, {});

/** Makes a case of one point of a sweep, and runs it or marches it in time. */
export async function openPoint(caseId: number, at: readonly number[], study?: 'transient'): Promise<void> {
  const added = await add('new case', '', { copyOf: caseId, at }, study ? 'impact' : 'verdict');
  if (added) await startJob(added, { study });
}

export async function cancelRun(caseId: number): Promise<void> {
  await call('DELETE', `${casePath(caseId)}/job`).catch(reportError);
}
