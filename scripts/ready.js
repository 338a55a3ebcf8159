// Installs and builds whatever is missing or older than its sources. It is JavaScript because it runs
// on the machine's own Node, before the pinned one is installed.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = ['solver', 'main', 'renderer', 'scripts'];

/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Its output goes to standard error, which keeps a command's JSON clean. @param {string} command */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const installed = 'node_modules/.package-lock.json';
if (changedAt(installed) < changedAt('package-lock.json')) run('npm ci --include=dev --loglevel=error');

const sources = SOURCES.flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
);
if ([installed, ...sources].some((path) => changedAt(path) > changedAt('dist/.built')))
  run('npm run --silent build');
