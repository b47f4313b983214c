import type { Frame, Sheets } from '../files/sheets.js';
import type { Region } from '../files/pictures.js';
import type { MapData } from '../model.js';
import { TileSet } from './tile-set.js';

/** A map that is ready to be added to any game. */
export interface Source {
  readonly map: MapData;
  readonly set: TileSet;
  /** Tells it from other maps in a game's hash. */
  readonly key: string;
  /** For image layers. */
  frameOf(region: Region): Frame;
}

/** Puts a file's map on sheets. */
export function toSource(map: MapData, key: string, sheets: Sheets): Source {
  for (const { region } of map.tiles.values()) if (region) sheets.add(region);
  for (const layer of map.layers) if (layer.kind === 'image') sheets.add(layer.region);
  for (const layer of map.layers)
    if (layer.kind === 'tiles') layer.tiles?.forEach(({ region }) => region && sheets.add(region));
  const set = new TileSet(map.tiles.values(), ({ region }) => region && sheets.frameOf(region));
  return { map, set, key, frameOf: (region) => sheets.frameOf(region) };
}
