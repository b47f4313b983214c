import { createGame, playReplay, verifyGame } from 'escapement';
import { lab, live } from 'escapement/lab';
import { describe, expect, test } from 'vitest';
import { ENCODINGS, thrownBy } from '../support/index.js';

const define = (driftFrom = Infinity) => ({
  name: 'echo',
  params: { step: 1 },
  state: { heard: [], best: 0 },
  setup(game) {
    const label = game.add.label({ text: 'héllo 😀' });
    game.state.best = game.storage.get('best', 0);
    game.onMessage('say', (data) => game.state.heard.push(data));
    game.system('walk', () =>
      label.move(
        game.params.step * game.random.float() + game.input.pointer.x,
        game.tick >= driftFrom ? 1 : 0,
      ),
    );
  },
});

function record(ticks = 200) {
  const game = createGame(define(), {
    seed: 5,
    params: { step: 3 },
    saved: { best: 9 },
    history: true,
    capacity: 4,
  });
  game.input.push({ type: 'pointerdown', x: 0.1, y: -0 });
  game.send('say', { text: '</script> 日本', zero: -0 });
  game.run(ticks);
  return { game, text: game.exportReplay() };
}
const { game: original, text } = record();
const edited = (change) => JSON.stringify({ ...JSON.parse(text), ...change });

test.each(Object.keys(ENCODINGS))('a replay plays as %s', (encoding) => {
  const game = playReplay(define(), ENCODINGS[encoding](text));
  expect([game.hash(), game.tick, game.seed, game.params, game.state]).toEqual([
    original.hash(),
    200,
    5,
    { step: 3 },
    original.state,
  ]);
});

test('it may be reformatted, and exports again as the same text', () => {
  const reordered = JSON.stringify(
    Object.fromEntries(Object.entries(JSON.parse(text)).reverse()),
    null,
    '\t',
  );
  expect(playReplay(define(), reordered, { history: true }).exportReplay()).toBe(text);
});

test('a changed game is told the first tick that differs', () => {
  expect(thrownBy(() => playReplay(define(136), text))).toMatchObject({
    code: 'replay-mismatch',
    tick: 137,
    message: expect.stringContaining('tick 137'),
  });
  expect(thrownBy(() => playReplay(define(199), text)).tick).toBe(200);
});

test('a long run stays compact, and brackets the tick', () => {
  const long = record(100000).text;
  expect(long.length).toBeLessThan(9000);
  expect(thrownBy(() => playReplay(define(50000), long)).message).toMatch(
    /tick 50048; it last matched at tick 49984/,
  );
});

test('it ends at the present, after a seek', () => {
  const { game } = record();
  game.seek(60);
  expect(playReplay(define(), game.exportReplay()).hash()).toBe(game.hash());
});

