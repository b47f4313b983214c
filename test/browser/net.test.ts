// Real pages, playing through the dev server's rooms.
import { playReplay } from 'escapement';
import { joinRoom } from 'escapement/net';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket as NodeSocket } from 'ws';
import duel from '../../games/duel/game.js';
import { download, poll, press, useBrowser } from '../support/browser.js';

const open = useBrowser();
const SMALL = { viewport: { width: 420, height: 320 } };

/** Mounts the duel as `window.match`, and gives the seat, or the error's code. */
const enter = (page, room, more = {}) =>
  page.evaluate(
    async ({ drifting, ...options }) => {
      const [{ mountRoom }, game] = await Promise.all([loadNet(), loadGame('duel')]);
      stage.style.cssText = 'width: 400px';
      window.sockets = [];
      class Listed extends WebSocket {
        constructor(url) {
          super(url);
          sockets.push(this);
        }
      }
      try {
        const all = { renderer: 'canvas2d', WebSocket: Listed, ...options };
        const setup = (made) => {
          game.setup(made);
          if (drifting) made.system('drift', () => window.drifts && made.random.float());
        };
        window.match = await mountRoom({ ...game, setup }, stage, '/escapement-rooms', all);
        return match.player;
      } catch (error) {
        return error.code;
      }
    },
    { room, ...more },
  );

async function pair(room, options) {
  const pages = [await open(undefined, SMALL), await open(undefined, SMALL)];
  for (const [seat, page] of pages.entries()) expect(await enter(page, room, options)).toBe(seat);
  for (const page of pages) await poll(page, () => match.game.scenes.current).toBe('round');
  return pages;
}

/** How many pixels of the lower left of the court have the gold of "You win". */
const goldOf = (page) =>
  page.evaluate(() => {
    const { data, width, height } = pixelsOf(match.view);
    const isPlace = (i) => i % width < width * 0.4 && i / width > height * 0.6;
    return data.filter((red, i) => i % 4 === 0 && red === 0xf5 && data[i + 1] === 0xb9 && isPlace(i / 4))
      .length;
  });

test('two pages play a match, only the winner is told so, and their replays agree in Node', async () => {
  const [red, blue] = await pair('match', { params: { rounds: 1 } });
  await blue.evaluate(() => void (match.addedDelay = 100));
  await red.keyboard.down('KeyD');
  await poll(red, () => match.game.state.balls[1].holder).toBe(0);
  await red.keyboard.up('KeyD');
  await red.keyboard.press('Space');
  for (const page of [red, blue]) await poll(page, () => match.game.state.scores).toEqual([1, 0]);
  expect([(await goldOf(red)) > 100, await goldOf(blue)]).toEqual([true, 0]);

  const tick = await red.evaluate(() => match.game.tick);
  const games = [];
  for (const page of [red, blue]) {
    await poll(page, () => match.confirmedTick).toBeGreaterThan(tick);
    const game = playReplay(duel, await page.evaluate(() => match.exportReplay()), { history: true });
    game.seek(tick);
    games.push([game.state.scores, game.hash()]);
    expect(await page.evaluate(() => [match.desync, match.game.warnings])).toEqual([null, []]);
  }
  expect(games[0]).toEqual([[1, 0], games[1][1]]);
  expect(await blue.evaluate(() => match.stats.rollbacks)).toBeGreaterThan(0);
});

test('a reload regains the seat, a duplicated tab does not, and destroying the view frees it', async () => {
  const [red, blue] = await pair('seats');
  const secret = await blue.evaluate(() => match.secret);
  await blue.reload();
  const left = await blue.evaluate(() => ({ ...sessionStorage }));
  expect(await enter(blue, 'seats')).toBe(1);
  expect(await blue.evaluate(() => match.secret)).toBe(secret);

  // A window that a page opens gets a copy of its sessionStorage, as a duplicate does.
  const [copy] = await Promise.all([
    blue.waitForEvent('popup'),
    blue.evaluate(() => void window.open(location.href)),
  ]);
  await copy.waitForFunction(() => window.loadNet);
  expect(await copy.evaluate(() => JSON.stringify(sessionStorage))).toContain(secret);
  expect(await enter(copy, 'seats')).toBe('connection-failed');
  expect(await copy.getByRole('alert').textContent()).toMatch(/^Could not join the room.*seat/);
  expect(await blue.evaluate(() => match.status)).toBe('playing');

  await poll(red, () => match.game.scenes.current).toBe('round');
  await blue.evaluate(() => match.view.destroy());
  expect(await blue.evaluate(() => [stage.children.length, sessionStorage.length])).toEqual([0, 0]);
  await poll(red, () => match.game.scenes.current).toBe('wait');
  // It tries the secret first, which no longer has a seat.
  await copy.evaluate((entries) => void Object.assign(sessionStorage, entries), left);
  expect(await enter(copy, 'seats')).toBe(1);
  expect(await copy.getByRole('alert').count()).toBe(0);
});

