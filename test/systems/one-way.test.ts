import { Gravity, Solid, Spin, Velocity, Walker } from 'escapement';
import { describe, expect, test } from 'vitest';
import { blank, blankUnderRules1, expectClose, range, seeded } from '../support/index.js';
import { block, BODIES, bodyAt, GROUNDS, lay, middleOf, tanOf, track } from '../support/walkers.js';

const KINDS = Object.keys(BODIES);
const ONE_WAY = { oneWay: true };
const at = (tickRate = 60) => blank(undefined, { tickRate, capacity: 1024 });
const through = (degrees, y = 0) => [
  [-400, y + 400 * tanOf(degrees)],
  [400, y - 400 * tanOf(degrees)],
];
const place = (shape) => [middleOf(shape), shape.bottom];

describe.each([
  ['a plain solid', Gravity],
  ['a walker', Walker],
])('%s', (_, component) => {
  const body = (game, x, y, kind = 'rect') => bodyAt(game, kind, x, y).with(Solid).with(component);

  test.each(range(60))('is held from above at any speed (%d)', (seed) => {
    const random = seeded(seed);
    const game = at(random.pick([20, 60, 240]));
    const degrees = random.pick([0, 0, 20, -45, 65]);
    const [ground, kind] = [random.pick(Object.keys(GROUNDS)), random.pick(KINDS)];
    lay(game, ground, through(degrees), { oneWay: true, type: random.pick(['static', 'kinematic']) });
    const y = random.pick([0, 300, 3000, 100_000]);
    const shape = body(game, random.float(-5, 5), -random.float(40, 60), kind).set(Velocity, { y });
    const what = `${kind} on ${ground} at ${degrees} degrees and ${y}`;
    while (game.tick * game.dt < 0.6) {
      game.run(1);
      if (Math.abs(middleOf(shape)) > 380) break;
      expect(shape.bottom, what).toBeLessThan(-middleOf(shape) * tanOf(degrees) + 0.06);
    }
    if (degrees === 0) expectClose([shape.bottom, +shape.get(Solid).grounded], [0, 1], 0.06, what);
    // Only what has slid off the end may be beyond it.
    else if (Math.abs(middleOf(shape)) > 380) expect(middleOf(shape) * degrees, what).toBeLessThan(0);
  });

  test.each(range(60))('flies freely from below, wherever its jump peaks (%d)', (seed) => {
    const random = seeded(seed);
    const [rate, ground, kind] = [[30, 60, 240], Object.keys(GROUNDS), KINDS].map(random.pick);
    const degrees = random.pick([0, 0, 25, -45]);
    // Its feet peak just short of the top, or well inside.
    const peak = random.pick([1, 3, 8, 20]);
    const [x, start] = [degrees === 0 ? random.pick([0, 150, -400]) : 0, random.float(-30, 30)];
    const [met, free] = [true, false].map((withLedge) => {
      const game = at(rate);
      if (withLedge) lay(game, ground, through(degrees), ONE_WAY);
      const shape = body(game, start, 100 + peak - start * tanOf(degrees), kind);
      shape.set(Velocity, { x, y: -Math.sqrt(2 * 980 * 100) });
      return track(game, rate * 0.9, () => [place(shape), +shape.get(Solid).grounded]);
    });
    expectClose(met, free, 1e-6, `${kind} by ${peak} in ${ground} at ${degrees}`);
  });

  test.each(KINDS)('as a %s, jumps through and lands on top', (kind) => {
    for (const ground of Object.keys(GROUNDS)) {
      const game = at();
      lay(game, ground, through(0), ONE_WAY);
      const shape = body(game, 3, 90, kind).set(Velocity, { y: -450 });
      game.run(70);
      expectClose([place(shape), +shape.get(Solid).grounded], [3, 0, 1], 0.06, ground);
    }
  });

  test.each(KINDS)('as a %s, passes from the side at any height, and crosses seams', (kind) => {
    for (const height of [0, 1, 4, 12, 25])
      for (const x of [-70, 333]) {
        const game = at();
        block(game, -500, 0, height === 0 ? 480 : 1000, 10);
        block(game, 20, 0, 480, 10);
        for (const i of range(4)) block(game, i * 10 - 20, -height, 10, 8, ONE_WAY);
        const shape = body(game, -Math.sign(x) * 40.3, 0, kind).set(Velocity, { x });
        for (const [i, seen] of track(game, 70, () => [place(shape), +shape.get(Solid).grounded]).entries())
          expectClose(
            seen,
            [-Math.sign(x) * 40.3 + (x * (i + 1)) / 60, 0, 1],
            0.06,
            `${height} up, at ${x}:`,
          );
      }
  });

  test.each([60, 900, 3000])(
    'is picked up by a ledge that rises at %d, and passed by one that sinks',
    (speed) => {
      for (const drive of ['velocity', 'move']) {
        const game = at();
        block(game, -100, 0, 200, 10);
        const [lifted, passed] = [-50, 50].map((x) => body(game, x, 0));
        const [rising, sinking] = [-1, 1].map((sign) => {
          const ledge = block(game, sign * 50 - 20, -sign * 41, 40, 2, { type: 'kinematic', oneWay: true });
          if (drive === 'velocity') return ledge.with(Velocity, { y: sign * speed });
          game.system(`drive ${sign}`, () => ledge.move(0, (sign * speed) / 60));
          return ledge;
        });
        game.run(60);
        expectClose([lifted.bottom, passed.bottom, sinking.y], [rising.y, 0, speed - 41], 1e-3, drive);
      }
    },
  );

  test('is let through by a ledge that lifts it against a ceiling', () => {
    const game = at();
    block(game, -100, -60, 200, 10);
    block(game, -100, 20, 200, 10);
    block(game, -50, 0, 100, 4, { type: 'kinematic', oneWay: true }).with(Velocity, { y: -60 });
    const shape = body(game, 0, 0);
    expect(Math.min(...track(game, 120, () => shape.top))).toBeCloseTo(-50, 3);
    expectClose(place(shape), [0, 20], 1e-3);
  });

  test('stays on a ledge that tilts', () => {
    const game = at();
    const plank = game.add.rect({ width: 400, height: 6, anchor: 'center' });
    plank.with(Solid, { type: 'kinematic', oneWay: true }).with(Spin, { rate: 20 });
    const shape = body(game, 100, -4);
    game.run(45);
    expect(shape.get(Solid).grounded).toBe(true);
    expectClose(shape.bottom, -shape.right * tanOf(15) - 3.1, 0.1);
  });

  test('finds each member of a group a ledge of its own', () => {
    const game = at();
    const rungs = [0, -20, -40].map((y) => game.add.rect({ x: -50, y, width: 100, height: 4 }));
    game.add
      .group()
      .add(...rungs)
      .with(Solid, { type: 'static', oneWay: true });
    const shape = body(game, 0, -5);
    game.run(30);
    expectClose(shape.bottom, 0, 1e-3);
  });

  test('is held from the other side when gravity is reversed', () => {
    const game = at();
    game.gravity = { x: 0, y: -980 };
    block(game, -50, 0, 100, 10, ONE_WAY);
    const shape = body(game, 0, -20).set(Velocity, { y: 450 });
    game.run(90);
    expectClose([shape.top, +shape.get(Solid).grounded], [10, 1], 1e-3);
  });

  test('is held under rules 1 too', () => {
    const game = blankUnderRules1();
    block(game, -50, 0, 100, 10, ONE_WAY);
    const shape = body(game, 0, 90).set(Velocity, { y: -450 });
    game.run(70);
    expectClose([shape.bottom, +shape.get(Solid).grounded], [0, 1], 1e-3);
  });
});

