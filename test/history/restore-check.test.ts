// A restore leaves closures as they are. With history on, a game that depends on one is told so.
import { Transform } from 'escapement';
import { describe, expect, test } from 'vitest';
import { chaos } from '../support/chaos.js';
import { randomInput } from '../support/games.js';
import { blank, range, seeded } from '../support/index.js';

const codes = (game) => game.warnings.map(({ code }) => code);
const crowd = (game, count) => range(count).forEach((i) => game.add.circle({ x: i, radius: 1 }));

const LEAKS = {
  'a counter'(game) {
    let n = 0;
    game.system('leak', () => (game.state.n = ++n));
  },
  'a cooldown that shows late'(game) {
    let wait = 70;
    game.system('leak', () => --wait === 0 && ((wait = 70), (game.state.n = game.tick)));
  },
  'a #private field'(game) {
    game.state.counter = new (class {
      #n = 0;
      next = () => ++this.#n;
    })();
    game.system('leak', () => (game.state.n = game.state.counter.next()));
  },
  'a variable that shows only in what is emitted'(game) {
    let n = 0;
    game.system('leak', () => game.emit('count', ++n));
  },
};

const sound = (game) => {
  game.onMessage('add', (n) => (game.state.n += n));
  game.system('count', () => game.state.n++);
};
const make = (setup, shapes = 0, history = true) =>
  blank(
    (game) => {
      crowd(game, shapes);
      game.system('idle', () => {});
      setup(game);
    },
    { state: { n: 0 }, history, capacity: shapes + 64 },
  );

describe.each(Object.entries(LEAKS))('%s', (_, setup) => {
  test('is named at the first future that differs, in the words of a seek', () => {
    const [game, sought] = [make(setup), make(setup)];
    const snapshot = game.snapshot();
    game.run(100);
    game.restore(snapshot);
    expect(game.warnings).toEqual([]);
    game.run(100);
    sought.run(200);
    sought.seek(170);
    const [cause] = sought.warnings[0].message.split('. ');
    expect(cause).toContain('The system "leak"');
    expect(game.warnings).toMatchObject([{ code: 'slow-seek', message: expect.stringContaining(cause) }]);
  });

  test('is noticed in a large world', () => {
    const game = make(setup, 600);
    game.run(5);
    const snapshot = game.snapshot();
    range(3).forEach(() => (game.restore(snapshot), game.run(90)));
    expect(game.warnings).toMatchObject([{ code: 'slow-seek', message: expect.stringContaining('"leak"') }]);
  });
});

test.each([0, 600])(
  'futures with the same input are compared, whatever came between (%d shapes)',
  (shapes) => {
    const game = make(LEAKS['a counter'], shapes);
    const snapshot = game.snapshot();
    const branch = (n) => (game.restore(snapshot), game.send('add', n), game.run(5), codes(game));
    expect([1, 2, 1].map(branch)).toEqual([[], [], ['slow-seek']]);
  },
);

test('a snapshot of an abandoned timeline is compared with the future that it had there', () => {
  const game = make(LEAKS['a counter']);
  const start = game.snapshot();
  game.send('add', 1);
  game.run(20);
  const abandoned = game.snapshot();
  game.run(5);
  game.restore(start);
  game.run(40);
  expect(codes(game)).toEqual([]);
  game.restore(abandoned);
  game.run(1);
  expect(game.warnings).toMatchObject([{ code: 'slow-seek', tick: 20 }]);
});

test('one taken between two systems is compared too', () => {
  const game = make(LEAKS['a counter']);
  game.loop.setBreakpoint('leak');
  game.loop.start();
  game.loop.advance(20);
  const snapshot = game.snapshot();
  range(2).forEach(() => (game.restore(snapshot), game.run(1)));
  expect(codes(game)).toEqual(['slow-seek']);
});

test('no code of the game is run for it, so a variable that the caller puts back gives no warning', () => {
  let [n, runs] = [0, 0];
  const game = make((own) => own.system('leak', () => (runs++, (own.state.n = ++n))));
  const snapshot = game.snapshot();
  for (let round = 0; round < 3; round++, n = 0) {
    game.restore(snapshot);
    if (round === 2) game.send('other');
    game.run(30);
  }
  expect([runs, game.state.n, game.warnings]).toEqual([90, 30, []]);
});

test('without history, nothing is compared', () => {
  const game = make(LEAKS['a counter'], 0, false);
  const snapshot = game.snapshot();
  range(3).forEach(() => (game.restore(snapshot), game.run(5)));
  expect([game.state.n, game.warnings]).toEqual([15, []]);
});

test.each([0, 3000])('a change from outside is not taken for a closure (%d shapes)', (shapes) => {
  const game = make(sound, shapes + 1);
  const [snapshot, { x }] = [game.snapshot(), game.world.columns(Transform)];
  for (const round of range(6)) {
    game.restore(snapshot);
    x[1] = round;
    game.run(20);
  }
  expect(codes(game)).not.toContain('slow-seek');
});

test.each(range(2))('a game that keeps all in its state is never warned (seed %d)', (seed) => {
  const [game, random] = [blank(chaos, { seed, history: true, capacity: 1024 }), seeded(seed)];
  const inputs = range(2).map(() => randomInput(random, 8));
  const snapshots = [game.snapshot()];
  for (let step = 0; step < 15; step++) {
    if (step % 7 === 6) game.seek(random.int(game.history.latest + 1));
    else game.restore(random.pick(snapshots));
    for (const play of random.pick(inputs)) {
      play(game);
      game.run(1);
    }
    if (step % 4 === 0) snapshots.push(game.snapshot());
  }
  expect(codes(game).filter((code) => code !== 'no-collider')).toEqual([]);
});

test('a search through many futures of a large world pays for few digests', () => {
  const game = make(sound, 600);
  const { hasher } = game.engine;
  const [snapshot, { word }] = [game.snapshot(), hasher];
  let digests = 0;
  hasher.word = (given) => ((digests += Number(!given)), word.call(hasher, given));
  const search = () => range(40).forEach((n) => (game.restore(snapshot), game.send('add', n), game.run(2)));
  search();
  digests = 0;
  search();
  expect(digests).toBeLessThan(10);
});
