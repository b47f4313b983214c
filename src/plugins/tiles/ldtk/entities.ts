import type { Region } from '../files/pictures.js';
import type { LayerBase, ObjectData } from '../model.js';
import type { Context } from './context.js';
import type { Entry } from './entry.js';
import { readFields } from './fields.js';
import { PLAIN_TILE } from './tile-sets.js';

/** An entity's size, and its pivot as shares of that. */
interface Frame {
  readonly width: number;
  readonly height: number;
  readonly pivotX: number;
  readonly pivotY: number;
}

type Look = Pick<ObjectData, 'cell' | 'image'>;

/** The part of a region, about the pivot, that is at most so large. It keeps whole pixels. */
function crop(region: Region, { pivotX, pivotY }: Frame, across: number, down: number): Region {
  const width = Math.max(Math.min(Math.round(across), region.width), 1);
  const height = Math.max(Math.min(Math.round(down), region.height), 1);
  const x = region.x + Math.round((region.width - width) * pivotX);
  return { ...region, x, y: region.y + Math.round((region.height - height) * pivotY), width, height };
}

/** What each of LDtk's render modes shows of a tile, and at which size. */
function fit(
  mode: string,
  region: Region,
  frame: Frame,
): [Region, width: number, height: number] | undefined {
  const { width, height } = frame;
  const ratios = [width / region.width, height / region.height];
  if (mode === 'Stretch' || mode === 'Repeat' || mode === 'NineSlice') return [region, width, height];
  if (mode === 'FitInside')
    return [region, region.width * Math.min(...ratios), region.height * Math.min(...ratios)];
  if (mode === 'Cover') {
    const zoom = Math.max(...ratios) || 1;
    return [crop(region, frame, width / zoom, height / zoom), width, height];
  }
  if (mode === 'FullSizeUncropped') return [region, region.width, region.height];
  // `Crop` is its name in early versions.
  if (mode !== 'FullSizeCropped' && mode !== 'Crop') return undefined;
  const part = crop(region, frame, width, height);
  return [part, part.width, part.height];
}

async function readLook(
  context: Context,
  entity: Entry,
  definition: Entry,
  frame: Frame,
  scale: number,
): Promise<Look> {
  if (!entity.has('__tile')) return { cell: 0 };
  const rect = entity.child('__tile');
  const atlas = await context.atlases.get(rect, 'tilesetUid');
  const { picture } = atlas;
  if (!picture) return { cell: 0 };
  const [x, y, w, h] = rect.has('srcRect')
    ? rect.numbers('srcRect', 4)
    : ['x', 'y', 'w', 'h'].map((key) => rect.number(key));
  if (
    ![x, y, w - 1, h - 1].every((each) => Number.isInteger(each) && each >= 0) ||
    x >= picture.width ||
    y >= picture.height
  )
    entity.refuse(
      `its tile, ${w} by ${h} at ${x}, ${y}, is not in "${atlas.entry.text('identifier')}". Choose it again.`,
    );
  const whole = { picture, x, y, width: w, height: h };
  const mode = definition.text('tileRenderMode', 'Stretch');
  const fitted = fit(mode, whole, frame);
  if (!fitted)
    context.project.warn(definition, `the render mode "${mode}" is not known, so its tile is stretched.`);
  const [region, width, height] = fitted ?? [whole, frame.width, frame.height];
  const key = [
    'entity',
    atlas.entry.raw('uid'),
    x,
    y,
    region.x,
    region.y,
    region.width,
    region.height,
  ].join();
  // The size of a tile counts only in a layer, where a large one would widen what is drawn of every layer.
  const size = { width: context.gridSize, height: context.gridSize };
  const cell = context.palette.variant(key, () => ({ ...PLAIN_TILE, ...atlas.at(x, y), ...size, region }));
  const image = {
    x: (frame.width - width) * frame.pivotX * scale,
    y: (frame.height - height) * frame.pivotY * scale,
    width: width * scale,
    height: height * scale,
    opacity: definition.share('tileOpacity', 1),
    repeat: mode === 'Repeat' || mode === 'NineSlice',
  };
  if (mode !== 'NineSlice') return { cell, image };
  // A field may give the entity a tile that is too small for its borders.
  const borders = definition.numbers('nineSliceBorders', 4).map((each) => Math.max(each, 0));
  const [top, left] = [Math.min(borders[0], h), Math.min(borders[3], w)];
  const [bottom, right] = [Math.min(borders[2], h - top), Math.min(borders[1], w - left)];
  return { cell, image: { ...image, slice: { top, right, bottom, left } } };
}

export async function readEntities(
  context: Context,
  layer: Entry,
  base: LayerBase,
  scale: number,
): Promise<ObjectData[]> {
  const { project } = context;
  const grid = { x: base.offsetX, y: base.offsetY, size: layer.whole('__gridSize', 1) * scale };
  const objects: ObjectData[] = [];
  for (const entity of layer.children('entityInstances', 'entity')) {
    const definition = project.definition('entity', entity, 'defUid');
    const name = entity.text('__identifier');
    const [x, y] = entity.numbers('px', 2);
    const [pivotX, pivotY] = entity.numbers('__pivot', 2, [
      definition.number('pivotX', 0),
      definition.number('pivotY', 0),
    ]);
    const [width, height] = ['width', 'height'].map((key) =>
      (entity.has(key) ? entity : definition).whole(key, 0),
    );
    const look = await readLook(context, entity, definition, { width, height, pivotX, pivotY }, scale);
    objects.push({
      ...look,
      id: entity.text('iid', `${base.name} ${objects.length}`),
      name,
      class: name,
      properties: readFields(project, entity, grid),
      kind: look.cell !== 0 ? 'tile' : definition.raw('renderMode') === 'Ellipse' ? 'ellipse' : 'rect',
      x: (x - pivotX * width) * scale,
      y: (y - pivotY * height) * scale,
      width: width * scale,
      height: height * scale,
      angle: 0,
      visible: true,
      points: Object.freeze([]),
      text: '',
    });
  }
  return objects;
}
