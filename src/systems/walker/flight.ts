import type { Bodies } from '../../spatial/bodies.js';
import { PROBE } from './gait.js';
import type { Gait } from './gait.js';
import type { Niches } from './niches.js';
import { Heading } from './stride.js';
import type { Obstacle, Surroundings } from './surroundings.js';

/** How many surfaces one move may meet. At the last it stops. */
const MAX_SLIDES = 8;

/** Takes a walker through the air, and along what it meets there. */
export class Flight {
  /** What is left of the move. */
  private readonly rest = new Heading();
  /** The normal of the last surface that it slid along or bounced off. */
  private readonly last = new Heading();

  constructor(
    private readonly around: Surroundings,
    private readonly gait: Gait,
    private readonly niches: Niches | undefined,
    private readonly bodies: Bodies,
    private readonly dt: number,
  ) {}

  /** The walker's own move, which changes its speed, and on which it may land and walk on. */
  fly(across: number, up: number): void {
    const { around, rest, last } = this;
    const { stride, normal } = around;
    const { speed } = stride;
    rest.set(across, up);
    last.set(0, 0);
    for (let n = 0, side = 0; n < MAX_SLIDES + around.count; n++) {
      const hit = this.advance();
      if (!hit) return;
      if (around.pushes(hit) || this.letsGo(hit)) continue;
      around.report(hit, -rest.across * normal.across - rest.up * normal.up);
      stride.bumped ||= stride.isCeiling(normal);
      const bounciness = this.bouncinessOf(hit);
      if (bounciness === 0 && this.slipsIn(hit)) continue;
      if (bounciness > 0 || stride.weightless) {
        this.reflect(rest, bounciness);
        this.reflect(speed, bounciness);
        // In a sharp corner each side turns it back into the other.
        const stuck = around.free === 0 && rest.across * last.across + rest.up * last.up < -1e-12;
        if (stuck && bounciness === 0 && around.piecewise) return void speed.set(0, 0);
        last.set(normal.across, normal.up);
        continue;
      }
      if (stride.isFloor(normal)) {
        if (speed.up > 0) this.deflect();
        else if (!this.land(hit)) return;
        continue;
      }
      if (stride.isCeiling(normal)) speed.up = Math.min(speed.up, 0);
      else if (side * normal.across < 0 && rest.up !== 0) return this.wedge(hit);
      else {
        if (speed.across * normal.across < 0) speed.across = 0;
        side = normal.across;
      }
      this.deflect();
    }
  }

  /** A move that something else gives it, which leaves its speed alone. */
  shove(across: number, up: number): void {
    this.rest.set(across, up);
    for (let n = 0; n < MAX_SLIDES && this.advance(); n++) this.slide();
  }

  private advance(): Obstacle | undefined {
    const { around, rest } = this;
    if (rest.across === 0 && rest.up === 0) return undefined;
    const hit = around.move(rest.across, rest.up);
    rest.set(rest.across * (1 - around.free), rest.up * (1 - around.free));
    return hit;
  }

  /** Whether its slide along what it has met has brought it into a gap. It then goes on as it set out to. */
  private slipsIn(hit: Obstacle): boolean {
    const { niches, rest } = this;
    const { stride, normal } = this.around;
    if (!niches || (stride.isFloor(normal) && !stride.weightless)) return false;
    const { across, up } = rest;
    const { across: outAcross, up: outUp } = normal;
    this.slide();
    const entered = niches.enter(hit, rest);
    const left = entered ? niches.left : 1;
    // The way that it has been put in is part of its move.
    const made = entered ? Math.min(PROBE, -(across * outAcross + up * outUp) * left) : 0;
    rest.set(across * left + outAcross * made, up * left + outUp * made);
    return entered;
  }

  private slide(): void {
    if (this.around.stride.weightless) this.reflect(this.rest, 0);
    else this.deflect();
  }

  /** Returns whether it is in the air again, with some of its move left. */
  private land(ground: Obstacle): boolean {
    const { gait, rest } = this;
    const { speed } = this.around.stride;
    gait.standOn(ground);
    speed.up = 0;
    rest.set(gait.walk(rest.across), 0);
    if (gait.wall) speed.across = 0;
    return rest.across !== 0;
  }

  /** Between two steep surfaces it can go no farther. It counts as standing there, or it could never jump out. */
  private wedge(hit: Obstacle): void {
    const { stride } = this.around;
    stride.speed.up = 0;
    if (this.rest.up > 0) return;
    this.gait.standOn(hit);
    stride.wedged = true;
  }

  /** Turns the rest of the move along the surface. Floors and ceilings keep its way across; a wall gives no lift. */
  private deflect(): void {
    const { rest } = this;
    const { stride, normal } = this.around;
    if (stride.isFloor(normal) || stride.isCeiling(normal)) {
      rest.up = (-rest.across * normal.across) / normal.up;
      return;
    }
    if (rest.across * normal.across < 0) rest.across = 0;
    this.reflect(rest, 0);
  }

  private reflect(heading: Heading, bounciness: number): void {
    const { normal } = this.around;
    const inwards = Math.min(heading.across * normal.across + heading.up * normal.up, 0) * (1 + bounciness);
    heading.set(heading.across - normal.across * inwards, heading.up - normal.up * inwards);
  }

  private bouncinessOf({ id }: Obstacle): number {
    const { stride, normal } = this.around;
    const { restitution } = this.bodies.solids.columns;
    const closing = -stride.speed.across * normal.across - stride.speed.up * normal.up;
    return closing > stride.restingSpeed + 1e-9 ? Math.max(restitution[id], restitution[stride.id]) : 0;
  }

  /** Ignores an obstacle that recedes, and those that move as one with it, whose sides would catch the walker. */
  private letsGo(hit: Obstacle): boolean {
    const { obstacles, count, piecewise } = this.around;
    if (!this.recedes(hit)) return false;
    for (let i = 0; i < count && piecewise && hit.moves; i++) {
      const { motion, dynamic } = obstacles[i];
      const apart = Math.abs(motion.x - hit.motion.x) + Math.abs(motion.y - hit.motion.y);
      obstacles[i].ignored ||= !dynamic && apart < 1e-9;
    }
    return (hit.ignored = true);
  }

  /** Whether the obstacle, which the walker sees where it began the tick, gets out of the way in time. */
  private recedes({ motion }: Obstacle): boolean {
    const { rest } = this;
    const { stride, normal } = this.around;
    if (stride.carrier !== 0) return false;
    const x = motion.x - stride.inherited.x;
    const y = motion.y - stride.inherited.y;
    const across = stride.acrossOf(x, y) - stride.drift * this.dt - rest.across;
    return across * normal.across + (stride.upOf(x, y) - rest.up) * normal.up < -1e-9;
  }
}
