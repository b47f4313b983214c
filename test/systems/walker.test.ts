import { Collider, Gravity, Solid, Velocity, Walker } from 'escapement';
import { describe, expect, test } from 'vitest';
import { blank, blankUnderRules1, expectClose, expectRefusal, range, seeded } from '../support/index.js';
import { block, BODIES, bodyAt, GROUNDS, heightAt, lay, middleOf, tanOf, track } from '../support/walkers.js';

const KINDS = Object.keys(BODIES);
const RATES = [20, 30, 60, 60, 144, 240];
const at = (tickRate) => blank(undefined, { tickRate, capacity: 1024 });
const walker = (game, x, y, kind = 'rect', values = {}) => bodyAt(game, kind, x, y).with(Walker, values);
const grounded = (shape) => shape.get(Solid).grounded && shape.get(Walker).grounded;
const floor = (game) => block(game, -2000, 0, 4000, 50);
const slope = (degrees, half = 300) => [
  [-half, half * tanOf(degrees)],
  [half, -half * tanOf(degrees)],
];
function land(game, shape) {
  for (let tick = 0; tick < 1000 && !grounded(shape); tick++) game.run(1);
  expect(grounded(shape)).toBe(true);
  return shape;
}

/** The ways to go across at a speed. Each returns what to call before every tick. */
const STEERING = {
  always: (game, hero, x) => () => hero.set(Velocity, { x }),
  once: (game, hero, x) => (hero.set(Velocity, { x }), () => {}),
  move: (game, hero, x) => () => hero.move(x * game.dt, 0),
};

describe('slopes', () => {
  test.each(Object.keys(GROUNDS))('it stands where it lands, on %s', (ground) => {
    for (const [i, degrees] of [45, -45, 30, -30, 44.5, 10, -3, 0].entries())
      for (const kind of KINDS) {
        const game = at(RATES[i % RATES.length]);
        lay(game, ground, slope(degrees, 100));
        const hero = land(game, walker(game, 7, -60, kind));
        const { y } = hero;
        const what = `${kind} at ${degrees}`;
        const seen = track(game, 20, () => [middleOf(hero), hero.y, +grounded(hero), hero.get(Velocity)]);
        expectClose(
          seen,
          range(20).map(() => [7, y, 1, 0, 0]),
          1e-6,
          what,
        );
      }
  });

  test.each(range(120))('it follows hills at its speed, and stops dead (%d)', (seed) => {
    const random = seeded(seed);
    const game = at(random.pick(RATES));
    const points = [[-700, 0]];
    while (points.at(-1)[0] < 700) {
      const [[x, y], run] = [points.at(-1), random.float(30, 150)];
      points.push([x + run, y + run * tanOf(random.pick([45, -45, 0, random.float(-45, 45)]))]);
    }
    const oneWay = seed % 4 === 3;
    const [ground, kind] = [random.pick(Object.keys(GROUNDS)), random.pick(KINDS)];
    lay(game, ground, points, { oneWay });
    const hero = land(game, walker(game, 0, heightAt(points, 0) - 20, kind));
    const speed = random.pick([-1, 1]) * random.pick([40, 200, 200, 600, 1200]);
    const steer = STEERING[random.pick(Object.keys(STEERING))](game, hero, speed);
    const what = `${kind} on ${ground} at ${speed}`;
    for (let tick = 1; tick < 300 && Math.abs(middleOf(hero)) < 550; tick++) {
      steer();
      game.run(1);
      const x = middleOf(hero);
      const { wall, ceiling, crushed } = hero.get(Walker);
      expectClose(
        [x, +grounded(hero), wall, +ceiling, +crushed],
        [speed * tick * game.dt, 1, 0, 0, 0],
        1e-4,
        what,
      );
      const corners = [x - 10, x + 10, ...points.map(([px]) => px).filter((px) => Math.abs(px - x) < 10)];
      const highest = Math.min(...corners.map((px) => heightAt(points, px)));
      if (kind === 'rect') expectClose(hero.bottom, highest, 1e-3, what);
      expect(hero.bottom, what).toBeGreaterThan(highest - 1e-3);
      expect(hero.bottom, what).toBeLessThan(heightAt(points, x) + 0.06);
    }
    const { x, y } = hero.set(Velocity, { x: 0 });
    for (const seen of track(game, 5, () => [hero.x, hero.y, +grounded(hero)]))
      expectClose(seen, [x, y, 1], 1e-4, what);
  });

  test.each([46, 50, 60, 80])('a slope of %d degrees is slid down, and not climbed', (degrees) => {
    for (const ground of Object.keys(GROUNDS))
      for (const [i, kind] of KINDS.entries()) {
        const game = at(60);
        const run = 200 / tanOf(degrees);
        floor(game);
        lay(game, ground, [
          [0, 0],
          [run, -200],
        ]);
        const what = `${kind} on ${ground}`;
        const hero = walker(game, run / 2 - 10, -125, kind);
        game.system('push', () => game.tick > 60 * (i % 2) && hero.set(Velocity, { x: 100 + i * 100 }));
        const heights = track(game, 120, () => (grounded(hero) && hero.bottom < -1e-3 ? NaN : hero.bottom));
        expect(
          heights.every((y, k) => y >= (heights[k - 1] ?? -200) - 1e-3),
          what,
        ).toBe(true);
        expectClose([heights[59], hero.bottom, hero.get(Walker).wall], [0, 0, 1], 1e-3, what);
      }
  });

  test('maxSlope sets what is ground', () => {
    const outcomes = [19, 20, 70].flatMap((maxSlope) =>
      [20, 70].map((degrees) => {
        const game = at(60);
        lay(game, 'polygons', slope(degrees));
        const hero = walker(game, 0, -30, 'rect', { maxSlope });
        game.run(30);
        return grounded(hero) && hero.x === -10;
      }),
    );
    expect(outcomes).toEqual([false, false, true, false, true, true]);
  });

  test.each(KINDS)('a %s in a steep notch stands, and can jump out', (kind) => {
    const game = at(60);
    lay(game, 'terrain', [
      [-100, -200],
      [0, 0],
      [60, -200],
    ]);
    const hero = land(game, walker(game, -20, -150, kind));
    const { y } = hero;
    expectClose(
      track(game, 30, () => [hero.y, +grounded(hero)]),
      range(30).map(() => [y, 1]),
      1e-3,
    );
    hero.set(Walker, { jump: 300 });
    game.run(10);
    expect(hero.y).toBeLessThan(y - 30);
  });
});

