import type { Game, PluginHost } from 'escapement';
import type { Edits } from './cells.js';
import { TileArea } from './layer-state.js';
import type { LayerState } from './layer-state.js';

type Saved = readonly (readonly [id: number, layer: LayerState, edits: Edits])[];

/** The tile layers of a game, by the ids of their rects. It rewinds them. */
export class Layers {
  private layers = new Map<number, LayerState>();
  /** What the last copy added. It may be asked for before or after that is made. */
  private added = 0;

  constructor(game: Game, host: PluginHost) {
    host.keep<Saved>({
      save: () => {
        this.added = this.written;
        return Array.from(this.layers, ([id, layer]) => [id, layer, layer.cells.save()] as const);
      },
      load: (saved) => {
        this.layers = new Map(saved.map(([id, layer]) => [id, layer]));
        for (const [, layer, edits] of saved) layer.cells.load(edits);
      },
      hash: (hasher) => {
        for (const [id, { source, data, cells }] of this.layers)
          hasher.number(id).text(source.key).text(data.name).numbers(cells.digest);
      },
      bytes: () => (this.written || this.added) + this.layers.size * 100,
    });
    game.world.onRemove(TileArea, (id) => {
      if (!this.layers.delete(id)) return;
      for (const strip of Array.from(game.world.query(TileArea).ids, (each) => game.entity(each)))
        if (strip.id !== id && strip.alive && strip.get(TileArea).layer === id) strip.remove();
    });
  }

  get all(): LayerState[] {
    return [...this.layers.values()];
  }

  private get written(): number {
    let sum = 0;
    for (const { cells } of this.layers.values()) sum += cells.written;
    return sum;
  }

  add(layer: LayerState): void {
    this.layers.set(layer.shape.id, layer);
  }

  find(id: number): LayerState | undefined {
    return this.layers.get(id);
  }
}
