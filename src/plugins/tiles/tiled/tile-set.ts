import type { Point } from 'escapement';
import type { Files } from '../files/files.js';
import type { Picture, Region } from '../files/pictures.js';
import type { Grid, TileData } from '../model.js';
import { pictureOf } from './images.js';
import { isFields } from './item.js';
import type { Item } from './item.js';
import { propertiesOf } from './properties.js';
import { outlinesOf } from './shapes.js';
import type { Projection } from './shapes.js';
import type { Templates } from './templates.js';

/** The most tiles in all the tile sets of a map. */
export const MAX_TILES = 1 << 18;
const NONE = Object.freeze([]);
const NO_PROPERTIES = Object.freeze({});

/** A tile as its set has it, before it has a global id. */
export interface Entry {
  readonly region?: Region;
  readonly item?: Item;
  readonly shapes?: readonly Item[];
}

export const tooMany = (set: Item): never =>
  set.refuse(
    `the map's tile sets have more than ${MAX_TILES} tiles. Check the size of its tiles, or use fewer.`,
  );

function cut(files: Files, set: Item, picture: Picture, room: (count: number) => void): Region[] {
  const [width, height] = [set.whole('tilewidth', 1), set.whole('tileheight', 1)];
  const [margin, spacing] = [set.whole('margin', 0, 0), set.whole('spacing', 0, 0)];
  const fit = (length: number, side: number) =>
    Math.max(Math.floor((length - margin + spacing) / (side + spacing)), 0);
  // As in Tiled, the image decides, and not what the file says of it.
  const [columns, rows] = [fit(picture.width, width), fit(picture.height, height)];
  room(columns * rows);
  const saved = set.whole('imagewidth', 0, 0);
  if (saved > 0 && fit(saved, width) !== columns) {
    const change = `its image was ${saved} pixels wide and is now ${picture.width}`;
    files.warn(
      set.url,
      set.place,
      `${change}, which renumbers its tiles. Open the map in Tiled to adjust them.`,
    );
  }
  return Array.from({ length: columns * rows }, (_, i) => {
    const [x, y] = [(i % columns) * (width + spacing), Math.floor(i / columns) * (height + spacing)];
    return Object.freeze({ picture, x: margin + x, y: margin + y, width, height });
  });
}

/** The tiles of which a set says something. Before Tiled 1.2, JSON held them by id, and their properties apart. */
function itemsOf(set: Item): Item[] {
  if (!isFields(set.fields.tiles) && !set.has('tileproperties')) return set.list('tiles', 'tile');
  const [tiles, properties, types] = ['tiles', 'tileproperties', 'tilepropertytypes'].map((name) =>
    set.child(name),
  );
  return Object.keys({ ...tiles.fields, ...properties.fields }).map((id) =>
    set.within(`tile ${id}`, {
      ...tiles.child(id).fields,
      id,
      properties: properties.fields[id],
      propertytypes: types.fields[id],
    }),
  );
}

/** Reads a set's images, and gives its tiles by their local ids. `room` is told how many there will be. */
export async function entriesOf(
  files: Files,
  templates: Templates,
  set: Item,
  room: (count: number) => void,
): Promise<Map<number, Entry>> {
  const sheet = await pictureOf(files, set);
  const entries = new Map<number, Entry>(
    sheet && cut(files, set, sheet, room).map((region, id) => [id, { region }]),
  );
  const items = itemsOf(set);
  if (!sheet) room(items.length);
  const read = items.map(async (item): Promise<[number, Entry]> => {
    const id = item.whole('id', 0);
    const picture = await pictureOf(files, item);
    const region = picture && {
      picture,
      x: item.whole('x', 0, 0),
      y: item.whole('y', 0, 0),
      width: item.whole('width', 0, 0) || picture.width,
      height: item.whole('height', 0, 0) || picture.height,
    };
    const objects = item.child('objectgroup').list('objects', 'object');
    const shapes = await Promise.all(objects.map(async (object) => (await templates.apply(object)).object));
    return [id, { item, shapes, region: Object.freeze(region) ?? entries.get(id)?.region }];
  });
  // A sheet that has shrunk leaves notes on tiles that are gone.
  for (const [id, entry] of await Promise.all(read)) if (entry.region ?? !sheet) entries.set(id, entry);
  return entries;
}

/** Where a tile's picture is drawn to fill a box: its scale, and its top left from the box's. */
export function fitInto(
  set: Item,
  own: { width: number; height: number },
  width: number,
  height: number,
): { scale: Point; at: Point } {
  const scale = { x: width / own.width, y: height / own.height };
  if (set.choice('fillmode', ['stretch', 'preserve-aspect-fit']) !== 'stretch')
    scale.x = scale.y = Math.min(scale.x, scale.y);
  const offset = set.child('tileoffset');
  const x = (width - own.width * scale.x) / 2 + offset.number('x', 0) * scale.x;
  const y = (height - own.height * scale.y) / 2 + offset.number('y', 0) * scale.y;
  return { scale, at: { x, y } };
}

/** In a set with an isometric grid, shapes are drawn on a diamond at the bottom left of the tile. */
function projectionOf(set: Item, height: number): Projection {
  const grid = set.child('grid');
  if (grid.text('orientation') !== 'isometric') return { origin: { x: 0, y: 0 } };
  const [across, down] = [grid.whole('width', 1), grid.whole('height', 1)];
  return { origin: { x: across / 2, y: height - down }, aspect: across / down };
}

export function toTile(
  set: Item,
  first: number,
  id: number,
  { region, item, shapes = [] }: Entry,
  grid: Pick<Grid, 'tileWidth' | 'tileHeight'>,
): TileData {
  const cell = { width: grid.tileWidth, height: grid.tileHeight };
  const own = region ?? cell;
  const box = set.choice('tilerendersize', ['tile', 'grid']) === 'grid' ? cell : own;
  const { scale, at } = fitInto(set, own, box.width, box.height);
  const [width, height] = [own.width * scale.x, own.height * scale.y];
  const outlines = shapes.flatMap((shape) => outlinesOf(shape, projectionOf(set, own.height), scale));
  const frames = item
    ?.list('animation', 'frame')
    .map((frame) =>
      Object.freeze({ id: first + frame.whole('tileid', 0), duration: frame.whole('duration', 0) }),
    );
  return Object.freeze({
    id: first + id,
    class: item?.class ?? '',
    properties: item ? propertiesOf(item) : NO_PROPERTIES,
    region,
    width,
    height,
    ...((width !== box.width || height !== box.height) && { box: Object.freeze(cell) }),
    offsetX: at.x,
    offsetY: at.y + height - box.height,
    outlines: outlines.length > 0 ? Object.freeze(outlines) : NONE,
    animation: frames ? Object.freeze(frames) : NONE,
  });
}
