import { Scratch } from '../../spatial/matrix.js';

/**
 * A velocity, a move or a normal as a walker sees it. `up` is against its gravity, and `across` is square to that,
 * towards the right of the screen, or the bottom if gravity is sideways.
 */
export class Heading {
  across = 0.5;
  up = 0.5;

  set(across: number, up: number): this {
    this.across = across;
    this.up = up;
    return this;
  }
}

/** One walker's tick, while it is being worked out. Nothing in it outlasts the tick. */
export class Stride {
  id = 0;
  /** Unit vectors, in world coordinates. */
  readonly up = new Scratch();
  readonly across = new Scratch();
  /** Whether nothing pulls it down, so that it only slides along what it meets. */
  weightless = false;
  /** The least `up` of a normal that is ground, and how much the steepest ground rises in a unit across. */
  leastUp = 0.5;
  gradient = 0.5;
  stepHeight = 0.5;
  /** The shorter side of its box. */
  thickness = 0.5;
  /** How far ahead it looks to tell a step from a steep slope. */
  lookAhead = 0.5;
  /** How much its box has grown. */
  reach = 0.5;
  /** The speed that gravity adds in two ticks. Anything slower is rest, and does not bounce. */
  restingSpeed = 0.5;

  /** Where it began the tick, as a displacement, and how far its group has moved since. */
  readonly start = new Scratch();
  readonly inherited = new Scratch();
  /** The move that it sets out to make, and its velocity then. */
  readonly wish = new Heading();
  readonly wishedSpeed = new Heading();
  /** The speed across that it has kept from the ground that it left. */
  drift = 0.5;
  /** The ground that it began the tick on, or 0. */
  stoodOn = 0;
  /** Whether it has only just been put where it is, which may be on the ground. */
  placed = false;
  drops = false;
  /** The ledge that it has dropped from in an earlier tick, until it lands. */
  dropped = 0;

  readonly speed = new Heading();
  /** The solid under its feet, or 0, and the piece and the normal there. */
  ground = 0;
  piece = 0;
  readonly normal = new Heading();
  /** Whether it is held between two surfaces that are each too steep to stand on. */
  wedged = false;
  crushed = false;
  /** Whether it has grown too large for the tiles round it: as the tick began, and as it ends. */
  wasSqueezed = false;
  squeezed = false;
  /** Whether a solid that it could not get away from has gone right through it, leaving no overlap to show that. */
  overrun = false;
  /** Whether it has hit a ceiling, which it may have left again. */
  bumped = false;
  /** The solid whose motion it shares, or 0, and the displacement of that solid that it has followed. */
  carrier = 0;
  readonly followed = new Scratch();
  /** Its displacement before dynamic solids were parted. */
  readonly arrival = new Scratch();
  /** Whether the pass that is running has come to it. */
  visited = false;

  acrossOf(x: number, y: number): number {
    return x * this.across.x + y * this.across.y;
  }

  upOf(x: number, y: number): number {
    return x * this.up.x + y * this.up.y;
  }

  xOf(across: number, up: number): number {
    return across * this.across.x + up * this.up.x + 0;
  }

  yOf(across: number, up: number): number {
    return across * this.across.y + up * this.up.y + 0;
  }

  isFloor(normal: Heading): boolean {
    return normal.up >= this.leastUp;
  }

  /** An overhang within 45 degrees of level is a ceiling, and a steeper one a wall. */
  isCeiling(normal: Heading): boolean {
    return normal.up <= -0.707;
  }
}
