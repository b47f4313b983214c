import { expect, test } from 'vitest';
import { poll, useBrowser } from '../support/browser.js';

const open = useBrowser();

/** Where a stage point is in the window. */
const at = (page, x, y) =>
  page.evaluate(
    ([stageX, stageY]) => {
      const { left, top, width, height } = view.canvas.getBoundingClientRect();
      return [left + (stageX / 800) * width, top + (stageY / 600) * height];
    },
    [x, y],
  );
const ticks = (page) => page.evaluate(() => passFrames(8));
const expectReplay = async (page) =>
  expect(
    await page.evaluate(
      () =>
        playReplay(view.game.engine.definition, view.game.exportReplay()).hash() === view.game.hash() &&
        view.game.warnings,
    ),
  ).toEqual([]);

/** A field at the top left, a button under it, and a game that counts its own keys. */
async function form(options) {
  const page = await open(undefined, options);
  await page.evaluate(() =>
    show(
      (game) => {
        const { state, input } = game;
        const { textField, button } = game.use(ui());
        state.field = textField({
          x: 0,
          y: 0,
          maxLength: 8,
          placeholder: 'Name',
          onSubmit: (text) => state.sent.push(text),
        });
        button({ x: 0, y: 100, text: 'Full', onClick: () => (game.fullscreen = !game.fullscreen) });
        game.system('keys', () => ((state.typed += input.text), input.pressed('KeyA') && state.moves++));
      },
      { renderer: 'canvas2d' },
      { plugins: [ui()], pauseKey: 'KeyP', state: { field: null, sent: [], typed: '', moves: 0 } },
    ),
  );
  await ticks(page);
  return page;
}
const value = (page) => poll(page, () => view.game.state.field.value);
const typing = (page) => poll(page, () => document.activeElement.matches('input'));

test('a field is typed in, edited and pasted into, and keeps its keys from the game', async () => {
  const page = await form();
  await page.keyboard.type('a');
  await page.keyboard.press('Control+KeyB');
  await page.mouse.click(...(await at(page, 50, 20)));
  await typing(page).toBe(true);
  await page.keyboard.type('pa ax');
  for (const key of ['Backspace', 'Home', 'ArrowRight', 'Delete']) await page.keyboard.press(key);
  await poll(page, () => view.game.input.line).toEqual({ text: 'p a', start: 1, end: 1 });
  await page.keyboard.press('End');
  await page.keyboard.insertText('<b>1234');
  await value(page).toBe('p a<b>12');
  await poll(page, () => document.activeElement.value).toBe('p a<b>12');
  await page.keyboard.press('Enter');
  await typing(page).toBe(false);
  await page.keyboard.press('KeyA');
  await poll(page, ({ sent, typed, moves } = view.game.state) => [sent, typed, moves]).toEqual([
    ['p a<b>12'],
    'apa ax<b>1234a',
    2,
  ]);
  await expectReplay(page);
});

test("an input method's proposals show in the line, its Enter is its own, and only its result counts as typed", async () => {
  const page = await form();
  const ime = await page.context().newCDPSession(page);
  await page.mouse.click(...(await at(page, 50, 20)));
  await typing(page).toBe(true);
  for (const text of ['に', 'にほんごのなまえです']) {
    await ime.send('Input.imeSetComposition', {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    });
    await value(page).toBe(text.slice(0, 8));
  }
  await ime.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
  await ime.send('Input.insertText', { text: '日本語' });
  await value(page).toBe('日本語');
  expect(await page.evaluate(({ sent, typed } = view.game.state) => [sent, typed])).toEqual([[], '日本語']);
  await expectReplay(page);
});

test('a full field refuses what is typed, pasted or composed before its text', async () => {
  const page = await form();
  const ime = await page.context().newCDPSession(page);
  const expectLine = async (text, start) => {
    await ticks(page);
    await poll(page, ({ value, selectionStart } = document.activeElement) => [
      view.game.input.line,
      value,
      selectionStart,
    ]).toEqual([{ text, start, end: start }, text, start]);
  };
  await page.mouse.click(...(await at(page, 50, 20)));
  await typing(page).toBe(true);
  await page.keyboard.insertText('ABCDEFGH');
  for (const key of ['Home', 'x', 'ArrowRight', 'y']) await page.keyboard.press(key);
  await expectLine('ABCDEFGH', 1);
  for (let i = 0; i < 2; i++) await page.keyboard.press('Shift+ArrowRight');
  await page.keyboard.insertText('👍🏽234');
  await expectLine('A👍🏽2DEFGH', 6);
  await page.keyboard.press('Backspace');
  await ime.send('Input.imeSetComposition', { text: 'にほん', selectionStart: 3, selectionEnd: 3 });
  await value(page).toBe('A👍🏽にDEFGH');
  await ime.send('Input.insertText', { text: '日本' });
  await expectLine('A👍🏽日DEFGH', 6);
  await expectReplay(page);
});

