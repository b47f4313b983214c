import { INSIDE } from '../collision/ledge-tops.js';
import type { Stairs } from './stairs.js';
import { Heading } from './stride.js';
import { UNDERFOOT } from './surroundings.js';
import type { Obstacle, Surroundings } from './surroundings.js';

/** A surface this near counts as touched. */
export const PROBE = 0.01;
/** A walk is cut into about this many paces at most, and may meet as many surfaces again. */
const MAX_PACES = 64;
/** So many of them may be cut short to look for a gap. */
const MAX_BRINKS = 32;
/** By this much a step may be higher than `stepHeight`, for rounding's sake. */
const STEP_SLACK = 1e-3;

/** Takes a walker along the ground, up and down slopes and steps. */
export class Gait {
  /** Set by `walk`: the wall that stopped it. */
  wall: Obstacle | undefined = undefined;
  private readonly saved = new Heading();

  constructor(
    private readonly around: Surroundings,
    private readonly stairs: Stairs,
    private readonly findsGaps: boolean,
  ) {}

  /** Walks until a wall stops it or the ground ends. Returns what is then left of the move, which is 0 at a wall. */
  walk(across: number): number {
    const { around } = this;
    const { stride, normal } = around;
    const { stepHeight, gradient } = stride;
    const sign = Math.sign(across);
    let left = Math.abs(across);
    // In one pace no slope falls farther than a step, so that any longer drop is a real one.
    const pace = Math.max(Math.max(stepHeight, 1) / Math.max(gradient, 1), left / MAX_PACES);
    this.wall = undefined;
    for (let n = 0; n < 2 * MAX_PACES && left > 1e-12; n++) {
      if (stride.ground === 0) return left * sign;
      const length = Math.min(left, pace, n < MAX_BRINKS ? this.toBrink(sign) : Infinity);
      const slope = stride.isFloor(stride.normal) ? (-sign * stride.normal.across) / stride.normal.up : 0;
      const hit = around.move(sign * length, length * slope);
      const rest = length * (1 - around.free);
      let risen = Math.max((length - rest) * slope, 0);
      left -= length - rest;
      if (hit && stride.isFloor(normal)) {
        this.standOn(hit);
        continue;
      }
      if (hit && this.isStep(hit, sign)) {
        risen += this.lift();
        around.move(sign * rest, 0);
        left -= rest * around.free;
      } else if (hit && !around.pushes(hit)) {
        around.report(hit, rest * Math.abs(normal.across));
        this.wall = hit;
        left = 0;
      }
      this.snap(risen + Math.max(stepHeight, length * gradient));
    }
    return 0;
  }

  /** Brings the walker down to ground that is within `distance`. If there is none, it is in the air. */
  snap(distance: number): Obstacle | undefined {
    const { around } = this;
    const { stride, normal, position } = around;
    const { x, y } = position;
    const hit = around.move(0, -distance - PROBE);
    // A round foot meets the corner of a step at a steep angle, and may stand there as a square one would.
    if (hit && (stride.isFloor(normal) || this.isStep(hit, -Math.sign(normal.across)))) {
      if (around.sunk <= INSIDE && stride.isFloor(normal)) around.displace(0, around.sunk / normal.up);
      this.standOn(hit);
      return hit;
    }
    position.set(x, y);
    stride.ground = 0;
    return undefined;
  }

  /** Makes the obstacle, with the last normal, the walker's ground. */
  standOn(obstacle: Obstacle): void {
    const { stride, normal, roles } = this.around;
    stride.ground = obstacle.id;
    stride.piece = this.around.piece;
    stride.normal.set(normal.across, normal.up);
    if (obstacle.dynamic && !stride.weightless) roles[obstacle.link] = UNDERFOOT;
  }

  /** Whether what the last cast met is no higher than a step: raised by that, the walker clears it or can stand on it. */
  isStep(hit: Obstacle, sign: number): boolean {
    const { around, saved } = this;
    const { stride, normal, position } = around;
    if (stride.stepHeight === 0) return false;
    const { x, y } = position;
    saved.set(normal.across, normal.up);
    const stair = this.stairs.isCorner(hit, sign);
    const lifted = this.lift();
    const blocked = around.move(sign * stride.lookAhead, 0) !== undefined;
    const gains = around.free * stride.lookAhead > STEP_SLACK;
    let found = !blocked || (gains && stair);
    if (!found && gains && around.move(0, -lifted)) {
      const height = lifted * (1 - around.free);
      found =
        stride.isFloor(normal) &&
        height > STEP_SLACK &&
        height + around.contactHeight() <= stride.stepHeight + STEP_SLACK;
    }
    position.set(x, y);
    normal.set(saved.across, saved.up);
    return found;
  }

  /** How far it is to the end of the level piece underfoot. A pace past that might clear a gap that the walker fits. */
  private toBrink(sign: number): number {
    const { around } = this;
    const { ground, piece, normal } = around.stride;
    const obstacle = this.findsGaps && Math.abs(normal.across) < 1e-6 ? around.find(ground) : undefined;
    const distance = obstacle ? around.distancePast(obstacle, piece, normal, sign) : 0;
    // At the very brink, it would be a toss-up whether this piece or the next is underfoot.
    return distance > 0 ? distance + PROBE : Infinity;
  }

  /** Raises the walker by a step, or up to a ceiling, and returns how far. */
  private lift(): number {
    const { around } = this;
    const { stepHeight } = around.stride;
    for (let hit = around.cast(0, stepHeight); hit && around.pushes(hit);) hit = around.cast(0, stepHeight);
    around.displace(0, stepHeight * around.free);
    return stepHeight * around.free;
  }
}
