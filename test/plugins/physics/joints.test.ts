import { Spin, vec2, Velocity } from 'escapement';
import { Body, Joint } from 'escapement/physics';
import { describe, expect, test } from 'vitest';
import { addBall, addBox, near, stage } from '../../support/joints.js';
import { addFloor } from '../../support/physics.js';

/** The mean time between upward crossings of zero. */
function periodOf(game, read, ticks) {
  const times = [];
  for (let last = read(), i = 0; i < ticks; i++) {
    game.run(1);
    const now = read();
    if (last < 0 && now >= 0) times.push((i + last / (last - now)) * game.dt);
    last = now;
  }
  return (times.at(-1) - times[0]) / (times.length - 1);
}

describe('against the textbook', () => {
  test.each([
    ['revolute', 60],
    ['revolute', 400],
    ['rope', 200],
  ])('a pendulum on a %s joint of %i keeps its period and its swing', (type, length) => {
    const { game, joint } = stage();
    const { x, y } = vec2.polar(length, -80);
    const bob = addBall(game, x, y, 4);
    joint(type, null, bob, { x: 0, y: 0 });
    const swing = (10 * Math.PI) / 180;
    const period = 2 * Math.PI * Math.sqrt(length / 980) * (1 + (swing * swing) / 16);
    near(periodOf(game, () => bob.x, 600) / period, 1, 0.005);
    expect(Math.hypot(bob.x, bob.get(Velocity).x * Math.sqrt(length / 980)) / x).toBeGreaterThan(0.85);
  });

  test('a rod that is hinged at its end has the period of two thirds of its length', () => {
    const { game, joint, readJoint } = stage();
    const rod = addBox(game, 0, 150, 4, 300).set(Velocity, { x: 40 });
    const hinge = joint('revolute', rod, null, { x: 0, y: 0 });
    near(periodOf(game, () => readJoint(hinge).angle, 600) / (2 * Math.PI * Math.sqrt(200 / 980)), 1, 0.005);
  });

  test.each([1e-3, 1, 1e4])('a spring has its frequency, and sags by g/ω², at a density of %d', (density) => {
    const { game, joint, readJoint } = stage();
    const spring = joint('spring', null, addBall(game, 0, 200, 10, { density }), {
      y: 0,
      frequency: 1,
      dampingRatio: 0,
    });
    const stretch = () => readJoint(spring).distance - 200 - 980 / (4 * Math.PI * Math.PI);
    near(periodOf(game, stretch, 300), 1, 0.01);
    spring.set(Joint, { dampingRatio: 1 });
    game.run(120);
    near(stretch(), 0, 0.5);
  });

  test('a spring loses what its damping ratio says in each swing', () => {
    const { game, joint } = stage({ gravity: 0 });
    const ball = addBall(game, 300, 0);
    joint('spring', ball, null, { x: 0, length: 200, frequency: 0.5, dampingRatio: 0.1 });
    game.run(121);
    near(ball.x - 200, 100 * Math.exp((-2 * Math.PI * 0.1) / Math.sqrt(0.99)), 3);
  });

  test('a motor at its greatest force gives an acceleration of that over the mass or the inertia', () => {
    const { game, joint, massOf } = stage({ gravity: 0 });
    const [box, disc] = [addBox(game, 0, 0), addBall(game, 0, 200, 20)];
    joint('prismatic', null, box, { motorSpeed: 1000, motorForce: massOf(box) * 50 });
    joint('revolute', null, disc, { motorSpeed: 1000, motorForce: (massOf(disc) * 20 * 20) / 2 });
    game.run(60);
    near(box.get(Velocity).x, 50, 0.5);
    near(disc.get(Spin).rate, 180 / Math.PI, 0.5);
  });
});

