import type { Picture } from '../files/pictures.js';
import { PLAIN_LAYER } from '../model.js';
import type { LayerData } from '../model.js';
import { reserveGrid } from './context.js';
import type { Context } from './context.js';
import type { Entry } from './entry.js';
import { Palette } from './palette.js';
import { idOf } from './stack.js';
import { PLAIN_TILE } from './tile-sets.js';

/** No identifier has a space, so this is no other layer's name. */
const BASE = { ...PLAIN_LAYER, name: 'Background image', properties: Object.freeze({}) };

/** The first, the second and the last of so many. */
const endsOf = (count: number): Set<number> => new Set([0, Math.min(1, count - 1), count - 1]);

/** An image layer would repeat without end, so this is a layer of tiles, cut at the level's edges. One copy lies at the pivot. */
function repeated({ project, width, height }: Context, level: Entry, picture: Picture): LayerData {
  const { width: tileWidth, height: tileHeight } = picture;
  const startOf = (length: number, step: number, key: string): number => {
    const pivot = Math.round((length - step) * level.share(key, 0.5));
    return pivot - Math.ceil(pivot / step) * step;
  };
  const [offsetX, offsetY] = [startOf(width, tileWidth, 'bgPivotX'), startOf(height, tileHeight, 'bgPivotY')];
  const [columns, rows] = [
    Math.ceil((width - offsetX) / tileWidth),
    Math.ceil((height - offsetY) / tileHeight),
  ];
  reserveGrid(project, level, columns, rows);
  const size = { width: tileWidth, height: tileHeight };
  const tile = Object.freeze({ ...PLAIN_TILE, ...size, id: 1, region: { picture, x: 0, y: 0, ...size } });
  const palette = new Palette(2);
  palette.add([tile]);
  const grid = { columns, rows, tileWidth, tileHeight };
  const options = { ...grid, scale: 1, palette, clip: { x: -offsetX, y: -offsetY, width, height } };
  const cells = new Uint32Array(columns * rows);
  // Only the first and last of the rows and columns are cut, so those between are alike.
  for (const row of endsOf(rows)) {
    const line = cells.subarray(row * columns, (row + 1) * columns);
    for (const column of endsOf(columns)) {
      const stamp = { tile, x: column * tileWidth, y: row * tileHeight, flipX: false, flipY: false };
      line.fill(idOf(stamp, column, row, options), column);
    }
    for (let done = 1; row + done < rows; done *= 2)
      cells.copyWithin((row + done) * columns, row * columns, (row + done) * columns);
  }
  return { ...BASE, kind: 'tiles', offsetX, offsetY, grid, cells, tiles: palette };
}

/** The layer that shows a level's background image, if it has one. */
export async function readBackground(context: Context, level: Entry): Promise<LayerData[]> {
  if (!level.has('bgRelPath')) return [];
  const picture = await context.project.picture(level, 'bgRelPath');
  if (level.raw('bgPos') === 'Repeat') return [repeated(context, level, picture)];
  if (!level.has('__bgPos')) {
    context.project.warn(
      level,
      'its background image has no position, and is not drawn. Save the project again in LDtk.',
    );
    return [];
  }
  const position = level.child('__bgPos');
  const [offsetX, offsetY] = position.numbers('topLeftPx', 2);
  const [scaleX, scaleY] = position.numbers('scale', 2);
  const crop = position.numbers('cropRect', 4);
  if (Math.min(scaleX, scaleY, crop[2], crop[3]) <= 0)
    position.refuse('its size must be more than zero. Choose the image again.');
  // A frame has whole pixels.
  const [x, y, width, height] = crop.map((each, i) => Math.max(Math.round(each), i < 2 ? 0 : 1));
  const box = { offsetX, offsetY, width: crop[2] * scaleX, height: crop[3] * scaleY };
  return [
    {
      ...BASE,
      ...box,
      kind: 'image',
      region: { picture, x, y, width, height },
      repeatX: false,
      repeatY: false,
    },
  ];
}
