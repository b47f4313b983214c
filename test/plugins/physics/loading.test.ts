// These run in order: Rapier starts once in a process.
import { readFileSync } from 'node:fs';
import { createGame, loadGame, verifyGame } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { watchInstances } from '../../support/rapier.js';

const RAPIER = '@dimforge/rapier2d-deterministic-compat';
const PINNED = JSON.parse(readFileSync('package.json', 'utf8')).optionalDependencies[RAPIER];
const INSTALL = `npm install --save-exact ${RAPIER}@${PINNED}`;

const fall = () => ({
  name: 'fall',
  capacity: 64,
  plugins: [physics()],
  setup(game) {
    game.add.rect({ y: 200, width: 800, height: 50 }).with(Body, { type: 'static' });
    for (let i = 0; i < 4; i++) game.add.circle({ x: 100 + i, y: i * 30, radius: 10 }).with(Body);
  },
});

const refusal = (text) => ({ code: 'plugin-failed', message: expect.stringContaining(text) });

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test('a load that fails says what to do', async () => {
  vi.spyOn(WebAssembly, 'instantiate').mockRejectedValue(new WebAssembly.CompileError('blocked by CSP'));
  await expect(loadGame(fall())).rejects.toMatchObject(refusal("add 'wasm-unsafe-eval'"));
  vi.stubGlobal('WebAssembly', undefined);
  await expect(loadGame(fall())).rejects.toMatchObject(refusal('needs WebAssembly'));
});

test('it can be tried again, and loads at once or later share one instance', async () => {
  const instances = watchInstances();
  const begin = async () => {
    const game = createGame(await loadGame(fall()), { seed: 1 });
    game.run(30);
    return game;
  };
  const games = [...(await Promise.all([begin(), begin(), begin()])), await begin()];
  for (const game of games) game.run(60);
  expect(instances).toHaveLength(1);
  expect(new Set(games.map((game) => game.hash())).size).toBe(1);
});

test('Rapier reads no clock, in a new world or a restored one', async () => {
  const definition = await loadGame(fall());
  const clocks = [vi.spyOn(performance, 'now'), vi.spyOn(Date, 'now')];
  const game = createGame(definition);
  game.run(20);
  game.restore(game.snapshot());
  game.run(20);
  expect(clocks.map(({ mock }) => mock.calls.length)).toEqual([0, 0]);
  vi.restoreAllMocks();
  expect(verifyGame(definition, { ticks: 60 })).toMatchObject({ ok: true, warnings: [] });
});

test('another version is refused, with the command that installs the pinned one', async () => {
  vi.doMock(RAPIER, () => ({ init: async () => {}, version: () => '0.19.3' }));
  onTestFinished(() => vi.doUnmock(RAPIER));
  const failure = await loadGame(fall()).catch((error) => error);
  expect(failure).toMatchObject(refusal('Rapier 0.19.3 is installed'));
  expect(failure.message.endsWith(INSTALL)).toBe(true);
});
