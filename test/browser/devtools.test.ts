import { expect, test } from 'vitest';
import { download, onScreen, poll, press, useBrowser } from '../support/browser.js';

const open = useBrowser();
const MARKUP = '<img src=x onerror=alert(1)>';

/** A stopped game at tick 100, with a walker that moves 1 a tick, and a wall that it touches. */
async function debugging({ capacity = 64, ...options } = {}) {
  const page = await open(undefined, options);
  await page.evaluate(
    async ([markup, capacity]) => {
      const Legs = defineComponent('Legs', { pace: { type: 'u8', default: 1 } });
      window.define = (factor = 1) => ({
        name: 'walker',
        state: { steps: 0, note: markup, failAt: -1, slowAt: -1 },
        setup(game) {
          const walker = game.add
            .circle({ x: 100, y: 100, radius: 30, fill: 'red', name: markup })
            .with(Legs)
            .with(Collider);
          game.add.rect({ y: 120, width: 800, height: 40 }).with(Collider);
          game.timer({ delay: 5000, command: 'chime' }).start();
          game.system('walk', () => {
            if (game.tick === game.state.failAt) throw new Error(markup);
            if (game.tick === game.state.slowAt) window.clock += 40;
            walker.move(walker.get(Legs).pace * factor, game.input.isDown('KeyS') ? 1 : 0);
            game.state.steps++;
          });
        },
      });
      window.view = await mount(window.define(), stage, {
        seed: 1,
        autoStart: false,
        capacity,
        renderer: 'canvas2d',
      });
      view.game.run(100);
      window.devtools = attachDevtools(view);
    },
    [MARKUP, capacity],
  );
  const tab = (name) => page.getByRole('tab', { name }).click();
  const at = (tick, x = 100 + tick) =>
    poll(page, () => [view.game.tick, view.game.shapes()[0].x]).toEqual([tick, x]);
  const type = async (name, text) => {
    await page.getByRole('textbox', { name }).fill(text);
    await page.keyboard.press('Enter');
  };
  const save = (name) => download(page, name);
  return { page, tab, at, type, save, text: (locator) => expect.poll(() => locator.innerText()) };
}

test('the transport and the timeline move through time, by keyboard too', async () => {
  const { page, at, text } = await debugging();
  await press(page, 'Back');
  await at(99);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await at(100);
  await page.getByRole('slider', { name: 'Timeline' }).fill('20');
  await page.keyboard.press('ArrowRight');
  await at(21);
  // Passing over the stage must not throw the future away.
  await page.mouse.move(300, 300);
  await press(page, 'Call');
  await at(22);
  await text(page.getByRole('status', { name: 'Run state' })).toBe('stopped');
  expect(await page.evaluate(() => view.game.history.latest)).toBe(100);
  await page.mouse.click(300, 300);
  expect(
    await page.evaluate(
      ({ loop, history } = view.game) => (loop.start(), loop.advance(1000), loop.stop(), history.latest),
    ),
  ).toBe(27);
  await text(page.getByText('coalesced')).toBe('55 ticks coalesced');
});

test('a breakpoint stops before a system, and stepping it lists what it changed', async () => {
  const { page, tab, text } = await debugging();
  await tab('Systems');
  await page.getByRole('checkbox', { name: 'Break before walk' }).check();
  await press(page, 'Start');
  await text(page.locator('[aria-current=step]')).toBe('walk');
  await press(page, 'One system');
  await text(page.getByRole('table', { name: 'Changes' }).locator('tbody')).toBe(
    `game\tstate.steps\t100\t101\n#1 circle ${MARKUP}\tTransform.x\t200\t201`,
  );
  await text(page.locator('[aria-current=step]')).toBe('motion');
});

