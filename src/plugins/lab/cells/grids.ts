import type { PluginHost, Rect } from 'escapement';
import { Buffers } from './blocks.js';
import type { Blocks } from './blocks.js';
import { painterOf } from './colors.js';
import { ARRAYS } from './options.js';
import type { Settings } from './options.js';
import { CellPicture } from './picture.js';

/** One grid's state, and what it needs to be shown. */
export interface Grid {
  readonly shape: Rect;
  readonly settings: Settings;
  readonly colors: readonly number[];
  readonly buffers: Buffers;
}

/** How much is kept of grids that have gone, in case they are made again. */
const MAX_PAST = 256;
const MAX_PAST_BYTES = 16_000_000;

/** The grids of a game, by the ids of their rects. It rewinds them. */
export class Grids {
  private grids = new Map<number, Grid>();
  private past: Grid[] = [];
  private readonly pictures = new Map<Grid, CellPicture>();

  constructor(host: PluginHost) {
    host.keep<readonly (readonly [Grid, Blocks])[]>({
      save: () => Array.from(this.grids.values(), (grid) => [grid, grid.buffers.save()] as const),
      load: (saved) => {
        const before = [...this.grids.values()];
        this.grids = new Map(saved.map(([grid]) => [grid.shape.id, grid]));
        for (const [{ buffers }, blocks] of saved) buffers.load(blocks);
        this.retire(before.filter((grid) => this.grids.get(grid.shape.id) !== grid));
      },
      hash: (hasher) => {
        for (const [id, { settings, buffers }] of this.grids) {
          hasher.number(id).number(settings.columns).text(`${settings.type} ${settings.wrap}`);
          hasher.array(buffers.values).array(buffers.next);
        }
      },
      bytes: () => [...this.grids.values()].reduce((sum, { buffers }) => sum + buffers.bytes, 0),
    });
  }

  /**
   * A seek may run `setup`, or a tick, again. A handle to the rect from the first time then works again, and so
   * must the arrays that went with it: a grid that is made again takes them over.
   */
  add(shape: Rect, settings: Settings, colors: readonly number[]): Grid {
    const { type, columns, rows } = settings;
    const length = columns * rows;
    const former = this.past.find(
      (old) =>
        old.shape.id === shape.id &&
        old.shape.alive &&
        old.settings.type === type &&
        old.buffers.values.length === length,
    );
    former?.buffers.load([]);
    this.past = this.past.filter((old) => old !== former);
    const buffers = former?.buffers ?? new Buffers(new ARRAYS[type](length), new ARRAYS[type](length));
    const grid = { shape, settings, colors, buffers };
    this.grids.set(shape.id, grid);
    return grid;
  }

  remove(id: number): void {
    const grid = this.grids.get(id);
    this.grids.delete(id);
    if (grid) this.retire([grid]);
  }

  find(id: number): Grid | undefined {
    return this.grids.get(id);
  }

  pictureOf(grid: Grid): CellPicture {
    let picture = this.pictures.get(grid);
    if (picture) return picture;
    const { columns, rows, range } = grid.settings;
    const { values } = grid.buffers;
    picture = new CellPicture(columns, rows, values, painterOf(values, grid.colors, range));
    this.pictures.set(grid, picture);
    return picture;
  }

  /** These stay in `past` whatever their size, until others go. */
  private retire(gone: readonly Grid[]): void {
    if (gone.length === 0) return;
    for (const grid of gone) this.pictures.delete(grid);
    const older = this.past.filter((grid) => !gone.includes(grid)).slice(-MAX_PAST);
    let bytes = older.reduce((sum, { buffers }) => sum + buffers.values.byteLength, 0);
    while (bytes > MAX_PAST_BYTES) bytes -= (older.shift() as Grid).buffers.values.byteLength;
    this.past = [...older, ...gone];
  }
}