test("the keys return to the game from a hud's controls, and Shift+Tab keeps to a pause menu", async () => {
  const page = await open();
  await page.evaluate(() => {
    const link = (textContent) => Object.assign(document.createElement('button'), { textContent });
    document.body.prepend(link('Before'));
    document.body.append(link('After'));
    return show(
      (game) => {
        const { button, column, textField } = game.use(ui());
        const { input, scenes, state } = game;
        button({ text: 'Pause', hud: true, onClick: () => scenes.push('pause') });
        const chat = textField({
          y: 300,
          label: 'Chat',
          hud: true,
          onSubmit: (text) => state.log.push(text),
        });
        scenes.add('pause', () => {
          const resume = button({ text: 'Resume', onClick: () => scenes.pop() });
          const name = textField({ label: 'Name', onChange: () => (name.visible = false) });
          column({ anchor: 'center' }).add(name, button({ text: 'Help' }), resume);
        });
        game.system('play', () => {
          if (input.pressed('Space')) state.log.push('jump');
          if (input.pressed('KeyT')) chat.focus();
          if (input.pressed('KeyM')) scenes.push('pause');
        });
      },
      { renderer: 'canvas2d' },
      { plugins: [ui()], state: { log: [] } },
    );
  });
  /** Each step is a key, and what then has the page's focus. */
  const walk = async (...steps) => {
    for (const [key, name] of steps.map((step) => step.split(' '))) {
      await page.keyboard.press(key);
      await ticks(page);
      await poll(page, ({ activeElement: focused } = document) =>
        focused.matches('canvas') ? 'game' : (focused.ariaLabel ?? focused.textContent),
      ).toBe(name);
    }
  };
  await ticks(page);
  await walk('m game', 'Shift+Tab Resume', 'Shift+Tab Help', 'Shift+Tab Name', 'Shift+Tab Resume');
  await walk('Tab After', 'Shift+Tab Resume', 'ArrowUp Help', 'ArrowUp Name');
  // Both in one tick: a letter, which hides the field, and an arrow.
  await page.evaluate(({ activeElement: field } = document) => {
    document.execCommand('insertText', false, 'x');
    field.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowDown' }));
  });
  await ticks(page);
  await walk('q Help', 'Tab Resume', 'Enter game');
  await walk('t Chat', 'a Chat', 'Enter game', 'Space game', 't Chat', 'b Chat', 'Enter game');
  await walk('Tab Pause', 'Enter game', 'Shift+Tab Resume', 'Enter game', 'Space game', 'Shift+Tab Before');
  expect(await page.evaluate(({ state, scenes } = view.game) => [state.log, scenes.current])).toEqual([
    ['a', 'jump', 'ab', 'jump'],
    null,
  ]);
  await expectReplay(page);
});

test("a tap puts the focus in a real input, which is what brings up a phone's keyboard; a tap elsewhere ends that", async () => {
  const page = await form({ hasTouch: true, isMobile: true });
  for (let taps = 0; taps < 2; taps++) {
    await page.touchscreen.tap(...(await at(page, 50, 20)));
    await ticks(page);
    await typing(page).toBe(true);
  }
  await page.keyboard.insertText('hi');
  await value(page).toBe('hi');
  await page.touchscreen.tap(...(await at(page, 600, 400)));
  await poll(page, () => [document.querySelector('input'), view.game.input.line]).toEqual([null, null]);
});

test('a button fills the screen and leaves it again, and the mouse shows what it is over', async () => {
  const page = await form();
  for (const [y, cursor] of [
    [20, 'text'],
    [120, 'pointer'],
    [400, 'auto'],
  ]) {
    await page.mouse.move(...(await at(page, 30, y)));
    await poll(page, () => getComputedStyle(view.canvas).cursor).toBe(cursor);
  }
  for (const full of [true, false]) {
    await page.mouse.click(...(await at(page, 30, 120)));
    await poll(page, () => [
      view.game.fullscreen,
      document.fullscreenElement?.contains(view.canvas) ?? false,
    ]).toEqual([full, full]);
    await ticks(page);
  }
  await expectReplay(page);
});