test('edits show at once, are checked, and are in the saved replay', async () => {
  const { page, tab, at, type, save, text } = await debugging();
  await tab('Inspector');
  await page.mouse.click(...(await onScreen(page, 200, 90)));
  await type('Legs.pace', '999');
  await text(page.getByRole('alert')).toContain('from 0 to 255');
  await type('Legs.pace', '5');
  await type('Transform.x', '300');
  await at(100, 300);
  await tab('State');
  await type('state.steps', '7');
  expect(await page.getByRole('textbox', { name: 'state.note' }).inputValue()).toBe(MARKUP);
  await text(page.getByRole('table', { name: 'Timers' }).locator('tbody')).toBe(
    'chime\t5000 ms\t3333.3 ms\t299',
  );
  await press(page, 'Step');
  await at(101, 305);
  const [file, hash] = [await save('Save replay'), await page.evaluate(() => view.game.hash())];
  await page.evaluate(() => view.game.run(50));
  const chooser = page.getByLabel('Replay file');
  const choose = (replay) =>
    chooser.setInputFiles({ name: 'run.json', mimeType: 'application/json', buffer: Buffer.from(replay) });
  await choose(file.slice(0, 99));
  await text(page.getByRole('alert')).toContain('truncated');
  await at(151, 555);
  await choose(file);
  await poll(page, () => [view.game.hash(), view.game.state.steps]).toEqual([hash, 8]);
  expect(await page.locator('img').count()).toBe(0);
});

test('an edit shows and stays through seeks, the mouse and a reload, and one that waits says so', async () => {
  const { page, tab, at, type, text } = await debugging();
  const scrub = async (tick, x) => {
    await page.getByRole('slider', { name: 'Timeline' }).fill(String(tick));
    await at(tick, x);
  };
  const shown = (name) => expect.poll(() => page.getByRole('textbox', { name }).inputValue());
  const waiting = page.getByRole('status', { name: 'Waiting input' });
  await tab('Inspector');
  await page.getByRole('option').first().click();
  await type('Transform.x', '300');
  await scrub(50);
  await scrub(100, 300);
  await shown('Transform.x').toBe('300');
  await scrub(99);
  await press(page, 'Step');
  await at(100, 300);
  await page.mouse.move(300, 300);
  expect(await waiting.count()).toBe(0);

  await press(page, 'One system');
  await poll(page, () => view.game.loop.nextSystem).not.toBe(null);
  await tab('Inspector');
  await type('Transform.x', '400');
  await tab('State');
  await type('state.steps', '7');
  await page.evaluate(() => view.game.send('hello', 1));
  await text(waiting).toBe(
    'Waiting for the next tick: #1 Transform.x = 400; state.steps = 7; the message "hello" with 1',
  );
  await shown('state.steps').toBe('7');
  await at(100, 300);
  await press(page, 'Call');
  await at(101, 400);
  await scrub(20);
  await page.evaluate(() => view.reload(define(2)));
  await scrub(101, 400);
  await text(waiting).toBe('Waiting for the next tick: the message "hello" with 1');
  await page.mouse.move(310, 310);
  await press(page, 'Step');
  await at(102, 402);
  await shown('state.steps').toBe('8');
  await expect.poll(() => waiting.count()).toBe(0);
});

test('the profiler and the table of changes forget a future that is dropped, and a game that is replaced', async () => {
  const { page, tab, text } = await debugging();
  const changes = page.getByRole('table', { name: 'Changes' }).locator('tbody tr');
  const stepWalk = async () => {
    await page.evaluate(({ loop } = view.game) => (loop.setBreakpoint('walk'), loop.start()));
    await poll(page, () => view.game.loop.nextSystem).toBe('walk');
    await press(page, 'One system');
    await expect.poll(() => changes.count()).toBe(2);
  };
  const calls = () =>
    page.evaluate(() => view.game.profiler.report().find(({ name }) => name === 'walk').calls);
  await page.evaluate(() => (view.game.run(10), (window.early = view.game.snapshot()), view.game.run(50)));
  await stepWalk();
  await page.evaluate(() => (view.game.seek(130), passFrames(2)));
  expect([await calls(), await changes.count()]).toEqual([61, 2]);
  await page.mouse.click(300, 300);
  expect([await calls(), await changes.count()]).toEqual([30, 0]);
  await tab('Profiler');
  await text(page.getByText('Slowest of')).toContain('last 30 ticks');
  await page.evaluate(() => view.game.restore(early));
  await text(page.getByText('Slowest of')).toContain('last 10 ticks');
  await stepWalk();
  await page.evaluate(() => view.restart());
  expect(await changes.count()).toBe(0);
});

