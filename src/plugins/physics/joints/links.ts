import type { Entity, Point, Query, Shape, StateHasher } from 'escapement';
import type { JointValues } from './joint.js';

/** The limits and the motor for one step, in degrees or stage units. */
export interface Plan {
  readonly limited: boolean;
  readonly min: number;
  readonly max: number;
  readonly speed: number;
  readonly force: number;
  /** Where the motor should be after the step. */
  readonly due: number;
  /** Whether the motor has somewhere to go. */
  readonly running: boolean;
}

/** What Rapier was last told of a joint. It is replaced and never edited, so snapshots share it. */
export interface Link {
  readonly entity: Entity;
  readonly handle: number;
  /** The handles of the bodies `a` and `b`. */
  readonly bodies: readonly [number, number];
  readonly values: JointValues;
  readonly plan: Plan;
}

/** One call of `grab`, which lasts as long as its entity. */
export interface Grab {
  readonly entity: Entity;
  readonly bodies: Query;
  readonly frequency: number;
  readonly acceleration: number;
}

/** A pointer's hold on a body, at a point in the body's frame. */
export interface Hold {
  readonly pointer: number;
  readonly shape: Shape;
  readonly anchor: Point;
  readonly grab: Grab;
}

/** The joints that Rapier has, and what pointers hold. */
export class Links {
  /** By the id of the joint's entity. */
  byId = new Map<number, Link>();
  /** The handle of a body with no collider, which stands for the world. */
  ground: number | undefined = undefined;
  /** These lists are replaced and never edited. */
  grabs: readonly Grab[] = [];
  holds: readonly Hold[] = [];

  copy(): Links {
    return Object.assign(new Links(), this, { byId: new Map(this.byId) });
  }

  /** The rest is in the joints' columns, or follows from them. */
  hash(hasher: StateHasher): void {
    for (const { entity, plan } of this.byId.values()) hasher.number(entity.id).number(plan.due);
    for (const grab of this.grabs) hasher.numbers([grab.entity.id, grab.frequency, grab.acceleration]);
    for (const { pointer, shape, anchor } of this.holds)
      hasher.numbers([pointer, shape.id, anchor.x, anchor.y]);
  }
}
