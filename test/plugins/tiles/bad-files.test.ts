// Files that have moved, are not there yet, are wrong in one field, or say more than they hold.
import { createGame, loadGame, playReplay } from 'escapement';
import { tiles } from 'escapement/tiles';
import { describe, expect, test } from 'vitest';
import { expectRefusal, range } from '../../support/index.js';
import * as ldtk from '../../support/ldtk.js';
import * as ase from './sprite-files.js';
import { JSON_SET, layer, open, png, SET, tmj, tmx } from './tiled-files.js';

const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 12345\n`;
const [LAND, ART, FINE] = [png(64, 32), png(40, 20), png(128, 128)];
const BOX = { x: 0, y: 0, w: 8, h: 8 };

/** Loads the file `main`, as a map or a sprite. Objects are written as JSON. */
async function load(kind: 'maps' | 'sprites', files: Record<string, unknown>, redirect = {}) {
  const all = { 'land.png': LAND, 'art/my tiles.png': ART, ...files };
  const plugin = tiles({ [kind]: { main: 'main' }, redirect });
  const read = (url: string) => {
    const file = all[decodeURI(url)] ?? Promise.reject(new Error('no such file'));
    return file.constructor === Object ? JSON.stringify(file) : file;
  };
  const definition = await loadGame({ name: 'files', capacity: 16, plugins: [plugin], setup() {} }, { read });
  return () => {
    const game = createGame(definition);
    return { game, ...game.use(plugin) };
  };
}

const refusal = (message: RegExp, code = 'invalid-file') => ({
  code,
  message: expect.stringMatching(message),
});
const withSet = (more: object) => tmj({ tilesets: [{ ...JSON_SET, ...more }] });
const withObjects = (objects: object[], more = {}) =>
  tmj({ layers: [{ type: 'objectgroup', objects }], ...more });
const withTiles = (set: object) =>
  ldtk.project([ldtk.level('A', [ldtk.layer('T', 'Tiles')])], { tilesets: [{ ...ldtk.TILE_SET, ...set }] });
const external = (...paths: string[]) => ({
  ...ldtk.project([]),
  levels: paths.map((externalRelPath, i) => ldtk.level(`L${i}`, null, { externalRelPath })),
});

/** Each way of referring to a file: what is loaded, given the path, and the file that it refers to. */
const REFERENCES = [
  ["a tile set's image", 'maps', (image) => withSet({ image }), LAND],
  ['a tile set', 'maps', (source) => withSet({ source }), { tilewidth: 16, tileheight: 16 }],
  ['a template', 'maps', (template) => withObjects([{ template }]), { object: {} }],
  ["LDtk's image", 'maps', (relPath) => withTiles({ relPath }), ART],
  ['a background', 'maps', (bgRelPath) => ldtk.project([ldtk.level('A', [], { bgRelPath })]), ART],
  ['a level', 'maps', external, ldtk.level('A')],
  [
    "a sheet's image",
    'sprites',
    (image) => ({ frames: [{ frame: BOX }], meta: { app: 'Aseprite', image } }),
    LAND,
  ],
  [
    'a pack',
    'sprites',
    (path) => ({ frames: [{ frame: BOX }], meta: { image: 'land.png', related_multi_packs: [path] } }),
    { frames: [], meta: { image: '../land.png' } },
  ],
] as const;

describe.each(REFERENCES)('%s', (_, kind, mainOf, file) => {
  test.each(['C:\\Users\\me\\old.file', '/home/me/old.file', '../old.file'])(
    'at %s is found by the redirect that the error names',
    async (path) => {
      const files = { main: mainOf(path), 'moved/new.file': file };
      const { code, message } = await load(kind, files).catch((error) => error);
      expect(code).toBe('asset-failed');
      const key = JSON.parse(/tiles\(\{ redirect: \{ (".*"): url/.exec(message)[1]);
      await load(kind, files, { [key]: 'moved/new.file' });
      await expect(load(kind, files, { [key]: 'typo' })).rejects.toThrow(/typo.*`redirect` leads there/);
    },
  );

  test('that is a Git LFS pointer is named as one', async () => {
    await expect(load(kind, { main: mainOf('big'), big: POINTER })).rejects.toMatchObject(
      refusal(/^big: .*Git LFS pointer.*git lfs pull/),
    );
  });
});

test.each(['maps', 'sprites'] as const)(
  'one of the %s that is a Git LFS pointer is named as one',
  async (kind) => {
    await expect(load(kind, { main: POINTER })).rejects.toMatchObject(refusal(/git lfs pull/));
  },
);

test('so is a replay', () => {
  expect(() => playReplay({ name: 'files', setup() {} }, POINTER)).toThrow(/git lfs pull/);
});

test.each([
  [{ 'a b.png': 'maps/land.png' }, 8],
  [{ 'C:/art/': 'new', 'b.png': 'maps/land.png' }, 2],
  [{ 'C:\\': 'gone/', 'C:\\art\\': 'new/' }, 2],
  [{ 'C:/art/': 'gone/', 'C:/art/sets/a b.png': 'maps/land.png' }, 8],
])('the redirects %j take the longest end or folder that fits', async (redirect, count) => {
  const text = withSet({ image: 'C:\\art\\sets\\a b.png' });
  const { map } = await open(text, { 'new/sets/a b.png': png(32, 16) }, { redirect });
  expect(map.tiles).toHaveLength(count);
});

test('any one value of a sheet may be wrong, and it is refused as it loads, or works', async () => {
  const frame = {
    frame: BOX,
    spriteSourceSize: BOX,
    sourceSize: { w: 8, h: 8 },
    pivot: { x: 0, y: 0 },
    duration: 9,
  };
  const frameTags = [{ name: 'go', from: 0, to: 0, repeat: 1 }];
  const sheet = { frames: [{ filename: 'a 0', ...frame }], meta: { image: 'land.png', scale: 1, frameTags } };
  function* mutants(json: unknown): Generator<unknown> {
    yield* ['', '.', -1, 1e-320, 1e308, ['']];
    for (const [key, value] of typeof json === 'object' ? Object.entries(json) : [])
      for (const mutant of mutants(value))
        yield Object.assign(Array.isArray(json) ? [...json] : { ...json }, { [key]: mutant });
  }
  const outcomes = new Set<string>();
  for (const main of mutants(sheet))
    await load('sprites', { main: JSON.stringify(main) })
      .then((start) => start().sprite('main', { tag: '' }))
      .then(
        () => outcomes.add('works'),
        ({ code, message }) =>
          outcomes.add(['invalid-file', 'asset-failed'].includes(code) ? 'refused' : message),
      );
  expect([...outcomes].sort()).toEqual(['refused', 'works']);
});

test.each(REFERENCES.slice(3))('an empty path to %s is refused', async (_, kind, mainOf) => {
  await expect(load(kind, { main: mainOf('') })).rejects.toMatchObject(refusal(/must be .*path/));
});

test('a parallax that its groups multiply beyond all bounds is refused', async () => {
  const group = (body: string) => `<group parallaxx="1e9">${body}</group>`;
  await expect(open(tmx(group(group(''))))).rejects.toMatchObject(refusal(/parallax factor/));
});

describe('a small file that says a lot', () => {
  const properties = [{ name: 'story', value: 'x'.repeat(400000) }];
  const hollow = () => ldtk.layer('T', 'Tiles', { __cWid: 0, __cHei: 1 << 24 });
  const empty = { type: 'tilelayer', width: 0, height: 0, data: [] };

  test.each([
    [/"Art": .*outside their images.*40 by 1000000/, withTiles({ pxHei: 1e6 })],
    [/outside their images/, withTiles({ pxHei: 1e6, relPath: null })],
    [/67108864 cells/, ldtk.project([ldtk.level('A', range(5).map(hollow))])],
    [/another level's too/, external('level', './level')],
    [/repeats more than/, withObjects(range(99).map(() => ({ template: 'template' })))],
    [
      /repeats more than/,
      withObjects(
        range(99).map(() => ({ gid: 1 })),
        { tilesets: [{ ...JSON_SET, tiles: [{ id: 0, properties }] }] },
      ),
    ],
    [
      /repeats more than/,
      tmj({ layers: [{ type: 'group', properties, layers: range(99).map(() => empty) }] }),
    ],
    [/repeats more than/, tmj({ tilesets: range(99).map((i) => ({ firstgid: i + 1, source: 'set' })) })],
    [
      /1025 tile layers times its 16384 kinds/,
      tmj({
        tilesets: [{ ...JSON_SET, image: 'fine.png', tilewidth: 1, tileheight: 1 }],
        layers: range(1025).map(() => empty),
      }),
    ],
  ])('is refused: %s', async (message, main) => {
    const files = {
      main,
      'fine.png': FINE,
      level: ldtk.level('A'),
      template: { object: { properties } },
      set: { tilewidth: 1, properties },
    };
    await expect(load('maps', files)).rejects.toMatchObject(refusal(message));
  });

  test('takes no memory for frames that nothing draws', async () => {
    const main = ase.aseprite([[ase.layer({ type: 1 })], [], [], []], {
      width: 4096,
      height: 4096,
      flags: 3,
    });
    const before = process.memoryUsage().arrayBuffers;
    const start = await load('sprites', { main });
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e7);
    expect(start().sprite('main', { frame: 3 }).width).toBe(4096);
  });
});

test('a map or its strips are made whole or not at all', async () => {
  const things = `<objectgroup>${'<object gid="1"/><object/>'.repeat(8)}</objectgroup>`;
  const far = layer('1,1,1,1,1,1').replace('<layer', '<layer parallaxx="9"');
  const start = await load('maps', { main: tmx(SET + things + far) });
  const { game, add, create } = start();
  expectRefusal(game, () => add('main', { x: 1e308 }), 'invalid-value');
  add('main');
  expectRefusal(game, () => add('main'), 'capacity', /tiles\.add: 9 more/);
  const [tall] = create({ rows: range(6).map(() => '.'), tileWidth: 8 }).layers;
  const group = game.add.group();
  expectRefusal(game, () => tall.sortInto(group), 'capacity', /sortInto: 6 more/);
  expectRefusal(game, () => tall.sortInto(start().game.add.group()), 'invalid-value', /another game's/);
});
