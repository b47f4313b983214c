import { Gravity, Solid, Transform, Velocity } from 'escapement';
import { expect, test } from 'vitest';
import { blank, blankUnderRules1, expectClose, range, seeded } from '../support/index.js';

const wall = (game, x, y, width, height, type = 'static') =>
  game.add.rect({ x, y, width, height }).with(Solid, { type });
const box = (game, x, y, solid = {}, size = 32) =>
  game.add.rect({ x, y, width: size, height: size }).with(Solid, solid).with(Velocity);
const worstOf = (game, ticks, read) => Math.max(...range(ticks).map(() => (game.run(1), read())));
const speedOf = (shape) => Math.hypot(shape.get(Velocity).x, shape.get(Velocity).y);

/** The most by which a row that is pushed into a thin wall overlaps or leaves the tiled floor. */
function pushRow(game, mass, count, speed, gap = 5) {
  for (const i of range(Math.ceil((count * 40 + 200) / 24))) wall(game, -i * 24, 32, 24, 24);
  wall(game, 0, -200, 1, 232);
  const row = range(count + 1).map((i) =>
    box(game, -50 - i * (32 + gap), 0, { mass: i === count ? mass : 1 }).with(Gravity),
  );
  game.system('walk', () => row[count].set(Velocity, { x: speed }));
  const worst = worstOf(game, 180, () =>
    Math.max(...row.flatMap((one, i) => [one.right - (row[i - 1]?.x ?? 0), Math.abs(one.y)])),
  );
  return Math.max(worst, Math.abs(row[count].x + 32 * (count + 1)));
}

test.each([
  [10, 1, 200],
  [40, 1, 200],
  [1000, 1, 200],
  [1e6, 3, 200],
  [1, 8, 200],
  [1000, 8, 900],
  [40, 2, 9000],
  [1000, 40, 200, 0],
])('a box of mass %d pushes %d crates into a wall at %d, and none sinks in or pops up', (...scene) => {
  expect(pushRow(blank(), ...scene)).toBeLessThan(0.01);
});

test('under rules 1 a heavy box sinks into the crate', () => {
  expect(pushRow(blankUnderRules1(), 10, 1, 200)).toBeGreaterThan(5);
});

test('heavy boxes dropped on light ones stand on them', () => {
  const game = blank();
  wall(game, -50, 0, 200, 1);
  const stack = range(12).map((i) => box(game, i, -40 - i * 70, { mass: 3 ** i }).with(Gravity));
  const overlap = () => Math.max(...stack.map((one, i) => one.bottom - (stack[i - 1]?.y ?? 0)));
  expect(worstOf(game, 200, overlap)).toBeLessThan(0.01);
  expectClose(
    stack.map((one) => [one.x, one.y, speedOf(one), Number(one.get(Solid).grounded)]),
    range(12).map((i) => [i, -32 - i * 32, 0, 1]),
    1e-3,
  );
});

function pour(
  game,
  { width = 300, count = 200, columns = 8, radius = () => 10, solid = () => ({}), outline = false },
) {
  const random = seeded(width);
  if (outline) {
    const points = [0, -2000, 0, 0, width, 0, width, -2000, width + 2, -2000, width + 2, 2, -2, 2, -2, -2000];
    game.add.polygon({ points }).with(Solid, { type: 'static' });
  } else {
    wall(game, -2, 0, width + 4, 2);
    for (const x of [-2, width]) wall(game, x, -2000, 2, 2000);
  }
  return range(count).map((i) =>
    game.add
      .circle({
        x: 20 + (i % columns) * 25 + random.float(0, 4),
        y: -50 - Math.floor(i / columns) * 25,
        radius: radius(i),
      })
      .with(Solid, solid(i))
      .with(Gravity),
  );
}

function overlapOf(balls) {
  const discs = balls.map(({ x, y, radius }) => ({ x, y, radius }));
  let most = 0;
  for (const a of discs)
    for (const b of discs)
      if (a !== b)
        most = Math.max(most, a.radius + b.radius - Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2));
  return most;
}

function expectRest(game, shapes) {
  const before = shapes.map(({ x, y }) => [x, y]);
  game.run(1);
  expect(
    Math.max(...shapes.map(({ x, y }, i) => Math.hypot(x - before[i][0], y - before[i][1]))),
  ).toBeLessThan(0.001);
  expect(Math.max(...shapes.map(speedOf))).toBeLessThan(0.05);
}

