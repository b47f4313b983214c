import { createGame, defineComponent, not, Transform, verifyGame } from 'escapement';
import { lab, live } from 'escapement/lab';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectRefusal, range, seeded } from '../../support/index.js';

const Member = defineComponent('Member');
const Tile = defineComponent('Tile', { column: 'i16', row: 'f32' });

function scene(places, options) {
  const game = createGame(
    { name: 'near', width: 100, height: 60, plugins: [lab()], setup() {} },
    { capacity: 4096 },
  );
  const { world } = game;
  const place = world.columns(Transform);
  function spawn([x, y], member = true) {
    const id = world.spawn();
    world.add(id, Transform);
    if (member) world.add(id, Member);
    [place.x[id], place.y[id]] = [x, y];
    return id;
  }
  const ids = places.map((each) => spawn(each));
  const members = world.query(Member);
  const { neighbors } = game.use(lab());
  return { game, world, place, spawn, ids, members, neighbors, near: neighbors(members, options) };
}

const rowsOf = ({ ids, dx, dy, distance }) =>
  Array.from(ids, (id, i) => [id, dx[i] + 0, dy[i] + 0, distance[i]]);
/** What a single search gives to its visitor. */
function found(search) {
  let rows;
  const count = search((nearby) => (rows = rowsOf(nearby)));
  expect(count).toBe(rows.length);
  return rows;
}
function idsByCenter(near, centers, radius) {
  const all = {};
  near.each(centers, radius, (id, { ids }) => (all[id] = [...ids]));
  return all;
}

describe('beside brute force', () => {
  // Eighths add and subtract exactly, so many pairs lie on the very edge and there is one right answer.
  const eighths = (low, high) => fc.integer({ min: low * 8, max: high * 8 }).map((n) => n / 8);
  const odd = fc.constantFrom(NaN, Infinity, -Infinity, 2 ** 40, -(2 ** 45), 2 ** 31);
  const coordinate = fc.oneof(
    { arbitrary: eighths(0, 12), weight: 20 },
    { arbitrary: eighths(-150, 150), weight: 10 },
    { arbitrary: odd, weight: 1 },
  );
  const places = fc.array(fc.tuple(coordinate, coordinate), { maxLength: 70, size: 'max' });
  const radius = fc.oneof(eighths(0, 3), eighths(0, 40), fc.constantFrom(0, 1, 500, Infinity));
  const side = fc.oneof(eighths(1, 14), eighths(1, 200), fc.constant(2 ** 36));
  const wrap = fc.option(fc.record({ width: side, height: side }), { nil: false, freq: 3 });

  const offset = (from, to, size) => (size ? to - from - size * Math.round((to - from) / size) : to - from);
  function bruteForce({ members, place }, wrap, [x, y], radius, self) {
    return [...members.ids].flatMap((id) => {
      const [dx, dy] = [offset(x, place.x[id], wrap.width), offset(y, place.y[id], wrap.height)];
      const square = dx * dx + dy * dy;
      const near = id !== self && Number.isFinite(square) && square <= radius * radius;
      return near ? [[id, dx + 0, dy + 0, Math.sqrt(square)]] : [];
    });
  }
  /** Half way round a torus, both ways are shortest. */
  const text = (rows, { width, height }) =>
    rows
      .map(([id, dx, dy, far]) => [id, dx === -width / 2 ? -dx : dx, dy === -height / 2 ? -dy : dy, far])
      .join(' ');

  test('every kind of search agrees, alone or nested, whatever was searched before', () => {
    const property = fc.property(
      places,
      places,
      wrap,
      radius,
      radius,
      (inside, outside, wrap, first, second) => {
        const made = scene(inside, { wrap });
        const { near, place, world } = made;
        for (const each of outside.slice(0, 5)) made.spawn(each, false);
        const everyone = world.query(Transform);
        const same = (rows, id, radius, self) =>
          expect(text(rows, wrap)).toBe(
            text(bruteForce(made, wrap, [place.x[id], place.y[id]], radius, self), wrap),
          );
        function singly(id, radius) {
          same(
            found((visit) => near.of(id, radius, visit)),
            id,
            radius,
            id,
          );
          same(
            found((visit) => near.at(place.x[id], place.y[id], radius, visit)),
            id,
            radius,
          );
        }
        for (const [outer, inner] of [
          [first, second],
          [second, first],
        ]) {
          const visited = [];
          near.each(everyone, outer, (id, nearby) => {
            if (visited.push(id) % 8 === 1) singly(id, inner);
            same(rowsOf(nearby), id, outer, id);
          });
          expect(visited).toEqual([...everyone.ids]);
          for (const id of everyone.ids.slice(-4)) singly(id, inner);
        }
      },
    );
    fc.assert(property, { seed: 17, numRuns: 70 });
  });

  test.each([false, true])('so does a crowd at awkward fractions (wrap: %s)', (wrap) => {
    const random = seeded(3);
    // Tenths of a radius of 0.1 lie on the borders of cells, give or take rounding.
    const lattice = range(400).map((i) => [(i % 20) * 0.1 - 1, Math.floor(i / 20) * 0.1 - 1]);
    const { near, members, ids } = scene(
      [...lattice, ...range(400).map(() => [random.int(1e6) / 1e4, random.int(6e5) / 1e4])],
      { wrap },
    );
    for (const radius of [0.1, 0.3, 10 / 3, 20]) {
      const singly = ids.map((id) => near.of(id, radius));
      expect(Object.values(idsByCenter(near, members, radius)).map((list) => list.length)).toEqual(singly);
    }
  });
});

