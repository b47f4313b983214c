import type { Game, PluginHost, Skin } from 'escapement';
import type { Rules } from '../../rules.js';
import type { LayerState } from '../map/layer-state.js';
import { TILE_ID } from '../model.js';
import type { MapData } from '../model.js';

/** Which tiles collide, besides those that say so themselves. */
export interface SolidOptions {
  /** The names of layers in which every tile is solid. */
  readonly solid?: readonly string[];
}

export const SOLID_RULES: Rules<SolidOptions> = { solid: ['a list of names', Array.isArray] };

export class Solids {
  /** The part of the layers' skin that collides. */
  readonly skin: Omit<Skin, 'draw' | 'contains'> = {};

  constructor(
    readonly game: Game,
    readonly host: PluginHost,
    readonly find: (id: number) => LayerState | undefined,
  ) {}

  /** Throws for options that do not suit a map, before anything is added. */
  check(call: string, map: MapData, options: SolidOptions): void {
    void [call, map, options];
  }

  /** A layer has been added. */
  attach(layer: LayerState, options: SolidOptions): void {
    void [layer, options];
  }

  /** A cell has been set. */
  edited(layer: LayerState, column: number, row: number): void {
    void [layer, column, row];
  }

  /** Whether a cell's value, flags and all, stops solids from every side. */
  isSolid(layer: LayerState, cell: number): boolean {
    return layer.set.kinds[cell & TILE_ID]?.tile.properties.solid === true;
  }
}
