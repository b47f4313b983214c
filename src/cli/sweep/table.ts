// Keeps the CSV up with the journal. It holds the runs in order, as far as the first that has yet to finish.
import {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { isBusy, retryWhileBusy } from '../busy.js';
import { reasonOf, UsageError } from '../problem.js';
import { headerOf, rowsOf } from './csv.js';
import type { Journal } from './journal.js';
import type { Lock } from './lock.js';
import type { Plan } from './plan.js';

const BATCH = 1 << 16;

export class Table {
  /** The series of the runs before `next`, in the order in which they appeared. */
  private readonly series = new Set<string>();
  private next: number;
  /** Whether the file is known to hold exactly the runs before `next`. */
  private current = false;
  /** Whether the file has more than the journal accounts for. It is left alone until all runs are there to check it by. */
  private ahead = false;

  /** Throws if the file holds anything that this sweep did not write. */
  constructor(
    private readonly path: string,
    private readonly plan: Plan,
    private readonly journal: Journal,
    private readonly lock: Lock,
  ) {
    this.next = journal.first;
    this.inspect();
  }

  /** A file that another program holds is left behind for now, since the journal loses nothing. */
  update(): void {
    try {
      this.catchUp();
    } catch (error) {
      if (!isBusy(error)) throw error;
      if (this.journal.done < this.journal.count) return;
      throw new UsageError(
        `cannot write "${this.path}": ${reasonOf(error)}. The runs are kept: close any program that has it open, and give the same command again.`,
      );
    }
  }

  private catchUp(): void {
    if (this.ahead && this.journal.done === this.journal.count) this.inspect();
    if (this.ahead) return;
    const [from, known] = [this.next, this.series.size];
    this.advance();
    const appends = this.current && this.series.size === known && existsSync(this.path);
    if (appends && from === this.next) return;
    this.lock.check();
    this.journal.sync();
    this.current = false;
    if (appends) this.write(this.path, from);
    else this.replace();
    this.current = true;
  }

  /** A new column changes every row. The old file stays until the new one is whole. */
  private replace(): void {
    const draft = `${this.path}.sweep.tmp`;
    this.write(draft);
    try {
      retryWhileBusy(() => renameSync(draft, this.path));
    } catch (error) {
      rmSync(draft, { force: true });
      throw error;
    }
  }

  /** Writes a whole file, or adds the rows from a run on. */
  private write(path: string, from?: number): void {
    const file = retryWhileBusy(() => openSync(path, from === undefined ? 'w' : 'a'));
    try {
      for (const bytes of this.render([...this.series].sort(), from)) appendFileSync(file, bytes);
    } finally {
      closeSync(file);
    }
  }

  private advance(): void {
    for (const [run, { samples }] of this.journal.read(this.next)) {
      for (const [name] of samples.at(-1)?.[2] ?? []) this.series.add(name);
      this.next = run + 1;
    }
  }

  /** The whole file, or the rows from a run on. */
  private *render(series: readonly string[], from?: number): Generator<Buffer> {
    let text = from === undefined ? headerOf(this.plan, series) : '';
    for (const [run, outcome] of this.journal.read(from)) {
      text += rowsOf(this.plan, series, run, outcome);
      if (text.length < BATCH) continue;
      this.lock.check();
      yield Buffer.from(text);
      text = '';
    }
    this.lock.check();
    yield Buffer.from(text);
  }

  private inspect(): void {
    this.advance();
    this.ahead = false;
    const size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
    if (size === 0) return;
    const finished = this.journal.done === this.journal.count;
    const file = openSync(this.path, 'r');
    const read = (start: number, length: number): Buffer => {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(file, bytes, 0, length, start));
    };
    try {
      // It may have been written before the last series appeared.
      for (let known = this.series.size; known >= 0; known--) {
        const series = [...this.series].slice(0, known).sort();
        const { same, whole } = agreement(this.render(series), read);
        this.current = whole && same === size && known === this.series.size;
        if (same === size) return;
        if (same < Buffer.byteLength(headerOf(this.plan, series)) || (whole && finished)) continue;
        // A last line that has no end is what a kill in mid-write leaves.
        if (size - same < BATCH && !read(same, BATCH).includes('\n')) return;
        this.ahead = whole;
        if (whole) return;
      }
    } finally {
      closeSync(file);
    }
    throw new UsageError(
      `"${this.path}" is not as this sweep left it, and so is not overwritten. Move it away, and it is written again from "${this.path}.sweep".`,
    );
  }
}

/** How many bytes at the start of a file are those expected, and whether that is all of those. */
function agreement(
  expected: Iterable<Buffer>,
  read: (start: number, length: number) => Buffer,
): { same: number; whole: boolean } {
  let same = 0;
  for (const bytes of expected) {
    const found = read(same, bytes.length);
    if (!found.equals(bytes))
      return { same: same + bytes.findIndex((byte, i) => byte !== found[i]), whole: false };
    same += bytes.length;
  }
  return { same, whole: true };
}
