import type { Arena } from '../../ecs/arena.js';
import { grown } from '../../ecs/grow.js';
import { FREE } from './constraints.js';
import type { Constraints } from './constraints.js';
import { PileSolver } from './pile-solver.js';

/** In world units. It is well below the depth at which an overlap gets a response. */
const TOLERANCE = 2e-8;
/** In an island of more constraints than this, the last digits cost much and show nowhere. */
const LARGE = 100;
const LARGE_TOLERANCE = 2e-5;
/** An island is a pile if more contacts than this are slanted. Rows and stacks of boxes do not jam. */
const MAX_SLANTED = 24;
/** The most by which the masses that rest on each other in a large island or a pile count as differing. */
const PILE_RATIO = 2;
/** With errors below this, it is mostly settled which constraints bear a load. */
const ROUGH = 0.5;
const MAX_ROUGH_PASSES = 80;
/** Passes over an island in one solve. What a large one has left to do, it does in the next ticks. */
const MAX_PASSES = 500;
/** The same for a large one that has been solved in this tick already, and has only gained a few constraints. */
const FURTHER_PASSES = 40;
/** Opposed planes that are nearly parallel would shoot a body out from between them. This bounds that leverage. */
const MAX_LEVERAGE = 4;

/**
 * Finds the least changes, weighed by mass, that meet all constraints with impulses that only push. One sweep of
 * projected Gauss-Seidel settles simple cases. Further sweeps would pass a load from a heavy body through a light
 * one very slowly, so conjugate gradients do the rest. Piles go to `PileSolver`.
 */
export class ConstraintSolver {
  /** Per id: x and y of the result. */
  readonly changes: Float64Array;
  /** Per id, for the caller to set: 1 / mass. It stays 0 for id 0, which stands for all that is immovable. */
  readonly lightness: Float64Array;
  /** How many the last `solvePositions` found. */
  islands = 0;
  /** Per id: the change that one step along `direction` makes. */
  private readonly trial: Float64Array;
  /** Per constraint. */
  private direction = new Float64Array(0);
  private slopes = new Float64Array(0);
  private steps = new Float64Array(0);
  /** The constraints that bear a load. */
  private loaded = new Uint32Array(0);
  private readonly piles: PileSolver;
  private tolerance = TOLERANCE;
  private from = 0;
  private to = 0;

  constructor(
    arena: Arena,
    private readonly list: Constraints,
  ) {
    this.changes = arena.take(Float64Array, 2);
    this.trial = arena.take(Float64Array, 2);
    this.lightness = arena.take(Float64Array);
    this.piles = new PileSolver(list, this.changes, this.lightness);
  }

  /** Solves each island that has a constraint from `first` on, starting from the impulses that they have. `again` after the tick's first solve. */
  solvePositions(first: number, again: boolean): void {
    const { list } = this;
    this.direction = grown(this.direction, list.count);
    this.slopes = grown(this.slopes, list.count);
    this.steps = grown(this.steps, list.count);
    this.loaded = grown(this.loaded, list.count);
    this.islands = list.findIslands();
    for (let island = 0; island < this.islands; island++) {
      const large = this.select(island);
      if (list.order[this.to - 1] < first) continue;
      const pile = this.isPile();
      if (large || pile) this.evenMasses();
      if (pile) this.piles.solvePositions(this.from, this.to, again);
      else this.solveExactly(large, large && again ? FURTHER_PASSES : MAX_PASSES);
      this.limit();
    }
  }

  /** Solves the islands of the last `solvePositions` for their new targets. */
  solveVelocities(): void {
    const { order, target, impulse, previous, piled } = this.list;
    for (let island = 0; island < this.islands; island++) {
      const large = this.select(island);
      // A pile goes on from the impulses that parted it, which at rest are the ones that hold it still.
      if (piled[order[this.from]] !== 0) this.piles.solveVelocities(this.from, this.to);
      else {
        for (let k = this.from; k < this.to; k++)
          impulse[order[k]] = target[order[k]] === FREE ? 0 : previous[order[k]];
        this.solveExactly(large, MAX_PASSES);
      }
      this.limit();
    }
  }

  /** Sets `from` and `to`, and returns whether the island is large. */
  private select(island: number): boolean {
    this.from = island === 0 ? 0 : this.list.ends[island - 1];
    this.to = this.list.ends[island];
    return this.to - this.from > LARGE;
  }

  private isPile(): boolean {
    const { a, b, order, normalX, normalY } = this.list;
    for (let k = this.from, slanted = 0; k < this.to; k++) {
      const i = order[k];
      if (a[i] !== 0 && b[i] !== 0 && Math.abs(normalX[i] * normalY[i]) > 1e-6 && ++slanted > MAX_SLANTED)
        return true;
    }
    return false;
  }

  private solveExactly(large: boolean, passes: number): void {
    this.warmStart();
    this.tolerance = large ? LARGE_TOLERANCE : TOLERANCE;
    if (this.sweep()) return;
    passes -= this.descend(Math.min(passes >> 1, MAX_ROUGH_PASSES));
    while (passes > 0 && !this.sweep()) passes = this.refine(passes - 1);
  }

