import { deflateSync, gzipSync } from 'node:zlib';
import { verifyGame } from 'escapement';
import { expect, test, vi } from 'vitest';
import { itemsOf, middleOf, renderOf } from '../../support/frames.js';
import { ENCODINGS, expectClose, range } from '../../support/index.js';
import { dataOf } from './tile-data.js';
import { JSON_SET, layer, open, png, SET, tmj, tmx } from './tiled-files.js';

vi.spyOn(console, 'warn').mockImplementation(() => {});

const CELLS = [1, 0, 0x80000002, 8, 0x60000003, 0];
const BYTES = Buffer.from(Uint32Array.from(CELLS).buffer);
/** A frame of one block, which is stored as it is. */
const zstd = (bytes) =>
  Buffer.from([
    0x28,
    0xb5,
    0x2f,
    0xfd,
    0x20,
    bytes.length,
    (bytes.length << 3) | 1,
    bytes.length >> 5,
    0,
    ...bytes,
  ]);
const PACKED = { '': BYTES, zlib: deflateSync(BYTES), gzip: gzipSync(BYTES), zstd: zstd(BYTES) };
const packed = (compression, bytes) =>
  layer(`\n ${bytes.toString('base64')}\n`, `encoding="base64" compression="${compression}"`);
const objects = (body) => `<objectgroup name="Things" draworder="index">${body}</objectgroup>`;
const drawn = (game) => itemsOf(renderOf(game).build(1));
const frameOf = ({ x, y, width, height }) => [x, y, width, height];

test('every encoding of either form gives the same cells', async () => {
  const inJson = (fields) => tmj({ layers: [{ type: 'tilelayer', name: 'Ground', ...fields }] });
  const texts = [
    tmx(SET + layer(`\n${CELLS.join(',\n')}\n`)),
    tmx(SET + layer(CELLS.map((gid) => (gid ? `<tile gid="${gid}"/>` : '<tile/>')).join(''), '')),
    inJson({ data: CELLS }),
    ...Object.entries(PACKED).flatMap(([compression, bytes]) => [
      tmx(SET + packed(compression, bytes)),
      inJson({ encoding: 'base64', compression, data: bytes.toString('base64') }),
    ]),
  ];
  for (const text of [
    ...texts,
    ...Object.values(ENCODINGS).flatMap((save) => [save(texts[0]), save(texts[2])]),
  ]) {
    const ground = (await open(text)).map.layer('Ground');
    expect(range(6).map((i) => ground.get(i % 3, Math.floor(i / 3)))).toEqual([1, 0, 2, 8, 3, 0]);
    expect([ground.flipsOf(2, 0), ground.flipsOf(1, 1)]).toEqual([
      { flipX: true, flipY: false, flipDiagonal: false },
      { flipX: false, flipY: true, flipDiagonal: true },
    ]);
  }
});

test('tile sets are cut from sheets or gathered from images, in files of either form', async () => {
  const sets = '<tileset firstgid="1" source="..\\my sets\\a.tsx"/><tileset firstgid="20" source="b.tsj"/>';
  const { map, game } = await open(tmx(sets + layer('4,20,27,0,0,0')), {
    'my sets/a.tsx': `<tileset tilewidth="10" tileheight="20" margin="1" spacing="2"><tileoffset x="3" y="-4"/>
      <image trans="ff00ff" source="art/a b.png"/><tile id="3" class="wall"/></tileset>`,
    'my sets/art/a b.png': png(35, 43),
    'maps/b.tsj': JSON.stringify({
      type: 'tileset',
      tilerendersize: 'grid',
      fillmode: 'preserve-aspect-fit',
      tiles: [
        { id: 0, type: 'tree', image: 'land.png', x: 8, y: 4, width: 8, height: 4 },
        { id: 7, image: `data:image/png;base64,${png(5, 10).toString('base64')}` },
      ],
    }),
  });
  expect(map.tiles.map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 20, 27]);
  expect(dataOf(map, map.tiles[3])).toMatchObject({
    class: 'wall',
    region: { x: 1, y: 23, picture: { transparent: 0xff00ff } },
  });
  expect(dataOf(map, map.tiles[6])).toMatchObject({
    class: 'tree',
    region: { x: 8, y: 4, width: 8, height: 4 },
  });
  const corners = [[3, -8, 13, -8, 3, 12], [16, 4, 32, 4, 16, 12], [36, 0, 44, 0, 36, 16]]; // prettier-ignore
  expectClose(
    drawn(game).map(({ outline }) => outline),
    corners,
    0.01,
  );
});

