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
  /** Where the picture of one of its tiles or image layers has been put. */
  readonly frameOf: (owner: { readonly region?: Region }) => Frame | undefined;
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
  const frameOf = ({ region }: { readonly region?: Region }) => region && sheets.add(region);
  for (const tile of map.tiles.values()) frameOf(tile);
  for (const layer of map.layers) if (layer.kind === 'image') frameOf(layer);
  for (const layer of map.layers)
    if (layer.kind === 'tiles') for (const tile of layer.tiles?.values() ?? []) frameOf(tile);
  let set: TileSet | undefined;
  return {
    map,
    key,
    frameOf,
    publicTile: publicTiles(),
    // Made when it is needed, since a project may have hundreds of levels, each with all the tiles of its sets.
    get set() {
      return (set ??= new TileSet(map.tiles.values(), frameOf));
    },
  };
}
