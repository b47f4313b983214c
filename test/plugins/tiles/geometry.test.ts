import { expect, test } from 'vitest';
import { Geometry } from '../../../src/plugins/tiles/map/geometry.js';
import { PLAIN_GRID } from '../../../src/plugins/tiles/model.js';
import { range, seeded } from '../../support/index.js';

const LAYOUTS = [
  ...['right-down', 'right-up', 'left-down', 'left-up'].map((renderOrder) => ({ renderOrder })),
  { orientation: 'isometric' },
  ...['staggered', 'hexagonal'].flatMap((orientation) =>
    ['x', 'y'].flatMap((staggerAxis) =>
      ['odd', 'even'].map((staggerIndex) => ({ orientation, staggerAxis, staggerIndex })),
    ),
  ),
];

function* grids(layout) {
  const random = seeded(7);
  for (let i = 0; i < 12; i++) {
    const [columns, rows, tileWidth, tileHeight] = [2, 2, 10, 10].map(
      (least) => least + random.int(4 * least),
    );
    const geometry = new Geometry({
      ...PLAIN_GRID,
      ...layout,
      columns,
      rows,
      tileWidth,
      tileHeight,
      hexSide: random.int(10),
    });
    const cells = range(columns * rows).map((n) => {
      const [column, row] = [n % columns, Math.floor(n / columns)];
      return { column, row, x: geometry.leftOf(column, row), y: geometry.topOf(column, row) };
    });
    yield { geometry, cells, random };
  }
}

/** For a convex outline that runs clockwise. */
const holds = (outline, x, y) =>
  range(outline.length / 2).every((i) => {
    const [ax, ay, bx, by] = range(4).map((k) => outline[(2 * i + k) % outline.length]);
    return (bx - ax) * (y - ay) - (by - ay) * (x - ax) >= 0;
  });

test.each(LAYOUTS)('%j: the cell at a point is the one whose outline holds it', (layout) => {
  for (const { geometry, cells, random } of grids(layout)) {
    const points = range(100).map(() => [
      random.float(-30, geometry.width + 30),
      random.float(-30, geometry.height + 30),
    ]);
    const found = points.map(([x, y]) =>
      [geometry.cellAt(x, y)].filter(({ column, row }) => geometry.has(column, row)),
    );
    const { outline } = geometry;
    const holding = ([x, y]) => cells.filter((cell) => holds(outline, x - cell.x, y - cell.y));
    expect(found).toEqual(points.map((point) => holding(point).map(({ column, row }) => ({ column, row }))));
    const [xs, ys] = [cells.map(({ x }) => x), cells.map(({ y }) => y)];
    expect([Math.min(...xs), Math.min(...ys), Math.max(...xs) + geometry.tileWidth]).toEqual([
      0,
      0,
      expect.closeTo(geometry.width, -0.4),
    ]);
    expect(Math.max(...ys) + geometry.tileHeight).toBeCloseTo(geometry.height, -0.4);
  }
});

test.each(LAYOUTS)('%j: the cells that meet a box are visited once each, back to front', (layout) => {
  for (const { geometry, cells, random } of grids(layout)) {
    const { tileWidth: w, tileHeight: h, grid } = geometry;
    const [across, down] = [
      grid.renderOrder.startsWith('left') ? -1 : 1,
      grid.renderOrder.endsWith('up') ? -1 : 1,
    ];
    cells.sort((a, b) => down * (a.y - b.y) || across * (a.x - b.x));
    for (let i = 0; i < 20; i++) {
      const [x, y] = [random.float(-99, geometry.width), random.float(-99, geometry.height)];
      const [width, height] = [random.float(0, 150), random.float(0, 150)];
      const within = (margin) =>
        cells
          .filter((cell) => cell.x < x + width + margin * w && cell.x + w + margin * w > x)
          .filter((cell) => cell.y < y + height + margin * h && cell.y + h + margin * h > y)
          .map(({ column, row }) => `${column} ${row}`);
      const [needed, near, visited] = [within(0), within(1), []];
      geometry.each({ x, y, width, height }, (column, row) => visited.push(`${column} ${row}`));
      expect(visited.filter((cell) => needed.includes(cell))).toEqual(needed);
      expect(visited.filter((cell) => !near.includes(cell))).toEqual([]);
    }
  }
});
