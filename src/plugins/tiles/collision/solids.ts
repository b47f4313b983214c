import { defineComponent, Solid } from 'escapement';
import type { Bounds, Game, PluginHost, Skin } from 'escapement';
import type { LayerState } from '../map/layer-state.js';
import type { Source } from '../map/source.js';
import { TILE_ID } from '../model.js';
import type { TileLayerData } from '../model.js';
import { Forms } from './forms.js';
import { ANY, eachNear, encloses, outlinesWithin } from './outlines.js';
import { LEDGE, rolesIn, WALL } from './roles.js';
import type { Roles, SolidOptions } from './roles.js';

export { SOLID_RULES } from './roles.js';
export type { SolidOptions } from './roles.js';

/** On the rect of a layer that has been given `Solid` for the sake of its tiles. */
const SolidTiles = defineComponent('SolidTiles');

/** Makes tile layers collide. It keeps nothing that changes: outlines are read from the cells whenever they are needed. */
export class Solids {
  /** The part of the layers' skin that collides. */
  readonly skin = {
    outlinesWithin: (box: Bounds, id: number) => this.outlinesOf(id, box, WALL),
    ledgesWithin: (box: Bounds, id: number) => this.outlinesOf(id, box, LEDGE),
  } satisfies Skin;
  /** Grows with each edit. After a rewind the engine looks at everything anew in any case. */
  version = 0;
  private readonly forms = new WeakMap<LayerState, Forms>();
  private readonly withLedges = new WeakSet<LayerState>();
  /** Those of the map that is being added. */
  private roles = new Map<TileLayerData, Roles>();

  constructor(
    readonly game: Game,
    readonly host: PluginHost,
    readonly find: (id: number) => LayerState | undefined,
  ) {}

  /** Throws for options that do not suit a map, before anything is added. */
  check(call: string, source: Source, options: SolidOptions): void {
    this.roles = rolesIn(call, source, options);
  }

  /** A layer of the map that was last checked has been added. */
  attach(layer: LayerState): void {
    const roles = this.roles.get(layer.data) as Roles;
    this.forms.set(layer, new Forms(layer, roles));
    if ([...roles.values()].includes(LEDGE)) this.withLedges.add(layer);
    if (roles.size > 0 && layer.data.cells.some((cell) => cell !== 0 && roles.has(cell & TILE_ID)))
      this.harden(layer);
  }

  /** A cell has been set. */
  edited(layer: LayerState, column: number, row: number): void {
    this.version++;
    if (this.formsOf(layer).roles.has(layer.cells.get(column, row) & TILE_ID)) this.harden(layer);
  }

  /** Whether a cell's value, flags and all, stops solids from every side. */
  isSolid(layer: LayerState, cell: number): boolean {
    return this.formsOf(layer).roles.get(cell & TILE_ID) === WALL;
  }

  /** Whether a point of the layer's rect is on a tile that `counts`: in its outlines, or if it has none, in its cell. */
  covers(layer: LayerState, x: number, y: number, counts: (column: number, row: number) => boolean): boolean {
    const under = layer.geometry.cellAt(x - layer.overhang.left, y - layer.overhang.top);
    let found = false;
    eachNear(this.formsOf(layer), { x, y, width: 0, height: 0 }, (form, left, top, column, row) => {
      const inside = form.drawn
        ? form.outlines.some((points) => encloses(points, x - left, y - top))
        : column === under.column && row === under.row;
      found ||= inside && counts(column, row);
    });
    return found;
  }

  /** The walls or the ledges of a layer's rect that meet a box, in its coordinates. A strip has none. */
  outlinesOf(id: number, box: Bounds, role: typeof WALL | typeof LEDGE): number[][] {
    const layer = this.find(id);
    if (!layer || (role === LEDGE && !this.withLedges.has(layer))) return [];
    // A layer that is not solid by its own tiles touches wherever it has any.
    if (layer.shape.has(SolidTiles) && layer.shape.has(Solid))
      return outlinesWithin(this.formsOf(layer), box, role);
    return role === WALL ? outlinesWithin(this.formsOf(layer), box, ANY) : [];
  }

  private formsOf(layer: LayerState): Forms {
    return this.forms.get(layer) as Forms;
  }

  /** Only once, so that what the game does to its `Solid` afterwards stands. */
  private harden({ shape }: LayerState): void {
    if (shape.has(SolidTiles)) return;
    shape.with(SolidTiles);
    if (!shape.has(Solid)) shape.with(Solid, { type: 'static' });
  }
}
