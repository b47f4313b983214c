// The files of a game that names its maps in each of the three ways. They refer to others by awkward paths.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PNG } from 'pngjs';

/** Two tiles of 16 by 16, in one colour. */
export function picture(color) {
  const png = new PNG({ width: 32, height: 16 });
  png.data.fill(Buffer.from([...color, 255]));
  return PNG.sync.write(png);
}

export const tileSet = (image, depth) => `<?xml version="1.0" encoding="UTF-8"?>
<tileset name="ground" tilewidth="16" tileheight="16" tilecount="2" columns="2">
 <image source="${image}" width="32" height="16"/>
 <tile id="0"><properties><property name="depth" type="int" value="${depth}"/></properties></tile>
</tileset>
`;

export const map = (source, cells = '1,2', more = '') => `<?xml version="1.0" encoding="UTF-8"?>
<map orientation="orthogonal" width="2" height="1" tilewidth="16" tileheight="16">
 <tileset firstgid="1" source="${source}"/>
 <layer id="1" name="Ground" width="2" height="1"><data encoding="csv">${cells}</data></layer>
 ${more}
</map>
`;

const SIZE = { tilewidth: 16, tileheight: 16 };

const GAME = `import { defineGame } from 'escapement';
import { tiles } from 'escapement/tiles';
import imported from './levels/imported.tmj?url';

const plugin = tiles({
  maps: {
    beside: new URL('./levels/the cave.tmx', import.meta.url),
    twin: new URL('./twin/levels/the cave.tmx', import.meta.url).href,
    imported,
    served: 'maps/level.tmx',
    world: new URL('./world.ldtk', import.meta.url),
  },
  sprites: { hero: new URL('./hero.json', import.meta.url) },
  redirect: { 'C:/old/': 'sets/' },
});

export default defineGame({
  name: 'maps',
  plugins: [plugin],
  state: { depths: [] as unknown[] },
  setup(game) {
    ['beside', 'twin', 'imported', 'served'].forEach((name, i) => {
      const map = game.use(plugin).add(name, { y: i * 16 });
      game.state.depths.push(map.layer('Ground').tile(0, 0)?.properties.depth);
    });
    game.use(plugin).add('world', { y: 64 });
  },
});
`;

const LEVEL = {
  identifier: 'Hall',
  iid: 'a',
  uid: 0,
  worldX: 0,
  worldY: 0,
  pxWid: 32,
  pxHei: 16,
  fieldInstances: [],
};
const LAYER = {
  __identifier: 'Floor',
  __type: 'Tiles',
  __cWid: 2,
  __cHei: 1,
  __gridSize: 16,
  __opacity: 1,
  __pxTotalOffsetX: 0,
  __pxTotalOffsetY: 0,
  __tilesetDefUid: 1,
  layerDefUid: 2,
  visible: true,
  intGridCsv: [],
  autoLayerTiles: [],
  entityInstances: [],
  gridTiles: [{ px: [0, 0], src: [0, 0], f: 0, t: 0, a: 1 }],
};

/** What the game finds in the four tile sets. */
export const DEPTHS = [1, 2, 3, 4];

export const MAP_FILES = {
  'src/game.ts': GAME,
  'src/levels/the cave.tmx': map(
    '..\\art\\my tiles.tsx',
    '1,2',
    '<objectgroup id="2" name="Things"><object id="1" template="../art/door.tx" x="0" y="0"/></objectgroup>',
  ),
  'src/art/my tiles.tsx': `\uFEFF${tileSet('../../art/sand &amp; é.png', 1).replaceAll('\n', '\r\n')}`,
  'src/art/door.tx': '<template><object name="door" width="4" height="4"/></template>',
  'art/sand & é.png': picture([255, 0, 0]),
  'src/twin/art/my tiles.tsx': Buffer.from(
    `\uFEFF${tileSet('100%.png', 2).replace('UTF-8', 'UTF-16')}`,
    'utf16le',
  ),
  'src/twin/art/door.tx': '<template><object name="gate" width="4" height="4"/></template>',
  'src/twin/art/100%.png': picture([0, 255, 0]),
  'src/levels/imported.tmj': JSON.stringify({
    ...SIZE,
    type: 'map',
    orientation: 'orthogonal',
    width: 2,
    height: 1,
    tilesets: [{ firstgid: 1, source: '../art/set.json' }],
    layers: [{ type: 'tilelayer', id: 1, name: 'Ground', width: 2, height: 1, data: [1, 2] }],
  }),
  'src/art/set.json': JSON.stringify({
    ...SIZE,
    name: 'set',
    tilecount: 2,
    columns: 2,
    image: '..\\..\\art\\sand & é.png',
    imagewidth: 32,
    imageheight: 16,
    tiles: [{ id: 0, properties: [{ name: 'depth', type: 'int', value: 3 }] }],
  }),
  'public/maps/level.tmx': map('..\\sets\\old tiles.tsx'),
  'public/sets/old tiles.tsx': tileSet('C:\\old\\old tiles.png', 4),
  'public/sets/old tiles.png': picture([0, 0, 255]),
  'src/world.ldtk': JSON.stringify({
    jsonVersion: '1.5.3',
    externalLevels: true,
    defaultGridSize: 16,
    worlds: [],
    defs: {
      entities: [],
      enums: [],
      layers: [{ uid: 2, identifier: 'Floor', __type: 'Tiles', gridSize: 16, intGridValues: [] }],
      tilesets: [
        {
          uid: 1,
          identifier: 'Stone',
          relPath: 'art/stone.png',
          pxWid: 32,
          pxHei: 16,
          __cWid: 2,
          __cHei: 1,
          tileGridSize: 16,
          spacing: 0,
          padding: 0,
          enumTags: [],
          customData: [],
        },
      ],
    },
    levels: [{ ...LEVEL, layerInstances: null, externalRelPath: 'world/Hall.ldtkl' }],
  }),
  // The paths in a level's own file start from the project's.
  'src/world/Hall.ldtkl': JSON.stringify({
    ...LEVEL,
    bgRelPath: 'art/sky.png',
    __bgPos: { topLeftPx: [0, 0], scale: [1, 1], cropRect: [0, 0, 32, 16] },
    layerInstances: [LAYER],
  }),
  'src/art/stone.png': picture([255, 255, 0]),
  'src/art/sky.png': picture([0, 255, 255]),
  'src/hero.json': JSON.stringify({
    frames: { stand: { frame: { x: 0, y: 0, w: 16, h: 16 }, duration: 100 } },
    meta: { image: 'art/hero.png', size: { w: 32, h: 16 } },
  }),
  'src/art/hero.png': picture([255, 0, 255]),
};
// The same bytes, which a bundler would take for one file, lead to another tile set.
MAP_FILES['src/twin/levels/the cave.tmx'] = MAP_FILES['src/levels/the cave.tmx'];

export function writeFiles(folder, files) {
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
}
