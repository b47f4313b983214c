import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { command, install, run } from './npm.js';
import { installed, root, source, tarball, visit, withPackage } from './support.js';

test.each([
  ['tarball', () => installed],
  ['git', () => install(join(root, 'git'), `git+${pathToFileURL(source)}`)],
])('installed from a %s, its entry points, types and command work', async (_, get) => {
  const folder = await get();
  cpSync('test/fixtures/typed-game.ts', join(folder, 'game.ts'));
  const exported =
    "for (const entry of ['', '/browser', '/devtools', '/standalone']) console.log(Object.keys(await import('escapement' + entry)).filter((key) => /^(mount|createGame|attach)/.test(key)).join());";
  expect(await run(folder, process.execPath, '--input-type=module', '-e', exported)).toBe(
    'createGame\nmount\nattachDevtools\nattachDevtools,createGame,mount\n',
  );
  expect(
    await run(
      folder,
      process.execPath,
      resolve('node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'game.ts',
    ),
  ).toBe('');
  expect(JSON.parse(await command(folder, 'run', 'game.ts', '--ticks', '5', '--json')).state).toEqual({
    score: 10,
  });
});

test('a back end imports nothing, so no bundler can make it wait for the page that waits for it', () => {
  for (const path of ['canvas-2d.js', 'webgl/webgl2.js'])
    expect(readFileSync(join(source, 'dist/browser', path), 'utf8')).not.toMatch(/\bimport\b/);
});

test('a production build has the code of the components that it imports', async () => {
  const folder = withPackage();
  const script = `import { createGame, Gravity, Solid } from 'escapement';
    const game = createGame({ name: 'fall', setup({ add }) {
      add.circle({ x: 50, y: 0, radius: 10 }).with(Solid).with(Gravity);
      add.rect({ x: 0, y: 100, width: 100, height: 10 }).with(Solid, { type: 'static' });
    } });
    game.run(200);
    window.height = Math.round(game.shapes()[0].y);`;
  writeFileSync(join(folder, 'index.html'), `<!doctype html><script type="module">${script}</script>`);
  await build({ configFile: false, root: folder, base: './', logLevel: 'error' });
  const page = await visit(join(folder, 'dist'));
  await expect.poll(() => page.evaluate(() => window.height)).toBe(90);
});

test('publint is clean', async () => {
  expect(
    (await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer } })).messages,
  ).toEqual([]);
});
