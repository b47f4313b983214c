import { EscapementError } from 'escapement';
import { checkOptions, FUNCTION, must } from '../../rules.js';
import type { Rules } from '../../rules.js';
import type { Cell } from '../map/geometry.js';
import { TileLayer } from '../map/tile-layer.js';
import { TileMap } from '../map/tile-map.js';
import type { Tile } from '../model.js';
import { checkCell } from './cells.js';
import { followingFlows, snapshotFlows } from './flow.js';
import type { FlowField } from './flow.js';
import { gridTerrain } from './grid-terrain.js';
import type { CostGrid } from './grid-terrain.js';
import { Ground } from './ground.js';
import { Lattice } from './lattice.js';
import { mapTerrain } from './map-terrain.js';
import { Search } from './search.js';
import { isClear } from './sight.js';
import { stepOf } from './steps.js';
import { COST } from './terrain.js';
import type { Terrain } from './terrain.js';

/** How a grid is walked. */
export interface PathOptions {
  /** Across the sides of cells, or their corners too. Hexagons always have six. Default: 8. */
  readonly ways?: 4 | 8;
  /**
   * For a map or a layer: what a kind of tile costs, solid or not, or `undefined` for its usual cost. It is asked once
   * for each kind and layer, when the grid is made.
   */
  readonly cost?: (tile: Tile, layerName: string) => number | undefined;
}

/** Finds ways over a grid. A step costs its length, 1 or √2, times the cost of the cell that it enters. */
export interface PathGrid {
  readonly columns: number;
  readonly rows: number;
  /** The cells of a cheapest way, with both ends. It is `null` if there is none, or an end is blocked or outside. */
  readonly path: (from: Cell, to: Cell) => Cell[] | null;
  /** What it costs now to walk a path: `Infinity` if it is blocked, or `null`. */
  readonly costOf: (path: readonly Cell[] | null) => number;
  /** The ways to the nearest goal from all cells, or from those whose way costs at most `limit`. */
  readonly flow: (goals: Cell | readonly Cell[], options?: { readonly limit?: number }) => FlowField;
  /** Whether the line between the middles of two cells of the grid touches no blocked cell between them. */
  readonly sees: (from: Cell, to: Cell) => boolean;
}

const RULES: Rules<PathOptions> = { ways: ['4 or 8', (value) => value === 4 || value === 8], cost: FUNCTION };

function terrainOf(source: TileMap | TileLayer | CostGrid, { cost }: PathOptions): Terrain {
  if (source instanceof TileMap || source instanceof TileLayer) return mapTerrain(source, cost);
  must('pathGrid', 'the source', source, [
    'a map, a layer, or an object with columns and rows',
    (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
  ]);
  if (!cost) return gridTerrain(source);
  throw new EscapementError(
    'invalid-value',
    'pathGrid: the option `cost` is for the tiles of a map. Put `cost(column, row)` beside the columns and rows.',
  );
}

function costOfPath(lattice: Lattice, terrain: Terrain, path: readonly Cell[]): number {
  const costAt = ({ column, row }: Cell): number =>
    lattice.has(column, row) ? terrain.costAt(column, row) : Infinity;
  for (let i = 0; i < path.length; i++) checkCell('grid.costOf', 'each cell', path[i]);
  let total = path.length > 0 && costAt(path[0]) === Infinity ? Infinity : 0;
  for (let i = 1; i < path.length; i++) {
    const [from, to] = [path[i - 1], path[i]];
    const [u, v] = [lattice.uOf(from.column, from.row), lattice.vOf(from.column, from.row)];
    const [du, dv] = [lattice.uOf(to.column, to.row) - u, lattice.vOf(to.column, to.row) - v];
    const step = stepOf(du, dv);
    if (step < 0 || step >= lattice.ways)
      throw new EscapementError(
        'invalid-value',
        `grid.costOf: cell ${i} is no neighbour of the one before it. Give every cell of the path.`,
      );
    if (lattice.flanks[step] === 0) total += costAt(to);
    else if (Math.max(costAt(lattice.cellAt(u + du, v)), costAt(lattice.cellAt(u, v + dv))) === Infinity)
      total = Infinity;
    else total += costAt(to) * Math.SQRT2;
  }
  return total;
}

/** Paths, flow fields and lines of sight over a map, one of its layers, or any grid. Make it once, and keep it. */
export function pathGrid(source: TileMap | TileLayer | CostGrid, options: PathOptions = {}): PathGrid {
  const terrain = terrainOf(source, checkOptions('pathGrid', options, RULES));
  const lattice = new Lattice(terrain.layout, options.ways ?? 8);
  const ground = new Ground(lattice, terrain);
  const search = new Search(lattice, ground);
  const { version } = terrain;
  const flows = version ? followingFlows(lattice, ground, version) : snapshotFlows(lattice, ground, search);
  const hasBoth = (call: string, from: Cell, to: Cell): boolean => {
    checkCell(call, 'the start', from);
    checkCell(call, 'the end', to);
    return lattice.has(from.column, from.row) && lattice.has(to.column, to.row);
  };
  return Object.freeze<PathGrid>({
    columns: lattice.columns,
    rows: lattice.rows,
    path: (from, to) => (hasBoth('grid.path', from, to) ? search.path(from, to) : null),
    costOf(path) {
      if (path === null) return Infinity;
      version?.();
      return costOfPath(
        lattice,
        terrain,
        must('grid.costOf', 'the path', path, ['a list of cells', Array.isArray]),
      );
    },
    flow(goals, given = {}) {
      const { limit = Infinity } = checkOptions('grid.flow', given, { limit: COST });
      const indices: number[] = [];
      for (const goal of (Array.isArray(goals) ? goals : [goals]) as readonly Cell[]) {
        checkCell('grid.flow', 'a goal', goal);
        if (lattice.has(goal.column, goal.row)) indices.push(lattice.indexOf(goal.column, goal.row));
      }
      // Ties must not depend on the order of the goals.
      return flows(indices.length > 1 ? [...new Set(indices)].sort((a, b) => a - b) : indices, limit);
    },
    sees(from, to) {
      version?.();
      return hasBoth('grid.sees', from, to) && isClear(lattice, terrain, from, to);
    },
  });
}
