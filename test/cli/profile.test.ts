import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readArguments } from '../../src/cli/arguments.js';
import { reportComparison } from '../../src/cli/compare-report.js';
import { judge } from '../../src/cli/profile-budget.js';
import { summarize, TickTimer } from '../../src/cli/profile-timer.js';
import { Player } from '../../src/cli/player.js';

const folder = mkdtempSync(join(tmpdir(), 'escapement profile $x '));
afterAll(() => rmSync(folder, { recursive: true }));

const cli = (...args) => spawnSync(process.execPath, ['dist/cli/main.js', ...args], { encoding: 'utf8' });
function json(...args) {
  const { status, stdout, stderr } = cli(...args, '--json');
  return { status, stderr, ...JSON.parse(stdout) };
}
function gameFile(file, setup, fields = "name: 'g', params: { step: 1 }") {
  const path = join(folder, `${file}.js`);
  writeFileSync(path, `export default { ${fields}, state: { n: 0 }, setup(game) { ${setup} } };`);
  return path;
}
const COUNT = "game.system('count', () => { game.state.n += 1; });";
const plain = gameFile('plain', COUNT);

/** Times a game by a clock that only its systems move. */
function timed(ticks, budget, costs) {
  let now = 0;
  const setup = (game) => {
    for (const name in costs) game.system(name, () => void (now += costs[name](game.tick)));
  };
  const player = new Player({ name: 'g', setup }, { ticks, params: {} });
  player.runtime.schedule.profiler.now = () => now;
  const timer = new TickTimer(player.runtime.schedule, budget);
  player.playTo(ticks);
  return timer.report();
}

test('the times of ticks are summed up', () => {
  const shuffled = Float64Array.from({ length: 100 }, (_, i) => ((i * 37) % 100) + 1);
  expect(summarize(shuffled)).toEqual({ mean: 50.5, median: 50.5, p95: 95, max: 100 });
  expect(summarize(Float64Array.of(7))).toEqual({ mean: 7, median: 7, p95: 7, max: 7 });
});

test.each([2, 10, 19, 20, 21, 3000])('one pause in %i ticks does not fail a budget', (ticks) => {
  const timings = timed(ticks, 1, { work: (tick) => (tick === 1 ? 9000 : 1) });
  expect(judge(1, ticks, timings)).toEqual({ ok: true, ms: 1, p95: 1, ticksOver: 1, dearest: [] });
});

test('the budget is for a whole tick, and blames the systems of the slow ticks', () => {
  const verdict = (slow) =>
    judge(6, 100, timed(100, 6, { steady: () => 2, spiky: (tick) => (tick < slow ? 5 : 0) }));
  expect(verdict(5).ok).toBe(true);
  expect(verdict(6)).toMatchObject({ ok: false, p95: 7, ticksOver: 6 });
  expect(verdict(6).dearest.slice(0, 2)).toEqual([
    { name: 'spiky', ms: 5 },
    { name: 'steady', ms: 2 },
  ]);
  expect(() => judge(6, 0, timed(0, 6, {}))).toThrow(/no tick ran/);
});

test.each(['0', '-1', '', ' ', 'fast', '5ms', '1,5', '0x10', 'NaN', 'Infinity', '1e999'])(
  'a budget of "%s" is refused',
  (text) =>
    expect(() => readArguments(['profile', 'g', '--budget', text])).toThrow(/--budget must be a number/),
);

test('a comparison pairs systems by name, and holds only the first game to the budget', () => {
  const side = (ticks, params, costs) => ({
    ...{ path: 'g.ts', game: 'g', seed: 0, hash: 'h', replay: null, ticks, params },
    ...timed(ticks, 5, costs),
  });
  const fast = side(10, { size: 1 }, { move: () => 1, added: () => 0.5 });
  const slow = side(20, { size: 2, old: true }, { move: () => 4, constructor: () => 2 });
  const { data, text } = reportComparison(fast, slow, 3, 5);
  expect((data.systems as object[]).slice(0, 3)).toEqual([
    { name: 'move', a: 1, b: 4, difference: -3, ratio: 0.25 },
    { name: 'constructor', a: null, b: 2, difference: -2, ratio: null },
    { name: 'added', a: 0.5, b: null, difference: 0.5, ratio: null },
  ]);
  expect(text).toMatch(
    /^move +1\.0000 +4\.0000 +-3\.0000 +0\.25\nconstructor +- .* only in B\nadded .* only in A$/m,
  );
  expect(text).toContain('the same hash, but first part at tick 3');
  expect(text).toContain('size is 1 in A, and 2 in B.\nThe param old is absent in A, and true in B.');
  expect(text).toContain('B would be over it');
  expect([data.ok, reportComparison(slow, fast, 3, 5).data.ok]).toEqual([true, false]);
});

