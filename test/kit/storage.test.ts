// Games in a stand-in for a page. test/browser/host.test.ts has real tabs.
import { createGame, playReplay, verifyGame } from 'escapement';
import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { range, seeded, thrownBy, underRules } from '../support/index.js';
import { fakeStorage, inPage } from '../support/storage.js';

const KEY = 'escapement:keeper';
const keeper = {
  name: 'keeper',
  capacity: 4,
  state: { seen: [], results: [] },
  setup(game) {
    const { state, storage } = game;
    game.onMessage('score', (score) =>
      state.results.push(storage.set('best', Math.max(storage.get('best', 0), score))),
    );
    game.onMessage('set', ([key, value]) => state.results.push(storage.set(key, value)));
    game.onMessage('get', (key) => state.seen.push(storage.get(key, null)));
  },
};
const tab = (options, definition = keeper) => inPage(definition, { history: true, ...options });
const act = (game, ...message) => (game.send(...message), game.run(1), game);
const see = (game, key) => act(game, 'get', key).state.seen.at(-1);
const stored = (key = KEY) => JSON.parse(local.getItem(key)).values;
const newsIn = (game) => JSON.parse(game.exportReplay()).input.filter(([, type]) => type !== 'message');

/** Its replay plays without a page, and going over its past again neither reads nor writes the page's values. */
function expectExact(game, definition = keeper) {
  const [{ tick }, hash, replay, calls] = [game, game.hash(), game.exportReplay(), local.calls];
  expect(playReplay(definition, replay).hash()).toBe(hash);
  game.seek(0);
  game.run(tick);
  expect([game.hash(), game.exportReplay(), game.warnings, local.calls]).toEqual([hash, replay, [], calls]);
}

let local;
beforeEach(() => void vi.stubGlobal('localStorage', (local = fakeStorage())));
afterEach(() => void vi.unstubAllGlobals());

describe("a game learns of the page's values", () => {
  test('that another tab has written, and leaves alone those that it does not touch', () => {
    const [first, second] = [tab(), tab()];
    act(act(first, 'score', 5), 'set', ['name', 'Ada']);
    act(second, 'score', 4);
    expect(stored()).toEqual({ best: 5, name: 'Ada' });
    act(second, 'score', 7);
    expect([see(first, 'best'), newsIn(first), newsIn(second)]).toEqual([
      7,
      [[2, 'saved', { best: 7 }]],
      [[0, 'saved', { best: 5, name: 'Ada' }]],
    ]);
    for (const game of [first, second]) expectExact(game);
  });

  test.each([1, 2, 3])('when a replay under rules %i is played on', (rules) => {
    const replay = act(underRules(rules, keeper, { saved: { theirs: 1 } }), 'score', 2).exportReplay();
    act(tab(), 'score', 5);
    const game = act(tab({ replay }), 'score', 4);
    expect([stored(), see(game, 'theirs')]).toEqual([{ best: 5 }, null]);
    expectExact(game);
  });

  test.each([
    ['a seek', (game) => game.seek(1)],
    ['a restore', (game, snapshot) => game.restore(snapshot)],
  ])('that a future wrote which %s has dropped', (_, goBack) => {
    const game = act(tab(), 'score', 1);
    const snapshot = game.snapshot();
    act(game, 'score', 5).run(3);
    goBack(game, snapshot);
    expect(act(game, 'score', 4).storage.get('best', 0)).toBe(5);
    expect(stored()).toEqual({ best: 5 });
    expectExact(game);
  });

  test('only once it has left its recorded past, which it keeps meanwhile', () => {
    const game = act(act(tab(), 'score', 1), 'get', 'best');
    game.seek(0);
    act(tab(), 'score', 9);
    expect([game.storage.get('best', 0), game.history.latest]).toEqual([0, 2]);
    game.run(2);
    expect([game.state.seen, stored()]).toEqual([[1], { best: 9 }]);
    expect(see(game, 'best')).toBe(9);
  });

  test('when it is asked between ticks', () => {
    const game = act(tab(), 'score', 1);
    act(tab(), 'score', 9);
    expect([game.storage.get('best', 0), newsIn(game)]).toEqual([9, [[1, 'saved', { best: 9 }, -1]]]);
    expectExact(act(game, 'get', 'best'));
  });

  test('that change while it stands between two systems of a tick', () => {
    const definition = {
      ...keeper,
      setup(game) {
        for (const name of ['a', 'b'])
          game.system(name, () => void game.state.seen.push(game.storage.get('best', 0)));
      },
    };
    const game = tab({}, definition);
    game.loop.setBreakpoint('b');
    game.loop.start();
    game.loop.advance(17);
    act(tab(), 'score', 9);
    game.run(1);
    expect(game.state.seen).toEqual([0, 9]);
    expectExact(game, definition);
  });

  test('that have been cleared', () => {
    const game = act(tab(), 'score', 5);
    local.clear();
    expect([see(game, 'best'), newsIn(game)]).toEqual([null, [[1, 'saved', { best: null }]]]);
    expectExact(game);
  });

  test.each(['{"vers', 'null', '{"version":1,"values":[]}'])('but mends the damaged entry %s', (text) => {
    const game = act(act(tab(), 'score', 5), 'set', ['name', 'Ada']);
    local.setItem(KEY, text);
    act(game, 'score', 4);
    expect(stored()).toEqual({ best: 5, name: 'Ada' });
  });

  test('that change after the `saved` option has taken their place', () => {
    const other = act(act(tab(), 'score', 5), 'set', ['name', 'Ada']);
    const game = tab({ saved: { best: 2 } });
    expect([see(game, 'best'), see(game, 'name')]).toEqual([2, null]);
    act(other, 'score', 6);
    expect([see(game, 'best'), see(game, 'name')]).toEqual([6, null]);
    expectExact(game);
  });

  test('whatever they are called', () => {
    const game = tab();
    for (const key of ['__proto__', 'constructor', '']) act(tab(), 'set', [key, { n: key }]);
    expect(['__proto__', 'constructor', ''].map((key) => see(game, key).n)).toEqual([
      '__proto__',
      'constructor',
      '',
    ]);
    expectExact(game);
  });
});

