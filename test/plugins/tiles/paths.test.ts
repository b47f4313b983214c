import { createGame, verifyGame } from 'escapement';
import { pathGrid, tiles } from 'escapement/tiles';
import { describe, expect, test } from 'vitest';
import { Geometry } from '../../../src/plugins/tiles/map/geometry.js';
import { Ground } from '../../../src/plugins/tiles/paths/ground.js';
import { Lattice } from '../../../src/plugins/tiles/paths/lattice.js';
import { Search } from '../../../src/plugins/tiles/paths/search.js';
import { isClear } from '../../../src/plugins/tiles/paths/sight.js';
import { range, thrownBy } from '../../support/index.js';

const at = (column, row) => ({ column, row });
const seeded = (state) => (count) =>
  Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
const near = (a, b) => a === b || Math.abs(a - b) < 1e-9;
const PALETTES = [
  [1],
  [...Array(7).fill(1), Infinity],
  [...Array(30).fill(1), 0.5, 3, Infinity, Infinity],
  [1, 1, Infinity],
  [1, 2, 5, Infinity],
  [0.1, 0.35, 1, 1, 3, Infinity],
  [0, 1, 40, Infinity],
];

function randomGrid(seed) {
  const random = seeded(seed * 7919 + 1);
  const [columns, rows, palette] = [1 + random(19), 1 + random(13), PALETTES[seed % PALETTES.length]];
  const costs = range(columns * rows).map(() => palette[random(palette.length)]);
  const cells = costs.map((_, i) => at(i % columns, Math.floor(i / columns)));
  return { columns, rows, costs, cells, pick: () => random(cells.length) };
}

/** The length of the step between two square cells, or Infinity. */
const squareStep =
  ({ columns, costs, cells }, ways) =>
  (i, j) => {
    const [a, b] = [cells[i], cells[j]];
    const [across, down] = [Math.abs(a.column - b.column), Math.abs(a.row - b.row)];
    if (across + down === 1) return 1;
    const free = costs[a.row * columns + b.column] + costs[b.row * columns + a.column] < Infinity;
    return ways === 8 && across === 1 && down === 1 && free ? Math.SQRT2 : Infinity;
  };

/** The cost from every cell to the nearest goal, with no heap and no estimate. */
function dijkstra(costs, lengthOf, goals) {
  const totals = costs.map((cost, i) => (goals.includes(i) && cost < Infinity ? 0 : Infinity));
  const left = new Set(range(costs.length).filter((i) => costs[i] < Infinity));
  while (left.size > 0) {
    const best = [...left].reduce((a, b) => (totals[b] < totals[a] ? b : a));
    left.delete(best);
    for (const i of left)
      if (lengthOf(i, best) < Infinity)
        totals[i] = Math.min(totals[i], totals[best] + lengthOf(i, best) * costs[best]);
  }
  return totals;
}

function walked({ columns, costs }, lengthOf, path) {
  const indices = path?.map(({ column, row }) => row * columns + column);
  return indices?.slice(1).reduce((sum, j, k) => sum + lengthOf(indices[k], j) * costs[j], 0) ?? Infinity;
}

const LEGEND = {
  '#': { solid: true },
  '~': { class: 'mud', properties: { cost: 5 } },
  '=': { properties: { cost: 0.25 } },
};
const [WALL, MUD, ROAD] = [1, 2, 3];

function start(build) {
  let made;
  const game = createGame(
    { name: 'paths', plugins: [tiles()], setup: (game) => void (made = build(game.use(tiles()), game)) },
    { history: true, capacity: 64 },
  );
  return [game, made];
}
const mapOf = (rows, legend = LEGEND) => start(({ create }) => create({ rows, tileWidth: 16, legend }))[1];

/** The same costs as a map. */
function asMap({ columns, rows, costs }) {
  const kinds = [...new Set(costs)];
  const legend = kinds.map((cost, i) => [
    i + 1,
    cost < Infinity ? { properties: { cost } } : { solid: true },
  ]);
  const ids = costs.map((cost) => kinds.indexOf(cost) + 1);
  return mapOf(
    range(rows).map((row) => ids.slice(row * columns, (row + 1) * columns)),
    Object.fromEntries(legend),
  );
}

