import type { Cell } from '../map/geometry.js';
import { checkCell } from './cells.js';
import type { Ground } from './ground.js';
import type { Lattice } from './lattice.js';
import { Search } from './search.js';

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

const keyOf = (goals: readonly number[], limit: number): string => `${limit} ${goals.join()}`;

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

/** Fields that follow a terrain that has a version. Each borrows a search, which goes only as far as the cells that are asked about. */
export function followingFlows(lattice: Lattice, ground: Ground, versionOf: () => number): Flows {
  const loans = new Map<string, { search: Search; key: string; version: number }>();
  const follow = (key: string, goals: readonly number[], limit: number): FlowField => {
    let loan: ReturnType<typeof loans.get>;
    const current = (): Search => {
      const version = versionOf();
      if (loan?.key !== key) {
        loan = loans.get(key) ?? evict(loans, keptFor(lattice));
        if (loan?.key !== key)
          loan = Object.assign(loan ?? { search: new Search(lattice, ground) }, { key, version: -1 });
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
        return search.reaches(index) ? search.parentOf(index) : -1;
      },
      (index) => {
        const search = current();
        return search.reaches(index) ? search.totalOf(index) : Infinity;
      },
    );
  };
  let last: { goals: readonly number[]; limit: number; field: FlowField } | undefined;
  return (goals, limit) => {
    if (
      last?.limit !== limit ||
      last.goals.length !== goals.length ||
      last.goals.some((each, i) => each !== goals[i])
    )
      last = { goals, limit, field: follow(keyOf(goals, limit), goals, limit) };
    return last.field;
  };
}

/** Fields of costs that may change unseen. Each is worked out at once, and is given again while the costs that it read hold. */
export function snapshotFlows(lattice: Lattice, ground: Ground, search: Search): Flows {
  const kept = new Map<string, { field: FlowField; holds: () => boolean }>();
  return (goals, limit) => {
    const key = keyOf(goals, limit);
    const old = kept.get(key);
    if (old?.holds()) return renew(kept, key, old).field;
    search.spread(goals, limit);
    search.runTo(-1);
    if (!old) evict(kept, keptFor(lattice));
    return renew(kept, key, copyOut(lattice, ground, search)).field;
  };
}

/** Copies the box round the cells that a search has read. */
function copyOut(lattice: Lattice, { box, terrain }: Ground, search: Search) {
  const { left, top, right, bottom } = box;
  const width = Math.max(right - left, 0);
  const size = width * Math.max(bottom - top, 0);
  const [costs, totals, parents] = [new Float64Array(size), new Float64Array(size), new Int32Array(size)];
  for (let row = top, place = 0; row < bottom; row++)
    for (let column = left; column < right; column++, place++) {
      const index = lattice.indexOf(column, row);
      costs[place] = terrain.costAt(column, row);
      totals[place] = search.totalOf(index);
      parents[place] = totals[place] < Infinity ? search.parentOf(index) : -1;
    }
  const lookUp = (values: ArrayLike<number>, outside: number) => (index: number) => {
    const { column, row } = lattice.cellOf(index);
    const inside = column >= left && column < right && row >= top && row < bottom;
    return inside ? values[(row - top) * width + column - left] : outside;
  };
  return {
    field: fieldOf(lattice, lookUp(parents, -1), lookUp(totals, Infinity)),
    holds(): boolean {
      for (let row = top, place = 0; row < bottom; row++)
        for (let column = left; column < right; column++, place++)
          if (costs[place] !== terrain.costAt(column, row)) return false;
      return true;
    },
  };
}
