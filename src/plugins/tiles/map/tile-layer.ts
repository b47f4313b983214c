import { EscapementError } from 'escapement';
import type { Color, Game, Group, PluginHost, Point, Rect } from 'escapement';
import { BOOLEAN, checkOptions, COLOR, FINITE, must, whole } from '../../rules.js';
import type { Solids } from '../collision/solids.js';
import { FLIP_DIAGONAL, FLIP_X, FLIP_Y, TILE_ID } from '../model.js';
import type { Properties, Tile } from '../model.js';
import type { Cell } from './geometry.js';
import { NONE, TileArea } from './layer-state.js';
import type { LayerState } from './layer-state.js';
import { addStrips } from './strips.js';

/** How a tile is flipped. The diagonal flip, about the line from its top left, is made first. */
export interface Flips {
  readonly flipX?: boolean;
  readonly flipY?: boolean;
  readonly flipDiagonal?: boolean;
}

/** What the parts of the plugin share in one game. */
export interface Kit {
  readonly game: Game;
  readonly rules: PluginHost['rules'];
  readonly solids: Solids;
}

const INTEGER = ['a whole number', Number.isInteger] as const;
const FLIPS = { flipX: BOOLEAN, flipY: BOOLEAN, flipDiagonal: BOOLEAN };

/** A grid of tiles. It holds no data of its own, so it may be kept in any variable. */
export class TileLayer {
  /** As in its editor. That of a map made in code is `'tiles'`. */
  readonly name: string;
  /** As in its editor, or empty. */
  readonly class: string;
  /** Its custom properties. */
  readonly properties: Properties;
  /** How many cells it has across. */
  readonly columns: number;
  /** How many cells it has down. */
  readonly rows: number;
  /** The rect that it is: move, hide, fade or reorder that. Picks, ray casts and contacts give it. */
  readonly shape: Rect;
  readonly #state: LayerState;
  readonly #kit: Kit;

  /** @internal */
  constructor(state: LayerState, kit: Kit) {
    ({ name: this.name, class: this.class, properties: this.properties } = state.data);
    ({ columns: this.columns, rows: this.rows } = state.cells);
    this.shape = state.shape;
    this.#state = state;
    this.#kit = kit;
  }

  /** @internal */
  get state(): LayerState {
    this.shape.get(TileArea);
    return this.#state;
  }

  /** The colour that its tiles are multiplied by. */
  get tint(): Color {
    return this.shape.get(TileArea).tint;
  }

  set tint(color: Color) {
    this.shape.set(TileArea, { tint: must('layer.tint', 'the tint', color, COLOR) });
  }

  /** The id of the tile in a cell: 0 if it is empty, or outside the layer. */
  get(column: number, row: number): number {
    return this.cell('layer.get', column, row) & TILE_ID;
  }

  /** How the tile in a cell is flipped. */
  flipsOf(column: number, row: number): Required<Flips> {
    const cell = this.cell('layer.flipsOf', column, row);
    return {
      flipX: (cell & FLIP_X) !== 0,
      flipY: (cell & FLIP_Y) !== 0,
      flipDiagonal: (cell & FLIP_DIAGONAL) !== 0,
    };
  }

  /** Puts a tile in a cell, or with 0 empties it. */
  set(column: number, row: number, id: number, flips: Flips = {}): this {
    const call = 'layer.set';
    const { state } = this;
    must(call, 'the column', column, whole(0, this.columns - 1));
    must(call, 'the row', row, whole(0, this.rows - 1));
    const { flipX, flipY, flipDiagonal } = checkOptions(call, flips, FLIPS);
    if (must(call, 'the id', id, INTEGER) !== 0 && !state.set.kinds[id])
      throw new EscapementError(
        'unknown-name',
        `${call}: the map has no tile ${id}. Use an id that \`get\` gives, or 0.`,
      );
    const flags = (flipX ? FLIP_X : 0) | (flipY ? FLIP_Y : 0) | (flipDiagonal ? FLIP_DIAGONAL : 0);
    const before = state.cells.version;
    state.cells.set(column, row, id === 0 ? 0 : (id | flags) >>> 0);
    if (state.cells.version !== before) this.#kit.solids.edited(state, column, row);
    return this;
  }

  /** The tile in a cell, with its class and properties, or `null`. */
  tile(column: number, row: number): Tile | null {
    const { set, source } = this.#state;
    const kind = set.kindOf(this.cell('layer.tile', column, row));
    return kind ? source.publicTile(kind.tile) : null;
  }

  /** Whether the tile in a cell stops solids from every side. */
  isSolid(column: number, row: number): boolean {
    return this.#kit.solids.isSolid(this.#state, this.cell('layer.isSolid', column, row));
  }

  /** The cell at a point of the world. It may lie outside the layer. */
  toCell(x: number, y: number): Cell {
    const { geometry, overhang } = this.state;
    let point = { x: must('toCell', 'x', x, FINITE), y: must('toCell', 'y', y, FINITE) };
    for (const shape of this.chain().reverse()) point = shape.toLocal(point.x, point.y);
    return geometry.cellAt(point.x - overhang.left, point.y - overhang.top);
  }

  /** The middle of a cell, in the world. */
  toWorld(column: number, row: number): Point {
    const { geometry, overhang } = this.state;
    const { x, y } = geometry.middleOf(
      must('toWorld', 'the column', column, INTEGER),
      must('toWorld', 'the row', row, INTEGER),
    );
    return this.chain().reduce((point, shape) => shape.toParent(point.x, point.y), {
      x: x + overhang.left,
      y: y + overhang.top,
    });
  }

  /** Has its tiles drawn among the children of a group that sorts by y, each row at the y of its cells' bottom edge. */
  sortInto(group: Group): this {
    const call = 'layer.sortInto';
    const { game } = this.#kit;
    must(call, 'the group', group, ['a group', (value) => (value as Group)?.type === 'group']);
    if (group.alive && !(game.world.isAlive(group.id) && game.entity(group.id) === group))
      throw new EscapementError(
        'invalid-value',
        `${call}: the group is another game's. Use one of this game.`,
      );
    if (this.shape.get(TileArea).line === NONE)
      throw new EscapementError(
        'invalid-state',
        `${call}: the layer "${this.name}" is in a group already. Call this once.`,
      );
    addStrips(game, this.#kit.rules, this.#state, group);
    return this;
  }

  private cell(call: string, column: number, row: number): number {
    const { geometry, cells } = this.shape.alive ? this.#state : this.state;
    must(call, 'the column', column, INTEGER);
    return geometry.has(column, must(call, 'the row', row, INTEGER)) ? cells.get(column, row) : 0;
  }

  /** Its rect, and then the groups round that. */
  private chain(): (Rect | Group)[] {
    const chain: (Rect | Group)[] = [this.shape];
    for (let group = this.shape.parent; group; group = group.parent) chain.push(group);
    return chain;
  }
}
