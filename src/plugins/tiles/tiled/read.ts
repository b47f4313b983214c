import type { Point } from 'escapement';
import type { Files } from '../files/files.js';
import { Geometry } from '../map/geometry.js';
import { checkLayerTiles } from '../model.js';
import type { Grid, LayerData, MapData } from '../model.js';
import { boxRound, checkSize, flatten, readPieces } from './cells.js';
import type { Box } from './cells.js';
import { pictureOf } from './images.js';
import type { Item } from './item.js';
import { leavesOf } from './layers.js';
import { readObjects } from './objects.js';
import { open } from './open.js';
import { propertiesOf } from './properties.js';
import { Reuse } from './reuse.js';
import type { Projection } from './shapes.js';
import { Templates } from './templates.js';
import { TileSets } from './tile-sets.js';

function layoutOf(files: Files, map: Item): Omit<Grid, 'columns' | 'rows'> {
  const orientation = map.choice('orientation', [
    'orthogonal',
    'isometric',
    'staggered',
    'hexagonal',
    'oblique',
  ]);
  if (orientation === 'oblique')
    files.warn(map.url, '', 'the skew of an oblique map is not drawn. It is laid out as an orthogonal one.');
  const [tileWidth, tileHeight] = [map.whole('tilewidth', 1), map.whole('tileheight', 1)];
  return {
    orientation: orientation === 'oblique' ? 'orthogonal' : orientation,
    tileWidth,
    tileHeight,
    staggerAxis: map.choice('staggeraxis', ['y', 'x']),
    staggerIndex: map.choice('staggerindex', ['odd', 'even']),
    hexSide: orientation === 'hexagonal' ? map.whole('hexsidelength', 0, 0) : 0,
    renderOrder: map.choice('renderorder', ['right-down', 'right-up', 'left-down', 'left-up']),
  };
}

/** Where the origin of the editor's view lies in the picture of a box of its cells, and how objects are seen there. */
function viewOf(map: Item, grid: Grid, box: Box): { shift: Point; projection: Projection } {
  const geometry = new Geometry(grid);
  const [left, top] = [geometry.leftOf(-box.x, -box.y), geometry.topOf(-box.x, -box.y)];
  if (grid.orientation !== 'isometric') {
    const shift = { x: left - geometry.leftOf(0, 0), y: top - geometry.topOf(0, 0) };
    return { shift, projection: { origin: shift } };
  }
  const origin = { x: left + grid.tileWidth / 2, y: top };
  const shift = { x: origin.x - (map.whole('height', 0, 0) * grid.tileWidth) / 2, y: top };
  return { shift, projection: { origin, aspect: grid.tileWidth / grid.tileHeight } };
}

/** Reads a map, in TMX or JSON, with the tile sets, templates and images that it refers to. */
export async function readTiled(files: Files, url: string): Promise<MapData> {
  const map = await open(files, url, 'map');
  const layout = layoutOf(files, map);
  const reuse = new Reuse();
  const leaves = leavesOf(files, reuse, map);
  const tileLayers = leaves.filter(({ type }) => type === 'tilelayer').map(({ item }) => item);
  const stated = map.flag('infinite')
    ? undefined
    : { x: 0, y: 0, width: map.whole('width', 1), height: map.whole('height', 1) };
  if (stated) checkSize(map, stated, tileLayers.length);
  const templates = new Templates(files, reuse);
  const sets = new TileSets(files, reuse, templates, layout);
  const [pictures] = await Promise.all([
    Promise.all(
      leaves.map(async ({ item, type }) => (type === 'imagelayer' ? pictureOf(files, item) : undefined)),
    ),
    sets.read(map),
  ]);
  checkLayerTiles(map, tileLayers.length, sets.tiles.size);
  const pieces = readPieces(tileLayers, map, sets);
  const box = stated ?? boxRound(pieces.flat());
  checkSize(map, box, tileLayers.length);
  const grid = { ...layout, columns: box.width, rows: box.height };
  const { shift, projection } = viewOf(map, grid, box);
  const layers: LayerData[] = [];
  for (const [index, { item, type, base }] of leaves.entries()) {
    const picture = pictures[index];
    if (type === 'tilelayer') {
      const lost = () =>
        files.warn(url, item.place, 'its tiles outside the map are left out. Resize the map in Tiled.');
      layers.push({ ...base, kind: 'tiles', cells: flatten(pieces.shift() ?? [], box, lost) });
    } else if (type === 'objectgroup')
      layers.push({
        ...base,
        kind: 'objects',
        ...(await readObjects(item, { files, reuse, templates, sets, projection })),
      });
    else if (picture) {
      const { width, height } = picture;
      layers.push({
        ...base,
        kind: 'image',
        offsetX: base.offsetX + shift.x,
        offsetY: base.offsetY + shift.y,
        region: { picture, x: 0, y: 0, width, height },
        width,
        height,
        repeatX: item.flag('repeatx'),
        repeatY: item.flag('repeaty'),
      });
    }
  }
  return {
    ...grid,
    name: '',
    class: map.text('class'),
    properties: propertiesOf(map),
    background: map.color('backgroundcolor'),
    worldX: 0,
    worldY: 0,
    parallaxOrigin: {
      x: shift.x + map.number('parallaxoriginx', 0),
      y: shift.y + map.number('parallaxoriginy', 0),
    },
    tiles: sets.tiles,
    layers,
  };
}
