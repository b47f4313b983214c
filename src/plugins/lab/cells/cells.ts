import type { Camera, Point, Rect, Shape } from 'escapement';
import { FINITE, must, oneOf, whole } from '../../rules.js';
import type { Rule } from '../../rules.js';
import { diffuse } from './diffuse.js';
import { ACROSS, DOWN, Lattice } from './lattice.js';
import { LIMITS } from './options.js';
import type { CellArrays, Settings } from './options.js';

/** The eight cells round a cell, or the four that share its sides. */
export type Neighborhood = 'moore' | 'vonNeumann';

/** A place in a grid. */
export interface Cell {
  readonly column: number;
  readonly row: number;
  /** Where it is in `values`. */
  readonly index: number;
}

const WHOLE: Rule = ['a whole number', Number.isInteger];
const NUMBER: Rule = ['a number', (value) => typeof value === 'number'];
const RATE: Rule = ['a number from 0 to 1', (rate) => typeof rate === 'number' && rate >= 0 && rate <= 1];

function sidesOf(call: string, neighborhood: Neighborhood): number {
  if (neighborhood === 'moore') return 8;
  if (neighborhood !== 'vonNeumann')
    must(call, 'the neighborhood', neighborhood, oneOf(['moore', 'vonNeumann']));
  return 4;
}

function checkPlace(call: string, column: number, row: number): void {
  if (!Number.isInteger(column)) must(call, 'the column', column, WHOLE);
  if (!Number.isInteger(row)) must(call, 'the row', row, WHOLE);
}

/** A point of the coordinates of a shape's outermost group's parent, in the shape's own. */
function into(shape: Shape, point: Point): Point {
  const { x, y } = shape.parent ? into(shape.parent, point) : point;
  // A group with no size leaves no such point.
  return Number.isFinite(x + y) ? shape.toLocal(x, y) : { x: NaN, y: NaN };
}

/** A grid of numbers that is shown as one picture, and rewinds with the game. */
export class Cells<Values extends CellArrays[keyof CellArrays] = Uint8Array> {
  /** How many cells it has across. */
  readonly columns: number;
  /** How many cells it has down. */
  readonly rows: number;
  /** The side of a cell, before its shape is scaled. */
  readonly cellSize: number;
  /** The cells, row by row. It is always the same array, and may be written to directly. */
  readonly values: Values;
  /** A second array, in which to build the next generation for `commit`. It starts as zeros, and rewinds too. */
  readonly next: Values;
  /** The rect that shows it. Move, turn, fade, order, group or listen to it like any other. */
  readonly shape: Rect;
  private readonly camera: Camera;
  private readonly lattice: Lattice;
  private readonly fits: Rule;
  private readonly scratch: (length: number) => Float64Array;

  /** @internal */
  constructor(
    settings: Settings,
    parts: {
      values: Values;
      next: Values;
      shape: Rect;
      camera: Camera;
      scratch: (length: number) => Float64Array;
    },
  ) {
    const limits = LIMITS[settings.type];
    this.columns = settings.columns;
    this.rows = settings.rows;
    this.cellSize = settings.cellSize;
    this.values = parts.values;
    this.next = parts.next;
    this.shape = parts.shape;
    this.camera = parts.camera;
    this.scratch = parts.scratch;
    this.lattice = new Lattice(settings);
    this.fits = limits ? whole(...limits) : NUMBER;
    // An array that was put in place of `values` would be neither shown nor rewound.
    Object.freeze(this);
  }

  /** Where a cell is in `values`, or −1 beyond a closed edge. */
  index(column: number, row: number): number {
    checkPlace('cells.index', column, row);
    return this.lattice.index(column, row);
  }

  /** A cell's value, or 0 beyond a closed edge. */
  get(column: number, row: number): number {
    checkPlace('cells.get', column, row);
    const index = this.lattice.index(column, row);
    return index < 0 ? 0 : this.values[index];
  }

  /** Changes a cell. Beyond a closed edge it does nothing. */
  set(column: number, row: number, value: number): void {
    checkPlace('cells.set', column, row);
    must('cells.set', 'the value', value, this.fits);
    const index = this.lattice.index(column, row);
    if (index >= 0) this.values[index] = value;
  }

  /** The sum of a cell's neighbours. */
  sumAround(column: number, row: number, neighborhood: Neighborhood = 'moore'): number {
    checkPlace('cells.sumAround', column, row);
    const sides = sidesOf('cells.sumAround', neighborhood);
    const { lattice, values, columns } = this;
    if (lattice.isInner(column, row)) {
      const at = row * columns + column;
      const up = at - columns;
      const down = at + columns;
      const sum = values[up] + values[at - 1] + values[at + 1] + values[down];
      return sides === 4 ? sum : sum + values[up - 1] + values[up + 1] + values[down - 1] + values[down + 1];
    }
    let sum = 0;
    for (let side = 0; side < sides; side++) {
      const other = lattice.index(column + ACROSS[side], row + DOWN[side]);
      if (other >= 0) sum += values[other];
    }
    return sum;
  }

  /** How many of a cell's neighbours have a value. */
  countAround(column: number, row: number, value: number, neighborhood: Neighborhood = 'moore'): number {
    checkPlace('cells.countAround', column, row);
    if (typeof value !== 'number') must('cells.countAround', 'the value', value, NUMBER);
    const sides = sidesOf('cells.countAround', neighborhood);
    const { lattice, values } = this;
    const wanted = values instanceof Float32Array ? Math.fround(value) : value;
    let count = 0;
    for (let side = 0; side < sides; side++) {
      const other = lattice.index(column + ACROSS[side], row + DOWN[side]);
      if (other >= 0 && values[other] === wanted) count++;
    }
    return count;
  }

  /** Copies `next` into `values`. */
  commit(): void {
    this.values.set(this.next);
  }

  /** Has each cell share out `rate` of its value evenly among its neighbours. It keeps the shares that would cross a closed edge. */
  diffuse(rate: number, neighborhood: Neighborhood = 'moore'): void {
    must('cells.diffuse', 'the rate', rate, RATE);
    const sides = sidesOf('cells.diffuse', neighborhood);
    const old = this.scratch(this.values.length);
    old.set(this.values);
    diffuse(this.lattice, old, this.values, rate / sides, sides);
  }

  /** The cell that is seen at a point of the world, such as the pointer's, or `null`. */
  cellAt(x: number, y: number): Cell | null {
    const { shape, columns, rows, cellSize } = this;
    must('cells.cellAt', 'x', x, FINITE);
    must('cells.cellAt', 'y', y, FINITE);
    const point = into(shape, shape.fixed ? this.camera.toStage(x, y) : { x, y });
    // Adding zero makes -0 into 0.
    const column = Math.floor(point.x / (cellSize * (shape.width / (columns * cellSize)))) + 0;
    const row = Math.floor(point.y / (cellSize * (shape.height / (rows * cellSize)))) + 0;
    const inside = column >= 0 && column < columns && row >= 0 && row < rows;
    return inside ? { column, row, index: row * columns + column } : null;
  }

  /** Removes it from the game, as removing its shape does. */
  remove(): void {
    this.shape.remove();
  }
}
