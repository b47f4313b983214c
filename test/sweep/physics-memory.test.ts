import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { growthOver, play, size } from '../support/physics-memory.js';

test('memory is flat over 1,000 games that are disposed of', () => {
  expect(growthOver(1000, () => play().dispose())).toBe(0);
});

test('memory is flat over 1,000 games that are dropped and collected', async () => {
  const sizes = [];
  for (let round = 0; round < 10; round++) {
    for (let i = 0; i < 100; i++) play();
    // Each registry is cleaned up in a task of its own.
    for (let i = 0; i < 2; i++) {
      await setImmediate();
      globalThis.gc();
      for (let k = 0; k < 5; k++) await setImmediate();
    }
    sizes.push(size());
  }
  expect(sizes[9] / sizes[1]).toBeLessThan(1.2);
});