describe('at the extremes', () => {
  test("a torus has the game's size, and gives the short way round, once", () => {
    const { near, ids } = scene(
      [
        [1, 58],
        [98, 2],
      ],
      { wrap: true },
    );
    for (const radius of [5, 51, 1000, Infinity])
      expect(found((visit) => near.of(ids[0], radius, visit))).toEqual([[ids[1], -3, 4, 5]]);
  });

  test('a radius of zero finds only those in the very same spot', () => {
    const { near, members } = scene([
      [0, 0],
      [-0, 0],
      [1e-200, 0],
      [7, 7],
    ]);
    expect(idsByCenter(near, members, 0)).toEqual({ 1: [2], 2: [1], 3: [], 4: [] });
  });

  test('distances whose squares overflow are still compared', () => {
    const { near, members } = scene([
      [1e300, 0],
      [1e300, 3],
      [-1.7e308, 1.7e308],
      [0, 0],
      [1e199, 0],
    ]);
    expect(idsByCenter(near, members, 3)).toEqual({ 1: [2], 2: [1], 3: [], 4: [], 5: [] });
    expect(idsByCenter(near, members, 1e200)).toEqual({ 1: [2], 2: [1], 3: [], 4: [5], 5: [4] });
    expect(found((visit) => near.of(4, 1e200, visit))).toEqual([[5, 1e199, 0, 1e199]]);
  });

  test.each([false, true])('all may be in one spot, or there may be none (wrap: %s)', (wrap) => {
    const { near, members, ids, world } = scene(
      range(500).map(() => [5, 5]),
      { wrap },
    );
    expect(idsByCenter(near, members, 2)[7]).toEqual(ids.filter((id) => id !== 7));
    for (const id of ids) world.remove(id, Member);
    expect([idsByCenter(near, members, 2), near.at(5, 5, 2)]).toEqual([{}, 0]);
    expect(Object.values(idsByCenter(near, world.query(Transform), 2))).toEqual(ids.map(() => []));
  });

  test('any two columns serve, with no Transform', () => {
    const { world, neighbors } = scene([]);
    for (const column of [-1, 0, 5]) world.add(world.spawn(), Tile, { column, row: 0.5 });
    const { column: x, row: y } = world.columns(Tile);
    const tiles = world.query(Tile);
    expect(idsByCenter(neighbors(tiles, { x, y }), tiles, 1)).toEqual({ 1: [2], 2: [1], 3: [] });
  });
});

