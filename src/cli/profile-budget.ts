import { UsageError } from './problem.js';
import { formatMs } from './profile-table.js';
import type { Timings } from './profile-timer.js';

/** How many systems a failure names. */
const DEAREST = 3;

export interface Verdict {
  readonly ok: boolean;
  readonly ms: number;
  readonly p95: number;
  readonly ticksOver: number;
  /** Empty unless it failed. */
  readonly dearest: Timings['slow']['systems'];
}

export function judge(ms: number, ticks: number, { tickTime: { p95 }, slow }: Timings): Verdict {
  // To pass would tell a CI run that something had been measured.
  if (ticks === 0)
    throw new UsageError('no tick ran, so there is nothing to hold to --budget. Run at least one tick.');
  const ok = p95 <= ms;
  return { ok, ms, p95, ticksOver: slow.ticks, dearest: ok ? [] : slow.systems.slice(0, DEAREST) };
}

export function describeVerdict(subject: string, ticks: number, verdict: Verdict): string[] {
  const { ok, ms, p95, ticksOver, dearest } = verdict;
  const named = dearest.map((system) => `${system.name} (${formatMs(system.ms)} ms)`);
  return [
    `${subject} is ${ok ? 'within' : 'over'} the budget of ${ms} ms: a tick's p95 is ${formatMs(p95)} ms, and ${ticksOver} of ${ticks} ticks took longer than the budget.`,
    ...(ok ? [] : [`The dearest systems in those ticks: ${named.join(', ')}.`]),
  ];
}
