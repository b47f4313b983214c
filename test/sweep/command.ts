import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const GAME = resolve('test/fixtures/sweep/game.js');

/** Starts the command. `ended` gives its exit code and what it printed. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [resolve('dist/cli/main.js'), ...args], options);
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (printed[name] += chunk));
  const ended = new Promise<typeof printed & { status: number }>((done) =>
    child.on('close', (status) => done({ status, ...printed })),
  );
  return { child, ended };
}

export const sweep = (...args) => start(['sweep', ...args]).ended;

/** Gives paths in a folder that goes when the file's tests have run. */
export function useFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'escapement sweep $x '));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name) => join(folder, name);
}

export const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** A CSV's rows, by the names in its header. */
export function rowsIn(path) {
  const lines = [[]];
  for (const [, cell, end] of read(path).matchAll(/("(?:[^"]|"")*"|[^,\n]*)([,\n])/g)) {
    lines.at(-1).push(cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell);
    if (end === '\n') lines.push([]);
  }
  const [header, ...rows] = lines.slice(0, -1);
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}
