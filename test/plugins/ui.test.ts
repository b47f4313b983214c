import { createGame, playReplay, verifyGame } from 'escapement';
import { ui } from 'escapement/ui';
import { describe, expect, test } from 'vitest';
import { click, drag } from '../../scripts/demos.js';
import { expectRefusal, range, thrownBy } from '../support/index.js';
import { middle, place, press, start } from '../support/widgets.js';

describe('a button', () => {
  function one(options) {
    const clicks = [];
    const [game, button] = start(({ button }, game) => {
      game.camera.moveTo(5000, 0);
      game.add.rect({ width: 800, height: 600, fixed: true }).on('pointerdown', () => clicks.push('behind'));
      return button({
        x: 100,
        y: 50,
        width: 120,
        height: 40,
        text: 'Go',
        onClick: () => clicks.push('go'),
        ...options,
      });
    });
    return { game, button, clicks };
  }

  test('is clicked within its frame, whatever the camera does, and not by a press that slides off or on', () => {
    const { game, clicks } = one();
    for (const point of [
      [105, 55],
      [215, 85],
      [98, 70],
      [160, 92],
    ])
      click(game, ...point);
    drag(game, [160, 70], [400, 70]);
    drag(game, [400, 70], [160, 70]);
    for (const type of ['pointerdown', 'pointercancel'])
      game.input.push({ type, x: 160, y: 70, pointerId: 3 });
    for (const type of ['pointerdown', 'pointerup']) game.input.push({ type, x: 160, y: 70, pointerId: 4 });
    press(game, 'KeyQ');
    expect(clicks).toEqual(['go', 'go', 'behind', 'behind', 'behind', 'go']);
  });

  test.each([
    ['Tab', 'Enter'],
    ['ArrowDown', 'Space'],
    ['Down', 'A'],
    ['A', 'A'],
  ])('takes the focus by %s, shows it, and is pressed by %s', (first, second) => {
    const { game, button, clicks } = one();
    const rings = () => button.body.children.filter(({ visible, stroke }) => visible && stroke).length;
    expect(rings()).toBe(0);
    press(game, first);
    expect([button.focused, rings(), clicks]).toEqual([true, 1, []]);
    press(game, second);
    expect(clicks).toEqual(['go']);
    click(game, 700, 500);
    expect(rings()).toBe(0);
  });

  test("in a hud leaves the game's keys alone, also after a click", () => {
    const { game, clicks } = one({ hud: true });
    click(game, 160, 70);
    press(game, 'ArrowDown', 'Space', 'Space', 'Down', 'A');
    expect(clicks).toEqual(['go']);
    press(game, 'Tab', 'Enter', 'ArrowLeft', 'Space');
    expect(clicks).toEqual(['go', 'go']);
  });

  test.each([
    ['enabled', []],
    ['visible', ['behind']],
  ])('does nothing while it is not %s', (key, behind) => {
    const { game, button, clicks } = one({ focused: true });
    button[key] = false;
    press(game, 'Enter', 'Tab', 'Enter');
    click(game, 160, 70);
    expect([clicks, button.focused]).toEqual([behind, false]);
  });
});

test('rows and columns lay out what they hold, close up, and keep to their anchors', () => {
  const [game, { a, b, c, dot, menu }] = start(({ button, column, row }, game) => {
    const [a, b, c] = [{ width: 100 }, { width: 50 }, {}].map((size) => button({ height: 40, ...size }));
    const dot = game.add.circle({ radius: 10 });
    return {
      a,
      b,
      c,
      dot,
      menu: column({
        anchor: 'bottom-right',
        gap: 10,
        panel: true,
        children: [row({ gap: 5, children: [a, b] }), c, dot],
      }),
    };
  });
  expect([menu, a, b, c].map(place)).toEqual([
    [573, 408, 203, 168],
    [597, 432, 100, 40],
    [702, 432, 50, 40],
    [597, 482, 155, 40],
  ]);
  expect([dot.x, dot.y]).toEqual([101.5, 134]);
  a.visible = false;
  dot.remove();
  game.run(1);
  expect([menu, b, c].map(place)).toEqual([
    [678, 438, 98, 138],
    [702, 462, 50, 40],
    [702, 512, 50, 40],
  ]);
  menu.remove();
  press(game, 'Tab', 'Enter');
  expect([game.world.count, b.alive]).toEqual([0, false]);
});

