// `profile --compare`: two versions of a game take turns over the same ticks.
import * as check from '../errors/check.js';
import { parseReplay } from '../history/replay/reader.js';
import { readParams } from './arguments.js';
import type { Arguments } from './arguments.js';
import { VersionProcess } from './compare-process.js';
import { reportComparison } from './compare-report.js';
import { readReplay } from './files.js';
import { findGame } from './load-game.js';
import type { Result } from './play.js';
import { UsageError } from './problem.js';
import type { Progress } from './progress.js';

type Pair = readonly [VersionProcess, VersionProcess];

/** Short turns share out the machine's changes of speed, but each begins with cold caches and costs a message. */
const turnLength = (ticks: number): number => Math.min(Math.max(Math.ceil(ticks / 100), 10), 1000);

/** Waits for both, so that which error is reported does not depend on a race. */
async function both<T>(
  pair: Pair,
  task: (version: VersionProcess, index: number) => Promise<T>,
): Promise<T[]> {
  return (await Promise.allSettled(pair.map(task))).map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
}

/** Loads both, and returns the name of the game that the replay is of. */
async function load(pair: Pair, args: Arguments): Promise<string> {
  const replay = args.replay === undefined ? undefined : readReplay(args.replay);
  const [a, b] = await both(pair, (version) => version.call('load', { ...args, target: version.path }));
  const known = [...new Set([...a.params, ...b.params])];
  const unknown = Object.keys(readParams(args.params, {})).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new UsageError(`neither game has a param ${JSON.stringify(unknown)}. ${check.useOneOf(known)}`);
  return replay ? parseReplay(replay, a.name, ...(a.name === b.name ? [] : [b.name])).game : a.name;
}

/** Runs both to the end, never at once, and returns the first tick at which their hashes differ. */
async function takeTurns(pair: Pair, recorded: string, progress: Progress): Promise<number | null> {
  const [a, b] = await both(pair, (version) => version.call('setUp', recorded));
  const length = turnLength(a.ticks);
  let partedAt = a.hash === b.hash ? null : 0;
  for (let turn = 0, done = false; !done; turn++) {
    const request = { until: (turn + 1) * length, hashed: partedAt === null };
    // A B, B A, A B…: each goes first as often as the other.
    const first = await pair[turn % 2].call('play', request);
    const second = await pair[1 - (turn % 2)].call('play', request);
    const count = Math.max(first.hashes.length, second.hashes.length);
    for (let i = 0; i < count && partedAt === null; i++)
      if (first.hashes[i] !== second.hashes[i]) partedAt = turn * length + i + 1;
    done = first.done && second.done;
    progress.report(Math.min(request.until / a.ticks, 1));
  }
  return partedAt;
}

/** One trace, on one clock, with a process for each version. */
async function joinTraces(pair: Pair): Promise<string> {
  const traces = await both(pair, (version, i) => version.call('trace', `${'AB'[i]}: ${version.path}`));
  const files = traces.map(({ text }) => JSON.parse(text) as { traceEvents: { ts: number }[] });
  const traceEvents = files.flatMap((file, i) => {
    const shift = Math.round((traces[i].origin - performance.timeOrigin) * 1000);
    return file.traceEvents.map((event) => ({ ...event, pid: i + 1, ts: event.ts && event.ts + shift }));
  });
  return JSON.stringify({ ...files[0], traceEvents });
}

export async function compare(
  args: Arguments,
  other: string,
  progress: Progress,
  writeTrace?: (text: string) => void,
): Promise<Result> {
  const paths = [findGame(args.target), findGame(other)];
  const pair = [new VersionProcess(paths[0]), new VersionProcess(paths[1])] as const;
  try {
    const partedAt = await takeTurns(pair, await load(pair, args), progress);
    const [a, b] = await both(pair, async (version) => ({
      path: version.path,
      ...(await version.call('report')),
    }));
    const result = reportComparison(a, b, partedAt, args.budget);
    if (writeTrace) writeTrace(await joinTraces(pair));
    return result;
  } finally {
    for (const version of pair) version.stop();
  }
}
