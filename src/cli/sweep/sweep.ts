// The command that runs a game for every combination of some params, and for several seeds.
import { Console } from 'node:console';
import { availableParallelism } from 'node:os';
import type { Arguments } from '../arguments.js';
import { findGame } from '../load-game.js';
import { readManifest } from '../manifest.js';
import type { Result } from '../play.js';
import { UsageError } from '../problem.js';
import type { Progress } from '../progress.js';
import { chartsOf } from './charts.js';
import type { Identity, Journal } from './journal.js';
import { takeLock } from './lock.js';
import type { Lock } from './lock.js';
import { openJournal, prepareReport, writablePath } from './outputs.js';
import { jobOf, readPlan } from './plan.js';
import type { Plan } from './plan.js';
import { runPool } from './pool.js';
import { openProgram } from './program.js';
import type { Program } from './program.js';
import { formatReport } from './report.js';
import { counted, formatSummary, summarize } from './summary.js';
import type { Summary } from './summary.js';
import { Table } from './table.js';

const MAX_WORKERS = 256;
/** The CSV is brought up to date at most once in this many times as long as that last took. */
const WRITE_SPACING = 50;

interface Files {
  readonly journal: Journal;
  readonly table: Table;
  readonly lock: Lock;
}

async function runMissing(
  program: Program,
  plan: Plan,
  { journal, table, lock }: Files,
  workers: number,
  progress: Progress,
): Promise<void> {
  const { count } = journal;
  let due = 0;
  table.update();
  process.stderr.write(`${journal.done} of ${counted(count, 'run')} done; ${counted(workers, 'worker')}\n`);
  try {
    await runPool(program, workers, {
      runs: journal.missing(),
      jobOf: (run) => jobOf(plan, run),
      finish(run, outcome) {
        lock.check();
        journal.add(run, outcome);
        progress.report(journal.done / count, `${journal.done} of ${count} runs`);
        const now = performance.now();
        if (now < due) return;
        table.update();
        due = now + Math.min((performance.now() - now) * WRITE_SPACING, 60_000);
      },
    });
  } finally {
    table.update();
  }
}

function resultOf(identity: Identity, summary: Summary, resumed: number, out: string, plot?: string): Result {
  const { game, seed, seeds, ticks, shard } = identity;
  const { runs, failed, errors } = summary;
  const combinations = Array.from(summary.combinations.values(), (each) => ({
    ...each,
    series: Object.fromEntries(each.series),
  }));
  const part = shard[1] > 1 ? `, shard ${shard.join('/')}` : '';
  const lines = [
    `${game}: ${counted(runs, 'run')} of ${counted(ticks, 'tick')}${part}${resumed ? ` (${resumed} done before)` : ''}\n`,
    formatSummary(identity, summary),
    `\n${resumed === runs && runs > 0 ? `${out} is complete` : `Wrote ${out}`}`,
    ...(plot === undefined ? [] : [`Wrote ${plot}`]),
  ];
  return {
    data: {
      ok: failed === 0,
      game,
      seed,
      seeds,
      ticks,
      shard,
      runs,
      resumed,
      failed,
      out,
      plot,
      combinations,
      errors,
    },
    text: lines.join('\n'),
  };
}

export async function sweep(args: Arguments, progress: Progress): Promise<Result> {
  const { out = 'sweep.csv', plot, workers = Math.min(availableParallelism(), MAX_WORKERS) } = args;
  if (workers > MAX_WORKERS)
    throw new UsageError(`--workers must be at most ${MAX_WORKERS}, but is ${workers}.`);
  // Standard output is for the means alone.
  globalThis.console = new Console(process.stderr);
  const path = findGame(args.target);
  const csv = writablePath(out, path);
  const writeReport = plot === undefined ? undefined : prepareReport(plot, csv, path);
  const { program, definition, digest } = await openProgram(path);
  const plan = readPlan(args, definition);
  const identity = { game: definition.name, code: digest, engine: String(readManifest().version), ...plan };
  const lock = await takeLock(`${csv}.sweep.lock`, out);
  let journal: Journal | undefined;
  try {
    journal = openJournal(csv, identity);
    const resumed = journal.done;
    const files = { journal, lock, table: new Table(csv, plan, journal, lock) };
    await runMissing(program, plan, files, Math.min(workers, journal.count - resumed), progress);
    const summary = summarize(plan, journal.read());
    writeReport?.(formatReport(identity, summary, chartsOf(plan, summary, journal.read())));
    return resultOf(identity, summary, resumed, out, plot);
  } finally {
    journal?.close();
    lock.release();
  }
}
