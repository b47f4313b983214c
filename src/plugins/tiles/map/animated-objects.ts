import { defineComponent } from 'escapement';
import type { Game, ImageShape } from 'escapement';
import { hasTileObjects } from './objects.js';
import type { MapObject } from './objects.js';
import type { Source } from './source.js';
import type { Kind } from './tile-set.js';

/** On the image of an object whose tile is animated. `map` counts the loaded maps, and `shown` is the id of a tile. */
const TileAnimation = defineComponent('TileAnimation', {
  map: 'u32',
  tile: 'u32',
  shown: 'u32',
  since: 'f64',
});

/** Keeps tile objects in step with the tiles of their layers. Returns the function that starts those of a map. */
export function animateObjects(
  game: Game,
  loaded: readonly Source[],
): (source: Source, objects: readonly MapObject[]) => void {
  const sources = loaded.filter((source) => hasTileObjects(source, ({ period }) => period > 0));
  const advance = (shape: ImageShape): void => {
    const { map, tile, shown, since } = shape.get(TileAnimation);
    const { set } = sources[map];
    // The tick that is running has been counted by the time that it is drawn.
    const next = set.shownAt(set.kinds[tile] as Kind, (game.tick + 1 - since) * game.dt * 1000 + 1e-6);
    if (next.tile.id === shown || !next.frame) return;
    const last = set.kinds[shown]?.frame;
    // A game that gives the shape another picture has taken it over.
    if (shape.playing || shape.source !== last?.source || shape.frame !== last.frame)
      shape.without(TileAnimation);
    else
      Object.assign(shape, { source: next.frame.source, frame: next.frame.frame }).set(TileAnimation, {
        shown: next.tile.id,
      });
  };
  if (sources.length > 0)
    game.system('tile objects', () => {
      for (const id of Array.from(game.world.query(TileAnimation).ids)) advance(game.entity<ImageShape>(id));
    });
  return (source, objects) => {
    const map = sources.indexOf(source);
    for (const { shape, tile } of objects) {
      const kind = tile && source.set.kinds[tile.id];
      if (kind?.period)
        shape?.with(TileAnimation, {
          map,
          tile: kind.tile.id,
          shown: source.set.shownAt(kind, 0).tile.id,
          since: game.tick,
        });
    }
  };
}
