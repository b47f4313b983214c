import { describe, expect, test } from 'vitest';
import { poll, useBrowser } from '../support/browser.js';
import { expectClose } from '../support/index.js';

const open = useBrowser(['--autoplay-policy=document-user-activation-required']);

describe('the canvas', () => {
  test('fits its container, and follows it and the pixel ratio', async () => {
    const page = await open(undefined, { deviceScaleFactor: 2 });
    const size = () => [
      view.canvas.clientWidth,
      view.canvas.clientHeight,
      view.canvas.width,
      view.canvas.height,
    ];
    await page.evaluate(() =>
      show(() => {}).then(() => void (stage.style.cssText = 'width:1000px;height:300px')),
    );
    await poll(page, size).toEqual([400, 300, 800, 600]);
    await page.evaluate(() => void (stage.style.cssText = 'width:200px'));
    await poll(page, size).toEqual([200, 150, 400, 300]);
    const session = await page.context().newCDPSession(page);
    await session.send('Emulation.setDeviceMetricsOverride', {
      width: 1280,
      height: 720,
      deviceScaleFactor: 3,
      mobile: false,
    });
    await poll(page, size).toEqual([200, 150, 600, 450]);
  });

  test.each([
    [
      'scaled and translated',
      'transform:translate(30px,40px) scale(.5);transform-origin:0 0',
      '',
      [30 + 100, 40 + 75],
    ],
    ['bordered and padded', '', 'border:10px solid;padding:5px;margin:0', [15 + 200, 15 + 150]],
    ['rotated', 'transform:rotate(180deg)', '', [600, 450]],
    ['in a scrolled page', 'margin:1000px 0 2000px', '', [200, 150 + 100]],
  ])('maps the pointer when it is %s', async (_, container, canvas, point) => {
    const page = await open(undefined, { deviceScaleFactor: 2 });
    await page.evaluate(
      async (styles) => {
        await show(() => {});
        stage.style.cssText += styles[0];
        view.canvas.style.cssText += styles[1];
        scrollTo(0, 900);
      },
      [container, canvas],
    );
    await page.mouse.click(...point);
    await poll(page, () => view.game.input.pointer.x).not.toBe(0);
    expectClose(
      await page.evaluate(() => [view.game.input.pointer.x, view.game.input.pointer.y]),
      [200, 150],
      0.01,
    );
  });
});

test('mounting and destroying 20 times leaves nothing behind', async () => {
  const page = await open();
  const session = await page.context().newCDPSession(page);
  const listeners = async () => {
    const found = [];
    for (const expression of ['window', 'document']) {
      const { objectId } = (await session.send('Runtime.evaluate', { expression })).result;
      found.push(
        ...(await session.send('DOMDebugger.getEventListeners', { objectId })).listeners.map(
          ({ type }) => type,
        ),
      );
    }
    return found.sort();
  };
  const cycle = (times) =>
    page.evaluate(async (count) => {
      const ticks = [];
      for (let i = 0; i < count; i++) {
        const view = await mount(await loadGame('dodgeball'), stage, { capacity: 100 });
        attachDevtools(view);
        while (!window.Howler?._howls.length) await passFrames(1);
        view.destroy();
        ticks.push([view.game, view.game.tick]);
      }
      await passFrames(3);
      const frame = window.requestAnimationFrame;
      let requests = 0;
      window.requestAnimationFrame = (callback) => (requests++, frame(callback));
      await new Promise((resolve) => setTimeout(resolve, 200));
      window.requestAnimationFrame = frame;
      return [
        requests,
        ticks.every(([game, tick]) => game.tick === tick),
        document.querySelectorAll('#stage *, escapement-devtools').length,
        Howler._howls.length,
        window.escapement,
      ];
    }, times);
  // howler sets up its own listeners once.
  await cycle(1);
  const before = await listeners();
  expect(await cycle(20)).toEqual([0, true, 0, 0, undefined]);
  expect(await listeners()).toEqual(before);
});

