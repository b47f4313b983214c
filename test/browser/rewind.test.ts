// The devtools, on games that keep their variables in closures.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { download, poll, press, useBrowser } from '../support/browser.js';

const open = useBrowser();
const scrub = (page, tick) => page.getByRole('slider', { name: 'Timeline' }).fill(String(tick));
const saveReplay = (page) => download(page, 'Save replay');
const lineOf = (text) =>
  readFileSync('test/browser/first-game.ts', 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;

test('a first game scrubs rightly, and the panel names its mistakes where they were written', async () => {
  const page = await open();
  const hashes = await page.evaluate(async () => {
    attachDevtools(
      (window.view = await mount(await loadFirstGame(), stage, {
        autoStart: false,
        capacity: 1024,
        renderer: 'canvas2d',
      })),
    );
    return Array.from({ length: 400 }, () => [view.game.hash(), view.game.run(1)][0]);
  });
  await expect.poll(() => page.getByRole('slider', { name: 'Timeline' }).getAttribute('max')).toBe('400');
  for (const tick of [250, 70, 399, 0, 180]) {
    await scrub(page, tick);
    await poll(page, () => [view.game.tick, view.game.hash()]).toEqual([tick, hashes[tick]]);
  }
  const place = (text) => `test/browser/first-game.ts:${lineOf(text)}:`;
  await expect
    .poll(() => page.getByRole('list', { name: 'Warnings' }).getByRole('listitem').allInnerTexts())
    .toEqual([
      expect.stringMatching(`${place('async')}[^]*is async`),
      expect.stringMatching(`${place('Math.random')}[^]*Math.random, which setup calls`),
      expect.stringMatching(`${place('Math.random')}[^]*the system "timers"`),
      expect.stringMatching(`${place('alpha')}[^]*Use opacity`),
      expect.stringMatching('slow-seek[^]*The system "rise"'),
    ]);
  await page.evaluate(
    () => (view.game.input.push({ type: 'keydown', code: 'KeyX' }), view.game.loop.start()),
  );
  await expect.poll(() => page.getByLabel('Stack').innerText()).toContain(place('X marks'));
  expect(await page.evaluate(() => String(Math.random) + Math.random.name)).toContain('function random');
});

/** A counter that shows only at a message, and ticks that take `ms` each once `window.slow` is set. */
async function hidden(ms, slow = true) {
  const page = await open();
  await page.evaluate(
    async ([ms, slow]) => {
      const now = performance.now.bind(performance);
      window.define = (step = 1) => ({
        name: 'hidden',
        state: { shown: 0 },
        setup(game) {
          let n = 0;
          game.onMessage('show', () => (game.state.shown = n));
          game.system('count', () => {
            for (const start = now(); window.slow && now() < start + ms;);
            n += step;
          });
        },
      });
      window.slow = slow;
      attachDevtools(
        (window.view = await mount(define(), stage, {
          autoStart: false,
          capacity: 64,
          renderer: 'canvas2d',
        })),
      );
      view.game.run(300);
    },
    [ms, slow],
  );
  await expect.poll(() => page.getByRole('slider', { name: 'Timeline' }).getAttribute('max')).toBe('300');
  return page;
}

test.each([0, 2])('a new future saves a replay that loads, with ticks of %d ms', async (ms) => {
  const page = await hidden(ms);
  await scrub(page, 250);
  await poll(page, () => view.game.tick).toBe(250);
  await page.evaluate(() => (view.game.send('show'), view.game.run(5)));
  const replay = await saveReplay(page);
  expect(await page.evaluate((text) => [playReplay(define(), text).state, view.game.state], replay)).toEqual([
    { shown: 250 },
    { shown: 250 },
  ]);
});

test('a long re-run shows its progress, and can be cancelled', async () => {
  const page = await hidden(20, false);
  await page.evaluate(
    () => void ((window.slow = true), (window.reloading = view.reload(define(2))), (window.old = view.game)),
  );
  await expect
    .poll(() => page.getByRole('progressbar', { name: 'Re-run' }).evaluate((bar) => bar.position))
    .toBeGreaterThan(0.03);
  await press(page, 'Cancel');
  expect(await page.evaluate(async () => (await reloading, view.game === old))).toBe(true);

  await page.evaluate(
    () => (
      (window.slow = false),
      view.game.send('show'),
      view.game.run(20),
      view.game.seek(310),
      (window.slow = true)
    ),
  );
  await scrub(page, 305);
  await page.getByText(/Seeking: \d+ of 305/).waitFor();
  await press(page, 'Cancel');
  const [tick, latest] = await page.evaluate(() => [view.game.tick, view.game.history.latest]);
  expect([tick < 305, latest, await page.getByRole('progressbar').count()]).toEqual([true, 320, 0]);
  expect(await page.evaluate(() => ((window.slow = false), view.game.seek(305), view.game.state.shown))).toBe(
    300,
  );
});

test('a replay of changed code opens anyway, at the tick where it parts, and the page keeps hearing the game', async () => {
  const page = await hidden(0);
  await page.evaluate(
    () => (view.game.send('show'), view.game.run(50), view.game.onEmit('hello', () => (window.heard = true))),
  );
  const buffer = Buffer.from(await saveReplay(page));
  await page.evaluate(() => view.reload(define(2)));
  await page
    .getByLabel('Replay file')
    .setInputFiles({ name: 'old.json', mimeType: 'application/json', buffer });
  await press(page, 'Open anyway');
  await poll(page, () => [view.game.tick, view.game.history.latest, view.game.warnings[0]?.tick]).toEqual([
    301, 350, 301,
  ]);
  expect(await page.evaluate(() => (view.game.emit('hello'), window.heard))).toBe(true);
});

test('the State tab is a tree that reaches any value', async () => {
  const page = await open();
  await page.evaluate(async () => {
    class Cell {
      heat = 1;
    }
    const state = { cells: Array.from({ length: 20000 }, () => new Cell()), seen: new Set(['a']) };
    attachDevtools(await show(() => {}, { autoStart: false, renderer: 'canvas2d' }, { state }));
  });
  await page.getByRole('tab', { name: 'State' }).click();
  for (const name of [/^cells/, '10000 … 19999', '12300 … 12399', /^12345Cell/])
    await page.locator('summary', { hasText: name }).click();
  await page.getByRole('textbox', { name: 'state.cells[12345].heat' }).fill('7');
  await page.keyboard.press('Enter');
  await poll(page, () => [view.game.state.cells[12345].heat, view.game.warnings]).toEqual([7, []]);
  expect(await page.locator('summary').count()).toBeLessThan(250);
});
