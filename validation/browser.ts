import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type Browser, chromium } from 'playwright-core';
import { COMMAND } from './programs.ts';

/** WebGL 2 in software, and no traffic of the browser's own. */
const FLAGS = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-background-networking', '--disable-component-update', '--disable-quic'];

/** The Chromium in BLADECYCLE_CHROMIUM; else on Linux the one from npm, and elsewhere the installed Chrome. */
export async function launchChromium(): Promise<Browser> {
  const fromNpm = async () => (await import('@sparticuz/chromium')).default.executablePath();
  const executablePath = process.env.BLADECYCLE_CHROMIUM ?? (process.platform === 'linux' ? await fromNpm() : undefined);
  return chromium.launch({ executablePath, channel: executablePath ? undefined : 'chrome', args: FLAGS });
}

export interface Served {
  readonly link: string;
  /** What it printed up to the link. */
  readonly output: string;
  /** Resolves with the exit status. */
  stop(): Promise<number | null>;
}

async function outputUpToLink(child: ChildProcess): Promise<string> {
  let output = '';
  for await (const chunk of child.stdout?.iterator({ destroyOnReturn: false }) ?? []) {
    output += String(chunk);
    if (/http:\S+\s/.test(output)) return output;
  }
  throw new Error(`The application did not start:\n${output}`);
}

/** Starts the built command on its own user folder, with no display, and waits for its link. */
export async function serve(home: string, args: readonly string[] = ['open']): Promise<Served> {
  const env = { ...process.env, BLADECYCLE_HOME: home, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const child = spawn(process.execPath, [COMMAND, ...args], { env, stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = once(child, 'exit');
  process.on('exit', () => child.kill());
  const output = await outputUpToLink(child);
  return {
    output,
    link: /http:\S+/.exec(output)?.[0] ?? '',
    async stop() {
      child.kill('SIGINT');
      return (await exited)[0] as number | null;
    },
  };
}
