import type { RadixSort } from './radix-sort.js';

const CELLS = 1023;
/** More ids than this in one cell are ordered again by themselves, so that a far outlier does no harm. */
const CROWD = 64;

/** Puts two zeros between each of ten bits. */
function spread(bits: number): number {
  bits = (bits | (bits << 16)) & 0x30000ff;
  bits = (bits | (bits << 8)) & 0x300f00f;
  bits = (bits | (bits << 4)) & 0x30c30c3;
  return (bits | (bits << 2)) & 0x9249249;
}

/** Sorts ids along Morton's curve, which keeps neighbours together. Each lies at the point `anchors[id]` of the three `axes`. */
export function zOrder(
  ids: Uint32Array,
  anchors: Uint32Array,
  axes: readonly Float64Array[],
  sorter: RadixSort,
): void {
  const count = ids.length;
  const keys = new Uint32Array(count);
  let size = 0;
  const lows = axes.map((axis) => {
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < count; i++) {
      const value = axis[anchors[ids[i]]];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    size = Math.max(size, high - low);
    return low;
  });
  axes.forEach((axis, shift) => {
    const [low, scale] = [lows[shift], CELLS / size];
    for (let i = 0; i < count; i++) keys[i] |= spread(((axis[anchors[ids[i]]] - low) * scale) | 0) << shift;
  });
  sorter.sort(ids, keys, count);
  for (let from = 0, to = 0; from < count; from = to) {
    while (to < count && keys[to] === keys[from]) to++;
    if (to - from > CROWD && to - from < count) zOrder(ids.subarray(from, to), anchors, axes, sorter);
  }
}
