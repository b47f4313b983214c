import { createGame, playReplay } from 'escapement';
import { expect, test } from 'vitest';
import { blank, expectRefusal, thrownBy } from '../support/index.js';

function animated(body, speed = 1) {
  const game = blank(undefined, { tickRate: 1000, capacity: 16 });
  const log = [];
  const animator = game.animator((a) => body(a, log, game));
  animator.speed = speed;
  const act = (action) => (animator[action](), game.run(1), [log.join(''), animator.state]);
  return { game, log, animator, act };
}

function* tree(a, log, depth = 0) {
  log.push(depth);
  yield a.trace(depth);
  if (depth < 2) for (let i = 0; i < 2; i++) yield* tree(a, log, depth + 1);
}
const walk = (a, log) => tree(a, log);

test('it waits to be started, then steps from trace point to trace point', () => {
  const { act } = animated(walk);
  expect(act('stop')).toEqual(['', 'initial']);
  expect(act('step')).toEqual(['0', 'stopped']);
  expect(act('step')).toEqual(['01', 'stopped']);
  expect(act('call')).toEqual(['01221', 'stopped']);
  expect(act('step')).toEqual(['012212', 'stopped']);
  expect(act('start')).toEqual(['0122122', 'finished']);
});

test('stop, and a step while running, halt at the next trace point', () => {
  for (const action of ['stop', 'step']) {
    const { game, animator, act } = animated(walk, 0);
    act('start');
    expect(act(action)).toEqual(['0', 'stopping']);
    game.run(1000);
    expect(act('stop')).toEqual(['01', 'stopped']);
    expect([animator.depth, animator.command('Call'), animator.command('call')]).toEqual([1, true, false]);
  }
});

test.each([
  [0, 1000],
  [0.125, 600],
  [0.25, 200],
  [0.5, 76],
  [0.9, 0],
  [1, 0],
])('at speed %d a delay is %d ms', (speed, ms) => {
  const { game, log, animator } = animated(function* (a, own, { loop }) {
    yield a.delay();
    loop.finish();
    own.push('woke');
  }, speed);
  animator.start();
  game.run(2000);
  expect([log, game.tick - 1]).toEqual([['woke'], ms]);
});

test('pauses add up without drift, and a bare yield is one tick', () => {
  const game = blank();
  const ticks = [];
  const animator = game.animator(function* (a) {
    for (let i = 0; i < 100; i++) yield a.pause(25);
    ticks.push(game.tick);
    yield;
    ticks.push(game.tick);
  });
  animator.start();
  game.run(200);
  expect([ticks, animator.speed]).toEqual([[150, 151], 0.5]);
});

test('a breakpoint stops it, and an endless body does not hang the tick', () => {
  const { log, act } = animated(function* (a, own) {
    yield a.breakpoint();
    for (;;) yield (own.push(''), a.delay());
  });
  expect(act('start')).toEqual(['', 'stopped']);
  act('start');
  expect(log.length).toBe(1000);
});

test.each(['terminate', 'finish'])('%s runs its finally, even while it is stopped', (action) => {
  const { act } = animated(function* (a, log) {
    try {
      yield* tree(a, log);
    } finally {
      log.push('!');
    }
  });
  act('step');
  expect(act(action)).toEqual(['0!', 'finished']);
});

test('mistakes are named', () => {
  const { game, animator } = animated(function* () {
    yield 100;
  });
  expectRefusal(game, () => (animator.speed = 2), 'invalid-value');
  animator.start();
  expect(thrownBy(() => game.run(1)).message).toMatch(/animators.*pause.*100/);
});

test('its controls are recorded, a snapshot is refused mid-run, and seek re-runs it', () => {
  let animator;
  const definition = {
    name: 'walk',
    state: { log: [] },
    setup(game) {
      animator = game.animator((a) => tree(a, game.state.log));
    },
  };
  const game = createGame(definition, { history: true, capacity: 1 });
  const first = animator;
  const hashes = [game.hash()];
  for (const action of ['step', 'step', 'call', 'start']) {
    animator[action]();
    animator.speed = 0.6;
    for (let i = 0; i < 40; i++) hashes.push((game.run(1), game.hash()));
    if (action === 'call') expectRefusal(game, () => game.snapshot(), 'not-copyable', /mid-run/);
  }
  animator.speed = 0.1;
  const [replay, last] = [game.exportReplay(), game.hash()];
  for (const tick of [81, 0, 160, 40, 125]) expect((game.seek(tick), game.hash())).toBe(hashes[tick]);
  expect(animator).toBe(first);
  expect(playReplay(definition, replay).hash()).toBe(last);
});

function* helper() {
  yield;
}

test.each([
  [() => helper(), /is a generator\. .*`yield\* f\(\)`/],
  [() => [helper(), helper()], /list .* is a generator\. .*`yield\* f\(\)`/],
  [() => helper, /Call it, and add a star/],
  [(a) => a.delay, /Call it, as in `yield a\.delay\(\)`/],
  [() => 500, /`yield a\.pause\(500\)`/],
  [(a) => [a.pause(5)], /is a pause\. Yield that by itself/],
  [() => Promise.resolve(), /asynchronous/],
  [() => null, /A bare `yield`/],
])('a body that yields %s is told the remedy', (slip, message) => {
  const game = blank(undefined, { capacity: 16 });
  game
    .animator(function* (a) {
      yield slip(a);
    })
    .start();
  expect(() => game.run(1)).toThrow(message);
});

test('so are a star too many, a body that is called too soon, and one that gives a list', () => {
  const run = (body) => () => blank((game) => void game.animator(body).start(), { capacity: 16 }).run(1);
  expect(
    run(function* (a) {
      yield* a.pause(5);
    }),
  ).toThrow(/without the star/);
  expect(run(helper())).toThrow(/\(a\) => f\(a\)/);
  expect(run((a) => [a.pause(5)])).toThrow(/function\*/);
});