describe('steps and ledges', () => {
  test.each(KINDS)('a %s climbs and descends stairs of up to stepHeight, and no more', (kind) => {
    // Its sloping soles are ramps of their own.
    const bevel = kind === 'hexagon' ? 4 : 0;
    for (const [rise, stepHeight] of [
      [1, 8],
      [5, 8],
      [8, 8],
      [8.5 + bevel, 8],
      [14, 14],
      [15 + bevel, 14],
      [3 + bevel, 0],
    ])
      for (const speed of [25, 200, 900]) {
        const game = at(60);
        floor(game);
        for (const i of range(3)) block(game, 20 + i * 24, -rise * (i + 1), 200, rise);
        const hero = land(game, walker(game, 0, 0, kind, { stepHeight }));
        const what = `${rise} at ${speed}`;
        const ticks = Math.round((90 * 60) / speed);
        hero.set(Velocity, { x: speed });
        const walls = track(game, ticks, () => (grounded(hero) ? hero.get(Walker).wall : NaN));
        if (rise > stepHeight) {
          expectClose([hero.bottom, walls.at(-1), hero.get(Velocity).x], [0, 1, 0], 1e-3, what);
          continue;
        }
        expectClose([middleOf(hero), hero.bottom, walls], [90, -3 * rise, walls.map(() => 0)], 1e-3, what);
        hero.set(Velocity, { x: -speed });
        expect(
          track(game, ticks, () => grounded(hero)),
          what,
        ).not.toContain(false);
        expectClose([middleOf(hero), hero.bottom], [0, 0], 1e-3, what);
      }
  });

  test.each(KINDS)('a %s takes stairs whose treads are narrower than it is', (kind) => {
    for (const [tread, rise] of [
      [4, 4],
      [8, 8],
      [12, 8],
      [10, 6],
      [5, 8],
    ]) {
      const game = at(60);
      floor(game);
      for (const i of range(12)) block(game, 20 + i * tread, -rise * (i + 1), 400, rise);
      const hero = land(game, walker(game, 0, 0, kind));
      for (const x of [180, -180]) {
        const what = `${tread} by ${rise} at ${x}`;
        hero.set(Velocity, { x });
        expect(
          track(game, 60, () => grounded(hero)),
          what,
        ).not.toContain(false);
        expectClose([middleOf(hero), hero.bottom], x > 0 ? [180, -12 * rise] : [0, 0], 0.06, what);
      }
    }
  });

  test('a step with no room above it is a wall', () => {
    const game = at(60);
    floor(game);
    block(game, 50, -6, 100, 6);
    block(game, 0, -50, 200, 16);
    const hero = walker(game, 0, 0).set(Velocity, { x: 200 });
    game.run(60);
    expectClose([hero.right, hero.bottom, hero.get(Walker).wall], [50, 0, 1]);
  });

  test.each([60, 200, 900])('at %d it falls off a ledge freely, and is not pulled down', (x) => {
    const game = at(60);
    block(game, -100, 0, 130.5, 50);
    block(game, -100, 12, 3000, 50);
    const hero = walker(game, 0, 0).set(Velocity, { x });
    const lastOn = Math.floor(40.5 / (x / 60));
    const fallen = (tick, n = Math.max(tick - lastOn, 0)) => Math.min((980 * n * (n + 1)) / 7200, 12);
    expectClose(
      track(game, 70, () => [middleOf(hero), hero.bottom, +grounded(hero)]),
      range(70).map((i) => [(x * (i + 1)) / 60, fallen(i + 1), +(fallen(i + 1) % 12 === 0)]),
      1e-6,
    );
  });
});

