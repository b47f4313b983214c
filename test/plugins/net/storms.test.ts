import { expect, test, vi } from 'vitest';
import { Arena, stormyMatch } from '../../support/net-chaos.js';
import { brawl, lounge, mine, yard } from '../../support/net-games.js';
import { dots } from '../../support/net.js';

// A session also looks at its line on a real timer, which would keep a seed from repeating.
vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });

/** `STORMS=50` runs that many seeds of each game. */
const MORE = Array.from({ length: Number(process.env.STORMS ?? 0) }, (_, i) => 100 + i);
const GAMES = { brawl, mine, yard, lounge };

test.each([
  ['brawl', 2, 1, ['shot', 'timer', 'round', 'push', 'join']],
  ['brawl', 8, 2, ['shot', 'hit', 'push', 'leave']],
  ['mine', 3, 3, ['dig']],
  ['yard', 3, 4, ['joint', 'touch']],
  ['lounge', 3, 5, ['click', 'change']],
  ...MORE.flatMap((seed) => Object.keys(GAMES).map((name) => [name, 2 + (seed % 7), seed, []])),
])(
  "%s, %i players, seed %i: every confirmed past is a straight run of the room's log",
  async (name, players, seed, happenings) => {
    const arena = await stormyMatch(await GAMES[name](players), players, seed);
    const { game } = arena.check();
    expect(Object.keys(game.state.counts)).toEqual(expect.arrayContaining(happenings));
    expect(arena.peers.some(({ notes }) => notes.reruns > 0)).toBe(true);
    for (const each of [game, ...arena.peers.map(({ match }) => match.game)]) each.dispose();
  },
  120_000,
);

async function seated(definition, lines) {
  const arena = new Arena(definition, 1);
  for (const line of lines) arena.add(line);
  await arena.seatAll();
  await arena.run(120);
  return arena;
}

test('the check fails a game that keeps a variable outside its state', async () => {
  const definition = dots();
  const setup = (game) => {
    let runs = 0;
    definition.setup(game);
    game.system('count', () => (game.state.runs = ++runs));
  };
  const arena = await seated({ ...definition, setup }, [{ delay: 100 }, { delay: 100 }]);
  await arena.run(60, arena.fidget);
  expect(() => arena.check()).toThrow('differs');
});

test('a hidden tab, a slow player and a stalled line hold nobody up', async () => {
  const arena = await seated(dots(4), [{}, {}, { period: 20 }, {}]);
  const [steady, hidden, , stalled] = arena.peers;
  hidden.hiddenUntil = arena.network.now + 4000;
  stalled.route.stall(2500);
  for (let second = 0; second < 5; second++) {
    const before = [steady.match.game.tick, steady.match.confirmedTick];
    await arena.run(60, arena.fidget);
    expect(steady.match.game.tick - before[0]).toBeGreaterThanOrEqual(57);
    expect(steady.match.confirmedTick - before[1]).toBeGreaterThanOrEqual(54);
  }
  await arena.run(120);
  arena.check();
});

test('each sound is played once on every screen, however often its tick is run', async () => {
  const definition = dots(3);
  const setup = (game) => {
    definition.setup(game);
    game.system('sounds', () => {
      if (game.tick >= 200 && game.tick < 400 && game.tick % 5 === 0) game.sound.play('beat');
      for (const { input, index } of game.use(definition.plugins[0]).players)
        if (input.pressed('KeyF')) game.sound.play(`shot${index}`);
    });
  };
  const sounds = Object.fromEntries(['beat', 'shot0', 'shot1', 'shot2'].map((name) => [name, `${name}.wav`]));
  const lines = [{ delay: 20 }, { delay: 120, jitter: 40 }, { delay: 220, jitter: 30 }];
  const arena = await seated({ ...definition, assets: { sounds }, setup }, lines);
  for (let shot = 0; shot < 12; shot++) {
    for (const type of ['keydown', 'keyup']) {
      for (const { match } of arena.peers) match.game.input.push({ type, code: 'KeyF' });
      await arena.run(3 + arena.random.int(20), arena.fidget);
    }
  }
  await arena.run(120);
  const expected = arena.check().sounds.sort();
  expect(expected).toHaveLength(40 + 3 * 12);
  for (const { notes } of arena.peers) expect(notes.sounds.sort()).toEqual(expected);
});

test.each([
  [60, 60],
  [20, 150],
])('players at %i and %i ms share the rolling back, though one came later', async (first, second) => {
  const arena = await seated(dots(), [{ delay: first, jitter: 10 }]);
  arena.add({ delay: second, jitter: 10 });
  await arena.seatAll();
  await arena.run(180);
  const before = arena.peers.map(({ notes }) => notes.reruns);
  for (let press = 0; press < 40; press++) {
    arena.peers[press % 2].match.game.input.push({
      type: press % 4 < 2 ? 'keydown' : 'keyup',
      code: 'ArrowLeft',
    });
    await arena.run(7);
  }
  const [least, most] = arena.peers.map(({ notes }, i) => notes.reruns - before[i]).sort((a, b) => a - b);
  expect(least).toBeGreaterThan(most * 0.6);
  arena.check();
});
