import { grown } from '../../ecs/grow.js';
import { FREE } from './constraints.js';
import type { Constraints } from './constraints.js';

/** In world units. A sweep that finds no error above this is the last. */
const TOLERANCE = 1e-5;
/** Sweeps for positions, for positions again after a few constraints were added, and for velocities. */
const SWEEPS = 24;
const FURTHER_SWEEPS = 8;
const VELOCITY_SWEEPS = 24;
/** After an impact, it takes up to this many times as many sweeps to bring the errors below `ROUGH`. */
const OVERTIME = 5;
const ROUGH = 0.04;
/** Each step goes this many times as far as its own constraint asks, which passes a load down a pile sooner. */
const OVERSHOOT = 1.5;
/** The share of an overlap that a contact pushes back in a tick. */
const RECOVERY = 0.6;
/** How much a contact gives under a light load, as a share of how much its bodies would. */
const SOFTNESS = 0.02;
/** A contact stiffens with its load, so that no steady load presses it in farther than this. */
const DEEPEST = 1;

// Per constraint in `rows`.
const NORMAL_X = 0;
const NORMAL_Y = 1;
const LIGHT_A = 2;
const LIGHT_B = 3;
const TARGET = 4;
const GIVE = 5;
const MASS = 6;
const IMPULSE = 7;
const SIZE = 8;

/**
 * Solves a pile by a bounded number of Gauss-Seidel sweeps, and leaves what is left to the next ticks. Rigid contacts
 * would jam against each other and never settle, so those between dynamic bodies are damped springs, which have
 * one state of rest. Velocities are solved without the springs, so that undoing an overlap adds no energy.
 */
export class PileSolver {
  /** The constraints, packed for the sweeps. */
  private rows = new Float64Array(0);
  /** Per row: where its two bodies are in `changes`, and its index in the list. */
  private places = new Uint32Array(0);
  private count = 0;

  constructor(
    private readonly list: Constraints,
    private readonly changes: Float64Array,
    private readonly lightness: Float64Array,
  ) {}

  /** For the island that is at `from` to `to` in the list's order. */
  solvePositions(from: number, to: number, again: boolean): void {
    this.pack(from, to, true);
    this.run(again ? FURTHER_SWEEPS : SWEEPS);
  }

  solveVelocities(from: number, to: number): void {
    this.pack(from, to, false);
    this.run(VELOCITY_SWEEPS);
  }

  /** Fills the rows, and clears the changes. */
  private pack(from: number, to: number, springy: boolean): void {
    const { changes, lightness } = this;
    const { a, b, order, normalX, normalY, target, overlap, softness, impulse, previous, piled } = this.list;
    const rows = (this.rows = grown(this.rows, (to - from) * SIZE));
    const places = (this.places = grown(this.places, (to - from) * 3));
    let count = 0;
    for (let k = from; k < to; k++) {
      const i = order[k];
      const p = a[i] * 2;
      const q = b[i] * 2;
      changes[p] = changes[p + 1] = changes[q] = changes[q + 1] = 0;
      piled[i] = 1;
      if (target[i] === FREE) continue;
      const at = count * SIZE;
      const both = lightness[a[i]] + lightness[b[i]];
      const dynamic = p !== 0 && q !== 0;
      let give = both * softness[i];
      rows[at + TARGET] = target[i];
      if (springy && dynamic) {
        give = 1 / (1 / (both * SOFTNESS) + previous[i] / (DEEPEST * RECOVERY));
        rows[at + TARGET] -= overlap[i] * (1 - RECOVERY);
      }
      rows[at + NORMAL_X] = normalX[i];
      rows[at + NORMAL_Y] = normalY[i];
      rows[at + LIGHT_A] = lightness[a[i]];
      rows[at + LIGHT_B] = lightness[b[i]];
      rows[at + GIVE] = give;
      rows[at + MASS] = (dynamic ? OVERSHOOT : 1) / (both + give);
      rows[at + IMPULSE] = impulse[i];
      places[count * 3] = p;
      places[count * 3 + 1] = q;
      places[count++ * 3 + 2] = i;
    }
    this.count = count;
  }

  private run(sweeps: number): void {
    const { rows, places, count } = this;
    const { impulse } = this.list;
    this.warmStart();
    for (let n = 1; n <= sweeps * OVERTIME; n++) if (this.sweep(n >= sweeps)) break;
    for (let k = 0; k < count; k++) impulse[places[k * 3 + 2]] = rows[k * SIZE + IMPULSE];
  }

  /** Applies as much of the given impulses as helps: after an impact they are far too large. */
  private warmStart(): void {
    const { rows, places, changes, count } = this;
    this.applyAll();
    let wanted = 0;
    let given = 0;
    for (let k = 0, at = 0; k < count; k++, at += SIZE) {
      const p = places[k * 3];
      const q = places[k * 3 + 1];
      const impulse = rows[at + IMPULSE];
      const gain =
        (changes[q] - changes[p]) * rows[at + NORMAL_X] +
        (changes[q + 1] - changes[p + 1]) * rows[at + NORMAL_Y];
      wanted += impulse * rows[at + TARGET];
      given += impulse * (gain + impulse * rows[at + GIVE]);
    }
    if (wanted >= given * 0.999) return;
    const share = wanted > 0 ? wanted / given : 0;
    for (let k = 0; k < count; k++) {
      const p = places[k * 3];
      const q = places[k * 3 + 1];
      rows[k * SIZE + IMPULSE] *= share;
      changes[p] = changes[p + 1] = changes[q] = changes[q + 1] = 0;
    }
    this.applyAll();
  }

  private applyAll(): void {
    const { rows, places, changes, count } = this;
    for (let k = 0, at = 0; k < count; k++, at += SIZE) {
      const p = places[k * 3];
      const q = places[k * 3 + 1];
      const x = rows[at + NORMAL_X] * rows[at + IMPULSE];
      const y = rows[at + NORMAL_Y] * rows[at + IMPULSE];
      changes[p] -= x * rows[at + LIGHT_A];
      changes[p + 1] -= y * rows[at + LIGHT_A];
      changes[q] += x * rows[at + LIGHT_B];
      changes[q + 1] += y * rows[at + LIGHT_B];
    }
  }

  /** Returns whether all was met already, or nearly so if `roughly`. */
  private sweep(roughly: boolean): boolean {
    const tolerance = roughly ? ROUGH : TOLERANCE;
    const { rows, places, changes, count } = this;
    let met = true;
    for (let k = 0, at = 0; k < count; k++, at += SIZE) {
      const p = places[k * 3];
      const q = places[k * 3 + 1];
      const x = rows[at + NORMAL_X];
      const y = rows[at + NORMAL_Y];
      const impulse = rows[at + IMPULSE];
      const gain = (changes[q] - changes[p]) * x + (changes[q + 1] - changes[p + 1]) * y;
      const error = rows[at + TARGET] - impulse * rows[at + GIVE] - gain;
      let step = error * rows[at + MASS];
      if (step < -impulse) step = -impulse;
      if (step === 0) continue;
      if (Math.abs(error) > tolerance) met = false;
      rows[at + IMPULSE] = impulse + step;
      const back = step * rows[at + LIGHT_A];
      const on = step * rows[at + LIGHT_B];
      changes[p] -= x * back;
      changes[p + 1] -= y * back;
      changes[q] += x * on;
      changes[q + 1] += y * on;
    }
    return met;
  }
}
