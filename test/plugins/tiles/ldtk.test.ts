import { EscapementError } from 'escapement';
import { pathGrid } from 'escapement/tiles';
import { expect, test } from 'vitest';
import { isLdtk } from '../../../src/plugins/tiles/ldtk/read.js';
import { itemsOf, middleOf, renderOf } from '../../support/frames.js';
import { ENCODINGS, expectClose, range } from '../../support/index.js';
import { entity, field, layer, level, open, png, project, stamp, TILE_SET } from '../../support/ldtk.js';
import { dataAt, dataOf } from './tile-data.js';

const idsOf = (each) =>
  range(each.columns * each.rows).map((i) => each.get(i % each.columns, Math.floor(i / each.columns)));
const boxOf = ({ x, y, width, height }) => [x, y, width, height];
const one = (...layers) => project([level('Start', layers)]);
const CSV = [1, 0, 0, 7, 0, 0, 0, 0, 1, 1, 1, 1];
const walls = (more) =>
  layer('Walls', 'IntGrid', {
    intGridCsv: CSV,
    definition: {
      intGridValues: [
        { value: 7, identifier: 'ladder', color: '#00FF00', groupUid: 0 },
        { value: 1, identifier: 'rock', color: '#FF0000', groupUid: 2 },
      ],
      intGridValuesGroups: [{ uid: 2, identifier: 'hard' }],
    },
    ...more,
  });
const water = layer('Water', 'IntGrid', {
  __cWid: 2,
  __cHei: 2,
  __gridSize: 16,
  intGridCsv: [0, 1, 0, 0],
  definition: { intGridValues: [{ value: 1, identifier: 'deep', color: '#0000FF' }] },
});
const things = (...entityInstances) => layer('Things', 'Entities', { entityInstances });

test('each int-grid gives its own values, classes and colours', async () => {
  const { map } = await open(one(walls(), water));
  expect(map.layers.map(({ name }) => name)).toEqual(['Water', 'Walls']);
  expect(map.layers.map(idsOf)).toEqual([[0, 1, 0, 0], CSV]);
  expect(dataAt(map.layer('Walls'), 0, 0)).toMatchObject({
    class: 'rock',
    properties: { group: 'hard' },
    color: '#ff0000',
  });
  expect(dataAt(map.layer('Water'), 1, 0)).toMatchObject({ id: 1, class: 'deep', color: '#0000ff' });
  expect(map.layer('Walls').set(1, 1, 7).tile(1, 1).class).toBe('ladder');
  expect(() => map.layer('Water').set(0, 0, 7)).toThrow(/no tile 7/);
  expect([map.tileWidth, map.layer('Water').toWorld(1, 0)]).toEqual([8, { x: 24, y: 8 }]);
});

test('collision and paths go by the values of each int-grid', async () => {
  const { map } = await open(one(walls(), water), { solid: (tile) => tile.class === 'rock' });
  expect([map.layer('Walls').isSolid(0, 0), map.layer('Water').isSolid(1, 0)]).toEqual([true, false]);
  const grid = pathGrid(map, { cost: (tile) => (tile.class === 'deep' ? 5 : undefined) });
  expect(grid.costOf(grid.path({ column: 2, row: 0 }, { column: 2, row: 1 }))).toBe(5);
});

test('an int-grid with rules is not coloured, and further layers draw its tiles', async () => {
  const autoLayerTiles = [stamp(2, 0, 0), stamp(5, 0, 0, { f: 2 }), stamp(3, 8, 0, { a: 0.5 })];
  const { map } = await open(one(walls({ __tilesetDefUid: 1, __opacity: 0.5, autoLayerTiles })));
  expect(map.layers.map((each) => [each.name, each.class, each.shape.opacity, each.get(0, 0)])).toEqual([
    ['Walls', 'Walls', 0.5, 1],
    ['Walls 2', 'Walls', 0.5, 3],
    ['Walls 3', 'Walls', 0.5, 6],
    ['Walls 4', 'Walls', 0.25, 0],
  ]);
  expect(dataAt(map.layers[0], 0, 0).color).toBeUndefined();
});

