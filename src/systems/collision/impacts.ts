import type { Arena } from '../../ecs/arena.js';
import { grown } from '../../ecs/grow.js';
import type { Constraints } from './constraints.js';

/** Rounds in a tick, each of which passes a blow on by one contact: in an island of up to `LARGE` contacts, and of more. */
const ROUNDS = 256;
const LARGE_ROUNDS = 24;
const LARGE = 128;
/** Impacts whose speeds are as alike as this happen at once. */
const TIE = 1 - 1e-6;

// Per constraint in `rows`.
/** The speed at which it closed to begin with, and the speed up to which it is at rest. */
const CLOSING = 0;
const RESTING = 1;
const BOUNCINESS = 2;
/** The x and y of the velocity that a unit of impulse gives to a, and then to b. */
const RESPONSE = 3;
/** In the round that is running: the speed at which it closes, and its impulse. */
const SPEED = 7;
const IMPULSE = 8;
const SIZE = 9;

/**
 * Makes the solids of an island bounce. Each body takes its fastest impact first, so that a blow passes down a row
 * whatever the order of its contacts. Impacts that tie are one reflection, which keeps their symmetry and their energy.
 */
export class Impacts {
  /** The constraints that may bounce, and those of them that are closing. */
  private members = new Uint32Array(0);
  private closing = new Uint32Array(0);
  private rows = new Float64Array(0);
  private count = 0;
  /** Per id: the speed of its fastest impact in this round, and how many it takes. */
  private readonly fastest: Float64Array;
  private readonly taken: Uint32Array;

  /** `changes` gets the x and y of each body's change of velocity. */
  constructor(
    arena: Arena,
    private readonly list: Constraints,
    private readonly changes: Float64Array,
  ) {
    this.fastest = arena.take(Float64Array);
    this.taken = arena.take(Uint32Array);
  }

  /** Enters constraint `i` in the next `solve`. `response` is laid out as `RESPONSE` is. */
  add(i: number, closing: number, resting: number, bounciness: number, response: Float64Array): void {
    const rows = (this.rows = grown(this.rows, (i + 1) * SIZE));
    this.members = grown(this.members, this.count + 1);
    this.members[this.count++] = i;
    rows[i * SIZE + CLOSING] = closing;
    rows[i * SIZE + RESTING] = resting;
    rows[i * SIZE + BOUNCINESS] = bounciness;
    for (let k = 0; k < 4; k++) rows[i * SIZE + RESPONSE + k] = response[k];
  }

  /** Returns whether the rounds were enough for all the impacts. */
  solve(): boolean {
    this.closing = grown(this.closing, this.count);
    let found = this.findClosing();
    for (let round = this.count > LARGE ? LARGE_ROUNDS : ROUNDS; round > 0 && found > 0; round--) {
      this.strike(this.keepFastest(found));
      found = this.findClosing();
    }
    this.count = 0;
    return found === 0;
  }

  private speedOf(i: number): number {
    const { changes, list } = this;
    const p = list.a[i] * 2;
    const q = list.b[i] * 2;
    return (
      this.rows[i * SIZE + CLOSING] +
      (changes[p] - changes[q]) * list.normalX[i] +
      (changes[p + 1] - changes[q + 1]) * list.normalY[i]
    );
  }

  /** Fills `closing`, and returns its length. */
  private findClosing(): number {
    const { rows, members, closing, fastest, taken } = this;
    const { a, b } = this.list;
    let found = 0;
    for (let k = 0; k < this.count; k++) {
      const i = members[k];
      if (!((rows[i * SIZE + SPEED] = this.speedOf(i)) > rows[i * SIZE + RESTING])) continue;
      closing[found++] = i;
      fastest[a[i]] = fastest[b[i]] = taken[a[i]] = taken[b[i]] = 0;
    }
    return found;
  }

  /** Drops those that must wait for a faster impact on one of their bodies, and returns how many are left. */
  private keepFastest(found: number): number {
    const { rows, closing, fastest, taken } = this;
    const { a, b } = this.list;
    for (let k = 0; k < found; k++) {
      const i = closing[k];
      fastest[a[i]] = Math.max(fastest[a[i]], rows[i * SIZE + SPEED]);
      fastest[b[i]] = Math.max(fastest[b[i]], rows[i * SIZE + SPEED]);
    }
    let kept = (fastest[0] = 0);
    for (let k = 0; k < found; k++) {
      const i = closing[k];
      if (rows[i * SIZE + SPEED] < Math.max(fastest[a[i]], fastest[b[i]]) * TIE) continue;
      closing[kept++] = i;
      taken[a[i]]++;
      taken[b[i]]++;
    }
    taken[0] = 0;
    return kept;
  }

  /** Gives each the impulse that it would have alone. Those that share a body are then scaled by one factor. */
  private strike(count: number): void {
    const { rows, closing, taken } = this;
    const { a, b, normalX, normalY } = this.list;
    let ties = 0;
    for (let k = 0; k < count; k++) {
      const i = closing[k];
      const at = i * SIZE;
      const lightness =
        (rows[at + RESPONSE + 2] - rows[at + RESPONSE]) * normalX[i] +
        (rows[at + RESPONSE + 3] - rows[at + RESPONSE + 1]) * normalY[i];
      this.apply(i, (rows[at + IMPULSE] = (rows[at + SPEED] * (1 + rows[at + BOUNCINESS])) / lightness));
      if (taken[a[i]] > 1 || taken[b[i]] > 1) closing[ties++] = i;
    }
    let wanted = 0;
    let given = 0;
    for (let k = 0; k < ties; k++) {
      const at = closing[k] * SIZE;
      wanted += rows[at + IMPULSE] * rows[at + SPEED] * (1 + rows[at + BOUNCINESS]);
      given += rows[at + IMPULSE] * (rows[at + SPEED] - this.speedOf(closing[k]));
    }
    // Impulses cancel where a body is crushed, and then no factor would part it.
    const factor = given > wanted * 1e-12 ? wanted / given : 0;
    for (let k = 0; k < ties; k++) this.apply(closing[k], rows[closing[k] * SIZE + IMPULSE] * (factor - 1));
  }

  private apply(i: number, impulse: number): void {
    const { changes, rows, list } = this;
    const at = i * SIZE + RESPONSE;
    changes[list.a[i] * 2] += rows[at] * impulse;
    changes[list.a[i] * 2 + 1] += rows[at + 1] * impulse;
    changes[list.b[i] * 2] += rows[at + 2] * impulse;
    changes[list.b[i] * 2 + 1] += rows[at + 3] * impulse;
  }
}
