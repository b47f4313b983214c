// Writes the files that the tests of sprites read.
import { deflateSync } from 'node:zlib';
import { PNG } from 'pngjs';

type Bytes = readonly number[];

export const word = (...values: number[]): number[] => values.flatMap((n) => [n & 255, (n >> 8) & 255]);
export const dword = (...values: number[]): number[] => values.flatMap((n) => word(n, n >>> 16));
const zeros = (count: number): number[] => Array<number>(count).fill(0);
const string = (text: string): number[] => [...word(Buffer.byteLength(text)), ...Buffer.from(text)];
const zlib = (bytes: Bytes): number[] => [...deflateSync(Uint8Array.from(bytes))];

export function chunk(type: number, ...parts: Bytes[]): number[] {
  const body = parts.flat();
  return [...dword(body.length + 6), ...word(type), ...body];
}

export const layer = ({ name = 'Layer', flags = 1, type = 0, level = 0, mode = 0, opacity = 255 } = {}) =>
  chunk(
    0x2004,
    word(flags, type, level, 0, 0, mode),
    [opacity],
    zeros(3),
    string(name),
    type === 2 ? dword(0) : [],
  );

export const cel = (index: number, type: number, body: Bytes, { x = 0, y = 0, opacity = 255, z = 0 } = {}) =>
  chunk(0x2005, word(index, x, y), [opacity], word(type, z), zeros(5), body);

/** A compressed cel. Default: of one pixel. */
export const image = (
  index: number,
  pixels: Bytes,
  { width = 1, height = 1, ...rest }: Record<string, number> = {},
) => cel(index, 2, [...word(width, height), ...zlib(pixels)], rest);

export const [FLIP_X, FLIP_Y, DIAGONAL] = [0x80000000, 0x40000000, 0x20000000];

/** A tilemap of one row. */
export const tilemap = (index: number, cells: Bytes) =>
  cel(index, 3, [
    ...word(cells.length, 1, 32),
    ...dword(0x1fffffff, FLIP_X, FLIP_Y, DIAGONAL),
    ...zeros(10),
    ...zlib(dword(...cells)),
  ]);

export const tileset = (count: number, side: number, pixels: Bytes) =>
  chunk(
    0x2023,
    dword(0, 6, count),
    word(side, side, 1),
    zeros(14),
    string('Tiles'),
    dword(zlib(pixels).length),
    zlib(pixels),
  );

export const palette = (first: number, colors: Bytes[]) =>
  chunk(
    0x2019,
    dword(256, first, first + colors.length - 1),
    zeros(8),
    ...colors.map((color) => [...word(1), ...color, ...string('named')]),
  );

export const tags = (
  ...all: [name: string, from: number, to: number, direction?: number, repeat?: number][]
) =>
  chunk(
    0x2018,
    word(all.length),
    zeros(8),
    ...all.map(([name, from, to, direction = 0, repeat = 0]) => [
      ...word(from, to),
      direction,
      ...word(repeat),
      ...zeros(10),
      ...string(name),
    ]),
  );

/** Each frame is a list of chunks. */
export function aseprite(
  frames: Bytes[][],
  { width = 1, height = 1, bits = 32, flags = 1, clear = 0, durations = [] as number[] } = {},
): Uint8Array {
  const body = frames.flatMap((chunks, i) => {
    const all = chunks.flat();
    return [
      ...dword(all.length + 16),
      ...word(0xf1fa, chunks.length, durations[i] ?? 100, 0),
      ...dword(chunks.length),
      ...all,
    ];
  });
  const header = [
    ...dword(body.length + 128),
    ...word(0xa5e0, frames.length, width, height, bits),
    ...dword(flags),
    ...word(100),
    ...zeros(8),
    clear,
  ];
  return Uint8Array.from([...header, ...zeros(128 - header.length), ...body]);
}

export function png(
  width: number,
  height: number,
  colorAt: (x: number, y: number) => Bytes = () => [0, 0, 0, 255],
): Uint8Array {
  const picture = new PNG({ width, height });
  for (let i = 0; i < width * height; i++) picture.data.set(colorAt(i % width, Math.floor(i / width)), i * 4);
  return PNG.sync.write(picture);
}
