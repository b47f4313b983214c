import type { Arena } from '../ecs/arena.js';
import { grown } from '../ecs/grow.js';
import type { Constraints } from './constraints.js';

/** In world units. It is well below the depth at which an overlap gets a response. */
const TOLERANCE = 2e-8;
/** Passes over an island in one solve. What a large pile has left to do, it does in the next ticks. */
const MAX_PASSES = 120;
/** Opposed planes that are nearly parallel would shoot a body out from between them. This bounds that leverage. */
const MAX_LEVERAGE = 4;

/**
 * Finds the least changes, weighed by mass, that meet all constraints with impulses that only push. Sweeps of
 * projected Gauss-Seidel find which constraints bear a load. They pass a load from a heavy body through a light
 * one very slowly, so conjugate gradients then solve those constraints together.
 */
export class ConstraintSolver {
  /** Per id: x and y of the result. */
  readonly changes: Float64Array;
  /** Per id, for the caller to set: 1 / mass. It stays 0 for id 0, which stands for all that is immovable. */
  readonly lightness: Float64Array;
  /** Per id: the change that one step along `direction` makes. */
  private readonly trial: Float64Array;
  /** Per constraint. */
  private direction = new Float64Array(0);
  private residual = new Float64Array(0);
  private response = new Float64Array(0);
  /** The constraints that bear a load. */
  private loaded = new Uint32Array(0);
  private from = 0;
  private to = 0;

  constructor(
    arena: Arena,
    private readonly list: Constraints,
  ) {
    this.changes = arena.take(Float64Array, 2);
    this.trial = arena.take(Float64Array, 2);
    this.lightness = arena.take(Float64Array);
  }

  /** Solves each island that has a constraint from `first` on, starting from the impulses that they have. */
  solve(first: number): void {
    const { list } = this;
    this.direction = grown(this.direction, list.count);
    this.residual = grown(this.residual, list.count);
    this.response = grown(this.response, list.count);
    this.loaded = grown(this.loaded, list.count);
    const islands = list.findIslands();
    for (let island = 0; island < islands; island++) {
      this.from = island === 0 ? 0 : list.ends[island - 1];
      this.to = list.ends[island];
      if (list.order[this.to - 1] < first) continue;
      this.warmStart();
      for (let passes = MAX_PASSES; passes > 0 && !this.sweep(); ) passes = this.descend(passes - 1);
      this.limit();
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
    return worst < TOLERANCE;
  }

  /** Preconditioned conjugate gradients on the loaded constraints, until one would pull. Returns the passes left. */
  private descend(passes: number): number {
    const { changes, trial, lightness, direction, residual, response, loaded } = this;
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
      if (step === room || worst < TOLERANCE / 4) break;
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
