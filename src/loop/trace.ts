import { TIMELINE_LENGTH } from './profiler.js';
import type { Profiler } from './profiler.js';

export interface Call {
  readonly name: string;
  readonly tick: number;
  readonly start: number;
  readonly duration: number;
}

/** The profiler's last `most` calls, oldest first. */
export function recentCalls(profiler: Profiler, most = TIMELINE_LENGTH): Call[] {
  const { timeline, recorded, names } = profiler;
  const count = Math.min(recorded, most, TIMELINE_LENGTH);
  return Array.from({ length: count }, (_, i) => {
    const at = ((recorded - count + i) % TIMELINE_LENGTH) * 4;
    return {
      name: names[timeline[at]],
      tick: timeline[at + 1],
      start: timeline[at + 2],
      duration: timeline[at + 3],
    };
  });
}

/** The calls in the Trace Event format, which Chrome's performance panel and Perfetto open. */
export function formatTrace(profiler: Profiler, game: string): string {
  const thread = { pid: 1, tid: 1 };
  const calls = recentCalls(profiler);
  const microseconds = (ms: number): number => Math.round(ms * 1e6) / 1e3;
  const traceEvents = [
    { ...thread, ph: 'M', cat: '__metadata', ts: 0, name: 'process_name', args: { name: game } },
    { ...thread, ph: 'M', cat: '__metadata', ts: 0, name: 'thread_name', args: { name: 'systems' } },
    ...calls.map(({ name, tick, start, duration }) => ({
      ...thread,
      ph: 'X',
      cat: 'system',
      name,
      ts: microseconds(start),
      dur: microseconds(duration),
      args: { tick },
    })),
  ];
  return JSON.stringify({ traceEvents, displayTimeUnit: 'ms' });
}
