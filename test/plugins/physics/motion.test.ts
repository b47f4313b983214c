import { Acceleration, Drag, Gravity, Spin, Velocity } from 'escapement';
import { createGame } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { describe, expect, test } from 'vitest';
import { spreadOf } from '../../../src/plugins/physics/mass.js';
import { expectClose } from '../../support/index.js';
import { addFloor, physicsGame, withPhysics } from '../../support/physics.js';

function start(gravity = 980, more = {}) {
  const game = createGame(withPhysics(undefined, more));
  game.gravity = { x: 0, y: gravity };
  const ball = (x, y, values) => game.add.circle({ x, y, radius: 10 }).with(Body, values);
  const box = (x, y, values, width = 40) => game.add.rect({ x, y, width, height: 20 }).with(Body, values);
  return { game, api: game.use(physics()), ball, box };
}

const expectNear = (value, expected, share = 0.02) =>
  expect(Math.abs(value / expected - 1)).toBeLessThan(share);

describe('the textbook', () => {
  test.each([30, 60, 240])('free fall, at %i ticks a second', (tickRate) => {
    const { game, ball } = start(980, { tickRate });
    const stone = ball(0, 0);
    game.run(tickRate);
    expectNear(stone.y, 490);
    expectNear(stone.get(Velocity).y, 980, 1e-4);
  });

  test.each([0.1, 0.2, 0.5, 1])(
    'a box with friction %f begins to slide where the tangent is that',
    (friction) => {
      const slide = (share) => {
        const { game, box } = start();
        const slope = Math.atan(friction) * share;
        game.gravity = { x: 980 * Math.sin(slope), y: 980 * Math.cos(slope) };
        addFloor(game, { friction });
        const crate = box(0, 480, { friction }, 80);
        game.run(120);
        return crate.x;
      };
      expect(slide(0.98)).toBeLessThan(0.03);
      // Half the acceleration times the square of two seconds. It is a small difference of two large forces, hence 4%.
      const slope = Math.atan(friction) * 1.02;
      expectNear(slide(1.02), 2 * 980 * (Math.sin(slope) - friction * Math.cos(slope)), 0.04);
    },
  );

  test.each([0, 0.5, 1])('a collision with restitution %f keeps momentum, and reports it', (restitution) => {
    for (const gap of [100, 101.3, 102.6, 104.5]) {
      const { game, ball } = start(0);
      const [a, b] = [
        ball(0, 0, { mass: 2, restitution }).set(Velocity, { x: 300 }),
        ball(gap, 0, { mass: 3 }),
      ];
      let total = 0;
      const feel = (_, __, { impulse }) => void (total += impulse);
      game.onCollision(a, b, { begin: feel, stay: feel });
      game.run(40);
      const [u, v] = [a.get(Velocity).x, b.get(Velocity).x];
      expectNear(2 * u + 3 * v, 600, 1e-4);
      expectNear(v, 120 * (1 + restitution));
      expectNear(total, 3 * v);
    }
  });

  describe.each([100, 2000])('a row of bouncy balls, struck at %i', (speed) => {
    const sharesOf = (gap) => {
      const { game, ball } = start(0);
      const row = [-33, ...[1, 2, 3, 4, 5].map((i) => i * (20 + gap))].map((x) =>
        ball(x, 0, { restitution: 1, friction: 0 }),
      );
      row[0].set(Velocity, { x: speed });
      game.run(40);
      return row.map((each) => each.get(Velocity).x / speed);
    };

    test('passes the blow on to its last ball, if they are a unit apart', () => {
      expectClose(sharesOf(1), [0, 0, 0, 0, 0, 1], 0.001);
    });

    test('shares it out if they touch, keeping the momentum but not the energy, as the docs say', () => {
      const shares = sharesOf(0);
      expectNear(
        shares.reduce((sum, share) => sum + share, 0),
        1,
        1e-4,
      );
      expectNear(
        shares.reduce((sum, share) => sum + share * share, 0),
        0.65,
      );
      expectNear(shares[5], 0.42);
    });
  });

  test.each([0.5, 0.8, 1])('a bounce with restitution %f rises by its square', (restitution) => {
    const { game, ball } = start();
    addFloor(game);
    const bouncer = ball(0, -510, { restitution });
    while (bouncer.get(Velocity).y >= 0) game.run(1);
    while (bouncer.get(Velocity).y < 0) game.run(1);
    expectNear(490 - bouncer.y, 1000 * restitution * restitution);
  });

  test('moments agree with a count of grid points', () => {
    const [points, radius] = [[0, 0, 30, 5, 10, 20], 6];
    const edges = [0, 2, 4].map((i) => [...points, ...points].slice(i, i + 4));
    const isInside = (x, y) =>
      edges.every(([ax, ay, bx, by]) => (bx - ax) * (y - ay) > (by - ay) * (x - ax)) ||
      edges.some(([ax, ay, bx, by]) => {
        const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
        const t = Math.max(0, Math.min(along, 1));
        return Math.hypot(ax + t * (bx - ax) - x, ay + t * (by - ay) - y) < radius;
      });
    let [n, sx, sy, square] = [0, 0, 0, 0];
    for (let x = -7; x < 37; x += 0.2)
      for (let y = -7; y < 27; y += 0.2)
        if (isInside(x, y)) [n, sx, sy, square] = [n + 1, sx + x, sy + y, square + x * x + y * y];
    const [x, y] = [sx / n, sy / n];
    for (const order of [points, [10, 20, 30, 5, 0, 0]]) {
      const spread = spreadOf([{ points: order, radius }]);
      for (const [key, value] of Object.entries({
        area: n * 0.04,
        x,
        y,
        gyration: square / n - x * x - y * y,
      }))
        expectNear(spread[key], value, 0.005);
    }
  });
});

