import { verifyGame } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { expect, test } from 'vitest';
import { chaos } from '../../support/physics-chaos.js';
import { physicsGame, withPhysics } from '../../support/physics.js';
import { testRandomEdits } from './chaos-suite.js';

// A seed costs a few seconds, so the others are in chaos.slow.test.ts.
testRandomEdits([1]);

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
    const game = physicsGame(crowded, { seed: 1 });
    if (holds) game.world.columns(Body);
    return Array.from({ length: 400 }, () => (game.run(1), game.hash()));
  });
  expect(hinted).toEqual(scanned);
});
