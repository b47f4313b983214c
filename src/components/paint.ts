// How a shape is painted beyond a plain fill and stroke. Only shapes that ask for one of these have it.
import { defineBuiltIn } from '../ecs/component.js';

const SIZE = { type: 'f64', min: 0 } as const;

export const BLENDS = ['normal', 'add', 'multiply'] as const;

/** How a shape's colours combine with what lies behind it. A shape without one follows its group. */
export const Blending = defineBuiltIn('Blending', { mode: BLENDS });

/** On a group: the box, in its own coordinates, outside which its children are neither drawn nor picked. */
export const Clipping = defineBuiltIn('Clipping', {
  x: 'f64',
  y: 'f64',
  width: SIZE,
  height: SIZE,
  corner: SIZE,
});

/** On an image: the margins, in its source's pixels, that do not stretch. */
export const Slicing = defineBuiltIn('Slicing', { left: SIZE, top: SIZE, right: SIZE, bottom: SIZE });

/** On an image: where one tile's top left lies in its frame, and the size of a tile. A side of 0 has not been given. */
export const Tiling = defineBuiltIn('Tiling', {
  repeat: 'bool',
  x: 'f64',
  y: 'f64',
  width: SIZE,
  height: SIZE,
});

// The bits of `Style.filled`. Geometry asks only whether it is zero, so either one makes an arc a pie.
export const BY_COLOR = 1;
export const BY_GRADIENT = 2;

/** A gradient, checked, with its defaults filled in. Replaced whole, never edited. */
export interface Ramp {
  /** What was given, as JSON: for reading back, and for the hash. */
  readonly json: string;
  /** 0xRRGGBBAA. */
  readonly colors: readonly number[];
  readonly stops: readonly number[];
  readonly radial: boolean;
  /**
   * Takes fractions u, v of the frame to (u × [0] + [2], v × [1] + [3]). The place among the stops is the
   * length of that if it is radial, and otherwise the sum of its two parts.
   */
  readonly map: readonly number[];
}