describe('forces', () => {
  test('an impulse shows at once, also in setup and off centre', () => {
    const game = physicsGame((game, api) => {
      game.gravity = { x: 0, y: 0 };
      const bar = game.add.rect({ width: 40, height: 20 }).with(Body, { density: 2 });
      expect(api.massOf(bar)).toBe(1600);
      api.impulse(bar, { x: 0, y: -16000 }, { x: 40, y: 10 });
      expect(bar.get(Velocity)).toEqual({ x: 0, y: -10 });
    });
    const [bar] = game.shapes(Body);
    game.run(60);
    const rate = ((16000 * 20) / ((1600 * 2000) / 12)) * (180 / Math.PI);
    expectNear(bar.get(Spin).rate, rate, 1e-4);
    expectNear(bar.angle, rate, 1e-3);
  });

  test('a force and a torque last one step, on a body of the same tick too', () => {
    const { game, api, ball } = start(0);
    const disc = ball(0, 0, { mass: 2 });
    api.force(disc, { x: 1200, y: 0 });
    api.torque(disc, 6000);
    game.run(10);
    expectNear(disc.get(Velocity).x, 10, 1e-4);
    expectNear(disc.get(Spin).rate, 180 / Math.PI, 1e-4);
    api.angularImpulse(disc, -100);
    expect(disc.get(Spin).rate).toBeCloseTo(0, 3);
  });

  test('Acceleration, Drag, damping and the scale of Gravity act as on any shape', () => {
    const { game, ball } = start();
    const plain = game.add.circle({ radius: 1 }).with(Velocity, { x: 100 }).with(Drag, { rate: 2 });
    const slowed = [ball(0, 0, { damping: 2 }), ball(0, 99).with(Drag, { rate: 2 })];
    for (const body of slowed) body.set(Velocity, { x: 100 });
    const lifted = ball(500, 0).with(Gravity, { scale: -0.5 }).with(Acceleration, { x: 30 });
    const top = ball(900, 0, { angularDamping: 2 }).set(Spin, { rate: 100 });
    game.run(60);
    for (const body of slowed) expectNear(body.get(Velocity).x, plain.get(Velocity).x);
    expectNear(top.get(Spin).rate, plain.get(Velocity).x);
    expectNear(lifted.get(Velocity).x, 30);
    expectNear(lifted.get(Velocity).y, -490);
  });

  test('a fixed rotation keeps its angle to the digit', () => {
    const { game, api, box } = start();
    addFloor(game);
    const crate = box(0.1, 400, { fixedRotation: true });
    crate.angle = 30;
    api.angularImpulse(crate, 1e6);
    game.run(5);
    // Rapier moves the centre of mass, 22 units away, and finds the anchor from that in 32 bits: steps of 2e-6.
    expect(Math.abs(crate.x - 0.1)).toBeLessThan(2e-6);
    game.run(60);
    expect(crate.angle).toBe(30);
  });

  test('two frictions are averaged, but 0 slides on anything', () => {
    const { game, box } = start();
    addFloor(game, { friction: 0.6 });
    const crates = [0.2, 0].map((friction, i) => box(i * 900, 480, { friction }).set(Velocity, { x: 300 }));
    game.run(30);
    expectNear(crates[0].get(Velocity).x, 300 - 0.4 * 490, 0.05);
    expectNear(crates[1].get(Velocity).x, 300, 1e-3);
  });

  test('speed and spin have a top', () => {
    const { game, ball } = start(0);
    const disc = ball(0, 0).set(Velocity, { x: 1e9 }).set(Spin, { rate: 1e9 });
    game.run(10);
    expectNear(disc.get(Velocity).x, 12800, 1e-4);
    expectNear(disc.get(Spin).rate, 45 * 60, 1e-4);
  });

  test('a body that falls for ever is stopped, with a warning', () => {
    const { game, ball } = start();
    const stone = ball(0, 1e7 - 2000).set(Velocity, { y: 12000 });
    game.run(30);
    expect([stone.y <= 1e7, stone.get(Body).asleep]).toEqual([true, true]);
    expect(game.warnings.at(-1).message).toMatch(/Remove bodies that fall/);
    stone.teleport(0, 0);
    game.run(30);
    expectNear(stone.y, 122.5);
  });
});