describe('carriers', () => {
  /** The ways to move a deck to and fro at a velocity, turning round every half second. */
  const DRIVES = {
    velocity(game, deck, x, y) {
      deck.with(Velocity, { x, y });
      game.every(500, () => deck.set(Velocity, { x: -deck.get(Velocity).x, y: -deck.get(Velocity).y }));
    },
    tween: (game, deck, x, y) =>
      game.tween(
        deck,
        { x: deck.x + x / 2, y: deck.y + y / 2 },
        { duration: 500, ease: 'linear', yoyo: true, repeat: Infinity },
      ),
    move(game, deck, x, y) {
      let step = game.dt;
      game.every(500, () => void (step = -step));
      game.system('drive', () => deck.move(x * step, y * step));
    },
    group: (game, deck, x, y) => DRIVES.tween(game, game.add.group().add(deck), x, y),
  };

  test.each(range(100))('it stays on a deck that turns round, standing or walking (%d)', (seed) => {
    const random = seeded(seed);
    const game = at(random.pick(RATES));
    const [kind, drive] = [random.pick(KINDS), random.pick(Object.keys(DRIVES))];
    const degrees = random.pick([0, 0, 30, -45]);
    const early = seed % 2 === 0 && walker(game, 0, -15, kind);
    const [deck] = lay(game, 'planks', slope(degrees), { type: 'kinematic', oneWay: seed % 3 === 0 });
    const hero = land(game, early || walker(game, 0, -15, kind));
    const [x, y] = [random.pick([0, 240, -800]), random.pick([0, 120, 240, -240, 800, -800])];
    const speed = random.pick([0, 0, 100]);
    const offset = () => [hero.x - deck.x - (deck.parent?.x ?? 0), hero.y - deck.y - (deck.parent?.y ?? 0)];
    const start = offset();
    DRIVES[drive](game, deck, x, y);
    hero.set(Velocity, { x: speed });
    for (let tick = 1; tick * game.dt < 1.6; tick++) {
      game.run(1);
      const walked = speed * tick * game.dt;
      expectClose(
        [offset(), +grounded(hero), +hero.get(Walker).crushed],
        [start[0] + walked, start[1] - walked * tanOf(degrees), 1, 0],
        1e-3,
        `${kind} by ${drive} at ${x}, ${y}, in tick ${tick}:`,
      );
    }
  });

  test.each(['static', 'kinematic'])('in one group with a %s deck, it is moved once', (type) => {
    const game = at(60);
    const hero = walker(game, 0, 0);
    const group = game.add.group().add(block(game, -50, 0, 100, 10, { type }), hero);
    land(game, hero);
    DRIVES.move(game, group, 300, -240);
    expectClose(
      track(game, 100, () => [hero.x, hero.y, +grounded(hero)]),
      range(100).map(() => [-10, -30, 1]),
      1e-6,
    );
  });

  test.each([
    [0, -240],
    [200, 240],
    [240, 0],
  ])('it stays on crates and walkers on a lift at %d, %d', (x, y) => {
    for (const stack of [
      [Gravity],
      [Walker],
      [Gravity, Gravity],
      [Walker, Gravity],
      [Gravity, Walker, Walker],
    ]) {
      const game = at(60);
      const hero = walker(game, 0, -20 * stack.length);
      const deck = block(game, -300, 0, 600, 10, { type: 'kinematic' });
      const below = stack.map((component, i) =>
        block(game, -300, -20 * (i + 1), 600, 20, { type: 'dynamic' }).with(component),
      );
      game.run(5);
      DRIVES.velocity(game, deck, x, y);
      const top = below.at(-1);
      expectClose(
        track(game, 150, () => [
          hero.x - top.x,
          hero.bottom - top.y,
          +grounded(hero),
          +hero.get(Walker).crushed,
        ]),
        range(150).map(() => [290, 0, 1, 0]),
        1e-3,
        stack.map(({ name }) => name).join(),
      );
    }
  });

  test('it rides a walker over a hill, and a crate that another pushes', () => {
    const game = at(60);
    floor(game);
    lay(game, 'terrain', [
      [50, 0],
      [100, -50],
      [150, 0],
    ]);
    const mule = walker(game, 0, 0);
    const crate = block(game, -100, -30, 40, 30, { type: 'dynamic' }).with(Gravity);
    const riders = [walker(game, 0, -30), walker(game, -85, -30)];
    const pusher = walker(game, -30, 0);
    game.run(3);
    game.system('go', () => [mule.set(Velocity, { x: 200 }), pusher.set(Velocity, { x: -200 })]);
    expectClose(
      track(game, 90, () =>
        [mule, crate].map((under, i) => [
          riders[i].x - under.x,
          riders[i].bottom - under.y,
          +grounded(riders[i]),
        ]),
      ),
      range(90).map(() => [0, 0, 1, 5, 0, 1]),
      1e-3,
    );
    expect([mule.x > 280, crate.x < -300, pusher.get(Walker).wall]).toEqual([true, true, -1]);
  });

  test.each([
    [200, 0],
    [0, -600],
    [-200, 100],
  ])('a jump from a deck at %d, %d comes down where it began', (x, y) => {
    const game = at(60);
    const deck = block(game, -30, 0, 60, 10, { type: 'kinematic' }).with(Velocity);
    const hero = land(game, walker(game, 0, 0));
    deck.set(Velocity, { x, y });
    game.run(10);
    hero.set(Velocity, { y: -450 });
    const heights = track(game, 90, () => deck.y - hero.bottom);
    expect(Math.max(...heights)).toBeGreaterThan(95);
    expectClose([hero.x - deck.x, heights.at(-1)], [20, 0], 1e-6);
  });

  test.each([240, -240])(
    'put on a lift that is already going at %d, it is carried from the first tick',
    (y) => {
      const game = at(60);
      const lift = block(game, -50, 0, 100, 10, { type: 'kinematic' }).with(Velocity, { y });
      const hero = walker(game, 0, 0);
      expectClose(
        track(game, 9, () => [hero.bottom - lift.y, +grounded(hero)]),
        range(9).map(() => [0, 1]),
      );
    },
  );

  test('a wall holds it back on a deck, and a floor takes it off a sinking one', () => {
    const game = at(60);
    block(game, 50, -100, 20, 99);
    block(game, 45, 40, 100, 10);
    const deck = block(game, -200, 0, 248, 10, { type: 'kinematic' }).with(Velocity);
    const hero = land(game, walker(game, 0, 0));
    deck.set(Velocity, { x: 120 });
    game.run(40);
    deck.set(Velocity, { x: 0, y: 240 });
    expect(track(game, 30, () => grounded(hero) && !hero.get(Walker).crushed)).not.toContain(false);
    expectClose([hero.right, hero.bottom], [50, 40]);
  });
});

