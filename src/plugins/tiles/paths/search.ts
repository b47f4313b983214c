import type { Cell } from '../map/geometry.js';
import type { Ground } from './ground.js';
import type { Lattice } from './lattice.js';
import { Queue } from './queue.js';
import { OPEN, START, STEP_U, STEP_V } from './steps.js';

/** √2 to 32 binary places. Its sums are exact, so A* sees that the same steps in any order tie. */
const DIAGONAL = Math.round(Math.SQRT2 * 0x100000000) / 0x100000000;
/** Where there is one way on, A* follows it for up to so many steps before it goes back to the queue. */
const RUN = 16;

// A cell's state is the mark of the last search to come to it, plus these.
/** The place in the lattice's offsets of the step by which it came, or `FIRST`. */
const ARRIVAL = 31;
const FIRST = 16;
/** Its total is final. */
const CLOSED = 32;

/**
 * A* towards a cell, or Dijkstra's search outwards from goals. It can stop and go on, and always visits cells in the
 * same order. Each search marks the cells that it meets with a number of its own, so nothing is cleared for the next.
 */
export class Search {
  /** By index. */
  private readonly states: Int32Array;
  private readonly totals: Float64Array;
  private mark = 0;
  private readonly queue = new Queue();
  /** `undefined` for a search outwards. */
  private goal: Cell | undefined = undefined;
  private limit = Infinity;

  constructor(
    private readonly lattice: Lattice,
    private readonly ground: Ground,
  ) {
    this.totals = new Float64Array(lattice.size);
    this.states = new Int32Array(lattice.size);
  }

  /** Both cells must be in the grid. */
  path(from: Cell, to: Cell): Cell[] | null {
    const { lattice, states } = this;
    const { offsets, columnSteps, rowSteps } = lattice;
    let { column, row } = to;
    let at = lattice.indexOf(column, row);
    this.begin(to, Infinity);
    this.start(lattice.indexOf(from.column, from.row));
    if (!this.reaches(at)) return null;
    let length = 0;
    for (let each = at; each >= 0; each = this.parentOf(each)) length++;
    const cells = new Array<Cell>(length);
    while (length > 0) {
      cells[--length] = { column: column | 0, row: row | 0 };
      const step = states[at] & 15;
      at -= offsets[step];
      column -= columnSteps[step];
      row -= rowSteps[step];
    }
    return cells;
  }

  /** Begins a search in which a total is the cost of going to the nearest goal, and a parent is the way there. */
  spread(goals: readonly number[], limit: number): void {
    this.begin(undefined, limit);
    for (const goal of goals) this.start(goal);
  }

  /** Goes on until a cell's total is final, and says whether it has one. */
  reaches(index: number): boolean {
    if (this.states[index] >= this.mark + CLOSED) return true;
    return this.ground.costOf(index) < Infinity && this.runTo(index);
  }

  totalOf(index: number): number {
    return this.states[index] >= this.mark + CLOSED ? this.totals[index] : Infinity;
  }

  /** The cell from which the search came to one that it has reached, or −1. */
  parentOf(index: number): number {
    const step = this.states[index] & ARRIVAL;
    return step === FIRST ? -1 : index - this.lattice.offsets[step];
  }

  /** Goes on until it has visited a cell, or all that it can. This is where the time goes. */
  runTo(target: number): boolean {
    const { lattice, ground, queue, states, totals, mark, goal, limit } = this;
    const { ways, offsets, onward } = lattice;
    const { costs } = ground;
    const outwards = goal === undefined;
    const closed = mark + CLOSED;
    const least = outwards ? 0 : ground.terrain.least;
    const goalU = outwards ? 0 : lattice.uOf(goal.column, goal.row);
    const goalV = outwards ? 0 : lattice.vOf(goal.column, goal.row);
    const diagonal = ways === 6 ? 1 : outwards ? Math.SQRT2 : DIAGONAL;
    // What a step across a corner saves over two across sides, where u and v change alike and where they do not.
    const alike = ways === 8 ? 2 - DIAGONAL : 0;
    const unlike = ways === 6 ? 1 : alike;
    // In a staggered grid, each of the first four steps leads to a line of the other kind.
    const staggered = lattice.staggers === undefined ? 0 : 8;
    for (let first = queue.pop(); first >= 0; first = queue.pop()) {
      const state = states[first];
      if (state >= closed) continue;
      states[first] = state + CLOSED;
      if (first === target && !outwards) return true;
      const row = lattice.rowOf(first);
      const column = lattice.columnOf(first, row);
      const firstLine = lattice.stepsOf(column, row) & staggered;
      const firstU = (lattice.uOf(column, row) - goalU) | 0;
      const firstV = (lattice.vOf(column, row) - goalV) | 0;
      const arrival = state & FIRST ? START : state & 7;
      const exits = ground.exitsOf(first);
      const all = onward[arrival * 512 + exits];
      // In the open, most branches are never needed. Among walls, most soon end, and then need no place in the queue.
      const most = outwards || (exits === OPEN && (all & (all - 1)) !== 0) ? 0 : RUN;
      branches: for (let steps = all; steps !== 0; steps &= steps - 1) {
        let at = first;
        let line = firstLine;
        let u = firstU;
        let v = firstV;
        let total = totals[first];
        let ahead = steps & -steps;
        for (let run = most; ; run--) {
          const step = 31 - Math.clz32(ahead);
          const next = (at + offsets[line + step]) | 0;
          total += costs[outwards ? at : next] * (step < 4 ? 1 : diagonal);
          if (states[next] >= mark && (total >= totals[next] || states[next] >= closed)) continue branches;
          if (total > limit) continue branches;
          states[next] = mark + line + step;
          totals[next] = total;
          at = next;
          u = (u + STEP_U[step]) | 0;
          v = (v + STEP_V[step]) | 0;
          if (step < 4) line ^= staggered;
          if (run === 0 || at === target) break;
          ahead = onward[step * 512 + ground.exitsOf(at)];
          if (ahead === 0) continue branches;
          if ((ahead & (ahead - 1)) !== 0) break;
        }
        const across = u < 0 ? -u | 0 : u;
        const down = v < 0 ? -v | 0 : v;
        const left = across + down - (across < down ? across : down) * ((u ^ v) < 0 ? unlike : alike);
        queue.push(at, total + left * least);
      }
      // A search outwards may be asked to go on, so it has queued its target's neighbours.
      if (first === target) return true;
    }
    return false;
  }

  private begin(goal: Cell | undefined, limit: number): void {
    this.ground.refresh();
    if (this.mark > 1e9) {
      this.states.fill(0);
      this.mark = 0;
    }
    this.mark += 2 * CLOSED;
    this.goal = goal;
    this.limit = limit;
    this.queue.clear();
  }

  private start(index: number): void {
    if (this.ground.costOf(index) === Infinity) return;
    this.states[index] = this.mark + FIRST;
    this.totals[index] = 0;
    this.queue.push(index, 0);
  }
}
