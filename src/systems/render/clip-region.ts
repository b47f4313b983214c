// What can be seen: the stage, and the clips of groups. A view is an upright box on the stage.
import type { Bounds } from '../../math/types.js';

/** A group's clip in one frame: a box in the group's coordinates, with corners that fit. */
export interface ClipRegion extends Bounds {
  readonly corner: number;
  /** From the group's coordinates to the stage. */
  readonly map: Float64Array;
  /** The clip round this one. */
  readonly parent: ClipRegion | undefined;
  /** Holds all that this clip and those round it let through. */
  readonly view: Bounds;
}

/** The upright box round what the map in `m` at `at` makes of a box. */
export function boxUnder(m: Float64Array, at: number, { x, y, width, height }: Bounds): Bounds {
  const a = m[at], b = m[at + 1], c = m[at + 2], d = m[at + 3]; // prettier-ignore
  return {
    x: a * x + c * y + m[at + 4] + Math.min(a * width, 0) + Math.min(c * height, 0),
    y: b * x + d * y + m[at + 5] + Math.min(b * width, 0) + Math.min(d * height, 0),
    width: Math.abs(a * width) + Math.abs(c * height),
    height: Math.abs(b * width) + Math.abs(d * height),
  };
}

/** The map that undoes the one in `m` at `at`. One that flattens the plane gives zeros. */
export function inverseOf(m: Float64Array, at: number): Float64Array {
  const [a, b, c, d, e, f] = m.subarray(at, at + 6);
  const size = a * d - b * c || Infinity;
  return Float64Array.of(d, -b, -c, a, c * f - d * e, b * e - a * f).map((each) => each / size);
}

/** A box round the view, in the coordinates that the map takes to the stage. */
export const viewIn = (view: Bounds, m: Float64Array, at: number): Bounds =>
  boxUnder(inverseOf(m, at), 0, view);

export const widened = ({ x, y, width, height }: Bounds, by: number): Bounds => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

/** The part that two boxes share, if it has any area. */
export function shared(a: Bounds, b: Bounds): Bounds | undefined {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** Whether a box under a map may show in the view. */
export const overlaps = (view: Bounds, m: Float64Array, at: number, box: Bounds): boolean =>
  shared(view, boxUnder(m, at, box)) !== undefined;

/** Nothing, if the clip lets nothing of the `outer` view through. */
export function regionOf(
  clip: Bounds & { corner: number },
  map: Float64Array,
  outer: Bounds,
  parent: ClipRegion | undefined,
): ClipRegion | undefined {
  const { width, height } = clip;
  const view = shared(outer, boxUnder(map, 0, clip));
  if (!view || width * height * (map[0] * map[3] - map[1] * map[2]) === 0) return undefined;
  return { ...clip, corner: Math.min(clip.corner, width / 2, height / 2), map, parent, view };
}
