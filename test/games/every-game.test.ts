import { createGame, playReplay, verifyGame } from 'escapement';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CATALOG } from '../../gallery/catalog.js';
import { GAMES, randomInput } from '../support/games.js';
import { range, seeded } from '../support/index.js';

const TICKS = 900;
/** Crowds are cut down, since every tick is hashed. */
const SMALL = {
  swarm: { count: 400, radius: 9 },
  flock: { count: 50, vision: 90 },
  epidemic: { people: 200 },
  pendulums: { count: 2 },
};

test('the gallery lists every game', () =>
  expect(Object.keys(CATALOG).sort()).toEqual(Object.keys(GAMES).sort()));

describe.each(Object.entries(GAMES))('%s', (name, definition) => {
  const options = { seed: 3, capacity: 4096, params: SMALL[name] };
  const input = randomInput(seeded(name.length), TICKS);
  let expected;
  const straight = () => {
    const game = createGame(definition, { ...options, history: true });
    expected = [game.hash(), ...input.map((act) => (act(game), game.run(1), game.hash()))];
    return { game, hashes: expected };
  };

  test('seeking and running on gives the hashes of the straight run, and so does its replay', () => {
    const [{ game, hashes }, random] = [straight(), seeded(1)];
    const replay = game.exportReplay();
    for (const tick of range(15).map(() => random.int(TICKS - 30))) {
      game.seek(tick);
      expect(range(30).map(() => [game.hash(), game.run(1)][0])).toEqual(hashes.slice(tick, tick + 30));
    }
    expect(playReplay(definition, replay).hash()).toBe(hashes[TICKS]);
    expect(verifyGame(definition, { replay, ticks: 200 }).ok).toBe(true);
  });

  test('slicing it by frames, steps and single systems changes nothing', () => {
    const [game, random] = [createGame(definition, options), seeded(2)];
    const { loop } = game;
    const hashes = input.map((act, tick) => {
      act(game);
      while (game.tick === tick) {
        loop[random.pick(['start', 'step', 'call', 'stepSystem', 'stepSystem', 'stepSystem'])]();
        loop.advance(random.float(0, 16));
        loop.stop();
        loop.advance(0);
        // Looking changes nothing either.
        game.getElementAt(400, 300);
        game.nearest(400, 300);
      }
      return game.hash();
    });
    expect(hashes).toEqual((expected ?? straight().hashes).slice(1));
  });

  test('its committed replay still plays', () => {
    const text = readFileSync(`test/fixtures/replays/${name}.rules3.json`);
    expect(playReplay(definition, text).hash()).toBe(JSON.parse(text).hash);
  });
});
