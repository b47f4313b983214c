import { createGame } from 'escapement';
import { lab } from 'escapement/lab';
import { expect, test } from 'vitest';
import epidemic from '../../games/epidemic/game.js';

const PEOPLE = 5000;

/** The share of people who have been ill, once no one is. */
function finalSize(params, seed) {
  const game = createGame(epidemic, { seed, params: { people: PEOPLE, cases: 20, days: 1, ...params } });
  const { series } = game.use(lab());
  while (series('infected').last > 0) game.run(20);
  expect(series('susceptible').last + series('recovered').last).toBe(PEOPLE);
  return series('recovered').last / PEOPLE;
}
const meanSize = (params) => [1, 2, 3, 4].reduce((sum, seed) => sum + finalSize(params, seed), 0) / 4;

/** The positive root of 1 − z = exp(−R0 z). */
function textbook(r0) {
  let z = 1;
  for (let i = 0; i < 1000; i++) z = 1 - Math.exp(-r0 * z);
  return z;
}

test.each([1.5, 2, 3])('well mixed, with R0 = %d, its final size solves 1 − z = exp(−R0 z)', (r0) => {
  expect(Math.abs(meanSize({ r0, travel: 1 }) - textbook(r0))).toBeLessThan(r0 < 2 ? 0.035 : 0.015);
});

test('masks halve R0, and below 1 it dies out', () => {
  expect(Math.abs(meanSize({ r0: 5, travel: 1, masks: true }) - textbook(2.5))).toBeLessThan(0.015);
  expect(finalSize({ r0: 0.7, travel: 1 }, 1)).toBeLessThan(0.05);
});

test('contacts that stay near home reach fewer people', () => {
  expect(finalSize({ r0: 1.5, travel: 0 }, 1)).toBeLessThan(textbook(1.5) / 2);
});
