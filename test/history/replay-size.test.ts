// Long and busy runs: what they keep in memory, and what they write.
import { Collider, createGame, playReplay } from 'escapement';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toConditions } from '../../src/game/conditions.js';
import { createRuntime } from '../../src/game/runtime.js';
import { pack, unpack } from '../../src/history/packing.js';
import { EVENT_TYPES, toEvent } from '../../src/input/events.js';
import { blank, ENCODINGS, range, seeded, thrownBy } from '../support/index.js';

const MIB = 1 << 20;
function used() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

test('packing gives back every event, bit for bit', () => {
  const number = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.float({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -9, max: 30 }),
    fc.integer().map((n) => n / 100),
    fc.maxSafeInteger(),
  );
  const levels = fc.array(
    fc.oneof(
      fc.constant(0),
      fc.double({ min: -1, max: 1, noNaN: true }),
      fc.integer({ min: -20, max: 20 }).map((n) => n / 20),
    ),
    { maxLength: 64, size: 'max' },
  );
  const event = fc.oneof(
    fc.record({ type: fc.constantFrom('pointermove', 'pointerup'), x: number, y: number }),
    fc.record({ type: fc.constant('gamepad'), buttons: levels, axes: levels, index: fc.nat(2) }),
    fc.record({
      type: fc.constant('message'),
      name: fc.constant('m'),
      data: fc.oneof(number, fc.jsonValue()),
    }),
    fc.constantFrom({ type: 'blur' }, { type: 'keydown', code: 'KeyA' }),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(5000), event), { minLength: 1, maxLength: 40 }), (steps) => {
      let tick = 0;
      const entries = steps.map(([wait, given]) => ({
        tick: (tick += wait),
        event: toEvent('test', given, EVENT_TYPES),
      }));
      expect(unpack(JSON.parse(JSON.stringify(pack(entries))))).toEqual(entries);
    }),
    { seed: 1, numRuns: 400 },
  );
});

const pads = {
  name: 'pads',
  state: { sum: 0 },
  setup: (game) =>
    game.system('sum', () => (game.state.sum += game.input.axis('GamepadLeftStickLeft:3', 'GamepadA'))),
};
function withPads(ticks, options) {
  const [game, random] = [createGame(pads, options), seeded(1)];
  for (let tick = 0; tick < ticks; tick++) {
    for (let index = 0; index < 4; index++)
      game.input.push({
        type: 'gamepad',
        index,
        buttons: range(17).map(() => random.int(2)),
        axes: range(4).map(() => (random.int(41) - 20) / 20),
      });
    game.run(1);
  }
  return game;
}

test('packed input plays, seeks and exports alike, and four restless pads would fit an hour', () => {
  const game = withPads(3600, { history: true });
  const text = game.exportReplay();
  expect(text.length * 60).toBeLessThan(32 * MIB);
  expect(playReplay(pads, text, { history: true }).exportReplay()).toBe(text);
  game.seek(1234);
  expect(game.state.sum).toBe(withPads(1234).state.sum);
  const file = JSON.parse(text);
  for (const row of [
    [0, 'packed', 'A!', []],
    [0, 'packed', file.input[0][2].slice(0, -3), ['gamepad']],
    [0, 'packed', 'AAA', ['nonsense']],
    [0, 'packed', 7],
  ])
    expect(thrownBy(() => playReplay(pads, JSON.stringify({ ...file, input: [row] }))).code).toBe(
      'invalid-replay',
    );
});

test('moves at 1,000 Hz take a few bytes each', () => {
  const [game, random, before] = [blank(), seeded(2), used()];
  for (let i = 0; i < 300_000; i++) {
    game.input.push({ type: 'pointermove', x: random.float(0, 800), y: random.float(0, 600) });
    if (i % 16 === 0) game.run(1);
  }
  expect((used() - before) / 300_000).toBeLessThan(50);
  expect(game.tick).toBe(18750);
});

test('the limit is in bytes, and what is written loads, even when it is saved as UTF-16', () => {
  const definition = { name: 'chat', setup() {} };
  const chat = (letter, millions) => {
    const game = createGame(definition);
    range(millions * 100).forEach(() => (game.send('say', letter.repeat(10_000)), game.run(1)));
    return game;
  };
  expect(thrownBy(() => chat('語', 12).exportReplay())).toMatchObject({
    code: 'limit',
    message: expect.stringContaining('33554432'),
  });
  expect(playReplay(definition, Buffer.from(chat('語', 11).exportReplay())).tick).toBe(1100);
  expect(playReplay(definition, ENCODINGS['UTF-16LE'](chat('a', 20).exportReplay())).tick).toBe(2000);
});

