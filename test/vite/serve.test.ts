import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { escapement } from 'escapement/vite';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { readFile } from '../../src/game/plugins/read-file.js';
import { map, tileSet, writeFiles } from '../support/map-project.js';
import { singleFiles, withScript } from '../support/single-file.js';

const SET = tileSet('a.png', 1);
const CODE = 'export const answer: number = 42;';

async function serve(plugins, allow = '.') {
  const top = realpathSync(mkdtempSync(join(tmpdir(), 'escapement-')));
  writeFiles(top, {
    'game/src/a set.tsx': SET,
    'game/src/view.tsx': CODE,
    'game/src/level.tmx': map('../../shared/set.tsx'),
    'game/src/menu.sfc': withScript("export default new URL('./level.tmx', import.meta.url);"),
    'shared/set.tsx': SET,
  });
  const server = await createServer({
    configFile: false,
    root: join(top, 'game'),
    base: '/base/',
    plugins,
    logLevel: 'silent',
    server: { port: 0, fs: { allow: [allow] } },
  });
  onTestFinished(() => server.close().then(() => rmSync(top, { recursive: true })));
  const urlOf = (path) => new URL(path, server.resolvedUrls.local[0]).href;
  await server.listen();
  const level = (await server.transformRequest('/src/level.tmx?url')).code.split('"')[1];
  return { urlOf, outside: new URL('../../shared/set.tsx', urlOf(level)).href };
}

const read = async (url) => Buffer.from(await readFile(url)).toString();
const get = async (url) => (await fetch(url)).text();

test('tile sets and what a plugin reads come as they are, and modules are still compiled', async () => {
  const { urlOf, outside } = await serve([escapement(), singleFiles()], '..');
  expect([await get(urlOf('src/a set.tsx')), await read(urlOf('src/view.tsx')), await read(outside)]).toEqual(
    [SET, CODE, SET],
  );
  expect(await get(urlOf('src/view.tsx'))).toContain('answer = 42');
  expect(await get(urlOf('src/menu.sfc?import'))).toMatch(/^import .* from ".*level\.tmx\?.*url"/m);
});

test("vite's limits on what it serves hold, and the error names the remedy", async () => {
  await expect(read((await serve([escapement()])).outside)).rejects.toThrow('server.fs.allow');
});

test('a tile set that vite has tried to compile is an error that names the plugin', async () => {
  await expect(read((await serve([])).urlOf('src/a set.tsx'))).rejects.toThrow('escapement/vite');
});
