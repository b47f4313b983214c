import { appendFileSync, copyFileSync, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { GAME, read, start, sweep, useFolder } from './command.js';

const at = useFolder();
const GRID = ['--param', 'k=1:3', '--seeds', '4', '--ticks', '10', '--workers', '2'];

beforeAll(async () => void (await sweep(GAME, ...GRID, '--out', at('whole.csv'))));

/** Starts a sweep that logs its runs. */
const logged = (out, env = {}) =>
  start(['sweep', GAME, ...GRID, '--out', out], { env: { ...process.env, SWEEP_LOG: `${out}.log`, ...env } });

/** Runs `act` on a sweep that has finished all its runs but the sixth, which never ends. */
async function whileStuck(out, act) {
  const running = logged(out, { SWEEP_HANG: '2/1' });
  try {
    await expect.poll(() => read(`${out}.sweep`).match(/"run"/g)?.length, { timeout: 30_000 }).toBe(11);
    await act(running);
  } finally {
    running.child.kill('SIGKILL');
    await running.ended;
  }
}

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGKILL', null],
])('after %s, only the unfinished run is done again', async (signal, status) => {
  const out = at(`${signal}.csv`);
  await whileStuck(out, async ({ child, ended }) => {
    child.kill(signal);
    if (process.platform !== 'win32') expect((await ended).status).toBe(status);
  });
  appendFileSync(out, '2,1,1');
  appendFileSync(`${out}.sweep`, '{"run":5,"samp');
  writeFileSync(`${out}.log`, '');
  expect((await logged(out).ended).status).toBe(0);
  expect([read(out), read(`${out}.log`)]).toEqual([read(at('whole.csv')), '2/1\n']);
  expect(existsSync(`${out}.sweep.lock`)).toBe(false);
});

test('a second process on the same file is refused', async () => {
  await whileStuck(at('busy.csv'), async () => {
    const second = await sweep(GAME, ...GRID, '--out', at('busy.csv'));
    expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('another sweep is writing') });
  });
});

test('a finished sweep is left as it is, from wherever it is run', async () => {
  const times = () => ['whole.csv', 'whole.csv.sweep'].map((name) => statSync(at(name)).mtimeMs);
  const before = times();
  mkdirSync(at('moved'));
  copyFileSync(GAME, at('moved/game.js'));
  const args = ['sweep', 'game.js', ...GRID, '--out', '../whole.csv', '--json'];
  expect(JSON.parse((await start(args, { cwd: at('moved') }).ended).stdout)).toMatchObject({
    ok: true,
    resumed: 12,
  });
  expect(times()).toEqual(before);
});

test("another sweep's file, or anyone else's, is not overwritten", async () => {
  const before = read(at('whole.csv'));
  writeFileSync(at('edited.js'), read(GAME).replace('k >= 3', 'k >= 2'));
  const others = [
    '--param',
    'on=true',
    '--seed',
    '1',
    '--seeds',
    '5',
    '--ticks',
    '9',
    '--every',
    '2',
    '--shard',
    '1/2',
  ];
  expect(await sweep(at('edited.js'), ...GRID, ...others, '--out', at('whole.csv'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('differs in: code, params, seed, seeds, ticks, every, shard'),
  });
  expect(read(at('whole.csv'))).toBe(before);
  writeFileSync(at('mine.csv'), 'a,b\n');
  expect((await sweep(GAME, '--out', at('mine.csv'))).status).toBe(2);
  expect([read(at('mine.csv')), existsSync(at('mine.csv.sweep'))]).toEqual(['a,b\n', false]);
});
