import { PLAIN_LAYER } from '../model.js';
import type { LayerBase, LayerData, TileLayerData } from '../model.js';
import { reserveGrid } from './context.js';
import type { Context } from './context.js';
import { readEntities } from './entities.js';
import type { Entry } from './entry.js';
import { readCells, readValues } from './int-grid.js';
import { stack } from './stack.js';
import type { Stamp } from './stack.js';
import type { Atlas } from './tile-sets.js';

/** The tiles of a layer. One that was placed by hand lies in its cell by the layer's pivot, which matters if their sizes differ. */
function* stampsOf(layer: Entry, definition: Entry, atlas: Atlas, byHand: boolean): Generator<Stamp> {
  const size = layer.number('__gridSize');
  const [pivotX, pivotY] = ['tilePivotX', 'tilePivotY'].map((key) => (byHand ? definition.share(key, 0) : 0));
  for (const entry of layer.children(byHand ? 'gridTiles' : 'autoLayerTiles', 'tile')) {
    const [x, y] = entry.numbers('px', 2);
    const [left, top] = entry.numbers('src', 2);
    const [column, row] = [Math.round(x / size), Math.round(y / size)];
    const tile =
      atlas.at(left, top) ??
      layer.refuse(
        `column ${column}, row ${row} shows a tile at ${left}, ${top} of "${atlas.entry.text('identifier')}", which has none there. Erase it, or restore the image.`,
      );
    const flips = entry.number('f', 0, 0, 3);
    const [flipX, flipY] = [(flips & 1) !== 0, (flips & 2) !== 0];
    yield {
      tile,
      column,
      row,
      flipX,
      flipY,
      x: x + (flipX ? 1 - pivotX : pivotX) * (size - atlas.size),
      y: y + (flipY ? 1 - pivotY : pivotY) * (size - atlas.size),
      alpha: entry.share('a', 1),
    };
  }
}

async function readGrids(
  context: Context,
  layer: Entry,
  definition: Entry,
  base: LayerBase,
  scale: number,
): Promise<TileLayerData[]> {
  const { project, palette, width, height } = context;
  const type = layer.text('__type');
  const [columns, rows, size] = [
    layer.whole('__cWid', 0),
    layer.whole('__cHei', 0),
    layer.whole('__gridSize', 1),
  ];
  reserveGrid(project, layer, columns, rows);
  const grid = { columns, rows, tileWidth: size * scale, tileHeight: size * scale };
  const common = { ...base, kind: 'tiles', grid } as const;
  const byHand = type === 'Tiles';
  const hasTiles = layer.list(byHand ? 'gridTiles' : 'autoLayerTiles').length > 0;
  // Early versions name the tile set only in the layer's definition.
  const key = ['tilesetDefUid', 'autoTilesetDefUid'].find((each) => definition.has(each));
  const [owner, uid] = layer.has('__tilesetDefUid') || !key ? [layer, '__tilesetDefUid'] : [definition, key];
  const atlas = hasTiles || owner.has(uid) ? await context.atlases.get(owner, uid) : undefined;
  const layers: TileLayerData[] = [];
  if (type === 'IntGrid') {
    const colored = !atlas?.picture;
    const known = [definition.raw('uid'), grid.tileWidth, colored].join();
    const tiles = project.values.get(known) ?? readValues(definition, grid, colored);
    project.values.set(known, tiles);
    project.spend('kinds of tile', tiles.size, layer);
    layers.push({ ...common, tiles, cells: readCells(layer, grid, tiles) });
    if (hasTiles) reserveGrid(project, layer, columns, rows);
  }
  if (atlas) {
    if (!palette.has(atlas.tiles)) {
      project.spend('kinds of tile', atlas.count, layer);
      palette.add(atlas.tiles);
    }
    // A tile that is cut has another id, which games would not expect of one that was placed by hand.
    const clip = byHand ? undefined : { x: -base.offsetX / scale, y: -base.offsetY / scale, width, height };
    const options = { columns, rows, tileWidth: size, tileHeight: size, scale, clip, palette };
    for (const { alpha, cells } of stack(
      project,
      layer,
      stampsOf(layer, definition, atlas, byHand),
      options,
    )) {
      const name = layers.length === 0 ? base.name : `${base.name} ${layers.length + 1}`;
      layers.push({ ...common, name, cells, opacity: base.opacity * alpha });
    }
  }
  return layers.length > 0 ? layers : [{ ...common, cells: new Uint32Array(columns * rows) }];
}

/** The layers, back to front, that show one of LDtk's. All have its name as their class. */
export async function readLayer(context: Context, layer: Entry): Promise<LayerData[]> {
  const definition = context.project.definition('layer', layer, 'layerDefUid');
  const [name, type] = [layer.text('__identifier'), layer.text('__type')];
  // LDtk's factor is the share of the camera's motion that the layer does not make. By default it also shrinks by that.
  const [parallaxX, parallaxY] = ['parallaxFactorX', 'parallaxFactorY'].map(
    (key) => 1 - definition.number(key, 0),
  );
  const scales = definition.raw('parallaxScaling') !== false;
  const scale = scales ? Math.max(parallaxX, 0.01) : 1;
  const base = {
    ...PLAIN_LAYER,
    name,
    class: name,
    properties: Object.freeze({}),
    visible: layer.raw('visible') !== false,
    opacity: layer.share('__opacity', 1),
    offsetX: layer.number('__pxTotalOffsetX', 0) * scale,
    offsetY: layer.number('__pxTotalOffsetY', 0) * scale,
    parallaxX,
    parallaxY,
    parallaxOrigin: scales ? { x: 0, y: 0 } : { x: context.width / 2, y: context.height / 2 },
  };
  if (type === 'Entities')
    return [{ ...base, kind: 'objects', objects: await readEntities(context, layer, base, scale) }];
  if (['IntGrid', 'Tiles', 'AutoLayer'].includes(type))
    return readGrids(context, layer, definition, base, scale);
  context.project.warn(layer, `a layer of the type "${type}" is not read.`);
  return [];
}
