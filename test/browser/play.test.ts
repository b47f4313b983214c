import { playReplay } from 'escapement';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { download, onScreen, poll, press, useBrowser } from '../support/browser.js';
import { GAMES } from '../support/games.js';

const open = useBrowser();

test('DodgeBall is played with real clicks, stepped, profiled and lost, and replays in Node', async () => {
  const page = await open('?game=dodgeball&seed=1');
  const aimAndClick = async () => {
    const y = await page.evaluate(() => escapement.game.shapes().find((shape) => shape.type === 'rect')?.y);
    if (y !== undefined) await page.mouse.click(...(await onScreen(page, 100, y + 15)));
    return page.evaluate(() => escapement.game.state.score);
  };
  await expect.poll(aimAndClick, { interval: 400 }).toBeGreaterThan(0);

  await press(page, 'Stop');
  await poll(page, () => escapement.game.loop.state).toBe('stopped');
  const tick = await page.evaluate(() => escapement.game.tick);
  await page.waitForTimeout(300);
  await press(page, 'Step');
  await poll(page, () => [escapement.game.loop.state, escapement.game.tick]).toEqual(['stopped', tick + 1]);
  const row = page.getByRole('table', { name: 'Time per system' }).getByRole('row', { name: /^hit / });
  await expect.poll(async () => Number(await row.getByRole('cell').nth(1).textContent())).toBeGreaterThan(30);

  await page.getByRole('slider', { name: 'Speed' }).fill('4');
  await press(page, 'Start');
  await poll(page, () => escapement.game.state.over).toBe(true);
  const [replay, hash, score] = await page.evaluate(({ game } = escapement) => [
    game.exportReplay(),
    game.hash(),
    game.state.score,
  ]);
  expect(playReplay(GAMES.dodgeball, replay).hash()).toBe(hash);

  await page.reload();
  await poll(page, () => window.escapement?.game.storage.get('best', 0)).toBe(score);
});

test.each(Object.keys(GAMES))(
  '%s runs in the gallery, and what it measured there replays in Node',
  async (name) => {
    // Nothing here looks at the picture, which software GL takes most of the time to draw.
    const page = await open(`?game=${name}`, { deviceScaleFactor: 0.5 });
    await page.mouse.click(...(await onScreen(page, 100, 100)));
    await page.keyboard.press('Space');
    await poll(page, () => escapement.game.tick).toBeGreaterThan(30);
    const [replay, hash, error] = await page.evaluate(({ game } = escapement) => [
      game.exportReplay(),
      game.hash(),
      game.loop.error,
    ]);
    expect(await page.locator('.source').first().textContent()).toContain('defineGame');
    await page.close();
    expect([playReplay(GAMES[name], replay).hash(), error]).toEqual([hash, null]);
  },
);

test("the page's controls step the sort, and change the swarm", async () => {
  const sorting = await open('?game=sorting');
  await sorting.getByRole('slider', { name: 'Pace' }).press('End');
  await sorting.locator('main').getByRole('button', { name: 'Start' }).click();
  await poll(sorting, () => escapement.game.state.placed.every(Boolean)).toBe(true);
  await sorting.close();
  const swarm = await open('?game=swarm');
  await swarm.getByRole('textbox', { name: 'Bodies' }).fill('500');
  await poll(swarm, () => escapement.game.world.count).toBe(502);
});

test('the sketchpad orbits and zooms, takes a dropped OBJ file, and gives one back', async () => {
  const page = await open('?game=sketchpad');
  await page.mouse.move(...(await onScreen(page, 700, 500)));
  await page.mouse.down();
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 200)));
  await page.mouse.move(...(await onScreen(page, 600, 500)));
  await page.mouse.wheel(0, 300);
  await poll(page, ({ orbit } = escapement.game.state) => orbit.yaw < 0 && orbit.distance > 600).toBe(true);
  await page.mouse.up();
  await press(page, 'Orthographic');
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], 'house.obj'));
      return transfer;
    },
    [...Buffer.from(`\ufeff${readFileSync('test/fixtures/house.obj', 'utf8')}`, 'utf16le')],
  );
  await page.dispatchEvent('.stage canvas', 'drop', { dataTransfer });
  await poll(page, () => [escapement.game.mesh.faces.length, escapement.game.camera3d.mode]).toEqual([
    2,
    'orthographic',
  ]);
  expect((await download(page, 'Download OBJ')).match(/^[vfl] /gm)).toHaveLength(9);
});

const middleOf = (locator) =>
  locator.boundingBox().then(({ x, y, width, height }) => [x + width / 2, y + height / 2]);

test('gems is started, swiped and paused by touch', async () => {
  const page = await open('?game=gems&seed=7', { hasTouch: true });
  const touch = await page.context().newCDPSession(page);
  const tap = async (name) =>
    page.touchscreen.tap(
      ...(await middleOf(page.locator('[data-escapement-overlay]').getByRole('button', { name }))),
    );
  await tap('Play');
  await poll(page, () => escapement.game.state.gems.length).toBe(63);
  const cells = await page.evaluate(async () =>
    (await new Function('return import("/scripts/demos.js")')()).findMatch(escapement.game),
  );
  for (const [i, type] of ['touchStart', 'touchMove'].entries()) {
    const [x, y] = await onScreen(page, ...cells[i]);
    await touch.send('Input.dispatchTouchEvent', { type, touchPoints: [{ x, y }] });
  }
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await poll(page, () => escapement.game.state.score).toBeGreaterThanOrEqual(30);
  for (const [name, scene] of [
    ['Pause', 'pause'],
    ['Resume', 'play'],
  ]) {
    await tap(name);
    await poll(page, () => escapement.game.scenes.current).toBe(scene);
  }
});

test('the platformer is played by two fingers and by a gamepad', async () => {
  const page = await open('?game=platformer', { hasTouch: true });
  const touch = await page.context().newCDPSession(page);
  const hero = () =>
    page.evaluate(() =>
      ['x', 'y'].map((key) => escapement.game.shapes().find((shape) => shape.name === 'hero')?.[key]),
    );
  await page.touchscreen.tap(
    ...(await middleOf(page.getByRole('button', { name: 'Play', exact: true }).first())),
  );
  await expect.poll(hero).toEqual([80, 352]);
  const touchPoints = await Promise.all(
    [150, 712].map(async (stageX, id) =>
      ((point) => ({ id, x: point[0], y: point[1] }))(await onScreen(page, stageX, 398)),
    ),
  );
  await page.evaluate(
    ({ game } = escapement) =>
      void game.system(
        'watch',
        () => (window.jumped ||= game.input.isDown('jump') && game.input.isDown('right')),
      ),
  );
  await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
  await expect.poll(async () => (await hero())[0] > 110 && page.evaluate(() => window.jumped)).toBe(true);
  await touch.send('Input.dispatchTouchEvent', { type: 'touchCancel', touchPoints: [] });
  await page.evaluate(() => void (navigator.getGamepads = () => [{ buttons: [], axes: [-1, 0] }]));
  await expect.poll(async () => (await hero())[0]).toBeLessThan(20);
});

test('an unknown game is named as text', async () => {
  const page = await open('?x&game=<img src=x>');
  expect(await page.getByRole('alert').textContent()).toContain('<img src=x>');
  expect(await page.locator('.card').count()).toBe(Object.keys(GAMES).length);
});
