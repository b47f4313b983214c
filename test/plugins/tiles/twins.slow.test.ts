import { expect, test } from 'vitest';
import { range } from '../../support/index.js';
import { compareTwins } from './twin-levels.js';

/**
 * A layer is one solid, and so has one contact and one turn at pushing where plain shapes each have their own. In
 * these levels that moves a walker at the edge of a drifting tile by under half a unit, or decides a report or a speed.
 */
const KNOWN = {
  20: ['top-down walker'],
  110: ['top-down walker'],
  118: ['growing box'],
  143: ['round walker'],
};

test.each(range(150))('a random level plays the same as tiles and as plain shapes: seed %d', (seed) => {
  const differences = compareTwins(seed, 300);
  expect(
    differences.map(({ kind }) => kind),
    JSON.stringify(differences),
  ).toEqual(KNOWN[seed] ?? []);
  for (const { tiles, shapes } of differences)
    expect(Math.hypot(tiles[0] - shapes[0], tiles[1] - shapes[1])).toBeLessThan(0.5);
});