describe('among dynamic solids', () => {
  test('it walks over a row of stacks without moving them', () => {
    const game = at(60);
    floor(game);
    const crates = range(16).map((i) =>
      block(game, (i >> 1) * 20, -20 - 20 * (i & 1), 20, 20, { type: 'dynamic' }).with(Gravity),
    );
    const hero = land(game, walker(game, 10, -45)).set(Velocity, { x: 140 });
    expect(track(game, 60, () => grounded(hero))).not.toContain(false);
    expectClose([hero.x, crates.map(({ x }) => x)], [140, range(16).map((i) => (i >> 1) * 20)], 1e-4);
  });

  test('a blow moves it but does not set it sliding, and a load does not push it downhill', () => {
    const game = at(60);
    floor(game);
    lay(game, 'polygons', [
      [500, 0],
      [700, -150],
    ]);
    const [hit, laden] = [walker(game, 0, 0), walker(game, 600, -90)];
    block(game, -60, -20, 20, 20, { type: 'dynamic' }).with(Gravity).set(Velocity, { x: 300 });
    const load = block(game, 590, -160, 20, 20, { type: 'dynamic', mass: 5 }).with(Gravity);
    game.run(120);
    expect(hit.x).toBeGreaterThan(-10);
    expect(hit.x).toBeLessThan(10);
    expectClose([hit.get(Velocity).x, laden.x, +grounded(laden)], [0, 590, 1], 1e-6);
    expectClose(load.bottom, laden.top, 1);
  });

  test('it pushes a crate uphill, which is a wall to it', () => {
    const game = at(60);
    lay(game, 'polygons', slope(30));
    const crate = block(game, 20, -50, 20, 20, { type: 'dynamic' }).with(Gravity);
    const hero = walker(game, 0, -10);
    game.system('push', () => hero.set(Velocity, { x: 200 }));
    game.run(30);
    expectClose(
      track(game, 40, () => [crate.x - hero.right, +grounded(hero), hero.get(Walker).wall]),
      range(40).map(() => [0, 1, 1]),
      1e-3,
    );
    expect(hero.x).toBeGreaterThan(150);
  });

  test('one that jumps with another on its head stops when that one meets the ceiling', () => {
    const game = at(60);
    floor(game);
    block(game, -90, -90, 180, 10);
    const [lower, upper] = [0, -30].map((y) => walker(game, 0, y));
    game.run(3);
    lower.set(Walker, { jump: 450 });
    const seen = track(game, 30, () => [upper.top, upper.bottom - lower.top, +upper.get(Walker).crushed]);
    expectClose(Math.min(...seen.map(([top]) => top)), -80, 1e-3);
    expectClose(
      seen.map(([, ...rest]) => rest),
      range(30).map(() => [0, 0]),
      1e-3,
    );
  });

  test('two that start in one place part, and stay on the floor', () => {
    const game = at(60);
    floor(game);
    const twins = range(2).map(() => walker(game, 0, 0, 'image'));
    game.run(90);
    expect(Math.max(Math.abs(twins[0].x - twins[1].x), Math.abs(twins[0].y - twins[1].y))).toBeCloseTo(20, 3);
    expect(twins.map(grounded)).toEqual([true, true]);
    expectClose(Math.max(twins[0].bottom, twins[1].bottom), 0, 1e-3);
  });
});

