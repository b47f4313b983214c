import { defineComponent } from 'escapement';
import type { Game, ImageShape, PluginHost } from 'escapement';
import type { TileData } from '../model.js';
import { hasTileObjects } from './objects.js';
import type { MapObject } from './objects.js';
import type { Source } from './source.js';
import type { Kind } from './tile-set.js';

/** On the image of an object whose tile has collision shapes. `map` counts the loaded maps that have such objects. */
const TileOutlines = defineComponent('TileOutlines', { map: 'u32', tile: 'u32' });

const isOutlined = ({ outlines }: TileData): boolean => outlines.length > 0;

/** A tile's outlines, stretched and flipped as an image shows its picture. */
function fitted(tile: TileData, { width, height, flipX, flipY }: ImageShape): number[][] {
  const [scaleX, scaleY] = [width / tile.width, height / tile.height];
  return tile.outlines.map((points) =>
    points.map((value, i) => {
      if (i & 1) return flipY ? height - value * scaleY : value * scaleY;
      return flipX ? width - value * scaleX : value * scaleX;
    }),
  );
}

/** Makes tile objects collide as their tiles' shapes. Returns the function that does so for those of a map. */
export function outlineObjects(
  game: Game,
  host: PluginHost,
  loaded: readonly Source[],
): (source: Source, objects: readonly MapObject[]) => void {
  const sources = host.rules.tileObjectOutlines
    ? loaded.filter((source) => hasTileObjects(source, ({ tile }) => isOutlined(tile)))
    : [];
  if (sources.length > 0)
    host.outlineImages(TileOutlines, (id) => {
      const shape = game.entity<ImageShape>(id);
      const { map, tile } = shape.get(TileOutlines);
      return fitted((sources[map].set.kinds[tile] as Kind).tile, shape);
    });
  return (source, objects) => {
    const map = sources.indexOf(source);
    for (const { shape, tile } of map < 0 ? [] : objects)
      if (tile && isOutlined((source.set.kinds[tile.id] as Kind).tile))
        shape?.with(TileOutlines, { map, tile: tile.id });
  };
}