describe.each([4, 8])('%i ways', (ways) => {
  test.each(['costs', 'a function', 'fixed costs', 'a map'])(
    'paths and fields over %s agree with Dijkstra',
    (kind) => {
      for (let seed = 0; seed < 60; seed++) {
        const data = randomGrid(seed);
        const { columns, rows, costs, cells, pick } = data;
        const cost = (column, row) => costs[row * columns + column];
        const source =
          kind === 'a map'
            ? asMap(data)
            : {
                columns,
                rows,
                constant: kind === 'fixed costs',
                ...(kind === 'costs' ? { costs } : { cost }),
              };
        const [grid, lengthOf] = [pathGrid(source, { ways }), squareStep(data, ways)];
        const goals = [pick(), pick(), pick()];
        const [one, all] = [dijkstra(costs, lengthOf, [goals[0]]), dijkstra(costs, lengthOf, goals)];
        const limit = seed % 2 ? 6.01 : Infinity;
        const field = grid.flow(
          goals.map((i) => cells[i]),
          { limit },
        );
        const wrong = cells.filter((cell, i) => {
          const path = grid.path(cell, cells[goals[0]]);
          if (path && JSON.stringify([path[0], path.at(-1)]) !== JSON.stringify([cell, cells[goals[0]]]))
            return true;
          const flowed = [cell];
          for (let next; (next = field.next(flowed.at(-1))) && flowed.length < 999;) flowed.push(next);
          const wanted = all[i] <= limit ? all[i] : Infinity;
          return !(
            near(walked(data, lengthOf, path), one[i]) &&
            near(grid.costOf(path), one[i]) &&
            near(field.distance(cell), wanted) &&
            (wanted < Infinity ? near(walked(data, lengthOf, flowed), wanted) : flowed.length === 1)
          );
        });
        expect(wrong, `seed ${seed}`).toEqual([]);
      }
    },
  );
});

describe.each([
  ['orthogonal', 'y', 'odd'],
  ['isometric', 'y', 'odd'],
  ...['staggered', 'hexagonal'].flatMap((kind) =>
    ['x', 'y'].flatMap((axis) => ['odd', 'even'].map((index) => [kind, axis, index])),
  ),
])('%s cells, %s %s', (orientation, staggerAxis, staggerIndex) => {
  function scene(seed) {
    const data = randomGrid(seed);
    const { columns, rows, costs } = data;
    const layout = {
      orientation,
      staggerAxis,
      staggerIndex,
      columns,
      rows,
      tileWidth: 16,
      tileHeight: 16,
      hexSide: 8,
    };
    const geometry = new Geometry(layout);
    const { outline } = geometry;
    const corners = data.cells.map(({ column, row }) =>
      range(outline.length / 2).map((k) => [
        geometry.leftOf(column, row) + outline[k * 2],
        geometry.topOf(column, row) + outline[k * 2 + 1],
      ]),
    );
    const terrain = {
      layout,
      least: Math.min(1, ...costs),
      costAt: (column, row) => costs[row * columns + column],
    };
    return { data, geometry, corners, terrain };
  }

  test('neighbours are those that touch in the picture', () => {
    for (let seed = 0; seed < 20; seed++) {
      const { data, corners, terrain } = scene(seed);
      const { costs, cells, pick } = data;
      const ways = seed % 2 ? 4 : 8;
      const names = corners.map((each) => each.map(String));
      const lengths = names.map((a) =>
        names.map((b) => {
          const shared = a.filter((corner) => b.includes(corner));
          if (shared.length !== 1 || ways === 4) return shared.length === 2 ? 1 : Infinity;
          const round = names.filter((each, k) => each.includes(shared[0]) && costs[k] < Infinity);
          return round.length === 4 ? Math.SQRT2 : Infinity;
        }),
      );
      const lengthOf = (i, j) => lengths[i][j];
      const goal = pick();
      const totals = dijkstra(costs, lengthOf, [goal]);
      const lattice = new Lattice(terrain.layout, ways);
      const search = new Search(lattice, new Ground(lattice, terrain));
      const wrong = cells.filter(
        (cell, i) => !near(walked(data, lengthOf, search.path(cell, cells[goal])), totals[i]),
      );
      expect(wrong, `seed ${seed}`).toEqual([]);
    }
  });

  test('sight is stopped by just the walls that the line touches in the picture, from either end', () => {
    const side = ([ax, ay], [bx, by], [x, y]) => Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
    const meet = (a, b, c, d) =>
      side(a, b, c) * side(a, b, d) <= 0 &&
      side(c, d, a) * side(c, d, b) <= 0 &&
      (side(a, b, c) !== 0 || side(a, b, d) !== 0);
    const seen = new Set();
    for (let seed = 1; seed < 30; seed++) {
      const { data, geometry, corners, terrain } = scene(seed);
      const { costs, cells, pick } = data;
      const lattice = new Lattice(terrain.layout, 8);
      for (const [i, j] of range(40).map(() => [pick(), pick()])) {
        const [a, b] = [i, j].map((k) => Object.values(geometry.middleOf(cells[k].column, cells[k].row)));
        const clear = !corners.some(
          (outline, k) =>
            costs[k] === Infinity &&
            k !== i &&
            k !== j &&
            outline.some((c, n) => meet(a, b, c, outline.at(n - 1))),
        );
        seen.add(clear);
        const both = [
          isClear(lattice, terrain, cells[i], cells[j]),
          isClear(lattice, terrain, cells[j], cells[i]),
        ];
        expect(both, `seed ${seed}, ${i} to ${j}`).toEqual([clear, clear]);
      }
    }
    expect(seen.size).toBe(2);
  });
});

