import type { Entity, Point, Shape } from 'escapement';
import type { GrabOptions, JointOptions, JointReading } from './joints/options.js';

/** What `game.use(physics())` gives. Points are in the world, and turns are counter-clockwise. */
export interface Physics {
  /** Pushes a body through the next step, at its centre of mass or at a point. Call it in each tick that the force lasts. */
  readonly force: (shape: Shape, force: Point, at?: Point) => void;
  /** Adds momentum to a body, at its centre of mass or at a point. `Velocity` and `Spin` show it at once. */
  readonly impulse: (shape: Shape, impulse: Point, at?: Point) => void;
  /** Turns a body through the next step, by a force times a distance. */
  readonly torque: (shape: Shape, torque: number) => void;
  /** Adds angular momentum: an impulse times a distance. */
  readonly angularImpulse: (shape: Shape, impulse: number) => void;
  /** A body's mass, as it is now. */
  readonly massOf: (shape: Shape) => number;
  /** Joins two bodies as they stand, or one to the world, which is `null`. It gives an entity with a `Joint`, which goes when either body does. */
  readonly joint: <Type extends keyof JointOptions>(
    type: Type,
    a: Shape | null,
    b: Shape | null,
    options?: JointOptions[Type],
  ) => Entity;
  /** Where a joint's anchors are, and how far it has turned or stretched. */
  readonly readJoint: (joint: Entity) => JointReading;
  /** Lets the mouse and fingers drag and throw dynamic bodies, until the entity that it gives is removed or its scene is left. */
  readonly grab: (options?: GrabOptions) => Entity;
  /** The bodies that pointers hold. */
  readonly grabbed: () => Shape[];
}
