import { range } from '../support/index.js';
import { comparePeers, compareRuns } from './comparisons.js';

/** `SEEDS=200` tries that many. */
const seeds = range(Number(process.env.SEEDS ?? 12)).map((i) => 100 + i);
for (const seed of seeds) compareRuns(seed, {});
for (const seed of seeds.filter((each) => each % 3 === 0)) comparePeers(seed);
