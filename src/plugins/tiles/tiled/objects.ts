import type { Bounds, Point } from 'escapement';
import type { Files } from '../files/files.js';
import { TILE_ID } from '../model.js';
import type { ObjectData, ObjectLayerData, TileData } from '../model.js';
import type { Item } from './item.js';
import { inherit, propertiesOf } from './properties.js';
import type { Reuse } from './reuse.js';
import { cornersOf, kindOf, placeOf, project } from './shapes.js';
import type { Projection } from './shapes.js';
import type { Instance, Templates } from './templates.js';
import { fitInto } from './tile-set.js';
import type { TileSets } from './tile-sets.js';

/** What the objects of a map are read with. */
export interface Context {
  readonly files: Files;
  readonly reuse: Reuse;
  readonly templates: Templates;
  readonly sets: TileSets;
  readonly projection: Projection;
}

const ALIGNMENTS = [
  'topleft',
  'top',
  'topright',
  'left',
  'center',
  'right',
  'bottomleft',
  'bottom',
  'bottomright',
];

/** The box in which a tile object is drawn, from its own x, y. */
function tileFrame(object: Item, tile: TileData, { sets, projection }: Context): Bounds {
  const set = sets.setOf(tile.id) as Item;
  const own = tile.region ?? tile;
  const [width, height] = [object.number('width', 0) || own.width, object.number('height', 0) || own.height];
  if (width < 0 || height < 0) object.wrong(width < 0 ? 'width' : 'height', 'zero or more');
  const stated = set.choice('objectalignment', ['unspecified', ...ALIGNMENTS]);
  const index = ALIGNMENTS.indexOf(
    stated !== 'unspecified' ? stated : projection.aspect ? 'bottom' : 'bottomleft',
  );
  const { scale, at } = fitInto(set, own, width, height);
  const stretched = set.text('fillmode') !== 'preserve-aspect-fit';
  return {
    x: at.x - ((index % 3) * width) / 2,
    y: at.y - (Math.floor(index / 3) * height) / 2,
    width: stretched ? width : own.width * scale.x,
    height: stretched ? height : own.height * scale.y,
  };
}

/** The box of any other object, from its own x, y, and its points from the top left of that. */
function shapeFrame(object: Item, projection: Projection): Bounds & { readonly points: number[] } {
  const drawn = kindOf(object).startsWith('poly');
  const corners = drawn || projection.aspect ? cornersOf(object, projection) : [];
  let [x, y, width, height] = [0, 0, object.number('width', 0), object.number('height', 0)];
  if (!drawn && corners.length > 0) {
    const [xs, ys] = [corners.map((corner) => corner.x), corners.map((corner) => corner.y)];
    [x, y] = [Math.min(...xs), Math.min(...ys)];
    [width, height] = [Math.max(...xs) - x, Math.max(...ys) - y];
  }
  return { x, y, width, height, points: corners.flatMap((corner) => [corner.x - x + 0, corner.y - y + 0]) };
}

async function cellOf({ object, set }: Instance, { sets }: Context): Promise<number> {
  const cell = object.whole('gid', -0x80000000, 0);
  if ((cell & TILE_ID) === 0) return 0;
  const id = set ? await sets.adopt(set, cell & TILE_ID) : cell & TILE_ID;
  return sets.tiles.has(id) ? ((cell & ~TILE_ID) | id) >>> 0 : sets.unknown(object, id);
}

async function readObject(item: Item, layer: Item, context: Context): Promise<ObjectData> {
  const { files, reuse, templates, sets, projection } = context;
  const instance = await templates.apply(item);
  const { object, base } = instance;
  const cell = await cellOf(instance, context);
  const tile = sets.tiles.get(cell & TILE_ID);
  const frame = tile ? { ...tileFrame(object, tile, context), points: [] } : shapeFrame(object, projection);
  const [kind, visible] = [kindOf(object), object.flag('visible', true)];
  if (kind === 'text' && visible && layer.flag('visible', true))
    files.warn(
      layer.url,
      layer.place,
      'text objects are not drawn. Make labels of their `text`, and hide them in Tiled.',
    );
  return {
    id: object.whole('id', 0, 0),
    name: object.text('name'),
    class: object.class || (tile?.class ?? ''),
    properties: inherit(
      item,
      [...(tile ? [tile.properties] : []), ...(base ? [propertiesOf(base)] : [])],
      reuse,
    ),
    kind,
    ...placeOf(object, projection, frame),
    width: frame.width,
    height: frame.height,
    angle: 0 - object.number('rotation', 0),
    visible,
    ...(object.has('opacity') && { opacity: Math.min(Math.max(object.number('opacity'), 0), 1) }),
    points: Object.freeze(frame.points),
    text: object.child('text').text('text'),
    cell,
  };
}

/** A layer's objects, back to front. */
export async function readObjects(
  layer: Item,
  context: Context,
): Promise<Pick<ObjectLayerData, 'objects' | 'byFileY'>> {
  const read: { at: Point; object: ObjectData }[] = [];
  // One by one, so that the tile sets of templates get the same ids whichever file arrives first.
  for (const item of layer.list('objects', 'object')) {
    const at = { x: item.number('x', 0), y: item.number('y', 0) };
    read.push({ at, object: await readObject(item, layer, context) });
  }
  const sortedBy = (key: (at: Point) => number): ObjectData[] =>
    [...read].sort((a, b) => key(a.at) - key(b.at)).map(({ object }) => object);
  if (layer.choice('draworder', ['topdown', 'index']) === 'index') return { objects: sortedBy(() => 0) };
  const { projection } = context;
  return {
    objects: sortedBy((at) => project(projection, at).y),
    ...(projection.aspect !== undefined && { byFileY: sortedBy(({ y }) => y) }),
  };
}
