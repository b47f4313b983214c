import type { Point, Shape, StateHasher } from 'escapement';
import type { Spread } from './mass.js';
import type { Bulk } from './geometry/bulk.js';

export const NONE = -1;

/** What Rapier was last told of a body, or last said. A shape that differs from this has been edited. */
export class BodyRecord {
  /** The handle of its collider; `NONE` while it has no size, and for a terrain. */
  collider = NONE;
  /** Sums up its pieces. */
  form = 0;
  /** What its collider is made of. It is replaced and never edited. */
  bulk: Bulk | undefined = undefined;
  x = 0.5;
  y = 0.5;
  angle = 0.5;
  vx = 0.5;
  vy = 0.5;
  spin = 0.5;
  /** See `Settings`. The list is replaced and never edited. */
  settings: readonly number[] = [];
  /** Nothing, unless it is dynamic. */
  spread: Spread | undefined = undefined;
  /** Where it was, and how fast, when it was last seen to be slow. */
  crept: Readonly<Point & { speed: number }> | undefined = undefined;
  asleep = false;
  /** Whether the game put it to sleep for the last step. */
  lulled = false;
  /** Whether it was made asleep, and is in its first step, which it spends awake and weightless. */
  dozing = false;
  teleported = false;
  /** Whether Rapier's body is to be removed, even if the shape has a `Body` by then. */
  gone = false;
  /** The last step in which it was awake. */
  stepped = 0;

  constructor(
    readonly shape: Shape,
    readonly id: number,
    readonly handle: number,
  ) {}

  copy(): BodyRecord {
    const copy = new BodyRecord(this.shape, this.id, this.handle);
    copy.collider = this.collider;
    copy.form = this.form;
    copy.bulk = this.bulk;
    copy.x = this.x;
    copy.y = this.y;
    copy.angle = this.angle;
    copy.vx = this.vx;
    copy.vy = this.vy;
    copy.spin = this.spin;
    copy.settings = this.settings;
    copy.crept = this.crept;
    copy.spread = this.spread;
    copy.lulled = this.lulled;
    copy.dozing = this.dozing;
    copy.gone = this.gone;
    copy.asleep = this.asleep;
    copy.teleported = this.teleported;
    copy.stepped = this.stepped;
    return copy;
  }

  /** The rest has gone into the space's `trail`. */
  hash(hasher: StateHasher): void {
    hasher.number(this.id * 16 + +this.gone * 8 + +this.lulled * 4 + +this.asleep * 2 + +this.teleported);
    if (this.dozing) hasher.number(-1);
  }
}
