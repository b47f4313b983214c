import { createGame } from 'escapement';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { startProgress } from '../../src/cli/progress.js';
import { GAMES } from '../support/games.js';

const folder = mkdtempSync(join(tmpdir(), 'escapement cli $x '));
afterAll(() => rmSync(folder, { recursive: true }));

const cli = (...args) => spawnSync(process.execPath, ['dist/cli/main.js', ...args], { encoding: 'utf8' });
const json = (...args) =>
  ((result) => ({ status: result.status, ...JSON.parse(result.stdout) }))(cli(...args, '--json'));
function file(name, contents, encoding) {
  writeFileSync(join(folder, name), contents, encoding);
  return join(folder, name);
}
const source = (setup) =>
  `import { defineGame } from 'escapement';\nimport art from './art.png';\nenum Kind { A }\nexport default defineGame({ name: 'g', params: { word: 'a', n: Kind.A }, state: { n: 0 }, assets: { images: { art } },\nsetup(game) { ${setup} } });`;

test('run gives what the library gives, and its recording plays', () => {
  const game = createGame(GAMES.dodgeball, { seed: -3, params: { size: 20 } });
  game.run(200);
  const replay = join(folder, 'out.json');
  expect(
    json(
      'run',
      'games/dodgeball/game.ts',
      '--ticks',
      '200',
      '--seed',
      '-3',
      '--param',
      'size=20',
      '--record',
      replay,
    ),
  ).toMatchObject({ status: 0, ticks: 200, hash: game.hash(), state: game.state });
  expect(cli('run', 'dodgeball', '--replay', replay).stdout).toContain(`${game.hash()} (the replay matches)`);
  game.run(50);
  expect(json('run', 'games/dodgeball', '--replay', replay, '--ticks', '250').hash).toBe(game.hash());
  const changed = file('changed.json', readFileSync(replay, 'utf8').replace('"seed":-3', '"seed":4'));
  expect(json('run', 'dodgeball', '--replay', changed)).toMatchObject({
    status: 1,
    error: { code: 'replay-mismatch', tick: 0 },
  });
});

test('a game anywhere loads, even as UTF-16, and its logging stays out of the JSON', () => {
  const path = file(
    'wide.ts',
    `\ufeff${source("console.log('noise'); Object.assign(game.state, game.params, { shape: game.add.group() });")}`,
    'utf16le',
  );
  expect(json('run', path, '--param', 'word=007', '--param', 'n=.5').state).toEqual({
    word: '007',
    n: 0.5,
    shape: expect.stringMatching(/^group #1/),
  });
});

test('profile prints a table, and writes a trace', () => {
  const trace = join(folder, 'trace.json');
  expect(cli('profile', 'ball-launcher', '--ticks', '40', '--trace', trace).stdout).toMatch(
    /^system +calls +total ms[^]*^fly +40 /m,
  );
  const calls = JSON.parse(readFileSync(trace, 'utf8')).traceEvents.filter(({ ph }) => ph === 'X');
  expect(calls.filter(({ name }) => name === 'fly').length).toBe(40);
  expect(
    calls.every(({ ts, dur, pid, tid }, i) => dur >= 0 && pid + tid === 2 && ts >= (calls[i - 1]?.ts ?? 0)),
  ).toBe(true);
});

test('verify passes a sound game, and names the fault in another', () => {
  expect(json('verify', 'breakout', '--ticks', '60')).toMatchObject({ status: 0, ok: true });
  const path = file('noisy.ts', source("game.system('dice', () => (game.state.n = Math.random()));"));
  expect(json('verify', path, '--ticks', '10')).toMatchObject({
    status: 1,
    ok: false,
    system: 'dice',
    tick: 0,
    field: 'game.state.n',
  });
});

test('verify --fuzz writes a replay that leads to the fault, and names the place', () => {
  const path = file(
    'fragile.ts',
    source("game.system('keys', () => { if (game.input.pressed('KeyX')) game.entity(7); });"),
  );
  const replay = join(folder, 'fault.json');
  expect(cli('verify', path, '--fuzz', '--record', replay)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^g crashes\. System "keys" failed in tick 0[^]*fragile\.ts:5[^]*Wrote /),
  });
  expect(json('run', path, '--replay', replay)).toMatchObject({ status: 1, error: { system: 'keys' } });
  expect(cli('verify', path, '--ticks', '10').stdout).toMatch(
    /is reproducible[^]*Not covered:\n {2}- There was no input/,
  );
});

test.each([
  [
    1,
    /"boom" failed in tick 0: bang[^]*throws\.ts:5/,
    () => ['run', file('throws.ts', source("game.system('boom', () => { throw new Error('bang'); });"))],
  ],
  [1, /setup failed: add\.rect/, () => ['run', file('setup.ts', source('game.add.rect({});'))]],
  [2, /syntax\.ts:1:/, () => ['run', file('syntax.ts', 'export default {')]],
  [2, /no default export/, () => ['run', file('empty.ts', '')]],
  [2, /no game at "nowhere"/, () => ['run', 'nowhere']],
  [2, /no param "sped"/, () => ['run', 'dodgeball', '--param', 'sped=1']],
  [2, /params\.size must be of type number/, () => ['run', 'dodgeball', '--param', 'size=big']],
  [2, /--ticks must be/, () => ['run', 'dodgeball', '--ticks', '-1']],
  [2, /Unknown option '--fast'/, () => ['run', 'dodgeball', '--fast']],
  [2, /verify has no --trace/, () => ['verify', 'dodgeball', '--trace', 'x']],
  [2, /not an Escapement replay/, () => ['run', 'dodgeball', '--replay', 'package.json']],
  [2, /cannot write/, () => ['run', 'dodgeball', '--record', join(folder, 'no/such/file')]],
  [2, /the game itself/, () => ['run', file('self.ts', source('')), '--record', join(folder, 'self.ts')]],
  [2, /Usage:/, () => []],
])('exit code %d: %s', (status, message, args) =>
  expect(cli(...args())).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) }),
);

test('help and the version are printed', () => {
  expect(cli('run', '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Exit codes') });
  expect(cli('--version').stdout.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
});

test('new writes nothing where a file would be overwritten', () => {
  mkdirSync(join(folder, 'taken'));
  const mine = file('taken/index.html', 'mine');
  expect(cli('new', join(folder, 'taken'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('index.html'),
  });
  expect([readdirSync(join(folder, 'taken')), readFileSync(mine, 'utf8'), cli('new', mine).status]).toEqual([
    ['index.html'],
    'mine',
    2,
  ]);
});

test('progress is reported only on long runs', () => {
  const [clock, write] = [
    vi.spyOn(performance, 'now').mockReturnValue(0),
    vi.spyOn(process.stderr, 'write').mockReturnValue(true),
  ];
  const progress = startProgress();
  progress.report(0.1);
  clock.mockReturnValue(1500);
  progress.report(0.42);
  const lines = write.mock.calls.flat();
  vi.restoreAllMocks();
  expect(lines).toEqual([expect.stringContaining('42%')]);
});
