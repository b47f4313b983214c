import { checkLayerTiles, PLAIN_GRID } from '../model.js';
import type { MapData } from '../model.js';
import { readBackground } from './background.js';
import type { Entry } from './entry.js';
import { readFields } from './fields.js';
import { readLayer } from './layers.js';
import { Palette } from './palette.js';
import type { Project } from './project.js';
import type { Atlases } from './tile-sets.js';

/** A level, but for its place among the others. */
export async function readLevel(
  project: Project,
  atlases: Atlases,
  level: Entry,
): Promise<Omit<MapData, 'name' | 'class' | 'worldX' | 'worldY'>> {
  if (!level.has('layerInstances'))
    level.refuse('it has no "layerInstances". Save the project again in LDtk.');
  const [width, height] = [level.whole('pxWid', 1), level.whole('pxHei', 1)];
  const entries = level.children('layerInstances', 'layer');
  const defaultSize = project.root.whole('defaultGridSize', 1, 16);
  // Games count cells by the grid that they collide with.
  const main =
    entries.find((layer) => layer.raw('__type') === 'IntGrid') ??
    entries.find((layer) => layer.raw('__type') !== 'Entities');
  const gridSize = main?.whole('__gridSize', 1) ?? defaultSize;
  const context = { project, atlases, palette: new Palette(atlases.spareId), width, height, gridSize };
  const layers = await readBackground(context, level);
  for (const entry of entries.reverse()) {
    const more = await readLayer(context, entry);
    project.spend('layers', more.length, entry);
    layers.push(...more);
  }
  checkLayerTiles(level, layers.filter(({ kind }) => kind === 'tiles').length, context.palette.size);
  return {
    ...PLAIN_GRID,
    columns: Math.ceil(width / gridSize),
    rows: Math.ceil(height / gridSize),
    tileWidth: gridSize,
    tileHeight: gridSize,
    size: { width, height },
    properties: readFields(project, level, { x: 0, y: 0, size: defaultSize }),
    background: level.has('__bgColor') ? level.color('__bgColor') : null,
    tiles: context.palette,
    plainTiles: true,
    layers,
  };
}