test('properties keep their types, in either form', async () => {
  const expected = {
    ...{
      n: -3,
      f: 1e21,
      on: false,
      tint: '#11223380',
      none: null,
      path: '../a.txt',
      door: 7,
      digits: '007',
      lines: 'a\n <b>',
    },
    ...{ stats: { hp: 2, glow: '#ff0000', inner: {} }, list: [1, [true], 'x'], ['__proto__']: 'data' },
  };
  const simple = [['n', 'int', -3], ['f', 'float', 1e21], ['on', 'bool', false], ['tint', 'color', '#80112233'], ['none', 'color', ''],
    ['path', 'file', '../a.txt'], ['door', 'object', 7], ['digits', 'string', '007'], ['__proto__', 'string', 'data']]; // prettier-ignore
  const xml = `<properties>${simple.map(([name, type, value]) => `<property name="${name}" type="${type}" value="${value}"/>`).join('')}
    <property name="lines">a\n &lt;b></property>
    <property name="stats" type="class"><properties><property name="hp" type="int" value="2"/>
      <property name="glow" type="color" value="#ffff0000"/><property name="inner" type="class"/></properties></property>
    <property name="list" type="list"><item type="int" value="1"/><item type="list"><item type="bool" value="true"/></item>
      <item value="x"/></property></properties>`;
  const items = [
    { type: 'int', value: 1 },
    { type: 'list', value: [{ type: 'bool', value: true }] },
    { type: 'string', value: 'x' },
  ];
  const properties = [
    ...simple,
    ['lines', 'string', 'a\n <b>'],
    ['stats', 'class', { hp: 2, glow: '#ffff0000', inner: {} }],
    ['list', 'list', items],
  ].map(([name, type, value]) => ({ name, type, value }));
  for (const text of [tmx(xml), tmj({ properties })]) {
    const { map } = await open(text);
    expect(new Map(Object.entries(map.properties))).toEqual(new Map(Object.entries(expected)));
    expect([map.properties, map.properties.stats, map.properties.list].every(Object.isFrozen)).toBe(true);
  }
  const tilesets = [{ ...JSON_SET, tiles: { 1: { type: 'wall' } }, tileproperties: { 1: { hp: 4 } } }];
  const { map } = await open(
    tmj({ type: undefined, properties: { n: '5' }, propertytypes: { n: 'int' }, tilesets }),
  );
  expect([map.properties, map.tiles[1].class, map.tiles[1].properties]).toEqual([
    { n: 5 },
    'wall',
    { hp: 4 },
  ]);
});

test('groups pass their offset, opacity, tint, parallax, visibility and properties on', async () => {
  const { map } = await open(
    tmx(`${SET}<group offsetx="5" opacity="0.5" parallaxx="0.5" tintcolor="#ff8000">
      <properties><property name="depth" type="int" value="2"/></properties>
      <group offsetx="1" offsety="2" visible="0" parallaxx="0.5">${layer('1,1,1,1,1,1')}</group>
      <imagelayer name="Sky" offsety="3" tintcolor="#3380ffff"><image source="land.png"/></imagelayer><imagelayer/></group>`),
  );
  const [ground] = map.layers;
  expect(ground.shape).toMatchObject({
    x: 6 + 400 * 0.75,
    y: 2,
    opacity: 0.5,
    visible: false,
    parallax: { x: 0.25, y: 1 },
  });
  expect([ground.properties, map.images.map(frameOf)]).toEqual([{ depth: 2 }, [[205, 3, 64, 32]]]);
  expect([map.images[0].tint, map.images[0].opacity]).toEqual(['#808000', expect.closeTo(0.1)]);
});

