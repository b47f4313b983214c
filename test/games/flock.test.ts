import { createGame, verifyGame } from 'escapement';
import { lab } from 'escapement/lab';
import { expect, test } from 'vitest';
import flock from '../../games/flock/game.js';

function orderAfter(ticks, params, change = () => {}) {
  const game = createGame(flock, { seed: 1, params: { count: 300, vision: 60, ...params } });
  change(game.use(lab()));
  game.run(ticks);
  expect(game.warnings).toEqual([]);
  return game.use(lab()).series('order').values();
}

test('a flock begins in disorder, and aligns', () => {
  const order = orderAfter(900);
  expect(order[0]).toBeLessThan(0.15);
  expect(order.at(-1)).toBeGreaterThan(0.8);
});

test.each(['alignment', 'vision'])('it stays in disorder once %s is set to zero', (name) => {
  expect(Math.max(...orderAfter(300, {}, ({ set }) => set(name, 0)))).toBeLessThan(0.25);
});

test('no boids have no order, and one has all', () => {
  expect([0, 1].map((count) => orderAfter(2, { count })[1])).toEqual([0, expect.closeTo(1)]);
});

test('it verifies', () => {
  expect(verifyGame(flock, { ticks: 60, params: { count: 80, vision: 70 } })).toMatchObject({ ok: true });
});
