import { range } from '../support/index.js';
import { comparePeers, compareRuns } from './comparisons.js';

/** `SEEDS=200` tries that many. */
const seeds = range(Number(process.env.SEEDS ?? 12)).map((i) => 100 + i);
// In the last, a solid is resized under a pushed scene that an abandoned future has popped.
for (const seed of new Set([...seeds, 127])) compareRuns(seed, {});
for (const seed of seeds.filter((each) => each % 3 === 0)) comparePeers(seed);