test.each([
  ['alike', {}],
  ['in a narrow bin of one outline', { width: 233, outline: true }],
  ['bouncy', { width: 411, solid: () => ({ restitution: 0.5 }) }],
  ['of masses 1 and 50', { width: 275, solid: (i) => ({ mass: i % 3 ? 1 : 50 }) }],
  ['of radii 5 to 11', { width: 250, radius: (i) => 5 + (i % 7) }],
  ['five abreast', { width: 105, columns: 3 }],
])(
  '200 circles, %s, come to rest in a bin',
  (_, options) => {
    const game = blank();
    const balls = pour(game, options);
    expect(worstOf(game, 150, () => (game.tick % 5 ? 0 : overlapOf(balls)))).toBeLessThan(5);
    game.run(1650);
    // A pile's contacts are springs, so that it settles with no tremor. No load presses one in by more than 1.
    expect(overlapOf(balls)).toBeLessThan(1);
    expectRest(game, balls);
    const beyond = ({ left, right, bottom }) => Math.max(-left, right - (options.width ?? 300), bottom);
    expect(Math.max(...balls.map(beyond))).toBeLessThan(0.01);
  },
  60_000,
);

test.each([140, 160, 175])('45 circles of mixed radii and masses come to rest in a bin %d wide', (width) => {
  const game = blank();
  const [radius, solid] = [(i) => 5 + (i % 7), (i) => ({ mass: i % 3 ? 1 : 50 })];
  const balls = pour(game, { width, count: 45, columns: 5, radius, solid });
  game.run(1800);
  expect(overlapOf(balls)).toBeLessThan(0.5);
  expectRest(game, balls);
});

test('a pile bears a heavy piston', () => {
  const game = blank();
  const balls = pour(game, {});
  const piston = box(game, 0, -1000, { mass: 1000 }, 300);
  game.system('press', () => piston.set(Velocity, { y: 200 }));
  game.run(900);
  expect(overlapOf(balls)).toBeLessThan(1);
  expect(piston.bottom - Math.min(...balls.map(({ top }) => top))).toBeLessThan(1);
  expectRest(game, [...balls, piston]);
}, 60_000);

test.each([60, 200])('a seek into a falling pile of %d is exact', (count) => {
  const game = blank((game) => void pour(game, { count }), { history: true });
  game.run(200);
  const hash = game.hash();
  game.seek(130);
  game.run(70);
  expect(game.hash()).toBe(hash);
});

test.each([30, 200, 1500, 9000].flatMap((speed) => [1, 3].map((count) => [speed, count])))(
  'a kinematic press at %d does not drive %d boxes through a thin floor',
  (speed, count) => {
    const game = blank();
    wall(game, -2000, 0, 4000, 0.5);
    const boxes = range(count).map((i) => box(game, 0, -32 - i * 32).with(Gravity));
    wall(game, -200, -400 - count * 32, 400, 390, 'kinematic').with(Velocity, { y: speed });
    expect(worstOf(game, 240, () => Math.max(...boxes.map((one) => one.bottom)))).toBeLessThan(0.01);
  },
);

test('a fast kinematic solid drives a box before it', () => {
  const game = blank();
  const bat = wall(game, -110, -50, 4, 100, 'kinematic').with(Velocity, { x: 6000 });
  const ball = box(game, 0, 0, {}, 8);
  game.run(5);
  expectClose([ball.x, ball.y, ball.get(Velocity).x], [bat.right, 0, 6000], 1e-3);
});

test('a platform does not carry its rider through a thin wall', () => {
  const game = blank();
  wall(game, -5000, 8, 6000, 10, 'kinematic').with(Velocity, { x: 900 });
  wall(game, 100, -100, 0.5, 107);
  const rider = box(game, 0, 0, {}, 8).with(Gravity);
  game.run(60);
  expectClose([rider.right, rider.y], [100, 0], 1e-3);
});