describe('as things change', () => {
  const ROW = [
    [0, 0],
    [1, 0],
    [2, 0],
    [3, 0],
  ];

  test('each call sees the moves, spawns and restores before it', () => {
    const { game, near, members, place, spawn } = scene(ROW);
    const look = () => [idsByCenter(near, members, 1)[1], near.of(1, 1), near.at(0, 0, 1)];
    const snapshot = game.snapshot();
    expect(look()).toEqual([[2], 1, 2]);
    place.x[4] = -1;
    expect(look()).toEqual([[2, 4], 2, 3]);
    spawn([0, 1]);
    expect(look()).toEqual([[2, 4, 5], 3, 4]);
    game.restore(snapshot);
    expect(look()).toEqual([[2], 1, 2]);
  });

  test('within each, neighbours stay where they were, for nested searches too', () => {
    const { near, members, place } = scene(ROW);
    const seen = [];
    near.each(members, 1, (id, nearby) => {
      place.y[id] = 50;
      near.each(members, 9, () => {});
      seen.push([[...nearby.ids], near.at(0, 0, 1), near.at(0, 0, 9)]);
    });
    expect(seen).toEqual([[2], [1, 3], [2, 4], [3]].map((ids) => [ids, 2, 4]));
    expect(near.at(0, 0, 9)).toBe(0);
  });

  test.each(['members', 'all'])(
    'one that is removed is passed over, and so is the heir to its id (%s)',
    (centers) => {
      const { near, members, world, spawn } = scene(ROW);
      const seen = {};
      near.each(centers === 'all' ? world.query(Transform) : members, 9, (id, { ids }) => {
        if (id === 1) {
          world.despawn(2);
          expect(spawn([1, 0])).toBe(2);
        }
        if (id === 3) world.remove(1, Member);
        seen[id] = [[...ids], near.at(0, 0, 9)];
      });
      expect(seen).toEqual({ 1: [[2, 3, 4], 3], 3: [[1, 4], 2], 4: [[3], 2] });
      expect(near.at(0, 0, 9)).toBe(3);
    },
  );

  test('a visitor that throws leaves nothing held', () => {
    const { near, members, place } = scene(ROW);
    const stop = () => {
      throw new Error('stop');
    };
    expect(() => near.each(members, 1, () => near.of(1, 1, stop))).toThrow('stop');
    place.x[4] = 0;
    expect([near.of(1, 1), idsByCenter(near, members, 1)[1]]).toEqual([2, [2, 4]]);
  });

  test('those under a pushed scene are neither visited nor found', () => {
    const { game, near, members, spawn } = scene(ROW);
    game.scenes.add('over', () => [spawn([0, 0]), spawn([1, 0])]);
    game.scenes.push('over');
    game.run(1);
    expect([idsByCenter(near, members, 9), near.at(0, 0, 9)]).toEqual([{ 5: [6], 6: [5] }, 2]);
    game.scenes.pop();
    game.run(1);
    expect(idsByCenter(near, members, 1)).toEqual({ 1: [2], 2: [1, 3], 3: [2, 4], 4: [3] });
  });

  test('a hunt with births, deaths and a live radius verifies, and searches from outside leave no trace', () => {
    let search;
    const definition = {
      name: 'hunt',
      plugins: [lab()],
      params: live({ reach: { value: 30, min: 0, max: 500 } }),
      setup(game) {
        const { world, random } = game;
        const breed = () => game.add.circle({ x: random.float(0, 800), y: random.float(0, 600), radius: 2 });
        for (const shape of range(80).map(breed).slice(20)) shape.with(Member);
        const [prey, hunters] = [world.query(Member), world.query(Transform, not(Member))];
        const near = game.use(lab()).neighbors(prey, { wrap: true });
        search = () => near.each(prey, 7, (id) => near.of(id, 300));
        game.system('hunt', () =>
          near.each(hunters, game.params.reach, (id, { count, ids, dx, dy }) => {
            game.entity(id).move(dx[0] ?? 9, dy[0] ?? near.of(id, 90));
            if (count === 0) return;
            world.despawn(ids[0]);
            breed().with(Member);
          }),
        );
        game.after(300, () => game.use(lab()).set('reach', 70));
      },
    };
    expect(verifyGame(definition, { ticks: 60 })).toMatchObject({ ok: true });
    const [straight, game] = range(2).map(() => createGame(definition, { seed: 1, history: true }));
    straight.run(40);
    game.run(30);
    game.seek(11);
    for (; game.tick < 40; game.run(1)) search();
    expect(game.hash()).toBe(straight.hash());
  });
});

