import { expect, test, vi } from 'vitest';
import { blank, expectRefusal, range, seeded } from '../support/index.js';

/** A tick is 10 ms, unless said otherwise. */
function timed(options, tickRate = 100) {
  const game = blank(undefined, { tickRate });
  const events = [];
  const timer = game.timer(options, (event) => events.push(event));
  return { game, timer, events, times: () => events.map((event) => event.time) };
}

test('a timer is made stopped, and waits its initial delay', () => {
  const { game, timer, events, times } = timed({ delay: 100, initialDelay: 300, command: 'go' });
  game.run(10);
  expect(timer).toMatchObject({
    running: false,
    delay: 100,
    initialDelay: 300,
    repeats: true,
    coalesce: true,
    command: 'go',
  });
  timer.start();
  game.run(20);
  timer.start();
  game.run(30);
  expect(times()).toEqual([400, 500, 600]);
  expect(events[0]).toEqual({ timer, command: 'go', count: 1, time: 400 });
  timer.restart();
  game.run(30);
  expect(times().at(-1)).toBe(900);
});

test('a new delay leaves the pending firing and the initial delay alone', () => {
  const { game, timer, times } = timed({ delay: 200 });
  timer.start();
  game.run(25);
  timer.delay = 50;
  game.run(25);
  expect([times(), timer.initialDelay]).toEqual([[200, 400, 450, 500], 200]);
});

test.each([
  [true, [5, 6]],
  [false, Array(11).fill(1)],
])('with coalesce %s, firings in one tick come as %j', (coalesce, counts) => {
  const { game, timer, events } = timed({ delay: 100, coalesce }, 1000 / 550);
  timer.start();
  game.run(2);
  expect(events.map((event) => event.count)).toEqual(counts);
});

test('stopping in a listener lets the others run, and drops the backlog', () => {
  const { game, timer, events } = timed({ delay: 1, coalesce: false });
  const last = vi.fn();
  timer
    .addListener(() => timer.stop())
    .addListener(last)
    .start();
  game.run(5);
  expect([events.length, last.mock.calls.length]).toEqual([1, 1]);
});

test('listeners run in order, twice if added twice, and changes wait for the next firing', () => {
  const { game, timer } = timed({ delay: 10 });
  const log = [];
  const b = () => log.push('b');
  timer
    .addListener(() => (log.push('a'), timer.removeListener(b)))
    .addListener(b)
    .addListener(b)
    .start();
  game.run(3);
  expect([log.join(''), timer.listeners.length]).toEqual(['abbaba', 2]);
});

test('a timer that does not repeat has stopped inside its listener, and can be chained without drift', () => {
  const { game, timer, times } = timed({ delay: 25, repeats: false });
  timer.addListener(() => (expect(timer.running).toBe(false), timer.start())).start();
  game.run(10);
  expect(times()).toEqual([25, 50, 75, 100]);
});

test('no delay means once a tick, never a hang', () => {
  const { game, timer, events } = timed({ delay: -5, coalesce: false });
  let hops = 0;
  const hop = () => (hops++, game.after(0, hop));
  timer.start();
  game.after(0, hop);
  game.run(4);
  expect([events.length, hops]).toEqual([4, 4]);
  for (const bad of [
    () => (timer.delay = -1),
    () => (timer.initialDelay = NaN),
    () => game.every(1e-9, hop),
    () => game.after(1),
    () => (timer.repeats = 1),
  ])
    expectRefusal(game, bad, 'invalid-value');
});

test('timers do not drift in an hour', () => {
  const game = blank();
  const ticks = [];
  game.every(1000, () => ticks.push(game.tick + 1));
  game.run(216000);
  expect(ticks).toEqual(range(3600).map((i) => (i + 1) * 60));
});

test('many timers fire in order of due time, then of creation', () => {
  const [game, random, log] = [blank(), seeded(1), []];
  const delays = range(60).map(() => 1 + random.int(40));
  const timers = delays.map((delay, i) =>
    game.timer({ delay, coalesce: false }, ({ time }) => log.push([time, i])),
  );
  for (const timer of [...timers].reverse()) timer.start();
  for (const timer of timers.slice(20, 40)) timer.stop();
  game.run(30);
  const expected = range(500).flatMap((ms) =>
    delays.flatMap((delay, i) => ((ms + 1) % delay === 0 && (i < 20 || i >= 40) ? [[ms + 1, i]] : [])),
  );
  expect(log).toEqual(expected);
});

test('firings can be logged', () => {
  const { game, timer } = timed({ delay: 10, command: 'tock' });
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  timer.start();
  for (const setting of [false, true]) {
    game.logTimers = setting;
    game.run(1);
  }
  expect([log.mock.calls, game.logTimers]).toEqual([[['Timer tock fired at 20 ms']], true]);
  log.mockRestore();
});

test('a restore puts back settings, listeners and the pending firing, of stopped timers too', () => {
  const { game, timer, times } = timed({ delay: 100 });
  const idle = game.timer({ delay: 5 });
  timer.start();
  game.run(5);
  const snapshot = game.snapshot();
  const late = game.every(10, () => {});
  Object.assign(idle.start(), { delay: 7 });
  timer.removeListener(timer.listeners[0]).stop();
  game.restore(snapshot);
  game.run(5);
  expect([times(), idle.running, idle.delay, late.running]).toEqual([[100], false, 5, false]);
});
