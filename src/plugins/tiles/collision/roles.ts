import { EscapementError } from 'escapement';
import { must } from '../../rules.js';
import type { Rule, Rules } from '../../rules.js';
import type { Source } from '../map/source.js';
import type { Properties, Tile, TileData, TileLayerData } from '../model.js';

/** Which tiles collide, besides those that say so themselves. */
export interface SolidOptions {
  /**
   * The names of layers in which every tile is solid; or a function that is asked once about each kind of tile in each
   * layer. Where that gives `undefined`, the tile and its layer decide.
   */
  readonly solid?: readonly string[] | ((tile: Tile, layer: string) => boolean | 'oneWay' | undefined);
}

export const SOLID_RULES: Rules<SolidOptions> = {
  solid: [
    'a list of the names of layers, or a function',
    (value: unknown): boolean =>
      typeof value === 'function' ||
      (Array.isArray(value) && [...value].every((name) => typeof name === 'string')),
  ],
};

/** What a tile is to solids. */
export const OPEN = 0;
export const WALL = 1;
export const LEDGE = 2;

/** By id, the tiles that are not open. */
export type Roles = ReadonlyMap<number, number>;

const ANSWER: Rule = [
  'true, false, "oneWay" or undefined',
  (value) => value === undefined || value === 'oneWay' || typeof value === 'boolean',
];

const says = ({ solid, collides }: Properties, value: boolean): boolean =>
  solid === value || collides === value;

function ownRole(tile: TileData, layer: Properties, named: boolean): number {
  if (!named && says(layer, false) && !says(layer, true) && layer.oneWay !== true) return OPEN;
  if (tile.properties.oneWay === true || layer.oneWay === true) return LEDGE;
  if (named || says(layer, true) || says(tile.properties, true)) return WALL;
  return tile.outlines.length > 0 && !says(tile.properties, false) ? WALL : OPEN;
}

/** The roles of a map's tiles in each of its layers. */
export function rolesIn(
  call: string,
  { map, publicTile }: Source,
  { solid = [] }: SolidOptions,
): Map<TileLayerData, Roles> {
  const layers = map.layers.filter((layer) => layer.kind === 'tiles');
  const names: readonly string[] = typeof solid === 'function' ? [] : solid;
  const ask = typeof solid === 'function' ? solid : undefined;
  const known = layers.map(({ name }) => name);
  for (const name of names) {
    if (known.includes(name)) continue;
    const remedy = known.length > 0 ? `Use any of: ${[...new Set(known)].join(', ')}.` : 'It has none.';
    throw new EscapementError(
      'unknown-name',
      `${call}: solid names "${name}", but the map has no such tile layer. ${remedy}`,
    );
  }
  const rolesOf = ({ name, properties, tiles = map.tiles }: TileLayerData): Roles => {
    const roles = new Map<number, number>();
    for (const tile of tiles.values()) {
      const answer = must(call, 'what solid returns', ask?.(publicTile(tile), name), ANSWER);
      const role =
        answer === 'oneWay'
          ? LEDGE
          : answer === undefined
            ? ownRole(tile, properties, names.includes(name))
            : answer
              ? WALL
              : OPEN;
      if (role !== OPEN) roles.set(tile.id, role);
    }
    return roles;
  };
  // Layers that say the same of the map's tiles share their roles, since a map may have many of both.
  const shared = new Map<string, Roles>();
  const sharedRolesOf = (layer: TileLayerData): Roles => {
    if (ask ?? layer.tiles) return rolesOf(layer);
    const { name, properties } = layer;
    const key = [
      names.includes(name),
      says(properties, true),
      says(properties, false),
      properties.oneWay === true,
    ].join();
    if (!shared.has(key)) shared.set(key, rolesOf(layer));
    return shared.get(key) as Roles;
  };
  return new Map(layers.map((layer) => [layer, sharedRolesOf(layer)]));
}
