// The `profile` command.
import { formatTrace } from '../loop/trace.js';
import type { Arguments } from './arguments.js';
import { compare } from './compare.js';
import { isSameFile, prepareOutput } from './files.js';
import { findGame } from './load-game.js';
import { begin, open, playToEnd } from './play.js';
import type { Result } from './play.js';
import { UsageError } from './problem.js';
import { describeVerdict, judge } from './profile-budget.js';
import { formatMs, formatTable } from './profile-table.js';
import { TickTimer } from './profile-timer.js';
import type { Progress } from './progress.js';

async function profileOne(
  args: Arguments,
  progress: Progress,
  writeTrace?: (text: string) => void,
): Promise<Result> {
  const { definition, params } = await open(args);
  const player = begin(args, definition, params);
  const { game, schedule } = player.runtime;
  const timer = new TickTimer(schedule, args.budget);
  playToEnd(player, progress);
  const timings = timer.report();
  const { systems, tickTime } = timings;
  const budget = args.budget === undefined ? undefined : judge(args.budget, game.tick, timings);
  writeTrace?.(formatTrace(game.profiler, game.name));
  const total = systems.reduce((sum, row) => sum + row.total, 0);
  const { mean, median, p95, max } = tickTime;
  const lines = [
    `${game.name}: ${game.tick} ticks, ${formatMs(mean)} ms each, of the ${(game.dt * 1000).toFixed(1)} ms between ticks`,
    `a whole tick: median ${formatMs(median)} ms, p95 ${formatMs(p95)} ms, max ${formatMs(max)} ms`,
    '',
    ...formatTable([
      ['system', 'calls', 'total ms', 'mean ms', 'p95 ms', 'max ms', 'share'],
      ...systems.map((row) => [
        row.name,
        String(row.calls),
        row.total.toFixed(2),
        ...[row.mean, row.p95, row.max].map(formatMs),
        `${((row.total / total) * 100).toFixed(1)}%`,
      ]),
    ]),
    ...(budget ? ['', ...describeVerdict(game.name, game.tick, budget)] : []),
  ];
  return {
    data: {
      ok: budget?.ok ?? true,
      game: game.name,
      seed: game.seed,
      ticks: game.tick,
      tickTime,
      systems,
      budget,
    },
    text: lines.join('\n'),
  };
}

/** Checks that the trace can be written, and not over a file that the command reads. */
function prepareTrace(trace: string, { target, compare: other, replay }: Arguments): (text: string) => void {
  if (replay !== undefined && isSameFile(replay, trace))
    throw new UsageError(`cannot write "${trace}": it is the replay itself.`);
  if (other !== undefined) prepareOutput(trace, findGame(other));
  return prepareOutput(trace, findGame(target));
}

export async function profile(args: Arguments, progress: Progress): Promise<Result> {
  const write = args.trace === undefined ? undefined : prepareTrace(args.trace, args);
  const { data, text } = await (args.compare === undefined
    ? profileOne(args, progress, write)
    : compare(args, args.compare, progress, write));
  return { data, text: write ? `${text}\n\nWrote ${args.trace}` : text };
}