describe('ties', () => {
  test('break one way, which replays depend on', () => {
    const source = { columns: 5, rows: 5, cost: (column, row) => (column === 2 && row === 2 ? Infinity : 1) };
    const show = (cells) => cells.map(({ column, row }) => `${column}${row}`).join(' ');
    const results = [4, 8].flatMap((ways) => {
      const grid = pathGrid(source, { ways });
      const { next } = grid.flow(at(4, 4));
      return [show(grid.path(at(0, 0), at(4, 4))), show(range(4).map((i) => next(at(i, i === 2 ? 1 : i))))];
    });
    expect(results).toMatchInlineSnapshot(`
      [
        "00 01 02 03 04 14 24 34 44",
        "10 12 31 43",
        "00 11 21 31 42 43 44",
        "01 12 31 44",
      ]
    `);
  });

  test('do not depend on what was asked before, on edits that were undone, or on the order of goals', () => {
    const data = randomGrid(11);
    const { cells, pick } = data;
    const map = asMap(data);
    const used = pathGrid(map);
    // More fields than a grid remembers.
    const goals = range(40).map(() => [cells[pick()], cells[pick()]]);
    const fields = goals.map((pair) => used.flow(pair));
    for (let i = 0; i < 400; i++) {
      const [from, to, k] = [cells[pick()], cells[pick()], (i * 7) % 40];
      if (i % 9 === 0) map.layers[0].set(to.column, to.row, pick() % 3);
      const fresh = pathGrid(map);
      expect(used.path(from, to)).toEqual(fresh.path(from, to));
      expect(fields[k].next(from)).toEqual(fresh.flow(goals[k].toReversed()).next(from));
    }
  });
});

