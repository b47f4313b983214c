import { vec2 } from 'escapement';
import { expect, test } from 'vitest';
import { blank, expectClose, expectRefusal, range, seeded } from '../support/index.js';

test('vec2 agrees with the plain formulas, and turns as shapes do', () => {
  const [random, game] = [seeded(1), blank()];
  for (let n = 0; n < 100; n++) {
    const [a, b] = range(2).map(() => Object.freeze({ x: random.float(-9, 9), y: random.float(-9, 9) }));
    const [degrees, size] = [random.float(-179, 179), Math.hypot(a.x, a.y)];
    const shape = game.add.group({ angle: degrees });
    expectClose(vec2.rotate(a, degrees), shape.toParent(a.x, a.y));
    expectClose(vec2.polar(3, degrees), vec2.of(shape.movePolar(3, degrees).x, shape.y));
    expectClose([vec2.angle(shape), vec2.distance(shape, vec2.of())], [degrees, 3]);
    expectClose(
      [vec2.length(a), vec2.normalize(a), vec2.length(vec2.limit(a, 5))],
      [size, a.x / size, a.y / size, Math.min(size, 5)],
    );
    expectClose(
      [vec2.lerp(a, b, 0.5), vec2.dot(a, b), vec2.cross(a, b)],
      [(a.x + b.x) / 2, (a.y + b.y) / 2, a.x * b.x + a.y * b.y, a.x * b.y - a.y * b.x],
    );
    expectClose(vec2.distance(vec2.towards(a, b, 6), b), Math.max(Math.hypot(a.x - b.x, a.y - b.y) - 6, 0));
    expectClose([vec2.reflect(a, { x: 0, y: -1 }), vec2.multiply(a, b)], [a.x, -a.y, a.x * b.x, a.y * b.y]);
  }
  expect([vec2.normalize(vec2.of()), vec2.polar(2, 90), vec2.format(vec2.of(1, 2))]).toEqual([
    { x: 0, y: 0 },
    { x: 0, y: -2 },
    '(1, 2)',
  ]);
  expectRefusal(game, () => vec2.divide(vec2.of(), 0), 'invalid-value');
});

test('gaussian has the quantiles of the normal distribution', () => {
  const { random } = blank();
  const values = Float64Array.from(range(40000), () => random.gaussian(10, 2)).sort();
  expectClose(
    [0.025, 0.1587, 0.5, 0.8413, 0.975].map((share) => values[(share * 40000) | 0]),
    [6.08, 8, 10, 12, 13.92],
    0.08,
  );
});

test('weighted picks in proportion, and never what weighs nothing', () => {
  const game = blank();
  const counts = [0, 0, 0, 0, 0];
  for (let n = 0; n < 20000; n++) counts[game.random.weighted(range(5), [0, 1, 0, 3, 0])]++;
  expect([counts[0] + counts[2] + counts[4], counts[1] / 20000]).toEqual([0, expect.closeTo(0.25, 1.7)]);
  for (const given of [[[], []], [[1], [0]], [[1, 2], [1]], [[1], [-1]], [[1], [NaN]], [[1]]])
    expectRefusal(game, () => game.random.weighted(...given), 'invalid-value');
  expectRefusal(game, () => game.random.gaussian(0, -1), 'invalid-value');
});
