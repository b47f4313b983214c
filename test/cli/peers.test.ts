import { playReplay, verifyGame } from 'escapement';
import { multiplayer } from 'escapement/net';
import { expect, test } from 'vitest';
import { readArguments } from '../../src/cli/arguments.js';
import { verifyPeers } from '../../src/cli/peers/verify-peers.js';
import { dots } from '../support/net.js';

/** A game whose system "suspect" is whatever `make` returns. */
function suspect(make, players = 2) {
  const net = multiplayer({ players });
  return {
    name: 'case',
    capacity: 16,
    plugins: [net],
    params: { step: 1 },
    state: { before: 0, score: 0, after: 0 },
    setup(game) {
      const { players } = game.use(net);
      const pressed = () => players.filter(({ input }) => input.isDown('Space')).length;
      game.system('before', () => (game.state.before += pressed()));
      game.system('suspect', make(game, pressed, players));
      game.system('after', () => (game.state.after = game.state.score));
    },
  };
}

const check = async (definition, options = {}) =>
  (await verifyPeers(definition, { peers: 2, ticks: 90, delay: 60, ...options })).verdict;

test('a sound game passes, with rollbacks, and peers beyond its seats watch', async () => {
  const verdict = await check(dots(2), { peers: 3, seed: -5 });
  expect(verdict).toMatchObject({ ok: true, tick: null, replay: null, warnings: [] });
  expect(verdict.message).toMatch(/3 peers \(1 watching\).* ran [1-9]\d+ ticks again/);
  expect(verdict.notCovered.join()).not.toMatch(/messages/);
});

test('params reach every peer', async () => {
  const seen = new Set();
  const definition = suspect((game) => () => void seen.add(game.params.step));
  expect((await check(definition, { params: { step: 3 }, ticks: 10 })).ok).toBe(true);
  expect([...seen]).toEqual([3]);
});

let shared = 0;
const FAULTS = {
  'a variable outside game.state, which a rollback': (game, pressed) => {
    let count = 0;
    return () => void (game.state.score = count += pressed());
  },
  "a module's variable": (game, pressed) => () => void (pressed() && (game.state.score = ++shared)),
  'Math.random': (game, pressed) => () => void (pressed() && (game.state.score = Math.random())),
  'something of one screen': (game) => () => void (game.rerunning && game.state.score++),
};

test.each(Object.keys(FAULTS))('it names the system and the cause: %s', async (cause) => {
  const verdict = await check(suspect(FAULTS[cause]));
  expect(verdict).toMatchObject({ ok: false, system: 'suspect', field: 'game.state.score' });
  expect(verdict.message).toContain(cause);
  expect(verdict.message).toContain(`tick ${verdict.tick}`);
  expect(JSON.parse(verdict.replay).ticks).toBe(verdict.tick + 1);
});

test('it fails inexact maths, on which peers in one process agree', async () => {
  const definition = suspect((game) => () => void (game.state.score = Math.sin(game.tick)));
  expect(await check(definition, { ticks: 10 })).toMatchObject({ ok: false, field: 'Math.sin' });
});

test('it fails a setup that differs', async () => {
  const definition = suspect((game) => ((game.state.score = ++shared), () => {}));
  expect(await check(definition)).toMatchObject({ ok: false, system: 'setup', field: 'game.state.score' });
});

test('a crash comes with a replay that leads to it', async () => {
  const definition = suspect((game, pressed) => () => {
    if (pressed() === 2) throw new Error('both at once');
  });
  const verdict = await check(definition, { ticks: 600 });
  expect(verdict).toMatchObject({ ok: false, system: 'suspect', field: 'an error' });
  expect(() => playReplay(definition, verdict.replay)).toThrow('both at once');
});

test('a player leaves on the way', async () => {
  const definition = suspect((game) => {
    game.use(definition.plugins[0]).onLeave(() => game.state.missing.clear());
    return () => {};
  });
  expect(await check(definition)).toMatchObject({ ok: false, field: 'an error' });
});

test('a game that ends itself passes', async () => {
  const definition = suspect((game) => () => void (game.tick === 90 && game.loop.terminate()));
  expect((await check(definition)).message).toContain('stays in step');
});

test('bad requests are refused with the reason', async () => {
  await expect(check({ name: 'solo', setup() {} })).rejects.toThrow(/"solo".*Add multiplayer\(/);
  await expect(check(dots(), { peers: 17 })).rejects.toThrow('from 2 to 16');
  await expect(check(dots(), { delay: 1001 })).rejects.toThrow('from 0 to 1000');
  for (const flags of ['--peers 1', '--peers two', '--peers 2 --delay -1'])
    expect(() => readArguments(['verify', 'game', ...flags.split(' ')])).toThrow('must be a whole number');
});

test("the fuzzer plays every player, and the plugin's messages are not missed", () => {
  const definition = suspect(
    (game, pressed, players) => () => {
      if (players[3].input.isDown('KeyQ') && players[2].input.isDown('KeyZ')) throw new Error('found');
    },
    4,
  );
  const { ok, replay } = verifyGame(definition, { fuzz: true, ticks: 300 });
  expect(ok).toBe(false);
  expect(() => playReplay(definition, replay)).toThrow('found');
  const gaps = verifyGame(dots(), { ticks: 5 }).notCovered.join();
  expect(gaps).not.toMatch(/messages/);
  expect(gaps).toMatch(/not played online.*--peers/);
});
