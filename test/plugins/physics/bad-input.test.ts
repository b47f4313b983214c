import { Acceleration, Collider, createGame, Drag, EscapementError, Gravity, Solid, Spin } from 'escapement';
import { Transform, Velocity, Walker } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { expect, test } from 'vitest';
import { addFloor, physicsGame } from '../../support/physics.js';

const box = (game, x, y, values) => game.add.rect({ x, y, width: 20, height: 20 }).with(Body, values);

/** A body far from the rest still falls, and the game can still be saved. */
function expectGoingOn(game) {
  game.gravity = { x: 0, y: 980 };
  const witness = box(game, -9e6, -9000);
  game.run(3);
  game.restore(game.snapshot());
  game.run(3);
  expect(witness.get(Velocity).y).toBeCloseTo(98, 0);
}

const WILD = [NaN, Infinity, -Infinity, 1e300, -1e30, 1e17, 9e6, -5e4, 1e-30, 0];
const COMPONENTS = [Transform, Velocity, Spin, Body, Acceleration, Drag, Gravity, Collider];
const SEEDS = process.env.SEEDS
  ? Array.from({ length: +process.env.SEEDS * 5 }, (_, i) => i + 10)
  : [1, 2, 3, 4];

test.each(SEEDS)('wild values in any column, and wild forces, stop nothing (seed %i)', (seed) => {
  const game = physicsGame(undefined, { seed });
  const { random, world } = game;
  const api = game.use(physics());
  const huge = () => random.pick([1e18, -1e18, 1e9, 1e-30, 0]);
  addFloor(game);
  for (let round = 0; round < 25; round++) {
    const boxes = [0, 1, 2, 3].map((i) =>
      box(game, i * 5, 480 - i * 19, {
        type: random.pick(['dynamic', 'dynamic', 'kinematic']),
        mass: random.pick([0, 1e-12, 1e15]),
        continuous: i === 1,
      }),
    );
    for (let tick = 0; tick < 8; tick++) {
      const [shape, component] = [random.pick(boxes), random.pick(COMPONENTS)];
      if (!shape.has(component)) shape.with(component);
      random.pick(Object.values(world.columns(component)))[shape.id] = random.pick(WILD);
      if (tick % 4 === 3) {
        api[random.pick(['force', 'impulse'])](shape, { x: huge(), y: huge() }, { x: 1e7, y: 0 });
        api[random.pick(['torque', 'angularImpulse'])](random.pick(boxes), huge());
        game.gravity = { x: 0, y: random.pick([980, 980, 1e300]) };
      }
      game.run(1);
      for (const { x, y, angle } of boxes) expect(Number.isFinite(x + y + angle)).toBe(true);
      expect(game.contacts.depth.slice(0, game.contacts.count).some(Number.isNaN)).toBe(false);
    }
    for (const shape of boxes) shape.remove();
  }
  expectGoingOn(game);
});

test('bad calls are refused with nothing changed', () => {
  const game = physicsGame();
  const api = game.use(physics());
  const [body, dead, foreign] = [box(game, 0, 0), box(game, 50, 0), box(physicsGame(), 0, 0)];
  const rect = (width) => game.add.rect({ width, height: 10 });
  const [plain, flat, solid, walker] = [rect(10), rect(0), rect(10).with(Solid), rect(10).with(Walker)];
  dead.remove();
  const push = { x: 1, y: 0 };
  const before = game.hash();
  for (const [call, message] of [
    [() => api.force(dead, push), /is gone/],
    [() => api.impulse(plain, push), /has no Body/],
    [() => api.torque(foreign, 1), /of this game/],
    [() => api.massOf(null), /must be a shape/],
    [() => api.force(body, 5), /an object with x and y/],
    [() => api.impulse(body, { x: NaN, y: 0 }), /impulse's x/],
    [() => api.impulse(body, push, { x: 0 }), /point's y/],
    [() => api.angularImpulse(body, Infinity), /must be a number/],
    [() => body.set(Body, { friction: 1, density: 0 }), /density/],
    [() => body.set(Body, { type: 'rigid' }), /type/],
    [() => body.without(Collider), /Body/],
    [() => body.with(Solid), /both/],
    [() => body.with(Walker), /both/],
    [() => solid.with(Body), /both/],
    [() => walker.with(Body), /both/],
    [() => flat.with(Body), /no size/],
  ]) {
    expect(call).toThrow(EscapementError);
    expect(call).toThrow(message);
    expect(game.hash()).toBe(before);
  }
  expectGoingOn(game);
});

test('a body that is shrunk to nothing comes back with its size', () => {
  const game = physicsGame();
  const [, crate] = [addFloor(game), box(game, 0, 400)];
  game.run(2);
  crate.width = crate.height = 0;
  game.run(2);
  crate.width = crate.height = 20;
  game.run(90);
  expect(crate.bottom).toBeCloseTo(500, 0);
});

test('Body without the plugin says what to add', () => {
  const game = createGame({ name: 'bare', setup() {} });
  const shape = game.add.circle({ radius: 5 });
  expect(() => shape.with(Body)).toThrow(/Add `physics\(\)`/);
  expect([shape.has(Body), shape.has(Collider)]).toEqual([false, false]);
});
