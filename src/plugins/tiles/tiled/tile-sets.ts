import type { Files } from '../files/files.js';
import { TILE_ID } from '../model.js';
import type { Grid, TileData } from '../model.js';
import type { Item } from './item.js';
import { open, urlOf } from './open.js';
import type { Reuse } from './reuse.js';
import type { Templates } from './templates.js';
import { entriesOf, MAX_TILES, tooMany, toTile } from './tile-set.js';
import type { Entry } from './tile-set.js';

interface Opened {
  readonly set: Item;
  readonly entries: ReadonlyMap<number, Entry>;
}

/** The tiles of a map, by their global ids. */
export class TileSets {
  readonly tiles = new Map<number, TileData>();
  /** In the order of their first ids. */
  private readonly sets: { readonly first: number; readonly set: Item }[] = [];
  private next = 1;
  private count = 0;

  constructor(
    private readonly files: Files,
    private readonly reuse: Reuse,
    private readonly templates: Templates,
    private readonly grid: Pick<Grid, 'tileWidth' | 'tileHeight'>,
  ) {}

  async read(map: Item): Promise<void> {
    const named = map
      .list('tilesets', 'tile set')
      .map((item) => ({ item, first: item.whole('firstgid', 1) }));
    named.sort((a, b) => a.first - b.first);
    const opened = await Promise.all(named.map(({ item }) => this.open(item)));
    named.forEach(({ first }, i) => this.add(opened[i], first, named.at(i + 1)?.first));
  }

  /** The map's id for one that a template counts in its own tile set. A set that the map lacks is put after the map's own. */
  async adopt(named: Item, id: number): Promise<number> {
    if (!named.text('source'))
      named.refuse('its object is a tile, but it names no tile set. Save the template again in Tiled.');
    const url = urlOf(this.files, named, 'source');
    const first =
      this.sets.find(({ set }) => set.url === url)?.first ?? this.add(await this.open(named), this.next);
    const own = first + id - named.whole('firstgid', 1, 1);
    if (!this.tiles.has(own) || this.setOf(own)?.url !== url)
      named.refuse(`its tile set has no tile for the id ${id}. Save the template again in Tiled.`);
    return own;
  }

  setOf(id: number): Item | undefined {
    return this.sets.filter(({ first }) => first <= id).at(-1)?.set;
  }

  unknown(place: Item, id: number): never {
    const name = this.setOf(id)?.text('name');
    const hint = name ? `Check that the image of tile set "${name}" is whole, or erase` : 'Erase';
    return place.refuse(`no tile set has a tile with the id ${id}. ${hint} the tile in Tiled.`);
  }

  private async open(named: Item): Promise<Opened> {
    const set = named.text('source')
      ? await open(this.files, urlOf(this.files, named, 'source'), 'tileset', named)
      : named;
    this.reuse.count(set.fields, named);
    const room = (count: number) => (this.count += count) > MAX_TILES && tooMany(set);
    return { set, entries: await entriesOf(this.files, this.templates, set, room) };
  }

  /** The ids from `end` on belong to the next set, also if this one has grown since the map was saved. */
  private add({ set, entries }: Opened, first: number, end = Infinity): number {
    this.sets.push({ first, set });
    this.next = Math.max(this.next, first + 1);
    for (const [id, entry] of entries) {
      if (first + id >= end) continue;
      if (first + id > TILE_ID)
        set.refuse(`its ids pass ${TILE_ID}, the largest that a cell can hold. Save the map again in Tiled.`);
      const tile = toTile(set, first, id, entry, this.grid);
      const lost = tile.animation.find((frame) => frame.id >= end || !entries.has(frame.id - first));
      if (lost)
        entry.item?.refuse(
          `its animation shows tile ${lost.id - first}, which the map does not have. Mend it in Tiled, and save the map.`,
        );
      this.tiles.set(tile.id, tile);
      this.next = Math.max(this.next, tile.id + 1);
    }
    return first;
  }
}