describe('assets', () => {
  test('load behind a progress bar, before setup', async () => {
    const page = await open();
    const held = new Promise((resolve) => page.route('**/gear.png', resolve));
    const mounted = page.evaluate(
      async () =>
        (await show((game) => (game.state.width = game.add.image({ source: 'gear' }).width))).game.state
          .width,
    );
    await poll(page, () => document.querySelector('progress')?.position).toBeCloseTo(2 / 3);
    await (await held).continue();
    expect([await mounted, await page.locator('progress').count()]).toEqual([192, 0]);
  });

  test.each(['images', 'sounds', 'fonts'])('a failure among %s names the asset and its URL', async (kind) => {
    const page = await open();
    const result = await page.evaluate(
      (key) =>
        show(() => {}, {}, { assets: { [key]: { hero: '/missing.bin' } } }).catch(({ code, message }) => [
          code,
          message,
          stage.children.length,
        ]),
      kind,
    );
    expect(result).toEqual(['asset-failed', expect.stringMatching(/"hero" from \/missing\.bin/), 0]);
  });

  test.each(['webgl2', 'canvas2d'])(
    'a font that arrives late is measured and drawn anew by %s, and replays',
    async (renderer) => {
      const page = await open();
      const result = await page.evaluate(async (name) => {
        const setup = (game) =>
          (game.state.label = game.add.label({ y: 50, text: 'iiiiiiii', font: '40px Late, serif' }));
        await show(setup, { renderer: name });
        const inkEnds = () =>
          pixelsOf(view).data.reduce(
            (most, value, i) => (value < 128 ? Math.max(most, (i >> 2) % 800) : most),
            0,
          );
        const before = [view.game.state.label.width, inkEnds()];
        document.fonts.add(
          await new FontFace(
            'Late',
            ['DejaVu Sans Mono', 'Liberation Mono', 'Courier New', 'Menlo']
              .map((local) => `local("${local}")`)
              .join(),
          ).load(),
        );
        await passFrames(40);
        const replayed = playReplay(view.game.engine.definition, view.game.exportReplay());
        return [
          view.game.state.label.width > before[0] * 1.5,
          inkEnds() > before[1] * 1.5,
          replayed.state.label.width === view.game.state.label.width,
        ];
      }, renderer);
      expect(result).toEqual([true, true, true]);
    },
  );
});

test('sound drops what is stale, pauses with the loop and the tab, and is silent in a re-run', async () => {
  const page = await open();
  const session = await page.context().newCDPSession(page);
  // Playwright's own evaluate would count as a click.
  const quietly = async (action) =>
    (
      await session.send('Runtime.evaluate', {
        expression: `(${action})()`,
        awaitPromise: true,
        returnByValue: true,
      })
    ).result.value;
  const playing = () =>
    quietly(() => Howler._howls.map((howl) => howl._sounds.filter((sound) => !sound._paused).length));
  await quietly(async () => {
    const sounds = {
      effect: ['/missing.ogg', '/games/platformer/music.wav'],
      tune: '/games/platformer/music.wav',
    };
    await show(
      (game) => (
        game.sound.play('tune', { loop: true, volume: 0.5, rate: 2 }),
        game.onMessage('play', () => game.sound.play('effect'))
      ),
      { history: true },
      { assets: { sounds } },
    );
    while (!window.Howler?._howls.every((howl) => howl.state() === 'loaded')) await passFrames(1);
    for (let i = 0; i < 50; i++) view.game.send('play');
    await passFrames(5);
  });
  expect([await quietly(() => Howler.ctx.state), await playing()]).toEqual(['suspended', [0, 0]]);
  await page.mouse.click(100, 100);
  await expect.poll(playing).toEqual([0, 1]);
  expect(
    await quietly(() =>
      [Howler._howls[1]._sounds[0]].map((sound) => [sound._volume, sound._rate, sound._loop]),
    ),
  ).toEqual([[0.5, 2, true]]);

  await quietly(() => view.game.send('play'));
  await expect.poll(playing).toEqual([1, 1]);
  await quietly(() => view.game.loop.stop());
  await expect.poll(playing).toEqual([0, 0]);
  await quietly(
    ({ game } = view) => (
      [0, game.tick].forEach((tick) => game.seek(tick)),
      game.loop.start(),
      (game.sound.muted = true)
    ),
  );
  await expect.poll(playing).toEqual([1, 1]);
  expect(await quietly(() => Howler._howls[1]._sounds[0]._volume)).toBe(0);

  await quietly(() => Howler.ctx.suspend().then(() => document.dispatchEvent(new Event('visibilitychange'))));
  await expect.poll(() => quietly(() => Howler.ctx.state)).toBe('running');
});

