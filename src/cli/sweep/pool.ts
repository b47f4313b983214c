// Hands runs to worker threads, one at a time, so that a worker that dies takes only its own run with it.
import { constants } from 'node:os';
import { Worker } from 'node:worker_threads';
import { reasonOf } from '../problem.js';
import type { Job, Outcome } from './plan.js';
import type { Program } from './program.js';

/** What a worker says. The first has no outcome, and means that it is ready. */
export interface Reply {
  readonly outcome?: Outcome;
  readonly warnings: readonly string[];
}

/** The runs to do, and where their outcomes go. */
export interface Work {
  readonly runs: Iterator<number>;
  jobOf(run: number): Job;
  finish(run: number, outcome: Outcome): void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const MAX_WARNINGS = 20;
/** A small young generation is collected often, and so the large arrays of finished games do not pile up. */
const LIMITS = { maxYoungGenerationSizeMb: 6 };

/** A signal has stopped the sweep. */
export class Interrupted extends Error {
  readonly code = 'interrupted';
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super(`stopped by ${signal}. The finished runs are kept: give the same command again to go on.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Does all the work, or throws once every worker has stopped. */
export async function runPool(program: Program, size: number, work: Work): Promise<void> {
  const workers = new Set<Worker>();
  const warned = new Set<string>();
  let failure: unknown;

  function stop(error: unknown): void {
    failure ??= error;
    for (const worker of workers) void worker.terminate();
  }

  function warn(message: string): void {
    if (warned.has(message) || warned.size === MAX_WARNINGS) return;
    warned.add(message);
    process.stderr.write(`${message}\n`);
  }

  /** Runs one worker until it ends. Gives whether it died in a run, and so needs a successor. */
  async function employ(): Promise<boolean> {
    const worker = new Worker(new URL('worker.js', import.meta.url), {
      workerData: program,
      stdout: true,
      resourceLimits: LIMITS,
    });
    let run: number | undefined;
    let dismissed = false;
    let cause: unknown;
    workers.add(worker);
    worker.stdout.on('data', (chunk: Buffer) => process.stderr.write(chunk));
    worker.on('error', (error) => (cause = error));
    worker.on('message', ({ outcome, warnings }: Reply) => {
      try {
        warnings.forEach(warn);
        if (run !== undefined && outcome) work.finish(run, outcome);
        run = failure ? undefined : (work.runs.next().value as number | undefined);
        dismissed = run === undefined;
        if (run === undefined) void worker.terminate();
        else worker.postMessage(work.jobOf(run));
      } catch (error) {
        stop(error);
      }
    });
    const exitCode = await new Promise<number>((done) => worker.once('exit', done));
    workers.delete(worker);
    if (dismissed || failure) return false;
    const reason = cause === undefined ? `it exited with code ${exitCode}` : reasonOf(cause);
    if (run === undefined) throw new Error(`a worker could not start: ${reason}`);
    work.finish(run, { samples: [], error: { message: `the run ended its worker: ${reason}` } });
    return true;
  }

  async function keepEmployed(): Promise<void> {
    while (await employ());
  }

  const onSignal = (signal: (typeof SIGNALS)[number]): void => stop(new Interrupted(signal));
  for (const signal of SIGNALS) process.once(signal, onSignal);
  await Promise.all(Array.from({ length: size }, () => keepEmployed().catch(stop)));
  for (const signal of SIGNALS) process.off(signal, onSignal);
  if (failure) throw failure;
}
