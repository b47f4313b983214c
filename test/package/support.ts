// The package as a user meets it: installed outside the checkout, and served as plain files.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { preview } from 'vite';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/chromium.js';
import { env } from './npm.js';

export const { root, source, tarball, installed } = inject('package');

export let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser?.close());

/** An empty folder in which the installed package can be imported. */
export const withPackage = () => mkdtempSync(join(installed, 'game-'));

/** Opens a folder of plain files at a sub-path. */
export async function visit(folder, options, hash = '') {
  const server = await preview({
    configFile: false,
    root: folder,
    base: '/some/where/',
    appType: 'mpa',
    build: { outDir: '.' },
    preview: { port: 0 },
    logLevel: 'silent',
  });
  const page = await browser.newPage(options);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'response',
    (response) =>
      response.status() >= 400 && !response.url().endsWith('favicon.ico') && problems.push(response.url()),
  );
  onTestFinished(async () => {
    await page.close();
    await server.close();
    expect(problems).toEqual([]);
  });
  await page.goto(server.resolvedUrls.local[0] + hash);
  return page;
}

/** Starts a project's dev server, and gives its address. */
export async function serve(folder) {
  const server = spawn(process.execPath, ['node_modules/vite/bin/vite.js', '--port', '0'], {
    cwd: folder,
    env: { ...env, NO_COLOR: '1' },
  });
  onTestFinished(async () => void (server.kill() && (await once(server, 'exit'))));
  let output = '';
  server.stdout.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output).toMatch(/http:\/\/localhost:\d+\//);
  return /http:\/\/localhost:\d+\//.exec(output)[0];
}
