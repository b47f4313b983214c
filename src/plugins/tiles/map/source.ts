import type { Frame, Sheets } from '../files/sheets.js';
import type { Region } from '../files/pictures.js';
import type { MapData, Tile, TileData } from '../model.js';
import { TileSet } from './tile-set.js';

/** A map that is ready to be added to any game. */
export interface Source {
  readonly map: MapData;
  readonly set: TileSet;
  /** Tells it from other maps in a game's hash. */
  readonly key: string;
  /** Where its pictures have been put. A map that is made in code has none of its own. */
  readonly frames: ReadonlyMap<Region, Frame>;
  /** What a game is given for a tile: the same object each time. */
  readonly publicTile: (tile: TileData) => Tile;
}

/** Makes a `publicTile`, which leaves out all that only the plugin needs. */
export function publicTiles(): Source['publicTile'] {
  const known = new Map<TileData, Tile>();
  return (data) => {
    let tile = known.get(data);
    if (!tile)
      known.set(
        data,
        (tile = Object.freeze({ id: data.id, class: data.class, properties: data.properties })),
      );
    return tile;
  };
}

/** Puts a file's map on sheets. */
export function toSource(map: MapData, key: string, sheets: Sheets): Source {
  const frames = new Map<Region, Frame>();
  const add = (region: Region): void => {
    sheets.add(region);
    frames.set(region, sheets.frameOf(region));
  };
  for (const { region } of map.tiles.values()) if (region) add(region);
  for (const layer of map.layers) if (layer.kind === 'image') add(layer.region);
  for (const layer of map.layers)
    if (layer.kind === 'tiles') layer.tiles?.forEach(({ region }) => region && add(region));
  const set = new TileSet(map.tiles.values(), ({ region }) => region && frames.get(region));
  return { map, set, key, frames, publicTile: publicTiles() };
}
