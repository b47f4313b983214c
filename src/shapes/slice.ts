import { UNKNOWN_SIZE } from '../components/shape.js';
import type { ImageInfo } from '../components/shape.js';
import * as check from '../errors/check.js';

/** The margins of an image that do not stretch, in its source's pixels. */
export interface Slice {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

const SIDES = ['left', 'top', 'right', 'bottom'] as const;

export function toSlice(call: string, slice: number | Partial<Slice> | null, info: ImageInfo): Slice | null {
  if (slice === null) return null;
  if (typeof slice !== 'number')
    check.options(call, check.object(call, 'a slice that is no number', slice), SIDES);
  const [left, top, right, bottom] = SIDES.map((side) =>
    typeof slice === 'number'
      ? check.nonNegative(call, 'slice', slice)
      : check.nonNegative(call, `slice.${side}`, slice[side] ?? 0),
  );
  // A size that may be the stand-in is taken on trust. Drawing cuts margins to fit.
  if (info.frameWidth !== UNKNOWN_SIZE || info.width !== UNKNOWN_SIZE)
    check.between(call, "the slice's left plus right", left + right, 0, info.frameWidth);
  if (info.frameHeight !== UNKNOWN_SIZE || info.height !== UNKNOWN_SIZE)
    check.between(call, "the slice's top plus bottom", top + bottom, 0, info.frameHeight);
  return { left, top, right, bottom };
}
