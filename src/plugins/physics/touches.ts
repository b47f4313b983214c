import type { Point, StateHasher } from 'escapement';
import type { RapierWorld } from './rapier.js';
import type { Simulation } from './simulation.js';
import { slotOf } from './units.js';

/** A collider's handle, and the entity that it belongs to. */
interface Owner {
  readonly handle: number;
  readonly id: number;
}

type Touch = readonly [Owner, Owner];

/** More than any slot or id. */
const SPAN = 0x2000000;
const keyOf = (a: number, b: number): number => (a < b ? a * SPAN + b : b * SPAN + a);

/** Which colliders touch. Rapier tells only of changes, and its snapshots leave out those that wait to be told. */
export class Touches {
  /** By the slot of the collider's handle. */
  private owners: (Owner | undefined)[] = [];
  private touching = new Map<number, Touch>();
  private disowned = false;
  /** A cache: the touches of each pair of entities. */
  private byEntities: Map<number, Touch[]> | undefined = undefined;

  get count(): number {
    return this.touching.size;
  }

  own(handle: number, id: number): void {
    const slot = slotOf(handle);
    while (this.owners.length < slot) this.owners.push(undefined);
    this.owners[slot] = { handle, id };
  }

  disown(handle: number): void {
    this.owners[slotOf(handle)] = undefined;
    this.disowned = true;
  }

  /** Takes in the events of the step that has just been made. */
  update({ heap }: Simulation): void {
    const { touching, owners } = this;
    const isGone = (owner: Owner): boolean => owners[slotOf(owner.handle)] !== owner;
    if (this.disowned) for (const [key, touch] of touching) if (touch.some(isGone)) touching.delete(key);
    this.disowned = false;
    this.byEntities = undefined;
    heap.events.drainCollisionEvents((first, second, started) => {
      const [i, k] = [slotOf(first), slotOf(second)];
      const [a, b] = [owners[i], owners[k]];
      // The end of a removed collider's contact names a slot that another may have by now.
      if (a?.handle !== first || b?.handle !== second) return;
      if (started) touching.set(keyOf(i, k), [a, b]);
      else touching.delete(keyOf(i, k));
    });
  }

  pairs(): number[] {
    const ids: number[] = [];
    for (const touch of this.touching.values()) ids.push(touch[0].id, touch[1].id);
    return ids;
  }

  /** The deepest of the ways in which two entities touch gives the normal, and all of them the impulse. */
  describe(world: RapierWorld, a: number, b: number): { normal: Point; depth: number; impulse: number } {
    const found = { normal: { x: 0, y: 0 }, depth: -Infinity, impulse: 0 };
    const consider = ({ x, y }: Point, sign: number, depth: number): void => {
      if (depth > found.depth) Object.assign(found, { normal: { x: x * sign, y: y * sign }, depth });
    };
    for (const touch of this.between(a, b)) {
      const [one, other] = (touch[0].id === a ? touch : [touch[1], touch[0]]).map(({ handle }) =>
        world.getCollider(handle),
      );
      if (one.isSensor() || other.isSensor()) {
        const contact = one.contactCollider(other, world.lengthUnit);
        if (contact) consider(contact.normal1, 1, -contact.distance);
        continue;
      }
      world.contactPair(one, other, (manifold, flipped) => {
        for (let i = 0; i < manifold.numContacts() && manifold.numSolverContacts() > 0; i++) {
          found.impulse += manifold.contactImpulse(i);
          consider(manifold.normal(), flipped ? -1 : 1, -manifold.contactDist(i));
        }
      });
    }
    if (found.normal.x === 0 && found.normal.y === 0) found.normal.x = 1;
    return { ...found, depth: Math.max(found.depth, 0) };
  }

  copy(): Touches {
    const copy = new Touches();
    copy.owners = [...this.owners];
    copy.touching = new Map(this.touching);
    return copy;
  }

  hash(hasher: StateHasher): void {
    let sum = 0;
    for (const touch of this.touching.values())
      sum = (sum + Math.imul(touch[0].id + 0x9e3779b1, touch[1].id + 0x9e3779b1)) | 0;
    hasher.number(sum);
  }

  private between(a: number, b: number): Touch[] {
    if (!this.byEntities) {
      this.byEntities = new Map();
      for (const touch of this.touching.values()) {
        const key = keyOf(touch[0].id, touch[1].id);
        this.byEntities.set(key, [...(this.byEntities.get(key) ?? []), touch]);
      }
    }
    return this.byEntities.get(keyOf(a, b)) ?? [];
  }
}