test('a run over its budget exits with 1, and still writes its trace', () => {
  const trace = join(folder, 'over.json');
  expect(cli('profile', plain, '--ticks', '5', '--budget', '1e-9', '--trace', trace)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/g is over the budget .* 5 of 5 ticks.*\nThe dearest systems/),
  });
  expect(readFileSync(trace, 'utf8')).toContain('"count"');
});

test('two versions take turns in processes of their own, each with the params that it has', () => {
  const setup = `${COUNT} game.system('log', () => { if (game.tick % 10 === 0) console.log('turn', game.name, process.pid); });`;
  const one = gameFile('one', setup);
  const two = gameFile('two', `${setup} game.system('idle', () => {});`, "name: 'h', params: { other: 1 }");
  const trace = join(folder, 'both.json');
  const options = [
    '--ticks',
    '40',
    '--seed',
    '7',
    '--param',
    'other=5',
    '--budget',
    '60000',
    '--trace',
    trace,
  ];
  const result = json('profile', one, '--compare', two, ...options);
  expect(result).toMatchObject({
    status: 0,
    sameHash: true,
    partedAt: null,
    budget: { ok: true },
    a: { game: 'g', seed: 7, ticks: 40, params: { step: 1 } },
    b: { game: 'h', seed: 7, ticks: 40, params: { other: 5 } },
  });
  const turns = [...result.stderr.matchAll(/turn (\w) (\d+)/g)];
  expect(turns.map(([, name]) => name).join('')).toBe('ghhgghhg');
  expect(new Set(turns.map(([, , pid]) => pid)).size).toBe(2);
  const calls = JSON.parse(readFileSync(trace, 'utf8')).traceEvents.filter(({ name }) => name === 'count');
  expect([1, 2].map((id) => calls.filter(({ pid }) => pid === id).length)).toEqual([40, 40]);
});

test('a version that has left its replay, its name and the type of a param is still compared', () => {
  const replay = join(folder, 'replay.json');
  const { hash } = json('run', plain, '--ticks', '35', '--record', replay);
  const changed = gameFile(
    'changed',
    "game.system('count', () => { game.state.n += game.state.n < 22 ? 1 : 2; });",
    "name: 'renamed', params: { step: 'one' }",
  );
  expect(json('profile', changed, '--compare', plain, '--replay', replay)).toMatchObject({
    status: 0,
    sameHash: false,
    partedAt: 23,
    a: { ticks: 35, params: { step: 'one' }, replay: { matches: false } },
    b: { ticks: 35, hash, replay: { matches: true } },
  });
  const broken = gameFile(
    'broken',
    "game.system('count', () => { if (++game.state.n > 12) throw new Error('no'); });",
  );
  expect(json('profile', plain, '--compare', broken, '--replay', replay)).toMatchObject({
    status: 1,
    error: {
      code: 'system-failed',
      system: 'count',
      tick: 12,
      message: expect.stringContaining('broken.js: '),
    },
  });
});

test('a bad comparison is refused', () => {
  const refusal = (...args) => {
    const { status, stderr } = cli('profile', plain, '--compare', ...args);
    return `${status} ${stderr}`;
  };
  const other = gameFile('other', COUNT);
  expect(refusal('nowhere')).toMatch(/^2 .*no game at "nowhere"/);
  expect(refusal(other, '--trace', other)).toMatch(/^2 .*it is the game itself/);
  expect(refusal(other, '--param', 'size=1')).toMatch(/^2 .*neither game has a param "size"/);
});