describe('reports', () => {
  test.each(KINDS)('a %s reports the walls and the ceiling of a room of tiles', (kind) => {
    const game = at(60);
    for (const i of range(10))
      for (const [x, y] of [
        [i, 0],
        [i, -6],
        [-1, -i],
        [10, -i],
      ])
        block(game, x * 16, y * 16, 16, 16);
    const hero = land(game, walker(game, 80, -1, kind));
    const read = () => [hero.get(Walker).wall, +hero.get(Walker).ceiling, +hero.get(Walker).crushed];
    expect(read()).toEqual([0, 0, 0]);
    for (const side of [1, -1]) {
      hero.set(Velocity, { x: side * 5000 });
      game.run(5);
      expectClose([read(), middleOf(hero)], [side, 0, 0, 80 + side * 70], 0.06);
      hero.set(Velocity, { y: -450 });
      const seen = track(game, 40, () => (hero.set(Velocity, { x: side * 100 }), [...read(), hero.top]));
      expect(seen.every(([wall]) => wall === side)).toBe(true);
      expectClose(
        seen.filter(([, ceiling]) => ceiling),
        [side, 1, 0, -80],
        0.06,
      );
    }
  });

  test.each(KINDS)('a %s is crushed once there is no room, and stays out of what is static', (kind) => {
    const presses = {
      piston: (game) => [
        block(game, -50, -140, 100, 100, { type: 'kinematic' }).with(Velocity, { y: 60 }),
        (it) => -it.bottom,
      ],
      ram: (game) => [
        block(game, -140, -100, 100, 99, { type: 'kinematic' }).with(Velocity, { x: 60 }),
        (it) => 30 - it.right,
      ],
      lift: (game) => [
        block(game, -25, 0, 50, 100, { type: 'kinematic' }).with(Velocity, { y: -60 }),
        (it) => it.top + 60,
      ],
    };
    for (const [name, press] of Object.entries(presses)) {
      const game = at(60);
      floor(game);
      block(game, 30, -100, 2, 100);
      block(game, -100, -62, 200, 2);
      const hero = walker(game, 0, 0, kind);
      const size = name === 'ram' ? 20 : hero.bottom - hero.top;
      const [presser, roomOf] = press(game);
      while (roomOf(presser) > size - 5) {
        game.run(1);
        const room = roomOf(presser) - size;
        if (Math.abs(room) > 0.1) expect(hero.get(Walker).crushed, `${name}, ${room}`).toBe(room < 0);
        expect(Math.max(hero.bottom, hero.right - 30, -60 - hero.top), name).toBeLessThan(0.06);
      }
      presser.remove();
      game.run(1);
      expect(hero.get(Walker).crushed).toBe(false);
    }
  });

  test.each([900, 2400, 9000])('a thin ram at %d crushes it against a wall, and not in the open', (x) => {
    const outcomes = [10, 90_000].map((wall) => {
      const game = at(60);
      floor(game);
      block(game, wall, -50, 30, 50);
      block(game, -100, -50, 4, 50, { type: 'kinematic' }).with(Velocity, { x });
      const hero = walker(game, 0, 0);
      return track(game, 12, () => hero.get(Walker).crushed).includes(true);
    });
    expect(outcomes).toEqual([true, false]);
  });

  test('it is crushed by a crate that a ram drives', () => {
    const game = at(60);
    floor(game);
    block(game, 10, -100, 20, 100);
    const hero = walker(game, 0, 0);
    block(game, -30, -20, 20, 20, { type: 'dynamic' }).with(Gravity);
    block(game, -90.5, -100, 50, 99, { type: 'kinematic' }).with(Velocity, { x: 60 });
    expect(track(game, 14, () => hero.get(Walker).crushed)).toEqual(range(14).map((i) => i >= 10));
  });

  test('a ram drives it up a slope, and leaves it standing', () => {
    const game = at(60);
    floor(game);
    lay(game, 'polygons', [
      [20, 0],
      [220, -200],
    ]);
    const hero = walker(game, 0, 0);
    const ram = block(game, -30, -400, 10, 399, { type: 'kinematic' }).with(Velocity, { x: 120 });
    expect(track(game, 60, () => grounded(hero) && !hero.get(Walker).crushed)).not.toContain(false);
    ram.set(Velocity, { x: 0 });
    game.run(30);
    expectClose([hero.x, hero.bottom], [100, -100], 1e-3);
  });

  test('its contact with the ground begins once, and has the normal of the slope', () => {
    const game = at(60);
    const [ground] = lay(game, 'polygons', slope(30));
    const hero = walker(game, 0, -30, 'circle').set(Velocity, { x: -100 });
    const events = [];
    game.onCollision(hero, ground, {
      begin: (a, b, { normal }) => events.push(normal),
      end: () => events.push(0),
    });
    game.run(100);
    expectClose(events, [0.5, Math.sqrt(3) / 2]);
  });
});

