import type { IdSet } from '../../ecs/id-set.js';
import type { Bodies } from '../../spatial/bodies.js';
import { SKIN } from '../../spatial/convex.js';
import { Scratch } from '../../spatial/matrix.js';
import type { PairList } from '../../spatial/pair-list.js';
import type { Motion } from '../motion.js';
import type { ConstraintSolver } from './constraint-solver.js';
import { FREE } from './constraints.js';
import type { Constraints } from './constraints.js';
import { NEAR } from './solid-contacts.js';
import type { SolidContacts } from './solid-contacts.js';
import { GROUND } from './solids.js';

const BOUNCE_PASSES = 4;

/** Once solids are apart, changes their velocities so that those that touch bounce, or else stop closing. */
export class SolidVelocities {
  private readonly list: Constraints;
  private readonly pull = new Scratch();
  /** Set by `measure`. */
  private closing = 0.5;
  /** For `resumeApproach`: how far apart the two ended. */
  private gap = 0.5;

  constructor(
    private readonly bodies: Bodies,
    private readonly motion: Motion,
    private readonly pairs: PairList,
    private readonly contacts: SolidContacts,
    private readonly solver: ConstraintSolver,
    private readonly supported: IdSet,
    private readonly dt: number,
  ) {
    this.list = contacts.list;
  }

  solve(pressed: IdSet): void {
    const { list, solver, bodies, dt } = this;
    const { a, b, normalX, normalY, target, impulse } = list;
    const { changes } = solver;
    const { restitution } = bodies.solids.columns;
    let bouncy = false;
    for (let i = 0; i < list.count; i++) {
      const gain =
        (changes[b[i] * 2] - changes[a[i] * 2]) * normalX[i] +
        (changes[b[i] * 2 + 1] - changes[a[i] * 2 + 1]) * normalY[i];
      this.gap = gain - target[i];
      if (list.piled[i] !== 0 && (a[i] === 0 || b[i] === 0) && impulse[i] === 0) this.resumeApproach(i);
      // A contact that bore a load outlasts a small gap, or a pile's every tremor would drop what it holds up.
      target[i] = impulse[i] > 0 || this.gap < (list.previous[i] > 0 ? NEAR : SKIN) ? 0 : FREE;
      bouncy ||= restitution[this.pairs.a[list.pair[i]]] + restitution[this.pairs.b[list.pair[i]]] > 0;
    }
    if (bouncy) this.findSupported();
    for (let pass = 0; bouncy && pass < BOUNCE_PASSES; pass++) {
      bouncy = false;
      for (let i = 0; i < list.count; i++) if (target[i] !== FREE && this.bounce(i)) bouncy = true;
    }
    for (let i = 0; i < list.count; i++) {
      if (target[i] === FREE) continue;
      this.measure(i);
      // As a distance in one tick, so that the same impulses start both solves.
      target[i] = this.closing * dt;
    }
    solver.solveVelocities();
    const { x, y } = bodies.velocities.columns;
    for (let k = 0; k < pressed.count; k++) {
      const id = pressed.ids[k];
      if (!bodies.velocities.has(id)) continue;
      x[id] += changes[id * 2] / dt;
      y[id] += changes[id * 2 + 1] / dt;
    }
  }

  /**
   * Where a body's travel was stopped by an immovable and its pile has lifted it off again, it gets back the speed
   * of that approach. The lift alone would leave it with a velocity while it stays in one place.
   */
  private resumeApproach(i: number): void {
    const { list, bodies } = this;
    const { starts, arrivals } = this.contacts;
    const id = list.a[i] || list.b[i];
    const x = id === list.a[i] ? list.normalX[i] : -list.normalX[i];
    const y = id === list.a[i] ? list.normalY[i] : -list.normalY[i];
    const approach =
      (arrivals[id * 2] - starts[id * 2]) * x + (arrivals[id * 2 + 1] - starts[id * 2 + 1]) * y;
    const speed = Math.min(approach, this.gap) / this.dt;
    if (!(speed > 0) || !bodies.velocities.has(id)) return;
    this.measure(i);
    if (Math.abs(this.closing) > 1e-9) return;
    bodies.velocities.columns.x[id] += x * speed;
    bodies.velocities.columns.y[id] += y * speed;
  }

