// Real keys and buttons, in Chromium and in Firefox. Events are made by script only where no driver can send them.
import { describe, expect, test } from 'vitest';
import { poll, useBrowser } from '../support/browser.js';

const open = useBrowser();

/** A game with a box at the top left of the stage, which notes what it hears. `html` goes after the stage. */
async function playing(html = '') {
  const page = await open();
  await page.evaluate(async (after) => {
    stage.insertAdjacentHTML('afterend', after);
    window.setup = (game) => {
      const { input, state } = game;
      Object.assign(state, { heard: [], pressed: [], wheel: 0 });
      const box = game.add.rect({ width: 800, height: 200 });
      for (const type of ['pointerdown', 'pointerup', 'pointercancel', 'pointerleave'])
        box.on(type, () => state.heard.push(type));
      game.system('note', () => {
        state.wheel += input.wheel.y;
        state.pressed.push(...['Space', 'KeyW', 'ArrowDown'].filter((code) => input.pressed(code)));
        if (input.released('Pointer')) state.heard.push('released');
      });
    };
    window.down = (...names) => names.map((name) => Number(view.game.input.isDown(name))).join('');
    window.fire = (target, Class, type, init) =>
      target.dispatchEvent(new window[Class](type, { bubbles: true, cancelable: true, ...init }));
    await show(setup, { history: true, renderer: 'canvas2d' }, { pauseKey: 'KeyP' });
  }, html);
  const settled = (read) => page.evaluate(() => passFrames(6)).then(() => page.evaluate(read));
  return { page, settled };
}

describe('the pointer', () => {
  test('has each of several buttons seen and released', async () => {
    const { page } = await playing();
    await page.mouse.move(100, 100);
    for (const [action, button, wanted] of [
      ['down', 'left', '100'],
      ['down', 'right', '101'],
      ['up', 'left', '001'],
      ['down', 'left', '101'],
      ['up', 'right', '100'],
      ['up', 'left', '000'],
    ]) {
      await page.mouse[action]({ button });
      await poll(page, () => down('Pointer', 'PointerMiddle', 'PointerRight')).toBe(wanted);
    }
    expect(await page.evaluate(() => view.game.state.heard.filter((type) => type !== 'released'))).toEqual([
      'pointerdown',
      'pointerup',
      'pointerdown',
      'pointerup',
    ]);
  });

  test('leaves a shape as it leaves the canvas, and a press from elsewhere is no press', async () => {
    const { page, settled } = await playing();
    await page.mouse.move(790, 100);
    await page.mouse.move(900, 100);
    await poll(page, () => view.game.state.heard).toEqual(['pointerleave']);
    await page.mouse.down();
    await page.mouse.move(700, 100);
    await page.mouse.up();
    expect(await settled(() => view.game.state.heard)).toEqual(['pointerleave']);
  });

  test.each(['pointercancel', 'blur'])('is cancelled, and not released, by a %s', async (type) => {
    const { page, settled } = await playing();
    const touch = { pointerType: 'touch', pointerId: 5, clientX: 50, clientY: 50, buttons: 1 };
    await page.evaluate((init) => fire(view.canvas, 'PointerEvent', 'pointerdown', init), touch);
    await poll(page, () => down('Pointer')).toBe('1');
    await page.evaluate(
      ([name, init]) => fire(name === 'blur' ? window : view.canvas, 'PointerEvent', name, init),
      [type, touch],
    );
    expect(
      await settled(() => [view.game.state.heard, down('Pointer'), view.game.input.touches.length]),
    ).toEqual([['pointerdown', 'pointercancel', 'pointerleave'], '0', 0]);
  });

  test('adds up small turns of the wheel', async () => {
    const { page } = await playing();
    await poll(page, () => view.game.tick > 0).toBe(true);
    await page.evaluate(() =>
      Array.from({ length: 50 }, () => fire(view.canvas, 'WheelEvent', 'wheel', { deltaY: 0.4 })),
    );
    await poll(page, () => view.game.state.wheel).toBe(20);
  });
});