test('bad arguments are refused by name', () => {
  const { game, near, members, neighbors, place } = scene([[0, 0]]);
  const visit = () => {};
  for (const [action, message, code = 'invalid-value'] of [
    [() => neighbors(), /must be a query/],
    [() => neighbors(Member), /must be a query/],
    [() => neighbors(members.ids), /must be a query/],
    [() => neighbors(members, null), /options/],
    [() => neighbors(members, { radius: 3 }), /unknown option "radius"/, 'unknown-option'],
    [() => neighbors(members, { x: place.x }), /y must be a column/],
    [() => neighbors(members, { x: new Float64Array(2), y: place.y }), /x must be a column/],
    [() => neighbors(members, { wrap: 5 }), /wrap must be/],
    [() => neighbors(members, { wrap: { width: 5 } }), /wrap.height/],
    [() => neighbors(members, { wrap: { width: 0, height: 5 } }), /width must be more than zero/],
    ...[-1, NaN, '3', undefined].flatMap((radius) => [
      [() => near.each(members, radius, visit), /each: the radius/],
      [() => near.of(1, radius), /of: the radius/],
      [() => near.at(0, 0, radius), /at: the radius/],
    ]),
    [() => near.each(5, visit), /must be a query/],
    [() => near.each(members, 5), /visit must be a function/],
    [() => near.of(1, 5, []), /visit must be a function/],
    [() => near.of(game.entity(1), 5), /the id must be a number/],
    [() => near.of(2, 5), /no entity 2/, 'dead-handle'],
    [() => near.at({ x: 0, y: 0 }, 5), /x must be a number/],
  ])
    expectRefusal(game, action, code, message);
});

test('a loop of single searches over a crowd is told of each', () => {
  const { game, near, ids } = scene(range(2500).map((i) => [i, 0]));
  const advice = () => game.warnings.filter(({ message }) => message.includes('neighbors.each'));
  for (const id of ids.slice(0, 1000)) near.of(id, 1);
  expect(advice()).toHaveLength(0);
  for (const id of ids.slice(1000)) near.of(id, 1);
  expect(advice()).toHaveLength(1);
});

test('searches make no garbage, once their code is optimised', () => {
  const random = seeded(1);
  const { near, members } = scene(
    range(1000).map(() => [random.int(1e6) / 1e4, random.int(6e5) / 1e4]),
    { wrap: true },
  );
  const total = new Float64Array(1);
  const add = ({ count, distance }) => void (total[0] += count > 0 ? distance[0] : 0);
  const visit = (id, nearby) => void (add(nearby), near.of(id, 2, add));
  let least = Infinity;
  // The compiler's own garbage is in some samples, and a search's would be in all.
  for (let sample = 0; sample < 400 && least >= 1500; sample++) {
    const before = process.memoryUsage().heapUsed;
    for (let i = 0; i < 5; i++) near.each(members, i & 1 ? 3 : 2.5, visit);
    for (let id = 1; id <= 200; id++) near.of(id, near.at(id & 63, 30, 3) & 3, add);
    const bytes = process.memoryUsage().heapUsed - before;
    if (bytes >= 0) least = Math.min(least, bytes);
  }
  // Measuring takes a few hundred bytes. One object for each of the 200 lone searches would take over 3,000.
  expect([least < 1500, total[0] > 0]).toEqual([true, true]);
});