test.each([
  ['truncated', text.slice(0, 300), 'invalid-replay', /truncated/],
  ['empty', '', 'invalid-replay', /empty/],
  ['foreign', '{"name":"a package"}', 'invalid-replay', /not an Escapement replay/],
  ['binary', Uint8Array.of(137, 80, 78, 71), 'invalid-replay', /not an Escapement replay/],
  ['of another game', edited({ game: 'other' }), 'invalid-replay', /"other".*"echo"/],
  ['newer', edited({ version: 3 }), 'replay-version', /version 3/],
  ['of newer rules', edited({ rules: 4 }), 'replay-version', /rules 4/],
  ['oversized', new Uint8Array(33 << 20), 'limit', /33554432/],
  ['endless', edited({ ticks: 1e12 }), 'limit', /ticks/],
  ['longer than its checks', edited({ ticks: 9e6 }), 'invalid-replay', /checks/],
  [
    'out of order',
    edited({
      input: [
        [5, 'blur'],
        [4, 'blur'],
      ],
    }),
    'invalid-replay',
    /input\[1\]/,
  ],
  ['of unknown input', edited({ input: [[0, 'constructor']] }), 'invalid-replay', /input\[0\]/],
  ['not a file', 7, 'invalid-value', /text or its bytes/],
])('one that is %s is refused', (_, contents, code, message) => {
  expect(thrownBy(() => playReplay(define(), contents))).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

describe('one that holds what the game cannot take', () => {
  const fussy = {
    name: 'fussy',
    capacity: 8,
    state: { list: [] },
    plugins: [lab()],
    params: { radius: 5, ...live({ count: { value: 2, min: 1, max: 3 } }) },
    assets: { images: { sheet: { url: 'sheet.png', width: 64, height: 16, frameWidth: 16 } } },
    setup(game) {
      game.add.circle({ radius: game.params.radius, x: game.storage.get('at', [[0]])[0][0] });
      game.add.image({ source: 'sheet', frame: 3 });
      game.after(100, () => game.add.group());
      game.onMessage('grow', (radius) => game.add.circle({ radius }));
      game.system('count', () => game.state.list.length);
    },
  };
  const game = createGame(fussy);
  game.run(10);
  const file = JSON.parse(game.exportReplay());
  const deep = JSON.parse(`${'['.repeat(70)}${']'.repeat(70)}`);

  test.each([
    [{ params: { radius: 'big' } }, 'invalid-replay', /"params".*params.radius must be of type number/],
    [{ params: { radius: -1 } }, 'invalid-replay', /"params".*radius/],
    [{ params: { count: 9 } }, 'invalid-replay', /"params".*count/],
    [{ params: { radius: deep } }, 'invalid-replay', /nested/],
    [{ params: { radius: 6 }, saved: { at: [] } }, 'invalid-replay', /"saved"/],
    [{ images: { sheet: [16, 16] } }, 'invalid-replay', /"images".*frame/],
    [{ capacity: 1 }, 'invalid-replay', /"capacity"/],
    [{ capacity: 2 }, 'replay-mismatch', /tick 5 .* capacity of 2/],
    [{ input: [[0, 'text', 'x'.repeat(5000)]] }, 'invalid-replay', /input\[0\]/],
    [{ input: [[0, 'message', 'm', deep]] }, 'invalid-replay', /input\[0\]/],
    [{ input: [[3, 'set-field', 1, 'Transform', 'x', 'far']] }, 'invalid-replay', /edit at tick 3/],
    [{ input: [[3, 'set-state', ['list'], null]] }, 'replay-mismatch', /edit at tick 3.*"count"/],
    [{ input: [[3, 'message', 'grow', 'a lot']] }, 'replay-mismatch', /message at tick 3.*radius/],
  ])('gets a code of a replay: %#', (change, code, message) => {
    const replay = JSON.stringify({ ...file, ...change });
    for (const open of [() => playReplay(fussy, replay), () => verifyGame(fussy, { replay })])
      expect(thrownBy(open)).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('is not blamed for a game that fails without it', () => {
    const broken = { ...fussy, setup: (own) => own.add.circle({ radius: -1 }) };
    const replay = JSON.stringify({ ...file, params: { radius: 6 }, capacity: 7 });
    expect(thrownBy(() => playReplay(broken, replay)).code).toBe('invalid-value');
  });

  test('is not blamed for the crash that it records', () => {
    const replay = JSON.stringify({
      ...file,
      capacity: 2,
      ticks: 6,
      hash: null,
      digest: null,
      checks: { ...file.checks, hashes: file.checks.hashes.slice(0, 24) },
    });
    expect(thrownBy(() => playReplay(fussy, replay)).code).toBe('system-failed');
  });
});

test('a replay is only data', () => {
  const input = [
    [0, 'set-state', ['__proto__', 'polluted'], 1],
    [0, 'set-state', ['heard', 'length'], 1e9],
    [0, 'set-field', 1, 'Shape', 'next', 1],
    ...JSON.parse(text).input,
  ];
  expect(playReplay(define(), edited({ input })).hash()).toBe(original.hash());
  expect({}.polluted).toBeUndefined();
});

test.each([
  ['a saved value', (game, n) => game.storage.set('best', n)],
  ["a tween's end", (game, n) => game.tween(game.add.group(), { x: n }, { delay: 9000 })],
  ["the camera's bounds", (game, n) => (game.camera.bounds = { x: -n, y: -n, width: 5000, height: 5000 })],
  ['a binding', (game, n) => game.input.bind('go', `Digit${n}`)],
  ['a mesh setting', (game, n) => game.mesh.set({ pickRadius: n })],
  ['the kind of a container', (game, n) => (game.state.bag = n === 1 ? [] : {})],
  ['a field of an instance', (game, n) => (game.state.hero = Object.assign(new (class {})(), { n }))],
  ["a timer's command", (game, n) => game.timer({ delay: 9000, command: `c${n}` }).start()],
  ['the volume', (game, n) => (game.sound.volume = n / 2)],
])('a change of %s fails a replay, though the hash misses it', (_, act) => {
  const [one, two] = [1, 2].map((n) => ({
    name: 'g',
    setup: (game) => void game.after(100, () => act(game, n)),
  }));
  const [first, second] = [one, two].map((definition) => createGame(definition, { history: true }));
  for (const game of [first, second]) game.run(30);
  expect(second.hash()).toBe(first.hash());
  expect(thrownBy(() => playReplay(two, first.exportReplay()))).toMatchObject({
    code: 'replay-mismatch',
    tick: 6,
  });
});

test('one of changed code opens anyway, and says where it parts', () => {
  const game = playReplay(define(136), text, { anyway: true, history: true });
  expect([game.tick, game.warnings]).toMatchObject([200, [{ code: 'replay-mismatch', tick: 137 }]]);
  expect(playReplay(define(136), game.exportReplay()).hash()).toBe(game.hash());
  const throwing = {
    ...define(),
    setup: (own) => (define().setup(own), own.system('new', () => own.tick === 50 && own.entity(4))),
  };
  const stopped = playReplay(throwing, text, { anyway: true });
  expect([stopped.tick, stopped.loop.error.system, stopped.warnings[0].tick]).toEqual([50, 'new', 50]);
});

test('a saved array can be changed on a second visit as on the first, and changes nothing else', () => {
  const fallback = [{ n: 0 }];
  for (const saved of [{}, { bag: [{ n: 0 }] }]) {
    const { storage } = createGame({ name: 'g', setup() {} }, { saved });
    storage.get('bag', fallback).push(storage.get('bag', fallback)[0].n++);
    expect([storage.get('bag', fallback), fallback]).toEqual([[{ n: 0 }], [{ n: 0 }]]);
  }
});
