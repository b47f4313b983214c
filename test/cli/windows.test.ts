// The command's files, on a file system that refuses what Windows refuses.
import { linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { prepareOutput } from '../../src/cli/files.js';
import { takeLock } from '../../src/cli/sweep/lock.js';
import { openJournal } from '../../src/cli/sweep/outputs.js';
import { Table } from '../../src/cli/sweep/table.js';
import { read, useFolder } from '../sweep/command.js';

/** By a file's name: how many more attempts to change it will find it open in another program. */
const held = vi.hoisted(() => new Map<string, number>());

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  const appending = new Set<number>();
  const refuse = (code: string): never => {
    throw Object.assign(new Error(`${code}: operation not permitted`), { code });
  };
  const touch = (path: string, code: string): void => {
    const left = held.get(basename(path)) ?? 0;
    if (left === 0) return;
    held.set(basename(path), left - 1);
    refuse(code);
  };
  return {
    ...fs,
    openSync(path: string, flags: string) {
      if (flags !== 'r') touch(path, 'EBUSY');
      const file = fs.openSync(path, flags);
      appending[flags.startsWith('a') ? 'add' : 'delete'](file);
      return file;
    },
    ftruncateSync: (file: number, size: number) =>
      appending.has(file) ? refuse('EPERM') : fs.ftruncateSync(file, size),
    renameSync: (from: string, to: string) => (touch(to, 'EPERM'), fs.renameSync(from, to)),
    rmSync: (path: string, options?: object) => (touch(path, 'EBUSY'), fs.rmSync(path, options)),
  };
});

const at = useFolder();
const filesOf = (name) => readdirSync(at('')).filter((file) => file.startsWith(name));
const [CSV, JOURNAL] = ['', '.sweep'].map((end) =>
  readFileSync(`test/fixtures/sweep/sample.csv${end}`, 'utf8'),
);
const [IDENTITY, ...RUNS] = JOURNAL.trim()
  .split('\n')
  .map((line) => JSON.parse(line));

beforeEach(() => {
  held.clear();
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
});

function openSweep(name) {
  const journal = openJournal(at(name), IDENTITY);
  onTestFinished(() => journal.close());
  const table = new Table(at(name), IDENTITY, journal, { check() {}, release() {} });
  const finish = (runs) => {
    for (const { run, ...outcome } of runs) {
      if (!journal.has(run)) journal.add(run, outcome);
      table.update();
    }
  };
  return { table, finish };
}

test('a sweep goes on after a torn line', () => {
  writeFileSync(at('torn.csv.sweep'), JOURNAL.slice(0, -9));
  openSweep('torn.csv').finish(RUNS);
  expect([read(at('torn.csv')), read(at('torn.csv.sweep'))]).toEqual([CSV, JOURNAL]);
});

test('a sweep goes on while a spreadsheet has its CSV open, which then catches up', () => {
  const { finish } = openSweep('open.csv');
  finish(RUNS.slice(0, 1));
  held.set('open.csv', Infinity);
  finish(RUNS.slice(1, -1));
  held.clear();
  finish(RUNS);
  expect(read(at('open.csv'))).toBe(CSV);
});

test('a CSV that is still open at the end is an error that names the remedy, and no run is lost', () => {
  held.set('late.csv', Infinity);
  expect(() => openSweep('late.csv').finish(RUNS)).toThrow(/late\.csv.*close any program/);
  expect(filesOf('late')).toEqual(['late.csv.sweep']);
  held.clear();
  openSweep('late.csv').table.update();
  expect(read(at('late.csv'))).toBe(CSV);
});

test('a file that a virus scanner holds for a moment is waited for', async () => {
  held.set('scan.json', 3).set('scan.lock', 3);
  prepareOutput(at('scan.json'), 'game.ts')('text');
  (await takeLock(at('scan.lock'), 'out')).release();
  expect([filesOf('scan'), read(at('scan.json'))]).toEqual([['scan.json'], 'text']);
  held.set('scan.json', Infinity);
  expect(() => prepareOutput(at('scan.json'), 'game.ts')('new')).toThrow('Close any program');
  expect([filesOf('scan'), read(at('scan.json'))]).toEqual([['scan.json'], 'text']);
});

test('the game is not overwritten under another of its names, as one in capitals is on Windows', () => {
  writeFileSync(at('game.ts'), '');
  linkSync(at('game.ts'), at('twin.ts'));
  expect(() => prepareOutput(at('twin.ts'), at('game.ts'))).toThrow('the game itself');
});
