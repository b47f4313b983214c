import type { Point, Shape } from 'escapement';

/** What `game.use(physics())` gives. Points are in the world, and turns are counter-clockwise. */
export interface Physics {
  /** Pushes a body through the next step, at its centre of mass or at a point. Call it in each tick that the force lasts. */
  readonly force: (shape: Shape, force: Point, at?: Point) => void;
  /** Adds momentum to a body at the start of the next step. */
  readonly impulse: (shape: Shape, impulse: Point, at?: Point) => void;
  /** Turns a body through the next step, by a force times a distance. */
  readonly torque: (shape: Shape, torque: number) => void;
  /** Adds angular momentum: an impulse times a distance. */
  readonly angularImpulse: (shape: Shape, impulse: number) => void;
  /** A body's mass, as it is now. */
  readonly massOf: (shape: Shape) => number;
}
