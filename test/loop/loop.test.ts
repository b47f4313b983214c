import { describe, expect, test } from 'vitest';
import { FrameClock } from '../../src/browser/frame-clock.js';
import { blank, expectClose, expectRefusal, range, seeded, thrownBy } from '../support/index.js';

function running(setup, options) {
  const game = blank(setup, options);
  game.loop.start();
  return game;
}
const frames = (game, count, hz) => range(count).forEach(() => game.loop.advance(1000 / hz));

/** A game whose systems a, b and c write their names to a log. */
function logging() {
  const log = [];
  return {
    log,
    game: blank((game) => [...'abc'].forEach((name) => game.system(name, () => log.push(name)))),
  };
}

describe('the fixed step', () => {
  test('ten seconds give the same game at any frame rate', () => {
    const results = [30, 60, 120, 144].map((hz) => {
      const game = running((own) =>
        own.every(70, () => own.add.circle({ x: own.random.float(), radius: 1 })),
      );
      frames(game, hz * 10, hz);
      return `${game.tick} ${game.hash()}`;
    });
    expect(new Set(results).size).toBe(1);
    expect(results[0]).toMatch(/^600 /);
  });

  test.each([
    [144, 0],
    [59.94, 1],
  ])('drawn time advances evenly at %d Hz with %d ms of jitter', (hz, jitter) => {
    const [game, clock, random] = [running(), new FrameClock(), seeded(1)];
    const drawn = range(2000).map(
      (i) => (
        game.loop.advance(clock.tick((i * 1000) / hz + random.float(-jitter, jitter))),
        game.tick + game.loop.alpha
      ),
    );
    const steps = drawn.slice(100).map((time, i) => time - drawn[99 + i]);
    expectClose(
      steps,
      steps.map(() => 60 / hz),
      0.02,
    );
    expectClose(drawn.at(-1), (1999 * 60) / hz, 0.2);
  });

  test('catch-up is capped, and the rest is counted', () => {
    const game = running();
    game.loop.advance(1000);
    expect([game.tick, game.loop.coalesced]).toEqual([5, 55]);
    game.loop.maxCatchUp = 1;
    game.loop.advance(50);
    expect([game.tick, game.loop.coalesced]).toEqual([6, 57]);
  });

  test('ticks of 30 ms never make a frame longer than the cap', () => {
    const game = running();
    let ms = 17;
    for (let i = 0; i < 50; i++) {
      const before = game.tick;
      game.loop.advance(ms);
      ms = (game.tick - before) * 30;
    }
    expect(ms).toBe(150);
  });

  test('without coalescing the backlog drains, but a pause forgives it', () => {
    const game = running();
    game.loop.coalesce = false;
    expect([200, 0, 0, 0].map((ms) => (game.loop.advance(ms), game.tick))).toEqual([5, 10, 12, 12]);
    game.loop.advance(1000);
    game.loop.stop();
    game.loop.advance(1000);
    game.loop.start();
    game.loop.advance(0);
    expect([game.tick, game.loop.coalesced]).toEqual([17, 0]);
  });

  test.each([
    [2, 120],
    [0.5, 30],
    [20, 1200],
  ])('time scale %d runs %d ticks a second, and timers and tweens follow', (scale, ticks) => {
    const game = running(
      (own) => (
        own.every(100, () => own.state.fired++),
        own.tween(own.state, { x: 6000 }, { duration: 100000 })
      ),
      { state: { fired: 0, x: 0 } },
    );
    game.loop.timeScale = scale;
    frames(game, 60, 60);
    expectClose([game.tick, game.dt, game.state.fired, game.state.x], [ticks, 1 / 60, ticks / 6, ticks]);
  });
});