test('a closed tab gets its seat back, a live one keeps it, and a third person watches', async () => {
  const third = await open(undefined, SMALL);
  const url = new URL('/escapement-rooms', third.url()).href.replace('http', 'ws');
  const red = await joinRoom(duel, url, { room: 'tabs', WebSocket: NodeSocket });
  onTestFinished(() => red.close());
  async function newTab() {
    const [page] = await Promise.all([
      third.context().waitForEvent('page'),
      third.evaluate(() => void window.open(location.href, '_blank', 'noopener')),
    ]);
    await page.waitForFunction(() => window.loadNet);
    return page;
  }
  const sit = async (page) => [
    await enter(page, 'tabs', { watchIfFull: true }),
    await page.evaluate(() => match.secret),
  ];
  const [first, second] = [await newTab(), await newTab()];
  // As in a crash, the first has no time to say that it has gone. The third has no Web Locks, as on plain HTTP.
  await first.evaluate(() => addEventListener('pagehide', (event) => event.stopImmediatePropagation()));
  await third.evaluate(() => void delete Navigator.prototype.locks);
  const seat = await sit(first);
  expect(seat).toEqual([1, expect.any(String)]);

  for (const [sitting, next] of [
    [first, second],
    [second, third],
  ]) {
    expect(await sit(next)).toEqual([null, null]);
    expect(await next.getByRole('status').textContent()).toMatch(/^You are watching/);
    expect(await sitting.evaluate(() => match.status)).toBe('playing');
    await Promise.all([sitting.waitForEvent('close'), sitting.close({ runBeforeUnload: true })]);
    await next.evaluate(() => match.view.destroy());
    // The news of a closed tab takes a moment to reach another's process.
    await poll(next, async () =>
      navigator.locks
        ? (await navigator.locks.query()).held.length === 0
        : Object.values(localStorage).some((entry) => JSON.parse(entry).page === null),
    ).toBe(true);
    expect(await sit(next)).toEqual(seat);
  }
  await third.evaluate(() => match.view.destroy());
  expect(await third.evaluate(() => Object.keys(localStorage))).toEqual([]);
});

test('the player is told of a lost connection and of a desync, and a hidden tab runs on', async () => {
  const [red, blue] = await pair('notices', { drifting: true });
  const notice = await blue.evaluate(async () => {
    sockets[0].close();
    const { shadowRoot } = document.querySelector('escapement-room');
    while (!shadowRoot.textContent) await passFrames(1);
    return shadowRoot.textContent;
  });
  expect(notice).toContain('Reconnecting');
  await blue.getByRole('status').waitFor({ state: 'detached' });

  // A change from outside a tick would be undone, so this one is made within them.
  await red.evaluate(() => void (window.drifts = true));
  await blue.getByRole('alert').waitFor();
  const tick = await blue.evaluate(() => match.desync);
  expect(await blue.getByRole('alert').textContent()).toContain(`differ at tick ${tick}.`);
  expect(playReplay(duel, await download(blue, 'Download the replay')).tick).toBeGreaterThanOrEqual(tick);

  const hiddenAt = await blue.evaluate(async () => {
    window.requestAnimationFrame = () => 0;
    Object.defineProperty(document, 'hidden', { value: true });
    document.dispatchEvent(new Event('visibilitychange'));
    return match.game.tick;
  });
  await poll(blue, () => match.confirmedTick).toBeGreaterThan(hiddenAt + 45);
});

test('the gallery starts a match, whose devtools show its figures, add delay, and cannot harm it', async () => {
  const page = await open('?game=duel&renderer=canvas2d');
  await Promise.all([page.waitForURL(/room=/), press(page, 'Play online')]);
  expect(await page.getByLabel('Link to share').inputValue()).toBe(page.url());
  await page.getByRole('tab', { name: 'Network' }).click();
  const figure = async (name) =>
    parseInt(await page.getByRole('row', { name }).getByRole('cell').last().textContent());
  await page.getByRole('slider', { name: 'Added delay' }).fill('300');
  await expect.poll(() => figure('Round trip')).toBeGreaterThan(200);
  const confirmed = await figure('Confirmed tick');
  expect(confirmed).toBeGreaterThan(0);
  expect(await figure('Rollbacks')).toBeLessThanOrEqual(await page.evaluate(() => match.stats.rollbacks));

  expect(await page.getByRole('button', { name: 'Stop', exact: true }).count()).toBe(0);
  const refusals = await page.evaluate(async () => {
    const { view } = match;
    const calls = [() => view.seek(0), () => view.restart(), () => view.reload({ name: 'x', setup() {} })];
    const results = await Promise.allSettled(calls.map(async (call) => call()));
    return results.map(({ reason }) => reason?.message);
  });
  for (const message of refusals) expect(message).toContain('the game is online');

  const { tick } = playReplay(duel, await download(page, 'Save replay'));
  expect(tick).toBeGreaterThanOrEqual(confirmed);
  expect(tick).toBeLessThanOrEqual(await page.evaluate(() => match.confirmedTick));
  await expect.poll(() => figure('Confirmed tick')).toBeGreaterThan(tick);
});
