import { createGame, verifyGame } from 'escapement';
import { lab } from 'escapement/lab';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const define = (setup) => ({
  name: 'series',
  capacity: 16,
  plugins: [lab()],
  state: { bias: 0 },
  setup: (game) => setup(game, game.use(lab())),
});
const pointsOf = (series) => [[...series.ticks()], [...series.values()]];

test('a value is dated at the end of its tick, and the last in a tick stands', () => {
  const game = createGame(
    define((game, { record }) => {
      record('n', 5);
      game.system('count', () => {
        record('n', -1);
        record('n', game.tick * 10);
        if (game.tick === 1) record('once', -0);
      });
    }),
  );
  const { series, names } = game.use(lab());
  game.run(3);
  const early = series('n');
  game.run(2);
  expect(pointsOf(early)).toEqual([
    [0, 1, 2, 3],
    [5, 0, 10, 20],
  ]);
  expect([series('n').length, series('n').last]).toEqual([6, 40]);
  expect(pointsOf(series('once'))).toEqual([[2], [0]]);
  expect([series('none').last, ...pointsOf(series('none'))]).toEqual([undefined, [], []]);
  expect(names()).toEqual(['n', 'once']);
});

test('after any seeks, branches and restores, a series is what a list in the state says', () => {
  const definition = define((game, { record }) => {
    game.state.list = [];
    game.onMessage('bias', (bias) => (game.state.bias = bias));
    game.system('sample', () => {
      if ((game.tick + game.state.bias) % 5 === 0) return;
      record('x', game.tick + game.state.bias / 8);
      game.state.list.push(game.tick + 1, game.tick + game.state.bias / 8);
    });
  });
  const step = fc.tuple(fc.constantFrom('run', 'run', 'seek', 'bias', 'save', 'load'), fc.nat(120));
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 25 }), (steps) => {
      const game = createGame(definition, { history: true, capacity: 4096 });
      const snapshots = [game.snapshot()];
      const seen = [];
      for (const [action, n] of steps) {
        if (action === 'run') game.run(n);
        if (action === 'seek') game.seek(Math.floor((game.history.latest * n) / 120));
        if (action === 'bias') game.send('bias', n);
        if (action === 'save') snapshots.push(game.snapshot());
        if (action === 'load') game.restore(snapshots[n % snapshots.length]);
        seen.push([game.use(lab()).series('x'), [...game.state.list]]);
      }
      for (const [series, list] of seen)
        expect(pointsOf(series)).toEqual([0, 1].map((side) => list.filter((_, i) => i % 2 === side)));
      expect(game.warnings).toEqual([]);
    }),
    { seed: 17, numRuns: 40 },
  );
});

test('snapshots do not copy a series, and a re-run adds nothing to it', () => {
  const game = createGame(define((game, { record }) => game.system('sample', () => record('x', game.tick))));
  const used = () => (globalThis.gc(), globalThis.gc(), process.memoryUsage().arrayBuffers);
  game.run(50_000);
  const middle = game.snapshot();
  game.run(50_000);
  const before = used();
  const snapshots = Array.from({ length: 100 }, () => game.snapshot());
  game.restore(middle);
  game.run(50_000);
  // One copy would take 1.6 MB.
  expect(used() - before).toBeLessThan(400_000);
  expect(snapshots[0].tick).toBe(game.tick);
  expect(game.use(lab()).series('x').values()).toEqual(Float64Array.from({ length: 1e5 }, (_, i) => i));
});

test('every value counts in the hash, so verify finds a series that does not repeat', () => {
  const hashOf = (early) => {
    const game = createGame(
      define((game, { record }) => game.system('sample', () => record('x', game.tick === 2 ? early : 0))),
    );
    game.run(100);
    return game.hash();
  };
  expect(new Set([0, 1, 1 + Number.EPSILON, 1].map(hashOf)).size).toBe(3);
  let calls = 0;
  expect(verifyGame(define((game, { record }) => game.every(100, () => record('x', calls++)))).ok).toBe(
    false,
  );
});

test('bad records are refused, and leave nothing behind', () => {
  const { record, names } = createGame(define(() => {})).use(lab());
  for (const value of [NaN, Infinity, '3', undefined, true])
    expect(() => record('x', value)).toThrow(/the value of "x" must be a finite number/);
  for (const name of ['', 3, undefined]) expect(() => record(name, 1)).toThrow(/the name must be a string/);
  expect(names()).toEqual([]);
  for (let i = 0; i < 256; i++) record(`agent ${i}`, i);
  expect(() => record('more', 1)).toThrow(/limit of 256 series/);
});

test.each([
  [{ plot: {} }, /unknown option "plot"/],
  [{ plots: { A: ['x'] } }, /in the plot "A": the options must be an object/],
  [{ plots: { A: {} } }, /series must be a list of names/],
  [{ plots: { A: { series: [1] } } }, /name must be a string/],
  [{ plots: { A: { series: { x: 'blurple' } } } }, /x must be a CSS colour/],
])('the options %j are refused', (options, message) => {
  expect(() => lab(options)).toThrow(message);
});
