// A palette's chunk changes some colours from its frame on, so each of these gives a changed copy.
import type { Cursor } from './cursor.js';

/** A pixel is one byte, so later colours are never drawn. */
const COLORS = 256;

export function readPalette(chunk: Cursor, before: Uint8Array): Uint8Array {
  const palette = before.slice();
  const [first, last] = [chunk.skip(4).dword(), chunk.dword()];
  chunk.skip(8);
  for (let i = first; i <= last && i < COLORS; i++) {
    const isNamed = (chunk.word() & 1) !== 0;
    palette.set(chunk.bytes(4), i * 4);
    if (isNamed) chunk.skip(chunk.word());
  }
  return palette;
}

/** Runs of opaque colours, each after a gap. */
export function readOldPalette(chunk: Cursor, before: Uint8Array, sixBit: boolean): Uint8Array {
  const palette = before.slice();
  const widen = (value: number): number => (sixBit ? (value << 2) | (value >> 4) : value);
  for (let runs = chunk.word(), i = 0; runs > 0; runs--) {
    i += chunk.byte();
    for (let left = chunk.byte() || COLORS; left > 0 && i < COLORS; left--, i++)
      palette.set([...chunk.bytes(3).map(widen), 255], i * 4);
  }
  return palette;
}