test.each([
  [
    'version 1',
    () => localStorage.setItem('escapement:test', '{"version":1,"values":{"best":7}}'),
    7,
    '{"version":1,"values":{"best":8}}',
  ],
  [
    'corrupt',
    () => localStorage.setItem('escapement:test', '{"vers'),
    0,
    '{"version":1,"values":{"best":1}}',
  ],
  ['newer', () => localStorage.setItem('escapement:test', '{"version":2}'), 0, '{"version":2}'],
  [
    'blocked',
    () => Object.defineProperty(window, 'localStorage', { get: () => null.denied }),
    0,
    'unreadable',
  ],
])('saved values survive storage that is %s', async (_, before, found, stored) => {
  const page = await open(undefined, { before });
  const result = await page.evaluate(async () => {
    await show(({ storage, state }) => storage.set('best', (state.found = storage.get('best', 0)) + 1));
    return [
      view.game.state.found,
      view.game.storage.get('best', 0),
      await (async () => localStorage.getItem('escapement:test'))().catch(() => 'unreadable'),
    ];
  });
  expect(result).toEqual([found, found + 1, stored]);
});

test('saved values survive a second game, a restart, a reload of the code and a full localStorage', async () => {
  const page = await open();
  const result = await page.evaluate(async () => {
    const definition = {
      name: 'test',
      capacity: 8,
      state: { stored: [] },
      setup(game) {
        const { storage, state } = game;
        storage.set('runs', storage.get('runs', 0) + 1);
        game.onMessage('score', (n) =>
          state.stored.push(storage.set('best', Math.max(storage.get('best', 0), n))),
        );
      },
    };
    const [first, second] = [await mount(definition, stage), await mount(definition, stage)];
    const score = ({ game }, n) => {
      game.send('score', n);
      game.run(1);
      return JSON.parse(localStorage.getItem('escapement:test')).values;
    };
    const seen = [score(first, 5), score(second, 4)];
    first.restart();
    seen.push(score(second, 7));
    await first.reload({ ...definition });
    seen.push(score(first, 6));
    for (let size = 1 << 22, i = 0; size >= 1;) {
      try {
        localStorage.setItem(String.fromCharCode(256 + i++), 'x'.repeat(size));
      } catch {
        size >>= 1;
      }
    }
    seen.push(score(first, 1e15));
    const { stored } = playReplay(definition, first.game.exportReplay()).state;
    first.restart();
    return { seen, stored, kept: first.game.storage.get('best', 0) };
  });
  expect(result).toEqual({
    seen: [
      [2, 5],
      [2, 5],
      [3, 7],
      [3, 7],
      [3, 7],
    ].map(([runs, best]) => ({ runs, best })),
    stored: [true, false],
    kept: 1e15,
  });
});

test('a bad mount leaves the page as it was', async () => {
  const page = await open();
  const result = await page.evaluate(async () => {
    const attempts = [
      mount({ name: 'a', setup() {} }, null),
      show(() => {}, { renderer: 'svg' }),
      show((game) => game.add.rect({})),
    ];
    return [
      ...(await Promise.all(attempts.map((attempt) => attempt.catch((error) => error.code)))),
      stage.children.length,
    ];
  });
  expect(result).toEqual(['invalid-value', 'invalid-value', 'invalid-value', 0]);
});
