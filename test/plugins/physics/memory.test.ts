import { World } from '@dimforge/rapier2d-deterministic-compat';
import { Collider, createGame } from 'escapement';
import { Body } from 'escapement/physics';
import { expect, test, vi } from 'vitest';
import { addFloor, growthOver, play, withPhysics } from '../../support/physics-memory.js';

test('memory is flat over 10,000 restores', () => {
  const game = play();
  const snapshot = game.snapshot();
  expect(growthOver(10_000, () => (game.restore(snapshot), game.run(1)))).toBe(0);
  game.dispose();
});

test('making, changing, joining, pushing and removing bodies leaves none of its wrappers to the collector', () => {
  const corner = [0, 0, 40, 0, 40, 10, 10, 10, 10, 40, 0, 40];
  const points = Array.from({ length: 6 }, (_, i) => corner.slice(2 * i, 2 * i + 2));
  const busy = withPhysics((game, { force, impulse, torque, massOf, joint }) => {
    addFloor(game);
    game.add.rect({ y: 400, width: 400, height: 100 }).with(Body, { type: 'static', sensor: true });
    const lift = game.add.rect({ x: 600, width: 40, height: 10 }).with(Body, { type: 'kinematic' });
    game.onCollision(Collider, Collider, { begin: (a, b, contact) => void contact.normal });
    let shapes = [];
    game.system('churn', () => {
      lift.x += 1;
      if (game.tick % 4 === 0) {
        for (const shape of shapes) shape.remove();
        shapes = [
          game.add.circle({ x: 50, y: 491, radius: 10 }),
          game.add.rect({ x: 100, y: 481, width: 20, height: 20 }),
          game.add.polygon({ x: 200, y: 461, points }),
        ].map((shape) => shape.with(Body));
        const type = ['revolute', 'prismatic', 'fixed', 'rope', 'spring'][(game.tick / 4) % 5];
        joint(type, shapes[0], shapes[1]);
        joint('revolute', null, shapes[2], { motorSpeed: 10, min: -20, max: 20 });
      }
      for (const shape of shapes) {
        force(shape, { x: 1, y: 0 }, { x: 0, y: 0 });
        impulse(shape, { x: 0, y: massOf(shape) });
        torque(shape, 1);
        if (game.tick % 4 === 2) shape.set(Body, { friction: 0.1 }).x += 1;
        if (game.tick % 4 === 3) shape.scaleX = 1.5;
      }
    });
  });
  // Rapier registers each wrapper that owns memory, under itself, and takes it off when it is freed.
  const open = new Set();
  const { register, unregister } = FinalizationRegistry.prototype;
  const spies = [
    vi.spyOn(FinalizationRegistry.prototype, 'register').mockImplementation(function (target, ...rest) {
      if ('__wbg_ptr' in target) open.add(target);
      register.call(this, target, ...rest);
    }),
    vi.spyOn(FinalizationRegistry.prototype, 'unregister').mockImplementation(function (token) {
      open.delete(token);
      return unregister.call(this, token);
    }),
  ];
  const game = createGame(busy, { capacity: 32, history: true });
  game.run(40);
  game.seek(20);
  game.run(10);
  expect(open.size).toBeGreaterThan(0);
  game.dispose();
  for (const spy of spies) spy.mockRestore();
  expect([...open].map((wrapper) => wrapper.constructor.name)).toEqual([]);
});

test('after a trap in a step, the error says what to do, and other games and a restore go on', () => {
  const [game, other, reference] = [play({ history: true }), play(), play()];
  const snapshot = game.snapshot();
  const { step } = World.prototype;
  // A collider whose body has gone makes the step itself panic.
  vi.spyOn(World.prototype, 'step').mockImplementationOnce(function (...given) {
    const spare = new World({ x: 0, y: 0 });
    const body = this.bodies.getAll().at(-1);
    this.bodies.raw.remove(
      body.handle,
      spare.islands.raw,
      spare.colliders.raw,
      spare.impulseJoints.raw,
      spare.multibodyJoints.raw,
    );
    step.apply(this, given);
  });
  expect(() => game.run(1)).toThrow(/WebAssembly stopped \(unreachable\)\. Restore a snapshot/);
  expect(() => game.snapshot()).toThrow(/Restore a snapshot/);
  game.restore(snapshot);
  for (const each of [game, other, reference]) each.run(30);
  expect([game.hash(), other.hash()]).toEqual([reference.hash(), reference.hash()]);
  game.dispose();
});