test('tiles have their tags and custom data', async () => {
  const enumTags = [
    { enumValueId: 'Ice', tileIds: [5] },
    { enumValueId: 'Cold', tileIds: [5, 0] },
  ];
  const customData = [
    { tileId: 5, data: '{ "grip": [0.1], "__proto__": 3 }' },
    { tileId: 0, data: 'plain words' },
  ];
  const levels = [level('Start', [layer('Ground', 'Tiles', { gridTiles: [stamp(5, 8, 0)] })])];
  const { map } = await open(project(levels, { tilesets: [{ ...TILE_SET, enumTags, customData }] }));
  const tile = map.layer('Ground').tile(1, 0);
  expect([tile.id, tile.class, JSON.stringify(tile.properties)]).toEqual([
    6,
    'Ice',
    '{"Ice":true,"Cold":true,"grip":[0.1],"__proto__":3}',
  ]);
  expect(Object.isFrozen(tile.properties.grip)).toBe(true);
  expect(map.layer('Ground').set(0, 0, 1).tile(0, 0).properties).toEqual({ Cold: true, data: 'plain words' });
});

test('layers keep their offset, visibility and parallax, which may scale them', async () => {
  const far = (name, parallaxScaling, visible = true) =>
    layer(name, 'Tiles', {
      __pxTotalOffsetX: 4,
      visible,
      gridTiles: [stamp(0, 8, 0)],
      definition: { parallaxFactorX: 0.5, parallaxFactorY: 0.25, parallaxScaling },
    });
  const { game, map } = await open(
    one(far('Small', true), far('Plain', false), far('Hidden', false, false)),
    { x: 5000, y: 70 },
  );
  expect(map.layers.map(({ shape }) => shape.visible)).toEqual([false, true, true]);
  const seenFrom = (x, y) => {
    game.camera.moveTo(5000 + x, 70 + y);
    game.loop.step();
    return itemsOf(renderOf(game).build(1)).map(middleOf);
  };
  // The tile's middle is at 16, 4 in the level, whose own is at 16, 12. That of the stage is at 400, 300.
  expectClose(seenFrom(16, 12), [400, 292, 400, 293]);
  expectClose(seenFrom(56, 52), [380, 262, 380, 263]);
  expect(dataAt(map.layer('Small'), 1, 0).width).toBe(4);
  expect([map.tileWidth, dataAt(map.layer('Plain'), 1, 0).width]).toEqual([8, 8]);
});

test('entities lie by their pivots, and have every type of field', async () => {
  const fieldInstances = [
    field('life', 'Int', 3),
    field('note', 'Multilines', 'a\nb'),
    field('glow', 'Color', '#FF8800'),
    field('loot', 'Array<LocalEnum.Item>', ['Key', null]),
    field('path', 'Array<Point>', [{ cx: 1, cy: 2 }, null]),
    field('opens', 'EntityRef', { entityIid: 'Door-id', levelIid: 'Cave-id' }),
    field('icon', 'Tile', { tilesetUid: 1, x: 11, y: 1, w: 8, h: 8 }),
    field('home', 'Point', null),
    field('__proto__', 'Bool', true),
  ];
  const hero = entity('Hero', {
    __pivot: [0.5, 1],
    height: 12,
    fieldInstances,
    definition: { renderMode: 'Ellipse' },
  });
  const levels = [
    level('Start', [{ ...things(hero), __pxTotalOffsetX: 2 }], {
      fieldInstances: [field('dark', 'Bool', false)],
    }),
    level('Cave', [things(entity('Door'))]),
  ];
  const { map } = await open(project(levels), { x: 100 });
  const found = map.object('Hero');
  expect(found).toMatchObject({
    id: 'Hero-id',
    class: 'Hero',
    layer: 'Things',
    kind: 'ellipse',
    shape: null,
  });
  expect(boxOf(found)).toEqual([114, 12, 8, 12]);
  expect(found.properties).toEqual({
    life: 3,
    note: 'a\nb',
    glow: '#FF8800',
    loot: ['Key', null],
    path: [{ column: 1, row: 2, x: 14, y: 20 }, null],
    opens: { id: 'Door-id', level: 'Cave' },
    icon: { tileSet: 'Art', x: 11, y: 1, width: 8, height: 8 },
    home: null,
    ['__proto__']: true,
  });
  expect(Object.isFrozen(found.properties.path[0])).toBe(true);
  expect([map.properties, map.background]).toEqual([{ dark: false }, '#40465b']);
});

