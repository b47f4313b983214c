import type { Cell } from '../map/geometry.js';
import { checkCell } from './cells.js';
import type { Lattice } from './lattice.js';
import { Search } from './search.js';
import type { Terrain } from './terrain.js';

/** The way from every cell to the nearest of some goals. */
export interface FlowField {
  /** The neighbour to step to. It is `null` at a goal, and where there is no way to one. */
  readonly next: (cell: Cell) => Cell | null;
  /** The cost of the way: 0 at a goal, and `Infinity` where there is none. */
  readonly distance: (cell: Cell) => number;
}

/** Gives the field of some goals, which are indices in rising order. */
export type Flows = (goals: readonly number[], limit: number) => FlowField;

/** So many fields are remembered, or fewer of a large grid. */
const keptFor = ({ size }: Lattice): number => Math.max(Math.min(Math.floor(2e6 / size), 32), 4);

/** Puts an entry last, so that the first is the one that has gone unused for longest. */
function renew<T>(cache: Map<string, T>, key: string, value: T): T {
  cache.delete(key);
  cache.set(key, value);
  return value;
}

function evict<T>(cache: Map<string, T>, most: number): T | undefined {
  if (cache.size < most) return undefined;
  const [[key, value]] = cache;
  cache.delete(key);
  return value;
}

/** Both functions are given a cell of the grid, and give −1 and `Infinity` for none. */
function fieldOf(
  lattice: Lattice,
  parentOf: (index: number) => number,
  totalOf: (index: number) => number,
): FlowField {
  return Object.freeze({
    next(cell: Cell) {
      checkCell('field.next', 'the cell', cell);
      const { column, row } = cell;
      const parent = lattice.has(column, row) ? parentOf(lattice.indexOf(column, row)) : -1;
      return parent < 0 ? null : lattice.cellOf(parent);
    },
    distance(cell: Cell) {
      checkCell('field.distance', 'the cell', cell);
      const { column, row } = cell;
      return lattice.has(column, row) ? totalOf(lattice.indexOf(column, row)) : Infinity;
    },
  });
}

/** Fields that follow a map. Each borrows a search, which goes only as far as the cells that are asked about. */
export function followingFlows(lattice: Lattice, terrain: Terrain, versionOf: () => number): Flows {
  const loans = new Map<string, { search: Search; key: string; version: number }>();
  return (goals, limit) => {
    const key = `${limit} ${goals.join()}`;
    let loan: ReturnType<typeof loans.get>;
    const current = (): Search => {
      const version = versionOf();
      if (loan?.key !== key) {
        loan = loans.get(key) ?? evict(loans, keptFor(lattice));
        if (loan?.key !== key)
          loan = Object.assign(loan ?? { search: new Search(lattice, terrain) }, { key, version: -1 });
        renew(loans, key, loan);
      }
      if (loan.version !== version) loan.search.spread(goals, limit);
      loan.version = version;
      return loan.search;
    };
    return fieldOf(
      lattice,
      (index) => {
        const search = current();
        return search.reaches(index) ? search.parents[index] : -1;
      },
      (index) => {
        const search = current();
        return search.reaches(index) ? search.totals[index] : Infinity;
      },
    );
  };
}

/** Fields of costs that may change unseen. Each is worked out at once, and is given again while the costs that it read hold. */
export function fixedFlows(lattice: Lattice, terrain: Terrain, search: Search): Flows {
  const kept = new Map<string, { field: FlowField; holds: () => boolean }>();
  return (goals, limit) => {
    const key = `${limit} ${goals.join()}`;
    const old = kept.get(key);
    if (old?.holds()) return renew(kept, key, old).field;
    const read: number[] = (search.log = []);
    try {
      search.spread(goals, limit);
      search.runTo(-1);
    } finally {
      search.log = undefined;
    }
    if (!old) evict(kept, keptFor(lattice));
    return renew(kept, key, copyOut(lattice, terrain, search, read)).field;
  };
}

/** Copies the box round the cells that a search has read. */
function copyOut(lattice: Lattice, terrain: Terrain, search: Search, read: readonly number[]) {
  let [left, top, right, bottom] = [lattice.columns, lattice.rows, -1, -1];
  for (const index of read) {
    const row = lattice.rowOf(index);
    const column = lattice.columnOf(index, row);
    left = Math.min(left, column);
    right = Math.max(right, column);
    top = Math.min(top, row);
    bottom = Math.max(bottom, row);
  }
  const width = Math.max(right - left + 1, 0);
  const size = width * Math.max(bottom - top + 1, 0);
  const costs = new Float64Array(size).fill(-1);
  const totals = new Float64Array(size).fill(Infinity);
  const parents = new Int32Array(size).fill(-1);
  const placeOf = (index: number): number => {
    const row = lattice.rowOf(index);
    const column = lattice.columnOf(index, row);
    return column < left || column > right || row < top || row > bottom
      ? -1
      : (row - top) * width + column - left;
  };
  for (const index of read) {
    const place = placeOf(index);
    costs[place] = search.costs[index];
    totals[place] = search.totals[index];
    if (totals[place] < Infinity) parents[place] = search.parents[index];
  }
  return {
    field: fieldOf(
      lattice,
      (index) => parents[placeOf(index)] ?? -1,
      (index) => totals[placeOf(index)] ?? Infinity,
    ),
    holds(): boolean {
      for (let row = top, place = 0; row <= bottom; row++)
        for (let column = left; column <= right; column++, place++)
          if (costs[place] >= 0 && costs[place] !== terrain.costAt(column, row)) return false;
      return true;
    },
  };
}
