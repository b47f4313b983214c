import { expect, test } from 'vitest';
import { range, seeded } from '../../support/index.js';
import { layer, level, open, project, stamp } from '../../support/ldtk.js';
import { dataAt } from './tile-data.js';

const [WIDTH, HEIGHT] = [30, 24];

/** For each pixel of a margin round the level too: the pixels of the image that are painted on it, in order. */
function canvas() {
  const pixels = {};
  return { pixels, put: (x, y, ...paint) => (pixels[`${x},${y}`] ??= []).push(paint.join()) };
}

function fromFile(stamps, offset) {
  const { pixels, put } = canvas();
  for (const { px, src, f, a } of stamps)
    for (const i of range(64)) {
      const [u, v] = [i % 8, i >> 3];
      const [x, y] = [offset + px[0] + u, px[1] + v];
      if (x >= 0 && y >= 0 && x < WIDTH && y < HEIGHT)
        put(x, y, src[0] + (f & 1 ? 7 - u : u), src[1] + (f & 2 ? 7 - v : v), a);
    }
  return pixels;
}

function fromMap(map) {
  const { pixels, put } = canvas();
  for (const each of map.layers)
    for (const cell of range(12)) {
      const [column, row] = [cell % 4, cell >> 2];
      const { region, offsetX, offsetY } = dataAt(each, column, row) ?? {};
      const { flipX, flipY } = each.flipsOf(column, row);
      const middle = each.toWorld(column, row);
      for (const i of range(region ? region.width * region.height : 0)) {
        const [du, dv] = [i % region.width, Math.floor(i / region.width)];
        const [u, v] = [du + (region.within?.x ?? 0), dv + (region.within?.y ?? 0)];
        const [x, y] = [
          middle.x - 4 + offsetX + (flipX ? 7 - u : u),
          middle.y - 4 + offsetY + (flipY ? 7 - v : v),
        ];
        put(x, y, region.x + du, region.y + dv, each.shape.opacity);
      }
    }
  return pixels;
}

const load = (autoLayerTiles, more) =>
  open(
    project([level('Start', [layer('Rules', 'AutoLayer', { autoLayerTiles, ...more })], { pxWid: WIDTH })]),
  );

test('stacked, shifted, flipped and faded tiles paint each pixel in the order of the file', async () => {
  for (const seed of range(16)) {
    const random = seeded(seed);
    const place = () => (random.int(2) ? random.int(4) * 8 : random.int(48) - 10);
    const stamps = range(30).map(() =>
      stamp(random.int(8), place(), place(), { f: random.int(4), a: random.pick([1, 1, 0.5]) }),
    );
    const offset = random.pick([0, 3, -5]);
    const { map } = await load(stamps, { __pxTotalOffsetX: offset });
    expect(fromMap(map), `seed ${seed}`).toEqual(fromFile(stamps, offset));
  }
});

test('tiles that overlap in the order of their cells share a layer', async () => {
  const { map } = await load(range(4).map((i) => stamp(0, i * 7, 0)));
  expect(map.layers).toHaveLength(1);
});

test('a tile that is smaller than its cell lies at the pivot', async () => {
  const gridTiles = [stamp(0, 0, 0), stamp(0, 16, 0, { f: 1 })];
  const small = layer('Small', 'Tiles', {
    __gridSize: 16,
    gridTiles,
    definition: { tilePivotX: 0.25, tilePivotY: 1 },
  });
  const { map } = await open(project([level('Start', [small])]));
  expect(range(2).map((i) => dataAt(map.layers[0], i, 0))).toMatchObject([
    { offsetX: 2, offsetY: 0, width: 8 },
    { offsetX: 6, offsetY: 0, width: 8 },
  ]);
});
