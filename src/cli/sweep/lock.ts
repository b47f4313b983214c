// Keeps two processes off one sweep. The holder touches the lock, since a process on another machine cannot be asked
// whether it lives, and one that was killed leaves its lock behind.
import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { retryWhileBusy } from '../busy.js';
import { UsageError } from '../problem.js';

const FORMAT = 'escapement-sweep-lock';
const BEAT_MS = 250;
const STALE_MS = 10_000;

export interface Lock {
  /** Throws if another process has taken over, as it may while this one is suspended. */
  check(): void;
  release(): void;
}

const codeOf = (error: unknown): unknown => (error as NodeJS.ErrnoException).code;

function textOf(path: string): string | undefined {
  try {
    return retryWhileBusy(() => readFileSync(path, 'utf8'));
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function isAlive(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** An empty lock is one that is being written, or whose writer was killed just then. */
function holderOf(path: string, text: string): { pid?: number; host?: string } {
  try {
    const holder = JSON.parse(text || `{"format":"${FORMAT}"}`) as { format: string; pid?: number };
    if (holder.format === FORMAT) return holder;
  } catch {
    // It is refused below.
  }
  throw new UsageError(`"${path}" is in the way of this sweep's lock. Move it, or choose another --out.`);
}

/** Removes a lock whose holder has gone, and throws if it shows a sign of life. */
async function clear(path: string, out: string): Promise<void> {
  const text = textOf(path);
  const touchedAt = (): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  const first = touchedAt();
  if (text === undefined || first === undefined) return;
  const { pid, host } = holderOf(path, text);
  const isGone = (): boolean => host === hostname() && pid !== undefined && !isAlive(pid);
  // The wait is by this machine's clock, which a file server's may not agree with.
  for (let waited = 0; waited < STALE_MS && !isGone(); waited += BEAT_MS) {
    if (waited === 4 * BEAT_MS)
      process.stderr.write(`waiting to see whether another sweep still holds "${out}"\n`);
    await setTimeout(BEAT_MS);
    if (textOf(path) !== text) return;
    if ((touchedAt() ?? first) !== first)
      throw new UsageError(
        `another sweep is writing "${out}" (process ${pid} on ${host}). Wait for it, or choose another --out.`,
      );
  }
  if (textOf(path) === text) retryWhileBusy(() => rmSync(path, { force: true }));
}

export async function takeLock(path: string, out: string): Promise<Lock> {
  const text = `${JSON.stringify({ format: FORMAT, version: 1, pid: process.pid, host: hostname(), id: randomUUID() })}\n`;
  const isHeld = (): boolean => textOf(path) === text;
  while (!isHeld()) {
    try {
      // On Windows, a lock that has just been removed is in the way until all who had it open have closed it.
      retryWhileBusy(() => writeFileSync(path, text, { flag: 'wx' }));
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
      await clear(path, out);
    }
  }
  let touched = 0;
  function touch(): void {
    if (Date.now() - touched < BEAT_MS / 2) return;
    touched = Date.now();
    try {
      if (isHeld()) utimesSync(path, touched / 1000, touched / 1000);
    } catch {
      // The next check reports a lock that has gone.
    }
  }
  const timer = setInterval(touch, BEAT_MS).unref();
  return {
    check() {
      if (!isHeld()) throw new UsageError(`another sweep has taken over "${out}", so this one has stopped.`);
      touch();
    },
    release() {
      clearInterval(timer);
      if (isHeld()) retryWhileBusy(() => rmSync(path));
    },
  };
}
