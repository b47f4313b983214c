import { createGame, Gravity, Solid, Velocity } from 'escapement';
import { expect, test, vi } from 'vitest';
import { Impacts } from '../../src/systems/collision/impacts.js';
import { expectClose, range, seeded, underRules } from '../support/index.js';
import { block, track } from '../support/walkers.js';

const EMPTY = { name: 'elastic', setup() {} };
const start = (rules = 3) =>
  rules === 3 ? createGame(EMPTY, { capacity: 256 }) : underRules(rules, EMPTY, { capacity: 256 });

function body(game, x, y, velocity = {}, { box = false, ...solid } = {}) {
  const shape = box
    ? game.add.rect({ x, y, width: 20, height: 20, anchor: 'center' })
    : game.add.circle({ x, y, radius: 10 });
  return shape.with(Solid, { restitution: 1, ...solid }).with(Velocity, velocity);
}

const sumOf = (bodies, read) =>
  bodies.reduce((sum, one) => sum + one.get(Solid).mass * read(one.get(Velocity)), 0);
const energyOf = (bodies) => sumOf(bodies, ({ x, y }) => (x * x + y * y) / 2);

/** The speeds along a row after 30 ticks. `members` are places and speeds, and `seed` shuffles their creation. */
function play(members, { rules, degrees = 0, seed, ...solid } = {}) {
  const [game, random] = [start(rules), seeded(seed ?? 0)];
  const [x, y] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const turns = members.map((_, i) => [seed === undefined ? i : random.float(), i]).sort(([a], [b]) => a - b);
  const bodies = [];
  for (const [, i] of turns) {
    const [place, speed = 0] = members[i];
    bodies[i] = body(game, place * x, place * y, { x: speed * x, y: speed * y }, solid);
  }
  game.run(30);
  return bodies.map((one) => one.get(Velocity).x * x + one.get(Velocity).y * y);
}
const row = (count) => range(count).map((i) => [i * 20]);
const still = (count) => range(count).map(() => 0);

test('a row that is struck from the right lets its leftmost go, and under rules 2 two at half the speed', () => {
  const members = [...row(6), [130.5, -100]];
  expectClose(play(members), [-100, ...still(6)], 1e-6);
  expect(play(members, { rules: 2 }).reduce((sum, speed) => sum + speed * speed, 0)).toBeLessThan(5001);
});

test.each([
  ['one', [[-30.5, 100], ...row(6)], [...still(6), 100]],
  ['two', [[-50.5, 100], [-30.5, 100], ...row(5)], [...still(5), 100, 100]],
  ['one at each end', [[-30.5, 100], ...row(5), [110.5, -100]], [-100, ...still(5), 100]],
  ['unlike ones at its ends', [[-30.5, 100], ...row(4), [85.25, -50]], [-50, ...still(4), 100]],
  ['one, however long', [[-30.5, 100], ...row(140)], [...still(140), 100]],
])('a row passes on the blow of %s, in any direction and order of creation', (_, members, expected) => {
  const ways = [{ degrees: 180 }, { degrees: 90, box: true }, { degrees: 0, box: true }, { degrees: 217 }];
  // A long slanted row is a pile, whose contacts are soft.
  for (const [seed, way] of ways.slice(0, members.length > 24 ? 2 : 4).entries())
    expectClose(play(members, { ...way, seed }), expected, 1e-4, JSON.stringify(way));
});

test.each([0.2, 0.8, 0.99])(
  'with restitution %d, a row keeps its momentum and its symmetry',
  (restitution) => {
    const members = [[-30.5, 100], ...row(6)];
    const speeds = play(members, { restitution });
    for (const seed of range(3))
      expectClose(play(members, { restitution, seed, degrees: 180 }), speeds, 1e-4);
    expectClose(
      speeds.reduce((sum, speed) => sum + speed),
      100,
      1e-6,
    );
    expect(Math.hypot(...speeds)).toBeLessThan(100);
    // Each impact passes on (1 + e) / 2 of the speed.
    expect(speeds[6]).toBeGreaterThan(100 * ((1 + restitution) / 2) ** 6 - 1e-6);
  },
);

