import { createGame, playReplay } from 'escapement';
import { ui } from 'escapement/ui';
import { describe, expect, test } from 'vitest';
import { range, seeded } from '../support/index.js';
import { middle, press, start } from '../support/widgets.js';

const down = (game, ...codes) => codes.forEach((code) => game.input.push({ type: 'keydown', code }));
const type = (game, text) => game.input.push({ type: 'text', text });
/** Within one tick, as a quick tap is. */
function tap(game, x, y) {
  for (const type of ['pointerdown', 'pointerup']) game.input.push({ type, x, y });
  game.run(1);
}
function shiftTab(game) {
  down(game, 'ShiftLeft');
  press(game, 'Tab');
}

/** A game with a chat that `key` opens, a Pause button, a switch, and a button that opens the chat too. */
function hud({ rules, key = 'KeyT', onSubmit } = {}) {
  const [log, menu] = [[], []];
  const [game, made] = start(
    ({ button, column, textField, toggle }, game) => {
      const { input, scenes } = game;
      const pause = button({ x: 600, hud: true, onClick: () => scenes.push('pause') });
      const mute = toggle({ x: 400, hud: true });
      const chat = textField({ y: 500, hud: true, onSubmit: (text) => (log.push(text), onSubmit?.(chat)) });
      const talk = button({ y: 400, hud: true, onClick: () => chat.focus() });
      scenes.add('pause', () => {
        menu.splice(0, 3, button({ focused: true, onClick: () => scenes.pop() }), button(), button());
        column({ children: menu });
      });
      game.system('play', () => {
        if (input.pressed(key)) chat.focus();
        if (input.pressed('KeyM')) scenes.push('pause');
      });
      return { pause, mute, chat, talk };
    },
    { rules },
  );
  return { game, log, menu, ...made };
}

describe('a field in a hud', () => {
  test.each([
    ['KeyT', 'Enter'],
    ['KeyT', 'Escape'],
    ['Enter', 'Enter'],
  ])('that %s opens and %s closes leaves Space to the game, and opens again', (key, end) => {
    const { game, chat, log } = hud({ key });
    for (const text of ['a', 'b']) {
      press(game, key);
      type(game, text);
      press(game, end, 'Space');
      expect([chat.focused, game.input.line]).toEqual([false, null]);
    }
    expect([chat.value, log]).toEqual(['ab', end === 'Enter' ? ['a', 'ab'] : []]);
  });

  test('under rules 2 is opened by Space, and not by focus()', () => {
    const { game } = hud({ rules: 2 });
    press(game, 'KeyT', 'Enter', 'KeyT');
    expect(game.input.line).toBe(null);
    press(game, 'Space');
    expect(game.input.line).not.toBe(null);
  });

  test.each(['chat', 'talk'])('is opened by a tap on %s, and closed by Enter or a tap elsewhere', (name) => {
    const { game, log, ...widgets } = hud();
    tap(game, ...middle(widgets[name]));
    type(game, 'hi');
    press(game, 'Enter');
    expect([log, game.input.line]).toEqual([['hi'], null]);
    tap(game, ...middle(widgets[name]));
    tap(game, 700, 300);
    expect([widgets.chat.focused, game.input.line]).toEqual([false, null]);
  });

  test('stays open if its onSubmit says so, and is left by a gamepad too', () => {
    const { game, chat } = hud({ onSubmit: (chat) => chat.value === '' && chat.focus() });
    press(game, 'KeyT', 'Enter');
    expect(game.input.line).not.toBe(null);
    press(game, 'A', 'A', 'A');
    expect([chat.value, chat.focused]).toEqual(['A', false]);
  });
});

test.each([
  [3, 'Enter', null],
  [3, 'KeyM', null],
  [2, 'Enter', 'pause'],
])('under rules %d, after Tab to Pause, %s and Resume, Space leads to the scene %s', (rules, key, scene) => {
  const { game } = hud({ rules });
  press(game, 'Tab', key, 'Enter', 'Space');
  expect(game.scenes.current).toBe(scene);
});

test("a hud's control lets go of the focus when it is used, on Escape, and on a press elsewhere", () => {
  const { game, mute } = hud();
  for (const leave of [() => press(game, 'Enter'), () => press(game, 'Escape'), () => tap(game, 700, 300)]) {
    press(game, 'Tab', 'Tab');
    expect(mute.focused).toBe(true);
    leave();
    press(game, 'Space');
    expect([mute.focused, mute.value]).toEqual([false, true]);
  }
});

test('focus() opens a field that has kept the focus', () => {
  const [game, field] = start(({ textField }) => textField({ focused: true }));
  press(game, 'Enter');
  expect([field.focused, game.input.line]).toEqual([true, null]);
  field.focus();
  expect(game.input.line).not.toBe(null);
});

test.each([
  [3, [2, 1, 0, 2]],
  [2, [-1, 2, 1, 0]],
])('under rules %d, Shift+Tab in a pause menu goes to %j', (rules, order) => {
  const { game, menu } = hud({ rules });
  press(game, 'KeyM');
  expect(order.map(() => (shiftTab(game), menu.findIndex(({ focused }) => focused)))).toEqual(order);
});