test('arrows go to the nearest control that way, Tab goes in order, and a held direction repeats', () => {
  const [game, grid] = start(({ button }) =>
    range(12).map((i) =>
      button({ x: (i % 3) * 110, y: Math.floor(i / 3) * 60, width: 100, enabled: i !== 4 }),
    ),
  );
  const after = (name) => (press(game, name), grid.findIndex(({ focused }) => focused));
  expect(['ArrowUp', 'ArrowUp', 'Right', 'Right', 'Right', 'Down', 'Left', 'Tab'].map(after)).toEqual([
    0, 0, 1, 2, 2, 5, 3, 5,
  ]);
  game.input.push({ type: 'gamepad', axes: [0, 1] });
  game.run(20);
  expect(grid[8].focused).toBe(true);
  game.run(20);
  expect(grid[11].focused).toBe(true);
});

test('a toggle and a slider tell of what the player changes, and only of that', () => {
  const heard = [];
  const onChange = (value) => heard.push(value);
  const [game, [toggle, slider]] = start(({ toggle, slider }) => [
    toggle({ text: 'Sound', onChange }),
    slider({ x: 0, y: 200, width: 236, min: -1, max: 1, step: 0.1, value: 0.1, onChange }),
  ]);
  click(game, ...middle(toggle));
  press(game, 'Down', 'A', 'Down', 'Right', 'ArrowRight');
  drag(game, [68, 220], [700, 400], 1);
  Object.assign(slider, { value: -9 });
  toggle.value = true;
  expect([heard, slider.value]).toEqual([[true, false, 0.2, 0.3, -0.5, 1], -1]);
});

test('a progress bar is held to its range, and its tween outlives it quietly', () => {
  const [game, bar] = start(({ progress }) => progress({ width: 106, max: 50, value: 99 }));
  game.tween(bar, { value: 0 }, { duration: 1000 });
  game.run(30);
  expect(bar.body.children[1].width).toBeCloseTo(50);
  bar.remove();
  game.run(40);
  expect(game.loop.state).not.toBe('stopped');
});

describe('a text field', () => {
  function one() {
    const heard = [];
    const [game, field] = start(({ textField }) =>
      textField({
        maxLength: 3,
        onChange: (text) => heard.push(text),
        onSubmit: (text) => heard.push([text]),
      }),
    );
    const type = (text) => (game.input.push({ type: 'text', text }), game.run(1));
    return { game, field, heard, type };
  }

  test('takes typing from a click until Enter, or a click elsewhere', () => {
    const { game, field, heard, type } = one();
    type('x');
    click(game, ...middle(field));
    type('<');
    press(game, 'Space', 'ArrowLeft');
    field.value = '語';
    type('abc');
    press(game, 'Enter');
    expect([heard, game.input.line]).toEqual([['<', '語ab', ['語ab']], null]);
    press(game, 'Enter');
    expect(game.input.line.text).toBe('語ab');
    click(game, 700, 500);
    expect(game.input.line).toBe(null);
  });

  test('shows the end of a long line, with the caret in view', () => {
    const [game, field] = start(({ textField }) =>
      textField({ value: `${'x'.repeat(200)}end`, focused: true }),
    );
    game.run(1);
    const {
      clip,
      children: [caret, label],
    } = field.body.children[2];
    expect([label.text.endsWith('end'), label.left < 0, label.width < 500]).toEqual([true, true, true]);
    expect([caret.left, caret.right]).toEqual([expect.closeTo(label.right), expect.closeTo(clip.width)]);
  });

  test('is spelt with a gamepad', () => {
    const { game, heard } = one();
    press(game, 'Down', 'A', 'Down', 'Right', 'Up', 'Right', 'Right', 'Left', 'A');
    expect(heard).toEqual(['A', 'B', 'BA', 'B-', 'B-A', 'B-', ['B-']]);
  });

  test('gives the keys back when it is removed', () => {
    const { game, field } = one();
    field.focus();
    game.run(1);
    field.remove();
    game.run(1);
    expect(game.input.line).toBe(null);
  });
});

test('a dialogue writes its pages letter by letter, loses no word, and goes after the last', () => {
  const long = range(150).join(' ');
  let done = 0;
  const [game, box] = start(({ dialogue }) =>
    dialogue({ text: ['0123456789', long], speaker: 'Cog', speed: 10, onDone: () => done++ }),
  );
  game.run(30);
  expect(box.body.children[3].reveal).toBeCloseTo(0.5);
  const pages = [];
  while (box.alive) {
    pages.push(box.text);
    click(game, ...middle(box));
    press(game, 'Enter');
  }
  expect([pages.length > 2, pages.join(' ').replaceAll('\n', ' '), done, game.world.count]).toEqual([
    true,
    `0123456789 ${long}`,
    1,
    0,
  ]);
});

