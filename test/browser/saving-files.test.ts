import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { escapement } from 'escapement/vite';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { poll, useBrowser } from '../support/browser.js';
import { DEPTHS, map, MAP_FILES, picture, tileSet, writeFiles } from '../support/map-project.js';

const open = useBrowser();

const main = (definition) => `import { loadGame } from 'escapement';
  import { mount } from 'escapement/browser';
  import { attachDevtools } from 'escapement/devtools';
  import game from './game';
  const view = await mount(${definition}, document.body, { renderer: 'canvas2d', autoStart: false });
  attachDevtools(view);
  import.meta.hot.accept('./game', (module) => view.reload(module?.default).catch(console.error));`;

/** Runs in the page: the tick, what the tile sets say, and the colour of the first map. */
function look() {
  const { game, canvas } = window.escapement;
  const at = (8 * canvas.width) / game.width;
  window.escapement.render();
  return [
    game.tick,
    game.state.depths,
    [...canvas.getContext('2d').getImageData(at, at, 1, 1).data.slice(0, 3)],
  ];
}

test.each([
  ['with', [escapement()], 'game'],
  ['without', [], 'await loadGame(game)'],
])(
  '%s the vite plugin, saved files reload to the same tick, and broken ones keep the game',
  async (_, plugins, definition) => {
    const root = realpathSync(mkdtempSync(join(tmpdir(), 'escapement-')));
    const save = (path, contents) => writeFiles(root, { [path]: contents });
    writeFiles(root, {
      ...MAP_FILES,
      'src/main.ts': main(definition),
      'index.html': '<script type="module" src="/src/main.ts"></script>',
    });
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(resolve('.'), join(root, 'node_modules/escapement'), 'junction');
    const server = await createServer({
      configFile: false,
      root,
      base: '/my/game/',
      plugins,
      logLevel: 'silent',
      optimizeDeps: {
        include: ['escapement', 'escapement/browser', 'escapement/devtools', 'escapement/tiles'],
      },
      server: { port: 0 },
    });
    onTestFinished(() => server.close().then(() => rmSync(root, { recursive: true })));
    const page = await open((await server.listen()).resolvedUrls.local[0]);
    const alert = () => expect.poll(() => page.getByRole('alert').allInnerTexts());
    await page.waitForFunction(() => window.escapement);
    // A page that was reloaded would be back at tick 0.
    await page.evaluate(() => void window.escapement.game.run(25));
    expect(await page.evaluate(look)).toEqual([25, DEPTHS, [255, 0, 0]]);

    save('art/sand & é.png', picture([9, 9, 9]));
    save('src/twin/art/my tiles.tsx', tileSet('100%.png', 5));
    await poll(page, look).toEqual([25, [1, 5, 3, 4], [9, 9, 9]]);

    save('public/maps/level.tmx', MAP_FILES['public/maps/level.tmx'].slice(0, 150));
    await alert().toEqual([expect.stringContaining('level.tmx')]);
    save('public/maps/level.tmx', map('new.tsx'));
    await alert().toEqual([expect.stringContaining('new.tsx')]);
    expect(await page.evaluate(look)).toEqual([25, [1, 5, 3, 4], [9, 9, 9]]);
    save('public/maps/new.tsx', tileSet('../sets/old tiles.png', 6));
    await poll(page, look).toEqual([25, [1, 5, 3, 6], [9, 9, 9]]);
    await alert().toEqual([]);

    // New code that waits for a file is the code that runs once it is there.
    save('src/game.ts', MAP_FILES['src/game.ts'].replace('maps/level.tmx', 'maps/next.tmx'));
    await alert().toEqual([expect.stringContaining('next.tmx')]);
    save('public/maps/next.tmx', MAP_FILES['public/maps/level.tmx']);
    await poll(page, look).toEqual([25, [1, 5, 3, 4], [9, 9, 9]]);

    save('src/levels/the cave.tmx', map('../twin/art/my tiles.tsx'));
    await poll(page, look).toEqual([25, [5, 5, 3, 4], [0, 255, 0]]);
  },
);