async function menu() {
  const page = await open();
  await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement('button'), { textContent: 'After' }));
    return show(
      (game) => {
        const { button, caption, column, dialogue, list, progress, slider, textField, toggle } =
          game.use(ui());
        const hear = (what) => game.state.heard.push(what);
        const rows = list({
          label: 'Levels',
          height: 80,
          items: ['One', ['Two', 2], 3, 4, 5, 6],
          onSelect: hear,
        });
        game.scenes.add(
          'talk',
          () => void dialogue({ speaker: 'Cog', text: 'Hello there', onDone: () => game.scenes.pop() }),
        );
        column().add(
          caption({ text: '<img src=x onerror=alert(1)>', size: 30 }),
          button({ text: 'Talk', onClick: () => game.scenes.push('talk') }),
          toggle({ text: 'Sound', onChange: hear }),
          slider({ text: 'Volume', max: 10, step: 1, onChange: hear }),
          textField({ label: 'Name', value: 'Bo' }),
          button({ text: 'Locked', enabled: false }),
          button({ text: 'Hidden', visible: false }),
          progress({ label: 'Health', value: 0.5 }),
          rows,
        );
      },
      { renderer: 'canvas2d' },
      { plugins: [ui()], state: { heard: [] } },
    );
  });
  return page;
}

test('a screen reader finds each widget, in order and as text, and can work it', async () => {
  const page = await menu();
  const tree = () => page.locator('#stage').ariaSnapshot();
  await expect
    .poll(tree)
    .toMatch(
      /heading "<img src=x onerror=alert\(1\)>".*button "Talk".*switch "Sound".*slider "Volume".*textbox "Name".*button "Locked" \[disabled].*progressbar "Health".*listbox "Levels".*option "One".*option "Two, 2"/s,
    );
  expect([
    await page.locator('img').count(),
    await page.getByText('Hidden').count(),
    await page.getByRole('option').count(),
  ]).toEqual([0, 0, 4]);
  for (const [role, name] of [
    ['switch', 'Sound'],
    ['option', 'Two, 2'],
    ['button', 'Locked'],
  ])
    await page.getByRole(role, { name }).dispatchEvent('click');
  await expect.poll(tree).toMatch(/switch "Sound" \[checked].*option "Two, 2" \[selected]/s);
  expect(await page.getByRole('textbox').textContent()).toBe('Bo');
  await page.getByRole('button', { name: 'Talk' }).dispatchEvent('click');
  await expect.poll(tree).toMatch(/^- 'button "Cog: Hello there"'$/);
  expect(await page.evaluate(() => view.game.state.heard)).toEqual([true, 1]);
  await expectReplay(page);
  const atOnce = () => {
    const button = view.game.use(ui()).button();
    return ['One', 'Two'].map(
      (text) => ((button.text = text), view.render(), stage.textContent.endsWith(text)),
    );
  };
  expect(await page.evaluate(atOnce)).toEqual([true, true]);
  await page.evaluate(() => view.destroy());
  expect(await page.locator('#stage *').count()).toBe(0);
});

test("Tab goes through the widgets and on into the page, and the page's focus follows the arrows", async () => {
  const page = await menu();
  const focused = () =>
    poll(page, ({ activeElement: { ariaLabel, textContent } } = document) => ariaLabel ?? textContent);
  const press = async (key, name) => {
    await page.keyboard.press(key);
    await ticks(page);
    await focused().toBe(name);
  };
  await page.evaluate(() => view.canvas.focus());
  for (const [key, name] of [
    ['Tab', 'Talk'],
    ['Tab', 'Sound'],
    ['Space', 'Sound'],
    ['ArrowDown', 'Volume'],
    ['ArrowRight', 'Volume'],
    ['Tab', 'Name'],
    ['Shift+Tab', 'Volume'],
    ['ArrowDown', 'Name'],
    ['Tab', 'Levels'],
    ['Tab', 'After'],
    ['Space', 'After'],
    ['Shift+Tab', 'Levels'],
  ])
    await press(key, name);
  expect(await page.evaluate(() => view.game.state.heard)).toEqual([true, 1]);
  await expectReplay(page);
});

test("wrapped labels keep to their width in the page's fonts, and replay with the lines that the game read", async () => {
  const page = await open();
  const widths = await page.evaluate(async () => {
    const words = (random) => Array.from({ length: 40 }, () => random.int(1e9).toString(36)).join(' ');
    const setup = (game) => {
      const labels = Array.from({ length: 60 }, (_, i) =>
        game.add.label({ y: i * 99, text: words(game.random), font: 'bold 17px serif', wrapWidth: 300 }),
      );
      game.system('read', () => (game.state.lines = labels[game.tick === 0 ? 59 : 58].lines));
    };
    (await show(setup, { autoStart: false, renderer: 'canvas2d' }, { state: { lines: [] } })).game.run(2);
    const context = Object.assign(document.createElement('canvas').getContext('2d'), {
      font: 'bold 17px serif',
    });
    return view.game.state.lines.slice(0, -1).map((line) => context.measureText(line).width);
  });
  expect([widths.length > 4, Math.min(...widths) > 200, Math.max(...widths) < 301]).toEqual([
    true,
    true,
    true,
  ]);
  await expectReplay(page);
});
