import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

/** A project whose game puts the texts that its plugin reads in its state. */
function project(urls, files) {
  const folder = mkdtempSync(join(tmpdir(), 'escapement-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const game = `import { defineGame, definePlugin } from 'escapement';
    const wind = definePlugin({ name: 'wind', load: (host) => Promise.all([${urls}].map(async (url) => new TextDecoder().decode(await host.read(url)))), install: (game, host, gust) => gust });
    export default defineGame({ name: 'kite', plugins: [wind], state: { gust: [] }, setup(game) { game.state.gust = [...game.use(wind)]; } });`;
  for (const entry of Object.entries({ 'package.json': '{}', 'src/game.ts': game, ...files }))
    write(...entry);
  const command = (name, ...args) => {
    const { status, stdout } = spawnSync(
      process.execPath,
      ['dist/cli/main.js', name, join(folder, 'src/game.ts'), '--ticks', '10', '--json', ...args],
      { encoding: 'utf8' },
    );
    return { status, ...JSON.parse(stdout) };
  };
  return { folder, write, command };
}

test('the command reads each file where a page would', () => {
  const cases = [
    ["'wind.txt'", { 'public/wind.txt': 'right', 'src/wind.txt': 'wrong' }],
    ["'/a%20b.txt?v=2'", { 'a b.txt': 'right' }],
    ["'gale.txt'", { 'src/gale.txt': 'right' }],
    ["new URL('./calm.txt', import.meta.url)", { 'public/calm.txt': 'wrong', 'src/calm.txt': 'right' }],
  ];
  const { command } = project(
    cases.map(([url]) => url),
    Object.assign({}, ...cases.map(([, files]) => files)),
  );
  expect(command('run')).toMatchObject({ status: 0, state: { gust: cases.map(() => 'right') } });
});

test('it verifies a game with plugins, and names a file that has changed or is missing', () => {
  const { folder, write, command } = project(["'wind.txt'"], { 'public/wind.txt': '1' });
  const replay = join(folder, 'replay.json');
  expect([command('verify').status, command('run', '--record', replay).status]).toEqual([0, 0]);
  write('public/wind.txt', '2');
  expect(command('run', '--replay', replay)).toMatchObject({
    status: 1,
    error: { message: expect.stringContaining('"wind.txt"') },
  });
  rmSync(join(folder, 'public/wind.txt'));
  expect(command('run')).toMatchObject({
    status: 2,
    error: { code: 'asset-failed', message: expect.stringContaining('public') },
  });
});
