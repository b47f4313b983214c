import type { Point } from '../math/types.js';

/** What picking and collision need to know of elements that are projected onto the stage and not placed on it. */
export interface Projected {
  /** Grows whenever any outline may have changed. */
  readonly version: number;
  /** The z at which they lie among the top-level shapes. */
  readonly z: number;
  isElement(id: number): boolean;
  /** The element's outline as x, y pairs: one for a dot, two for a line, and none when it is behind the camera. */
  outline(id: number): number[];
  /** The elements under a point, front first. Unless `all` is set, those that a face covers may be left out. */
  pick(point: Point, includeHidden: boolean, all: boolean): number[];
}

/** The radius with which a mesh point is drawn and collides. */
export const DOT_RADIUS = 2;
