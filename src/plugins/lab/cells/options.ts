import { EscapementError } from 'escapement';
import type { Color } from 'escapement';
import { checkOptions, COLOR, FINITE, must, oneOf, POSITIVE, whole } from '../../rules.js';
import type { Rule } from '../../rules.js';

/** The typed array that holds each type of cell. */
export interface CellArrays {
  u8: Uint8Array;
  i8: Int8Array;
  u16: Uint16Array;
  i16: Int16Array;
  u32: Uint32Array;
  i32: Int32Array;
  f32: Float32Array;
  f64: Float64Array;
}

export type CellType = keyof CellArrays;
export type CellArray = CellArrays[CellType];

/** How a grid is made. It takes a `palette` or a `ramp`. */
export interface CellsOptions<Type extends keyof CellArrays = keyof CellArrays> {
  readonly columns: number;
  readonly rows: number;
  /** The side of a cell in the world. Default: 1. */
  readonly cellSize?: number;
  /** Its top left. Default: 0, 0. */
  readonly x?: number;
  readonly y?: number;
  /** The colour of each value from 0 up. Any other value is clear. */
  readonly palette?: readonly Color[];
  /** Colours that are spread evenly over `range`, and blended. */
  readonly ramp?: readonly Color[];
  /** The values at the two ends of the ramp. Default: 0 and 1. */
  readonly range?: readonly [low: number, high: number];
  /** Default: `'u8'` with a palette, and `'f64'` with a ramp. */
  readonly type?: Type;
  /** Joins opposite edges: both pairs, or only those that `'x'` or `'y'` runs into. Default: they are closed. */
  readonly wrap?: boolean | 'x' | 'y';
}

/** Options that have been checked. */
export interface Settings extends Required<Omit<CellsOptions, 'palette' | 'ramp' | 'range'>> {
  readonly colors: readonly Color[];
  /** Without one, the colours are a palette. */
  readonly range: readonly [low: number, high: number] | undefined;
}

export const ARRAYS: Readonly<Record<CellType, new (length: number) => CellArray>> = {
  u8: Uint8Array,
  i8: Int8Array,
  u16: Uint16Array,
  i16: Int16Array,
  u32: Uint32Array,
  i32: Int32Array,
  f32: Float32Array,
  f64: Float64Array,
};

/** The least and the most that each type of whole number holds. */
export const LIMITS: Readonly<Partial<Record<CellType, readonly [number, number]>>> = {
  u8: [0, 0xff],
  i8: [-0x80, 0x7f],
  u16: [0, 0xffff],
  i16: [-0x8000, 0x7fff],
  u32: [0, 0xffffffff],
  i32: [-0x80000000, 0x7fffffff],
};

const CALL = 'lab.cells';
const MAX_SIDE = 65536;
const MAX_CELLS = 25_000_000;
const MAX_COLORS = 65536;

const colorList = (least: number, most: number): Rule => [
  `a list of ${least} to ${most} colours`,
  (list) => Array.isArray(list) && list.length >= least && list.length <= most,
];
const RANGE: Rule = [
  'two finite numbers, the lower first',
  (range) =>
    Array.isArray(range) &&
    range.length === 2 &&
    [range[0], range[1], range[1] - range[0]].every(Number.isFinite) &&
    range[0] < range[1],
];
const WRAP: Rule = [
  'true, false, "x" or "y"',
  (wrap) => typeof wrap === 'boolean' || wrap === 'x' || wrap === 'y',
];

function refuse(message: string): never {
  throw new EscapementError('invalid-value', `${CALL}: ${message}`);
}

export function toSettings(options: CellsOptions): Settings {
  const side = whole(1, MAX_SIDE);
  const { columns, rows, palette, ramp, range } = checkOptions(CALL, options, {
    columns: side,
    rows: side,
    cellSize: POSITIVE,
    x: FINITE,
    y: FINITE,
    palette: colorList(1, MAX_COLORS),
    ramp: colorList(2, 1024),
    range: RANGE,
    type: oneOf(Object.keys(ARRAYS)),
    wrap: WRAP,
  });
  const { cellSize = 1, x = 0, y = 0, wrap = false, type = ramp ? 'f64' : 'u8' } = options;
  if (must(CALL, 'columns', columns, side) * must(CALL, 'rows', rows, side) > MAX_CELLS)
    throw new EscapementError(
      'limit',
      `${CALL}: ${columns} by ${rows} would pass the limit of ${MAX_CELLS} cells. Use fewer columns or rows.`,
    );
  must(CALL, "the grid's size", Math.max(columns, rows) * cellSize, FINITE);
  const colors = palette ?? ramp;
  if (!colors || (palette && ramp))
    refuse('give either a palette, with a colour for each value, or a ramp, which is spread over a range.');
  if (palette && range) refuse('a range is for a ramp. Give the colours as `ramp`, or leave the range out.');
  if (palette && palette.length - 1 > (LIMITS[type]?.[1] ?? Infinity))
    refuse(`cells of type "${type}" cannot tell ${palette.length} colours apart. Use type: "u16".`);
  for (let i = 0; i < colors.length; i++)
    must(CALL, `${palette ? 'palette' : 'ramp'}[${i}]`, colors[i] ?? null, COLOR);
  return {
    columns,
    rows,
    cellSize,
    x,
    y,
    wrap,
    type,
    colors,
    range: ramp && [range?.[0] ?? 0, range?.[1] ?? 1],
  };
}
