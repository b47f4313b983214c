import { Collider, Gravity, Solid, Velocity } from 'escapement';
import { expect, test } from 'vitest';
import { blank, blankUnderRules1, expectClose, range, seeded, thrownBy } from '../support/index.js';

/** A rough ground of 20,000 vertices, 4 apart, and its height anywhere. */
function addTerrain(game) {
  const random = seeded(1);
  const heights = range(19_998).map((i) => 300 + 40 * Math.sin(i / 50) + random.float(0, 2));
  const points = [...heights.flatMap((y, i) => [i * 4, y]), 19_997 * 4, 600, 0, 600];
  const heightAt = (x) => {
    const i = Math.floor(x / 4);
    return heights[i] + (heights[i + 1] - heights[i]) * (x / 4 - i);
  };
  return [game.add.polygon({ points }).with(Solid, { type: 'static' }), heightAt];
}

test('a terrain of 20,000 vertices stops rays and solids, also after it has moved', () => {
  const game = blank();
  const [ground, heightAt] = addTerrain(game);
  const random = seeded(2);
  const balls = range(8).map((i) =>
    game.add
      .circle({ x: 500 + i * 9000, y: 200, radius: 8 })
      .with(Solid)
      .with(Gravity),
  );
  const crate = game.add.rect({ x: 3000, width: 20, height: 20 }).with(Solid).with(Velocity, { y: 30_000 });
  game.run(90);
  const clearance = ({ x, y }) =>
    Math.min(...range(401).map((k) => Math.hypot(k / 20 - 10, heightAt(x + k / 20 - 10) - y)));
  for (const ball of balls) {
    expect(clearance(ball)).toBeGreaterThan(7.99);
    expect(heightAt(ball.x) - ball.y).toBeGreaterThan(0);
    expect(heightAt(ball.x) - ball.y).toBeLessThan(30);
  }
  expect(crate.bottom).toBeLessThan(heightAt(crate.x + 10) + 0.01);
  for (const shape of [...balls, crate]) shape.remove();
  for (const lift of [0, 25]) {
    ground.y = -lift;
    for (const x of range(50).map(() => random.float(1, 79_000))) {
      expectClose(game.raycast(x, 0, x, 1000).y, heightAt(x) - lift, 1e-6);
      expect(game.queryCircle(x, 500, 1)).toEqual([ground]);
    }
  }
}, 300_000);

test('under rules 1 that terrain is too much work', () => {
  const game = blankUnderRules1();
  addTerrain(game);
  expect(thrownBy(() => game.raycast(9, 0, 9, 1000)).code).toBe('limit');
}, 300_000);

test('a scribble collides by its edges, and a warning names it', () => {
  const [game, random] = [blank(), seeded(3)];
  const points = range(16_000).map(() => random.float(0, 500));
  const scribble = game.add.polygon({ points, name: 'wool' }).with(Collider);
  expect(game.queryCircle(points[10], points[11], 0.1)).toEqual([scribble]);
  expect(game.warnings.filter(({ message }) => /"wool".*only its edges/.test(message))).toHaveLength(1);
});

test.each([
  [2, blank, 1],
  [1, blankUnderRules1, 0],
])('under rules %d, the contacts with a level spike', (_, create, count) => {
  const game = create();
  game.add.polygon({ points: [0, 0, 20, 0, 20, 10, 90, 10, 20, 10, 20, 20, 0, 20] }).with(Collider);
  game.add.circle({ x: 70, y: 12, radius: 5 }).with(Collider);
  game.run(1);
  expect(game.contacts.count).toBe(count);
});

test('every edge of an outline on a coarse lattice collides, and nothing outside it does', () => {
  const [game, random] = [blank(), seeded(4)];
  const polygon = game.add.polygon().with(Collider);
  for (let n = 0; n < 300; n++) {
    const points = range(2 + random.int(7)).map(() => [random.int(4) * 10, random.int(3) * 10]);
    const edges = points.map((from, i) => [...from, ...points[(i + 1) % points.length]]);
    polygon.vertices = points;
    for (const [x0, y0, x1, y1] of edges) {
      const t = random.float();
      expect(game.queryCircle(x0 + (x1 - x0) * t, y0 + (y1 - y0) * t, 1e-3).length, `${points}`).toBe(1);
    }
    const [x, y] = [random.float(0, 30), random.float(0, 20)];
    const crossed = edges.filter(
      ([x0, y0, x1, y1]) => y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0),
    );
    expect(game.queryCircle(x, y, 1e-9).length, `${points}`).toBe(crossed.length % 2);
  }
});

test.each([
  ['a rect with no width', (add) => add.rect({ y: -20, width: 0, height: 40 })],
  ['a rect with no size', (add) => add.rect({ width: 0, height: 0 })],
  ['an oval with no height', (add) => add.oval({ x: -20, width: 40, height: 0 })],
  ['a flat polygon', (add) => add.polygon({ points: [-20, 0, 0, 0, 30, 0, 10, 0] })],
  ['a squashed polygon', (add) => add.polygon({ points: [-20, 0, 20, -9, 5, 0, 20, 9], scaleY: 0 })],
])('%s gives a contact', (_, make) => {
  const game = blank();
  make(game.add).with(Collider);
  game.add.circle({ x: 1, y: 1, radius: 3 }).with(Collider);
  game.run(1);
  expect(game.contacts.count).toBe(1);
});
