import { EscapementError } from 'escapement';
import type { Color, Game } from 'escapement';
import { BOOLEAN, checkOptions, COLOR, FINITE, must, OBJECT, POSITIVE, TEXT, whole } from '../../rules.js';
import type { Rules } from '../../rules.js';
import { FLIP_X, FLIP_Y, MAX_CELLS, PLAIN_GRID, PLAIN_LAYER } from '../model.js';
import type { Properties, TileData } from '../model.js';
import { publicTiles } from './source.js';
import type { Source } from './source.js';
import type { MapOptions } from './tile-map.js';
import { TileSet } from './tile-set.js';

/** What a character or a number stands for in a map that is made in code. */
export interface TileOptions {
  /** A frame of the map's `image`, or several that are shown in turn. */
  readonly frame?: number | readonly number[];
  /** For several frames. Default: 10. */
  readonly fps?: number;
  /** For a tile with no frame. With neither, it is not seen. */
  readonly color?: Color;
  readonly flipX?: boolean;
  readonly flipY?: boolean;
  readonly solid?: boolean;
  /** Makes it a ledge, which is solid from above. */
  readonly oneWay?: boolean;
  /** What it collides as, such as a slope: x, y pairs from its top left, before it is flipped. */
  readonly points?: readonly number[];
  readonly class?: string;
  readonly properties?: Properties;
}

/** A map of one layer, made in code. */
export interface CreateOptions extends MapOptions {
  /** Lines of text or arrays of numbers, from the top. Short ones end in empty cells. */
  readonly rows: readonly (string | ArrayLike<number>)[];
  readonly tileWidth: number;
  /** Default: `tileWidth`. */
  readonly tileHeight?: number;
  /** A sprite sheet of the game's assets. */
  readonly image?: string;
  /**
   * By character, which get the ids 1, 2, 3 in this order; or by number, which is then the id. A space, a full stop or 0
   * that is not here is empty. Without a legend, the number n shows frame n − 1.
   */
  readonly legend?: Readonly<Record<string, TileOptions>>;
}

const call = 'tiles.create';
const MAX_ID = 0xffff;
const [, isFrame] = whole(0, MAX_ID);
const isList = (value: unknown, least: number, test: (each: unknown) => boolean): boolean =>
  Array.isArray(value) && value.length >= least && [...value].every(test);

const TILE: Rules<TileOptions> = {
  frame: [
    'the number of a frame, or a list of those',
    (value) => isFrame(value) || isList(value, 1, isFrame),
  ],
  fps: POSITIVE,
  color: COLOR,
  flipX: BOOLEAN,
  flipY: BOOLEAN,
  solid: BOOLEAN,
  oneWay: BOOLEAN,
  points: [
    'two or more x, y pairs',
    (value) => isList(value, 4, FINITE[1]) && (value as number[]).length % 2 === 0,
  ],
  class: TEXT,
  properties: OBJECT,
};

export const CREATE_RULES: Rules<Omit<CreateOptions, keyof MapOptions>> = {
  rows: [
    'a list of strings, or of arrays',
    (value: unknown): boolean => isList(value, 1, (row) => (row as string)?.length >= 0),
  ],
  tileWidth: POSITIVE,
  tileHeight: POSITIVE,
  image: TEXT,
  legend: OBJECT,
};

/** The legend that rows of numbers have by default. */
function framesOf(rows: CreateOptions['rows']): Record<string, TileOptions> {
  let most = 0;
  for (const row of rows) for (let i = 0; i < row.length; i++) most = Math.max(most, Number(row[i]) || 0);
  return Object.fromEntries(
    Array.from({ length: Math.min(most, MAX_ID) }, (_, frame) => [frame + 1, { frame }]),
  );
}

