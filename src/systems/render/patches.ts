import type { ShapeData } from '../../components/shape-data.js';
import { clamp } from '../../math/scalar.js';
import type { Bounds } from '../../math/types.js';
import type { BetweenTicks } from './between-ticks.js';
import { viewIn, widened } from './clip-region.js';
import * as draw from './draw-list.js';
import type { DrawList, Run } from './draw-list.js';

const NO_SLICE = { left: 0, top: 0, right: 0, bottom: 0 };
/** An image is cut this far outside the view, in stage units, so that its new edges never show. */
const OVERSCAN = 16;

/** Two margins, shrunk together if the frame is too short for them. */
function fit(near: number, far: number, frame: number): [near: number, far: number, frame: number] {
  const share = Math.min(frame / (near + far), 1);
  return [near * share, far * share, frame];
}

interface Source {
  readonly data: ShapeData;
  readonly last: BetweenTicks;
  readonly list: DrawList;
}

/** Lays out an image item that is sliced or repeats. Given a `view`, one that repeats is cut down to it, and may scroll. */
export function addPatches({ data, last, list }: Source, id: number, at: number, view?: Bounds): void {
  const { items } = list;
  const { frameWidth, frameHeight } = data.images[data.sprite.source[id]];
  const { left, top, right, bottom } = data.slicings.has(id) ? data.slicings.read(id) : NO_SLICE;
  const margins = [fit(left, right, frameWidth), fit(top, bottom, frameHeight)];
  const repeats = data.repeats(id);
  // Where there is no room for the corners, all of them shrink alike, and so keep their proportions.
  const scale = Math.min(
    1,
    ...margins.map(([near, far], i) => items[at + draw.WIDTH + i] / (near + far) || 0),
  );
  const seen = view && repeats && viewIn(widened(view, OVERSCAN), items, at);

  const runOf = (axis: 0 | 1): Run => {
    const [near, far, frame] = margins[axis];
    const length = items[at + draw.WIDTH + axis];
    const run = {
      near: near * scale,
      far: far * scale,
      sourceNear: near / frame,
      sourceFar: far / frame,
      tiles: 1,
      phase: 0,
      size: frame * scale,
    };
    if (!repeats) return near + far > 0 ? run : { ...run, size: length };
    const size = data.tileSizeOf(id, axis === 0);
    const tile = (Math.max(frame - near - far, 1) * size) / frame;
    const [start, end] = [run.near, length - run.far];
    // Only the middle is cut. A margin that is then cut off from it is out of view, and is dropped.
    const from = seen ? clamp(axis === 0 ? seen.x : seen.y, start, end) : start;
    const to = seen ? clamp(axis === 0 ? seen.x + seen.width : seen.y + seen.height, from, end) : end;
    if (from > start) run.near = 0;
    if (to < end) run.far = 0;
    items[at + draw.X + axis] = from - run.near;
    items[at + draw.WIDTH + axis] = run.near + (to - from) + run.far;
    const passed = (from - start - (view ? last.offsetOf(id, axis, tile) : 0)) / tile;
    return {
      ...run,
      tiles: (to - from) / tile,
      phase: passed - Math.floor(passed),
      size: near + far > 0 ? Math.max(size, run.size) : size,
    };
  };
  items[at + draw.EXTRA] = list.extras.push({ runs: [runOf(0), runOf(1)], repeats });
}