describe('keys', () => {
  test("are released on blur, pause the game, and are left to the page's fields", async () => {
    const { page, settled } = await playing('<input>');
    await page.keyboard.down('Space');
    await poll(page, () => down('Space')).toBe('1');
    await page.evaluate(() => dispatchEvent(new Event('blur')));
    await poll(page, () => down('Space')).toBe('0');
    await page.keyboard.up('Space');
    for (const state of ['stopped', 'running']) {
      await page.keyboard.press('KeyP');
      await poll(page, () => view.game.loop.state).toBe(state);
    }
    await page.focus('input');
    await page.keyboard.type('a p');
    expect(
      await settled(() => [
        document.querySelector('input').value,
        view.game.state.pressed,
        view.game.loop.state,
      ]),
    ).toEqual(['a p', ['Space'], 'running']);
  });

  test('come up with Cmd, whose keyups macOS withholds', async () => {
    const { page } = await playing();
    const fireKey = (type, code, metaKey) =>
      page.evaluate((init) => fire(document.body, 'KeyboardEvent', init.type, init), { type, code, metaKey });
    await fireKey('keydown', 'ArrowRight', false);
    await fireKey('keydown', 'MetaLeft', true);
    await poll(page, () => down('ArrowRight', 'MetaLeft')).toBe('11');
    await fireKey('keyup', 'MetaLeft', false);
    await poll(page, () => down('ArrowRight', 'MetaLeft')).toBe('00');
  });

  test.each(['Control', 'Alt'])(
    "are seen under %s, and the browser's shortcut is left alone",
    async (modifier) => {
      const { page } = await playing();
      await page.mouse.click(100, 300);
      await page.evaluate(() =>
        addEventListener('keydown', (event) => (window.prevented = event.defaultPrevented)),
      );
      for (const key of [modifier, 'ArrowDown']) await page.keyboard.down(key);
      await poll(page, () => [down('ArrowDown'), window.prevented]).toEqual(['1', false]);
      for (const key of ['ArrowDown', modifier]) await page.keyboard.up(key);
      await poll(page, () => [...view.game.engine.devices.levels]).toEqual([]);
    },
  );

  test("are heard after a click on the panel's Start, and one that a replay ends with is let go", async () => {
    const { page } = await playing();
    const start = await page.evaluate(async () => {
      attachDevtools(view);
      const recorded = createGame({ name: 'test', setup }, { seed: 1 });
      recorded.input.push({ type: 'keydown', code: 'KeyW' });
      recorded.input.push({ type: 'pointerdown', x: 5, y: 500 });
      recorded.input.push({ type: 'gamepad', buttons: [1] });
      recorded.run(777);
      const panel = document.querySelector('escapement-devtools').shadowRoot;
      const transfer = new DataTransfer();
      transfer.items.add(new File([recorded.exportReplay()], 'held.json'));
      Object.assign(panel.querySelector('[type=file]'), { files: transfer.files }).dispatchEvent(
        new Event('change'),
      );
      while (view.game.tick !== 777) await passFrames(1);
      return panel.querySelector('.primary').getBoundingClientRect().toJSON();
    });
    expect(await page.evaluate(() => down('KeyW', 'Pointer', 'GamepadA'))).toBe('111');
    await page.mouse.click(start.x + 9, start.y + 9);
    await page.keyboard.press('Space');
    await poll(page, () => [down('KeyW', 'Pointer', 'GamepadA'), view.game.state.pressed]).toEqual([
      '000',
      ['KeyW', 'Space'],
    ]);
  });
});

describe('in a page with more to it', () => {
  const ARTICLE = '<p style="position:absolute;top:0;left:820px;width:300px;height:5000px">An article</p>';

  test('keys go to the article or to the game, whichever was clicked last', async () => {
    const { page, settled } = await playing(ARTICLE);
    await page.mouse.click(100, 300);
    for (const key of ['PageDown', 'Space']) await page.keyboard.press(key);
    expect(await settled(() => [scrollY, view.game.state.pressed])).toEqual([0, ['Space']]);
    await page.mouse.click(900, 300);
    for (const key of ['KeyW', 'PageDown']) await page.keyboard.press(key);
    await poll(page, () => scrollY > 100).toBe(true);
    expect(await settled(() => view.game.state.pressed)).toEqual(['Space']);
  });

  test('before any click, the game takes only the keys that it reads', async () => {
    const { page, settled } = await playing(ARTICLE);
    await poll(page, () => view.game.tick > 0).toBe(true);
    await page.keyboard.press('Space');
    expect(await settled(() => [scrollY, view.game.state.pressed])).toEqual([0, ['Space']]);
    await page.keyboard.press('PageDown');
    await poll(page, () => scrollY > 100).toBe(true);
  });

  test('a click on the margin of a page that is only a game changes nothing', async () => {
    const { page } = await playing();
    await page.mouse.click(1000, 650);
    await page.keyboard.press('KeyW');
    await poll(page, () => view.game.state.pressed).toEqual(['KeyW']);
  });

  test('two games never share keys', async () => {
    const { page, settled } = await playing(
      '<div id="second" style="position:absolute;top:0;left:820px;width:400px"></div>',
    );
    await page.evaluate(
      async () =>
        void (window.other = await mount({ name: 'other', setup }, document.getElementById('second'), {
          renderer: 'canvas2d',
        })),
    );
    const type = async () => {
      for (const key of ['KeyW', 'ArrowDown']) await page.keyboard.press(key);
      return settled(() => [view, other].map(({ game }) => game.state.pressed.length));
    };
    expect(await type()).toEqual([2, 0]);
    await page.mouse.click(900, 200);
    expect(await type()).toEqual([2, 2]);
    await page.evaluate(() => document.activeElement.blur());
    expect(await type()).toEqual([2, 4]);
  });
});

test('a gamepad outside the standard mapping reads nothing until it is touched', async () => {
  const { page, settled } = await playing();
  await page.evaluate(() => {
    window.pad = {
      index: 0,
      id: 'wheel',
      mapping: '',
      axes: [0.02, 1, -1, -1],
      buttons: [{ value: 0, pressed: false }],
    };
    navigator.getGamepads = () => [pad];
  });
  expect(await settled(() => [...view.game.engine.devices.levels])).toEqual([]);
  await page.evaluate(() => void (pad.axes = [-1, 1, -1, -1]));
  await poll(page, () => [...view.game.engine.devices.levels.keys()]).toEqual([
    'GamepadLeftStickLeft',
    'GamepadLeftStickLeft:0',
  ]);
  await page.evaluate(() => void (pad.mapping = 'standard'));
  await poll(page, () => down('GamepadRightStickLeft')).toBe('1');
  await page.evaluate(() => void (pad.connected = false));
  await poll(page, () => [...view.game.engine.devices.levels]).toEqual([]);
});
