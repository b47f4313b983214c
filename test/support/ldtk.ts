// Small LDtk projects, with the keys that the editor writes for games to read.
import { createGame, loadGame } from 'escapement';
import { tiles } from 'escapement/tiles';
import { PNG } from 'pngjs';

export const png = (width, height) => PNG.sync.write(new PNG({ width, height }));

/** Four by two tiles of 8 pixels, with a padding of 1 and a spacing of 2. */
export const TILE_SET = {
  uid: 1,
  identifier: 'Art',
  relPath: 'art\\my tiles.png',
  pxWid: 40,
  pxHei: 20,
  tileGridSize: 8,
  padding: 1,
  spacing: 2,
};

const ART = png(40, 20);

export const stamp = (t, x, y, more = {}) => ({
  px: [x, y],
  src: [1 + (t % 4) * 10, 1 + (t >> 2) * 10],
  t,
  f: 0,
  a: 1,
  ...more,
});

/** `definition` goes to the project's `defs`, for a layer and for an entity. */
export const layer = (name, type, more = {}) => ({
  __identifier: name,
  __type: type,
  __cWid: 4,
  __cHei: 3,
  __gridSize: 8,
  __opacity: 1,
  __tilesetDefUid: type === 'Tiles' || type === 'AutoLayer' ? 1 : null,
  visible: true,
  ...more,
});

export const entity = (name, more = {}) => ({
  __identifier: name,
  iid: `${name}-id`,
  px: [16, 24],
  __pivot: [0, 0],
  width: 8,
  height: 8,
  ...more,
});

export const field = (name, type, value) => ({ __identifier: name, __type: type, __value: value });

/** Its layers are front to back. */
export const level = (name, layerInstances = [], more = {}) => ({
  identifier: name,
  iid: `${name}-id`,
  worldX: -1,
  worldY: -1,
  pxWid: 32,
  pxHei: 24,
  __bgColor: '#40465B',
  layerInstances,
  ...more,
});

export function project(levels, { tilesets = [TILE_SET], ...more } = {}) {
  const json = structuredClone({
    jsonVersion: '1.5.3',
    defaultGridSize: 8,
    worldLayout: 'Free',
    levels,
    worlds: [],
    ...more,
  });
  const defs = { tilesets, layers: [], entities: [] };
  const define = (instance, key, list) => {
    instance[key] = list.length;
    list.push({ uid: list.length, identifier: instance.__identifier, ...instance.definition });
    delete instance.definition;
  };
  for (const each of [json, ...json.worlds]
    .flatMap((world) => world.levels)
    .flatMap((one) => one.layerInstances)) {
    define(each, 'layerDefUid', defs.layers);
    for (const instance of each.entityInstances ?? []) define(instance, 'defUid', defs.entities);
  }
  return { ...json, defs };
}

/** A game with the project's first level. `files` are others in its folder, or its own as `game.ldtk`. */
export async function open(json, { files = {}, url = 'game.ldtk', ...options } = {}) {
  const all = { 'game.ldtk': JSON.stringify(json, null, 1), 'art/my tiles.png': ART, ...files };
  const read = (path) =>
    all[decodeURIComponent(path).replace('maps/', '')] ?? Promise.reject(new Error('No such file'));
  const plugin = tiles({ maps: { world: `maps/${url}` } });
  let map;
  const setup = (game) => void (map = game.use(plugin).add('world', options));
  const game = createGame(await loadGame({ name: 'ldtk', plugins: [plugin], setup }, { read }), {
    capacity: 512,
  });
  return { game, map, api: game.use(plugin) };
}
