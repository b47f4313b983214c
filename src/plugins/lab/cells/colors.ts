// Turns values into pixels. A colour here is a word whose bytes in memory are red, green, blue and alpha.
import type { CellArray } from './options.js';

/** How many shades a ramp has, at least. */
const SHADES = 1024;

/** From 0xRRGGBBAA. */
export const toWord = (color: number): number =>
  (color >>> 24) | ((color >>> 8) & 0xff00) | ((color & 0xff00) << 8) | (color << 24);

/** Each colour counts by its alpha, as in CSS, so that fading to `transparent` does not pass through grey. */
function blend(from: number, to: number, share: number): number {
  const near = (from >>> 24) * (1 - share);
  const far = (to >>> 24) * share;
  if (near + far === 0) return 0;
  let word = Math.round(near + far) << 24;
  for (let shift = 0; shift < 24; shift += 8)
    word |=
      Math.round((((from >>> shift) & 255) * near + ((to >>> shift) & 255) * far) / (near + far)) << shift;
  return word;
}

/** A ramp's shades, among which is each of its own colours. */
function shadesOf(stops: readonly number[]): Int32Array {
  const steps = Math.ceil(SHADES / (stops.length - 1));
  return Int32Array.from({ length: steps * (stops.length - 1) + 1 }, (_, i) => {
    const stop = Math.floor(i / steps);
    return blend(stops[stop], stops[stop + 1] ?? 0, (i % steps) / steps);
  });
}

// Each of these loops returns the bits that all of its pixels have.

/** Reads four cells at a time. `table` has a colour for every byte. */
function paintBytes(values: CellArray, table: Int32Array, pixels: Int32Array): number {
  const fours = new Int32Array(values.buffer, 0, values.length >>> 2);
  let common = -1;
  for (let i = 0, count = fours.length; i < count; i++) {
    const four = fours[i];
    const at = i << 2;
    const first = table[four & 255];
    const second = table[(four >>> 8) & 255];
    const third = table[(four >>> 16) & 255];
    const fourth = table[four >>> 24];
    pixels[at | 3] = fourth;
    pixels[at] = first;
    pixels[at | 1] = second;
    pixels[at | 2] = third;
    common &= first & second & third & fourth;
  }
  for (let i = fours.length * 4; i < values.length; i++) common &= pixels[i] = table[values[i] & 255];
  return common;
}

function paintPalette(values: CellArray, table: Int32Array, pixels: Int32Array): number {
  let common = -1;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    common &= pixels[i] = value >= 0 && value < table.length ? table[value | 0] : 0;
  }
  return common;
}

function paintRamp(
  values: CellArray,
  table: Int32Array,
  pixels: Int32Array,
  low: number,
  high: number,
): number {
  const top = table.length - 1;
  const scale = Math.min(top / (high - low), Number.MAX_VALUE);
  let common = -1;
  for (let i = 0; i < values.length; i++) {
    const shade = (values[i] - low) * scale + 0.5;
    common &= pixels[i] =
      shade >= top ? table[top] : shade >= 0 ? table[shade | 0] : shade < 0 ? table[0] : 0;
  }
  return common;
}

/** Returns the function that colours `values`, and says whether all came out opaque. */
export function painterOf(
  values: CellArray,
  colors: readonly number[],
  range: readonly [number, number] | undefined,
): (pixels: Int32Array) => boolean {
  const table = range ? shadesOf(colors) : Int32Array.from(colors);
  const paint = (from: CellArray, pixels: Int32Array): number =>
    range ? paintRamp(from, table, pixels, range[0], range[1]) : paintPalette(from, table, pixels);
  if (values.BYTES_PER_ELEMENT > 1) return (pixels) => paint(values, pixels) >>> 24 === 255;
  const byByte = new Int32Array(256);
  paint(
    (values instanceof Int8Array ? new Int8Array(256) : new Uint8Array(256)).map((_, i) => i),
    byByte,
  );
  return (pixels) => paintBytes(values, byByte, pixels) >>> 24 === 255;
}
