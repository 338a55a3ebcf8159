import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { _electron } from 'playwright-core';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../main/package-files.ts';
import { newFolder } from '../support/command.ts';

const require = createRequire(import.meta.url);

// Electron's package writes this file once it has its binary; asking it sooner would start a download.
const hasBinary = existsSync(packagePath('node_modules', 'electron', 'path.txt'));
const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY);
const canLaunch = (hasBinary && hasDisplay) || Boolean(process.env.BLADECYCLE_REQUIRE_ELECTRON);

test("the builder's configuration is valid, and names files that exist", async () => {
  const { validateConfiguration } = require('app-builder-lib/out/util/config/config');
  const configuration = parse(readFileSync(packagePath('electron-builder.yml'), 'utf8'));
  const logger = { isEnabled: false, add() {} };
  await expect(validateConfiguration(configuration, logger)).resolves.toBeUndefined();
  await expect(validateConfiguration({ ...configuration, asarr: true }, logger)).rejects.toThrow(/asarr/);
  const { extraMetadata, linux, win, mac } = configuration;
  expect(
    [extraMetadata.main, linux.icon, win.icon, mac.icon].filter((path) => !existsSync(packagePath(path))),
  ).toEqual([]);
});

test.skipIf(!canLaunch)('the desktop application launches locked down, and runs an example', async () => {
  const env = { ...process.env, BLADECYCLE_HOME: newFolder() };
  const desktop = await _electron.launch({
    executablePath: require('electron'),
    args: [packagePath('dist', 'electron.js')],
    env,
  });
  try {
    const page = await desktop.firstWindow();
    await page.getByRole('button', { name: /^Imported matrices/ }).click();
    expect(await page.getByRole('region', { name: 'Verdict' }).textContent()).toContain('Flutters, held at');
    await page.getByText('Up to date').waitFor();

    expect(
      await page.evaluate(() => [typeof process, typeof globalThis.require, window.open('about:blank')]),
    ).toEqual(['undefined', 'undefined', null]);
    await desktop.evaluate(({ Menu }) =>
      Menu.getApplicationMenu()
        .items.flatMap((menu) => menu.submenu.items)
        .find((item) => item.label === 'Start page')
        .click(),
    );
    await page.getByRole('region', { name: 'Examples' }).waitFor();
  } finally {
    await desktop.close();
  }
});
