import { describe, expect, test } from 'vitest';
import type { LoadHost } from 'escapement';
import { Files } from '../../../src/plugins/tiles/files/files.js';
import { Sheets } from '../../../src/plugins/tiles/files/sheets.js';
import { readPicture, readSprite } from '../../../src/plugins/tiles/sprites/read.js';
import {
  aseprite,
  cel,
  chunk,
  DIAGONAL,
  FLIP_X,
  FLIP_Y,
  image,
  layer,
  palette,
  png,
  tags,
  tilemap,
  tileset,
  word,
} from './sprite-files.js';

const filesOf = (bytes: Uint8Array) =>
  new Files({
    read: async () => bytes,
    text: async () => Buffer.from(bytes).toString(),
  } as unknown as LoadHost);

/** The pixels of each frame. */
async function draw(...file: Parameters<typeof aseprite>): Promise<number[][]> {
  const { frames } = await readSprite(filesOf(aseprite(...file)), 'a.ase');
  return frames.map(({ region }) => [...(region.picture.draw?.() ?? [])]);
}

const [RED, GREEN, BLUE, CLEAR] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 0],
];

describe('an .aseprite file', () => {
  test('has raw, compressed and linked cels, which may hang over its edges', async () => {
    const frames = await draw(
      [
        [layer(), cel(0, 0, [...word(2, 1), ...RED, ...GREEN], { x: -1 })],
        [image(0, [...RED, ...RED, ...BLUE, ...GREEN], { width: 2, height: 2, x: 1, y: -1 })],
        [cel(0, 1, word(0), { x: -1 })],
        [],
      ],
      { width: 2 },
    );
    expect(frames).toEqual(
      [
        [GREEN, CLEAR],
        [CLEAR, BLUE],
        [GREEN, CLEAR],
        [CLEAR, CLEAR],
      ].map((row) => row.flat()),
    );
  });

  test('may be grey, or indexed with any kind of palette', async () => {
    expect(await draw([[layer(), image(0, [7, 99])]], { bits: 16 })).toEqual([[7, 7, 7, 99]]);
    const indexed = (flags: number, ...palettes: number[][]) =>
      draw(
        [
          [...palettes, layer({ flags }), image(0, [1, 2], { width: 2 })],
          [palette(2, [BLUE]), cel(0, 1, word(0))],
        ],
        { width: 2, bits: 8, clear: 1 },
      );
    const old = (type: number, full: number) => chunk(type, word(2), [1, 1, full, 0, 0], [0, 1, 0, full, 0]);
    const expected = (first: number[]) => [
      [...first, ...GREEN],
      [...first, ...BLUE],
    ];
    expect(await indexed(1, palette(1, [RED, GREEN]), old(4, 9))).toEqual(expected(CLEAR));
    expect(await indexed(9, old(4, 255))).toEqual(expected(RED));
    expect(await indexed(9, old(0x11, 63))).toEqual(expected(RED));
  });

  test('shows no hidden or reference layer, and nothing in a hidden group', async () => {
    const layers = [
      layer(),
      layer({ flags: 0 }),
      layer({ flags: 65 }),
      layer({ flags: 0, type: 1 }),
      layer({ level: 1 }),
      layer({ type: 1 }),
      layer({ level: 1 }),
    ];
    const cels = [image(0, GREEN), ...[1, 2, 4].map((i) => image(i, RED)), image(6, BLUE, { x: 1 })];
    expect(await draw([[...layers, ...cels]], { width: 2 })).toEqual([[...GREEN, ...BLUE]]);
  });

  test('multiplies opacities, where its header says that they count', async () => {
    const chunks = [
      layer({ type: 1, opacity: 51 }),
      layer({ level: 1 }),
      layer({ level: 1, opacity: 85 }),
      image(1, RED),
      image(2, BLUE, { opacity: 153 }),
    ];
    expect(await draw([chunks], { flags: 0 })).toEqual([[102, 0, 153, 255]]);
    expect(await draw([chunks], { flags: 1 })).toEqual([[204, 0, 51, 255]]);
    expect(await draw([chunks], { flags: 3 })).toEqual([[204, 0, 51, 51]]);
  });

  test('orders cels by their z-index, which wins a tie', async () => {
    const cels = (...z: number[]) => [RED, GREEN, BLUE].map((color, i) => image(i, color, { z: z[i] }));
    const frames = [[layer(), layer(), layer(), ...cels(1, 0, 0)], cels(2, 0, 0), cels(0, 0, -1)];
    expect(await draw(frames)).toEqual([BLUE, RED, GREEN]);
  });

  test('draws tilemaps with flipped tiles', async () => {
    const set = tileset(
      2,
      2,
      [9, 9, 9, 9, 1, 2, 3, 4].flatMap((grey) => [grey, 255]),
    );
    const cells = [0, 1, 1 + FLIP_X, 1 + FLIP_Y, 1 + DIAGONAL, 1 + DIAGONAL + FLIP_X];
    const [pixels] = await draw([[set, layer({ type: 2 }), tilemap(0, cells)]], {
      width: 12,
      height: 2,
      bits: 16,
    });
    expect(pixels.filter((_, i) => i % 4 === 0).join('')).toBe('001221341331' + '003443122442');
  });

  // The browser's tests compare the other modes with a canvas's.
  test.each([
    [16, [255, 150, 60]],
    [17, [100, 0, 40]],
    [18, [255, 128, 255]],
  ])('blends in mode %i, but not with nothing', async (mode, color) => {
    const top = [100, 100, 10, 255];
    const chunks = [
      layer(),
      layer({ mode }),
      image(0, [200, 50, 50, 255]),
      image(1, [...top, ...top], { width: 2 }),
    ];
    expect(await draw([chunks], { width: 2 })).toEqual([[...color, 255, ...top]]);
  });

  test('is a picture by its first frame, decoded once', async () => {
    const files = filesOf(aseprite([[layer(), image(0, RED)], [image(0, BLUE)]]));
    const picture = await readPicture(files, 'a', 'map', '');
    expect([...(picture.draw?.() ?? [])]).toEqual(RED);
    expect(await readPicture(files, 'a', 'other', '')).toBe(picture);
    expect(await readPicture(filesOf(png(3, 2)), 'a', 'map', '')).toMatchObject({ width: 3, height: 2 });
  });

  test('warns of what it does not draw', async () => {
    const chunks = [
      layer({ name: 'A', mode: 40 }),
      layer({ name: 'B', type: 7 }),
      cel(0, 9, []),
      chunk(0x2007, word(2)),
      tags(['t', 0, 0], ['t', 0, 0]),
    ];
    const files = filesOf(aseprite([chunks]).fill(2, 34, 35).fill(1, 35, 36));
    await readSprite(files, 'a.ase');
    expect([...files.warnings].join()).toMatch(
      /2:1.*"A": the blend mode 40.*"B": layers of type 7.*cels of type 9.*profile.*two tags/,
    );
  });

  const huge = { width: 8000, height: 8000 };
  test.each<[RegExp, ...Parameters<typeof aseprite>]>([
    [/frame 0, layer "Layer": its pixels cannot be unpacked/, [[layer(), image(0, [...RED, ...RED])]]],
    [/cannot be unpacked/, [[layer(), image(0, [1, 2])]]],
    [/linked to frame 0/, [[layer(), cel(0, 1, word(0))]]],
    [/layer 3, which is missing/, [[layer(), image(3, RED)]]],
    [/tileset is not in the file/, [[layer({ type: 2 }), tilemap(0, [1])]]],
    [/column 0, row 0 has the tile 5/, [[tileset(1, 1, RED), layer({ type: 2 }), tilemap(0, [5])]]],
    [/unpack to more than/, [[layer(), image(0, RED, { width: 65535, height: 65535 })]]],
    [/frames have more than/, [[], []], huge],
    [/cels and groups have more than/, [Array(5).fill(layer({ type: 1 }))], { ...huge, flags: 3 }],
    [/each side must be/, [[]], { width: 20000 }],
  ])('is refused with %s', async (message, ...file) => {
    await expect(draw(...file)).rejects.toThrow(message);
  });

  test('that is cut short anywhere is refused, and no changed byte causes another kind of error', async () => {
    const chunks = [
      palette(0, [RED]),
      tileset(2, 1, [0, 0]),
      layer(),
      layer({ type: 2 }),
      tags(['t', 0, 1]),
      image(0, [0]),
      tilemap(1, [1]),
    ];
    const whole = aseprite([chunks, [cel(0, 1, word(0))]], { bits: 8 });
    const outcome = (bytes: Uint8Array) =>
      readSprite(filesOf(bytes), 'a.ase').then(
        () => 'read',
        (error) => error.code ?? error.stack,
      );
    const [cut, changed] = [new Set(), new Set()];
    for (let i = 0; i < whole.length; i++) {
      cut.add(await outcome(whole.subarray(0, i)));
      for (const value of [0, 255]) changed.add(await outcome(whole.slice().fill(value, i, i + 1)));
    }
    expect([...cut]).toEqual(['invalid-file']);
    expect([...changed].sort()).toEqual(['invalid-file', 'read']);
  });
});

test.each([
  [100, 1500, 200],
  [1500, 100, 200],
  [16, 16, 7],
  [5000, 10, 3],
])('sheets of frames of %i by %i hold all %i, within what a device can', (width, height, count) => {
  const sheets = new Sheets();
  const picture = { url: 'a', width, height };
  const frames = sheets.addInOrder(Array(count).fill({ picture, x: 0, y: 0, width, height }));
  const room = new Map<string, number>();
  const image: LoadHost['image'] = (name, layout) => {
    expect([layout.width <= Math.max(width, 4096), layout.height <= 4096]).toEqual([true, true]);
    room.set(name, (layout.width / width) * (layout.height / height));
  };
  sheets.finish({ image } as LoadHost, true);
  expect(new Set(frames.map(({ source, frame }) => `${source} ${frame}`)).size).toBe(count);
  expect(frames.every(({ source, frame }) => frame < (room.get(source) ?? 0))).toBe(true);
});
