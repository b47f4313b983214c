import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { command, run } from './npm.js';
import { root, source, visit, withPackage } from './support.js';

const PLUGIN_SAMPLE = /^```ts\n([^]*?)^```/m.exec(readFileSync('docs/plugins.md', 'utf8'))[1];

/** Runs in a page, on a view of that sample: how many of the cells' centres are dark, at each tick. */
function countHoles(ticks) {
  const { game, canvas } = window.view;
  const context = new OffscreenCanvas(20, 15).getContext('2d', { willReadFrequently: true });
  context.imageSmoothingEnabled = false;
  game.run(Math.max(...ticks));
  return ticks.map((tick) => {
    game.seek(tick);
    window.view.render();
    context.drawImage(canvas, 0, 0, 20, 15);
    return context.getImageData(0, 0, 20, 15).data.filter((value, i) => i % 4 === 0 && value < 50).length;
  });
}

test("the docs' plugin verifies, draws and rewinds, from the tarball", async () => {
  const folder = withPackage();
  writeFileSync(join(folder, 'game.ts'), PLUGIN_SAMPLE);
  expect(JSON.parse(await command(folder, 'verify', 'game.ts', '--json'))).toMatchObject({
    ok: true,
    warnings: [],
  });
  const ticks = [600, 0, 250];
  const holes = [];
  for (const tick of ticks)
    holes.push(
      JSON.parse(await command(folder, 'run', 'game.ts', '--ticks', String(tick), '--seed', '4', '--json'))
        .state.holes,
    );
  expect(new Set(holes).size).toBe(3);
  const script = `import { mount } from 'escapement/browser'; import game from './game.ts';
    window.view = await mount(game, document.body, { seed: 4, history: true, autoStart: false, renderer: location.hash.slice(1) || 'auto' });`;
  writeFileSync(join(folder, 'index.html'), `<!doctype html><script type="module">${script}</script>`);
  await build({ configFile: false, root: folder, base: './', logLevel: 'error' });
  for (const [renderer, other] of [
    ['webgl2', 'canvas-2d'],
    ['canvas2d', 'webgl2'],
  ]) {
    const page = await visit(join(folder, 'dist'), undefined, `#${renderer}`);
    await page.waitForFunction(() => window.view);
    expect(await page.evaluate(countHoles, ticks)).toEqual(holes);
    const fetched = await page.evaluate(() =>
      performance.getEntriesByType('resource').map(({ name }) => name),
    );
    expect(fetched.filter((url) => url.includes(`/${other}-`))).toEqual([]);
  }
});

test('a folder of src/plugins becomes an entry point, a part of the API report, and a file beside the single one', async () => {
  const copy = join(root, 'with-plugin');
  cpSync(source, copy, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !/[\\/](\.git|test)$/.test(path),
  });
  mkdirSync(join(copy, 'src/plugins/ice'), { recursive: true });
  writeFileSync(join(copy, 'src/plugins/ice/index.ts'), PLUGIN_SAMPLE);
  const manifest = JSON.parse(readFileSync(join(copy, 'package.json'), 'utf8'));
  manifest.exports['./ice'] = {
    types: './dist/plugins/ice/index.d.ts',
    default: './dist/plugins/ice/index.js',
  };
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
  await run(copy, process.execPath, 'scripts/build-package.js');
  const report =
    "const { formatReport, readApi } = await import('./scripts/api.js'); console.log(formatReport(readApi()));";
  expect(await run(copy, process.execPath, '--input-type=module', '-e', report)).toMatch(
    /# escapement\/ice\n[^]*export ice:/,
  );
  const script =
    "import { mount } from './standalone.js'; import game from './standalone-ice.js'; window.view = await mount(game, document.body, { history: true, autoStart: false });";
  writeFileSync(join(copy, 'dist/index.html'), `<!doctype html><script type="module">${script}</script>`);
  const page = await visit(join(copy, 'dist'));
  await page.waitForFunction(() => window.view);
  expect(await page.evaluate(countHoles, [0, 9000])).toEqual([0, 300]);
});
