import { expect, test } from 'vitest';
import { comparePeers, compareRuns } from './comparisons.js';

const counts = {};
for (const seed of [1, 2, 3]) compareRuns(seed, counts);
comparePeers(1);

test('those runs used every feature, from every kind of listener', () => {
  const features = ['shapes', 'bodies', 'tiles', 'widgets', 'lab', 'players', 'scenes'];
  const places = ['system', 'contact', 'onAdd', 'onRemove', 'message', 'timer', 'widget'];
  expect([...features, ...places].filter((key) => !(counts[key] >= 5))).toEqual([]);
});