  private measure(i: number): void {
    const { bodies, list, pairs } = this;
    const { x, y } = bodies.velocities.columns;
    this.closing = 0;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const id = (sign === 1 ? pairs.a : pairs.b)[list.pair[i]];
      if (bodies.isKinematic(id)) {
        bodies.motion.pathOf(id);
        this.closing +=
          (sign * (bodies.path.x * list.normalX[i] + bodies.path.y * list.normalY[i])) / this.dt;
      } else if (bodies.isDynamic(id) && bodies.velocities.has(id))
        this.closing += sign * (x[id] * list.normalX[i] + y[id] * list.normalY[i]);
    }
  }

  /** Whether `upper` stands on `lower` at constraint `i`, and that in the end on something immovable. */
  private standsOn(upper: number, lower: number, i: number): boolean {
    const { pull, list } = this;
    if (upper === 0 || (lower !== 0 && this.supported.flags[lower] === 0)) return false;
    this.motion.pullOn(upper, pull);
    const down = (pull.x * list.normalX[i] + pull.y * list.normalY[i]) * (upper === list.a[i] ? 1 : -1);
    return down > GROUND * Math.sqrt(pull.x * pull.x + pull.y * pull.y);
  }

  private findSupported(): void {
    const { supported, list } = this;
    const { a, b, target } = list;
    for (let known = -1; known !== supported.count;) {
      known = supported.count;
      for (let i = 0; i < list.count; i++) {
        if (target[i] === FREE) continue;
        if (supported.flags[a[i]] === 0 && this.standsOn(a[i], b[i], i)) supported.add(a[i]);
        if (supported.flags[b[i]] === 0 && this.standsOn(b[i], a[i], i)) supported.add(b[i]);
      }
    }
  }

  /** Impacts are taken one by one, so that a blow passes down a row of balls. Returns whether there was one. */
  private bounce(i: number): boolean {
    const { bodies, list, pairs, pull } = this;
    const { restitution } = bodies.solids.columns;
    const bounciness = Math.max(restitution[pairs.a[list.pair[i]]], restitution[pairs.b[list.pair[i]]]);
    if (bounciness === 0) return false;
    const a = list.a[i];
    const b = list.b[i];
    const normalX = list.normalX[i];
    const normalY = list.normalY[i];
    this.measure(i);
    // What gravity adds in a tick or two is rest, not impact, and does not bounce.
    for (let side = 0; side < 2; side++) {
      this.motion.pullOn(side === 0 ? a : b, pull);
      if (this.closing <= 2 * this.dt * Math.sqrt(pull.x * pull.x + pull.y * pull.y) + 1e-9) return false;
    }
    const { x, y } = bodies.velocities.columns;
    // A support is held still, or the ground would take the blow. One that is in flight towards the other is not.
    const heldA = this.standsOn(b, a, i) && x[a] * normalX + y[a] * normalY <= this.closing / 2;
    const heldB = !heldA && this.standsOn(a, b, i) && -(x[b] * normalX + y[b] * normalY) <= this.closing / 2;
    const lightA = heldA ? 0 : this.solver.lightness[a];
    const lightB = heldB ? 0 : this.solver.lightness[b];
    const impulse = (this.closing * (1 + bounciness)) / (lightA + lightB);
    if (bodies.velocities.has(a)) {
      x[a] -= normalX * impulse * lightA;
      y[a] -= normalY * impulse * lightA;
    }
    if (bodies.velocities.has(b)) {
      x[b] += normalX * impulse * lightB;
      y[b] += normalY * impulse * lightB;
    }
    return true;
  }
}
