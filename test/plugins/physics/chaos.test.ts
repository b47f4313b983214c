import { playReplay, verifyGame } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { expect, test } from 'vitest';
import { chaos, edit } from '../../support/physics-chaos.js';
import { physicsGame, withPhysics } from '../../support/physics.js';

const TICKS = 140;
const SEEDS = process.env.SEEDS ? Array.from({ length: +process.env.SEEDS }, (_, i) => i + 10) : [1];

const contactsOf = ({ contacts: { count, a, b, normalX, depth } }) =>
  [a, b, normalX, depth].map((column) => column.slice(0, count)).join();

function read(game) {
  game.raycast(0, 450, 800, 480);
  for (const shape of game.shapes(Body)) game.use(physics()).massOf(shape);
  return game.hash() + contactsOf(game);
}

/** Each tick's hash, with edits from outside between some of them. */
function play(seed, runTick) {
  const game = physicsGame(chaos, { seed });
  const hashes = Array.from({ length: TICKS }, (_, tick) => {
    if (tick % 7 === 3) edit(game, game.use(physics()));
    runTick(game);
    return game.hash();
  });
  expect(game.state.begun).toBeGreaterThan(20);
  game.dispose();
  return hashes;
}

test.each(SEEDS)('random edits give the same ticks, however they are run (seed %i)', (seed) => {
  const straight = play(seed, (game) => game.run(1));
  const restored = play(seed, (game) => {
    const [before, seen] = [game.snapshot(), read(game)];
    game.run(2);
    game.restore(before);
    expect(read(game)).toBe(seen);
    game.run(1);
  });
  expect(restored).toEqual(straight);
  const stepped = play(seed, (game) => {
    for (const { tick } = game; game.tick === tick; read(game)) {
      game.loop.stepSystem();
      game.loop.advance(0);
      if (game.loop.error) throw game.loop.error;
    }
  });
  expect(stepped).toEqual(straight);
  // Once the game holds the columns, every body is looked at in every tick, and not only those that were edited.
  const scanned = play(seed, (game) => {
    game.world.columns(Body);
    game.run(1);
  });
  expect(scanned).toEqual(straight);
});

test.each(SEEDS)('seeks and replays reach what random edits led to (seed %i)', (seed) => {
  const game = physicsGame(chaos, { seed, history: true });
  const hashes = [game.hash()];
  for (let tick = 0; tick < TICKS; tick++) {
    if (tick % 5 === 0) game.send('edit');
    game.run(1);
    hashes.push(game.hash());
  }
  const replay = game.exportReplay();
  for (const tick of [130, 61, 139, 0, 77, TICKS]) {
    game.seek(tick);
    expect(game.hash()).toBe(hashes[tick]);
  }
  expect(game.warnings.filter(({ code }) => /seek|reproducible/.test(code))).toEqual([]);
  expect(playReplay(withPhysics(chaos), replay).hash()).toBe(hashes[TICKS]);
});

test('random edits pass verify, with random input', () => {
  const { ok, message } = verifyGame(withPhysics(chaos), { fuzz: true, ticks: 40 });
  expect(ok, message).toBe(true);
});

test('what waits for the next step is in the hash, and so is what Rapier hides', () => {
  const hashAfter = (change, ticks) => {
    const game = physicsGame((game) => {
      game.gravity = { x: 0, y: 0 };
      game.add.circle({ radius: 10 }).with(Body);
    });
    game.run(10);
    change(game.shapes(Body)[0], game.use(physics()), game);
    game.run(ticks);
    return game.hash();
  };
  const waiting = [
    () => {},
    (ball, api) => api.force(ball, { x: 1, y: 0 }),
    (ball, api) => api.force(ball, { x: 0, y: 1 }),
    (ball, api) => api.torque(ball, 1),
    (ball, api) => api.impulse(ball, { x: 1, y: 0 }),
  ];
  expect(new Set(waiting.map((change) => hashAfter(change, 0))).size).toBe(waiting.length);
  // Both balls are then awake and still, but the one that was kept awake will sleep later.
  const keptAwake = (canSleep) => (ball, _, game) => {
    ball.set(Body, { canSleep });
    game.run(5);
    ball.set(Body, { canSleep: true });
  };
  expect(hashAfter(keptAwake(false), 1)).not.toBe(hashAfter(keptAwake(true), 1));
});

test('in a crowd, where few are edited in a tick, looking only at those misses nothing', () => {
  const crowded = (game, api) => {
    for (let i = 0; i < 300; i++)
      game.add.rect({ x: 5000 + i * 30, width: 20, height: 20 }).with(Body, { type: 'static' });
    chaos(game, api);
  };
  const [hinted, scanned] = [false, true].map((holds) => {
    const game = physicsGame(crowded, { seed: SEEDS.at(-1) });
    if (holds) game.world.columns(Body);
    return Array.from({ length: 400 }, () => (game.run(1), game.hash()));
  });
  expect(hinted).toEqual(scanned);
});
