import { createGame, defineComponent, loadGame, playReplay } from 'escapement';
import { lab } from 'escapement/lab';
import { Body, physics } from 'escapement/physics';
import { ui } from 'escapement/ui';
import { describe, expect, test } from 'vitest';
import { ASSETS, range, underRules } from '../support/index.js';

const Enemy = defineComponent('Enemy', { lives: 'i32' });
const BASE = await loadGame({
  name: 'leaving',
  plugins: [ui(), lab(), physics()],
  assets: ASSETS,
  state: { calls: 0, dial: { value: 0 } },
  setup() {},
});
const enemy = (game, lives = 0) => game.add.rect({ width: 9, height: 9 }).with(Enemy, { lives });
const coin = (game) => game.add.circle({ x: 50, y: 50, radius: 5 });

/** The scene `fight` is left in tick 2, by `way`. A listener of `setup` calls `onRemove` for each of its enemies. */
const define = (way, onRemove, fill = (game) => range(3).map(() => enemy(game))) => ({
  ...BASE,
  setup(game) {
    const { scenes, world } = game;
    let made;
    world.onRemove(Enemy, (id) => void onRemove(game, game.entity(id), made));
    for (const name of ['map', 'other']) scenes.add(name, () => {});
    scenes.add('fight', () => {
      made = fill(game);
      game.system('leave', () => game.tick === 2 && (way === 'pop' ? scenes.pop() : scenes.go('map')));
    });
    scenes.go(way === 'go' ? 'fight' : 'map');
    if (way !== 'go') scenes.push('fight');
  },
});

function play(definition, capacity = 512) {
  const game = createGame(definition, { capacity });
  game.run(4);
  return game;
}

const MAKERS = {
  'two coins': (game) => [coin(game), coin(game)],
  'a focused button': (game) => game.use(ui()).button({ focused: true }),
  'a field that is typed in': (game) => game.use(ui()).textField({ focused: true }),
  'a menu': (game, _, { column, list, dialogue } = game.use(ui())) =>
    column({ backdrop: true }).add(list({ height: 40 }), dialogue({ text: 'Bye' })),
  timers: (game, call) => [game.after(20, call), game.every(20, call)],
  'a tween': (game, call) => game.tween(game.state.dial, { value: 1 }, { duration: 90, onComplete: call }),
  'an animator': (game, call) =>
    game
      .animator(function* () {
        yield call();
      })
      .start(),
  'a system': (game, call) => game.system(`late ${game.world.version}`, call),
  listeners: (game, call) => [game.onMessage('ping', call), game.world.onAdd(Enemy, call)],
  'a binding': (game) => game.input.bind('fire', 'KeyF'),
  'a loop and a zoom': (game) => [game.sound.play('tune', { loop: true }), (game.camera.zoom = 3)],
  'a face': ({ mesh }, call) =>
    mesh.polygon(range(3).map((i) => mesh.point(i, i * i, 0).on('parentDeleted', call))),
  'joined bodies': (game) => game.use(physics()).joint('fixed', coin(game).with(Body), coin(game).with(Body)),
  cells: (game) => game.use(lab()).cells({ columns: 4, rows: 4, palette: ['red'] }),
  particles: (game) => game.add.particles({ x: 0, y: 0 }),
};

describe.each(['pop', 'go', 'go from a pushed scene'])('on %s', (way) => {
  test.each(Object.keys(MAKERS))('what a listener makes goes too: %s', (kind) => {
    const game = play(define(way, (game) => MAKERS[kind](game, () => void game.state.calls++)));
    const { input, state, world, camera } = game;
    expect([game.scenes.current, world.count, input.line, camera.zoom]).toEqual(['map', 0, null, 1]);
    game.send('ping');
    input.push({ type: 'keydown', code: 'KeyF' });
    enemy(game);
    game.run(8);
    expect([state, input.isDown('fire')]).toEqual([{ calls: 0, dial: { value: 0 } }, false]);
    expect(game.engine.sound.shared.loops).toEqual([]);
  });

  test('a chain of enemies that split runs to its end, and replays', () => {
    const split = (game, gone) => {
      const { lives } = gone.get(Enemy);
      game.state.calls++;
      if (lives > 0) range(lives > 3 ? 1 : 2).forEach(() => enemy(game, lives - 1));
    };
    const definition = define(way, split, (game) => enemy(game, 83));
    const game = play(definition);
    expect([game.world.count, game.state.calls]).toEqual([0, 80 + 15]);
    expect(playReplay(definition, game.exportReplay()).hash()).toBe(game.hash());
  });

  test('a listener may remove, keep, and change scene', () => {
    const game = play(
      define(way, (game, gone, all) => {
        for (const other of all) if (other !== gone) other.remove();
        const prize = game.scenes.keep(coin(game)).on('pointerdown', () => game.state.calls++);
        game.tween(prize, { radius: 20 }, { duration: 50 });
        coin(game);
        game.scenes.go('other');
      }),
    );
    game.input.push({ type: 'pointerdown', x: 50, y: 50 });
    game.run(5);
    expect([game.scenes.current, game.shapes().map(({ radius }) => radius), game.state.calls]).toEqual([
      'other',
      [20, 20, 20],
      1,
    ]);
  });

  test("what an animator's finally block makes goes too", () => {
    function* body(game) {
      try {
        for (;;) yield;
      } finally {
        game.after(20, () => game.state.calls++);
        game.system('late', () => game.state.calls++);
      }
    }
    const game = play(define(way, coin, (game) => game.animator(() => body(game)).start()));
    game.run(5);
    expect(game.state.calls).toBe(0);
  });

  test('a listener may use widgets that are half gone', () => {
    const fill = (game) => {
      const { button, caption, column, textField } = game.use(ui());
      const widgets = [caption(), button({ focused: true }), textField(), column({ panel: true })];
      for (const { shape } of widgets) shape.with(Enemy);
      return widgets;
    };
    const use = (game, _, widgets) => {
      for (const widget of widgets.filter(({ alive }) => alive)) {
        widget.text = game.state.calls++;
        widget.focus?.();
        widget.add?.(game.use(ui()).button({ focused: true }));
      }
    };
    const game = play(define(way, use, fill));
    expect([game.world.count, game.state.calls, game.input.line]).toEqual([0, 10, null]);
  });

  test.each([1, 2, 9])('a listener that makes %d for each, for ever, is named, and all goes', (count) => {
    const game = play(define(way, (game) => range(count).map(() => enemy(game))));
    expect([game.world.count, game.scenes.current]).toEqual([0, 'map']);
    expect(game.warnings).toMatchObject([
      { code: 'endless-listener', message: expect.stringMatching(/"fight".*onRemove.*Add that/) },
    ]);
    enemy(game).remove();
    expect(game.world.count).toBe(count);
  });
});

test('under rules 2, some of what a listener makes stays', () => {
  const game = underRules(2, define('pop', MAKERS['two coins']), { history: true });
  game.run(4);
  expect(game.world.count).toBeGreaterThan(0);
});
