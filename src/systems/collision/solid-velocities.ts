import type { IdSet } from '../../ecs/id-set.js';
import type { World } from '../../ecs/world.js';
import type { Bodies } from '../../spatial/bodies.js';
import { SKIN } from '../../spatial/convex.js';
import { Scratch } from '../../spatial/matrix.js';
import type { PairList } from '../../spatial/pair-list.js';
import type { Motion } from '../motion.js';
import type { ConstraintSolver } from './constraint-solver.js';
import { FREE } from './constraints.js';
import type { Constraints } from './constraints.js';
import { Impacts } from './impacts.js';
import { NEAR } from './solid-contacts.js';
import type { SolidContacts } from './solid-contacts.js';
import { GROUND } from './solids.js';

export const LEAST_MASS = 1e-9;
/** Without `rules.elasticSolids`. */
const BOUNCE_PASSES = 4;

/** Once solids are apart, changes their velocities so that those that touch bounce, or else stop closing. */
export class SolidVelocities {
  private readonly list: Constraints;
  private readonly impacts: Impacts | undefined;
  private readonly response = new Float64Array(4);
  private readonly pull = new Scratch();
  /** Set by `measure`. */
  private closing = 0.5;
  /** For `resumeApproach`: how far apart the two ended. */
  private gap = 0.5;

  constructor(
    world: World,
    private readonly bodies: Bodies,
    private readonly motion: Motion,
    private readonly pairs: PairList,
    private readonly contacts: SolidContacts,
    private readonly solver: ConstraintSolver,
    private readonly supported: IdSet,
    private readonly dt: number,
  ) {
    this.list = contacts.list;
    this.impacts = world.rules.elasticSolids
      ? new Impacts(world.arena, this.list, solver.changes)
      : undefined;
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
    if (bouncy && this.impacts) this.bounceAll(this.impacts, pressed);
    else if (bouncy) this.bounceInOrder();
    for (let i = 0; i < list.count; i++) {
      if (target[i] === FREE) continue;
      this.measure(i);
      // As a distance in one tick, so that the same impulses start both solves.
      target[i] = this.closing * dt;
    }
    solver.solveVelocities();
    this.addChanges(pressed, dt);
  }

  /** Adds the solver's changes, divided by `time`, to the velocities. */
  private addChanges(pressed: IdSet, time: number): void {
    const { bodies } = this;
    const { changes } = this.solver;
    const { x, y } = bodies.velocities.columns;
    for (let k = 0; k < pressed.count; k++) {
      const id = pressed.ids[k];
      if (!bodies.velocities.has(id)) continue;
      x[id] += changes[id * 2] / time;
      y[id] += changes[id * 2 + 1] / time;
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
        if (supported.flags[a[i]] === 0 && this.standsOn(a[i], b[i], i) && this.bears(i)) supported.add(a[i]);
        if (supported.flags[b[i]] === 0 && this.standsOn(b[i], a[i], i) && this.bears(i)) supported.add(b[i]);
      }
    }
  }

  /** A body that is landing, bouncing off or sliding over a slope has a speed up or down, and would pass it on for ever. */
  private bears(i: number): boolean {
    if (!this.impacts) return true;
    this.measure(i);
    const { list, pull } = this;
    const slant = Math.abs(pull.x * list.normalY[i] - pull.y * list.normalX[i]);
    return (
      slant <= 1e-3 * (Math.abs(pull.x) + Math.abs(pull.y)) && Math.abs(this.closing) <= this.restingSpeed(i)
    );
  }

  /** What gravity adds in a tick or two is rest, not impact. Under a load, it may come from any side. */
  private restingSpeed(i: number): number {
    const { list, pull } = this;
    let most = 0;
    for (let side = 0; side < 2; side++) {
      this.motion.pullOn(side === 0 ? list.a[i] : list.b[i], pull);
      const along = Math.abs(pull.x * list.normalX[i] + pull.y * list.normalY[i]);
      most = Math.max(most, list.previous[i] > 0 ? Math.sqrt(pull.x * pull.x + pull.y * pull.y) : along);
    }
    return 2 * this.dt * most + 1e-9;
  }

  private bouncinessOf(i: number): number {
    const { list, pairs } = this;
    const { restitution } = this.bodies.solids.columns;
    return Math.max(restitution[pairs.a[list.pair[i]]], restitution[pairs.b[list.pair[i]]]);
  }

  private bounceAll(impacts: Impacts, pressed: IdSet): void {
    const { list, bodies, pairs, solver } = this;
    const { order, ends, target } = list;
    this.supported.clear();
    this.findSupported();
    for (let k = 0; k < pressed.count; k++)
      solver.changes.fill(0, pressed.ids[k] * 2, pressed.ids[k] * 2 + 2);
    for (let island = 0, from = 0; island < solver.islands; from = ends[island++]) {
      let driven = false;
      for (let k = from; k < ends[island]; k++) {
        const i = order[k];
        if (target[i] === FREE) continue;
        driven ||= bodies.isKinematic(pairs.a[list.pair[i]]) || bodies.isKinematic(pairs.b[list.pair[i]]);
        if (this.bouncinessOf(i) === 0 || !this.findResponse(i)) continue;
        this.measure(i);
        impacts.add(i, this.closing, this.restingSpeed(i), this.bouncinessOf(i), this.response);
      }
      // Elastic impacts that are left go on in the next tick. Under a press they would gain speed without end.
      if (impacts.solve() || driven) continue;
      for (let k = from; k < ends[island]; k++) if (this.bouncinessOf(order[k]) >= 1) target[order[k]] = FREE;
    }
    this.addChanges(pressed, 1);
  }

  /**
   * Sets `response`, and returns whether either body gives. One that is supported can only be knocked sideways, or the
   * ground would swallow the blow. An elastic one gets the blow back from the ground by itself.
   */
  private findResponse(i: number): boolean {
    const { list, pull, response } = this;
    const { mass, restitution } = this.bodies.solids.columns;
    let gives = false;
    for (let side = 0; side < 2; side++) {
      const id = side === 0 ? list.a[i] : list.b[i];
      const lightness = id === 0 ? 0 : (2 * side - 1) / Math.max(mass[id], LEAST_MASS);
      const held = this.supported.flags[id] !== 0 && restitution[id] < 1;
      if (held) this.motion.pullOn(id, pull);
      const down = held
        ? (pull.x * list.normalX[i] + pull.y * list.normalY[i]) / (pull.x * pull.x + pull.y * pull.y)
        : 0;
      response[side * 2] = (list.normalX[i] - pull.x * down) * lightness;
      response[side * 2 + 1] = (list.normalY[i] - pull.y * down) * lightness;
      gives ||= id !== 0 && Math.abs(down) * Math.sqrt(pull.x * pull.x + pull.y * pull.y) < 0.999;
    }
    return gives;
  }

  /** Without `rules.elasticSolids`, impacts are taken one by one, in a few passes over the list. */
  private bounceInOrder(): void {
    const { list } = this;
    this.findSupported();
    for (let pass = 0, bounced = true; bounced && pass < BOUNCE_PASSES; pass++) {
      bounced = false;
      for (let i = 0; i < list.count; i++) if (list.target[i] !== FREE && this.bounce(i)) bounced = true;
    }
  }

  /** Returns whether there was an impact. */
  private bounce(i: number): boolean {
    const { bodies, list, pull } = this;
    const bounciness = this.bouncinessOf(i);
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
