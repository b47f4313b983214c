import type { Point, Shape, StateHasher } from 'escapement';
import { Links } from './joints/links.js';
import type { RapierWorld } from './rapier.js';
import type { BodyRecord } from './record.js';
import { Simulation } from './simulation.js';
import type { Heap } from './simulation.js';
import { Patches } from './terrain/patches.js';
import { Touches } from './touches.js';
import { slotOf } from './units.js';

/** What a record, and a contact, take in a snapshot. */
const RECORD_BYTES = 220;
const TOUCH_BYTES = 48;

const BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** A force and a torque that wait for the step. */
export interface Push {
  readonly shape: Shape;
  readonly x: number;
  readonly y: number;
  readonly turn: number;
}

/** The physics of one scene: a Rapier world, and all that is known of it. A pushed scene gets one of its own. */
export class Space {
  /** By the slot of the body's handle. */
  records: (BodyRecord | undefined)[] = [];
  readonly byId = new Map<number, BodyRecord>();
  touches = new Touches();
  links = new Links();
  patches = new Patches();
  /** For the next step. */
  pushes: Push[] = [];
  /** The handles of the bodies that were given a force for the last step. */
  forced: readonly number[] = [];
  gravity: Readonly<Point> = { x: 0, y: 0 };
  steps = 0;
  /** How many bodies were awake in the last step. */
  awake = 0;
  /** Set just for a step before which the game has put a body to sleep. Only Rapier's list then tells which are. */
  lulling = false;
  /**
   * Sums up all that Rapier has been told of bodies. It stands in the hash for what Rapier does not show, such as
   * how near a body is to sleep: that follows from what it was told, and when.
   */
  trail = 0;
  /** Whether anything was awake in the last step, or has been edited since. If not, there is no need of another. */
  active = false;

  /** A cache: the bodies to look at before the next step, even if the game leaves them alone. */
  revisit: number[] = [];

  constructor(readonly simulation: Simulation) {}

  static empty(heap: Heap): Space {
    return new Space(new Simulation(heap));
  }

  get bytes(): number {
    const own = this.byId.size * RECORD_BYTES + this.touches.count * TOUCH_BYTES + this.patches.bytes;
    return (this.simulation.snapshot?.length ?? 0) + own;
  }

  /** The world, for a change. Only what runs just before the step may call this. */
  edit(): RapierWorld {
    this.active = true;
    return this.simulation.edit();
  }

  /** Adds a value that is no NaN to the trail. */
  note(value: number): void {
    BITS.setFloat64(0, value + 0);
    const mixed = Math.imul(this.trail ^ BITS.getInt32(0), 0x9e3779b1) + this.steps;
    this.trail = Math.imul(mixed ^ (mixed >>> 15) ^ BITS.getInt32(4), 0x85ebca77) + 1;
  }

  add(record: BodyRecord): void {
    const slot = slotOf(record.handle);
    while (this.records.length < slot) this.records.push(undefined);
    this.records[slot] = record;
    this.byId.set(record.id, record);
  }

  delete(record: BodyRecord): void {
    this.records[slotOf(record.handle)] = undefined;
    this.byId.delete(record.id);
  }

  /** One that holds its world as a snapshot, and shares nothing that changes. */
  copy(): Space {
    const copy = new Space(new Simulation(this.simulation.heap, this.simulation.snapshot));
    for (const record of this.records) if (record) copy.add(record.copy());
    copy.touches = this.touches.copy();
    copy.links = this.links.copy();
    copy.patches = this.patches.copy();
    copy.pushes = [...this.pushes];
    const { forced, gravity, steps, awake, trail, active } = this;
    return Object.assign(copy, { forced, gravity, steps, awake, trail, active });
  }

  hash(hasher: StateHasher): void {
    for (const record of this.records) record?.hash(hasher);
    for (const { shape, x, y, turn } of this.pushes) hasher.numbers([shape.alive ? shape.id : 0, x, y, turn]);
    hasher.numbers([this.steps, this.trail, +this.active]);
    this.touches.hash(hasher);
    this.links.hash(hasher);
    this.patches.hash(hasher);
  }
}
