import { Collider } from 'escapement';
import { expect, test } from 'vitest';
import { blank, expectClose, expectRefusal, range, seeded } from '../support/index.js';

test.each([0, -1e5])('queries among circles near %d equal the formulas', (origin) => {
  const [game, random] = [blank(), seeded(1)];
  const place = () => origin + random.float(0, 1500);
  const circles = range(2500).map(() =>
    game.add
      .circle({ x: place(), y: place(), radius: random.int(200) ? random.float(2, 7) : 90 })
      .with(Collider),
  );
  const plain = circles.map(({ id, x, y, radius }) => ({ id, x, y, radius }));
  const idsWhere = (matches) => plain.filter(matches).map(({ id }) => id);
  const ids = (shapes) => shapes.map(({ id }) => id);
  for (let n = 0; n < 150; n++) {
    const [x, y, size] = [place(), place(), random.pick([0, 20, 300])];
    const gap = (circle) => Math.hypot(circle.x - x, circle.y - y) - circle.radius;
    const clamp = (value, low) => Math.max(low, Math.min(value, low + size));
    expect(ids(game.queryCircle(x, y, size))).toEqual(idsWhere((circle) => gap(circle) <= size));
    expect(ids(game.queryRect(x, y, size, size))).toEqual(
      idsWhere(
        (circle) => Math.hypot(clamp(circle.x, x) - circle.x, clamp(circle.y, y) - circle.y) <= circle.radius,
      ),
    );
    expect(game.nearest(x, y).id).toBe(
      plain.reduce((a, b) => (Math.max(gap(b), 0) < Math.max(gap(a), 0) ? b : a)).id,
    );

    const [dx, dy] = [0, 1].map(() => random.pick([0, 1, 1, 1]) * random.float(-400, 400));
    const length = Math.hypot(dx, dy);
    const expected = plain
      .map((circle) => {
        const along = ((circle.x - x) * dx + (circle.y - y) * dy) / length;
        const inside = circle.radius ** 2 - ((circle.x - x) ** 2 + (circle.y - y) ** 2 - along ** 2);
        return [circle.id, gap(circle) <= 0 ? 0 : along > 0 ? along - Math.sqrt(inside) : NaN];
      })
      .filter(([, distance]) => distance <= length)
      .sort((a, b) => a[1] - b[1]);
    expectClose(
      game.raycastAll(x, y, x + dx, y + dy).map(({ shape, distance }) => [shape.id, distance]),
      expected,
      1e-5,
    );
    expect(game.raycast(x, y, x + dx, y + dy)?.shape.id).toBe(expected[0]?.[0]);
  }
});

test('a ray gives the point and the normal, and options narrow every query', () => {
  const game = blank();
  const [near, far] = [1, 2].map((layer) =>
    game.add.rect({ x: layer * 100, y: -5, width: 10, height: 10 }).with(Collider, { layer }),
  );
  game.add.circle({ x: 50, radius: 9 });
  expect(game.raycast(0, 0, 500, 0)).toEqual({
    shape: near,
    x: 100,
    y: 0,
    distance: 100,
    normal: { x: -1, y: 0 },
  });
  expect([
    game.raycast(0, 0, 500, 0, { mask: 2 }).shape,
    game.nearest(-1e9, 0, { ignore: near }),
    game.nearest(0, 0, { within: 99 }),
  ]).toEqual([far, far, null]);
  near.move(0, 50);
  expect(game.queryRect(0, -1, 500, 2)).toEqual([far]);
  for (const bad of [
    () => game.raycast(0, 0, NaN, 0),
    () => game.queryCircle(0, 0, -1),
    () => game.nearest(0),
  ])
    expectRefusal(game, bad, 'invalid-value');
  expect(blank().nearest(0, 0)).toBe(null);
});
