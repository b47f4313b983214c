import type { Bounds, Point } from 'escapement';
import type { Grid } from '../model.js';

/** A cell's place in a grid, counted from 0 at the top left. */
export interface Cell {
  readonly column: number;
  readonly row: number;
}

/** Where the cells of a grid lie in its picture. A cell's box is `tileWidth` by `tileHeight`, and holds its diamond or hexagon. */
export class Geometry {
  readonly width: number;
  readonly height: number;
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** From one column to the next and from one row to the next, but for an isometric grid. */
  private readonly stepX: number;
  private readonly stepY: number;
  /** The axis along which every other line is shifted, if any, and the remainder of those lines. */
  readonly staggers: 'x' | 'y' | undefined;
  private readonly parity: number;

  constructor(readonly grid: Grid) {
    const { orientation, columns, rows, staggerAxis } = grid;
    const axis = (this.staggers =
      orientation === 'staggered' || orientation === 'hexagonal' ? staggerAxis : undefined);
    // Tiled keeps the halves of such cells whole.
    const width = (this.tileWidth = axis ? Math.max(grid.tileWidth & ~1, 2) : grid.tileWidth);
    const height = (this.tileHeight = axis ? Math.max(grid.tileHeight & ~1, 2) : grid.tileHeight);
    const side = orientation === 'hexagonal' ? grid.hexSide : 0;
    this.parity = grid.staggerIndex === 'odd' ? 1 : 0;
    this.stepX = axis === 'x' ? Math.trunc((width - side) / 2) + side : width;
    this.stepY = axis === 'y' ? Math.trunc((height - side) / 2) + side : height;
    this.width =
      columns * this.stepX + (axis === 'x' ? this.stepX - side : axis === 'y' && rows > 1 ? width / 2 : 0);
    this.height =
      rows * this.stepY + (axis === 'y' ? this.stepY - side : axis === 'x' && columns > 1 ? height / 2 : 0);
    if (orientation !== 'isometric') return;
    this.width = ((columns + rows) * width) / 2;
    this.height = ((columns + rows) * height) / 2;
  }

  has(column: number, row: number): boolean {
    return column >= 0 && row >= 0 && column < this.grid.columns && row < this.grid.rows;
  }

  /** The left of a cell's box. */
  leftOf(column: number, row: number): number {
    if (this.grid.orientation === 'isometric')
      return ((column - row + this.grid.rows - 1) * this.tileWidth) / 2;
    return (
      column * this.stepX + (this.staggers === 'y' && (row & 1) === this.parity ? this.tileWidth / 2 : 0)
    );
  }

  topOf(column: number, row: number): number {
    if (this.grid.orientation === 'isometric') return ((column + row) * this.tileHeight) / 2;
    return (
      row * this.stepY + (this.staggers === 'x' && (column & 1) === this.parity ? this.tileHeight / 2 : 0)
    );
  }

  middleOf(column: number, row: number): Point {
    return {
      x: this.leftOf(column, row) + this.tileWidth / 2,
      y: this.topOf(column, row) + this.tileHeight / 2,
    };
  }

  /** The outline of a cell, as x, y pairs from the top left of its box. */
  get outline(): number[] {
    const { tileWidth: w, tileHeight: h, stepX, stepY } = this;
    const { orientation } = this.grid;
    if (orientation === 'orthogonal') return [0, 0, w, 0, w, h, 0, h];
    if (orientation !== 'hexagonal') return [w / 2, 0, w, h / 2, w / 2, h, 0, h / 2];
    if (this.staggers === 'x') return [w - stepX, 0, stepX, 0, w, h / 2, stepX, h, w - stepX, h, 0, h / 2];
    return [w / 2, 0, w, h - stepY, w, stepY, w / 2, h, 0, stepY, 0, h - stepY];
  }

  /** The cell at a point. It may lie outside the grid. */
  cellAt(x: number, y: number): Cell {
    const { tileWidth, tileHeight, staggers } = this;
    if (this.grid.orientation === 'isometric') {
      const across = x / tileWidth - this.grid.rows / 2;
      return {
        column: Math.floor(y / tileHeight + across) + 0,
        row: Math.floor(y / tileHeight - across) + 0,
      };
    }
    if (!staggers) return { column: Math.floor(x / tileWidth) + 0, row: Math.floor(y / tileHeight) + 0 };
    // Along the staggered axis, a line of cells begins with a zigzag that it shares with the line before.
    const [along, beside, step, length, breadth] =
      staggers === 'y'
        ? [y, x, this.stepY, tileHeight, tileWidth]
        : [x, y, this.stepX, tileWidth, tileHeight];
    const placeIn = (line: number): number => beside / breadth - ((line & 1) === this.parity ? 0.5 : 0);
    let line = Math.floor(along / step);
    const fromMiddle = Math.abs(2 * (placeIn(line) - Math.floor(placeIn(line))) - 1);
    if (along - line * step < fromMiddle * (length - step)) line--;
    const place = Math.floor(placeIn(line)) + 0;
    return staggers === 'y' ? { column: place, row: line + 0 } : { column: line + 0, row: place };
  }

  /** Visits the cells whose boxes may meet a box, in the order in which they are drawn. */
  each({ x, y, width, height }: Bounds, visit: (column: number, row: number) => void): void {
    const { tileWidth, tileHeight, stepX, stepY, staggers, parity } = this;
    const { columns, rows, orientation, renderOrder } = this.grid;
    if (orientation === 'isometric') return this.eachDiamond(x, y, width, height, visit);
    const left = Math.max(Math.floor((x - (staggers ? tileWidth : 0)) / stepX), 0);
    const top = Math.max(Math.floor((y - (staggers ? tileHeight : 0)) / stepY), 0);
    const right = Math.min(Math.floor((x + width) / stepX), columns - 1);
    const bottom = Math.min(Math.floor((y + height) / stepY), rows - 1);
    const leftwards = !staggers && renderOrder.startsWith('left');
    const upwards = !staggers && renderOrder.endsWith('up');
    for (let j = top; j <= bottom && left <= right; j++) {
      const row = upwards ? top + bottom - j : j;
      if (staggers !== 'x') for (let i = left; i <= right; i++) visit(leftwards ? left + right - i : i, row);
      // The columns that are shifted down lie in front of the others.
      else
        for (let shifted = 0; shifted < 2; shifted++)
          for (let i = left + ((left ^ parity ^ shifted ^ 1) & 1); i <= right; i += 2) visit(i, row);
    }
  }

  /** Line by line down the screen: in each, column + row is the same, and column − row goes up by two. */
  private eachDiamond(
    x: number,
    y: number,
    width: number,
    height: number,
    visit: (column: number, row: number) => void,
  ): void {
    const { columns, rows } = this.grid;
    const least = Math.floor((2 * x) / this.tileWidth) - rows;
    const most = Math.floor((2 * (x + width)) / this.tileWidth) - rows + 1;
    const last = Math.min(Math.floor((2 * (y + height)) / this.tileHeight), columns + rows - 2);
    for (let sum = Math.max(Math.floor((2 * y) / this.tileHeight) - 1, 0); sum <= last; sum++) {
      const end = Math.min(Math.floor((sum + most) / 2), sum, columns - 1);
      for (let column = Math.max(Math.ceil((sum + least) / 2), sum - rows + 1, 0); column <= end; column++)
        visit(column, sum - column);
    }
  }
}
