#!/usr/bin/env node
// The `bladecycle` command. It runs on any Node from 20 on, and moves to the pinned one where that is
// newer: better-sqlite3 crashes on Node 20, which also lacks relaxed SIMD.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';

const REQUIRED_MAJOR = 24;

function pinnedNode(): string | undefined {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return ['node.exe', 'node'].map((name) => join(folder, 'bin', name)).find((path) => existsSync(path));
  } catch {
    return undefined;
  }
}

function relaunch(): void {
  const node = pinnedNode();
  if (!node) {
    console.error(
      `bladecycle needs Node ${REQUIRED_MAJOR}, and its own copy is missing. Install it again with install scripts allowed.`,
    );
    process.exitCode = 1;
    return;
  }
  const child = spawn(node, process.argv.slice(1), { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}

if (Number.parseInt(process.versions.node, 10) < REQUIRED_MAJOR) {
  relaunch();
} else {
  const { main } = await import('./program.ts');
  process.exitCode = await main(process.argv.slice(2));
}