test('objects have their shapes, and tile objects their alignment', async () => {
  const { map } = await open(
    tmx(
      SET +
        SET.replace('firstgid="1"', 'firstgid="9" objectalignment="center"') +
        objects(`<object id="1" type="zone" x="10" y="20" width="8" height="4" rotation="90"/>
        <object class="pond" width="8" height="4"><ellipse/></object><object width="8" height="4"><capsule/></object>
        <object x="1" y="2"><point/></object><object x="5" y="5"><polygon points="0,0 4,0 0,-6.5"/></object>
        <object><polyline points="0,0 2,2"/></object><object visible="0"><text>Hi</text></object>
        <object gid="2147483650" x="40" y="40" rotation="90" opacity="0.5"/><object gid="9" x="40" y="40" width="32" height="8"/>`),
    ),
  );
  const [zone, pond, , , polygon, , text, turned, centered] = map.objects;
  expect(map.objects.map(({ kind }) => kind).join(' ')).toBe(
    'rect ellipse capsule point polygon polyline text tile tile',
  );
  expect([zone.class, zone.angle, pond.class, polygon.points, text.text]).toEqual([
    'zone',
    -90,
    'pond',
    [0, 0, 4, 0, 0, -6.5],
    'Hi',
  ]);
  expectClose([zone.center, polygon.center, turned.center], [8, 24, 7, 1.75, 48, 48]);
  expect([turned.shape.flipX, turned.shape.opacity, frameOf(centered)]).toEqual([true, 0.5, [24, 36, 32, 8]]);
});

test('an object overrides its template, which overrides its tile', async () => {
  const property =
    (...names) =>
    (value) =>
      `<properties>${names.map((name) => `<property name="${name}" value="${value}"/>`).join('')}</properties>`;
  const { map } = await open(
    tmx(
      SET +
        objects(`<object template="t/key.tx" x="4" y="30" width="20">${property('c')('object')}</object>
      <object template="t/key.tx" name="other" type="coin" gid="2"/><object template="t/way.tj"><polyline points="0,0 1,1"/></object>`),
    ),
    {
      'maps/t/key.tx': `<template><tileset firstgid="1" source="../items.tsx"/>
        <object name="gold" gid="1073741827" width="8" height="10">${property('b', 'c')('template')}</object></template>`,
      'maps/items.tsx': `<tileset tilewidth="16" tileheight="16"><image source="land.png"/>
        <tile id="2" type="key">${property('a', 'b', 'c')('tile')}</tile></tileset>`,
      'maps/t/way.tj': JSON.stringify({
        type: 'template',
        object: { class: 'way', polygon: [{ x: 9, y: 9 }] },
      }),
    },
  );
  expect(map.objects).toMatchObject([
    {
      name: 'gold',
      class: 'key',
      x: 4,
      y: 20,
      width: 20,
      height: 10,
      tile: { id: 11 },
      properties: { a: 'tile', b: 'template', c: 'object' },
    },
    { name: 'other', class: 'coin', tile: { id: 2 } },
    { class: 'way', kind: 'polyline', points: [0, 0, 1, 1] },
  ]);
  expect(map.objects.map(({ shape }) => shape?.flipY)).toEqual([true, false, undefined]);
});

test.each([
  ['orthogonal', -8, 280, 48, 32],
  ['isometric', -8, 280, 48, 32],
  ['staggered', 0, 144, 48, 32],
])('on an infinite %s map, objects stay on their cells', async (orientation, x, y, columns, rows) => {
  const chunk = (x, y, cells) => `<chunk x="${x}" y="${y}" width="2" height="2">${cells}</chunk>`;
  const chunks = chunk(-2, 16, '0,0,0,5') + chunk(20, 32, '1,0,0,0') + chunk(400, 0, '0,0,0,0');
  const body = SET + layer(chunks) + objects(`<object name="mark" x="${x}" y="${y}"><point/></object>`);
  const { map } = await open(tmx(body, { orientation, infinite: 1 }));
  expect([map.columns, map.rows, map.layers[0].get(15, 1), map.layers[0].get(36, 16)]).toEqual([
    columns,
    rows,
    5,
    1,
  ]);
  expect(map.object('mark').center).toEqual(map.toWorld(15, 1));
});