test.each([true, false])('Shift+Tab goes round a column only if it has a backdrop (%s)', (backdrop) => {
  const [game, last] = start(({ button, column }) => {
    const children = [button({ focused: true }), button()];
    column({ backdrop, children });
    return children[1];
  });
  shiftTab(game);
  expect(last.focused).toBe(backdrop);
});

describe.each([
  ['hides', (field) => (field.visible = false)],
  ['disables', (field) => (field.enabled = false)],
  ['removes', (field) => field.remove()],
  ['replaces', (field, next) => (field.remove(), next.focus())],
])('a field whose onChange %s it', (_, onChange) => {
  test.each(['ArrowDown', 'Tab'])('gives up its line, and %s in that tick finds the next control', (key) => {
    const [game, [next, last]] = start(({ button, textField }) => {
      const field = textField({ focused: true, onChange: () => onChange(field, next) });
      const next = button({ y: 200 });
      return [next, button({ y: 300 })];
    });
    game.run(1);
    type(game, 'x');
    press(game, key);
    expect([next.focused || last.focused, game.input.line]).toEqual([true, null]);
  });
});

/** Controls whose every listener does something at random to a control or to the scenes. */
const UNRULY = {
  name: 'unruly',
  capacity: 1024,
  plugins: [ui()],
  state: { controls: [], calls: 0 },
  setup(game) {
    const widgets = game.use(ui());
    const { random, scenes, state } = game;
    const LISTENERS = {
      button: ['onClick'],
      toggle: ['onChange'],
      slider: ['onChange'],
      textField: ['onChange', 'onSubmit'],
      list: ['onChange', 'onSelect'],
      dialogue: ['onDone'],
    };
    const OPTIONS = {
      list: { items: range(4), height: 90 },
      dialogue: { text: 'A', speed: 999, height: 90 },
    };
    const add = () => {
      const kind = random.pick([...Object.keys(LISTENERS), 'textField']);
      const control = widgets[kind]({
        ...{ x: random.int(3) * 260, y: random.int(6) * 100, width: 250, height: 90, ...OPTIONS[kind] },
        ...{ hud: random.bool(0.3), focused: random.bool(0.5) },
        ...Object.fromEntries(LISTENERS[kind].map((name) => [name, () => meddle(control)])),
      });
      if (random.bool(0.3)) widgets.column({ x: control.x, y: control.y }).add(control);
      state.controls = [...state.controls.filter(({ alive }) => alive), control];
    };
    const DEEDS = [
      (control) => (control.visible = !control.visible),
      (control) => (control.enabled = !control.enabled),
      (control) => (control.shape.parent?.parent ?? control).remove(),
      (control) => control.focus(),
      (control) => control.items && (control.items = []),
      add,
      () => scenes.current === 'play' && scenes.push('menu'),
      () => (scenes.current === 'menu' ? scenes.pop() : scenes.go('play')),
    ];
    function meddle(own) {
      state.calls++;
      for (let n = random.int(1, 2); n > 0; n--) {
        const control = random.bool() ? own : random.pick(state.controls);
        if (control.alive) random.pick(DEEDS)(control);
      }
    }
    for (const name of ['play', 'menu']) scenes.add(name, () => range(6).forEach(add));
    game.every(700, () => scenes.go('play'));
    scenes.go('play');
  },
};
const KEYS = ['Tab', 'ShiftLeft', 'Enter', 'Enter', 'Space', 'Escape', 'ArrowDown', 'ArrowUp', 'ArrowRight'];

test.each(range(Number(process.env.SEEDS ?? 3)))('a random user of unruly controls (seed %d)', (seed) => {
  const { int, pick } = seeded(seed);
  const game = createGame(UNRULY, { seed });
  const EVENTS = [
    () => ['keydown', 'keyup'].map((type) => ({ type, code: key })),
    () => [{ type: 'text', text: 'x' }],
    () => [{ type: 'gamepad', buttons: range(16).map(() => Number(int(6) === 0)) }],
    () => [{ type: pick(['pointerdown', 'pointerup', 'pointermove']), x: int(800), y: int(600) }],
  ];
  let key;
  for (let tick = 0; tick < 300; tick++) {
    for (let n = int(5); n > 0; n--) {
      key = pick(KEYS);
      for (const event of pick(EVENTS)()) game.input.push(event);
    }
    game.run(1);
    // The focus is on what can be worked, and a line that no field owns would keep the keys from the game.
    const focused = game.state.controls.filter((control) => control.alive && control.focused);
    const sound = focused.every(({ enabled, visible }) => enabled && visible);
    if (!sound || (game.input.line && !focused[0]?.typing)) throw new Error(`Astray in tick ${tick}`);
  }
  expect(game.state.calls).toBeGreaterThan(10);
  expect(playReplay(UNRULY, game.exportReplay()).hash()).toBe(game.hash());
});
