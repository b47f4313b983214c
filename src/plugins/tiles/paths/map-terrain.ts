import { must } from '../../rules.js';
import type { Cells } from '../map/cells.js';
import type { TileLayer } from '../map/tile-layer.js';
import { TileMap } from '../map/tile-map.js';
import { PLAIN_GRID, TILE_ID } from '../model.js';
import type { Grid, Tile } from '../model.js';
import { COST } from './terrain.js';
import type { Terrain } from './terrain.js';

export type TileCost = (tile: Tile, layerName: string) => number | undefined;

/** In place of a cost, for a tile that leaves it to those behind it. */
const UNSTATED = -1;

/** The first and the last of a layer's columns, or rows, that each of the map's overlaps. */
function spans(count: number, size: number, ownCount: number, ownSize: number, offset: number): Int32Array {
  // A layer that is nudged by a few pixels must not block the cells beside its own.
  const unit = Math.min(size, ownSize);
  const shift = Math.round(offset / unit) * unit;
  return Int32Array.from({ length: count * 2 }, (_, i) => {
    const edge = (((i + 1) >> 1) * size - shift) / ownSize;
    return i & 1 ? Math.min(Math.ceil(edge - 1e-9), ownCount) - 1 : Math.max(Math.floor(edge + 1e-9), 0);
  });
}

/** The costs of one layer's tiles. */
class LayerCosts {
  readonly cells: Cells;
  least = 1;
  alive = true;
  /** By id: what the `cost` option gave, and what a tile costs once it has been met. */
  private readonly given = new Map<number, number>();
  private readonly known: (number | undefined)[] = [UNSTATED];
  /** For a layer whose cells are not the map's. */
  private readonly overlaps: readonly [across: Int32Array, down: Int32Array] | undefined;

  constructor(
    readonly layer: TileLayer,
    map: Grid | undefined,
    costOf: TileCost | undefined,
  ) {
    const { cells, source, data, geometry } = layer.state;
    this.cells = cells;
    for (const tile of (data.tiles ?? source.map.tiles).values()) {
      const given = costOf?.(source.publicTile(tile), layer.name);
      const cost = given === undefined ? tile.properties.cost : given;
      if (cost === undefined) continue;
      const what = `the cost of tile ${tile.id} in the layer "${layer.name}"`;
      this.least = Math.min(this.least, must('pathGrid', what, cost as number, COST));
      if (given !== undefined) this.given.set(tile.id, given);
    }
    if (map?.orientation !== 'orthogonal') return;
    const { grid } = geometry;
    const sizes = ['columns', 'rows', 'tileWidth', 'tileHeight'] as const;
    if (!data.offsetX && !data.offsetY && sizes.every((size) => grid[size] === map[size])) return;
    this.overlaps = [
      spans(map.columns, map.tileWidth, grid.columns, grid.tileWidth, data.offsetX),
      spans(map.rows, map.tileHeight, grid.rows, grid.tileHeight, data.offsetY),
    ];
  }

  /** The highest cost in a cell of the map. */
  within(column: number, row: number): number {
    if (!this.overlaps) return this.at(column, row);
    const [across, down] = this.overlaps;
    let most = UNSTATED;
    for (let j = down[row * 2]; j <= down[row * 2 + 1]; j++)
      for (let i = across[column * 2]; i <= across[column * 2 + 1]; i++) most = Math.max(most, this.at(i, j));
    return most;
  }

  private at(column: number, row: number): number {
    const id = this.cells.get(column, row) & TILE_ID;
    return (this.known[id] ??=
      this.given.get(id) ??
      (this.layer.isSolid(column, row)
        ? Infinity
        : ((this.layer.tile(column, row)?.properties.cost as number | undefined) ?? UNSTATED)));
  }
}

/** Cells are read when a search reaches them, so neither making it nor an edit costs more on a larger map. */
export function mapTerrain(source: TileMap | TileLayer, costOf: TileCost | undefined): Terrain {
  const whole = source instanceof TileMap;
  const all = whole ? source.layers : [source];
  const present = all.filter(({ shape }) => shape.alive);
  // If all have been removed, asking one for its state gives the error.
  const first = (present.at(0) ?? all.at(0))?.state;
  const map = whole ? first?.source.map : undefined;
  const layers = present.map((layer) => new LayerCosts(layer, map, costOf));
  let removals = 0;
  return {
    layout: map ?? first?.geometry.grid ?? { ...PLAIN_GRID, columns: source.columns, rows: source.rows },
    least: layers.reduce((least, layer) => Math.min(least, layer.least), 1),
    costAt(column, row) {
      let front = 1;
      for (let i = 0; i < layers.length; i++) {
        const cost = layers[i].alive ? layers[i].within(column, row) : UNSTATED;
        if (cost === Infinity) return cost;
        if (cost !== UNSTATED) front = cost;
      }
      return front;
    },
    version() {
      let sum = 0;
      let any = false;
      for (const each of layers) {
        const { alive } = each.layer.shape;
        if (alive !== each.alive) removals++;
        each.alive = alive;
        any ||= alive;
        sum += each.cells.version;
      }
      if (!any) void all.at(0)?.state;
      return sum + removals;
    },
  };
}