describe('jumps', () => {
  test.each([30, 60, 144])(
    'a request and a velocity give the arc of a plain solid, at %d ticks a second',
    (rate) => {
      const arcs = [
        [Gravity, Velocity, { y: -450 }],
        [Walker, Velocity, { y: -450 }],
        [Walker, Walker, { jump: 450 }],
      ].map(([component, asked, values]) => {
        const game = at(rate);
        floor(game);
        const hero = bodyAt(game, 'rect', 0, 0).with(Solid).with(component).set(Velocity, { x: 90 });
        game.run(3);
        hero.set(asked, values);
        return track(game, rate, () => [hero.x, hero.y, +hero.get(Solid).grounded]);
      });
      expectClose(arcs.slice(1), [arcs[0], arcs[0]], 1e-6);
    },
  );

  /** The ticks in which it jumps, if it asks in the given ones. */
  const jumpsOf = (game, hero, asks, ticks) =>
    range(ticks).filter((tick) => {
      if (asks.includes(tick)) hero.set(Walker, { jump: 300 });
      game.run(1);
      return hero.get(Walker).jumped;
    });

  test.each([
    [100, 6],
    [50, 3],
    [0, 0],
  ])('a grace of %d ms is %d ticks, before landing and after leaving', (grace, ticks) => {
    // The first tick that begins on the ground, after a fall of 50.
    const landing = range(60).find((n) => (980 * n * (n + 1)) / 7200 >= 50);
    for (const wait of range(9)) {
      const game = at(60);
      const ground = floor(game);
      const hero = walker(game, 0, -50, 'rect', { grace });
      expect(jumpsOf(game, hero, [landing - wait], 80), `${wait} early`).toEqual(
        wait <= ticks ? [landing] : [],
      );
      ground.remove();
      expect(jumpsOf(game, hero, [wait, wait + 1], 20), `${wait} late`).toEqual(wait <= ticks ? [wait] : []);
    }
  });

  test('a run uphill does not swallow a jump, and a trampoline bounces it', () => {
    const game = at(60);
    lay(game, 'polygons', slope(45));
    block(game, 1000, 0, 100, 10, { restitution: 1 });
    const runner = land(game, walker(game, 0, -15)).set(Velocity, { x: 100, y: -450 });
    const bouncer = walker(game, 1050, -100);
    const seen = track(game, 70, () => [-runner.right - runner.bottom, bouncer.bottom]);
    expect(Math.max(...seen.map(([height]) => height))).toBeGreaterThan(55);
    expect(Math.min(...seen.slice(40).map(([, y]) => y))).toBeLessThan(-90);
  });
});

