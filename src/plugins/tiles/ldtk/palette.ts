import type { TileData } from '../model.js';

/** The kinds of tile in a level: those of its tile sets, and further ones for tiles that are shifted, cut or scaled. */
export class Palette {
  size = 0;
  /** A tile set's list is shared with the other levels, and not copied. */
  private readonly lists = new Set<readonly TileData[]>();
  private readonly variants = new Map<string, number>();

  constructor(private spareId: number) {}

  /** In the order in which they were added. */
  *values(): Generator<TileData> {
    for (const list of this.lists) yield* list;
  }

  has(tiles: readonly TileData[]): boolean {
    return this.lists.has(tiles);
  }

  add(tiles: readonly TileData[]): void {
    this.lists.add(tiles);
    this.size += tiles.length;
  }

  /** The id of the tile that a key stands for. The first call with the key makes it. */
  variant(key: string, make: () => Omit<TileData, 'id'>): number {
    let id = this.variants.get(key);
    if (id === undefined) {
      id = this.spareId++;
      this.variants.set(key, id);
      this.add([Object.freeze({ ...make(), id })]);
    }
    return id;
  }
}
