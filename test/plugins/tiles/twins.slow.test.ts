import { expect, test } from 'vitest';
import { range } from '../../support/index.js';
import { compareTwins } from './twin-levels.js';

/** The bodies that part from their twins, by seed. */
const KNOWN = {
  // Where a slope meets another tile, a layer slides a solid along the slope, and separate shapes push it along an axis.
  ...{
    0: ['growing box'],
    76: ['growing box'],
    78: ['box'],
    82: ['growing box', 'box'],
    106: ['growing box'],
    120: ['ball'],
  },
  // A layer has one contact and one turn at pushing, and separate shapes each have their own.
  ...{ 20: ['top-down walker'], 110: ['top-down walker'], 118: ['growing box'], 143: ['round walker'] },
};
/** Even those part by less than this. */
const FARTHEST = 1.5;

test.each(range(150))('a random level plays the same as tiles and as plain shapes: seed %d', (seed) => {
  const differences = compareTwins(seed, 300);
  expect(
    differences.map(({ kind }) => kind),
    JSON.stringify(differences),
  ).toEqual(KNOWN[seed] ?? []);
  for (const { tiles, shapes } of differences)
    expect(Math.hypot(tiles[0] - shapes[0], tiles[1] - shapes[1])).toBeLessThan(FARTHEST);
});