describe('gravity', () => {
  /** A hill, a step and a wall, with everything turned by an angle. Gives the walker's way, turned back. */
  function course(degrees, scale = 1) {
    const game = at(60);
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const turn = ([x, y], sign = 1) => ({ x: x * cos - sign * y * sin, y: sign * x * sin + y * cos });
    game.gravity = turn([0, 980 * scale]);
    const top = [
      [-50, 0],
      [30, 0],
      [70, -40],
      [130, 0],
      [160, 0],
      [160, -5],
      [220, -5],
      [220, -90],
      [240, -90],
      [240, 30],
      [-50, 30],
    ];
    game.add.polygon({ points: top.map((point) => turn(point)) }).with(Solid, { type: 'static' });
    const hero = game.add
      .circle({ ...turn([0, -12]), radius: 10 })
      .with(Walker)
      .set(Gravity, { scale });
    hero.set(Velocity, turn([170, 0]));
    return track(game, 100, () => [turn([hero.x, hero.y], -1), +grounded(hero)]);
  }

  test.each([
    [180, 1],
    [90, 1],
    [-90, 1],
    [33, 1],
    [180, -1],
  ])('turned by %d, with scale %d, all goes the same', (degrees, scale) => {
    expectClose(course(0).at(-1), [210, -15, 1], 1e-6);
    expectClose(course(degrees, scale), course(0), 1e-3);
  });

  test('without any, it slides along what it meets, and is not held to the ground', () => {
    const game = at(60);
    game.gravity = { x: 0, y: 0 };
    block(game, -50, 0, 100, 10);
    block(game, -50, 5, 200, 10);
    block(game, 150, -100, 10, 200);
    const hero = walker(game, 0, -10).set(Velocity, { x: 100, y: 100 });
    game.run(20);
    expectClose([hero.bottom, +grounded(hero), hero.get(Velocity)], [0, 1, 100, 0]);
    game.run(100);
    expectClose([hero.right, hero.bottom, +grounded(hero), hero.get(Walker).wall], [150, 0, 0, 1]);
  });
});

describe('the component', () => {
  test('it brings what it needs, in any order, and leaves nothing behind', () => {
    const hashes = [[Walker], [Solid, Gravity, Walker], [Walker, Gravity, Solid]].map((components) => {
      const game = at(60);
      floor(game);
      const hero = components.reduce(
        (shape, component) => shape.with(component),
        bodyAt(game, 'rect', 0, -9),
      );
      land(game, hero);
      return game.hash();
    });
    expect(new Set(hashes).size).toBe(1);
    const [former, plain] = [Walker, Gravity].map((component) => {
      const game = at(60);
      const hero = bodyAt(game, 'rect', 0, 0).with(Solid).with(component);
      game.run(1);
      hero.without(Walker).teleport(0, 0).set(Velocity, { y: 0 });
      game.run(1);
      return game.hash();
    });
    expect(former).toBe(plain);
  });

  test('bad input is refused', () => {
    const game = at(60);
    const hero = walker(game, 0, 0);
    for (const values of [
      { maxSlope: 90 },
      { maxSlope: -1 },
      { stepHeight: NaN },
      { jump: -450 },
      { grace: -1 },
      { drop: 'yes' },
    ])
      expectRefusal(game, () => hero.set(Walker, values), 'invalid-value', /Walker\./);
    expectRefusal(game, () => hero.set(Solid, { oneWay: 'up' }), 'invalid-value', /Solid\.oneWay/);
    expectRefusal(game, () => hero.set(Walker, { slope: 3 }), 'unknown-option', /maxSlope/);
    expectRefusal(game, () => hero.without(Solid), 'in-use');
  });

  test('one that is sunk in tiles comes up, and one that is empty, masked or not dynamic does no harm', () => {
    const game = at(60);
    for (const i of range(8)) block(game, i * 32 - 128, 0, 32, 32);
    const [sunk, ghost] = [walker(game, 0, 14), walker(game, 50, 0).set(Collider, { mask: 0 })];
    const [empty, fixed] = [
      game.add.group().with(Walker),
      walker(game, 900, 0).set(Solid, { type: 'kinematic' }),
    ];
    game.run(30);
    expectClose([sunk.bottom, +grounded(sunk), +sunk.get(Walker).crushed], [0, 1, 0]);
    expectClose(
      [ghost.bottom, empty.y, fixed.bottom],
      range(3).map(() => (980 * 30 * 31) / 7200),
      1e-6,
    );
  });

  test.each(['teleport', 'moveTo'])('%s takes it off a moving deck with none of its motion', (call) => {
    const game = at(60);
    block(game, -50, 0, 100, 10, { type: 'kinematic' }).with(Velocity, { x: 200, y: -100 });
    const hero = walker(game, 0, 0);
    game.run(10);
    hero[call](500, 500);
    game.run(10);
    expectClose([hero.x, hero.y], [500, 500 + (980 * 110) / 7200], 1e-6);
  });

  test('under rules 1 it stands on slopes, rides lifts and drops', () => {
    const game = blankUnderRules1();
    lay(game, 'polygons', slope(30, 100));
    const lift = block(game, 500, 0, 100, 10, { type: 'kinematic', oneWay: true }).with(Velocity, {
      y: -240,
    });
    const [stander, rider] = [walker(game, 0, -10), walker(game, 550, 0)];
    game.run(30);
    lift.set(Velocity, { y: 240 });
    game.run(1);
    expectClose([stander.x, +grounded(stander), rider.bottom - lift.y], [-10, 1, 0], 1e-6);
    rider.set(Walker, { drop: true });
    game.run(30);
    expect(rider.top).toBeGreaterThan(lift.bottom);
  });
});