/** Turns what a game has given into a map like those of files. */
export function createSource(options: CreateOptions): Source {
  const { rows, image, tileWidth: width, tileHeight: height = width } = options;
  must(call, 'rows', rows, CREATE_RULES.rows);
  must(call, 'tileWidth', width, POSITIVE);
  const byText = rows.some((row) => typeof row === 'string');
  let columns = 0;
  for (const row of rows) columns = Math.max(columns, row.length);
  if (columns * rows.length > MAX_CELLS)
    throw new EscapementError(
      'limit',
      `${call}: ${columns} by ${rows.length} is more than ${MAX_CELLS} cells. Use several maps.`,
    );
  const legend = Object.entries(options.legend ?? (byText ? {} : framesOf(rows)));
  const tiles = new Map<number, TileData>();
  const [frames, cellOf] = [new Map<number, number>(), new Map<string | number, number>()];
  // The frames of animations are tiles too, with ids past all others.
  let spare = MAX_ID;
  legend.forEach(([key, given], i) => {
    const {
      frame = [],
      fps = 10,
      color,
      solid,
      oneWay,
      points,
      flipX,
      flipY,
    } = checkOptions(`${call}, legend "${key}"`, given, TILE);
    const id = byText ? i + 1 : must(call, `the legend's key "${key}"`, Number(key), whole(1, MAX_ID));
    const list = [frame].flat();
    const properties = Object.freeze({
      ...given.properties,
      ...(solid !== undefined && { solid }),
      ...(oneWay && { oneWay }),
    });
    const still = {
      class: given.class ?? '',
      properties,
      width,
      height,
      offsetX: 0,
      offsetY: 0,
      outlines: points ? [[...points]] : [],
      animation: [],
    };
    const animation =
      list.length < 2
        ? []
        : list.map((each) => {
            frames.set(++spare, each);
            tiles.set(spare, { ...still, id: spare });
            return { id: spare, duration: 1000 / fps };
          });
    if (list.length > 0) frames.set(id, list[0]);
    tiles.set(id, Object.freeze({ ...still, id, color, animation }));
    cellOf.set(byText ? key : id, (id | (flipX ? FLIP_X : 0) | (flipY ? FLIP_Y : 0)) >>> 0);
  });
  const lines = rows.map((row) => (typeof row === 'string' ? [...row] : row));
  columns = lines.reduce((most, line) => Math.max(most, line.length), 1);
  const cells = new Uint32Array(columns * rows.length);
  let sum = 0;
  lines.forEach((line, row) => {
    for (let column = 0; column < line.length; column++) {
      const key = line[column];
      const cell = cellOf.get(key) ?? (key === 0 || key === ' ' || key === '.' ? 0 : undefined);
      if (cell === undefined)
        throw new EscapementError(
          'unknown-name',
          `${call}: ${JSON.stringify(key)} in column ${column} of row ${row} is no tile. Add it to the legend.`,
        );
      sum = Math.imul(sum ^ (cells[row * columns + column] = cell), 0x01000193) + column;
    }
  });
  const grid = { ...PLAIN_GRID, columns, rows: rows.length, tileWidth: width, tileHeight: height };
  const layer = { ...PLAIN_LAYER, kind: 'tiles', name: 'tiles', cells } as const;
  const listed = new Map([...tiles].filter(([id]) => id <= MAX_ID));
  const frameOf = ({ id }: TileData) =>
    frames.has(id) ? { source: image as string, frame: frames.get(id) as number, width, height } : undefined;
  return {
    map: {
      ...grid,
      name: '',
      class: '',
      properties: {},
      background: null,
      worldX: 0,
      worldY: 0,
      tiles: listed,
      layers: [layer],
    },
    set: new TileSet(tiles.values(), frameOf),
    key: `${sum | 0} ${JSON.stringify(legend)}`,
    frameOf: () => undefined,
    publicTile: publicTiles(),
  };
}

/** Has the engine check the image's name and its last frame. It is the last check, since it uses up an entity if it passes. */
export function checkFrames(game: Game, { set }: Source): void {
  const frames = set.kinds.flatMap((kind) => kind?.frame ?? []);
  if (frames.length === 0) return;
  const { source, frame } = frames.reduce((a, b) => (b.frame > a.frame ? b : a));
  game.add.image({ source, frame }).remove();
}