  /**
   * The passes that a large island needs grow with the ratio of its masses, which hardly shows in how it lies. So its light
   * bodies count as heavier. One that has only just hit it keeps its mass.
   */
  private evenMasses(): void {
    const { lightness } = this;
    const { a, b, order, previous } = this.list;
    let most = Infinity;
    for (let k = this.from * 2; k < this.to * 2; k++) {
      const id = (k & 1 ? a : b)[order[k >> 1]];
      if (id !== 0 && previous[order[k >> 1]] > 0) most = Math.min(most, lightness[id] * PILE_RATIO);
    }
    for (let k = this.from * 2; k < this.to * 2; k++) {
      const id = (k & 1 ? a : b)[order[k >> 1]];
      if (previous[order[k >> 1]] > 0) lightness[id] = Math.min(lightness[id], most);
    }
  }

  /** Applies as much of the given impulses as helps: after an impact they are far too large. */
  private warmStart(): void {
    const { changes, lightness, from, to } = this;
    const { a, b, order, normalX, normalY, target, impulse } = this.list;
    for (let k = from; k < to; k++) {
      const i = order[k];
      changes[a[i] * 2] = changes[a[i] * 2 + 1] = changes[b[i] * 2] = changes[b[i] * 2 + 1] = 0;
    }
    for (let k = from; k < to; k++) this.apply(order[k], impulse, changes);
    let wanted = 0;
    let given = 0;
    for (let k = from; k < to; k++) {
      const i = order[k];
      const gain =
        (changes[b[i] * 2] - changes[a[i] * 2]) * normalX[i] +
        (changes[b[i] * 2 + 1] - changes[a[i] * 2 + 1]) * normalY[i];
      wanted += impulse[i] * target[i];
      given += impulse[i] * (gain + impulse[i] * this.list.softness[i] * (lightness[a[i]] + lightness[b[i]]));
    }
    if (wanted >= given * 0.999) return;
    const share = wanted > 0 ? wanted / given : 0;
    for (let k = from; k < to; k++) {
      const i = order[k];
      impulse[i] *= share;
      changes[a[i] * 2] = changes[a[i] * 2 + 1] = changes[b[i] * 2] = changes[b[i] * 2 + 1] = 0;
    }
    for (let k = from; k < to; k++) this.apply(order[k], impulse, changes);
  }

  /** Adds to `out` what the impulse in `impulses[i]` does to the two bodies. */
  private apply(i: number, impulses: Float64Array, out: Float64Array): void {
    const { list, lightness } = this;
    const a = list.a[i];
    const b = list.b[i];
    const x = list.normalX[i] * impulses[i];
    const y = list.normalY[i] * impulses[i];
    out[a * 2] -= x * lightness[a];
    out[a * 2 + 1] -= y * lightness[a];
    out[b * 2] += x * lightness[b];
    out[b * 2 + 1] += y * lightness[b];
  }

  /** One sweep of projected Gauss-Seidel. Returns whether all was met already. */
  private sweep(): boolean {
    const { changes, lightness, direction } = this;
    const { a, b, order, normalX, normalY, target, softness, impulse } = this.list;
    let worst = 0;
    for (let k = this.from; k < this.to; k++) {
      const i = order[k];
      const both = lightness[a[i]] + lightness[b[i]];
      const gain =
        (changes[b[i] * 2] - changes[a[i] * 2]) * normalX[i] +
        (changes[b[i] * 2 + 1] - changes[a[i] * 2 + 1]) * normalY[i];
      direction[i] = Math.max((target[i] - gain) / both - softness[i] * impulse[i], -impulse[i]);
      if (direction[i] === 0) continue;
      impulse[i] += direction[i];
      this.apply(i, direction, changes);
      worst = Math.max(worst, Math.abs(direction[i]) * both);
    }
    return worst < this.tolerance;
  }

