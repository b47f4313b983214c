import { expect, test } from 'vitest';
import { compareTwins } from './twin-levels.js';

test.each([1, 2, 3, 4, 5, 6])(
  'a random level plays the same as tiles and as plain shapes: seed %d',
  (seed) => {
    expect(compareTwins(seed, 200)).toEqual([]);
  },
);
