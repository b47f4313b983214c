import { EscapementError } from 'escapement';
import type { Cell } from '../map/geometry.js';
import { STEP_U, STEP_V } from './lattice.js';
import type { Lattice } from './lattice.js';
import { Queue } from './queue.js';
import type { Terrain } from './terrain.js';

/** √2 to 32 binary places. Its sums are exact, so A* sees that the same steps in any order tie, and tries only one. */
const DIAGONAL = Math.round(Math.SQRT2 * 0x100000000) / 0x100000000;

/**
 * A* towards a cell, or Dijkstra's search outwards from goals. It can stop and go on, and always visits cells in the
 * same order. Each search marks the cells that it meets with a number of its own, so nothing is cleared for the next.
 */
export class Search {
  /** By index, for cells that this search has met: the cost of entering, the total so far, and the cell before or −1. */
  readonly costs: Float64Array;
  readonly totals: Float64Array;
  readonly parents: Int32Array;
  /** If it is set, it gets the index of each cell whose cost is read. */
  log: number[] | undefined = undefined;
  /** `mark` for a cell that this search has met, and one more once its total is final. */
  private readonly marks: Int32Array;
  private mark = 0;
  /** Costs that were read under this mark or a later one still hold, since `version` has not changed. */
  private fresh = 0;
  private version: number | undefined = undefined;
  private readonly queue = new Queue();
  private outwards = false;
  private limit = Infinity;
  /** What the estimate takes a step to cost, and where it leads. */
  private least = 0;
  private goalU = 0;
  private goalV = 0;

  constructor(
    private readonly lattice: Lattice,
    private readonly terrain: Terrain,
  ) {
    this.costs = new Float64Array(lattice.size);
    this.totals = new Float64Array(lattice.size);
    this.parents = new Int32Array(lattice.size);
    this.marks = new Int32Array(lattice.size);
  }

  /** Both cells must be in the grid. */
  path(from: Cell, to: Cell): Cell[] | null {
    const { lattice, parents } = this;
    const goal = lattice.indexOf(to.column, to.row);
    this.begin(false, Infinity);
    this.goalU = lattice.uOf(to.column, to.row);
    this.goalV = lattice.vOf(to.column, to.row);
    this.start(lattice.indexOf(from.column, from.row));
    if (!this.reaches(goal)) return null;
    let length = 0;
    for (let at = goal; at >= 0; at = parents[at]) length++;
    const cells = new Array<Cell>(length);
    for (let at = goal; at >= 0; at = parents[at]) cells[--length] = lattice.cellOf(at);
    return cells;
  }

  /** Begins a search in which a total is the cost of going to the nearest goal, and a parent is the way there. */
  spread(goals: readonly number[], limit: number): void {
    this.begin(true, limit);
    for (const goal of goals) this.start(goal);
  }

  /** Goes on until a cell's total is final, and says whether it has one. */
  reaches(index: number): boolean {
    if (this.marks[index] < this.mark) this.meet(index);
    if (this.costs[index] === Infinity) return false;
    return this.marks[index] > this.mark || this.runTo(index);
  }

  /** Goes on until it has visited a cell, or all that it can. */
  runTo(target: number): boolean {
    const { lattice, queue, marks, costs, totals, parents, mark, outwards, limit, least, goalU, goalV } =
      this;
    const { ways, offsets, flanks } = lattice;
    const diagonal = outwards ? Math.SQRT2 : DIAGONAL;
    // What a step across a corner saves over two across sides, where u and v change alike and where they do not.
    const alike = ways === 8 ? 2 - DIAGONAL : 0;
    const unlike = ways === 6 ? 1 : alike;
    for (let at = queue.pop(); at >= 0; at = queue.pop()) {
      if (marks[at] > mark) continue;
      marks[at] = mark + 1;
      const row = lattice.rowOf(at);
      const column = lattice.columnOf(at, row);
      const steps = lattice.stepsOf(column, row);
      const u = lattice.uOf(column, row) - goalU;
      const v = lattice.vOf(column, row) - goalV;
      const here = totals[at];
      let walls = 0;
      for (let step = 0; step < ways; step++) {
        if ((flanks[step] & walls) !== 0) continue;
        const next = at + offsets[steps + step];
        if (marks[next] > mark) continue;
        if (marks[next] < mark) this.meet(next);
        if (costs[next] === Infinity) {
          walls |= 1 << step;
          continue;
        }
        const total = here + costs[outwards ? at : next] * (flanks[step] === 0 ? 1 : diagonal);
        if (total >= totals[next] || total > limit) continue;
        totals[next] = total;
        parents[next] = at;
        const du = u + STEP_U[step];
        const dv = v + STEP_V[step];
        const across = Math.abs(du);
        const down = Math.abs(dv);
        const left = across + down - Math.min(across, down) * ((du ^ dv) < 0 ? unlike : alike);
        queue.push(next, total + left * least);
      }
      if (at === target) return true;
    }
    return false;
  }

  private begin(outwards: boolean, limit: number): void {
    const version = this.terrain.version?.();
    if (this.mark > 1e9) {
      this.marks.fill(0);
      this.mark = 0;
      this.version = undefined;
    }
    this.mark += 2;
    if (version === undefined || version !== this.version) this.fresh = this.mark;
    this.version = version;
    this.outwards = outwards;
    this.limit = limit;
    this.least = outwards ? 0 : this.terrain.least;
    this.queue.clear();
  }

  private start(index: number): void {
    this.meet(index);
    if (this.costs[index] === Infinity) return;
    this.totals[index] = 0;
    this.parents[index] = -1;
    this.queue.push(index, 0);
  }

  private meet(index: number): void {
    if (this.marks[index] < this.fresh) this.read(index);
    this.marks[index] = this.mark;
    this.totals[index] = Infinity;
  }

  private read(index: number): void {
    const { lattice } = this;
    const row = lattice.rowOf(index);
    const column = lattice.columnOf(index, row);
    this.costs[index] = Infinity;
    if (!lattice.has(column, row)) return;
    const cost = (this.costs[index] = this.terrain.costAt(column, row));
    if (cost < this.least) refuseCheap(cost, this.least, column, row);
    this.log?.push(index);
  }
}

function refuseCheap(cost: number, least: number, column: number, row: number): never {
  throw new EscapementError(
    'invalid-value',
    `grid.path: the cost in column ${column} of row ${row} is ${cost}, but the grid was made for ${least} or more. Give pathGrid a \`leastCost\` that no cell goes below.`,
  );
}