test.each(['revolute', 'prismatic', 'fixed', 'rope', 'spring'])(
  'a %s joint leaves turned bodies as they stand',
  (type) => {
    const { game, joint, readJoint } = stage({ gravity: 0 });
    const group = game.add.group({ x: 30, y: -20, angle: 50 });
    const bodies = [addBox(game, 100, 100), addBox(game, 110, 105), addBox(game, 400, 0)];
    group.add(bodies[2]);
    bodies.forEach((body, i) => (body.angle = [37, -560, 200][i]));
    const limits = { revolute: { min: 0, max: 10 }, prismatic: { min: 0, max: 10, axis: { x: 1, y: 2 } } }[
      type
    ];
    const joints = [
      joint(type, bodies[0], bodies[1], { x: 90, y: 120, ...limits }),
      joint(type, bodies[2], null, { x: 300, y: 50, ...limits }),
    ];
    const poses = () => bodies.flatMap(({ x, y, angle }) => [x, y, angle]);
    const before = poses();
    game.run(20);
    poses().forEach((value, i) => near(value, before[i], 0.01));
    for (const each of joints) near(readJoint(each).angle, 0, 0.01);
    near(vec2.distance(readJoint(joints[0]).a, { x: 90, y: 120 }), 0, 0.01);
    near(vec2.distance(readJoint(joints[1]).b, { x: 300, y: 50 }), 0, 0.01);
  },
);

test('the default point is the centre of the second body', () => {
  const { game, joint, readJoint } = stage();
  const triangle = game.add.polygon({ x: 10, y: 20, points: [0, 0, 90, 0, 0, 30] }).with(Body);
  near(
    vec2.distance(readJoint(joint('revolute', addBox(game, 0, 0), triangle)).a, { x: 40, y: 30 }),
    0,
    1e-9,
  );
});

test('a weld holds a beam out', () => {
  const { game, joint } = stage();
  const beam = addBox(game, 100, 0, 200, 10);
  joint('fixed', addBox(game, 0, 0, 20, 20, { type: 'static' }), beam, { x: 0, y: 0 });
  game.run(60);
  near(beam.angle, 0, 0.2);
});

test('a rope is slack until it has its length, and can be wound in', () => {
  const { game, joint, readJoint } = stage();
  const box = addBox(game, 0, 60);
  const rope = joint('rope', null, box, { x: 0, y: 0, anchorB: { x: 0, y: 50 }, length: 150 });
  game.run(15);
  near(box.get(Velocity).y, 980 / 4, 0.1);
  game.run(200);
  near(readJoint(rope).distance, 150, 0.2);
  expect(box.get(Body).asleep).toBe(true);
  for (let length = 149; length >= 80; length--) {
    rope.set(Joint, { length });
    game.run(1);
  }
  game.run(60);
  near(readJoint(rope).b.y, 80, 0.2);
});

describe.each([
  ['revolute', 'angle'],
  ['prismatic', 'distance'],
])('a %s joint', (type, measure) => {
  function rig(options, order = (body) => [null, body], values = {}) {
    const { game, joint, readJoint } = stage();
    const arm = addBox(game, 50, 0, 100, 10, values);
    arm.angle = 25;
    const made = joint(type, ...order(arm, game), {
      x: 0,
      y: 0,
      ...(type === 'prismatic' && { axis: { x: 3, y: -4 } }),
      ...options,
    });
    return { game, arm, made, after: (ticks) => (game.run(ticks), readJoint(made)[measure]) };
  }

  test.each([
    ['the world and a body', (arm) => [null, arm], 1],
    ['a body and the world', (arm) => [arm, null], 1e-4],
    ['two bodies', (arm, game) => [addBox(game, 0, 0, 9, 9, { type: 'static' }), arm], 1e4],
  ])('between %s runs at its motor speed, against gravity', (_, order, density) => {
    const { arm, after } = rig({ motorSpeed: 100 }, order, { density });
    near(after(300), 500, 2);
    if (type === 'revolute') near(arm.angle, 525, 2);
    else near(arm.get(Velocity).y, -80, 0.8);
  });

  test.each([
    [-20, 45],
    [0, 0],
    [-10, 300],
    [-175, 175],
    [-400, 800],
  ])('stops at the limits %i and %i', (min, max) => {
    const { made, after } = rig({ min, max, motorSpeed: 600 });
    near(after(150), max, 1);
    made.set(Joint, { motorSpeed: -600 });
    near(after(150), min, 1);
  });

  test('can have one limit, lose it and gain another', () => {
    const { made, after } = rig({ max: 30, motorSpeed: 300 });
    near(after(60), 30, 1);
    made.set(Joint, { motorSpeed: -300 });
    near(after(120), -570, 6);
    made.set(Joint, { min: -700 });
    near(after(60), -700, 1);
  });

  test('goes to a target no faster than its speed, and stays there', () => {
    const { made, after } = rig({ motorTarget: 450, motorSpeed: 300 });
    near(after(60), 300, 3);
    near(after(120), 450, 0.2);
    made.set(Joint, { motorTarget: 440 });
    near(after(30), 440, 0.2);
  });

  test('starts a motor that is given a speed later, brakes and coasts', () => {
    const { made, after } = rig({ min: 0, max: 100 });
    near(after(30), 0, 0.5);
    made.set(Joint, { motorSpeed: 20 });
    near(after(60), 20, 0.5);
    made.set(Joint, { motorSpeed: 0 });
    near(after(60), 20, 0.5);
    made.set(Joint, { motor: 'off' });
    near(after(120), 0, 0.5);
  });
});