test('the entity list searches and scrolls 100,000 with a few rows', async () => {
  const { page, tab, text } = await debugging({ capacity: 100100 });
  await page.evaluate(() => void Array.from({ length: 100000 }, () => view.game.world.spawn()));
  await tab('Inspector');
  await page.getByRole('listbox').press('End');
  await text(page.locator('[aria-selected=true][role=option]')).toBe('#100002 entity');
  expect(await page.getByRole('option').count()).toBeLessThan(10);
  await page.getByRole('searchbox').fill('legs');
  await page.getByRole('option').click();
  await text(page.locator('.title')).toContain(`circle ${JSON.stringify(MARKUP)} #1`);
});

test('the profiler sorts, exports a trace, and goes to a slow tick', async () => {
  const { page, at, save, text } = await debugging({ before: () => delete Performance.prototype.memory });
  await page.evaluate(() => {
    // On the real clock, a busy machine would make some other tick the slowest.
    window.clock = 0;
    view.game.profiler.now = () => (window.clock += 0.01);
    view.game.state.slowAt = 160;
    view.game.run(120);
  });
  await press(page, 'Max');
  await text(page.getByRole('table', { name: 'Time per system' }).locator('tbody td').first()).toBe('walk');
  const { traceEvents } = JSON.parse(await save('Export trace'));
  expect(
    traceEvents
      .filter(({ name, ph, dur }) => name === 'walk' && ph === 'X' && dur > 39000)
      .map(({ args }) => args.tick),
  ).toContain(160);
  const chart = page.getByRole('img', { name: 'Time per tick' });
  await chart.click({ position: { x: ((await chart.boundingBox()).width * 30.5) / 120, y: 50 } });
  await at(130);
  await press(page, 'Go to slowest');
  await at(160);
  expect([
    await page.getByText('Memory: unavailable').count(),
    await page.locator('.tabpanel canvas').count(),
  ]).toEqual([1, 3]);
});

test('each overlay is drawn where it should be', async () => {
  const { page } = await debugging();
  const POINTS = { Bounds: [170, 70], Colliders: [200, 70], Contacts: [200, 135], 'Index cells': [128, 100] };
  for (const [name, point] of Object.entries(POINTS)) {
    await page.getByRole('checkbox', { name }).check();
    await poll(
      page,
      ([x, y]) =>
        stage
          .querySelectorAll('canvas')[1]
          ?.getContext('2d')
          .getImageData(x - 1, y - 1, 2, 2)
          .data.some(Boolean),
      point,
    ).toBe(true);
    await page.getByRole('checkbox', { name }).uncheck();
    await poll(page, () => stage.querySelectorAll('canvas').length).toBe(1);
  }
});

test('an error shows its system, tick and stack, and can be rewound', async () => {
  const { page, tab, at, type, text } = await debugging();
  await tab('State');
  await type('state.failAt', '110');
  await press(page, 'Start');
  await text(page.getByRole('alert')).toMatch(/walk failed in tick 110\s+<img src=x[^]*at /);
  await press(page, 'Rewind to just before');
  await at(110);
  expect([
    await page.evaluate(() => view.game.loop.nextSystem),
    await page.getByRole('alert').count(),
  ]).toEqual([null, 0]);
});

test('a reload re-runs the input through new code, and a failed one keeps the recording', async () => {
  const { page, at, text } = await debugging();
  await page.evaluate(
    () => (view.game.input.push({ type: 'keydown', code: 'KeyS' }), view.game.run(20), view.game.seek(110)),
  );
  expect(await page.evaluate(() => view.reload(define(NaN)).catch((error) => error.code))).toBe(
    'system-failed',
  );
  await text(page.getByRole('alert')).toMatch(/new code failed[^]*"walk" failed in tick 0/);
  await at(110);
  await page.evaluate(() => view.reload(define(2)));
  await at(110, 320);
  expect(await page.evaluate(() => (view.game.seek(120), view.game.shapes()[0].y))).toBe(120);
  await expect.poll(() => page.getByRole('alert').count()).toBe(0);
});

