import { expect, test } from 'vitest';
import { range } from '../../support/index.js';
import { compareTwins } from './twin-levels.js';

test.each(range(6))('a random level plays the same as tiles and as plain shapes: seed %d', (seed) => {
  expect(compareTwins(seed, 200)).toEqual([]);
});
