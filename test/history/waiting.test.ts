// What is entered while a game is stopped outlasts seeks and later input.
import { playReplay, verifyGame } from 'escapement';
import { describe, expect, test } from 'vitest';
import { ASSETS, blank, range } from '../support/index.js';

const PLAIN = (game) => {
  const dot = game.add.circle({ radius: 1 });
  game.onMessage('add', (n) => (game.state.sum += n));
  game.system('walk', () => {
    dot.move(1, 0);
    if (game.input.isDown('KeyA')) game.state.sum += 1000;
  });
};
const KINDS = {
  'a small world': PLAIN,
  'a large world': (game) => (PLAIN(game), range(600).forEach(() => game.world.spawn())),
  'a game with a closure'(game) {
    let n = 0;
    PLAIN(game);
    game.system('count', () => (game.state.n = ++n));
  },
};

describe.each(Object.entries(KINDS))('in %s', (kind, setup) => {
  const state = { sum: 0, n: 0 };
  const definition = { name: 'test', assets: ASSETS, state, setup };
  function stoppedAt(tick) {
    const game = blank(setup, { state, history: true, capacity: 1024 });
    const { journal } = game.engine;
    game.run(tick);
    return {
      game,
      edit: (value) =>
        journal.submit({ type: 'set-field', id: 1, component: 'Transform', field: 'x', value }),
      editSum: (value) => journal.submit({ type: 'set-state', path: ['sum'], value }),
      moveMouse: () => game.input.push({ type: 'pointermove', x: 5, y: 5 }),
      stepSystem: () => (game.loop.stepSystem(), game.loop.advance(0)),
      look: () => [game.tick, game.entity(1).x, game.state.sum],
      /** Its replay leads to the present, and nothing false has been warned of. */
      expectSound() {
        expect(playReplay(definition, game.exportReplay()).hash()).toBe(game.hash());
        expect(game.warnings.filter(({ code }) => code !== 'slow-seek' || !/closure/.test(kind))).toEqual([]);
      },
    };
  }

  test.each([0, 60, 70])('edits at the last tick, %d, show after a seek back to it, and stay', (tick) => {
    const { game, edit, editSum, moveMouse, look, expectSound } = stoppedAt(tick);
    [400, 500].forEach(edit);
    editSum(7);
    game.seek(Math.max(tick - 20, 0));
    game.seek(tick);
    expect(look()).toEqual([tick, 500, 7]);
    expectSound();
    moveMouse();
    game.run(2);
    expect(look()).toEqual([tick + 2, 502, 7]);
    expectSound();
  });

  test.each([64, 120])('an edit in the past, at %d, shows there, and a new future keeps it', (tick) => {
    const { game, edit, look, expectSound } = stoppedAt(150);
    game.seek(tick);
    edit(500);
    game.run(80);
    expect([tick - 1, tick, tick + 40, tick].map((to) => (game.seek(to), look()[1]))).toEqual([
      tick - 1,
      500,
      540,
      500,
    ]);
    game.send('add', 1);
    game.run(1);
    expect([look(), game.history.latest]).toEqual([[tick + 1, 501, 1], tick + 1]);
    expectSound();
    expect(verifyGame(definition, { replay: game.exportReplay() }).ok).toBe(true);
  });

  test('an edit is kept when the game runs up to it, and goes with a future that is dropped', () => {
    const { game, edit, moveMouse, look } = stoppedAt(30);
    edit(500);
    game.seek(25);
    game.run(5);
    moveMouse();
    game.run(1);
    expect(look()).toEqual([31, 501, 0]);
    game.seek(29);
    moveMouse();
    game.run(2);
    expect(look()).toEqual([31, 31, 0]);
  });

  test('messages wait through seeks, snapshots and later input, and arrive once', () => {
    const { game, edit, moveMouse, look, expectSound } = stoppedAt(70);
    game.send('add', 1);
    edit(500);
    game.seek(10);
    expect(game.history.waiting).toEqual([]);
    game.seek(70);
    game.send('add', 20);
    game.seek(70);
    expect(game.history.waiting.map(({ data }) => data)).toEqual([1, 20]);
    expectSound();
    game.restore(game.snapshot());
    moveMouse();
    game.run(3);
    expect(look()).toEqual([73, 503, 21]);
    expectSound();
  });

  test('an edit in the middle of a tick does not undo a later one', () => {
    const { game, edit, stepSystem, look, expectSound } = stoppedAt(70);
    stepSystem();
    edit(500);
    expect([look(), game.history.waiting.length]).toEqual([[70, 70, 0], 1]);
    game.run(1);
    edit(900);
    game.run(1);
    expect(look()).toEqual([72, 901, 0]);
    expectSound();
  });

  test('going back to the start of a tick that has begun keeps its input, and the edits since', () => {
    const { game, edit, stepSystem, moveMouse, look, expectSound } = stoppedAt(70);
    game.send('add', 1);
    game.input.push({ type: 'keydown', code: 'KeyA' });
    stepSystem();
    edit(500);
    game.seek(70);
    expect(look()).toEqual([70, 500, 0]);
    moveMouse();
    game.run(1);
    expect(look()).toEqual([71, 501, 1001]);
    expectSound();
  });
});

test('an animator that was started from the page is still running after a seek back to that tick', () => {
  const game = blank(
    (own) =>
      void (own.state.animator = own.animator(function* () {
        own.state.ran = true;
        yield;
      })),
    { history: true },
  );
  game.run(10);
  game.state.animator.start();
  game.seek(5);
  game.seek(10);
  game.input.push({ type: 'pointermove', x: 5, y: 5 });
  game.run(60);
  expect(game.state.ran).toBe(true);
});
