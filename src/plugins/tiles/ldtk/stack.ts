// LDtk lists a layer's tiles back to front, each at any pixel and with any alpha. Our layers have one tile in a cell and
// one opacity. So each tile goes to the first of a stack of grids in which it is drawn after all that it covers.
import type { Bounds } from 'escapement';
import { FLIP_X, FLIP_Y } from '../model.js';
import type { TileData } from '../model.js';
import type { Entry } from './entry.js';
import type { Palette } from './palette.js';
import type { Project } from './project.js';

/** The most grids that one of LDtk's layers may need. */
const MAX_STACK = 256;

/** A tile as it was put down, with its top left in its layer's pixels. All those of a layer have one size. */
export interface Stamp {
  readonly tile: TileData;
  readonly x: number;
  readonly y: number;
  /** The cell that it belongs to, which may lie outside the layer. */
  readonly column: number;
  readonly row: number;
  readonly flipX: boolean;
  readonly flipY: boolean;
  readonly alpha: number;
}

/** One grid of a stack. */
export interface Ply {
  readonly alpha: number;
  readonly cells: Uint32Array;
}

export interface StackOptions {
  readonly columns: number;
  readonly rows: number;
  readonly tileWidth: number;
  readonly tileHeight: number;
  /** How much larger than in the file the layer is drawn. */
  readonly scale: number;
  /** The box at which tiles are cut off, if any. */
  readonly clip?: Bounds;
  readonly palette: Palette;
}

interface Placed {
  readonly x: number;
  readonly y: number;
  readonly index: number;
  readonly depth: number;
}

const within = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** Along one axis: where the part of a tile that shows begins in its picture, and its length. */
function cut(at: number, size: number, flipped: boolean, start: number, length: number): [number, number] {
  const from = within(Math.round(start - at), 0, size);
  const to = within(Math.round(start + length - at), 0, size);
  return [flipped ? size - to : from, to - from];
}

/** The id that shows a stamp from a cell, or 0 if none of it shows. */
export function idOf(
  stamp: Omit<Stamp, 'column' | 'row' | 'alpha'>,
  column: number,
  row: number,
  options: StackOptions,
): number {
  const { tile } = stamp;
  const { clip, scale, palette } = options;
  const [x, width] = clip ? cut(stamp.x, tile.width, stamp.flipX, clip.x, clip.width) : [0, tile.width];
  const [y, height] = clip ? cut(stamp.y, tile.height, stamp.flipY, clip.y, clip.height) : [0, tile.height];
  if (width === 0 || height === 0) return 0;
  const offsetX = (stamp.x - column * options.tileWidth) * scale;
  const offsetY = (stamp.y + tile.height - (row + 1) * options.tileHeight) * scale;
  const whole = width === tile.width && height === tile.height;
  if (whole && offsetX === 0 && offsetY === 0 && scale === 1) return tile.id;
  return palette.variant([tile.id, offsetX, offsetY, scale, x, y, width, height].join(), () => {
    const { region: full } = tile;
    const frame = { x, y, width: tile.width, height: tile.height };
    const region =
      whole || !full ? full : { ...full, x: full.x + x, y: full.y + y, width, height, within: frame };
    return { ...tile, region, offsetX, offsetY, width: tile.width * scale, height: tile.height * scale };
  });
}

/** Back to front. */
export function stack(project: Project, layer: Entry, stamps: Iterable<Stamp>, options: StackOptions): Ply[] {
  const { columns, rows } = options;
  const plies: Ply[] = [];
  // Buckets are as large as a tile, so that one meets at most four. Two far apart may share a key, which does no harm.
  const buckets = new Map<number, Placed[]>();
  for (const stamp of columns * rows > 0 ? stamps : []) {
    const { x, y, alpha, tile } = stamp;
    const column = within(stamp.column, 0, columns - 1);
    const row = within(stamp.row, 0, rows - 1);
    const index = row * columns + column;
    const id = idOf(stamp, column, row, options);
    if (id === 0) continue;
    const met: Placed[][] = [];
    for (let j = Math.floor(y / tile.height); j < y / tile.height + 1; j++)
      for (let i = Math.floor(x / tile.width); i < x / tile.width + 1; i++) {
        const key = j * (columns + 2) + i;
        if (!buckets.has(key)) buckets.set(key, []);
        met.push(buckets.get(key) as Placed[]);
      }
    let depth = 0;
    for (const bucket of met) {
      if (bucket.length > 0) project.spend('pairs of tiles that lie close together', bucket.length, layer);
      // A grid is drawn row by row, so it can hold a tile that covers one in an earlier cell.
      for (const other of bucket)
        if (Math.abs(other.x - x) < tile.width && Math.abs(other.y - y) < tile.height)
          depth = Math.max(depth, other.index < index ? other.depth : other.depth + 1);
    }
    while (depth < plies.length && (plies[depth].alpha !== alpha || plies[depth].cells[index] !== 0)) depth++;
    if (depth === plies.length) {
      if (depth === MAX_STACK)
        layer.refuse(
          `its tiles lie more than ${MAX_STACK} deep at column ${column}, row ${row}. Stack fewer.`,
        );
      if (depth > 0) project.spend('cells', columns * rows, layer);
      plies.push({ alpha, cells: new Uint32Array(columns * rows) });
    }
    plies[depth].cells[index] = id | (stamp.flipX ? FLIP_X : 0) | (stamp.flipY ? FLIP_Y : 0);
    for (const bucket of met) bucket.push({ x, y, index, depth });
  }
  return plies;
}