test.each([0, -120])('a ledge that moves at %d bears a heavy stack and a pile', (y) => {
  const game = at();
  const ledge = block(game, -100, 0, 200, 2, { type: 'kinematic', oneWay: true }).with(Velocity, { y });
  for (const x of [-100, 0, 90]) block(game, x, -2000, 10, 2010);
  const stack = range(5).map((i) =>
    block(game, -60, -30 - i * 40, 20, 20, { type: 'dynamic', mass: 1 + i * 50 }).with(Gravity),
  );
  const pile = range(60).map((i) =>
    game.add
      .circle({ x: 20 + (i % 4) * 17 + i / 10, y: -20 - (i >> 2) * 18, radius: 8 })
      .with(Solid)
      .with(Gravity),
  );
  game.run(240);
  expectClose(
    stack.map((crate) => ledge.y - crate.bottom),
    [0, 20, 40, 60, 80],
    1e-2,
  );
  expectClose(Math.max(...pile.map((ball) => ball.bottom)), ledge.y, 0.1);
});

test('a ball bounces on a ledge, and only its landings are contacts', () => {
  const game = at();
  const ledge = block(game, -50, 0, 100, 10, ONE_WAY);
  const ball = game.add.circle({ y: 50, radius: 5 }).with(Solid, { restitution: 1 }).with(Gravity);
  ball.set(Velocity, { y: -450 });
  const met = [];
  game.onCollision(ball, ledge, {
    begin: (a, b, { normal }) => met.push([normal, Math.sign(ball.get(Velocity).y)]),
  });
  game.run(100);
  expectClose(met, [0, 1, -1, 0, 1, -1]);
});