describe('history', () => {
  /** Walkers that run, jump and drop at random among hills, ledges, lifts and crates. */
  function playground(game) {
    const random = seeded(5);
    game.scenes.add('pause', () => {
      floor(game);
      walker(game, 0, -5);
    });
    game.scenes.add('play', () => {
      lay(game, 'terrain', [
        [-300, -2000],
        [-290, 0],
        [-200, 0],
        [-120, -60],
        [0, 0],
        [290, 0],
        [300, -2000],
      ]);
      lay(
        game,
        'tiles',
        [
          [0, -50],
          [200, -50],
        ],
        { oneWay: true },
      );
      for (const oneWay of [true, false]) {
        const lift = block(game, oneWay ? -280 : 200, -45, 70, 10, { type: 'kinematic', oneWay });
        game.tween(lift, { x: lift.x + 20, y: -160 }, { duration: 500, yoyo: true, repeat: Infinity });
      }
      for (const i of range(4)) block(game, i * 120 - 250, -150, 24, 24, { type: 'dynamic' }).with(Gravity);
      const all = (game.state.all = KINDS.map((kind, i) => walker(game, i * 70 - 250, -200, kind)));
      const deeds = range(997).map(() => [random.int(12), random.float(-300, 300)]);
      game.system('steer', () => {
        for (const hero of all) {
          const [deed, x] = deeds[game.state.turn++ % deeds.length];
          if (deed === 0) hero.set(Velocity, { x });
          hero.set(Walker, { jump: deed === 1 && x > 100 ? 400 : 0, drop: deed === 2 });
        }
      });
    });
    game.scenes.go('play');
  }
  const start = () => blank(playground, { state: { turn: 0, all: [] }, history: true });
  const read = ({ state }) => state.all.map((hero) => [hero.x, hero.y, hero.get(Velocity), hero.get(Walker)]);

  test('a seek or a restore to any tick goes on the same', () => {
    const game = start();
    const hashes = track(game, 240, () => game.hash());
    for (let tick = 238; tick > 0; tick -= 3) {
      game.seek(tick);
      const snapshot = game.snapshot();
      game.run(2);
      game.restore(snapshot);
      expect(track(game, 2, () => game.hash())).toEqual(hashes.slice(tick, tick + 2));
    }
  });

  test('paused after every tick, it goes on as if never paused', () => {
    const [paused, steady] = [start(), start()];
    for (const tick of range(240)) {
      paused.scenes.push('pause');
      paused.run(1 + (tick % 3));
      paused.scenes.pop();
      paused.run(1);
      steady.run(paused.state.turn / KINDS.length - steady.tick);
      expect(read(paused)).toEqual(read(steady));
    }
    expect(steady.tick).toBe(240);
  });

  test('nobody leaves the playground', () => {
    const game = start();
    const outside = (hero) => !(Math.abs(middleOf(hero)) < 300 && hero.bottom < 0.06);
    expect(track(game, 3000, () => game.state.all.some(outside))).not.toContain(true);
  });
});