  /** Projected conjugate gradients (Polak-Ribière), which soon find what bears a load. Returns the passes used. */
  private descend(passes: number): number {
    const { changes, trial, lightness, direction, slopes, steps, from, to } = this;
    const { a, b, order, normalX, normalY, target, softness, impulse } = this.list;
    for (let pass = 0, before = Infinity; pass < passes; pass++) {
      let error = 0;
      let shared = 0;
      let worst = 0;
      for (let k = from; k < to; k++) {
        const i = order[k];
        const p = a[i] * 2;
        const q = b[i] * 2;
        const both = lightness[a[i]] + lightness[b[i]];
        const gain = (changes[q] - changes[p]) * normalX[i] + (changes[q + 1] - changes[p + 1]) * normalY[i];
        let residual = target[i] - gain - softness[i] * both * impulse[i];
        if (residual < 0 && impulse[i] <= 0) residual = 0;
        error += (residual * residual) / both;
        if (pass > 0) shared += (residual * slopes[i]) / both;
        worst = Math.max(worst, Math.abs(residual));
        slopes[i] = residual;
        trial[p] = trial[p + 1] = trial[q] = trial[q + 1] = 0;
      }
      if (worst < ROUGH) return pass;
      const momentum = Math.max((error - shared) / before, 0);
      before = error;
      let descent = 0;
      let curvature = 0;
      let room = Infinity;
      for (let k = from; k < to; k++) {
        const i = order[k];
        const both = lightness[a[i]] + lightness[b[i]];
        direction[i] = slopes[i] / both + momentum * direction[i];
        if (impulse[i] <= 0 && (direction[i] < 0 || slopes[i] === 0)) direction[i] = 0;
        if (direction[i] === 0) continue;
        descent += direction[i] * slopes[i];
        curvature += softness[i] * both * direction[i] * direction[i];
        if (impulse[i] < -direction[i] * room) room = -impulse[i] / direction[i];
        this.apply(i, direction, trial);
      }
      for (let k = from; k < to; k++) {
        const i = order[k];
        const p = a[i] * 2;
        const q = b[i] * 2;
        curvature +=
          ((trial[q] - trial[p]) * normalX[i] + (trial[q + 1] - trial[p + 1]) * normalY[i]) * direction[i];
      }
      if (!(descent > 0 && curvature > 0)) {
        before = Infinity;
        continue;
      }
      // Stopping at the first impulse to reach 0 would crawl in a pile, and a long step past it may diverge.
      const step = Math.min(descent / curvature, Math.max(room, 1));
      for (let k = from; k < to; k++) {
        const i = order[k];
        if (direction[i] === 0) continue;
        steps[i] = direction[i] * step;
        if (steps[i] < -impulse[i] * (1 - 1e-9)) steps[i] = -impulse[i];
        impulse[i] += steps[i];
        this.apply(i, steps, changes);
      }
    }
    return passes;
  }

  /** Preconditioned conjugate gradients on the loaded constraints, until one would pull. Returns the passes left. */
  private refine(passes: number): number {
    const { changes, trial, lightness, direction, slopes: residual, steps: response, loaded } = this;
    const { a, b, order, normalX, normalY, target, softness, impulse } = this.list;
    let count = 0;
    let error = 0;
    for (let k = this.from; k < this.to; k++) {
      const i = order[k];
      if (impulse[i] <= 0) continue;
      const both = lightness[a[i]] + lightness[b[i]];
      const gain =
        (changes[b[i] * 2] - changes[a[i] * 2]) * normalX[i] +
        (changes[b[i] * 2 + 1] - changes[a[i] * 2 + 1]) * normalY[i];
      residual[i] = target[i] - gain - softness[i] * both * impulse[i];
      direction[i] = residual[i] / both;
      error += residual[i] * direction[i];
      loaded[count++] = i;
    }
    while (passes > 0 && error > 0) {
      passes--;
      for (let k = 0; k < count; k++) {
        const i = loaded[k];
        trial[a[i] * 2] = trial[a[i] * 2 + 1] = trial[b[i] * 2] = trial[b[i] * 2 + 1] = 0;
      }
      for (let k = 0; k < count; k++) this.apply(loaded[k], direction, trial);
      let curvature = 0;
      let room = Infinity;
      for (let k = 0; k < count; k++) {
        const i = loaded[k];
        response[i] =
          (trial[b[i] * 2] - trial[a[i] * 2]) * normalX[i] +
          (trial[b[i] * 2 + 1] - trial[a[i] * 2 + 1]) * normalY[i] +
          softness[i] * (lightness[a[i]] + lightness[b[i]]) * direction[i];
        curvature += response[i] * direction[i];
        if (impulse[i] < -direction[i] * room) room = -impulse[i] / direction[i];
      }
      if (!(curvature > 0)) break;
      const step = Math.min(error / curvature, room);
      let next = 0;
      let worst = 0;
      for (let k = 0; k < count; k++) {
        const i = loaded[k];
        residual[i] -= response[i] * step;
        next += (residual[i] * residual[i]) / (lightness[a[i]] + lightness[b[i]]);
        worst = Math.max(worst, Math.abs(residual[i]));
        response[i] = Math.max(direction[i] * step, -impulse[i]);
        impulse[i] += response[i];
        this.apply(i, response, changes);
      }
      if (step === room || worst < this.tolerance / 4) break;
      for (let k = 0; k < count; k++) {
        const i = loaded[k];
        direction[i] = residual[i] / (lightness[a[i]] + lightness[b[i]]) + (direction[i] * next) / error;
      }
      error = next;
    }
    return passes;
  }

  private limit(): void {
    const { changes } = this;
    const { a, b, order, target } = this.list;
    let most = 0;
    for (let k = this.from; k < this.to; k++) most += Math.max(target[order[k]], 0) * MAX_LEVERAGE;
    for (let k = this.from * 2; k < this.to * 2; k++) {
      const at = (k & 1 ? a : b)[order[k >> 1]] * 2;
      const squared = changes[at] * changes[at] + changes[at + 1] * changes[at + 1];
      if (squared <= most * most) continue;
      changes[at] *= most / Math.sqrt(squared);
      changes[at + 1] *= most / Math.sqrt(squared);
    }
  }
}
