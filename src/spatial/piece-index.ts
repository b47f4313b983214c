// A long run of pieces gets a box round every 16 pieces and round every 256, so that a search can skip them.
// Neighbours in a run are neighbours in space, since outlines are cut in order. The boxes are kept in `blocks` at
// the offset of their first piece, each as left, top, right, bottom and the offset just past it, or 0 for none.
import { grown } from '../ecs/grow.js';
import { END, LEFT } from './pieces.js';
import type { Pieces } from './pieces.js';

/** A run that takes more numbers than this, some 50 trapezoids, is indexed. */
export const LONG_RUN = 1024;
const SMALL = 0;
const LARGE = 5;
const PAST = 4;

export function indexRun(pieces: Pieces, start: number, end: number): void {
  const blocks = (pieces.blocks = grown(pieces.blocks, end));
  const { data } = pieces;
  for (let p = start, n = 0, small = 0, large = 0; p < end; p = data[p + END] | 0, n++) {
    blocks[p + SMALL + PAST] = blocks[p + LARGE + PAST] = 0;
    if (n % 16 === 0) empty(blocks, (small = p + SMALL));
    if (n % 256 === 0) empty(blocks, (large = p + LARGE));
    include(blocks, small, data, p + LEFT);
    include(blocks, large, data, p + LEFT);
    blocks[small + PAST] = blocks[large + PAST] = data[p + END];
  }
}

/** The first piece of an indexed run, from `p` on, whose box meets `window`; or else `end`. */
export function nextWithin({ data, blocks }: Pieces, p: number, end: number, window: Float64Array): number {
  while (p < end) {
    if (blocks[p + LARGE + PAST] !== 0 && misses(blocks, p + LARGE, window)) p = blocks[p + LARGE + PAST] | 0;
    else if (blocks[p + SMALL + PAST] !== 0 && misses(blocks, p + SMALL, window))
      p = blocks[p + SMALL + PAST] | 0;
    else if (misses(data, p + LEFT, window)) p = data[p + END] | 0;
    else break;
  }
  return p;
}

/** Sets `box` to the one round any run. */
export function boundRun({ data, blocks }: Pieces, start: number, end: number, box: Float64Array): void {
  empty(box, 0);
  if (end - start > LONG_RUN)
    for (let p = start; p < end; p = blocks[p + LARGE + PAST] | 0) include(box, 0, blocks, p + LARGE);
  else for (let p = start; p < end; p = data[p + END] | 0) include(box, 0, data, p + LEFT);
}

function empty(box: Float64Array, at: number): void {
  box[at] = box[at + 1] = Infinity;
  box[at + 2] = box[at + 3] = -Infinity;
}

function include(box: Float64Array, at: number, other: Float64Array, from: number): void {
  box[at] = Math.min(box[at], other[from]);
  box[at + 1] = Math.min(box[at + 1], other[from + 1]);
  box[at + 2] = Math.max(box[at + 2], other[from + 2]);
  box[at + 3] = Math.max(box[at + 3], other[from + 3]);
}

function misses(box: Float64Array, at: number, window: Float64Array): boolean {
  return box[at] > window[2] || box[at + 2] < window[0] || box[at + 1] > window[3] || box[at + 3] < window[1];
}
