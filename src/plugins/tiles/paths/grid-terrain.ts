import { EscapementError } from 'escapement';
import { BOOLEAN, FUNCTION, must, NON_NEGATIVE, whole } from '../../rules.js';
import { MAX_CELLS, PLAIN_GRID } from '../model.js';
import { COST } from './terrain.js';
import type { Terrain } from './terrain.js';

/** Any grid, with the cost of entering each cell, by a function or row by row. `Infinity` blocks. */
export type CostGrid = {
  readonly columns: number;
  readonly rows: number;
  /** Copies the costs when the grid is made, which makes searches faster. Default: each search reads them afresh. */
  readonly constant?: boolean;
  /** The least that a cell will ever cost. Default: the least when the grid is made, or 1 if that is less. */
  readonly leastCost?: number;
} & ({ readonly cost: (column: number, row: number) => number } | { readonly costs: ArrayLike<number> });

const call = 'pathGrid';

function refuseCost(cost: number, column: number, row: number): number {
  return must(call, `the cost in column ${column} of row ${row}`, cost, COST);
}

function readerOf(source: CostGrid): Terrain['costAt'] {
  const { columns, rows } = source;
  if ('cost' in source === 'costs' in source)
    throw new EscapementError(
      'invalid-value',
      `${call}: a grid needs \`cost\` or \`costs\`. Give one of them.`,
    );
  if ('cost' in source) {
    must(call, 'cost', source.cost, FUNCTION);
    return (column, row) => {
      const cost = source.cost(column, row);
      return typeof cost === 'number' && cost >= 0 ? cost : refuseCost(cost, column, row);
    };
  }
  const costs = must(call, 'costs', source.costs, [
    `a list of ${columns * rows} numbers, row by row`,
    (value) => (value as number[])?.length === columns * rows,
  ]);
  return (column, row) => {
    const cost = costs[row * columns + column];
    return typeof cost === 'number' && cost >= 0 ? cost : refuseCost(cost, column, row);
  };
}

function copyOf(layout: Terrain['layout'], costAt: Terrain['costAt']): Terrain {
  const { columns, rows } = layout;
  const costs = new Float64Array(columns * rows);
  let least = Infinity;
  for (let row = 0, i = 0; row < rows; row++)
    for (let column = 0; column < columns; column++)
      least = Math.min(least, (costs[i++] = costAt(column, row)));
  return { layout, least, costAt: (column, row) => costs[row * columns + column], version: () => 0 };
}

export function gridTerrain(source: CostGrid): Terrain {
  const columns = must(call, 'columns', source.columns, whole(1, MAX_CELLS));
  const rows = must(call, 'rows', source.rows, whole(1, MAX_CELLS));
  if (columns * rows > MAX_CELLS)
    throw new EscapementError(
      'limit',
      `${call}: ${columns} by ${rows} is more than ${MAX_CELLS} cells. Use larger cells.`,
    );
  const costAt = readerOf(source);
  const layout = { ...PLAIN_GRID, columns, rows };
  if (must(call, 'constant', source.constant ?? false, BOOLEAN)) return copyOf(layout, costAt);
  let least = 1;
  if (source.leastCost !== undefined) least = must(call, 'leastCost', source.leastCost, NON_NEGATIVE);
  else
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) least = Math.min(least, costAt(column, row));
  return { layout, least, costAt, values: 'costs' in source ? source.costs : undefined };
}