test.each([
  ['Stretch', [4, 20, 24, 4], 8],
  ['FitInside', [14, 20, 4, 4], 8],
  ['Cover', [4, 20, 24, 4], 1],
  ['FullSizeCropped', [12, 20, 8, 4], 4],
  ['FullSizeUncropped', [12, 16, 8, 8], 8],
  ['Repeat', [4, 20, 24, 4], 8],
  ['NineSlice', [4, 20, 24, 4], 8],
])("an entity's tile is fitted by the mode %s", async (tileRenderMode, box, rowsShown) => {
  const definition = { tileRenderMode, tileOpacity: 0.5, nineSliceBorders: [1, 2, 1, 3] };
  const __tile = { tilesetUid: 1, x: 11, y: 1, w: 8, h: 8 };
  const { map } = await open(
    one(things(entity('Sign', { __pivot: [0.5, 1], width: 24, height: 4, __tile, definition })), walls()),
  );
  const { shape, tile } = map.object('Sign');
  expect([boxOf(map.object('Sign')), boxOf(shape), shape.opacity]).toEqual([[4, 20, 24, 4], box, 0.5]);
  const { region } = dataOf(map, tile);
  expect(Object.keys(tile)).toEqual(['id', 'class', 'properties']);
  expect([region.y, region.height]).toEqual([9 - rowsShown, rowsShown]);
  expect(shape.repeat).toBe(/Repeat|Nine/.test(tileRenderMode));
  expect(shape.slice).toEqual(
    tileRenderMode === 'NineSlice' ? { top: 1, right: 2, bottom: 1, left: 3 } : null,
  );
});

test('the built-in icons are a warning, and an image that no level uses is not read', async () => {
  const tilesets = [
    { ...TILE_SET, relPath: null, embedAtlas: 'LdtkIcons' },
    { ...TILE_SET, uid: 2, relPath: 'gone.png' },
  ];
  const chest = entity('Chest', { __tile: { tilesetUid: 1, x: 1, y: 1, w: 8, h: 8 } });
  const { game, map } = await open(project([level('Start', [things(chest)])], { tilesets }));
  expect(map.object('Chest')).toMatchObject({ kind: 'rect', shape: null });
  expect(game.warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/game.ldtk, tile set "Art": LDtk's built-in icons/),
  ]);
});

test('a background image is cropped and scaled, or repeated up to the edges', async () => {
  const files = { 'sky.png': png(20, 10) };
  const withSky = (more) => open(project([level('Start', [], { bgRelPath: 'sky.png', ...more })]), { files });
  const { map } = await withSky({ __bgPos: { topLeftPx: [0, 2], scale: [2, 2], cropRect: [2, 0, 16, 10] } });
  expect(boxOf(map.images[0])).toEqual([0, 2, 32, 20]);
  const [sky] = (await withSky({ bgPos: 'Repeat', bgPivotX: 0.5, bgPivotY: 0 })).map.layers;
  expect(range(3).map((i) => boxOf(dataAt(sky, i, i).region))).toEqual([
    [14, 0, 6, 10],
    [0, 0, 20, 10],
    [0, 0, 6, 4],
  ]);
  expect(sky.toWorld(1, 0)).toEqual({ x: 16, y: 5 });
});

test('levels have their places in free and linear worlds, and names that tell them apart', async () => {
  const world = (identifier, worldLayout, ...levels) => ({ identifier, worldLayout, levels });
  const worlds = [
    world('Land', 'LinearHorizontal', level('A', [], { pxWid: 30 }), level('B')),
    world('Sea', 'LinearVertical', level('A'), level('C')),
    world('Sky', 'GridVania', level('D', [], { worldX: -64, worldY: 48 })),
  ];
  const { api, map } = await open(project([], { worlds, worldLayout: null }));
  expect(api.levels('world').map((each) => [each.name, ...boxOf(each)])).toEqual([
    ['Land/A', 0, 0, 30, 24],
    ['B', 30, 0, 32, 24],
    ['Sea/A', 0, 0, 32, 24],
    ['C', 0, 24, 32, 24],
    ['D', -64, 48, 32, 24],
  ]);
  expect([map.class, map.columns, map.bounds.width]).toEqual(['Land', 4, 30]);
});

function separate() {
  const json = one(layer('Ground', 'Tiles', { gridTiles: [stamp(5, 8, 0)] }), walls());
  const text = JSON.stringify(json.levels[0], null, 1);
  Object.assign(json.levels[0], { layerInstances: null, externalRelPath: 'game\\Level é.ldtkl' });
  return { json, text };
}

test.each(Object.entries(ENCODINGS))('a project and its level files are read as %s', async (_, encode) => {
  const { json, text } = separate();
  const files = { 'game.ldtk': encode(JSON.stringify(json, null, 1)), 'game/Level é.ldtkl': encode(text) };
  const { map } = await open(json, { files });
  expect([idsOf(map.layer('Walls')), map.layer('Ground').get(1, 0)]).toEqual([CSV, 6]);
});

