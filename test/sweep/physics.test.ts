import { expect, test } from 'vitest';
import { read, rowsIn, start, sweep, useFolder } from './command.js';

const at = useFolder();
const GAME = 'test/fixtures/physics-game.ts';

test('a sweep of rigid bodies gives the same file with one worker and two, and the hashes of run', async () => {
  for (const workers of ['1', '2']) {
    const grid = ['--param', 'crates=3,8', '--seeds', '4', '--ticks', '120'];
    expect((await sweep(GAME, ...grid, '--out', at(`${workers}.csv`), '--workers', workers)).status).toBe(0);
  }
  expect(read(at('2.csv'))).toBe(read(at('1.csv')));
  const hashes = rowsIn(at('1.csv')).map(({ hash }) => hash);
  expect(new Set(hashes).size).toBe(8);
  const last = start(['run', GAME, '--param', 'crates=8', '--seed', '3', '--ticks', '120', '--json']);
  expect(JSON.parse((await last.ended).stdout).hash).toBe(hashes[7]);
});
