// The seam for a plugin that moves shapes and finds their contacts itself, as a physics engine does.
import type { Columns, Component, Fields } from '../../ecs/component.js';
import type { Bounds, Point } from '../../math/types.js';

/** Where a shape's anchor is in the world, and its angle there in degrees. */
export interface Pose {
  x: number;
  y: number;
  angle: number;
}

/** A convex outline of x, y pairs, grown by a radius. One point makes a circle, and two a segment. */
export interface Piece {
  readonly points: readonly number[];
  readonly radius: number;
}

/** What the engine asks of a plugin that drives shapes. Its answers must follow from the game's state alone. */
export interface Driver {
  /** The driven shapes that touch, as pairs of ids, in any order. A pair may be there more than once. Give the same list until they or their contacts change, and then another. */
  pairs(): ArrayLike<number>;
  /** How one of those pairs touches. The normal is from `a` towards `b`. */
  contact(a: number, b: number): { normal: Point; depth: number; impulse: number };
  /** Called as `collision` begins: the time to drop the pairs of shapes that have gone. */
  prune?(): void;
  /** Told when a driven shape is moved by `teleport`. */
  teleported(id: number): void;
  /** Told in each tick in which a driven shape touches a solid that is no terrain. Neither stops the other. */
  metSolid?(id: number): void;
}

/** What such a plugin may ask of the engine. */
export interface Drive {
  /** As `world.columns`, for the plugin's own use. The game's changes to that component then count in `takeEdited`. */
  columns<F extends Fields>(component: Component<F>): Columns<F>;
  /**
   * The entities that the game may have moved, reshaped or changed in those components since this was last called; or
   * nothing, if any may have. It may name some needlessly, so no result can depend on it.
   */
  takeEdited(): number[] | undefined;
  /** Sets `pose` to the shape's. */
  read(id: number, pose: Pose): void;
  /** Puts the shape there. */
  write(id: number, pose: Pose): void;
  /** What the shape collides as, at its size in the world, with its anchor at 0, 0 and its angle at 0. */
  piecesOf(id: number): Piece[];
  /** Whether those may differ from when this was last asked. It may say so needlessly, so no result can depend on it. */
  reshaped(id: number): boolean;
  /** Whether the shape is in a driven group, and so is a part of that. */
  isPart(id: number): boolean;
  /**
   * The rects whose skins have `outlinesWithin`, and that are driven or are solids that are not pushed, in order of id.
   * Their contacts with driven shapes are the plugin's to find.
   */
  terrains(): number[];
  /** The pieces of one of those that meet a box, in the coordinates of `piecesOf`. */
  piecesWithin(id: number, box: Bounds): { walls: Piece[]; ledges: Piece[] };
}
