import { EscapementError } from 'escapement';
import type { Lattice } from './lattice.js';
import { EVEN } from './steps.js';
import type { Terrain } from './terrain.js';

/** A block is so many cells a side, as a power of two. */
const SHIFT = 3;
const SIDE = 1 << SHIFT;
const FOUND = 2 * EVEN;

/**
 * A copy of a terrain's costs, and the exits that follow from them. It is made block by block as searches come to
 * them. When costs may have changed, a block is compared with the terrain before it is next used.
 */
export class Ground {
  /** By index. They hold for a cell that has been asked about, and for its neighbours. */
  readonly costs: Float64Array;
  /** The box round the cells that have been compared since costs last may have changed. Its far edges are outside it. */
  readonly box = { left: 0, top: 0, right: 0, bottom: 0 };
  /** By index: `FOUND` plus its exits, or 0; and its block, or 0 until it has been asked about. */
  private readonly exits: Uint16Array;
  private readonly blocks: Int32Array;
  /** By block, from 1: the last `pass` in which it was compared. */
  private readonly passes: Float64Array;
  private readonly across: number;
  private pass = 1;
  private version: number | undefined = undefined;

  constructor(
    private readonly lattice: Lattice,
    readonly terrain: Terrain,
  ) {
    this.costs = new Float64Array(lattice.size);
    this.exits = new Uint16Array(lattice.size);
    this.blocks = new Int32Array(lattice.size);
    this.across = Math.ceil(lattice.columns / SIDE);
    this.passes = new Float64Array(1 + this.across * Math.ceil(lattice.rows / SIDE));
  }

  /** Call it before a search. */
  refresh(): void {
    const { box, lattice } = this;
    const version = this.terrain.version?.();
    if (version !== undefined && version === this.version) return;
    this.version = version;
    this.pass++;
    box.left = lattice.columns;
    box.top = lattice.rows;
    box.right = box.bottom = 0;
  }

  costOf(index: number): number {
    if (this.passes[this.blocks[index]] !== this.pass) this.compareAt(index);
    return this.costs[index];
  }

  /** The steps that can be taken from a cell that is not blocked, and perhaps `EVEN`. */
  exitsOf(index: number): number {
    if (this.passes[this.blocks[index]] !== this.pass) this.compareAt(index);
    return (this.exits[index] || this.findExits(index)) - FOUND;
  }

  private findExits(index: number): number {
    const { lattice, costs } = this;
    const { offsets, flanks, hexagonal } = lattice;
    const row = lattice.rowOf(index);
    const line = lattice.stepsOf(lattice.columnOf(index, row), row);
    const cost = costs[index];
    let exits = hexagonal || cost === 0 ? 0 : EVEN;
    for (let step = 0; step < (hexagonal ? 6 : 8); step++) {
      const next = costs[index + offsets[line + step]];
      if (next === Infinity || (flanks[step] & ~exits) !== 0) continue;
      exits |= 1 << step;
      if (next !== cost) exits &= ~EVEN;
    }
    return (this.exits[index] = FOUND + exits);
  }

  /** Brings a cell's block up to date, and the neighbours of its cells. */
  private compareAt(index: number): void {
    const { lattice, costs, box } = this;
    const { columns, rows } = lattice;
    const y = lattice.rowOf(index) >> SHIFT;
    const x = lattice.columnOf(index, lattice.rowOf(index)) >> SHIFT;
    const block = (this.blocks[index] = 1 + y * this.across + x);
    if (this.passes[block] === this.pass) return;
    const margin = lattice.staggers === undefined ? 1 : 2;
    const left = Math.max(x * SIDE - margin, 0);
    const top = Math.max(y * SIDE - margin, 0);
    const right = Math.min((x + 1) * SIDE + margin, columns);
    const bottom = Math.min((y + 1) * SIDE + margin, rows);
    const unread = this.passes[block] === 0;
    if (unread) this.fence(left - 2, top - 2, right + 2, bottom + 2);
    const { costAt, values, least } = this.terrain;
    for (let row = top; row < bottom; row++) {
      const start = lattice.indexOf(0, row);
      const first = row * columns;
      let column = left;
      if (values !== undefined && !unread)
        while (column < right && values[first + column] === costs[start + column]) column++;
      for (; column < right; column++) {
        const cost = costAt(column, row);
        if (cost < least) refuseCheap(cost, least, column, row);
        if (cost !== costs[start + column]) this.change(column, row, cost);
      }
    }
    this.passes[block] = this.pass;
    box.left = Math.min(box.left, left);
    box.top = Math.min(box.top, top);
    box.right = Math.max(box.right, right);
    box.bottom = Math.max(box.bottom, bottom);
  }

  /** Blocks the part of the lattice's border that lies in a box. */
  private fence(left: number, top: number, right: number, bottom: number): void {
    const { lattice, costs } = this;
    if (lattice.has(left, top) && lattice.has(right, bottom)) return;
    for (let row = top; row < bottom; row++)
      for (let column = left; column < right; column++)
        if (!lattice.has(column, row)) costs[lattice.indexOf(column, row)] = Infinity;
  }

  private change(column: number, row: number, cost: number): void {
    const { lattice, exits } = this;
    const index = lattice.indexOf(column, row);
    const line = lattice.stepsOf(column, row);
    this.costs[index] = cost;
    exits[index] = 0;
    for (let step = 0; step < 8; step++) exits[index + lattice.offsets[line + step]] = 0;
  }
}

function refuseCheap(cost: number, least: number, column: number, row: number): never {
  throw new EscapementError(
    'invalid-value',
    `pathGrid: the cost in column ${column} of row ${row} is ${cost}, but the grid was made for ${least} or more. Give it a \`leastCost\` that no cell goes below.`,
  );
}
