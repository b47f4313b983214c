import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEPTHS, MAP_FILES, tileSet, writeFiles } from '../support/map-project.js';
import { command, run } from './npm.js';
import { browser, installed, root, serve, visit } from './support.js';

const MAPS_TEST = `import { loadGame, playReplay } from 'escapement';
  import { expect, test } from 'vitest';
  import replay from '../replay.json?raw';
  import game from '../src/game';
  test('maps', async () => expect(playReplay(await loadGame(game), replay).state.depths).toEqual([${DEPTHS}]));`;

const PLAY_IN_PAGE = `import { loadGame, playReplay } from 'escapement';
  Object.assign(window, { play: async (replay: string) => playReplay(await loadGame(game), replay).state.depths });`;

test('a new project tests, builds without devtools, and reloads hot, and does so with maps too', async () => {
  const folder = join(root, 'My Game');
  await command(installed, 'new', folder);
  expect(await run(folder, 'npm', 'test')).toMatch(/2 passed/);
  await run(folder, 'npm', 'run', 'lint');
  writeFileSync(join(folder, 'src/dice.ts'), 'export const roll = (): number => Math.random() ** 2;\n');
  await expect(run(folder, 'npm', 'run', 'lint')).rejects.toThrow(/game\.random[^]*2 problems/);
  await run(folder, 'npm', 'run', 'build');
  expect(
    readdirSync(join(folder, 'dist/assets')).filter((file) =>
      /One system|Escapement devtools|escapement-room|WebSocket/.test(
        readFileSync(join(folder, 'dist/assets', file), 'utf8'),
      ),
    ),
  ).toEqual([]);
  await (await visit(join(folder, 'dist'))).waitForSelector('canvas[aria-label=my-game]');

  // What `npm run dev` starts, but with no shell between, so that one kill ends it on any system.
  expect(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).scripts.dev).toBe('vite');
  const address = await serve(folder);
  const page = await browser.newPage();
  await page.goto(address);
  await page.waitForFunction(() => window.escapement?.game.tick > 60);
  expect(await page.evaluate(() => [crossOriginIsolated, escapement.game.warnings])).toEqual([true, []]);
  await page.mouse.move(200, 300);
  await page.waitForFunction(() => escapement.game.shapes()[0].x > 60);
  const [tick, x] = await page.evaluate(
    ({ game } = escapement) => (game.loop.stop(), [game.tick, game.shapes()[0].x]),
  );
  const path = join(folder, 'src/game.ts');
  const original = readFileSync(path, 'utf8');
  writeFileSync(path, original.replace('width: 120', 'width: -1'));
  await expect
    .poll(() => page.getByRole('alert').allInnerTexts())
    .toEqual([expect.stringContaining('width must be zero or more')]);
  writeFileSync(path, original.replace('width: 120', 'width: 120 + 0 * Math.sin(1)'));
  await expect
    .poll(() => page.locator('.warnings code').allInnerTexts())
    .toEqual([expect.stringMatching(/^src\/game\.ts:14:/)]);
  writeFileSync(path, original.replace('width: 120', 'width: 77'));
  await expect
    .poll(() =>
      page.evaluate(({ game } = escapement) => [game.tick, game.shapes()[0].x, game.shapes()[0].width]),
    )
    .toEqual([tick, x, 77]);

  const url = page.url();
  await page.goto('about:blank');
  writeFiles(folder, { ...MAP_FILES, 'test/game.test.ts': MAPS_TEST });
  // vite may reload the page before it has loaded, on meeting a new entry point.
  await page.goto(url, { waitUntil: 'commit' });
  const depths = () => page.evaluate(() => window.escapement?.game.state.depths).catch(() => 'loading');
  await expect.poll(depths, { timeout: 60_000 }).toEqual(DEPTHS);
  await page.waitForFunction(() => window.escapement?.game.tick > 10);
  const replay = await page.evaluate(({ game } = escapement) => (game.loop.stop(), game.exportReplay()));
  const stoppedAt = await page.evaluate(() => escapement.game.tick);
  writeFileSync(join(folder, 'replay.json'), replay);
  writeFileSync(join(folder, 'public/sets/old tiles.tsx'), tileSet('old tiles.png', 9));
  await expect.poll(depths).toEqual([1, 2, 3, 9]);
  expect(await page.evaluate(() => escapement.game.tick)).toBe(stoppedAt);
  await page.close();

  // The dev server's replay holds the hash of each file, and must play in the three other places.
  writeFiles(folder, MAP_FILES);
  await command(folder, 'run', 'src/game.ts', '--replay', 'replay.json');
  expect(await run(folder, 'npm', 'test')).toMatch(/1 passed/);
  appendFileSync(join(folder, 'src/main.ts'), PLAY_IN_PAGE);
  await run(folder, 'npm', 'run', 'build');
  const scripts = readdirSync(join(folder, 'dist/assets')).filter((file) => file.endsWith('.js'));
  expect(
    scripts.filter((file) =>
      /escapement:saved|etag"|etag`/.test(readFileSync(join(folder, 'dist/assets', file), 'utf8')),
    ),
  ).toEqual([]);
  const built = await visit(join(folder, 'dist'));
  await built.waitForFunction(() => window.play);
  expect(await built.evaluate((text) => window.play(text), replay)).toEqual(DEPTHS);
});
