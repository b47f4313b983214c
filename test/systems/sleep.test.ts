import { Acceleration, Collider, Gravity, Solid, Transform, Velocity, Walker } from 'escapement';
import { afterEach, expect, test, vi } from 'vitest';
import { Sleep } from '../../src/systems/collision/sleep.js';
import { StiffSolids } from '../../src/systems/collision/stiff-solids.js';
import { blank, blankUnderRules1, range, seeded } from '../support/index.js';

afterEach(() => vi.restoreAllMocks());

const wall = (game, x, y, width, height, solid = {}) =>
  game.add.rect({ x, y, width, height }).with(Solid, { type: 'static', ...solid });
const box = (game, x, y, solid = {}) =>
  game.add.rect({ x, y, width: 20, height: 20 }).with(Solid, solid).with(Gravity);
const ball = (game, x, y, solid = {}) =>
  game.add.circle({ x, y, radius: 10 }).with(Solid, solid).with(Gravity);

/** Bays of 200 units, each with a floor of some kind and a few things on it. */
function build(game, random) {
  for (const x of range(10).map((i) => i * 200)) {
    const solid = random.pick([{}, {}, { oneWay: true }, { type: 'kinematic' }, { restitution: 0.3 }]);
    if (random.int(2)) wall(game, x, 300, 200, 20, solid);
    else for (const i of range(8)) wall(game, x + i * 25, 300, 25, 20, solid);
    if (random.int(2)) wall(game, x, 200, 5, 100);
    if (random.int(2)) game.add.circle({ x: x + 60, y: 285, radius: 30 }).with(Collider);
    const [count, gap, levels] = [1 + random.int(4), random.pick([20, 22, 45]), random.pick([1, 1, 2, 3])];
    const make = random.pick([box, box, ball]);
    for (const i of range(count * levels))
      make(game, x + 30 + (i % count) * gap, 275 - Math.floor(i / count) * 21, {
        mass: random.pick([1, 1, 4]),
      });
  }
  // These touch from the first round, but never move.
  for (const i of range(3)) box(game, -200 + i * 20, 0).without(Gravity);
}

const anywhere = (random) => [random.float(0, 2000), random.float(200, 300)];
const EVENTS = [
  (game, one, random) => one.with(Velocity, { x: random.float(-900, 900), y: random.float(-300, 0) }),
  (game, one, random) => one.with(Velocity, { x: random.pick([0, -0]), y: 0 }),
  (game, one, random) => one.move(random.float(-9, 9), random.float(-9, 9)),
  (game, one, random) => one.teleport(...anywhere(random)),
  (game, one) => one.teleport(one.x, one.y),
  (game, one) => one.remove(),
  (game, one) => (one.angle += 30),
  (game, one) => one.set(Transform, { scaleY: 1.5 }),
  (game, one) => one.kind === 'rect' && (one.corner = 8),
  (game, one) => one.kind === 'rect' && (one.height += 6),
  (game, one, random) => one.set(Collider, { mask: random.int(2), swept: random.int(2) === 0 }),
  (game, one, random) => one.with(Solid, { type: random.pick(['static', 'dynamic', 'kinematic']) }),
  (game, one) => !one.has(Walker) && one.without(Solid),
  (game, one) => !one.has(Walker) && one.without(Gravity),
  (game, one) => one.with(Acceleration, { x: 50 }),
  (game, one) => one.with(Walker),
  (game, one) => game.add.group().add(one),
  (game, one, random) => (game.world.columns(Solid).type[one.id] = random.int(3)),
  (game, one) => (game.world.columns(Solid).oneWay[one.id] ^= 1),
  (game, one) => (game.world.columns(Solid).restitution[one.id] = 1),
  (game, one) => (game.world.columns(Solid).mass[one.id] = 9),
  (game, one) => (game.world.columns(Collider).layer[one.id] = 0),
  (game, one) => (game.world.columns(Transform).y[one.id] += 3),
  (game, one, random) => box(game, ...anywhere(random), { mass: 50 }).set(Velocity, { x: 1500 }),
  (game, one, random) => ball(game, ...anywhere(random), { restitution: 0.5 }),
  (game, one) =>
    game.add
      .circle({ x: one.x - 90, y: one.y, radius: 4 })
      .with(Collider, { swept: true })
      .with(Velocity, { x: 700 }),
  (game, one, random) => (game.gravity = { x: 0, y: random.pick([980, 980, 0, 500]) }),
  (game, one) => game.queryCircle(one.x, one.y, 50),
];