describe('a list', () => {
  function one(count) {
    const heard = [];
    const items = range(count).map((i) => [`Row ${i}`, i]);
    const [game, list] = start(({ list }) =>
      list({ x: 0, y: 0, height: 192, items, onSelect: (index) => heard.push(index) }),
    );
    return { game, list, heard };
  }

  test('has as many shapes for 100,000 rows as for ten', () =>
    expect(one(100000).game.world.count).toBe(one(10).game.world.count));

  test('scrolls by wheel, drag and keys, and a drag selects nothing', () => {
    const { game, list, heard } = one(1000);
    click(game, 50, 50);
    game.input.push({ type: 'wheel', deltaY: 3600 });
    game.run(1);
    click(game, 50, 50);
    drag(game, [50, 170], [50, 26], 4);
    game.run(200);
    click(game, 50, 50);
    expect(heard).toEqual([1, 101, expect.toSatisfy((index) => index > 106 && index < 130)]);
    list.selected = 998;
    press(game, 'Down', 'ArrowDown', 'Enter');
    click(game, 50, 180);
    expect(heard.slice(3)).toEqual([999, 999]);
  });

  test('takes new items, which rewind', () => {
    const { game, list } = one(50);
    list.selected = 40;
    const [snapshot, hash] = [game.snapshot(), game.hash()];
    list.items = ['only'];
    expect([list.selected, list.describe().options]).toEqual([
      0,
      [{ index: 0, text: 'only', selected: true }],
    ]);
    game.restore(snapshot);
    expect([game.hash(), list.items.length]).toEqual([hash, 50]);
    list.items = list.items.with(0, 'unseen');
    expect(game.hash()).not.toBe(hash);
  });
});

test('widgets under a pushed scene are frozen, and get their focus back', () => {
  const heard = [];
  const [game, open] = start(({ button }, { scenes }) => {
    scenes.add(
      'menu',
      () => void button({ y: 300, focused: true, onClick: () => (heard.push('close'), scenes.pop()) }),
    );
    return button({ focused: true, onClick: () => (heard.push('open'), scenes.push('menu')) });
  });
  press(game, 'Enter', 'ArrowUp');
  click(game, ...middle(open));
  press(game, 'Enter', 'Enter');
  expect(heard).toEqual(['open', 'close', 'open']);
});

test('all of them rewind and replay under a restless player, with no warning, also when kept in the state', () => {
  const definition = {
    name: 'all',
    capacity: 256,
    plugins: [ui({ theme: { corner: 0, font: 'Georgia, serif', accent: 'tomato' } })],
    state: { bar: null, count: 0 },
    setup(game) {
      const { button, toggle, slider, progress, textField, dialogue, list, caption, row, column } =
        game.use(ui());
      const { state, scenes } = game;
      const rows = list({ items: range(50), onSelect: (index) => (title.text = index) });
      const title = caption({ text: 'All', size: 30 });
      const add = (text) => (rows.items = [text, ...rows.items]);
      state.bar = progress();
      scenes.add('talk', () => void dialogue({ text: ['One', 'Two'], onDone: () => scenes.pop() }));
      const buttons = [
        button({ text: 'Talk', onClick: () => scenes.push('talk') }),
        toggle({ onChange: (on) => (rows.enabled = !on) }),
      ];
      const volume = slider({ onChange: (value) => ((state.bar.value = value), state.count++) });
      column({
        anchor: 'center',
        panel: true,
        children: [title, row({ children: buttons }), volume, state.bar, textField({ onChange: add }), rows],
      });
    },
  };
  expect(verifyGame(definition, { fuzz: true, ticks: 900 })).toMatchObject({ ok: true, warnings: [] });
  const game = createGame(definition);
  press(game, 'Down', 'Down', 'Right', 'Right');
  expect([playReplay(definition, game.exportReplay()).state.count, game.warnings]).toEqual([2, []]);
});

test.each([
  ['button', { onclick() {} }, 'unknown-option', /onClick/],
  ['button', { width: -1 }, 'invalid-value', /width/],
  ['button', { onClick: 'go' }, 'invalid-value', /function/],
  ['button', { text: 'x'.repeat(70000) }, 'invalid-value', /65536/],
  ['button', null, 'invalid-value', /object/],
  ['toggle', { value: 1 }, 'invalid-value', /true or false/],
  ['slider', { min: 2 }, 'invalid-value', /more than min/],
  ['progress', { color: 'blurple' }, 'invalid-value', /colour/],
  ['textField', { maxLength: 0.5 }, 'invalid-value', /whole/],
  ['dialogue', {}, 'invalid-value', /text/],
  ['list', { items: ['a', {}] }, 'invalid-value', /items\[1\]/],
  ['caption', { anchor: 'middle' }, 'invalid-value', /"center"/],
  ['caption', { size: 5000 }, 'invalid-value', /size must be .* 2048/],
  ['column', { children: [{}] }, 'invalid-value', /child 0/],
])('%s refuses bad options, and makes nothing (%#)', (name, options, code, message) => {
  const [game, widgets] = start((widgets) => widgets);
  expectRefusal(game, () => widgets[name](options), code, message);
});

