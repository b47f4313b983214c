// The runs of a sweep, in order: the first param changes slowest, and the seed fastest.
import { resolveParams } from '../../game/definition.js';
import type { GameDefinition } from '../../game/definition.js';
import type { Arguments } from '../arguments.js';
import { UsageError } from '../problem.js';
import { readAxis } from './values.js';
import type { Axis } from './values.js';

const MAX_RUNS = 1_000_000;
const MAX_COMBINATIONS = 100_000;
const MAX_ROWS_IN_A_RUN = 100_000;

/** All that decides the rows of a sweep, besides the game. */
export interface Plan {
  readonly params: readonly Axis[];
  readonly seed: number;
  readonly seeds: number;
  readonly ticks: number;
  readonly every: number | null;
  readonly shard: readonly [part: number, parts: number];
}

/** One run. */
export interface Job {
  readonly params: Record<string, unknown>;
  readonly seed: number;
  readonly ticks: number;
  readonly every: number | null;
}

/** A game at one tick, with the last value of each series that it has by then. */
export type Sample = readonly [
  tick: number,
  hash: string,
  series: readonly (readonly [name: string, value: number])[],
];

/** What came of a run. */
export interface Outcome {
  readonly samples: readonly Sample[];
  /** Has no tick if the run took its worker with it. */
  readonly error?: { readonly message: string; readonly tick?: number };
}

const totalOf = ({ params, seeds }: Plan): number =>
  params.reduce((product, { values }) => product * values.length, seeds);

/** Where a plan's shard begins among all runs, and how many it has. Shards are consecutive, so their files join end to end. */
export function shareOf(plan: Plan): { first: number; count: number } {
  const [part, parts] = plan.shard;
  const edge = (i: number): number => Number((BigInt(totalOf(plan)) * BigInt(i)) / BigInt(parts));
  return { first: edge(part - 1), count: edge(part) - edge(part - 1) };
}

/** The value of each param in a combination. */
export function valuesOf({ params }: Plan, combination: number): unknown[] {
  let rest = combination;
  const lastFirst = [...params].reverse().map(({ values }) => {
    const value = values[rest % values.length];
    rest = Math.floor(rest / values.length);
    return value;
  });
  return lastFirst.reverse();
}

export const paramsOf = (plan: Plan, combination: number): Record<string, unknown> =>
  Object.fromEntries(valuesOf(plan, combination).map((value, i) => [plan.params[i].name, value]));

export const combinationOf = (plan: Plan, run: number): number => Math.floor(run / plan.seeds);

export const seedOf = (plan: Plan, run: number): number => plan.seed + (run % plan.seeds);

export const jobOf = (plan: Plan, run: number): Job => ({
  params: paramsOf(plan, combinationOf(plan, run)),
  seed: seedOf(plan, run),
  ticks: plan.ticks,
  every: plan.every,
});

function checkSize(plan: Plan): void {
  const { seed, seeds, ticks, every, shard } = plan;
  const total = totalOf(plan);
  const share = total / shard[1];
  if (share > MAX_RUNS || share / seeds > MAX_COMBINATIONS)
    throw new UsageError(
      `this sweep has ${total} runs of ${total / seeds} combinations, and the limits for one file are ${MAX_RUNS} and ${MAX_COMBINATIONS}. Take fewer values or seeds, or split it with --shard.`,
    );
  if (!Number.isSafeInteger(seed + (seeds - 1)))
    throw new UsageError(`${seeds} seeds from ${seed} pass the largest seed. Give a smaller --seed.`);
  if (every !== null && ticks / every > MAX_ROWS_IN_A_RUN)
    throw new UsageError(
      `--every ${every} gives a run more than ${MAX_ROWS_IN_A_RUN} rows. Use ${Math.ceil(ticks / MAX_ROWS_IN_A_RUN)} or more.`,
    );
}

function checkAxis({ name, values }: Axis, definition: GameDefinition): void {
  const seen = new Set<string>();
  for (const value of values) {
    resolveParams('sweep', definition, { [name]: value });
    const text = JSON.stringify(value);
    if (seen.has(text))
      throw new UsageError(`--param ${name} has the value ${text} twice. For more runs of it, use --seeds.`);
    seen.add(text);
  }
}

export function readPlan(args: Arguments, definition: GameDefinition): Plan {
  const { seed = 0, seeds = 1, ticks = 600, every = null, shard = [1, 1] } = args;
  const params = args.params.map((pair) => readAxis(pair, definition));
  const twice = params.find(({ name }, i) => params.findIndex((other) => other.name === name) < i);
  if (twice) throw new UsageError(`--param ${twice.name} is given twice. List its values with commas.`);
  const plan = { params, seed, seeds, ticks, every, shard };
  checkSize(plan);
  for (const axis of params) checkAxis(axis, definition);
  return plan;
}