test.each(range(12))('nothing leaves a pen of lines, whatever happens in it: seed %d', (seed) => {
  const [game, random] = [blank(), seeded(seed)];
  const corners = [
    [0, 0],
    [300, 0],
    [300, 300],
    [0, 300],
  ];
  corners.forEach(([x0, y0], i) => {
    const [x1, y1] = corners[(i + 1) % 4];
    game.add.line({ x0, y0, x1, y1 }).with(Solid, { type: 'static' });
  });
  const bodies = range(25).map((i) => {
    const [x, y, size] = [40 + (i % 5) * 55, 40 + Math.floor(i / 5) * 55, random.float(3, 36)];
    const shape =
      i % 2
        ? game.add.circle({ x, y, radius: size / 2 })
        : game.add.rect({ x, y, width: size, height: size, anchor: 'center', angle: i % 4 ? 0 : i * 7 });
    return shape
      .with(Solid, { mass: random.pick([1, 30, 1000]), restitution: i % 3 ? 0 : 0.8 })
      .with(Gravity);
  });
  const press = wall(game, -220, -50, 200, seed % 2 ? 400 : 200, 'kinematic').with(Velocity);
  game.system('stir', () => {
    random.pick(bodies).set(Velocity, { x: random.float(-4000, 4000), y: random.float(-4000, 4000) });
    random.pick(bodies).move(random.float(-30, 30), random.float(-30, 30));
    press.set(Velocity, { x: (game.tick % 120 < 60 ? 1 : -1) * 100 * (seed % 6) });
  });
  const outside = () =>
    Math.max(
      ...bodies.map(({ left, top, right, bottom }) => Math.max(-left, -top, right - 300, bottom - 300)),
    );
  expect(worstOf(game, 240, outside)).toBeLessThan(0.01);
});

test('a ball that is driven into a sharp wedge stops there', () => {
  const game = blank();
  for (const y0 of [-30, 30]) game.add.line({ x0: 0, y0, x1: 400, y1: 0 }).with(Solid, { type: 'static' });
  const ball = game.add.circle({ x: 20, radius: 5 }).with(Solid).with(Velocity);
  game.system('drive', () => ball.set(Velocity, { x: 900, y: 50 }));
  expect(worstOf(game, 200, () => ball.x)).toBeLessThan(400 - (5 * Math.hypot(400, 30)) / 30 + 0.5);
});

test.each([
  ['move', (game, hero) => game.system('walk', () => hero.move(30, 0))],
  ['x', (game, hero) => game.system('walk', () => (hero.x += 30))],
  ['a column', (game, hero) => game.system('walk', () => (game.world.columns(Transform).x[hero.id] += 30))],
  ['a tween', (game, hero) => game.tween(hero, { x: 150 }, { duration: 100 })],
])('a solid that walks by %s stops at a thin wall', (_, walk) => {
  const game = blank();
  wall(game, 100, -50, 1, 100);
  const hero = box(game, 0, 0, {}, 10);
  walk(game, hero);
  game.run(30);
  expectClose(hero.right, 100, 1e-6);
});

test('a far moveTo and any teleport jump a wall, and a group takes its solids along', () => {
  const game = blank();
  wall(game, 100, -50, 1, 200);
  const jumpers = [box(game, 0, 0, {}, 10).moveTo(300, 0), box(game, 85, 40, {}, 10).teleport(105, 40)];
  const level = game.add.group();
  const inside = box(game, 1001, 0, {}, 10);
  level.add(wall(game, 1000, -50, 1, 100)).add(inside);
  game.system('scroll', () => level.move(20, 0));
  game.run(5);
  expectClose(
    [...jumpers, inside].map(({ x }) => x),
    [300, 105, 1001],
    1e-6,
  );
});

test('a box walks over a row of crates without catching on them', () => {
  const game = blank();
  wall(game, -50, 32, 900, 10);
  const crates = range(20).map((i) => box(game, i * 32, 0).with(Gravity));
  const hero = box(game, 0, -32).with(Gravity).set(Velocity, { x: 61 });
  game.run(480);
  expectClose(
    [hero.x, hero.y, ...crates.map(({ x }) => x)],
    [488, -32, ...range(20).map((i) => i * 32)],
    1e-4,
  );
});

test('a blow passes down a row of balls, and a ball bounces off a crate as off the ground', () => {
  const game = blank();
  const row = [-30.5, 0, 20, 40].map((x) =>
    game.add.circle({ x, radius: 10 }).with(Solid, { restitution: 1 }).with(Velocity),
  );
  row[0].set(Velocity, { x: 120 });
  wall(game, 1000, 32, 200, 10);
  box(game, 1000, 0).with(Gravity);
  const balls = [
    [1016, -110],
    [1100, -78],
  ].map(([x, y]) => game.add.circle({ x, y, radius: 10 }).with(Solid, { restitution: 0.8 }).with(Gravity));
  game.run(40);
  expectClose(row.map(speedOf), [0, 0, 0, 120], 1e-6);
  expectClose(speedOf(balls[0]), speedOf(balls[1]), 1e-3);
});
