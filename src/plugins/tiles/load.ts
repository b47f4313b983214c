import type { LoadHost } from 'escapement';
import { Files } from './files/files.js';
import { Sheets } from './files/sheets.js';
import { isLdtk, readLdtk } from './ldtk/read.js';
import { toSource } from './map/source.js';
import type { Source } from './map/source.js';
import type { MapData } from './model.js';
import { packSprite, readSprite } from './sprites/read.js';
import type { SpriteSource } from './sprites/read.js';
import { readTiled } from './tiled/read.js';

/** The files that the plugin loads. */
export interface TilesOptions {
  /** Tiled maps and LDtk projects, by name. */
  readonly maps?: Readonly<Record<string, string | URL>>;
  /** `.aseprite` files, and the JSON of Aseprite or TexturePacker, by name. */
  readonly sprites?: Readonly<Record<string, string | URL>>;
  /**
   * Where to find what those files refer to, if it has moved. A key is a path as a file has it, or its end, such as
   * `'tiles.png'`; or a folder, such as `'C:/art/'`. Its value is a URL, as for a map.
   */
  readonly redirect?: Readonly<Record<string, string | URL>>;
  /** Whether their pictures stay crisp when they are enlarged. Default: `true`. */
  readonly pixelated?: boolean;
}

export interface Loaded {
  /** Each file's levels. */
  readonly maps: ReadonlyMap<string, readonly Source[]>;
  readonly sprites: ReadonlyMap<string, SpriteSource>;
  readonly warnings: readonly string[];
}

/** A file is known by its contents, since a build may rename it. */
async function readMap(files: Files, url: string): Promise<MapData[]> {
  return isLdtk(await files.text(url)) ? readLdtk(files, url) : [await readTiled(files, url)];
}

const readAll = <T>(
  urls: TilesOptions['maps'] = {},
  read: (url: string) => Promise<T>,
): Promise<(readonly [string, T])[]> =>
  Promise.all(Object.entries(urls).map(async ([name, url]) => [name, await read(String(url))] as const));

export async function load(host: LoadHost, options: TilesOptions): Promise<Loaded> {
  const files = new Files(host, options.redirect);
  const [maps, sprites] = await Promise.all([
    readAll(options.maps, (url) => readMap(files, url)),
    readAll(options.sprites, (url) => readSprite(files, url)),
  ]);
  const sheets = new Sheets();
  const loaded = {
    maps: new Map(
      maps.map(([name, levels]) => [name, levels.map((map, i) => toSource(map, `${name} ${i}`, sheets))]),
    ),
    sprites: new Map(sprites.map(([name, sprite]) => [name, packSprite(sprite, sheets)])),
    warnings: [...files.warnings].sort(),
  };
  sheets.finish(host, options.pixelated ?? true);
  return loaded;
}