test('a ball that strikes two at once gives them the same', () => {
  const game = start();
  const bodies = [body(game, 0, -10), body(game, -Math.sqrt(300) - 5, 0, { x: 100 }), body(game, 0, 10)];
  game.run(10);
  const aside = 20 * Math.sqrt(3);
  expectClose(
    bodies.map((one) => one.get(Velocity)),
    [60, -aside, -20, 0, 60, aside],
    0.01,
  );
});

test.each([1, 10, 1000])('a blow of mass %d comes back from a row that leans on a wall', (mass) => {
  const game = start();
  block(game, 50, -50, 10, 100);
  const bodies = [body(game, -30.5, 0, { x: 100 }, { mass }), ...range(3).map((i) => body(game, i * 20, 0))];
  game.run(40);
  expectClose(energyOf(bodies) / mass, 5000, 1e-5);
  expect(bodies[0].get(Velocity).x).toBeLessThan(0);
});

function gas(game, side, solid = () => ({})) {
  const random = seeded(side);
  for (const at of [-50, side]) {
    block(game, at, -50, 50, side + 100);
    block(game, -50, at, side + 100, 50);
  }
  return range(36).map((i) => {
    const [x, y] = [i % 6, Math.floor(i / 6)].map((n) => ((n + 0.5) * side) / 6);
    const velocity = { x: random.float(-200, 200), y: random.float(-200, 200) };
    return body(game, x, y, velocity, { mass: i % 2 ? 1 : 10, ...solid(i) });
  });
}

function keptBy(rules, side, solid) {
  const game = start(rules);
  const bodies = gas(game, side, solid);
  const before = energyOf(bodies);
  game.run(200);
  return energyOf(bodies) / before;
}

test('a gas of masses 1 and 10 keeps its energy, and under rules 2 does not', () => {
  const kept = [keptBy(3, 200), keptBy(3, 128), keptBy(3, 150, (i) => ({ box: i % 3 === 0 }))];
  expectClose(kept, [1, 1, 1], 1e-9);
  expect(Math.abs(keptBy(2, 128) - 1)).toBeGreaterThan(0.01);
});

test('a gas of mixed restitutions gains energy in no tick', () => {
  const game = start();
  const bodies = gas(game, 130, (i) => ({ restitution: [1, 0, 0.9, 1, 0.5][i % 5] }));
  const energies = track(game, 100, () => energyOf(bodies));
  expect(energies.filter((energy, i) => energy > energies[i - 1] * (1 + 1e-9))).toEqual([]);
});

test('under gravity a ball comes back to its height, and under rules 2 falls short', () => {
  const [now, before] = [3, 2].map((rules) => {
    const game = start(rules);
    const balls = range(5).map((i) => body(game, i * 50, 0).with(Gravity));
    for (const i of range(5)) block(game, i * 50 - 20, 150 + i * 13, 40, 50);
    const heights = track(game, 400, () => balls.map(({ y }) => y)).slice(-100);
    return range(5).map((i) => Math.min(...heights.map((each) => each[i])));
  });
  // The ticks may miss the top of its arc by 0.04.
  expectClose(now, still(5), 0.1);
  expect(Math.max(...before)).toBeGreaterThan(5);
});

test.each([0.9, 1])('two balls of restitution %d that land together gain no height', (restitution) => {
  const game = start();
  block(game, -50, 230, 100, 50);
  const bodies = [0, 20].map((y) => body(game, 0, y, {}, { restitution }).with(Gravity));
  expect(Math.min(...track(game, 300, () => bodies[0].y + bodies[1].y))).toBeGreaterThan(0);
});

test('a slow blow passes between balls that gravity holds on a floor', () => {
  const game = start();
  block(game, -100, 10, 200, 50);
  const bodies = [body(game, -22.1, 0, { x: 20 }), body(game, 0, 0)].map((one) => one.with(Gravity));
  game.run(20);
  expectClose(
    bodies.map((one) => one.get(Velocity).x),
    [0, 20],
    1e-6,
  );
});

test('a row that is jammed between walls keeps its energy, at a bounded cost', () => {
  const game = start();
  for (const x of [-20, 2990]) block(game, x, -50, 10, 100);
  const bodies = row(150).map(([x], i) => body(game, x, 0, { x: i === 70 ? 100 : 0 }));
  const rounds = vi.spyOn(Impacts.prototype, 'strike');
  game.run(2);
  expect([rounds.mock.calls.length, energyOf(bodies)]).toEqual([48, expect.closeTo(5000, 6)]);
  rounds.mockRestore();
});
