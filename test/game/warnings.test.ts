import { Collider, createGame, defineComponent, Transform, verifyGame } from 'escapement';
import { describe, expect, test, vi } from 'vitest';
import { GAMES, randomInput } from '../support/games.js';
import { blank, range, seeded } from '../support/index.js';

const [Coin, Hero] = [defineComponent('Coin'), defineComponent('Hero')];
const dot = (game) => game.add.circle({ radius: 9 });

function warningsOf(setup, ticks = 10) {
  const game = blank(setup);
  game.input.push({ type: 'pointerdown', x: 0, y: 0 });
  game.send('note');
  game.run(ticks);
  return game.warnings;
}

describe.each([
  ['is async', async () => {}],
  ['returned a promise', () => Promise.resolve()],
])('a callback that %s', (deed, callback) =>
  test.each(
    Object.entries({
      timer: (game) => game.every(20, callback),
      'added listener': (game) => game.timer({ delay: 20 }).addListener(callback).start(),
      pointer: (game) => dot(game).on('pointerdown', callback),
      message: (game) => game.onMessage('note', callback),
      contact: (game) =>
        game.onCollision(dot(game).with(Collider), dot(game).with(Collider), { stay: callback }),
      observer: (game) => (game.world.onAdd(Coin, callback), dot(game).with(Coin)),
      tween: (game) => game.tween(dot(game), { x: 1 }, { duration: 1, onComplete: callback }),
      system: (game) => game.system('s', () => callback()),
    }),
  )('is warned of once, as a %s', (kind, setup) =>
    expect(warningsOf((game) => void setup(game))).toEqual([
      {
        code: 'promise',
        message: expect.stringContaining(kind === 'system' ? 'returned a promise' : deed),
        tick: expect.any(Number),
      },
    ]),
  ),
);

test('a warning is logged once', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const [{ message }] = warningsOf((game) => game.system('keys', () => game.input.isDown('w')));
  expect(warn.mock.calls).toEqual([[`Escapement: ${message}`]]);
  warn.mockRestore();
});

test.each([
  ['w', 'KeyW'],
  ['W', 'KeyW'],
  ['Esc', 'Escape'],
  [' ', 'Space'],
  ['space', 'Space'],
  ['1', 'Digit1'],
  ['Left', 'ArrowLeft'],
  ['UpArrow', 'ArrowUp'],
  ['Shift', 'ShiftLeft'],
  ['Return', 'Enter'],
  ['ArowDown', 'ArrowDown'],
  ['gamepada', 'GamepadA'],
  ['jmup2', undefined],
  ['junp', 'jump'],
])('the input name %j is unknown, and %s is suggested', (name, meant) => {
  for (const use of [({ input }) => input.pressed(name), ({ input }) => input.bind('go', name)]) {
    const setup = (game) => (game.input.bind('jump', 'Space'), game.after(50, () => use(game)));
    expect(warningsOf(setup)).toEqual([
      {
        code: 'unknown-input',
        tick: expect.any(Number),
        message: expect.stringContaining(meant ? `Did you mean "${meant}"` : 'input.bind'),
      },
    ]);
  }
});

test('rare keys, one pad of several, and actions that are bound later are known', () => {
  const setup = (game) => {
    game.system('read', () =>
      ['IntlRo', 'Numpad5', 'F11', 'GamepadA:3', 'PointerRight', 'fire'].map((name) =>
        game.input.value(name),
      ),
    );
    game.after(100, () => game.input.bind('fire', 'Space'));
  };
  expect(warningsOf(setup, 2)).toEqual([]);
});

