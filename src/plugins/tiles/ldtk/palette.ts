import type { TileData } from '../model.js';

/** The kinds of tile in a level: those of its tile sets, and further ones for tiles that are shifted, cut or scaled. */
export class Palette {
  readonly tiles = new Map<number, TileData>();
  private readonly variants = new Map<string, number>();

  constructor(private spareId: number) {}

  /** The id of the tile that a key stands for. The first call with the key makes it. */
  variant(key: string, make: () => Omit<TileData, 'id'>): number {
    let id = this.variants.get(key);
    if (id === undefined) {
      id = this.spareId++;
      this.variants.set(key, id);
      this.tiles.set(id, Object.freeze({ ...make(), id }));
    }
    return id;
  }
}
