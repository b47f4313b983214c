import { Collider, Gravity, Velocity } from 'escapement';
import { Body } from 'escapement/physics';
import { expect, test } from 'vitest';
import { addFloor, physicsGame } from '../../support/physics.js';

const ball = (game, x, y, values) => game.add.circle({ x, y, radius: 10 }).with(Body, values);

function watch(game, a, b) {
  const events = [];
  game.onCollision(a, b, { begin: () => events.push('begin'), end: () => events.push('end') });
  return events;
}

test('the impulses of a bouncing ball add up to its change of momentum, and at rest to its weight', () => {
  const game = physicsGame();
  const [floor, bouncer] = [
    addFloor(game),
    ball(game, 0, 300, { mass: 2, restitution: 0.5, canSleep: false }),
  ];
  let [total, last] = [0, 0];
  const feel = (_, __, { impulse }) => void (total += last = impulse);
  game.onCollision(bouncer, floor, { begin: feel, stay: feel });
  game.run(180);
  expect(total / (2 * 980 * 3)).toBeCloseTo(1, 1);
  expect(last).toBeCloseTo((2 * 980) / 60, 1);
});

const TYPES = ['dynamic', 'kinematic', 'static'];

test.each(TYPES.flatMap((a) => TYPES.map((b) => [a, b])))(
  'a %s sensor finds a %s body, and does not push it',
  (a, b) => {
    const game = physicsGame();
    game.gravity = { x: 0, y: 0 };
    const [sensor, other] = [ball(game, 0, 0, { type: a, sensor: true }), ball(game, 15, 0, { type: b })];
    const events = watch(game, sensor, other);
    game.run(60);
    expect([events, other.x, game.contacts.count, game.contacts.normalX[0]]).toEqual([['begin'], 15, 1, 1]);
    expect(game.contacts.depth[0]).toBeCloseTo(5, 3);
    other.teleport(100, 0);
    game.run(2);
    expect(events).toEqual(['begin', 'end']);
  },
);

test.each(TYPES)('a continuous bullet is stopped by a thin %s wall, unless their layers differ', (type) => {
  for (const mask of [2 ** 20, 2 ** 21, 2]) {
    const game = physicsGame();
    game.gravity = { x: 0, y: 0 };
    const wall = game.add.rect({ x: 333, y: -50, width: 2, height: 100 }).with(Body, { type, mass: 1e9 });
    wall.set(Collider, { layer: 2 ** 20 });
    const bullet = ball(game, 0, 0, { continuous: true }).set(Velocity, { x: 12000 }).set(Collider, { mask });
    game.run(6);
    if (mask === 2 ** 20) expect(bullet.x).toBeLessThan(333);
    else expect(bullet.x).toBeCloseTo(1200, 1);
  }
});

test('a sensor reports a continuous bullet that crosses it within a tick', () => {
  const game = physicsGame();
  const gate = ball(game, 333, 0, { type: 'static', sensor: true });
  const events = watch(game, gate, ball(game, 0, 0, { continuous: true }).set(Velocity, { x: 12000 }));
  game.run(6);
  expect(events).toEqual(['begin', 'end']);
});

test('each of the 32 layers is its own, also when changed on sleepers', () => {
  const game = physicsGame();
  const floor = addFloor(game);
  const balls = Array.from({ length: 32 }, (_, i) =>
    ball(game, i * 30, 490).set(Collider, { layer: 2 ** i }),
  );
  game.run(60);
  for (let bit = 31; bit >= 0; bit--) {
    floor.set(Collider, { mask: 2 ** bit - 1 });
    game.run(50);
    expect(balls.map(({ y }) => y > 495)).toEqual(balls.map((_, i) => i >= bit));
    expect(game.contacts.count).toBe(bit);
  }
});

test('a change of layers makes sleepers that overlap meet', () => {
  const game = physicsGame();
  const [a, b] = [0, 10].map((x) => ball(game, x, 0).with(Gravity, { scale: 0 }));
  a.set(Collider, { layer: 2 ** 20 });
  b.set(Collider, { mask: 2 ** 21 });
  game.run(60);
  expect([b.x, b.get(Body).asleep]).toEqual([10, true]);
  b.set(Collider, { mask: 2 ** 20 });
  game.run(60);
  expect(b.x - a.x).toBeGreaterThan(19);
});

test.each([{ before: 'physics' }, { after: 'physics' }, { after: 'collision' }])(
  'a contact ends once on a removal %j, and is not handed on with the id',
  (order) => {
    const game = physicsGame();
    const [floor, first] = [addFloor(game), ball(game, 0, 490)];
    const events = watch(game, Body, floor);
    game.system('swap', () => game.tick === 5 && void (first.remove(), ball(game, 0, -900)), order);
    game.run(20);
    expect([events, game.contacts.count]).toEqual([['begin', 'end'], 0]);
  },
);

test('a contact lasts through changes of settings, size and sleep', () => {
  const game = physicsGame();
  const [floor, resting] = [addFloor(game), ball(game, 0, 490)];
  const events = watch(game, resting, floor);
  for (const values of [{ friction: 1 }, { mass: 4 }, { type: 'kinematic' }, { type: 'dynamic' }]) {
    game.run(45);
    resting.set(Body, values);
    floor.width += 10;
  }
  game.run(5);
  expect(events).toEqual(['begin']);
});

test('a body passes through a plain collider, with one begin and one end', () => {
  const game = physicsGame();
  const zone = game.add.rect({ x: -50, y: 50, width: 100, height: 50 }).with(Collider);
  const events = watch(game, ball(game, 0, 0), zone);
  game.run(60);
  expect(events).toEqual(['begin', 'end']);
});
