import type { ServerEvent } from '../../main/api/types.ts';
import { fromBytes } from '../../main/api/wire.ts';

const TOKEN_KEY = 'bladecycle-token';

/** Moves the browser host's secret out of the address, so that it is not bookmarked or shared. */
export function keepToken(): void {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token) localStorage.setItem(TOKEN_KEY, token);
}

function encoded(body: unknown): BodyInit | undefined {
  if (!Array.isArray(body)) return body === undefined ? undefined : JSON.stringify(body);
  const form = new FormData();
  for (const file of body as File[]) form.append('files', file);
  return form;
}

/** @param body JSON data, or a list of files */
export async function request(method: string, path: string, body?: unknown): Promise<Response> {
  const headers = { Authorization: `Bearer ${localStorage.getItem(TOKEN_KEY)}` };
  const response = await fetch(`/api${path}`, { method, headers, body: encoded(body) }).catch(() => {
    throw new Error('BladeCycle does not answer. It may have been ended in its terminal.');
  });
  if (response.ok) return response;
  const { error } = (await response.json().catch(() => ({ error: response.statusText }))) as {
    error: string;
  };
  throw new Error(error);
}

export async function call<T>(method: string, path: string, body?: unknown): Promise<T> {
  const response = await request(method, path, body);
  const isBinary = response.headers.get('Content-Type') === 'application/msgpack';
  return isBinary
    ? fromBytes<T>(new Uint8Array(await response.arrayBuffer()))
    : ((await response.json()) as T);
}

/** Passes on the server's events until the connection ends. */
export async function listen(onConnect: () => void, onEvent: (event: ServerEvent) => void): Promise<void> {
  const { body } = await request('GET', '/events');
  onConnect();
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (rest + chunk.value).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) if (line) onEvent(JSON.parse(line) as ServerEvent);
  }
}
