// Decides, before any run, whether a sweep may write its files.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  openSync,
  readSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { retryWhileBusy } from '../busy.js';
import { isSameFile, prepareOutput } from '../files.js';
import { reasonOf, UsageError } from '../problem.js';
import { differences, Journal } from './journal.js';
import type { Identity } from './journal.js';
import { REPORT_OPENING } from './report.js';

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/** The file that a path leads to, so that a link stays a link, and two names for a file share a lock. */
export function writablePath(path: string, game: string): string {
  prepareOutput(path, game);
  try {
    if (/[/\\]$/.test(path)) throw new Error('it is not a file');
    if (!existsSync(path)) return join(realpathSync(dirname(resolve(path))), basename(path));
    accessSync(path, constants.W_OK);
    return realpathSync(path);
  } catch (error) {
    throw new UsageError(`cannot write "${path}": ${reasonOf(error)}.`);
  }
}

function startsWith(path: string, text: string): boolean {
  const [file, head] = [openSync(path, 'r'), Buffer.alloc(text.length)];
  readSync(file, head);
  closeSync(file);
  return head.toString() === text;
}

/** A report replaces only another report, which its sweep can write again. */
export function prepareReport(plot: string, out: string, game: string): (text: string) => void {
  const path = writablePath(plot, game);
  if (['', '.sweep', '.sweep.lock', '.sweep.tmp'].some((ending) => isSameFile(path, out + ending)))
    throw new UsageError(`"${plot}" is one of the files of --out. Choose another --plot.`);
  if (sizeOf(path) > 0 && !startsWith(path, REPORT_OPENING))
    throw new UsageError(
      `"${plot}" is not a sweep's report, and so is not overwritten. Remove it, or choose another --plot.`,
    );
  return prepareOutput(path, game);
}

/** The journal of a CSV, to go on with or to begin. Removing the CSV is how a user makes way for another sweep. */
export function openJournal(out: string, identity: Identity): Journal {
  const path = `${out}.sweep`;
  const changed = existsSync(path) ? differences(path, identity) : undefined;
  const remedy = 'and so is not overwritten. Remove it, or choose another --out.';
  if (!changed && sizeOf(out) > 0)
    throw new UsageError(`"${out}" has no record of a sweep beside it ("${basename(path)}"), ${remedy}`);
  if (changed?.length && existsSync(out))
    throw new UsageError(`"${out}" is from another sweep (it differs in: ${changed.join(', ')}), ${remedy}`);
  if (changed?.length) retryWhileBusy(() => rmSync(path));
  return new Journal(path, identity);
}
