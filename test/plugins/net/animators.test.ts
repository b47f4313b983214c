import { definePlugin, playReplay } from 'escapement';
import { multiplayer } from 'escapement/net';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { seeded, thrownBy } from '../../support/index.js';
import { Table } from '../../support/net.js';

const net = multiplayer({ players: 2 });

/** Space starts an animator that walks for `length` ticks, and counts in a variable of its own. */
const cutscenes = (length, more = () => {}) => ({
  name: 'cutscenes',
  capacity: 16,
  plugins: [net],
  state: { walked: 0, held: 0 },
  setup(game) {
    function* walk() {
      game.emit('began', game.tick);
      for (let step = 0; step < length; step++) {
        game.state.walked += step;
        yield;
      }
    }
    game.system('play', () => {
      for (const { input } of game.use(net).players) {
        if (input.pressed('Space')) game.animator(walk).start();
        if (input.isDown('KeyA')) game.state.held += game.tick;
      }
    });
    more(game, walk);
  },
});

async function pair(definition, delay = () => 40) {
  const table = new Table();
  const [a, b] = [await table.join(definition, delay), await table.join(definition, delay)];
  const frames = (count, each = () => {}) => {
    for (let i = 0; i < count; i++) {
      each(i);
      table.frame();
    }
  };
  frames(60);
  return { a, b, frames, table };
}
const key = ({ game }, type, code = 'Space') => game.input.push({ type, code });

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => vi.restoreAllMocks());

describe('an animator online', () => {
  test('runs on confirmed ticks, at an even pace, and prediction returns when it ends', async () => {
    const { a, b, frames } = await pair(cutscenes(120));
    key(a, 'keydown');
    frames(40);
    const ticks = [];
    frames(60, () => ticks.push(b.game.tick));
    expect(b.game.tick).toBe(b.confirmedTick);
    expect(ticks.filter((tick, i) => i > 0 && tick !== ticks[i - 1] + 1).length).toBeLessThan(4);
    expect(playReplay(cutscenes(120), b.exportReplay()).hash()).toBe(b.game.hash());
    frames(90);
    expect(b.game.tick - b.confirmedTick).toBeGreaterThan(10);
    expect([a, b].map(({ game }) => game.state.walked)).toEqual([7140, 7140]);
    expect(b.game.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/game\.tween/)]);
  });

  test.each([1, 2, 3])('starts once for each press, whatever the jitter (seed %i)', async (seed) => {
    const random = seeded(seed);
    const definition = cutscenes(seed * 7);
    const { a, b, frames, table } = await pair(definition, () => random.float(20, 240));
    const began = [a, b].map(({ game }) => {
      const ticks = [];
      game.onEmit('began', (tick) => ticks.push(tick));
      return ticks;
    });
    frames(900, (i) => {
      if (i % 45 === 0) key(i % 180 < 90 ? a : b, i % 90 ? 'keyup' : 'keydown');
      if (random.float() < 0.2)
        key(random.float() < 0.5 ? a : b, random.float() < 0.5 ? 'keyup' : 'keydown', 'KeyA');
    });
    const late = await table.join(definition, () => 40, { spectator: true });
    frames(120);
    expect(began[0]).toHaveLength(10);
    expect(began[1]).toEqual(began[0]);
    const walked = (10 * seed * 7 * (seed * 7 - 1)) / 2;
    for (const match of [a, b, late]) {
      expect([match.desync, match.status]).toEqual([null, 'playing']);
      expect(playReplay(definition, match.exportReplay()).state.walked).toBe(walked);
    }
    expect(a.stats.rollbacks).toBeGreaterThan(0);
  });

  test('may run from setup for ever, and input still arrives', async () => {
    const definition = cutscenes(Infinity, (game, walk) => game.animator(walk).start());
    const { a, b, frames } = await pair(definition);
    key(a, 'keydown', 'KeyA');
    frames(60);
    expect([b.game.state.held > 0, b.game.tick > 80, b.desync]).toEqual([true, true, null]);
    b.game.dispose();
    expect(playReplay(definition, b.exportReplay()).tick).toBe(b.confirmedTick);
  });

  test('that throws stops the match, and the replay leads there', async () => {
    const definition = cutscenes(0, (game) =>
      game
        .animator(function* () {
          while (game.tick < 150) yield;
          throw new Error('The plot has a hole.');
        })
        .start(),
    );
    const { a, frames } = await pair(definition);
    const error = thrownBy(() => frames(200));
    expect([error.code, error.tick, a.status, a.confirmedTick]).toEqual([
      'system-failed',
      150,
      'closed',
      150,
    ]);
    expect(thrownBy(() => playReplay(definition, a.exportReplay()).run(1)).message).toMatch(/has a hole/);
  });
});

test('what a plugin takes by host.input reaches every screen', async () => {
  const bell = definePlugin({
    name: 'bell',
    install: (game, host) => host.input((times) => void (game.state.held += times)),
  });
  const { a, b, frames } = await pair({ ...cutscenes(0), plugins: [net, bell] });
  b.game.use(bell)(3);
  frames(60);
  expect([a.game.state.held, b.game.state.held]).toEqual([3, 3]);
});