test.each([
  [
    /nothing with Coin has a Collider/,
    (game) => (dot(game).with(Coin), game.onCollision(dot(game).with(Collider), Coin, {})),
  ],
  [
    /nothing with Hero/,
    (game) => (game.onCollision(Hero, Coin, {}), game.after(50, () => dot(game).with(Hero))),
  ],
  [/circle #1.* has no Collider/, (game) => game.onCollision(dot(game), Coin, {})],
  [/nothing has a Collider/, (game) => game.onCollision(Collider, Collider, {})],
  [/game\.raycast: nothing has/, (game) => game.system('look', () => game.raycast(0, 0, 9, 9))],
  [
    /game\.nearest: nothing that matches/,
    (game) => (dot(game).with(Collider), dot(game).with(Coin), game.nearest(0, 0, { with: Coin })),
  ],
])('a missing Collider is named: %s', (message, setup) =>
  expect(warningsOf(setup, 130)).toMatchObject([
    { code: 'no-collider', message: expect.stringMatching(message) },
  ]),
);

test('colliders that come later are waited for', () => {
  const setup = (game) => {
    game.onCollision(Hero, Coin, {});
    game.after(5000, () => dot(game).with(Coin).with(Collider));
  };
  expect(warningsOf(setup, 400)).toEqual([]);
});

describe.each([
  ['a small world', 0, 3],
  ['a large one, late in its run', 3000, 60],
])('in %s', (_, count, stops) => {
  function played() {
    const game = blank((own) => range(count + 1).forEach(() => dot(own).with(Collider, { mask: 0 })), {
      state: { list: [] },
    });
    range(stops).forEach(() => game.run(1));
    return game;
  }

  test.each([
    (game) => game.state.list.push(1),
    (game) => game.shapes()[0].move(1, 0),
    (game) => (game.shapes()[0].fill = 'red'),
    (game) => (game.shapes()[0].visible = false),
    (game) => game.shapes()[0].set(Transform, { angle: 3 }),
    (game) => game.shapes()[0].remove(),
    (game) => game.random.float(),
    (game) => (game.camera.zoom = 2),
    (game) => game.storage.set('best', 1),
    (game) => game.after(10, () => {}),
    (game) => game.system('late', () => {}),
  ])('a change from outside is noticed: %s', (change) => {
    const game = played();
    change(game);
    game.run(1);
    expect(game.warnings).toMatchObject([{ code: 'outside-change', tick: stops }]);
  });

  test('looking, input, the loop, the volume and snapshots are no change', () => {
    const game = played();
    const snapshot = game.snapshot();
    expect([game.getElementAt(0, 0), game.nearest(1, 1), game.shapes()[0].bounds, game.hash()]).not.toContain(
      null,
    );
    game.onEmit('x', () => {});
    game.send('x');
    Object.assign(game.loop, { timeScale: 2 }).start();
    Object.assign(game.sound, { muted: true }).play('tune', { loop: true });
    game.run(2);
    game.restore(snapshot);
    game.run(2);
    expect(game.warnings).toEqual([]);
  });
});

test.each(Object.entries(GAMES))('%s gets no warning from being played and scrubbed', (name, definition) => {
  const game = createGame(definition, {
    history: true,
    params: { swarm: { count: 400 }, flock: { count: 50 }, epidemic: { people: 200 } }[name],
  });
  for (const play of randomInput(seeded(4), 400)) {
    play(game);
    game.run(1);
  }
  for (const tick of [333, 10, 150]) game.seek(tick);
  game.send('new');
  game.run(30);
  expect(game.warnings).toEqual([]);
});

test('verify names stray properties, and leaves handles as it found them', () => {
  const above = (handle) => (handle === null ? 0 : 1 + above(Object.getPrototypeOf(handle)));
  const before = above(dot(blank()));
  const { ok, warnings } = verifyGame({
    name: 'v',
    setup: (game) => void Object.assign(dot(game), { alpha: 1, rotation: 2, hp: 3, x: 4 }),
  });
  expect([ok, ...warnings.map(({ message }) => message), above(dot(blank()))]).toEqual([
    true,
    expect.stringMatching(/"alpha".*Use opacity/),
    expect.stringMatching(/"rotation".*Use angle/),
    expect.stringMatching(/"hp".*component/),
    before,
  ]);
});
