import {
  Acceleration,
  Collider,
  defineComponent,
  Drag,
  Gravity,
  Spin,
  Transform,
  Velocity,
} from 'escapement';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { blank, expectClose, range, seeded } from '../support/index.js';
import { addRandomShape, distort, KINDS } from '../support/shapes.js';

// Its ES module build names source maps that it does not ship, which vite complains of.
const { System } = createRequire(import.meta.url)('check2d');
const [A, B] = [defineComponent('A'), defineComponent('B')];
const pairsOf = ({ contacts: { a, b, count } }) => range(count).map((i) => `${a[i]}-${b[i]}`);
const columnsOf = ({ contacts }) =>
  ['a', 'b', 'normalX', 'normalY', 'depth', 'time'].map((key) => [
    ...contacts[key].subarray(0, contacts.count),
  ]);
const bruteForce = (shapes, touch) =>
  [...shapes]
    .sort((a, b) => a.id - b.id)
    .flatMap((a, i, all) =>
      all
        .slice(i + 1)
        .filter((b) => touch(a, b))
        .map((b) => `${a.id}-${b.id}`),
    );
const box = (game, x, y, width = 10, height = 10) => game.add.rect({ x, y, width, height }).with(Collider);

test('motion follows the formulas', () => {
  const game = blank();
  const add = () => game.add.circle({ radius: 1 });
  const [steady, falling, pushed, slowed] = [
    add().with(Velocity, { x: 60 }).with(Spin, { rate: 90 }),
    add().with(Gravity, { scale: 0.5 }),
    add().with(Acceleration, { x: 60 }),
    add().with(Drag, { rate: 60 }).with(Velocity, { y: 60 }),
  ];
  game.run(60);
  expectClose([steady.x, steady.angle, falling.get(Velocity).y, pushed.x, slowed.y], [60, 90, 490, 30.5, 1]);
});

