import { createGame, playReplay, verifyGame } from 'escapement';
import { lab } from 'escapement/lab';
import { describe, expect, test } from 'vitest';
import { range } from '../../support/index.js';
import { seeded } from '../../support/seeded.js';

const palette = ['black', 'white'];
const TYPES = ['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'f32', 'f64'];
const WRAPS = [false, true, 'x', 'y'];
const SIZES = [
  [1, 1],
  [1, 5],
  [5, 1],
  [2, 2],
  [3, 3],
  [7, 4],
];
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const define = (setup) => ({
  name: 'test',
  plugins: [lab()],
  setup: (game) => void setup(game.use(lab()).cells, game),
});

function start(options, more = () => {}, gameOptions = {}) {
  let cells;
  const game = createGame(
    define((make, game) => more((cells = make({ columns: 4, rows: 3, palette, ...options })), game)),
    { seed: 1, ...gameOptions },
  );
  return { game, cells };
}

/** The indexes of a cell's neighbours, worked out the slow way. */
function neighborsOf(index, columns, rows, wrap, neighborhood) {
  return range(9).flatMap((n) => {
    const [dx, dy] = [(n % 3) - 1, Math.floor(n / 3) - 1];
    if (n === 4 || (neighborhood === 'vonNeumann' && dx * dy !== 0)) return [];
    let [x, y] = [(index % columns) + dx, Math.floor(index / columns) + dy];
    if (wrap === true || wrap === 'x') x = (x + columns) % columns;
    if (wrap === true || wrap === 'y') y = (y + rows) % rows;
    return x < 0 || y < 0 || x >= columns || y >= rows ? [] : [y * columns + x];
  });
}

test('values are bytes with a palette, and doubles with a ramp', () => {
  expect(start().cells.values).toEqual(new Uint8Array(12));
  expect(start({ palette: undefined, ramp: palette }).cells.values).toEqual(new Float64Array(12));
});

test('get, set and index respect the edges', () => {
  const [closed, wrapped] = [false, true].map((wrap) => start({ wrap }).cells);
  for (const cells of [closed, wrapped]) cells.set(-9, 7, 5);
  expect([closed.index(4, 0), closed.get(-9, 7), total(closed.values)]).toEqual([-1, 0, 0]);
  expect([wrapped.index(4, 0), wrapped.get(3, 1), wrapped.values[7]]).toEqual([0, 5, 5]);
});

test.each(['moore', 'vonNeumann'])('%s sums, counts and diffusion agree with brute force', (neighborhood) => {
  const random = seeded(1);
  const make = start().game.use(lab()).cells;
  for (const wrap of WRAPS)
    for (const [columns, rows] of SIZES) {
      const cells = make({ columns, rows, wrap, palette, type: 'f64' });
      const old = range(columns * rows).map(() => random.int(4));
      const expected = [...old];
      cells.values.set(old);
      old.forEach((value, i) => {
        const others = neighborsOf(i, columns, rows, wrap, neighborhood);
        const place = [i % columns, Math.floor(i / columns)];
        expect(cells.sumAround(...place, neighborhood)).toBe(total(others.map((k) => old[k])));
        expect(cells.countAround(...place, 0, neighborhood)).toBe(others.filter((k) => old[k] === 0).length);
        const share = (value * 0.5) / (neighborhood === 'moore' ? 8 : 4);
        for (const k of others)
          [expected[k], expected[i]] =
            k === i ? [expected[i], expected[i]] : [expected[k] + share, expected[i] - share];
      });
      cells.diffuse(0.5, neighborhood);
      expect([...cells.values]).toEqual(expected);
    }
});

test.each(TYPES)('diffusion keeps the total of %s cells', (type) => {
  const random = seeded(2);
  const make = start().game.use(lab()).cells;
  for (const wrap of WRAPS)
    for (const [columns, rows] of SIZES) {
      const cells = make({ columns, rows, wrap, palette, type });
      cells.values.forEach((_, i) => (cells.values[i] = random.int(256)));
      const before = total(cells.values);
      for (let i = 0; i < 20; i++) cells.diffuse([1, 0.37][i % 2], i % 3 ? 'moore' : 'vonNeumann');
      expect(Math.abs(total(cells.values) - before)).toBeLessThanOrEqual(
        { f32: 0.01, f64: 1e-10 }[type] ?? 0,
      );
    }
});

test('a cell is picked through groups, turns and the camera', () => {
  const { game, cells } = start({ cellSize: 10, x: 100, y: 50 });
  expect([cells.cellAt(100, 50), cells.cellAt(139.9, 79.9)?.index]).toEqual([
    { column: 0, row: 0, index: 0 },
    11,
  ]);
  expect([cells.cellAt(140, 60), cells.cellAt(99.9, 60)]).toEqual([null, null]);
  const group = game.add.group({ x: 1000, scaleX: 2, scaleY: 2 }).add(cells.shape.rotate(90));
  // The middle of column 3, row 1 is 35 up and 15 right of the corner.
  expect(cells.cellAt(1230, 30)?.index).toBe(7);
  group.fixed = true;
  game.camera.moveTo(-70, 900).zoom = 3;
  const { x, y } = game.camera.toWorld(1230, 30);
  expect(cells.cellAt(x, y)?.index).toBe(7);
  group.scaleX = 0;
  expect(cells.cellAt(x, y)).toBe(null);
});

describe('state', () => {
  const churn = (cells, game) =>
    game.system('churn', () => {
      cells.next[game.random.int(0, cells.next.length - 1)] = game.random.int(1, 100);
      if (game.tick % 7 === 0) cells.commit();
      if (game.tick % 20 === 0) cells.diffuse(0.5);
    });

  test.each(TYPES)('each %s cell of both arrays is hashed', (type) => {
    const { game, cells } = start({ columns: 7, rows: 1, type });
    const hashes = [cells.values, cells.next].flatMap((array) =>
      range(7).map((i) => (array.fill(1, i, i + 1), [game.hash(), array.fill(0)][0])),
    );
    expect(new Set([...hashes, game.hash()]).size).toBe(15);
  });

  test.each(['f32', 'f64'])('every %s NaN hashes alike', (type) => {
    const { game, cells } = start({ type });
    const plain = (cells.values.fill(NaN), game.hash());
    new Uint8Array(cells.values.buffer).fill(255);
    expect(game.hash()).toBe(plain);
    expect((cells.values.fill(Infinity), game.hash())).not.toBe(plain);
  });

  test.each(['u8', 'f32'])('seeks and restores fill the same %s arrays', (type) => {
    const { game, cells } = start({ columns: 131, rows: type === 'u8' ? 127 : 33, type }, churn, {
      history: true,
    });
    const look = () => [game.hash(), cells.values.join(), cells.next.join()].join();
    const looks = range(5).map(() => [look(), game.run(40)][0]);
    const [snapshot, last] = [game.snapshot(), look()];
    for (const i of [2, 0, 4, 1]) expect((game.seek(i * 40), look() === looks[i])).toBe(true);
    game.restore(snapshot);
    expect(look() === last).toBe(true);
  });

  test('a grid that a seek makes again has the arrays that it had', () => {
    const made = [];
    const definition = define((make, game) =>
      game.system('make', () => {
        if (game.tick === 5) made[made.push(make({ columns: 3, rows: 3, palette })) - 1].values[0]++;
      }),
    );
    const game = createGame(definition, { history: true });
    game.run(10);
    game.seek(2);
    expect(made[0].shape.alive).toBe(false);
    game.run(8);
    expect(made.at(-1).values).toBe(made[0].values);
    expect([made.length > 1, made[0].shape.alive, made[0].values[0]]).toEqual([true, true, 1]);
  });

  test('grids come and go with scenes, and verify and replay', () => {
    const definition = define((make, game) => {
      for (const [name, other, type] of [
        ['a', 'b', 'u8'],
        ['b', 'a', 'f64'],
      ])
        game.scenes.add(name, () => {
          churn(make({ columns: 9, rows: 5, type, palette }), game);
          game.system(`leave ${name}`, () => void (game.tick % 50 === 49 && game.scenes.go(other)));
        });
      game.scenes.go('a');
    });
    expect(verifyGame(definition, { ticks: 220 })).toMatchObject({ ok: true });
    const game = createGame(definition, { history: true });
    game.run(220);
    expect(game.shapes().length).toBe(1);
    expect(playReplay(definition, game.exportReplay()).hash()).toBe(game.hash());
  });

  test('a large grid makes a replay check its state seldom', () => {
    const [small, large] = [4, 1000].map((side) => {
      const { game } = start({ columns: side, rows: side }, undefined, { history: true });
      game.run(200);
      return game.exportReplay().length;
    });
    // Each check takes at least two characters.
    expect(small - large).toBeGreaterThan(100);
  });

  test('history counts a grid, and shares it while it is unchanged', () => {
    const [still, busy] = [0, 1].map((step) => {
      const fill = (cells, game) => {
        cells.values.fill(1);
        game.system('fill', () => void cells.values.fill(1 + ((game.tick * step) % 251)));
      };
      const { game } = start({ columns: 500, rows: 500 }, fill, { history: true });
      game.run(3000);
      return game.history.bytes / 250_000;
    });
    expect(still).toBeGreaterThan(1);
    expect(still).toBeLessThan(4);
    expect(busy).toBeGreaterThan(6);
  });
});

test.each([
  [{ columns: undefined }, /columns must be a whole number/],
  [{ rows: 1.5 }, /rows must be/],
  [{ columns: 60000, rows: 60000 }, /limit of 25000000 cells/],
  [{ cellSize: 0 }, /cellSize must be/],
  [{ palette: undefined }, /either a palette/],
  [{ ramp: palette }, /either a palette/],
  [{ palette: ['red', 'rouge'] }, /palette\[1\] must be a colour/],
  [{ palette: Array(2) }, /palette\[0\] must be a colour/],
  [{ palette: Array(300).fill('red') }, /Use type: "u16"/],
  [{ range: [0, 1] }, /a range is for a ramp/],
  [{ palette: undefined, ramp: palette, range: [1, 1] }, /range must be/],
  [{ type: 'constructor' }, /type must be one of/],
  [{ torus: true }, /unknown option/],
])('bad options %# are refused before anything is made', (options, message) => {
  const { game } = start();
  const hash = game.hash();
  expect(() => game.use(lab()).cells({ columns: 2, rows: 2, palette, ...options })).toThrow(message);
  expect(game.hash()).toBe(hash);
});

test('bad arguments are refused', () => {
  const { cells } = start();
  expect(() => cells.get(0.5, 0)).toThrow(/the column must be a whole number/);
  expect(() => cells.set(0, 0, 256)).toThrow(/from 0 to 255/);
  expect(() => cells.sumAround(0, 0, 4)).toThrow(/"moore", "vonNeumann"/);
  expect(() => cells.diffuse(1.1)).toThrow(/from 0 to 1/);
  expect(() => cells.cellAt(NaN, 0)).toThrow(/x must be/);
});