test('a rect on an isometric map is the diamond of the cells that it covers', async () => {
  const { map } = await open(
    tmx(objects('<object x="16" y="0" width="16" height="16"/>'), {
      orientation: 'isometric',
      tilewidth: 32,
    }),
  );
  expect(map.objects[0]).toMatchObject({
    x: 32,
    y: 8,
    width: 32,
    height: 16,
    center: map.toWorld(1, 0),
    points: [16, 0, 32, 8, 16, 16, 0, 8],
  });
});

test('the shapes drawn on a tile become its outlines', async () => {
  const shapes = `<object x="8" width="4" height="2" rotation="90"/><object x="1" y="1"><polyline points="0,0 2,0 2,3"/></object>
    <object><point/></object><object x="2" width="12" height="8"><ellipse/></object><object width="16" height="4"><capsule/></object>`;
  const { map } = await open(
    tmx(
      SET.replace('</tileset>', `<tile id="0"><objectgroup>${shapes}</objectgroup></tile>$&`) +
        layer(CELLS.join()),
    ),
  );
  const [rect, first, second, ellipse, capsule, ...rest] = dataOf(map, map.tiles[0]).outlines;
  expectClose([rect, first, second, rest], [8, 0, 8, 4, 6, 4, 6, 0, 1, 1, 3, 1, 3, 1, 3, 4]);
  const radii = (outline, radius) =>
    range(outline.length / 2).map((i) => radius(outline[2 * i], outline[2 * i + 1]));
  expectClose(
    radii(ellipse, (x, y) => Math.hypot((x - 8) / 6, (y - 4) / 4)),
    Array(16).fill(1),
  );
  expectClose(
    radii(capsule, (x, y) => Math.hypot(Math.max(Math.abs(x - 8) - 6, 0), y - 2)),
    Array(18).fill(2),
  );
});

test('animated tiles and tile objects keep step, and rewind', async () => {
  const frames =
    '<tile id="0"><animation><frame tileid="4" duration="50"/><frame tileid="6" duration="100"/></animation></tile>';
  const { game, map, definition } = await open(
    tmx(
      SET.replace('</tileset>', `${frames}$&`) +
        layer('1,0,0,0,0,0') +
        objects('<object gid="1" x="50" y="50"/>'),
    ),
  );
  const shown = range(11).map(() => {
    const items = drawn(game);
    game.run(1);
    expectClose(items.map(middleOf), [8, 8, 58, 42]);
    return items.map(({ content }) => content).join('');
  });
  expect(shown.join(' ')).toBe('44 44 44 66 66 66 66 66 66 44 44');
  map.objects[0].shape.frame = 1;
  game.run(20);
  expect(map.objects[0].shape.frame).toBe(1);
  expect(verifyGame(definition, { ticks: 40 }).ok).toBe(true);
});

