import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import * as check from '../errors/check.js';
import { MAX_REPLAY_BYTES } from '../history/replay/recording.js';
import { mostOnDisk } from '../math/text.js';
import { reasonOf, UsageError } from './problem.js';

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function readReplay(path: string): Uint8Array {
  if (!isFile(path)) throw new UsageError(`there is no replay file "${path}".`);
  check.limit('replay', 'bytes in a file', statSync(path).size, mostOnDisk(MAX_REPLAY_BYTES));
  return readFileSync(path);
}

/** Checks, before a long run, that its result can be written. The writer leaves the old file whole until the new one is. */
export function prepareOutput(path: string, game: string): (text: string) => void {
  try {
    if (resolve(path) === resolve(game)) throw new Error('it is the game itself');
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
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  };
}
