// Each way of reaching a tick of the random user's game, held against a straight run.
import { createGame, playReplay } from 'escapement';
import { expect, onTestFinished, test, vi } from 'vitest';
import { stormyMatch } from '../support/net-chaos.js';
import { range, seeded } from '../support/index.js';
import { randomUser } from './random-user.js';

const TICKS = 300;
const KEYS = ['Space', 'Enter', 'Tab', 'Escape', 'ArrowDown', 'ArrowUp', 'ArrowLeft', 'ArrowRight'];

/** What a player does before one tick. */
function randomPlay(random) {
  const [code, at] = [random.pick(KEYS), { x: random.int(800), y: random.int(600) }];
  const events = random.pick([
    ...[[], [], []],
    ['keydown', 'keyup'].map((type) => ({ type, code })),
    ['pointermove', 'pointerdown', 'pointerup'].map((type) => ({ type, ...at })),
    [{ type: 'text', text: random.pick(['a', 'xyz']) }],
  ]);
  const sends = random.int(20) === 0;
  return (game) => {
    for (const event of events) game.input.push(event);
    if (sends) game.send('act');
  };
}

const digestOf = (game) => game.engine.hasher.digest().hex();

function start(seed, options) {
  const game = createGame(randomUser, { seed, ...options });
  onTestFinished(() => game.dispose());
  return game;
}

function play(game, plays) {
  plays[game.tick](game);
  game.run(1);
  return digestOf(game);
}

/** Registers the tests of one seed. The counts of its deeds are added to `counts`. */
export function compareRuns(seed, counts) {
  const random = seeded(seed);
  const plays = range(TICKS).map(() => randomPlay(random));
  let digests;
  const straight = () => {
    if (digests) return digests;
    const game = start(seed);
    digests = [digestOf(game), ...plays.map(() => play(game, plays))];
    for (const [key, n] of Object.entries(game.state.counts)) counts[key] = (counts[key] ?? 0) + n;
    return digests;
  };

  test(`seed ${seed}: restores, also from other futures, change nothing`, () => {
    const [expected, game, random] = [straight(), start(seed), seeded(seed + 1)];
    while (game.tick < TICKS) {
      if (random.int(4) === 0) {
        const snapshot = game.snapshot();
        for (let n = random.pick([0, 0, 1, 8]); n > 0; n--, game.run(1)) randomPlay(random)(game);
        game.restore(snapshot);
      }
      expect(play(game, plays), `tick ${game.tick}`).toBe(expected[game.tick]);
    }
  });

  test(`seed ${seed}: seeks and a replay change nothing`, () => {
    const [expected, game, random] = [straight(), start(seed, { history: true }), seeded(seed + 2)];
    expect(plays.map(() => play(game, plays))).toEqual(expected.slice(1));
    const replayed = playReplay(randomUser, game.exportReplay());
    expect(digestOf(replayed)).toBe(expected[TICKS]);
    replayed.dispose();
    for (let i = 0; i < 6; i++) {
      game.seek(random.int(TICKS - 10));
      for (let n = 0; n < 10; n++, game.run(1))
        expect(digestOf(game), `tick ${game.tick}`).toBe(expected[game.tick]);
    }
    // A seek that goes wrong puts itself right by running everything again, and only this shows it.
    expect(game.warnings.filter(({ code }) => ['slow-seek', 'not-reproducible'].includes(code))).toEqual([]);
  });
}

export function comparePeers(seed) {
  test(`seed ${seed}: peers that roll back agree with a straight run of the room's log`, async () => {
    // A session also looks at its line on a real timer, which would keep a seed from repeating.
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const arena = await stormyMatch(randomUser, 3, seed, 120);
    const { game } = arena.check();
    expect(arena.peers.some(({ notes }) => notes.reruns > 0)).toBe(true);
    for (const each of [game, ...arena.peers.map(({ match }) => match.game)]) each.dispose();
  });
}
