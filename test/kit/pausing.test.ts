import { expect, test } from 'vitest';
import { blank, range, seeded, thrownBy } from '../support/index.js';

test.each(range(4))(
  'a timer and a tween that are paused count only the ticks in which they run (seed %i)',
  (seed) => {
    const make = () => {
      const game = blank(undefined, { state: { x: 0, fired: 0 } });
      const { state } = game;
      return {
        game,
        parts: [
          game.every(70, () => state.fired++),
          game.tween(state, { x: 9 }, { duration: 900, yoyo: true, repeat: Infinity }),
        ],
      };
    };
    const [{ game, parts }, { game: straight }, random] = [make(), make(), seeded(seed)];
    for (let i = 0; i < 60; i++) {
      const [pauses, ticks] = [random.int(2) === 0, random.int(9)];
      for (const part of parts) part[pauses ? 'pause' : 'resume']();
      const [snapshot, hash] = [game.snapshot(), game.hash()];
      for (const part of parts) part[pauses ? 'resume' : 'pause']();
      expect(game.hash()).not.toBe(hash);
      game.restore(snapshot);
      game.run(ticks);
      straight.run(pauses ? 0 : ticks);
      expect([game.state, parts.map(({ paused, running }) => [paused, running])]).toEqual([
        straight.state,
        [
          [pauses, true],
          [pauses, true],
        ],
      ]);
    }
    expect(game.state.fired).toBeGreaterThan(10);
  },
);

test('start resumes a paused timer, stop forgets the pause, and a stopped one cannot be paused', () => {
  const game = blank();
  const timer = game.every(100, () => {});
  expect([
    timer.pause().start().paused,
    timer.pause().stop().paused,
    timer.pause().paused,
    timer.resume().running,
  ]).toEqual([false, false, false, false]);
});

test("stopTweens ends one target's tweens where they are, paused or not", () => {
  const game = blank();
  const [a, b] = [0, 1].map(() => game.add.circle({ radius: 1 }));
  const tweens = [
    game.tween(a, { x: 60 }, { duration: 1000 }),
    game.tween(a, { y: 60 }).pause(),
    game.tween(b, { x: 60 }),
  ];
  game.run(5);
  game.stopTweens(a);
  expect(tweens.map(({ running }) => running)).toEqual([false, false, true]);
  game.run(60);
  expect([a.x, a.y, b.x]).toEqual([expect.closeTo(5), 0, 60]);
  expect(thrownBy(() => game.stopTweens(null)).code).toBe('invalid-value');
});

test('an animator waits for a tween, or for all of a list, and loses no tick between them', () => {
  const ticks = [];
  const game = blank((game) => {
    const [a, b] = [0, 1].map(() => game.add.circle({ radius: 1 }));
    game
      .animator(function* () {
        yield game.tween(a, { x: 1 }, { duration: 100 });
        ticks.push([game.tick, a.x]);
        yield [game.tween(a, { x: 2 }, { duration: 50 }), game.tween(b, { x: 3 }, { duration: 200 })];
        yield [];
        ticks.push([game.tick, b.x]);
        game.after(50, () => a.remove());
        yield game.tween(a, { x: 9 }, { repeat: Infinity });
        ticks.push([game.tick, a.alive]);
        yield [5];
      })
      .start();
  });
  expect(thrownBy(() => game.run(60)).message).toMatch(/each item of a list .* a tween/);
  expect(ticks).toEqual([
    [6, 1],
    [18, 3],
    [22, false],
  ]);
});
