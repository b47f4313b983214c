import { readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GAME, read, rowsIn, start, sweep, useFolder } from './command.js';

const at = useFolder();
const GRID = [GAME, '--param', 'k=1:3', '--param', 'on=true,false', '--seeds', '3', '--ticks', '10'];

const hashOf = async (...args) => JSON.parse((await start(['run', ...args, '--json']).ended).stdout).hash;

test('rows have the hashes of run, whatever the workers, and shards partition them', async () => {
  const { status, stdout, stderr } = await sweep(...GRID, '--out', at('1.csv'), '--workers', '1', '--json');
  await sweep(...GRID, '--out', at('3.csv'), '--workers', '3');
  expect([status, stderr]).toEqual([0, expect.stringContaining('0 of 18 runs')]);
  expect(read(at('3.csv'))).toBe(read(at('1.csv')));
  const rows = rowsIn(at('1.csv'));
  const hash = await hashOf(GAME, '--param', 'k=3', '--param', 'on=false', '--seed', '2', '--ticks', '10');
  expect(read(at('1.csv'))).toMatch(/^k,on,seed,ticks,hash,late,total,error\n1,true,0,10,\w{16},,10,\n/);
  expect(Object.values(rows[17])).toEqual(['3', 'false', '2', '10', hash, '-3', '32', '']);
  expect(JSON.parse(stdout).combinations[2]).toMatchObject({
    params: { k: 2, on: true },
    series: { total: { n: 3, mean: 21, sd: 1, min: 20, max: 22 } },
  });
  const parts = ['1', '2', '3', '4'];
  for (const part of parts)
    await sweep(...GRID, '--out', at(`part${part}.csv`), '--shard', `${part}/4`, '--workers', '1');
  expect(parts.flatMap((part) => rowsIn(at(`part${part}.csv`))).map((row) => ({ late: '', ...row }))).toEqual(
    rows,
  );
});

test('a run that fails, finishes early or logs is a row like the others, and its text stays text', async () => {
  const args = [
    '--param',
    'fault=setup,exit,tick,finish,noise',
    '--param',
    'word="@a,<img src=x>"',
    '--seed',
    '-2',
  ];
  const more = ['--ticks', '7', '--every', '3', '--workers', '1', '--plot', at('faults.html')];
  const { status, stdout, stderr } = await sweep(GAME, ...args, ...more, '--out', at('faults.csv'));
  const rows = rowsIn(at('faults.csv'));
  expect(rows.map(({ fault, ticks, total, error }) => [fault, ticks, total, error])).toEqual([
    ['setup', '0', '', 'setup failed: =no, "never"\n<script>'],
    ['exit', '', '', expect.stringContaining('code 7')],
    ['tick', '3', '1', ''],
    ['tick', '3', '', expect.stringContaining('broken')],
    ['finish', '3', '1', ''],
    ['finish', '4', '2', ''],
    ['noise', '3', '1', ''],
    ['noise', '6', '4', ''],
    ['noise', '7', '5', ''],
  ]);
  const same = ['--param', 'fault=finish', '--param', 'word=@a,<img src=x>', '--seed', '-2'];
  expect(rows[5]).toMatchObject({ word: "'@a,<img src=x>", seed: '-2', hash: await hashOf(GAME, ...same) });
  expect([status, stdout]).toEqual([1, expect.stringContaining('3 runs failed')]);
  expect([stdout, stderr].map((text) => /^noise$/m.test(text))).toEqual([false, true]);
  expect(read(at('faults.html'))).toMatch(/<svg.*Over time/s);
  expect(read(at('faults.html'))).not.toMatch(/<script|<img|https?:|NaN/);
});

test('a game needs no lab; its plugins are loaded and disposed of, and their files are part of it', async () => {
  writeFileSync(at('gust.txt'), '5');
  writeFileSync(
    at('wind.ts'),
    `import { defineGame, definePlugin } from 'escapement';
    let gust = 0;
    const wind = definePlugin({
      name: 'wind',
      load: async (host) => void (gust = Number(await host.text('gust.txt'))),
      install: (game, host) => void host.own({ free: () => console.log('freed') }),
    });
    export default defineGame({ name: 'wind', plugins: [wind], state: { n: 0 }, setup(game) { game.state.n = gust++; } });`,
  );
  const args = [at('wind.ts'), '--seeds', '3', '--workers', '1', '--out', at('wind.csv')];
  expect((await sweep(...args)).stderr.match(/freed/g)).toHaveLength(3);
  const hash = await hashOf(at('wind.ts'), '--seed', '2');
  expect(rowsIn(at('wind.csv'))[2]).toEqual({ seed: '2', ticks: '600', hash, error: '' });
  writeFileSync(at('gust.txt'), '6');
  expect((await sweep(...args)).stderr).toContain('differs in: code');
});

test('a game with a map keeps it from run to run', async () => {
  await sweep('dungeon', '--seeds', '2', '--ticks', '20', '--workers', '1', '--out', at('map.csv'));
  expect(rowsIn(at('map.csv'))[1].hash).toBe(await hashOf('dungeon', '--seed', '1', '--ticks', '20'));
});

test.each([
  [['--param', 'nope=1'], 'no param "nope"'],
  [['--param', 'k=1:99999', '--seeds', '1e9'], '--shard'],
  [['--shard', '0/2'], 'from 1'],
  [['--workers', '0'], 'from 1'],
  [['--out', at('bad/none/a.csv')], 'cannot write'],
  [['--plot', at('bad/none/a.html')], 'cannot write'],
  [['--plot', at('bad.csv')], 'another --plot'],
  [['--plot', 'package.json'], 'not overwritten'],
])('%j is refused before any file is made', async (args, message) => {
  expect(await sweep(GAME, '--out', at('bad.csv'), ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(at('')).filter((name) => name.startsWith('bad'))).toEqual([]);
});
