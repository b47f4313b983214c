import { definePlugin, EscapementError } from 'escapement';
import type { Bounds, Game, Plugin, PluginHost, Shape } from 'escapement';
import { BOOLEAN, checkOptions, FINITE, isObject, TEXT } from '../rules.js';
import type { Rule } from '../rules.js';
import { SOLID_RULES, Solids } from './collision/solids.js';
import { load } from './load.js';
import type { Loaded, TilesOptions } from './load.js';
import { animateObjects } from './map/animated-objects.js';
import { checkFrames, CREATE_RULES, createSource } from './map/create.js';
import type { CreateOptions } from './map/create.js';
import { Layers } from './map/layers.js';
import { outlineObjects } from './map/object-outlines.js';
import { addSkin } from './map/skin.js';
import { TileMap } from './map/tile-map.js';
import type { MapOptions } from './map/tile-map.js';
import { installSprites } from './sprites/sprites.js';
import type { Sprites } from './sprites/sprites.js';

/** What `game.use(tiles())` gives. */
export interface Tiles extends Sprites {
  /** Puts a loaded map on the stage, in front of what is there. `level` names one of a file's several; default: the first. */
  readonly add: (name: string, options?: MapOptions & { readonly level?: string }) => TileMap;
  /** The same for a map that is made in code. */
  readonly create: (options: CreateOptions) => TileMap;
  /** The levels of a file, each with its box in the editor's world. */
  readonly levels: (name: string) => (Bounds & { readonly name: string })[];
}

const MAP_RULES = { x: FINITE, y: FINITE, ...SOLID_RULES };
const URLS: Rule = [
  'an object of URLs by name',
  (value) =>
    isObject(value) &&
    Object.values(value).every((url) => typeof ((url as URL)?.href ?? url) === 'string' && url !== ''),
];

function choose<T>(call: string, what: string, all: ReadonlyMap<string, T>, name: string): T {
  const found = all.get(name);
  if (found) return found;
  const remedy =
    all.size > 0 ? `Use one of: ${[...all.keys()].join(', ')}.` : 'Name its file in tiles({ maps }).';
  throw new EscapementError('unknown-name', `${call}: there is no ${what} "${String(name)}". ${remedy}`);
}

function install(game: Game, host: PluginHost, { maps, sprites, warnings }: Loaded): Tiles {
  for (const warning of warnings) host.warn(warning);
  const layers = new Layers(game, host);
  const solids = new Solids(game, host, (id) => layers.find(id));
  addSkin(game, host, (id) => layers.find(id), solids);
  const sources = [...maps.values()].flat();
  const animate = animateObjects(game, sources);
  const outline = outlineObjects(game, host, sources);
  const kit = { game, rules: host.rules, solids };
  host.inspect(() => layers.all.map(({ shape }): Shape => shape));
  return {
    ...installSprites(game, host, sprites),
    add(name, given = {}) {
      const call = 'tiles.add';
      const { level, ...options } = checkOptions(call, given, { ...MAP_RULES, level: TEXT });
      const levels = choose(call, 'map', maps, name);
      const source =
        level === undefined
          ? levels[0]
          : choose(call, 'level', new Map(levels.map((each) => [each.map.name, each])), level);
      solids.check(call, source, options);
      const map = new TileMap(call, kit, layers, source, options);
      animate(source, map.objects);
      outline(source, map.objects);
      return map;
    },
    create(options) {
      const source = createSource(checkOptions('tiles.create', options, { ...CREATE_RULES, ...MAP_RULES }));
      solids.check('tiles.create', source, options);
      checkFrames(game, source);
      return new TileMap('tiles.create', kit, layers, source, options);
    },
    levels: (name) =>
      choose('tiles.levels', 'map', maps, name).map(({ map }) => ({
        name: map.name,
        x: map.worldX,
        y: map.worldY,
        width: map.columns * map.tileWidth,
        height: map.rows * map.tileHeight,
        ...map.size,
      })),
  };
}

/** The plugin. Only one that names files needs `loadGame`. */
export function tiles(options: TilesOptions = {}): Plugin<Tiles> {
  const rules = { maps: URLS, sprites: URLS, redirect: URLS, pixelated: BOOLEAN };
  const { maps, sprites } = checkOptions('tiles', options, rules);
  if (maps ?? sprites) return definePlugin({ name: 'tiles', load: (host) => load(host, options), install });
  const nothing = { maps: new Map(), sprites: new Map(), warnings: [] };
  return definePlugin({ name: 'tiles', install: (game, host) => install(game, host, nothing) });
}