describe('a write that fails', () => {
  test.each([
    ['full', () => (local.room = 0)],
    ['blocked', () => (local.blocked = true)],
    ["a later release's", () => local.setItem(KEY, '{"version":2}')],
  ])('gives false where storage is %s, and its value lasts', (_, spoil) => {
    const game = act(tab(), 'score', 1);
    spoil();
    for (const score of [5, 4, 3]) act(game, 'score', score);
    expect([game.state.results, see(game, 'best'), newsIn(game)]).toEqual([
      [true, false, false, false],
      5,
      [[1, 'stored', false, 1]],
    ]);
    expectExact(game);
  });

  test('is told from the others of its tick', () => {
    const game = tab();
    local.room = 60;
    for (const value of ['a', 'b'.repeat(99), 'c']) game.send('set', ['key', value]);
    game.run(1);
    expect([game.state.results, stored()]).toEqual([[true, false, true], { key: 'c' }]);
    expectExact(game);
  });

  test('is known in setup too', () => {
    const definition = {
      ...keeper,
      setup: (game) => (keeper.setup(game), game.state.results.push(game.storage.set('probe', 1))),
    };
    local.room = 0;
    const game = tab({}, definition);
    expect(playReplay(definition, game.exportReplay()).state.results).toEqual([false]);
    local.room = Infinity;
    act(game, 'score', 1).seek(0);
    expect(act(game, 'score', 2).state.results).toEqual([false, true]);
    expectExact(game, definition);
    expect(verifyGame(definition, { replay: game.exportReplay() }).ok).toBe(true);
  });

  test('includes one that would take the entry past its limit, and so lose all of it', () => {
    act(tab(), 'set', ['a', 'x'.repeat(40000)]);
    const game = act(tab({ saved: {} }), 'set', ['b', 'x'.repeat(40000)]);
    expect([game.state.results, Object.keys(stored())]).toEqual([[false], ['a']]);
  });
});

test('games of one name are kept apart by their keys', () => {
  act(tab(), 'score', 5);
  act(tab({}, { ...keeper, storageKey: 'ada/keeper' }), 'score', 4);
  expect([stored(), stored('escapement:ada/keeper')]).toEqual([{ best: 5 }, { best: 4 }]);
  expect(thrownBy(() => createGame({ ...keeper, storageKey: '' })).message).toMatch(/storageKey/);
});

test('a value that is set in every tick is written once, and adds nothing to the replay', () => {
  const game = tab({}, { ...keeper, setup: (own) => void own.system('s', () => own.storage.set('best', 1)) });
  const setItem = vi.spyOn(local, 'setItem');
  game.run(100);
  expect([setItem.mock.calls.length, newsIn(game)]).toEqual([1, []]);
});

test.each(range(5))('tabs that score, seek and restore at random lose no best (seed %i)', (seed) => {
  const [random, games] = [seeded(seed), range(3).map(() => tab())];
  const snapshots = games.map((game) => game.snapshot());
  let best = 0;
  for (let step = 0; step < 150; step++) {
    const [i, score] = [random.int(3), random.int(step + 1)];
    const game = games[i];
    random.pick([
      () => (act(game, 'score', score), (best = Math.max(best, score))),
      () => expect(see(game, 'best') ?? 0).toBe(best),
      () => game.run(random.int(40)),
      () => game.storage.get('best', 0),
      () => game.seek(random.int(game.history.latest + 1)),
      () => (random.int(2) ? game.restore(snapshots[i]) : (snapshots[i] = game.snapshot())),
    ])();
  }
  expect(stored().best).toBe(best);
  for (const game of games) expectExact(act(game, 'get', 'best'));
});

describe('in a replay', () => {
  const sample = readFileSync('test/fixtures/saved-values.v2.json', 'utf8');

  test('the committed sample plays', () =>
    expect(playReplay(keeper, sample).state).toEqual({
      seen: [5, 'Ada', 9, null],
      results: [true, false, true],
    }));

  test('packed rows hold the news too', () => {
    const [game, other] = [tab(), tab()];
    act(other, 'score', 5);
    local.room = 0;
    act(game, 'score', 6);
    for (let x = 0; x < 4096; x++) game.input.push({ type: 'pointermove', x, y: 0 });
    game.run(1);
    const [first] = JSON.parse(game.exportReplay()).input;
    expect(first).toEqual([0, 'packed', expect.any(String), expect.arrayContaining(['saved', 'stored'])]);
    expectExact(game);
  });

  test.each([
    [['saved']],
    [['saved', [1]]],
    [['saved', {}, 0.5]],
    [['saved', {}, 0, 0]],
    [['stored', 0]],
    [['stored', true, -2]],
    [['packed', 'AACyU', ['saved', 'text']]],
    [['packed', 'AACyU', ['stored', null]]],
  ])('the row %j is refused', (row) => {
    const text = JSON.stringify({ ...JSON.parse(sample), input: [[0, ...row]] });
    expect(thrownBy(() => playReplay(keeper, text))).toMatchObject({
      code: 'invalid-replay',
      message: expect.stringMatching(/input\[0\]: (values|use|ok|the number of values) must/),
    });
  });
});
