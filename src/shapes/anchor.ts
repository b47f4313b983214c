import * as check from '../errors/check.js';

/** The point of a shape that `x` and `y` locate: its middle, or fractions of its width and height. */
export type Anchor = 'center' | readonly [number, number];

export function toAnchor(call: string, anchor: Anchor | null): readonly [number, number] | null {
  if (anchor === null) return null;
  if (anchor === 'center') return [0.5, 0.5];
  if (Array.isArray(anchor) && anchor.length === 2 && anchor.every(Number.isFinite)) return anchor;
  return check.expected(call, 'anchor', "'center' or two fractions such as [0.5, 1]", anchor);
}
