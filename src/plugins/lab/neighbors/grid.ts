// Cells are at least a radius wide, and each lists the points in the nine cells round it. So a search reads one
// list, which is in the order of ids with no sorting. Space is folded on to a table of limited size, so that empty
// space costs nothing, and a far-off point does no harm.
import { roomFor } from './points.js';
import type { Points } from './points.js';

/** Cells beyond this one count as this one, so that rounding stays well inside `MARGIN`. */
const LAST_CELL = 0x20000000;
const MARGIN = 1.00001;
/** Any size of cell would do for a radius of zero. */
const SIZE_FOR_ZERO = 1 / 1024;
const CELLS_PER_POINT = 2;

/** One direction of the table. */
class Axis {
  /** The cells that it would take to cover the points. */
  wanted = 1;
  /** One, or at least three, so that the cells round one are all different. */
  length = 1;
  /** Cells for each unit of distance. */
  scale = 0.5;

  /** `offset` is 0 for x and 1 for y. */
  measure({ places, count }: Points, offset: number, period: number): void {
    let low = Infinity;
    let high = -Infinity;
    for (let i = offset; period === Infinity && i < 2 * count; i += 2) {
      if (places[i] < low) low = places[i];
      if (places[i] > high) high = places[i];
    }
    const span = period === Infinity ? Math.max(high - low, 0) * this.scale + 3 : period * this.scale;
    this.wanted = span >= 1 ? Math.min(Math.floor(span), LAST_CELL) : 1;
  }

  limit(most: number, period: number): void {
    const length = Math.min(this.wanted, most) | 0;
    this.length = length < 3 ? 1 : length;
    // A torus must go round the table a whole number of times.
    if (period !== Infinity) this.scale = (this.wanted - (this.wanted % this.length)) / period;
  }

  cellOf(value: number): number {
    const cell = Math.floor(value * this.scale);
    if (cell >= 0 && cell < this.length) return cell | 0;
    const rest = ((Math.max(-LAST_CELL, Math.min(cell, LAST_CELL)) | 0) % this.length) | 0;
    return rest < 0 ? rest + this.length : rest;
  }
}

/** Narrows a search down to a few points. It never changes what is found. */
export class Grid {
  /** The largest radius that it serves, or -1 for none. */
  reach = -1;
  /** The list of cell `c` is `slots` from `starts[c]` up to `starts[c + 1]`. */
  starts = new Int32Array(0);
  slots = new Int32Array(0);
  readonly across = new Axis();
  readonly down = new Axis();
  /** The column and the row of each point. */
  private homes = new Int32Array(0);

  build(points: Points, radius: number): void {
    const { across, down } = this;
    const budget = CELLS_PER_POINT * points.count + 16;
    across.scale = down.scale = 1 / (radius < 1e-150 ? SIZE_FOR_ZERO : radius * MARGIN);
    across.measure(points, 0, points.width);
    down.measure(points, 1, points.height);
    across.limit(Math.floor(Math.max(Math.sqrt(budget), budget / down.wanted)), points.width);
    down.limit(Math.floor(budget / across.length), points.height);
    if (this.starts.length <= budget) {
      const room = roomFor(points.count);
      this.starts = new Int32Array(CELLS_PER_POINT * room + 17);
      this.slots = new Int32Array(9 * room);
      this.homes = new Int32Array(2 * room);
    }
    this.countLists(points);
    this.fillLists(points.count);
    this.reach = radius;
  }

  /** Leaves the end of each list in `starts`. */
  private countLists({ places, count }: Points): void {
    const { across, down, homes, starts } = this;
    const columns = across.length;
    const rows = down.length;
    const cells = columns * rows;
    // The lists are not written yet, so their memory can hold the count of each cell.
    const own = this.slots.fill(0, 0, cells);
    for (let slot = 0; slot < count; slot++) {
      const column = (homes[2 * slot] = across.cellOf(places[2 * slot]));
      const row = (homes[2 * slot + 1] = down.cellOf(places[2 * slot + 1]));
      own[row * columns + column]++;
    }
    let total = 0;
    for (let row = 0; row < cells; row += columns) {
      const above = (row === 0 ? cells : row) - columns;
      const below = row + columns === cells ? 0 : row + columns;
      for (let column = 0; column < columns; column++) {
        let at = columns === 1 ? 0 : (column === 0 ? columns : column) - 1;
        for (let left = columns === 1 ? 1 : 3; left > 0; left--, at = at + 1 === columns ? 0 : at + 1)
          total += own[row + at] + (rows === 1 ? 0 : own[above + at] + own[below + at]);
        starts[row + column] = total;
      }
    }
    starts[cells] = total;
  }

  /** Fills each list from its end, which leaves its start in `starts`. */
  private fillLists(count: number): void {
    const { homes, starts, slots } = this;
    const columns = this.across.length;
    const rows = this.down.length;
    for (let slot = count - 1; slot >= 0; slot--) {
      const column = homes[2 * slot];
      const before = (column === 0 ? columns : column) - 1;
      const after = column + 1 === columns ? 0 : column + 1;
      let row = (homes[2 * slot + 1] || rows) - 1;
      for (let left = rows === 1 ? 1 : 3; left > 0; left--, row = row + 1 === rows ? 0 : row + 1) {
        slots[--starts[row * columns + column]] = slot;
        if (columns === 1) continue;
        slots[--starts[row * columns + before]] = slot;
        slots[--starts[row * columns + after]] = slot;
      }
    }
  }
}
