// Installs the package as a user would, from its tarball and from its git repository, and uses each copy.
// It is JavaScript, and is run by the machine's own Node, because the installed command must work from that.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';

const scratch = mkdtempSync(join(tmpdir(), 'bladecycle-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** @param {string} cwd @param {string} program @param {string[]} words */
const output = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 26 });

/** The tracked files as they are now, committed or not, in a repository of their own. */
function repository() {
  const folder = join(scratch, 'repository');
  for (const name of output('.', 'git', 'ls-files', '-z').split('\0').filter(Boolean))
    cpSync(name, join(folder, name));
  output(folder, 'git', 'init');
  output(folder, 'git', 'add', '.');
  output(folder, 'git', '-c', 'user.name=BladeCycle', '-c', 'user.email=none', 'commit', '-m', 'Copy');
  return `git+${pathToFileURL(folder)}`;
}

/** @param {string} folder @param {string} command */
async function requireServed(folder, command) {
  const child = spawn(command, ['open'], {
    cwd: folder,
    env: { ...process.env, BLADECYCLE_HOME: folder, DISPLAY: '', WAYLAND_DISPLAY: '' },
  });
  const exited = once(child, 'exit');
  try {
    let printed = '';
    for await (const chunk of child.stdout.iterator({ destroyOnReturn: false }))
      if (/http:\S+\s/.test((printed += chunk))) break;
    assert.match(await (await fetch(/http:\S+/.exec(printed)?.[0] ?? '')).text(), /<title>BladeCycle/);
  } finally {
    child.kill('SIGINT');
    await exited;
  }
}

const tarball = join(
  scratch,
  output('.', 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1) ?? '',
);
for (const [name, source] of Object.entries({ tarball, git: repository() })) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  output(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  const command = join(folder, 'node_modules', '.bin', 'bladecycle');
  output(folder, command, 'example', 'worn-shroud');
  assert.equal(JSON.parse(output(folder, command, 'run', 'worn-shroud/case.yaml', '--json')).converged, true);
  await requireServed(folder, command);

  cpSync('docs/preload-study.mjs', join(folder, 'study.mjs'));
  assert.match(output(folder, process.execPath, 'study.mjs', 'worn-shroud/case.yaml'), /µm/);
  const checks = [
    '--noEmit',
    '--strict',
    '--allowJs',
    '--checkJs',
    '--module',
    'nodenext',
    '--typeRoots',
    resolve('node_modules/@types'),
    '--types',
    'node',
  ];
  output(folder, resolve('node_modules/.bin/tsc'), ...checks, 'study.mjs');
  console.log(`From the ${name}, under Node ${process.versions.node}: run, open and the typed library work.`);
}