test('an async listener gets the usual warning', () => {
  const [game] = start(({ button }) => button({ onClick: async () => {} }));
  expect(game.warnings.map(({ code }) => code)).toEqual(['promise']);
});

test('a bad theme, and a widget that would not fit, are refused', () => {
  for (const theme of [{ accent: 'blurple' }, { font: '18px serif' }, { size: 0 }, null])
    expect(thrownBy(() => ui({ theme })).code).toBe('invalid-value');
  const [game, { button, list }] = start((widgets) => widgets, { capacity: 20 });
  expectRefusal(game, () => list(), 'capacity');
  button();
  button();
  expectRefusal(game, () => button(), 'capacity');
});

describe('whatever is refused changes nothing, and the error is ours', () => {
  const ODD = [0, -1, 1e-320, 1e-7, 0.3, 5000, 1e149, 1e308, -1e308, NaN, '', 'x', null, true, [], {}];
  const COMMON = ['x', 'width', 'height', 'zIndex', 'label', 'anchor'];
  const OPTIONS = {
    button: ['text'],
    toggle: ['text', 'value'],
    slider: ['min', 'max', 'step', 'value'],
    progress: ['max', 'value', 'color'],
    textField: ['value', 'placeholder', 'maxLength'],
    dialogue: ['text', 'speaker', 'speed'],
    list: ['items', 'selected'],
    caption: ['size', 'color'],
    row: ['gap', 'children'],
    column: ['gap', 'align'],
  };
  const BASE = { dialogue: { text: 'Hi' }, progress: { text: 'HP', value: 1e308 }, row: { panel: true } };

  /** Returns what the action gave, if it was not refused. */
  function attempt(game, action, what) {
    const before = game.hash();
    try {
      return action();
    } catch (error) {
      expect([error.name, game.hash()], `${what}: ${error.message}`).toEqual(['EscapementError', before]);
    }
  }

  test.each(Object.keys(OPTIONS))('%s, with odd options and values', (kind) => {
    const [game, widgets] = start((widgets) => widgets);
    const make = (options) => widgets[kind]({ ...BASE[kind], ...options });
    for (const key of [...COMMON, ...OPTIONS[kind]])
      for (const value of ODD) attempt(game, () => make({ [key]: value }), `${key}: ${value}`)?.remove();
    const widget = make(kind === 'progress' ? { max: 1e308 } : {});
    const keys = [
      'x',
      'text',
      'visible',
      'enabled',
      'value',
      ...(kind === 'list' ? ['items', 'selected'] : []),
    ].filter((key) => key in widget);
    for (const key of keys)
      for (const value of ODD) attempt(game, () => (widget[key] = value), `${key} = ${value}`);
  });

  test.each([{ size: 5000 }, { size: 1e-7 }, { font: 'What?' }, { corner: 1e149, gap: 1e149 }])(
    'under the theme %o',
    (theme) => {
      const [game, widgets] = start((widgets) => widgets, { theme });
      for (const kind of Object.keys(OPTIONS)) attempt(game, () => widgets[kind](BASE[kind]), kind);
    },
  );

  test('with each amount of room that is left', () => {
    const [game, widgets] = start((widgets) => widgets, { capacity: 32 });
    for (let free = 32; free > 0; free--, game.world.spawn())
      for (const kind of Object.keys(OPTIONS)) attempt(game, () => widgets[kind](BASE[kind]), kind)?.remove();
    expect(game.world.count).toBe(32);
  });

  test('with children that are nested too deep, or hold their own stack', () => {
    const [game, { column }] = start((widgets) => widgets);
    const inner = column();
    const outer = column({ children: [inner] });
    const deep = range(63).reduce((child) => game.add.group().add(child), game.add.group());
    expectRefusal(game, () => inner.add(outer), 'cycle');
    expectRefusal(game, () => column({ children: [deep] }), 'limit', /levels/);
    expectRefusal(game, () => outer.add(deep), 'limit', /levels/);
    column({ children: deep.children });
  });
});