describe('the contact list', () => {
  test.each([0, -4000, 1e7])('agrees with check2d on pairs and depths near %d', (origin) => {
    const [game, random, system] = [blank(), seeded(1), new System()];
    const twins = new Map();
    for (let i = 0; i < 400; i++) {
      const [x, y, size, angle] = [
        random.float(0, 700),
        random.float(0, 700),
        random.pick([1, 12, 20, 30, 30, 150]),
        random.float(0, 6),
      ];
      const points = range(3 + (i % 4)).map((k, _, { length }) => ({
        x: size * Math.cos((k * 2 * Math.PI) / length),
        y: 0.6 * size * Math.sin((k * 2 * Math.PI) / length),
      }));
      const place = { x: origin + x, y: origin + y, angle: (-angle * 180) / Math.PI };
      const shape =
        i % 3
          ? game.add.polygon({ ...place, points: i % 2 ? points : [...points].reverse() })
          : game.add.circle({ ...place, radius: size });
      twins.set(
        shape.with(Collider),
        i % 3 ? system.createPolygon({ x, y }, points, { angle }) : system.createCircle({ x, y }, size),
      );
    }
    game.run(1);
    const depths = [];
    const expected = bruteForce(
      [...twins.keys()],
      (a, b) =>
        system.checkCollision(twins.get(a), twins.get(b)) &&
        depths.push([system.response.overlap, system.response.aInB || system.response.bInA]),
    );
    expect(pairsOf(game)).toEqual(expected);
    expect(expected.length).toBeGreaterThan(1000);
    // With a circle's centre inside a polygon, check2d may choose a longer way out.
    expect(depths.filter(([depth], i) => game.contacts.depth[i] > depth + 1e-6)).toEqual([]);
    expect(
      depths.filter(([depth], i) => Math.abs(game.contacts.depth[i] - depth) < 1e-6).length,
    ).toBeGreaterThan(depths.length * 0.95);
  });

  test.each(range(6))(
    'equals brute force on a lattice, with touching and coincident boxes, however few move (seed %d)',
    (seed) => {
      const [game, random] = [blank(), seeded(seed)];
      const origin = [0, -300, 1e9][seed % 3];
      const place = () => (random.int(40) ? origin : -1e7) + random.int(60) * 5;
      const add = () =>
        box(
          game,
          place(),
          place(),
          ...range(2).map(() => random.pick([0, 5, 5, 10, 10, 10, 20, 20, 20, 200])),
        ).set(Collider, { layer: 1 + random.int(3), mask: 1 + random.int(3) });
      const columns = game.world.columns(Collider);
      const edits = [
        add,
        (shape) => shape.remove(),
        (shape) => shape.moveTo(place(), place()),
        (shape) => (shape.width = 15),
        (shape) => (columns.mask[shape.id] = 1),
        (shape) => shape.without(Collider),
      ];
      range(250).forEach(add);
      for (const count of [0, 1, 3, 0, 200, 5, 20, 1]) {
        for (let n = 0; n < count; n++) random.pick(edits)(random.pick(game.shapes(Collider)));
        const snapshot = game.snapshot();
        game.run(1);
        const boxes = game
          .shapes(Collider)
          .map((shape) => ({ id: shape.id, ...shape.bounds, ...shape.get(Collider) }));
        expect(pairsOf(game)).toEqual(
          bruteForce(
            boxes,
            (a, b) =>
              a.layer & b.mask &&
              b.layer & a.mask &&
              a.x <= b.x + b.width &&
              b.x <= a.x + a.width &&
              a.y <= b.y + b.height &&
              b.y <= a.y + a.height,
          ),
        );
        // After a restore the index is filled in another order, and every pair is found afresh.
        const kept = columnsOf(game);
        game.restore(snapshot);
        game.run(1);
        expect(columnsOf(game)).toEqual(kept);
      }
    },
  );

  test.each(KINDS)(
    'a %s meets every kind where their points do, and the normal and depth part them',
    (kind) => {
      const random = seeded(kind.length);
      const outcomes = new Set();
      for (const other of [...KINDS, ...KINDS, ...KINDS]) {
        const game = blank(undefined, { capacity: 8 });
        const [a, b] = [kind, other].map((each) =>
          distort(
            addRandomShape(game, random, each, {
              x: random.float(0, 30),
              y: random.float(0, 30),
              size: 60,
              lineWidth: 0,
            }),
            random,
          ).with(Collider),
        );
        game.run(1);
        const { count, normalX, normalY, depth } = game.contacts;
        outcomes.add(count);
        expect(a.overlaps(b)).toBe(count === 1);
        const { x, y, width, height } = a.bounds;
        const shared = range(3600)
          .map((i) => [x + ((i % 60) / 59) * width, y + (Math.floor(i / 60) / 59) * height])
          .filter((point) => a.contains(...point) && b.contains(...point));
        // Lines and open arcs contain a band that is wider than what they collide with.
        if (![kind, other].some((each) => each === 'line' || each === 'arc') && shared.length > 3)
          expect(count, `${a} ${b}`).toBe(1);
        if (count === 0) continue;
        expectClose(Math.hypot(normalX[0], normalY[0]), 1);
        const { x: fromX, y: fromY } = b;
        const overlapsAt = (distance) =>
          b.moveTo(fromX + normalX[0] * distance, fromY + normalY[0] * distance).overlaps(a);
        expect([overlapsAt(Math.max(depth[0] - 1e-4, 0)), overlapsAt(depth[0] + 1e-4)], `${a} ${b}`).toEqual([
          true,
          false,
        ]);
      }
      expect(outcomes.size).toBe(2);
    },
  );

  test.each(['polygon', 'pie', 'oval', 'rounded', 'group'])(
    'a speck collides with a %s just where it is contained',
    (kind) => {
      const [game, random] = [blank(), seeded(5)];
      const speck = game.add.circle({ radius: 0 });
      for (let n = 0; n < 20; n++) {
        const shape = distort(addRandomShape(game, random, kind, { x: 0, y: 0, size: 100 }), random);
        for (let i = 0; i < 200; i++) {
          const [x, y] = [
            random.float(shape.left - 5, shape.right + 5),
            random.float(shape.top - 5, shape.bottom + 5),
          ];
          const round = range(8).map((k) =>
            shape.contains(x + 0.2 * Math.cos(k * 0.785), y + 0.2 * Math.sin(k * 0.785)),
          );
          if (round.every((inside) => inside === shape.contains(x, y)))
            expect(speck.moveTo(x, y).overlaps(shape)).toBe(round[0]);
        }
      }
    },
  );

  test('a ball in the notch of an L, or in the hole of a star, touches nothing', () => {
    const game = blank();
    game.add.polygon({ points: [0, 0, 20, 0, 20, 80, 100, 80, 100, 100, 0, 100] }).with(Collider);
    game.add
      .polygon({
        x: 500,
        points: range(5).flatMap((k) => [90 * Math.cos(k * 0.8 * Math.PI), 90 * Math.sin(k * 0.8 * Math.PI)]),
      })
      .with(Collider);
    const [ball] = [
      [45, 55],
      [500, 0],
    ].map(([x, y]) => game.add.circle({ x, y, radius: 20 }).with(Collider));
    game.run(1);
    expect(game.contacts.count).toBe(0);
    ball.moveTo(38, 62);
    game.run(1);
    expectClose(columnsOf(game), [1, 3, Math.SQRT1_2, -Math.SQRT1_2, 2 * Math.SQRT2, 1], 1e-6);
  });

  test('a group collides as its children, but not with them', () => {
    const game = blank();
    const child = box(game, 0, 0);
    game.add.group({ x: 100 }).add(child).with(Collider);
    box(game, 105, 0);
    expect([() => {}, () => child.remove()].map((change) => (change(), game.run(1), pairsOf(game)))).toEqual([
      ['1-3', '2-3'],
      [],
    ]);
  });

  test('a position that is not a number touches nothing', () => {
    const game = blank();
    const [lost] = range(3).map(() => box(game, 0, 0));
    game.world.columns(Transform).x[lost.id] = NaN;
    game.run(1);
    expect([pairsOf(game), game.getElementsAt(1, 1).length]).toEqual([['2-3'], 2]);
  });
});