test('without gravity, above is the top of the screen; and a dynamic solid is never one-way', () => {
  const game = at();
  game.gravity = { x: 0, y: 0 };
  block(game, -100, 0, 200, 10, ONE_WAY);
  const [down, up] = [-1, 1].map((side) =>
    bodyAt(game, 'rect', side * 50, side * 50)
      .with(Solid)
      .with(Velocity, { y: side * -120 }),
  );
  const crate = block(game, 40, -50, 20, 20, { type: 'dynamic', oneWay: true }).with(Velocity);
  game.run(60);
  expectClose([down.bottom, up.top - crate.bottom, crate.get(Velocity).y], [0, 0, -60], 1e-3);
});

describe('dropping', () => {
  test.each(range(200))('passes only the ledge that is stood on (%d)', (seed) => {
    const random = seeded(seed);
    const [rate, ground, kind] = [[30, 60, 240], Object.keys(GROUNDS), KINDS].map(random.pick);
    const game = at(rate);
    const [degrees, gap, x] = [
      [0, 0, 30, -45],
      [1, 4, 12, 60],
      [0, 0, 120, -200],
    ].map(random.pick);
    for (const y of [0, gap, 2 * gap]) lay(game, ground, through(degrees, y), ONE_WAY);
    const hero = bodyAt(game, kind, random.float(-20, 20), -40).with(Walker);
    game.run(rate * 0.5);
    const depth = () => hero.bottom + middleOf(hero) * tanOf(degrees);
    const start = depth();
    hero.set(Velocity, { x }).set(Walker, { drop: true });
    game.run(rate);
    const { drop, grounded } = hero.get(Walker);
    const what = `${kind} at ${x} on ${ground} at ${degrees} degrees:`;
    expectClose([depth() - start, +drop, +grounded], [gap, 0, 1], 1e-3, what);
  });

  test.each([-240, 240])('works on a lift that moves at %d', (y) => {
    const game = at();
    const lift = block(game, -50, 0, 100, 10, { type: 'kinematic', oneWay: true }).with(Velocity);
    const hero = bodyAt(game, 'rect', 0, 0).with(Walker);
    game.run(2);
    lift.set(Velocity, { y });
    game.run(5);
    hero.set(Walker, { drop: true });
    expect(track(game, 30, () => hero.get(Walker).grounded)).not.toContain(true);
    expect(hero.top).toBeGreaterThan(lift.bottom);
  });

  test('does nothing on other ground or in the air, and is not kept for later', () => {
    const game = at();
    block(game, -50, 0, 50, 10);
    block(game, 0, 0, 200, 10, ONE_WAY);
    const heroes = [
      [-30, 0],
      [0, 0],
      [100, -20],
    ].map(([x, y]) => bodyAt(game, 'rect', x, y).with(Walker));
    game.run(2);
    for (const hero of heroes) hero.set(Walker, { drop: true });
    game.run(30);
    expectClose(
      heroes.map(({ bottom }) => bottom),
      [0, 0, 0],
    );
  });

  test('comes before a jump that is asked for with it', () => {
    const game = at();
    block(game, -50, 0, 100, 10, ONE_WAY);
    const hero = bodyAt(game, 'rect', 0, 0).with(Walker);
    game.run(2);
    hero.set(Walker, { drop: true, jump: 400 });
    expect(track(game, 20, () => hero.get(Walker).jumped || hero.bottom <= 0)).not.toContain(true);
  });
});
