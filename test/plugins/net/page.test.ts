// What can be said of mountRoom without a page. The rest is in test/browser/net.test.ts.
import { build } from 'esbuild';
import { mountRoom } from 'escapement/net';
import { expect, test } from 'vitest';
import duel from '../../../games/duel/game.js';

const inputsOf = async (...entryPoints) => {
  const options = { bundle: true, write: false, metafile: true, format: 'esm', packages: 'external' };
  const { metafile } = await build({ ...options, entryPoints, outdir: 'unused', external: ['escapement'] });
  return Object.keys(metafile.inputs);
};

test('mountRoom says that it needs a page', () =>
  expect(mountRoom(duel, null, '/rooms', { room: 'a' })).rejects.toThrow(/no page here. Use joinRoom/));

test('the chunk that mountRoom waits for takes no code from the rest', async () => {
  const inputs = await inputsOf('src/plugins/net/page/open-room.ts');
  expect(inputs.filter((file) => !file.startsWith('src/plugins/net/page/'))).toEqual([]);
});

test('the engine, the page and the devtools have nothing of the plugin', async () => {
  const inputs = await inputsOf('src/index.ts', 'src/browser/index.ts', 'src/devtools/index.ts');
  expect(inputs).toContain('src/browser/host.ts');
  expect(inputs.filter((file) => /^src\/(plugins|protocol|rooms|server)\//.test(file))).toEqual([]);
});