test('what is not drawn is a warning', async () => {
  const body = `${SET}<layer name="Glow" mode="add" parallaxx="2" tintcolor="123456" width="4" height="1"><data encoding="csv">1,1,1,1</data></layer>`;
  const { warnings } = await open(
    tmx(body.replace('<image', '<image width="32"') + objects('<object><text>Hi</text></object>'), {
      orientation: 'oblique',
    }),
  );
  const expected = [
    /"Glow": its tiles outside/,
    /"Glow": its tint/,
    /"Glow": the blend mode "add"/,
    /"Things": text/,
    /"Land": its image was 32/,
    /oblique/,
  ];
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test('text in an old code page is a warning', async () => {
  const { warnings } = await open(Buffer.from(tmx(objects('<object name="Café"/>')), 'latin1'));
  expect(warnings).toEqual([expect.stringMatching(/level, line 3: a character is not UTF-8/)]);
});

const damaged = (bytes, at) =>
  Buffer.from(bytes.map((byte, i) => (i === bytes.length - at ? byte ^ 1 : byte)));
const far = (x) => `<chunk x="${x}" y="${x}" width="1" height="1">1</chunk>`;

test.each([
  ['', /level: it is empty/],
  ['{"type":"world","maps":[]}', /level: it is a Tiled world/],
  [SET, /no Tiled map, but "tileset"/],
  [
    tmx(SET + layer('1,1,1,1,9,1')),
    /level, layer "Ground", column 1, row 1: no tile set has a tile with the id 9/,
  ],
  [tmx(SET + layer('1,1,,1,1,1')), /column 2, row 0: "" is no tile's id/],
  [tmx(SET + layer('1,1,1')), /"Ground": it has 3 cells, where 3 by 2 make 6/],
  [tmx(SET + objects('<object id="4" gid="99"/>')), /layer "Things", object 4: no tile set has/],
  [tmx(objects('<object id="4" x="1,5"/>')), /object 4: "x" is "1,5", and must be a number/],
  [tmx(objects('<object id="4" template="gone.tx"/>')), /object 4: .*gone\.tx/],
  [tmx(objects('<object template="level"/>')), /no Tiled template, but "map"/],
  [tmx(SET.replace('land', 'gone')), /level, tile set "Land": .*gone\.png/],
  [
    tmx(
      SET.replace(
        '</tileset>',
        '<tile id="1"><animation><frame tileid="8" duration="1"/></animation></tile>$&',
      ),
    ),
    /tile 1: its animation shows tile 8/,
  ],
  [tmx(SET + packed('lzma', BYTES)), /"compression" is "lzma"/],
  [tmx(SET + layer('AA*A', 'encoding="base64"')), /holds "\*"/],
  [tmx(SET + packed('zlib', damaged(PACKED.zlib, 1))), /checksum/],
  [tmx(SET + packed('gzip', damaged(PACKED.gzip, 6))), /checksum/],
  [tmx(SET + packed('zlib', deflateSync(Buffer.alloc(1e7)))), /more.* than its size says/],
  [tmx(SET + packed('zstd', zstd(BYTES.subarray(4)))), /less than its size says/],
  [tmx(SET + packed('zstd', Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0xa0, 1, 0, 0]))), /too much memory/],
  [tmx('', { width: 1e5, height: 1e5 }), /100000 by 100000 cells, and the most is 16777216/],
  [tmx(layer('').repeat(5), { width: 4096, height: 4096 }), /more than 67108864 cells/],
  [tmx(SET + layer(far(0) + far(1e6)), { infinite: 1 }), /1000016 by 1000016 cells/],
  [tmx(SET.replaceAll('16', '1').repeat(200)), /more than 262144 tiles/],
  [tmx('<group>'.repeat(40) + '</group>'.repeat(40)), /nest more than 32 deep/],
])('bad file %# is refused with its place', async (text, message) => {
  await expect(open(text)).rejects.toThrow(message);
});

test('a file that is cut short, or has a field of another type, is read or refused, and never crashes', async () => {
  const properties = [{ name: 'a', type: 'list', value: [{ type: 'class', value: { b: 1 } }] }];
  const shapes = [{ gid: 1, x: 1, width: 2, rotation: 3, properties }, { polygon: [{ x: 0, y: 0 }] }];
  const whole = tmj({
    tilesets: [
      {
        ...JSON_SET,
        tileoffset: { x: 1 },
        tiles: [{ id: 0, animation: [{ tileid: 1, duration: 5 }], objectgroup: { objects: shapes } }],
      },
    ],
    layers: [
      { type: 'group', opacity: 1, offsetx: 0, layers: [{ type: 'tilelayer', name: 'a', data: CELLS }] },
      { type: 'objectgroup', objects: shapes },
    ],
  });
  const outcome = (text) =>
    open(text).then(
      () => 'read',
      ({ code, message }) => (['invalid-file', 'asset-failed'].includes(code) ? 'refused' : message),
    );
  let count = 0;
  JSON.parse(whole, (_, value) => (count++, value));
  const outcomes = new Set();
  for (const at of range(count))
    for (const other of [null, -1, 1e300, 'x', [null], {}]) {
      let i = 0;
      outcomes.add(
        await outcome(JSON.stringify(JSON.parse(whole, (_, value) => (i++ === at ? other : value)))),
      );
    }
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
  for (const text of [whole, tmx(SET + layer(CELLS.join())).trim()])
    for (let end = 0; end < text.length; end += 7) expect(await outcome(text.slice(0, end))).toBe('refused');
});