describe('over a map', () => {
  test('a kept grid and field follow edits and rewinds', () => {
    const [game, { grid, field }] = start(({ create }, game) => {
      const map = create({ rows: ['.....'], tileWidth: 16, legend: LEGEND });
      game.system('edit', () => void map.layers[0].set(2, 0, [0, MUD, WALL, ROAD][game.tick >> 2] ?? 0));
      const grid = pathGrid(map);
      return { grid, field: grid.flow(at(4, 0)) };
    });
    const ask = () => [
      grid.costOf(grid.path(at(0, 0), at(4, 0))),
      field.distance(at(0, 0)),
      grid.sees(at(0, 0), at(4, 0)),
    ];
    const wanted = {
      2: [4, 4, true],
      6: [8, 8, true],
      10: [Infinity, Infinity, false],
      14: [3.25, 3.25, true],
    };
    for (const tick of [2, 6, 10, 14]) expect((game.run(tick - game.tick), ask())).toEqual(wanted[tick]);
    for (const tick of [6, 2, 10]) expect((game.history.seek(tick), ask())).toEqual(wanted[tick]);
  });

  test('a chase through changing walls passes verifyGame', () => {
    const report = verifyGame(
      {
        name: 'chase',
        plugins: [tiles()],
        state: { a: at(0, 0), b: at(11, 0), c: at(0, 11), goal: at(6, 6) },
        setup(game) {
          const { state, random } = game;
          const map = game
            .use(tiles())
            .create({ rows: Array(12).fill('.'.repeat(12)), tileWidth: 8, legend: LEGEND });
          const [grid, [layer]] = [pathGrid(map), map.layers];
          const own = pathGrid({ columns: 12, rows: 12, cost: (column, row) => 1 + layer.get(column, row) });
          game.system('chase', () => {
            if (game.tick % 3 === 0) layer.set(random.int(0, 11), random.int(0, 11), random.int(0, 3));
            if (game.tick % 7 === 0) state.goal = at(random.int(0, 11), random.int(0, 11));
            state.a = grid.flow(state.goal).next(state.a) ?? state.a;
            state.b = grid.path(state.b, state.goal)?.[1] ?? state.b;
            state.c = own.flow(state.goal).next(state.c) ?? state.c;
          });
        },
      },
      { ticks: 200 },
    );
    expect(report).toMatchObject({ ok: true });
  });

  test('the option `cost` overrules solid tiles and properties, or leaves them', () => {
    const map = mapOf(['.#~=.']);
    const across = (cost) => pathGrid(map.layers[0], { cost }).flow(at(4, 0)).distance(at(0, 0));
    expect(across(() => undefined)).toBe(Infinity);
    expect(across((tile, name) => (tile.id === WALL && name === 'tiles' ? 2 : undefined))).toBe(8.25);
    expect(across((tile) => (tile.class === 'mud' ? 0 : 1))).toBe(3);
  });

  test('a removed map is an error', () => {
    const map = mapOf(['..']);
    const grid = pathGrid(map);
    map.remove();
    expect(thrownBy(() => grid.path(at(0, 0), at(1, 0))).code).toBe('dead-handle');
    expect(thrownBy(() => pathGrid(map)).code).toBe('dead-handle');
  });
});

