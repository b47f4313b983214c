// The record of a sweep: a line of JSON that says which sweep it is, and then one for each run, as they finish.
// The CSV, the means and the report are all made from it.
import { appendFileSync, closeSync, fdatasyncSync, openSync, readSync, truncateSync } from 'node:fs';
import { retryWhileBusy } from '../busy.js';
import { UsageError } from '../problem.js';
import { shareOf } from './plan.js';
import type { Outcome, Plan } from './plan.js';

const FORMAT = 'escapement-sweep';
const VERSION = 1;
const OPENING = `{"format":"${FORMAT}",`;
const NEWLINE = 10;

/** What two sweeps must share to be the same one. */
export interface Identity extends Plan {
  readonly game: string;
  readonly code: string;
  readonly engine: string;
}

/** Each whole line of a file, and where it starts. */
function* linesOf(file: number): Generator<readonly [line: Buffer, start: number]> {
  let [pending, start] = [Buffer.alloc(0), 0];
  for (;;) {
    const chunk = Buffer.allocUnsafe(Math.max(1 << 16, pending.length));
    const length = readSync(file, chunk, 0, chunk.length, start + pending.length);
    if (length === 0) return;
    pending = Buffer.concat([pending, chunk.subarray(0, length)]);
    for (let end; (end = pending.indexOf(NEWLINE) + 1) > 0; start += end, pending = pending.subarray(end))
      yield [pending.subarray(0, end), start];
  }
}

function parse(line: Buffer): Record<string, unknown> {
  try {
    return Object(JSON.parse(line.toString().trim())) as Record<string, unknown>;
  } catch {
    return {};
  }
}

/** How a journal's sweep differs from this one, as names of its fields; or `undefined` if it was cut off in its first line. */
export function differences(path: string, identity: Identity): string[] | undefined {
  const file = openSync(path, 'r');
  try {
    const head = Buffer.alloc(OPENING.length + 3);
    const opening = head.toString('utf8', 0, readSync(file, head, 0, head.length, 0)).replace(/^\ufeff/, '');
    if (!OPENING.startsWith(opening.slice(0, OPENING.length)))
      throw new UsageError(
        `"${path}" is in the way, and is not a sweep's record in UTF-8. Move it, or choose another --out.`,
      );
    const [first] = linesOf(file);
    if (!first) return undefined;
    const found = parse(first[0]);
    if (found.version !== VERSION)
      throw new UsageError(
        `"${path}" is not of version ${VERSION}, the one that this Escapement reads. Upgrade, or choose another --out.`,
      );
    return Object.entries(identity).flatMap(([key, value]) =>
      JSON.stringify(value) === JSON.stringify(found[key]) ? [] : key,
    );
  } finally {
    closeSync(file);
  }
}

/** An open journal. It keeps in memory only where each run's line lies. */
export class Journal {
  /** The number of the shard's first run. */
  readonly first: number;
  readonly count: number;
  /** How many runs it holds. */
  done = 0;
  private readonly file: number;
  private readonly starts: Float64Array;
  private readonly lengths: Uint32Array;
  private size = 0;

  constructor(path: string, identity: Identity) {
    ({ first: this.first, count: this.count } = shareOf(identity));
    this.starts = new Float64Array(this.count);
    this.lengths = new Uint32Array(this.count);
    this.file = retryWhileBusy(() => openSync(path, 'a+'));
    for (const [line, start] of linesOf(this.file)) {
      // A damaged line is passed over, and its run is done again.
      const { run, samples } = parse(line);
      if (typeof run === 'number' && Array.isArray(samples)) this.note(run, start, line.length);
      this.size = start + line.length;
    }
    // A kill may have left half a line. It is cut off by name, since Windows truncates no file that is open for appending.
    if (readSync(this.file, Buffer.alloc(1), 0, 1, this.size) > 0)
      retryWhileBusy(() => truncateSync(path, this.size));
    if (this.size === 0) this.write({ format: FORMAT, version: VERSION, ...identity });
  }

  has(run: number): boolean {
    return this.lengths[run - this.first] > 0;
  }

  *missing(): Generator<number> {
    for (let run = this.first; run < this.first + this.count; run++) if (!this.has(run)) yield run;
  }

  add(run: number, outcome: Outcome): void {
    this.note(run, this.size, this.write({ run, ...outcome }));
  }

  /** The runs in order, from `from` to the first that is missing. */
  *read(from = this.first): Generator<readonly [run: number, outcome: Outcome]> {
    for (let run = from; this.has(run); run++) {
      const line = Buffer.allocUnsafe(this.lengths[run - this.first]);
      readSync(this.file, line, 0, line.length, this.starts[run - this.first]);
      yield [run, JSON.parse(line.toString()) as Outcome];
    }
  }

  /** Makes it safe from a power cut too. */
  sync(): void {
    fdatasyncSync(this.file);
  }

  close(): void {
    closeSync(this.file);
  }

  private write(record: object): number {
    const line = Buffer.from(`${JSON.stringify(record)}\n`);
    appendFileSync(this.file, line);
    this.size += line.length;
    return line.length;
  }

  private note(run: number, start: number, length: number): void {
    if (this.lengths[run - this.first] !== 0) return;
    this.starts[run - this.first] = start;
    this.lengths[run - this.first] = length;
    this.done++;
  }
}
