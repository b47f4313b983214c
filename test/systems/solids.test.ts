import { Acceleration, Collider, Gravity, Solid, Velocity } from 'escapement';
import { expect, test } from 'vitest';
import { blank, expectClose, range } from '../support/index.js';

const wall = (game, x, y, width, height, type = 'static') =>
  game.add.rect({ x, y, width, height }).with(Solid, { type });
const crate = (game, x, y, solid) =>
  game.add.rect({ x, y, width: 20, height: 20 }).with(Solid, solid).with(Velocity);
const track = (game, ticks, read) => range(ticks).map(() => (game.run(1), read()));

test.each([7, 61.3, 300, 2000])(
  'a box slides over tiles at %d without catching, and stays grounded',
  (speed) => {
    const game = blank();
    for (const i of range(400)) wall(game, (i % 200) * 24.1, 100.7 + Math.floor(i / 200) * 24, 24.1, 24);
    const box = crate(game, 0, 80.7).with(Gravity).set(Velocity, { x: speed });
    const events = [];
    game.onCollision(box, game.entity(1), {
      begin: () => events.push('begin'),
      end: () => events.push('end'),
    });
    expectClose(
      track(game, 120, () => [box.x, box.y, Number(box.get(Solid).grounded)]),
      range(120).map((i) => [((i + 1) * speed) / 60, 80.7, 1]),
      1e-6,
    );
    expect(events).toEqual(speed < 10 ? ['begin'] : speed < 1000 ? ['begin', 'end'] : []);
  },
);

test('a box pressed against a tiled wall falls freely, and is not grounded', () => {
  const game = blank();
  for (const i of range(100)) wall(game, 20, i * 20, 20, 20);
  const [box, free] = [0, -100].map((x) => crate(game, x, 0).with(Gravity));
  box.with(Acceleration, { x: 300 });
  expect(
    track(game, 100, () => Math.abs(box.y - free.y) + Math.abs(box.x) < 1e-6 && !box.get(Solid).grounded),
  ).not.toContain(false);
});

test('a fast landing on a seam does not push a box sideways', () => {
  const game = blank();
  for (const x of [-30, 0]) wall(game, x, 500, 30, 30);
  const box = crate(game, -11, 0).with(Gravity).set(Velocity, { y: 1500 });
  game.run(60);
  expectClose([box.x, box.y], [-11, 480], 1e-6);
});

test('a stack comes to rest and stays there', () => {
  const game = blank();
  wall(game, -50, 200, 200, 20);
  const stack = [3, 0, 5, 1, 4, 2].map((level) => [
    level,
    crate(game, level, 170 - level * 30, { mass: 1 + level * 5 }).with(Gravity),
  ]);
  game.run(120);
  const resting = stack.map(([level]) => [level, 180 - level * 20, 1]);
  expectClose(
    track(game, 120, () => stack.map(([, box]) => [box.x, box.y, Number(box.get(Solid).grounded)])),
    range(120).map(() => resting),
    1e-6,
  );
});

test('a ball bounces lower each time, and then lies still', () => {
  const game = blank();
  wall(game, -50, 300, 100, 20);
  const ball = game.add.circle({ y: 90, radius: 10 }).with(Solid, { restitution: 0.7 }).with(Gravity);
  const heights = track(game, 600, () => 290 - ball.y);
  const peaks = heights.filter(
    (height, i) => height > 1 && height > heights[i - 1] && height >= heights[i + 1],
  );
  expectClose(peaks.slice(0, 2), [200 * 0.49, 200 * 0.49 * 0.49], 6);
  expectClose(heights.slice(-100), Array(100).fill(0), 1e-9);
});

test.each([
  [1, [-30, 30]],
  [0, [15, 15]],
])('with restitution %d, masses 1 and 3 part at %j', (restitution, speeds) => {
  const game = blank();
  const pair = [
    crate(game, 0, 0, { restitution }).set(Velocity, { x: 60 }),
    crate(game, 30.5, 0, { mass: 3 }),
  ];
  game.run(30);
  expectClose(
    pair.map((box) => box.get(Velocity).x),
    speeds,
  );
});

test.each([
  [50, 0],
  [0, -50],
  [30, 50],
])('a platform moving at %d, %d carries its rider', (x, y) => {
  const game = blank();
  const platform = wall(game, 0, 20, 60, 10, 'kinematic').with(Velocity, { x, y });
  const rider = crate(game, 20, 0).with(Gravity);
  game.run(30);
  const offset = rider.x - platform.x;
  expectClose(
    track(game, 60, () => [rider.x - platform.x, platform.y - rider.y, Number(rider.get(Solid).grounded)]),
    range(60).map(() => [offset, 20, 1]),
    1e-6,
  );
});

test('a very fast ball stays inside thin walls, at its speed', () => {
  const game = blank();
  for (const [x0, y0, x1, y1] of [
    [0, 0, 300, 0],
    [300, 0, 300, 200],
    [300, 200, 0, 200],
    [0, 200, 0, 0],
  ])
    game.add.line({ x0, y0, x1, y1 }).with(Solid, { type: 'static' });
  const ball = game.add
    .circle({ x: 50, y: 50, radius: 2 })
    .with(Solid, { restitution: 1 })
    .with(Velocity, { x: 40000, y: 30000 });
  expect(track(game, 300, () => ball.x > 0 && ball.x < 300 && ball.y > 0 && ball.y < 200)).not.toContain(
    false,
  );
  expectClose(Math.hypot(...Object.values(ball.get(Velocity))), 50000, 1e-6);
});

test('a swept solid is stopped on a move by hand, and a plain collider stops nothing', () => {
  const game = blank();
  wall(game, 100, -50, 1, 100);
  game.add.rect({ x: 50, y: -50, width: 10, height: 100 }).with(Collider);
  const box = crate(game, 0, 0).set(Collider, { swept: true }).move(500, 0);
  game.run(1);
  expectClose(box.right, 100, 1e-6);
});