/** All that can be seen of each tick of a seeded game, in which something happens now and then. */
function play(seed) {
  const game = blank(
    (game) => {
      build(game, seeded(seed));
      const stir = (salt) => () => {
        const random = seeded(seed * 4096 + game.tick * 2 + salt);
        if (game.tick > 40 && random.int(14) === 0)
          random.pick(EVENTS)(game, random.pick(game.shapes(Collider)), random);
      };
      game.system('early', stir(0));
      game.system('late', stir(1), { after: 'motion' });
    },
    { history: true },
  );
  const seen = [];
  let snapshot;
  for (const step of range(360)) {
    game.run(1);
    if (step === 200) snapshot = game.snapshot();
    if (step === 260) game.restore(snapshot);
    if (step === 330) game.seek(game.tick - 25);
    const { count, a, b, normalX, normalY, depth, time } = game.contacts;
    const columns = [a, b, normalX, normalY, depth, time, ...game.world.store(Velocity).arrays];
    const impulses = [...game.world.labels].find(([, label]) => label === 'impulses')?.[0].save() ?? [];
    const numbers = [
      ...columns.flatMap((column, i) => [...column.subarray(0, i < 6 ? count : 300)]),
      ...impulses,
    ];
    seen.push(game.hash() + Buffer.from(Float64Array.from(numbers).buffer).toString('base64'));
  }
  return seen;
}

const keepAllAwake = () => vi.spyOn(Sleep.prototype, 'begin').mockImplementation(() => {});

test.each(range(8))('sleeping changes no bit of game %d', (seed) => {
  const { end } = Sleep.prototype;
  let most = 0;
  vi.spyOn(Sleep.prototype, 'end').mockImplementation(function (...lists) {
    most = Math.max(most, this.sleepers.count);
    end.apply(this, lists);
  });
  const slept = play(seed);
  expect(most).toBeGreaterThan(3);
  keepAllAwake();
  expect(play(seed).findIndex((tick, i) => tick !== slept[i])).toBe(-1);
});

test('a large island that an impact makes is solved alike, whether or not solids that touch elsewhere sleep', () => {
  function hashes() {
    const game = blank();
    for (const i of range(2)) box(game, i * 20, -500).without(Gravity);
    game.run(40);
    for (const i of range(240))
      ball(game, (i % 16) * 20.2 + (Math.floor(i / 16) % 2) * 10, Math.floor(i / 16) * 17.6)
        .without(Gravity)
        .set(Velocity, { x: -(i % 16) * 30, y: -Math.floor(i / 16) * 30 });
    return range(5).map(() => (game.run(1), game.hash()));
  }
  const slept = hashes();
  keepAllAwake();
  expect(hashes()).toEqual(slept);
});

test('solids at rest are left out of the solve while others move, and fall when their floor goes', () => {
  const game = blank();
  const floor = wall(game, 0, 300, 1000, 20);
  const resting = range(20).map((i) => (i % 2 ? box : ball)(game, 20 + i * 40, 270));
  const bouncing = ball(game, 950, 100, { restitution: 1 });
  game.run(60);
  const travel = vi.spyOn(StiffSolids.prototype, 'travel');
  game.run(120);
  expect(new Set(travel.mock.calls.flat())).toEqual(new Set([bouncing.id]));
  expect(resting.every((one) => one.get(Solid).grounded)).toBe(true);
  const { y } = resting[0];
  floor.remove();
  game.run(1);
  expect(resting[0].y).toBeGreaterThan(y);
});

test('nothing sleeps under rules 1, where a push anywhere gives every solid another pass', () => {
  const begin = vi.spyOn(Sleep.prototype, 'begin');
  blankUnderRules1((game) => build(game, seeded(0))).run(20);
  expect(begin).not.toHaveBeenCalled();
});