test.each(
  Object.entries({
    'an object of many keys': (n) => Object.fromEntries(range(5000).map((i) => [`key${i}`, n + i / 3])),
    'an object of numbered keys': (n) => Object.fromEntries(range(5000).map((i) => [i * 1000, n])),
    'a map': (n) => new Map(range(5000).map((i) => [i, n + 0.5])),
    'a set of strings': (n) => new Set(range(5000).map((i) => `${n} ${i}`)),
    'small objects': (n) => range(2000).map((i) => ({ x: n + 0.5, y: [i] })),
    'a long string': (n) => Buffer.alloc(300_000, n).toString('latin1'),
    'typed arrays': () => range(500).map(() => new Float64Array(40)),
  }),
)('the budget bounds the memory that history keeps of %s', (_, make) => {
  const budget = 8 * MIB;
  const game = blank((own) => own.every(1000, () => (own.state.value = make(own.tick))), {
    history: { budget },
  });
  game.run(60);
  const before = used();
  game.run(15_000);
  expect(game.history.bytes).toBeGreaterThan(budget / 2);
  expect(used() - before).toBeLessThan(budget * 1.1);
});

describe('labels', () => {
  const pageFont = (font, text) => ({
    width: text.length * 9.5 + text.charCodeAt(0) / 64,
    ascent: 14,
    descent: 5,
  });
  const inPage = (definition, budget) =>
    createRuntime(definition, { ...toConditions('test', definition, {}), estimated: false }, pageFont).start(
      budget,
    ).game;
  const noisy = (use = () => {}) => ({
    name: 'noisy',
    state: { sum: 0 },
    setup(game) {
      const label = game.add.label({ x: 300, y: 100, anchor: [0.5, 0], align: 'center' });
      const word = () =>
        range(game.random.int(3, 30))
          .map(() => game.random.pick('abcdefgh'))
          .join('');
      game.add.rect({ width: 9, height: 9 }).on('pointerdown', () => {});
      const read = use(game, label);
      game.system('write', () => {
        label.text = range(20).map(word).join('\n');
        game.state.sum += Number(read?.() ?? 0);
      });
    },
  });

  test.each([createGame, inPage])(
    'whose sizes are never read add nothing to memory or the replay (%#)',
    (create) => {
      const game = create(noisy((own) => () => own.getElementAt(300, 50) !== null));
      game.input.push({ type: 'pointermove', x: 300, y: 150 });
      game.run(300);
      const before = used();
      game.run(3000);
      expect(used() - before).toBeLessThan(MIB);
      const replay = game.exportReplay();
      expect(replay.length).toBeLessThan(16_000);
      expect([playReplay(noisy(), replay).hash(), game.warnings]).toEqual([game.hash(), []]);
    },
  );

  const near = (game) => [game.random.float(140, 200), 200];
  test.each(
    Object.entries({
      width: (game, label) => () => label.width,
      edge: (game, label) => () => label.left,
      contains: (game, label) => () => label.contains(...near(game)),
      toLocal: (game, label) => ((label.anchor = [0, 0]), () => label.toLocal(0, 0).x),
      "a group's bounds": (game, label) =>
        (
          (group) => () =>
            group.bounds.width
        )(game.add.group().add(label)),
      picking: (game) => () => game.getElementsAt(...near(game)).length,
      overlaps: (game, label) =>
        (
          (dot) => () =>
            dot.moveTo(...near(game)).overlaps(label)
        )(game.add.circle({ radius: 1 })),
      'a ray': (game, label) => (label.with(Collider), () => game.raycast(0, 200, 300, 200).distance),
      'a listener': (game, label) => void label.on('pointerenter', () => game.state.sum++),
    }),
  )("that are read by %s replay at the page's sizes", (_, use) => {
    const [game, headless] = [inPage(noisy(use), 1e8), createGame(noisy(use))];
    for (const each of [game, headless]) {
      each.input.push({ type: 'pointermove', x: 165, y: 200 });
      each.run(150);
    }
    expect(game.state.sum).not.toBe(headless.state.sum);
    const { sum } = game.state;
    game.seek(70);
    game.run(80);
    expect([playReplay(noisy(use), game.exportReplay()).state.sum, game.warnings]).toEqual([sum, []]);
  });
});