describe('kinematic bodies', () => {
  test.each([
    ['Velocity', (_, lift) => lift.set(Velocity, { x: 60 })],
    ['move', (game, lift) => game.system('slide', () => void lift.move(1, 0))],
    ['a tween', (game, lift) => game.tween(lift, { x: 120 }, { duration: 2000, ease: 'linear' })],
  ])('moved by %s, one carries and pushes', (_, drive) => {
    const { game, box } = start();
    const lift = box(0, 500, { type: 'kinematic' }, 200);
    const rider = box(80, 480);
    const ahead = box(205, 500).with(Gravity, { scale: 0 });
    game.run(60);
    drive(game, lift);
    game.run(120);
    expectNear(lift.x, 120);
    expectNear(rider.x, 200, 0.05);
    expect(ahead.x).toBeGreaterThan(315);
  });

  test('a teleport carries nothing, and a static body ignores its Velocity', () => {
    const { game, box } = start();
    const [lift, rider] = [box(0, 500, { type: 'kinematic' }, 200), box(80, 480)];
    const wall = box(900, 0, { type: 'static' });
    game.run(10);
    wall.set(Velocity, { x: 50 });
    for (let i = 1; i <= 30; i++) {
      lift.teleport(i, 500);
      game.run(1);
    }
    expect(rider.x).toBeCloseTo(80, 0);
    expect(wall.x).toBe(900);
  });
});

describe('sleep', () => {
  test('slow drifters, spinners and fallers go on, and a damped one comes to rest', () => {
    const { game, ball } = start(1);
    const free = (y, values) => ball(0, y, values).with(Gravity, { scale: 0 });
    const [drifter, spinner] = [free(0).set(Velocity, { x: 1 }), free(100).set(Spin, { rate: 1 })];
    const [faller, damped] = [ball(0, 300), free(200, { damping: 3 }).set(Velocity, { x: 50 })];
    game.run(300);
    expectNear(drifter.x, 5);
    expectNear(spinner.angle, 5);
    expectNear(faller.y - 300, 12.5);
    expect(damped.get(Body).asleep).toBe(true);
  });

  test.each([
    ['moves', ({ floor }) => floor.move(0, 50)],
    ['shrinks', ({ floor }) => (floor.width = 10)],
    ['goes', ({ floor }) => floor.remove()],
    ['loses its Body', ({ floor }) => floor.without(Body)],
    ['becomes a sensor', ({ floor }) => floor.set(Body, { sensor: true })],
    ['becomes dynamic', ({ floor }) => floor.set(Body, { type: 'dynamic' })],
    ['becomes ice', ({ floor }) => floor.set(Body, { friction: 0 })],
    ['stays, and gravity turns', ({ game }) => (game.gravity = { x: 0, y: -980 })],
    ['stays, and it is thrown', ({ top }) => top.set(Velocity, { y: -400 })],
    ['stays, and it is lifted by hand', ({ top }) => top.move(0, -200)],
  ])('a sleeper wakes when its support %s', (_, change) => {
    const { game, box } = start();
    game.gravity = { x: 200, y: 980 };
    const [floor, , top] = [addFloor(game), box(0, 480), box(0, 460)];
    game.run(90);
    expect(top.get(Body).asleep).toBe(true);
    change({ game, floor, top });
    const { x, y } = top;
    game.run(20);
    expect(Math.hypot(top.x - x, top.y - y)).toBeGreaterThan(5);
  });

  test('a body can start asleep, be woken, and be kept awake', () => {
    const { game, box } = start();
    addFloor(game);
    const [hanging, restless] = [box(0, 0, { asleep: true }), box(200, 480, { canSleep: false })];
    game.run(90);
    expect([hanging.y, restless.get(Body).asleep]).toEqual([0, false]);
    hanging.set(Body, { asleep: false });
    game.run(30);
    expectNear(hanging.y, 122.5);
  });
});

test('a pushed scene freezes bodies to the bit, and has its own', () => {
  const poses = (pause) => {
    const { game, box } = start();
    addFloor(game);
    const crates = [0, 1, 2, 3].map((i) => box(i * 15, 450 - i * 30));
    game.scenes.add('menu', () => void (game.state.own = box(0, 400)));
    game.run(19);
    if (pause) game.scenes.push('menu');
    game.run(1);
    if (pause) {
      game.run(59);
      expect(game.state.own.y).toBeGreaterThan(800);
      game.scenes.pop();
      game.run(1);
    }
    game.run(40);
    return crates.map(({ x, y, angle }) => [x, y, angle]);
  };
  expect(poses(true)).toEqual(poses(false));
});

test('keyframes of many bodies are close together', () => {
  const game = physicsGame(
    (game) => {
      for (let i = 0; i < 500; i++) game.add.circle({ x: i * 30, radius: 10 }).with(Body, { asleep: true });
      game.system('count', () => game.rerunning && reruns++);
    },
    { history: true },
  );
  let reruns = 0;
  game.run(300);
  game.seek(170);
  expect(reruns).toBeLessThanOrEqual(120);
});
