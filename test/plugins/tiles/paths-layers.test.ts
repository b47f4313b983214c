import { createGame, loadGame } from 'escapement';
import { pathGrid, tiles } from 'escapement/tiles';
import { expect, test } from 'vitest';
import { range } from '../../support/index.js';

const at = (column, row) => ({ column, row });
const SHEET = '<svg xmlns="http://www.w3.org/2000/svg" width="64" height="16"></svg>';

async function open(name, json, options) {
  const read = (url) => (String(url).endsWith('.svg') ? SHEET : JSON.stringify(json));
  const definition = { name: 'paths', plugins: [tiles({ maps: { map: name } })], setup() {} };
  const game = createGame(await loadGame(definition, { read }), { capacity: 64 });
  return game.use(tiles()).add('map', options);
}

/** What it costs to enter each cell of the top row from below. */
const topRow = (grid) => range(grid.columns).map((column) => grid.costOf([at(column, 1), at(column, 0)]));

const [WALL, MUD, ROAD, FLOWER] = [1, 2, 3, 4];
const having = (id, name, type, value) => ({ id: id - 1, properties: [{ name, type, value }] });

function tiled(width, height, layers, more = {}) {
  const size = { tilewidth: 16, tileheight: 16 };
  const kinds = [
    having(WALL, 'solid', 'bool', true),
    having(MUD, 'cost', 'int', 5),
    having(ROAD, 'cost', 'float', 0.5),
  ];
  const sheet = { image: 'sheet.svg', imagewidth: 64, imageheight: 16, columns: 4, tilecount: 4 };
  return open('map.tmj', {
    type: 'map',
    orientation: 'orthogonal',
    ...{ width, height, ...size, ...more },
    tilesets: [{ firstgid: 1, name: 'set', ...size, ...sheet, tiles: kinds }],
    layers: layers.map(({ cells, ...rest }, i) => ({
      ...{ type: 'tilelayer', id: i + 1, name: `layer ${i}`, width, height, ...rest },
      data: range(width * height).map((k) => cells[k] ?? 0),
    })),
  });
}

test('a wall in any layer blocks, and otherwise the frontmost cost counts', async () => {
  const map = await tiled(5, 2, [
    { cells: [WALL, MUD, MUD, ROAD, FLOWER] },
    { cells: [ROAD, ROAD, FLOWER, WALL] },
  ]);
  const grid = pathGrid(map);
  expect(topRow(grid)).toEqual([Infinity, 0.5, 5, Infinity, 1]);
  const field = grid.flow(at(3, 0));
  expect(field.distance(at(3, 1))).toBe(Infinity);
  map.layers[1].shape.remove();
  expect(topRow(grid)).toEqual([Infinity, 5, 5, 0.5, 1]);
  expect(field.distance(at(3, 1))).toBe(0.5);
});

test("a layer's offset counts to the nearest cell", async () => {
  const map = await tiled(5, 2, [
    { cells: [WALL], offsetx: 3, offsety: 2 },
    { cells: [0, MUD, 0, 0, WALL], offsetx: 30 },
  ]);
  expect(topRow(pathGrid(map))).toEqual([Infinity, 1, 1, 5, 1]);
});

test('the neighbours of a hexagon are the six cells nearest to it', async () => {
  const hexagons = { orientation: 'hexagonal', staggeraxis: 'x', staggerindex: 'even', hexsidelength: 8 };
  const map = await tiled(5, 5, [{ cells: [] }], hexagons);
  const cells = range(25).map((i) => at(i % 5, Math.floor(i / 5)));
  const middle = map.toWorld(2, 2);
  const gap = ({ x, y }) => Math.hypot(x - middle.x, y - middle.y);
  const nearest = cells.filter(({ column, row }) => gap(map.toWorld(column, row)) < 17);
  const field = pathGrid(map).flow(at(2, 2));
  expect(nearest).toHaveLength(7);
  expect(cells.filter((cell) => field.distance(cell) <= 1)).toEqual(nearest);
});

test('int-grids of other sizes count in each cell that they overlap, or can be searched alone', async () => {
  const layers = [
    ['Main', 16, [0, 0, 0, 0]],
    ['Fine', 8, [0, 1, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 3]],
    ['Coarse', 32, []],
  ];
  const intGridValues = ['wall', 'road', 'mud'].map((identifier, i) => ({
    value: i + 1,
    identifier,
    color: '#000000',
  }));
  const map = await open(
    'world.ldtk',
    {
      jsonVersion: '1.5.3',
      defs: {
        tilesets: [],
        entities: [],
        enums: [],
        layers: layers.map((_, uid) => ({ uid, intGridValues })),
      },
      levels: [
        {
          ...{ identifier: 'Level', uid: 9, worldX: 0, worldY: 0, pxWid: 64, pxHei: 32, fieldInstances: [] },
          layerInstances: layers.map(([name, size, cells], uid) => ({
            ...{
              __identifier: name,
              __type: 'IntGrid',
              __gridSize: size,
              __cWid: 64 / size,
              __cHei: 32 / size,
            },
            layerDefUid: uid,
            intGridCsv: range(2048 / size / size).map((i) => cells[i] ?? 0),
          })),
        },
      ],
    },
    { solid: (tile) => tile.class === 'wall' },
  );
  const cost = (tile) => ({ road: 0.5, mud: 5 })[tile.class];
  const grid = pathGrid(map, { cost });
  expect(topRow(grid)).toEqual([Infinity, 1, 5, 1]);
  expect(topRow(pathGrid(map.layer('Fine'), { cost }))).toEqual([1, Infinity, 1, 1, 0.5, 1, 1, 1]);
  map.layer('Coarse').set(1, 0, 1);
  expect(topRow(grid)).toEqual([Infinity, 1, Infinity, Infinity]);
});