test("an early version's int-grid is read", async () => {
  const definition = { intGridValues: [{ color: '#000000' }, { identifier: 'lava', color: '#ff0000' }] };
  const { map } = await open(one(layer('Old', 'IntGrid', { intGrid: [{ coordId: 5, v: 1 }], definition })));
  expect(map.layer('Old').tile(1, 1)).toMatchObject({ id: 2, class: 'lava' });
});

test("a Tiled map is not taken for LDtk's because of its properties", () => {
  expect(isLdtk('{ "properties": [{ "value": { "jsonVersion": 1 } }], "tiledversion": "1.10" }')).toBe(false);
  expect(isLdtk('<map><property value=\'{"jsonVersion": 1}\'/></map>')).toBe(false);
});

test('a fault names its file and place', async () => {
  const { json, text } = separate();
  const ground = (more) => one(layer('Ground', 'Tiles', more));
  const huge = layer('Huge', 'Tiles', { __cWid: 4096, __cHei: 4096 });
  const deep = JSON.parse('['.repeat(99) + ']'.repeat(99));
  for (const [given, options, message] of [
    [json, {}, /game.ldtk, level "Start": .*Level.*ldtkl/],
    [
      json,
      { files: { 'game/Level é.ldtkl': text.slice(0, 99) } },
      /Level é.ldtkl: it is not JSON, or is cut short/,
    ],
    [json, { url: 'a.ldtkl', files: { 'a.ldtkl': text } }, /a.ldtkl: it is one level.*Load the .ldtk file/],
    [ground(), { files: { 'art/my tiles.png': undefined } }, /game.ldtk, tile set "Art": .*tiles.png/],
    [
      ground({ gridTiles: [stamp(8, 16, 8)] }),
      {},
      /level "Start", layer "Ground": column 2, row 1 shows a tile/,
    ],
    [ground({ __tilesetDefUid: 9 }), {}, /layer "Ground": the project defines no tile set with the uid 9/],
    [one(walls({ intGridCsv: CSV.with(6, 3) })), {}, /layer "Walls": column 2, row 1 holds 3/],
    [one(walls({ intGridCsv: [1] })), {}, /it has 1 values for 4 by 3 cells/],
    [project([]), {}, /it has no levels/],
    [ground({ __cWid: 1e6, __cHei: 1e6 }), {}, /more than 16777216 cells/],
    [one(...range(5).map(() => huge)), {}, /more than 67108864 cells together/],
    [
      ground({ gridTiles: range(257).map(() => stamp(0, 0, 0)) }),
      {},
      /more than 256 deep at column 0, row 0/,
    ],
    [
      project([level('A')], { tilesets: [{ ...TILE_SET, pxWid: 1e6, pxHei: 1e6 }] }),
      {},
      /more than 1048576 tiles/,
    ],
    [
      project([level('A', [], { fieldInstances: [field('f', 'Int', deep)] })]),
      {},
      /field "f": its data is nested/,
    ],
  ])
    await expect(open(given, options), String(message)).rejects.toThrow(message);
});

test('any value in a project may be wrong, and the file is still read or clearly refused', async () => {
  const sign = entity('Sign', {
    __tile: { tilesetUid: 1, x: 1, y: 1, w: 8, h: 8 },
    fieldInstances: [field('path', 'Array<Point>', [{ cx: 1, cy: 1 }])],
    definition: { tileRenderMode: 'NineSlice', nineSliceBorders: [1, 1, 1, 1] },
  });
  const rules = walls({ __tilesetDefUid: 1, autoLayerTiles: [stamp(1, 3, 3)] });
  const sky = {
    bgRelPath: TILE_SET.relPath,
    __bgPos: { topLeftPx: [0, 0], scale: [1, 1], cropRect: [0, 0, 9, 9] },
  };
  const json = project([level('Start', [things(sign), rules], sky)], { tilesets: [{ ...TILE_SET }] });
  const faults = [];
  async function spoil(owner, path) {
    for (const [key, value] of Object.entries(owner)) {
      if (key === 'jsonVersion') continue;
      for (const wrong of [null, -1, 1e9, [null]]) {
        owner[key] = wrong;
        await open(json).catch((error) => {
          const clear = error instanceof EscapementError && /invalid-file|asset-failed/.test(error.code);
          if (!clear) faults.push(`${path}.${key} = ${wrong}: ${error.message}`);
        });
      }
      owner[key] = value;
      if (value && typeof value === 'object') await spoil(value, `${path}.${key}`);
    }
  }
  await spoil(json, '');
  expect(faults).toEqual([]);
});