describe('events', () => {
  function watched(game, extra = {}) {
    const log = [];
    const note = (type) => (a, b, contact) => (
      log.push([type, a.id, b.id, ...(contact ? [contact.normal.x, contact.depth] : [a.alive])]),
      extra[type]?.(a, b)
    );
    game.onCollision(A, B, { begin: note('begin'), stay: note('stay'), end: note('end') });
    return () => (game.run(1), log.splice(0));
  }

  test('begin, stay and end come in the order of the components', () => {
    const game = blank();
    const tick = watched(game);
    box(game, 0, 0).with(B);
    const a = box(game, 8, 0).with(A);
    expect([tick(), tick()]).toEqual([[['begin', 2, 1, -1, 2]], [['stay', 2, 1, -1, 2]]]);
    a.move(5, 0);
    expect([tick(), tick()]).toEqual([[['end', 2, 1, true]], []]);
  });

  test('a removal ends the contact, even if another takes the id and the place', () => {
    const game = blank();
    const tick = watched(game);
    const [a] = [box(game, 0, 0).with(A), box(game, 8, 0).with(B)];
    tick();
    a.remove();
    box(game, 0, 0).with(A);
    expect(tick()).toEqual([
      ['end', 1, 2, false],
      ['begin', 1, 2, 1, 2],
    ]);
  });

  test('what a handler removes meets nothing more, and what it adds waits', () => {
    const game = blank();
    const tick = watched(game, { begin: (a) => (a.remove(), box(game, 900, 0).with(A)) });
    const other = watched(game);
    for (const x of [0, 8, -8]) box(game, x, 0).with(x === 0 ? A : B);
    expect([tick(), tick(), other()]).toEqual([[['begin', 1, 2, 1, 2]], [['end', 1, 2, false]], []]);
  });

  test('a swept bullet meets the nearest thin wall, unless it is teleported', () => {
    const game = blank();
    const hits = [];
    const walls = [700, 300].map((x) =>
      game.add.line({ x0: x, y0: -9, x1: x, y1: 9 }).with(Collider).with(B),
    );
    const shoot = (swept) =>
      game.add
        .circle({ radius: 2 })
        .with(A)
        .with(Collider, { swept, layer: 2, mask: 1 })
        .with(Velocity, { x: 60000 });
    game.onCollision(A, B, {
      begin: (bullet, wall, { time, normal }) => (hits.push([bullet, wall, time, normal]), bullet.remove()),
    });
    const [bullet] = [shoot(true), shoot(false), shoot(true).teleport(800, 0)];
    game.run(2);
    expect(hits).toEqual([[bullet, walls[1], expect.closeTo(0.298, 9), { x: 1, y: 0 }]]);
  });

  test.each(range(4))('a sweep finds what small steps find (seed %d)', (seed) => {
    const random = seeded(seed);
    for (let n = 0; n < 40; n++) {
      const game = blank(undefined, { capacity: 8 });
      const [target, mover] = [0, -200].map((x) =>
        distort(
          addRandomShape(game, random, random.pick(KINDS), {
            x,
            y: random.float(-30, 30),
            size: x ? 20 : 60,
          }),
          random,
        ),
      );
      const [x, y, dy] = [mover.x, mover.y, random.float(-60, 60)];
      const first = range(801).find((i) => mover.moveTo(x + i / 2, y + (dy * i) / 800).overlaps(target));
      target.with(Collider);
      mover.moveTo(x, y).with(Collider, { swept: true }).move(400, dy);
      game.run(1);
      if (first !== undefined) expect(game.contacts.count).toBe(1);
      if (game.contacts.count === 0) continue;
      const [time] = game.contacts.time;
      expect(time).toBeLessThanOrEqual((first ?? 800) / 800 + 1e-9);
      expect(
        [-1e-6, 1e-7].map((more) =>
          mover.moveTo(x + 400 * (time + more), y + dy * (time + more)).overlaps(target),
        ),
      ).toEqual([false, true]);
    }
  });
});
