// Reading an image at under half its size skips pixels, and shimmers. The GPU's mipmaps would mix a sheet's frames
// and an atlas's images, and Canvas 2D has none, so smaller copies are made here, each frame on its own.
import { canvasFits, eachBand } from './canvas-limit.js';
import type { Bitmap } from './load-image.js';
import { scratchContext } from './scratch.js';

/** Along one axis, the pixels of one frame: where they start and how many there are, before and after. */
export type Cell = readonly [from: number, length: number, to: number, newLength: number];

/** A new pixel covers parts of at most this many old ones along an axis. */
const TAPS = 3;

/** For each new pixel along an axis: the first old one that it covers, and its share of each from there. */
interface Taps {
  readonly first: Int32Array;
  readonly shares: Float32Array;
}

function tapsOf(cells: readonly Cell[], size: number): Taps {
  const first = new Int32Array(size);
  const shares = new Float32Array(size * TAPS);
  for (const [from, length, to, newLength] of cells) {
    const step = length / newLength;
    for (let i = 0; i < newLength; i++) {
      const [start, end] = [(i * length) / newLength, ((i + 1) * length) / newLength];
      first[to + i] = from + Math.floor(start);
      for (let tap = 0, old = Math.floor(start); tap < TAPS && old < end; tap++, old++)
        shares[(to + i) * TAPS + tap] = (Math.min(old + 1, end) - Math.max(old, start)) / step;
    }
  }
  return { first, shares };
}

/** A browser that guards against fingerprinting may answer with noise. */
function canReadPixels(): boolean {
  const context = scratchContext(4, 4);
  context.fillRect(0, 0, 4, 4);
  return context
    .getImageData(0, 0, 4, 4)
    .data.every((value, i) => Math.abs(value - (i % 4 === 3 ? 255 : 0)) < 8);
}

/** Averages each frame into its new pixels. Gives nothing if the browser forbids so large a canvas, or the reading that this takes. */
export function halve(
  source: Bitmap,
  columns: readonly Cell[],
  rows: readonly Cell[],
): HTMLCanvasElement | undefined {
  const [width, height] = [columns, rows].map((cells) => cells.reduce((sum, cell) => sum + cell[3], 0));
  if (!canvasFits(width, height)) return undefined;
  const context = scratchContext(width, height);
  // At just half the size, each of the browser's own samples is the average of four pixels, and far faster.
  if ([...columns, ...rows].every(([, length, , newLength]) => length % newLength === 0)) {
    for (const [x, across, toX, newAcross] of columns)
      for (const [y, down, toY, newDown] of rows)
        context.drawImage(source, x, y, across, down, toX, toY, newAcross, newDown);
  } else if (canReadPixels())
    context.putImageData(average(source, tapsOf(columns, width), tapsOf(rows, height)), 0, 0);
  else return undefined;
  return context.canvas;
}

/** Colours are weighed by their alpha, so clear pixels leave no dark fringe. */
function average(source: Bitmap, across: Taps, down: Taps): ImageData {
  const [width, height] = [across.first.length, down.first.length];
  const stride = source.width;
  const reader = scratchContext();
  const old = new Uint8ClampedArray(stride * source.height * 4);
  eachBand(reader, source, stride, source.height, (top) =>
    old.set(reader.getImageData(0, 0, stride, reader.canvas.height).data, top * stride * 4),
  );
  const pixels = new ImageData(width, height);
  const { data } = pixels;
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, to += 4) {
      let red = 0, green = 0, blue = 0, alpha = 0; // prettier-ignore
      for (let j = 0; j < TAPS && down.shares[y * TAPS + j] > 0; j++) {
        let from = ((down.first[y] + j) * stride + across.first[x]) * 4;
        for (let i = 0; i < TAPS && across.shares[x * TAPS + i] > 0; i++, from += 4) {
          const weight = down.shares[y * TAPS + j] * across.shares[x * TAPS + i] * old[from + 3];
          red += old[from] * weight;
          green += old[from + 1] * weight;
          blue += old[from + 2] * weight;
          alpha += weight;
        }
      }
      if (alpha === 0) continue;
      data[to] = red / alpha;
      data[to + 1] = green / alpha;
      data[to + 2] = blue / alpha;
      data[to + 3] = alpha;
    }
  }
  return pixels;
}
