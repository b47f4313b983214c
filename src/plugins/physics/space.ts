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

/** A force or an impulse that waits for the step. */
export interface Push {
  readonly shape: Shape;
  /** 1 for an impulse or 0 for a force; its x, y and turn; and perhaps the x and y of where it acts. */
  readonly values: readonly number[];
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
  /** Whether anything was awake in the last step, or has been edited since. If not, there is no need of another. */
  active = false;

  constructor(readonly simulation: Simulation) {}

  static empty(heap: Heap): Space {
    return new Space(new Simulation(heap));
  }

  get bytes(): number {
    const own = this.byId.size * RECORD_BYTES + this.touches.count * TOUCH_BYTES;
    return (this.simulation.snapshot?.length ?? 0) + own;
  }

  /** The world, for a change. Only what runs just before the step may call this. */
  edit(): RapierWorld {
    this.active = true;
    return this.simulation.edit();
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
    const { forced, gravity, steps, active } = this;
    return Object.assign(copy, { forced, gravity, steps, active });
  }

  hash(hasher: StateHasher): void {
    for (const record of this.records) record?.hash(hasher);
    for (const { shape, values } of this.pushes) hasher.number(shape.id).numbers(values);
    this.touches.hash(hasher);
    this.links.hash(hasher);
    this.patches.hash(hasher);
  }
}
