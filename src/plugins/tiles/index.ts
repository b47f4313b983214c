/**
 * Tile maps, the files of Tiled, LDtk, Aseprite and TexturePacker, and path finding.
 * @module escapement/tiles
 */
export * from './paths/index.js';
export { tiles } from './plugin.js';

export type * from './collision/index.js';
export type { TilesOptions } from './load.js';
export type { CreateOptions, TileOptions } from './map/create.js';
export type { Cell } from './map/geometry.js';
export type { MapObject } from './map/objects.js';
export type { Flips, TileLayer } from './map/tile-layer.js';
export type { MapOptions, TileMap } from './map/tile-map.js';
export type { ObjectKind, Orientation, Properties, Tile } from './model.js';
export type { Tiles } from './plugin.js';
export type * from './sprites/index.js';
