import { math } from 'escapement';
import type { Point, Pose, Shape } from 'escapement';
import type { Box, Edge } from '../geometry/convex.js';

/** A terrain is given to Rapier in square cells of this side, in its own coordinates. */
export const CELL = 512;
/** Each patch has this much of its neighbours too, so that a body never meets the place where it was cut off. */
export const OVERLAP = 64;

/** One of Rapier's colliders: all the walls of a patch, or one ledge. */
export interface Slab {
  readonly handle: number;
  /** The terrain's. */
  readonly id: number;
  readonly cell: Box;
  /** Its place in the terrain. */
  readonly place: Readonly<Point & { turn: number }>;
  /** The edges of a ledge. */
  readonly ledge: readonly Edge[] | undefined;
}

/** What a terrain has in one cell. It is replaced and never edited, so snapshots share it. */
export interface Patch {
  readonly column: number;
  readonly row: number;
  /** Sums up its pieces. */
  readonly form: number;
  readonly slabs: readonly Slab[];
}

/** Where a terrain is. */
export class Frame {
  private readonly cos: number;
  private readonly sin: number;

  constructor(readonly pose: Readonly<Pose>) {
    this.cos = math.cosDeg(pose.angle);
    this.sin = math.sinDeg(pose.angle);
  }

  /** A direction in the world, in its coordinates. */
  along(x: number, y: number): Point {
    return { x: x * this.cos - y * this.sin, y: x * this.sin + y * this.cos };
  }

  into({ x, y }: Point): Point {
    return this.along(x - this.pose.x, y - this.pose.y);
  }

  outOf({ x, y }: Point): Point {
    return { x: this.pose.x + x * this.cos + y * this.sin, y: this.pose.y + y * this.cos - x * this.sin };
  }
}

/** A rect whose skin gives its outlines a box at a time, as a tile layer's does. */
export interface Terrain {
  readonly shape: Shape;
  /** Its body, if that is kinematic, or else `NONE`. A new collider on a static body would wake all that lies on that. */
  readonly parent: number;
  readonly patches: Map<number, Patch>;
  frame: Frame;
  settings: readonly number[];
  /** A cache: whether the patches are known to be as the skin now has them. */
  checked: boolean;
}
