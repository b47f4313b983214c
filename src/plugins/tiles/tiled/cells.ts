import { unpack } from '../files/unpack.js';
import { MAX_CELLS, MAX_FILE_CELLS, TILE_ID } from '../model.js';
import { fromBase64 } from './base64.js';
import { shown, toNumber } from './item.js';
import type { Item } from './item.js';
import type { TileSets } from './tile-sets.js';

/** A box of cells, in the editor's columns and rows. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A whole layer, or a chunk of one. */
export interface Piece extends Box {
  readonly cells: Uint32Array;
}

/** The side of the chunks in which Tiled holds an infinite map, whatever those in its file. */
const CHUNK = 16;
const LEAST = -0x80000000;

/** Refuses a box that is too large, or of which a file cannot hold `count`. */
export function checkSize(item: Item, { width, height }: Box, count = 1): void {
  if (width * height > MAX_CELLS)
    item.refuse(
      `it spans ${width} by ${height} cells, and the most is ${MAX_CELLS} in all. Split the map up.`,
    );
  checkTotal(item, width * height * count);
}

function checkTotal(item: Item, total: number): void {
  if (total > MAX_FILE_CELLS)
    item.refuse(`the map's layers have more than ${MAX_FILE_CELLS} cells. Split it up.`);
}

/** Where a layer's data lies. An infinite layer that is empty has no chunks, whatever size it states. */
function partsOf(layer: Item, map: Item): (Box & { readonly item: Item })[] {
  const [x, y] = [layer.whole('x', LEAST, 0), layer.whole('y', LEAST, 0)];
  const { data } = layer.fields;
  const blank =
    typeof data === 'string'
      ? !/\S/.test(data)
      : Array.isArray(data)
        ? data.length === 0
        : !layer.has('data');
  if (!layer.has('chunks') && !(blank && map.flag('infinite'))) {
    const [width, height] = ['width', 'height'].map((side) => layer.whole(side, 0, map.whole(side, 0, 0)));
    return [{ item: layer, x, y, width, height }];
  }
  return layer.list('chunks').map((chunk) => {
    const [left, top] = [chunk.whole('x', LEAST), chunk.whole('y', LEAST)];
    const item = chunk.within(`chunk at ${left}, ${top}`);
    return { item, x: x + left, y: y + top, width: item.whole('width', 0), height: item.whole('height', 0) };
  });
}

function decode(item: Item, layer: Item, { x, y, width, height }: Box): Uint32Array {
  const count = width * height;
  const miscount = (found: number): never =>
    item.refuse(
      `it has ${found} cells, where ${width} by ${height} make ${count}. Save the map again in Tiled.`,
    );
  if (layer.choice('encoding', ['csv', 'base64']) === 'base64' && !Array.isArray(item.fields.data)) {
    let bytes = fromBase64(item.text('data'), item);
    if (layer.text('compression'))
      bytes = unpack(
        bytes,
        layer.choice('compression', ['zlib', 'gzip', 'zstd']) === 'zstd',
        4 * count,
        (reason) =>
          item.refuse(
            `its compressed data is damaged or cut short (${reason}). Save the file again in Tiled.`,
          ),
      );
    if (bytes.length !== 4 * count) miscount(bytes.length / 4);
    const [view, cells] = [new DataView(bytes.buffer), new Uint32Array(count)];
    for (let i = 0; i < count; i++) cells[i] = view.getUint32(4 * i, true);
    return cells;
  }
  const { data } = item.fields;
  const values =
    typeof data === 'string'
      ? data
          .trim()
          .replace(/,$/, '')
          .split(',', MAX_CELLS + 1)
      : data;
  if (!Array.isArray(values)) return item.wrong('data', 'a list of tiles');
  if (values.length !== count) miscount(values.length);
  const cells = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    const value = toNumber(values[i]);
    cells[i] = value;
    // Some tools write a cell whose highest flag is set as a negative number.
    if (cells[i] !== value && !(value < 0 && (value | 0) === value))
      item
        .within(`column ${x + (i % width)}, row ${y + Math.floor(i / width)}`)
        .refuse(`${shown(values[i])} is no tile's id. Save the map again in Tiled.`);
  }
  return cells;
}

/** The data of each tile layer. All sizes are checked before any is unpacked. */
export function readPieces(layers: readonly Item[], map: Item, sets: TileSets): Piece[][] {
  const parts = layers.map((layer) => partsOf(layer, map));
  let total = 0;
  for (const part of parts.flat()) {
    checkSize(part.item, part);
    checkTotal(map, (total += part.width * part.height));
  }
  return layers.map((layer, index) =>
    parts[index].map(({ item, ...box }) => {
      const cells = decode(item, layer, box);
      for (let i = 0, known = 0; i < cells.length; i++) {
        const id = cells[i] & TILE_ID;
        if (id === 0) cells[i] = 0;
        else if (id === known || sets.tiles.has(id)) known = id;
        else
          sets.unknown(
            layer.within(`column ${box.x + (i % box.width)}, row ${box.y + Math.floor(i / box.width)}`),
            id,
          );
      }
      return { ...box, cells };
    }),
  );
}

/** The box round the chunks that hold a tile. Its corner is even, so staggered lines keep their shifts. */
export function boxRound(pieces: readonly Piece[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, cells } of pieces)
    for (let i = 0; i < cells.length; i++) {
      if (cells[i] === 0) continue;
      const column = x + (i % width);
      const row = y + Math.floor(i / width);
      left = Math.min(left, column);
      right = Math.max(right, column);
      top = Math.min(top, row);
      bottom = Math.max(bottom, row);
    }
  if (left > right) return { x: 0, y: 0, width: 1, height: 1 };
  const start = (line: number): number => Math.floor(line / CHUNK) * CHUNK;
  const [x, y] = [start(left), start(top)];
  return { x, y, width: start(right) + CHUNK - x, height: start(bottom) + CHUNK - y };
}

/** A layer's cells within a box. `lost` is called for each tile outside it. */
export function flatten(pieces: readonly Piece[], box: Box, lost: () => void): Uint32Array {
  const sides = ['x', 'y', 'width', 'height'] as const;
  if (pieces.length === 1 && sides.every((side) => pieces[0][side] === box[side])) return pieces[0].cells;
  const all = new Uint32Array(box.width * box.height);
  for (const { x, y, width, cells } of pieces)
    for (let i = 0; i < cells.length; i++) {
      if (cells[i] === 0) continue;
      const column = x - box.x + (i % width);
      const row = y - box.y + Math.floor(i / width);
      if (column < 0 || row < 0 || column >= box.width || row >= box.height) lost();
      else all[row * box.width + column] = cells[i];
    }
  return all;
}