describe('over any grid', () => {
  test('a short search reads only the cells near it', () => {
    let reads = 0;
    const grid = pathGrid({ columns: 1000, rows: 1000, leastCost: 1, cost: () => (reads++, 1) });
    expect(grid.path(at(500, 500), at(510, 504))).toHaveLength(11);
    // Costs are copied in blocks of 8 by 8 with a border of 1, and each search here touches four.
    expect(reads).toBeLessThanOrEqual(4 * 10 * 10);
    reads = 0;
    expect(grid.flow(at(9, 9), { limit: 3 }).distance(at(12, 9))).toBe(3);
    // The grid's edge cuts two borders off. A field also keeps the 17 by 17 costs that it was made from.
    expect(reads).toBeLessThanOrEqual(19 * 19 + 17 * 17);
  });

  test('searches see changed costs, and a field is given again until they change', () => {
    const costs = [1, 1, 1];
    const grid = pathGrid({ columns: 3, rows: 1, costs });
    const [field, path] = [grid.flow(at(2, 0)), grid.path(at(0, 0), at(2, 0))];
    expect(grid.flow(at(2, 0))).toBe(field);
    costs[1] = Infinity;
    expect([grid.path(at(0, 0), at(2, 0)), grid.costOf(path)]).toEqual([null, Infinity]);
    expect([grid.flow(at(2, 0)).distance(at(0, 0)), field.distance(at(0, 0))]).toEqual([Infinity, 2]);
    costs[1] = 0.5;
    expect(() => grid.path(at(0, 0), at(2, 0))).toThrow(/column 1 of row 0 is 0.5.*leastCost/);
  });

  test('a grid whose costs keep changing agrees with Dijkstra, and with a new grid', () => {
    const [columns, rows, random] = [26, 18, seeded(5)];
    const costs = Array(columns * rows).fill(1);
    const data = {
      columns,
      rows,
      costs,
      cells: costs.map((_, i) => at(i % columns, Math.floor(i / columns))),
    };
    const grids = [4, 8].map((ways) => pathGrid({ columns, rows, costs }, { ways }));
    for (let turn = 0; turn < 16; turn++) {
      for (let i = 0; i < 15; i++) costs[random(costs.length)] = [Infinity, Infinity, 1, 2][random(4)];
      const [grid, ways, goal] = [grids[turn % 2], turn % 2 ? 8 : 4, random(costs.length)];
      const fresh = pathGrid({ columns, rows, costs }, { ways });
      const lengthOf = squareStep(data, ways);
      const totals = dijkstra(costs, lengthOf, [goal]);
      const wrong = data.cells.filter((cell, i) => {
        const [path, twin] = [grid, fresh].map((each) => each.path(cell, data.cells[goal]));
        return (
          !near(walked(data, lengthOf, path), totals[i]) || JSON.stringify(path) !== JSON.stringify(twin)
        );
      });
      expect(wrong, `turn ${turn}`).toEqual([]);
    }
  });

  test('a constant grid keeps the costs that it was made with', () => {
    const costs = [3, 3, 3];
    const grid = pathGrid({ columns: 3, rows: 1, costs, constant: true });
    costs[1] = Infinity;
    expect(grid.costOf(grid.path(at(0, 0), at(2, 0)))).toBe(6);
  });

  test('there is no way to or from a cell outside, or to no goal', () => {
    const grid = pathGrid({ columns: 2, rows: 2, costs: [1, 1, 1, 1] });
    for (const out of [at(-1, 0), at(2, 0), at(0, 9), at(1e12, 0)]) {
      expect([grid.path(out, at(0, 0)), grid.path(at(0, 0), out), grid.flow(at(0, 0)).next(out)]).toEqual([
        null,
        null,
        null,
      ]);
      expect([grid.sees(at(0, 0), out), grid.flow(out).distance(at(0, 0))]).toEqual([false, Infinity]);
    }
    expect(grid.flow([]).next(at(0, 0))).toBeNull();
  });
});

const open = { columns: 3, rows: 3, cost: () => 1 };
test.each([
  [() => pathGrid(null), /the source must be a map/],
  [() => pathGrid({ columns: 2, rows: 2 }), /needs `cost` or `costs`/],
  [() => pathGrid({ ...open, rows: 1.5 }), /rows must be a whole number/],
  [() => pathGrid({ ...open, columns: 1e5, rows: 1e5 }), /more than 16777216 cells/],
  [() => pathGrid({ columns: 2, rows: 2, costs: [1, 1, 1] }), /list of 4 numbers/],
  [() => pathGrid({ columns: 2, rows: 1, costs: [1, NaN] }), /column 1 of row 0 must be zero or more/],
  [() => pathGrid({ ...open, cost: () => true }), /column 0 of row 0 must be zero or more/],
  [() => pathGrid(open, { ways: 6 }), /ways must be 4 or 8/],
  [() => pathGrid(open, { diagonal: true }), /unknown option "diagonal"/],
  [() => pathGrid(open, { cost: () => 1 }), /for the tiles of a map/],
  [() => pathGrid(mapOf(['x'], { x: { properties: { cost: '3' } } })), /tile 1 in the layer "tiles"/],
  [() => pathGrid(open).path({ x: 0, y: 0 }, at(1, 1)), /column of the start must be a whole number/],
  [() => pathGrid(open).sees(at(1, 1)), /the end must be a cell/],
  [() => pathGrid(open).flow(at(1, 1), { limit: -1 }), /limit must be zero or more/],
  [() => pathGrid(open).flow(at(1, 1)).next(null), /field.next: the cell must be a cell/],
  [() => pathGrid(open).costOf([at(0, 0), at(2, 0)]), /cell 1 is no neighbour/],
])('bad input is refused: %$', (run, message) => {
  expect(thrownBy(run)).toMatchObject({ name: 'EscapementError', message: expect.stringMatching(message) });
});