describe('run states', () => {
  test('each action takes effect at the next advance', () => {
    const game = blank();
    const { loop } = game;
    const after = (action) => [
      (loop[action](), loop.state),
      (loop.advance(1000 / 60), loop.state),
      game.tick,
    ];
    expect(after('stop')).toEqual(['initial', 'initial', 0]);
    expect(after('step')).toEqual(['stepping', 'stopped', 1]);
    expect(after('call')).toEqual(['calling', 'stopped', 2]);
    expect(after('start')).toEqual(['running', 'running', 3]);
    expect(after('call')).toEqual(['running', 'running', 4]);
    expect(after('step')).toEqual(['stopping', 'stopped', 4]);
    expect(after('terminate')).toEqual(['terminating', 'finished', 4]);
    expect(after('start')).toEqual(['finished', 'finished', 4]);
    expect([loop.command('Start'), loop.command('Jump')]).toEqual([true, false]);
  });

  test('pause, wait and step is exactly one tick', () => {
    const game = running((own) => own.tween(own.state, { x: 60 }, { duration: 1000 }), { state: { x: 0 } });
    game.loop.command('Stop');
    frames(game, 100, 1);
    game.loop.command('Step');
    frames(game, 100, 1);
    expectClose([game.tick, game.state.x], [1, 1]);
  });

  test('one system at a time, and call runs out the tick', () => {
    const { game, log } = logging();
    while (game.loop.nextSystem !== 'b') {
      game.loop.stepSystem();
      game.loop.advance(0);
    }
    expect([log.join(''), game.tick]).toEqual(['a', 0]);
    game.loop.call();
    game.loop.advance(0);
    expect([log.join(''), game.tick, game.loop.nextSystem]).toEqual(['abc', 1, null]);
  });

  test('a breakpoint stops before its system when its condition holds, and start passes it', () => {
    const { game, log } = logging();
    game.loop.setBreakpoint('b', () => game.tick >= 1);
    game.loop.start();
    game.loop.advance(80);
    expect([log.join(''), game.loop.state]).toEqual(['abca', 'stopped']);
    game.loop.start();
    game.loop.advance(80);
    expect(log.join('')).toBe('abcabca');
    game.loop.clearBreakpoint('b');
    game.loop.start();
    game.loop.advance(40);
    expect(game.loop.state).toBe('running');
    expectRefusal(game, () => game.loop.setBreakpoint('d'), 'unknown-name');
  });

  test.each([
    ['finish', 'abc', 1],
    ['stop', 'abc', 1],
    ['terminate', 'a', 0],
  ])('%s from inside a system', (action, ran, ticks) => {
    const { game, log } = logging();
    game.system('end', () => game.loop[action](), { before: 'b' });
    game.loop.start();
    game.loop.advance(80);
    expect([log.join(''), game.tick, game.loop.state]).toEqual([
      ran,
      ticks,
      action === 'stop' ? 'stopped' : 'finished',
    ]);
  });

  test('the pause key also resumes', () => {
    const game = running(undefined, { pauseKey: 'KeyP' });
    const press = () => (
      game.input.push({ type: 'keydown', code: 'KeyP' }),
      game.loop.advance(17),
      game.loop.state
    );
    expect([press(), press(), game.input.isDown('KeyP')]).toEqual(['stopped', 'running', false]);
  });
});

describe('systems', () => {
  test('run in the order added, or where they ask', () => {
    const { game } = logging();
    const places = {
      first: { before: 'input' },
      mid: { after: 'a', before: 'b' },
      late: { after: 'collision' },
      later: { after: ['a', 'collision'] },
      d: { after: 'a' },
    };
    for (const [name, order] of Object.entries(places)) game.system(name, () => {}, order);
    game.profiler.enabled = true;
    game.run(1);
    const names = game.profiler.report().map(({ name }) => name);
    expect(names.filter((name) => !name.startsWith('engine:')).join(' ')).toBe(
      'first input timers animators a mid b c d motion propagation projection collision late later',
    );
    expectRefusal(game, () => game.system('a', () => {}), 'duplicate-name');
    expectRefusal(game, () => game.system('e', () => {}, { after: 'z' }), 'unknown-name');
    expectRefusal(game, () => game.system('e', () => {}, { after: 'c', before: 'a' }), 'cycle');
  });

  test('one added in a tick waits for the next, and one removed does not run', () => {
    const { game, log } = logging();
    const once = game.system('once', () => (once(), doomed(), game.system('new', () => log.push('!'))));
    const doomed = game.system('doomed', () => log.push('?'));
    game.run(2);
    expect(log.join('')).toBe('abcabc!');
  });

  test('one that throws stops the loop, is named, and can be rewound', () => {
    const game = running((own) => own.system('fragile', () => own.tick === 3 && null.x), { history: true });
    const error = thrownBy(() => game.loop.advance(80));
    expect(error).toMatchObject({
      code: 'system-failed',
      system: 'fragile',
      tick: 3,
      cause: expect.any(TypeError),
      message: expect.stringMatching(/fragile.*tick 3/),
    });
    expect([game.loop.state, game.loop.error]).toEqual(['stopped', error]);
    game.seek(2);
    expect([game.tick, game.loop.error]).toEqual([2, null]);
  });

  test('time cannot be moved from inside, or by nonsense', () => {
    const game = blank((own) => own.system('nested', () => own.run(1)));
    for (const bad of [
      () => game.run(-1),
      () => game.loop.advance(NaN),
      () => (game.loop.timeScale = -1),
      () => (game.loop.maxCatchUp = 0),
    ])
      expectRefusal(game, bad, 'invalid-value');
    expect(thrownBy(() => game.run(1)).cause.code).toBe('invalid-state');
  });
});

test('the profiler reports what its clock says, and forgets a spike on reset', () => {
  let now = 0;
  const game = blank((own) => own.system('work', () => (now += own.tick === 7 ? 50 : 2)));
  game.profiler.now = () => now;
  const row = () => game.profiler.report().find(({ name }) => name === 'work');
  game.run(1);
  expect(game.profiler.report()).toEqual([]);
  game.profiler.enabled = true;
  game.run(40);
  expect(row()).toEqual({ name: 'work', calls: 40, total: 128, mean: 3.2, p95: 2, max: 50 });
  game.profiler.reset();
  game.run(2);
  expect(row()).toMatchObject({ calls: 2, max: 2 });
});

test('code that would run on outside the tick, or never, is refused', () => {
  const game = blank();
  for (const [body, message] of [
    [async () => {}, /an async function/],
    [async function* () {}, /an async function/],
    [function* () {}, /a generator function/],
  ]) {
    expectRefusal(game, () => game.system('late', body), 'invalid-value', message);
    expectRefusal(game, () => game.scenes.add('late', body), 'invalid-value', message);
    expect(thrownBy(() => blank(body)).message).toMatch(message);
  }
});