test('joined bodies collide only if asked, also when they touch already', () => {
  const { game, joint } = stage();
  const [floor, ball] = [addFloor(game), addBall(game, 0, 490)];
  game.run(200);
  const rope = joint('rope', floor, ball, { x: 0, y: 400, length: 130, collide: true });
  game.run(200);
  near(ball.y, 490, 0.5);
  rope.set(Joint, { collide: false });
  game.run(200);
  near(ball.y, 530, 0.5);
  expect(game.contacts.count).toBe(0);
  rope.set(Joint, { collide: true, length: 500 });
  game.run(200);
  near(ball.y, 490, 0.5);
});

test.each(['static', 'kinematic'])('a sleeping body follows a %s one that is moved', (type) => {
  const { game, joint } = stage();
  const [hook, ball] = [addBall(game, 0, 0, 5, { type }), addBall(game, 0, 100)];
  joint('rope', hook, ball);
  game.run(200);
  expect(ball.get(Body).asleep).toBe(true);
  hook.y += 40;
  game.run(60);
  near(ball.y, 140, 0.5);
});

test.each([
  [1, 1.01],
  [30, 1.05],
])('a chain of 20 holds together, with a last link of density %i', (density, most) => {
  const { game, joint, readJoint } = stage();
  let last = null;
  const joints = Array.from({ length: 20 }, (_, i) =>
    joint(
      'revolute',
      last,
      (last = addBox(game, i * 20 + 10, 0, 20, 4, { density: i === 19 ? density : 1 })),
      { x: i * 20, y: 0 },
    ),
  );
  let longest = 0;
  for (let i = 0; i < 300; i++) {
    game.run(1);
    longest = Math.max(
      longest,
      joints.reduce((sum, each) => sum + readJoint(each).distance, 400),
    );
  }
  expect(longest / 400).toBeLessThan(most);
  expect(last.y).toBeGreaterThan(50);
});

test('a car with two wheels rolls at the speed of their rims, and brakes', () => {
  const { game, joint } = stage();
  addFloor(game);
  const chassis = addBox(game, 0, 465, 120, 20);
  const axles = [-45, 45].map((x) =>
    joint('revolute', chassis, addBall(game, x, 480, 20), { motorSpeed: -720 }),
  );
  game.run(180);
  near(chassis.get(Velocity).x / (4 * Math.PI * 20), 1, 0.01);
  near(chassis.angle, 0, 1);
  for (const axle of axles) axle.set(Joint, { motorSpeed: 0 });
  game.run(90);
  near(chassis.get(Velocity).x, 0, 0.5);
});

test('a motor at rest lets its body sleep, an edit wakes it, and a slow one keeps it awake', () => {
  const { game, joint } = stage({ gravity: 0 });
  const wheel = addBall(game, 0, 0);
  const axle = joint('revolute', wheel, null, { motorTarget: 30 });
  game.run(120);
  expect(wheel.get(Body).asleep).toBe(true);
  axle.set(Joint, { motor: 'speed', motorSpeed: 1 });
  game.run(180);
  near(wheel.angle, 33, 0.1);
});

test('a joined body presses on the floor with its weight', () => {
  const { game, joint, massOf } = stage();
  const [floor, box] = [addFloor(game), addBox(game, 0, 490)];
  joint('rope', null, box, { y: 0, length: 600 });
  let impulse;
  game.onCollision(box, floor, { stay: (_, __, contact) => void (impulse = contact.impulse) });
  game.run(20);
  near(impulse / (massOf(box) * 980 * game.dt), 1, 0.02);
});
