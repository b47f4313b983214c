import type { Point, Term } from 'escapement';

/** What every joint takes. */
export interface CommonJointOptions {
  /** The world point at which it is fastened. Default: the centre of `b`, or of the one body. */
  x?: number;
  y?: number;
  /** Whether the two bodies collide with each other. Default: `false`. */
  collide?: boolean;
}

/** The limits and the motor of a revolute joint, in degrees, or of a prismatic one, in stage units. */
export interface MotorJointOptions extends CommonJointOptions {
  /** How far it may go, from the pose at joining. Default: no limit. */
  min?: number;
  max?: number;
  /** Drives it at so much a second. 0 is a brake. Beside a target, it is the top speed. */
  motorSpeed?: number;
  /** Drives it to this angle or distance, and holds it there. */
  motorTarget?: number;
  /** The motor's greatest force or torque. Default: enough to lift the two bodies 20 times over. */
  motorForce?: number;
}

/** The ends of a rope or a spring. Its `x y` is the end on the world or, between two bodies, that on `a`. */
export interface TetherJointOptions extends CommonJointOptions {
  /** The world points at which it is tied. Default: the bodies' centres. */
  anchorA?: Point;
  anchorB?: Point;
  /** A rope's greatest length, or a spring's at rest. Default: the distance between the anchors. */
  length?: number;
}

/** The options of each type of joint. */
export interface JointOptions {
  /** A hinge or an axle. */
  revolute: MotorJointOptions;
  /** A slider, along a direction in the world that then turns with `a`. Default: to the right. */
  prismatic: MotorJointOptions & { axis?: Point };
  /** A weld. */
  fixed: CommonJointOptions;
  /** Keeps two points from parting beyond a length. */
  rope: TetherJointOptions;
  /** Swings `frequency` times a second, 2 by default, at any mass. A `dampingRatio` of 1 leaves no swing. Default: 0.3. */
  spring: TetherJointOptions & { frequency?: number; dampingRatio?: number };
}

/** A joint as it stands. */
export interface JointReading {
  /** Its anchor on each side, in the world. */
  readonly a: Point;
  readonly b: Point;
  /** How far it has turned since it was joined, in degrees. */
  readonly angle: number;
  /** How far apart its anchors are. For a prismatic joint this is along the axis, and may be negative. */
  readonly distance: number;
}

/** How pointers drag bodies. */
export interface GrabOptions {
  /** Only bodies that have this component, or match all of these terms. */
  with?: Term | readonly Term[];
  /** How tightly a body follows, as the frequency of a spring. Default: 5. */
  frequency?: number;
  /** The most that the pull can accelerate a body. Default: 49,000, which is 50 times the usual gravity. */
  acceleration?: number;
}
