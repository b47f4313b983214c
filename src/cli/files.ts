import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import * as check from '../errors/check.js';
import { MAX_REPLAY_BYTES } from '../history/replay/recording.js';
import { mostOnDisk } from '../math/text.js';
import { isBusy, retryWhileBusy } from './busy.js';
import { reasonOf, UsageError } from './problem.js';

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A folder and those above it, nearest first. */
export const upFrom = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...upFrom(dirname(folder))];

/** Whether two paths name one file, as they may through a link, or in another case on Windows and macOS. */
export function isSameFile(one: string, other: string): boolean {
  if (relative(one, other) === '') return true;
  if (!isFile(one) || !isFile(other)) return false;
  const [a, b] = [one, other].map((path) => statSync(path, { bigint: true }));
  // Some network drives number no files.
  return a.ino !== 0n && a.ino === b.ino && a.dev === b.dev;
}

export function readReplay(path: string): Uint8Array {
  if (!isFile(path)) throw new UsageError(`there is no replay file "${path}".`);
  check.limit('replay', 'bytes in a file', statSync(path).size, mostOnDisk(MAX_REPLAY_BYTES));
  return readFileSync(path);
}

/** Checks, before a long run, that its result can be written. The writer leaves the old file whole until the new one is. */
export function prepareOutput(path: string, game: string): (text: string) => void {
  try {
    if (isSameFile(path, game)) throw new Error('it is the game itself');
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false || path === '')
      throw new Error('it is not a file');
    accessSync(dirname(resolve(path)), constants.W_OK);
  } catch (error) {
    throw new UsageError(`cannot write "${path}": ${reasonOf(error)}.`);
  }
  return (text) => {
    const draft = `${path}.${process.pid}.tmp`;
    try {
      writeFileSync(draft, text);
      retryWhileBusy(() => renameSync(draft, path));
    } catch (error) {
      if (!isBusy(error)) throw error;
      throw new UsageError(`cannot write "${path}": ${reasonOf(error)}. Close any program that has it open.`);
    } finally {
      rmSync(draft, { force: true });
    }
  };
}