test("the panel docks, folds, shrugs off the page's CSS, and leaves no trace", async () => {
  const { page } = await debugging();
  await page.addStyleTag({
    content:
      '* { font-size: 50px !important; color: lime !important } button, aside, escapement-devtools { display: none }',
  });
  const panel = page.getByRole('complementary');
  expect([
    await panel.boundingBox(),
    await panel.evaluate((element) => getComputedStyle(element).fontSize),
  ]).toEqual([{ x: 880, y: 0, width: 400, height: 720 }, '12px']);
  await press(page, 'Dock');
  expect(await panel.boundingBox()).toEqual({ x: 0, y: 380, width: 1280, height: 340 });
  await page.getByRole('tab', { name: 'Profiler' }).press('ArrowLeft');
  expect(await page.getByRole('tabpanel', { name: 'State' }).count()).toBe(1);
  await press(page, 'Less');
  expect(await page.getByRole('tab').count()).toBe(0);
  expect(
    await page.evaluate(
      () => (devtools.detach(), [document.documentElement.style.cssText, window.escapement]),
    ),
  ).toEqual(['', undefined]);
});

const SIZES = [
  [390, 844],
  [844, 390],
  [900, 640],
  [1280, 720],
];

test.each([
  ['duel, in the gallery', '?game=duel&room=docked&renderer=canvas2d', '.stage canvas, .controls > *'],
  ['a new project', undefined, '#game canvas'],
])('at any size and edge, the panel leaves room for %s', async (_, path, selector) => {
  const page = await open(path, { viewport: { width: 390, height: 844 } });
  if (!path) {
    await page.addStyleTag({ path: 'template/src/style.css' });
    await page.evaluate(async () => {
      Object.assign(stage, { id: 'game', style: '' });
      attachDevtools(await show(() => {}, { autoStart: false, renderer: 'canvas2d' }, { assets: {} }));
    });
  }
  const faults = async (wanted) => {
    await new Promise(requestAnimationFrame);
    const panel = document.querySelector('escapement-devtools').shadowRoot.firstChild.getBoundingClientRect();
    const { scrollWidth } = document.documentElement;
    const boxes = [...document.querySelectorAll(wanted)].map((element) => element.getBoundingClientRect());
    const isClear = ({ left, right, top, bottom }) =>
      bottom <= innerHeight &&
      (right <= panel.left || bottom <= panel.top || top >= panel.bottom) &&
      left >= 0;
    return {
      covered: boxes.filter((box) => !isClear(box)).length,
      overflows: scrollWidth > innerWidth,
      // Only an unfolded panel across a phone on its side leaves little.
      isSqueezed: boxes[0].width < (panel.width > 800 && panel.height > innerHeight / 3 ? 100 : 200),
    };
  };
  for (const [width, height] of SIZES) {
    await page.setViewportSize({ width, height });
    for (const name of ['More', 'Dock', 'Less', 'Dock']) {
      await page.getByRole('button', { name, exact: true }).dispatchEvent('click');
      await expect
        .poll(() => page.evaluate(faults, selector), { message: `${width} by ${height}, after ${name}` })
        .toEqual({ covered: 0, overflows: false, isSqueezed: false });
    }
  }
});

test('the Bodies overlay shows bodies, joints and sleep, and changes nothing', async () => {
  const page = await open();
  await page.evaluate(async () => {
    const { Body, physics } = await new Function('return import("/src/plugins/physics/index.ts")')();
    const setup = (game) => {
      const ball = (x, values) => game.add.circle({ x, y: 300, radius: 40 }).with(Body, values);
      const { joint } = game.use(physics());
      joint('rope', null, ball(200), { x: 200, y: 100 });
      joint('revolute', null, ball(400), { motorSpeed: 90 });
    };
    window.view = await mount({ name: 'joined', plugins: [physics()], setup }, stage, {
      autoStart: false,
      capacity: 64,
      renderer: 'canvas2d',
    });
    view.game.run(200);
    window.before = view.game.hash();
    attachDevtools(view);
  });
  await page.getByRole('checkbox', { name: 'Bodies' }).check();
  // Red beside blue, on the sleeping ball, the turning one and the rope.
  await poll(page, () =>
    [
      [220, 320],
      [420, 320],
      [200, 200],
    ].map(([x, y]) => {
      const pixel = stage.querySelectorAll('canvas')[1]?.getContext('2d').getImageData(x, y, 1, 1).data;
      return pixel && [pixel[0] > 200, pixel[2] > 120];
    }),
  ).toEqual([
    [false, true],
    [true, false],
    [true, true],
  ]);
  expect(await page.evaluate(() => view.game.hash() === before)).toBe(true);
  await page.getByRole('checkbox', { name: 'Bodies' }).uncheck();
  await poll(page, () => stage.querySelectorAll('canvas').length).toBe(1);
});
