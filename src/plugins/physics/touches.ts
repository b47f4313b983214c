import type { Point, StateHasher } from 'escapement';
import { parentOf } from './parent.js';
import type { RapierWorld } from './rapier.js';
import type { Simulation } from './simulation.js';
import { slotOf } from './units.js';

/** A collider's handle, and the entity that it belongs to. */
interface Owner {
  readonly handle: number;
  readonly id: number;
}

/** Two colliders, and the number of the step in which they met. */
type Touch = readonly [Owner, Owner, number];

/** Rapier adds to a lasting contact's impulse the guess that it starts from, which is one substep's worth. */
const SUBSTEPS = 4;
/** Bodies that part faster than this, in units a second, have bounced. */
const PARTING = 1;

/** A pair's place in a triangular table. It is a small integer in most games, which a map finds soonest. */
const keyOf = (a: number, b: number): number => (a < b ? (b * (b + 1)) / 2 + a : (a * (a + 1)) / 2 + b);

function file(byEntities: Map<number, Touch[]>, touch: Touch): void {
  const pair = keyOf(touch[0].id, touch[1].id);
  const touches = byEntities.get(pair);
  if (touches) touches.push(touch);
  else byEntities.set(pair, [touch]);
}

type Collider = ReturnType<RapierWorld['getCollider']>;

/** How fast the second moves away from the first along a normal, if they are bouncy. */
function partingSpeed(world: RapierWorld, one: Collider, other: Collider, normal: Point): number {
  if (one.restitution() === 0 && other.restitution() === 0) return 0;
  const [from, to] = [one, other].map(({ handle }) => parentOf(world, handle)?.linvel() ?? { x: 0, y: 0 });
  return (to.x - from.x) * normal.x + (to.y - from.y) * normal.y;
}

/** Which colliders touch. Rapier tells only of changes, and its snapshots leave out those that wait to be told. */
export class Touches {
  /** By the slot of the collider's handle. */
  private owners: (Owner | undefined)[] = [];
  private touching = new Map<number, Touch>();
  private disowned = false;
  /** The keys of those that began and ended within the last step. They count until the next. */
  private fleeting: readonly number[] = [];
  private steps = 0;
  /** A cache of `pairs`. */
  private listed: number[] | undefined = undefined;
  /** A cache: the touches of each pair of entities. */
  private byEntities: Map<number, Touch[]> | undefined = undefined;

  get count(): number {
    return this.touching.size;
  }

  /** Whether another step is needed, to end some. */
  get unsettled(): boolean {
    return this.fleeting.length > 0;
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

  /** Ends the touches of these entities at once. */
  drop(ids: ReadonlySet<number>): void {
    for (const [key, [a, b]] of this.touching) if (ids.has(a.id) || ids.has(b.id)) this.end(key);
  }

  /** Takes in the events of the step that has just been made. */
  update({ heap }: Simulation): void {
    const { touching, owners } = this;
    const isGone = (owner: Owner): boolean => owners[slotOf(owner.handle)] !== owner;
    if (this.disowned) for (const [key, [a, b]] of touching) if (isGone(a) || isGone(b)) this.end(key);
    this.disowned = false;
    for (const key of this.fleeting) this.end(key);
    const step = ++this.steps;
    // Their normals and depths are new in any case.
    this.listed = undefined;
    const fleeting = new Set<number>();
    heap.events.drainCollisionEvents((first, second, started) => {
      const i = slotOf(first);
      const k = slotOf(second);
      const a = owners[i];
      const b = owners[k];
      // The end of a removed collider's contact names a slot that another may have by now.
      if (a?.handle !== first || b?.handle !== second) return;
      const key = keyOf(i, k);
      if (started) {
        this.end(key);
        this.begin(key, [a, b, step]);
        fleeting.delete(key);
      } else if (touching.get(key)?.[2] === step) fleeting.add(key);
      else this.end(key);
    });
    this.fleeting = [...fleeting];
  }

  /** Pairs of ids. It is the same list until they may have changed. */
  pairs(): readonly number[] {
    if (this.listed) return this.listed;
    const ids: number[] = (this.listed = []);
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
      const [one, other] = (touch[0].id === a ? [touch[0], touch[1]] : [touch[1], touch[0]]).map(
        ({ handle }) => world.getCollider(handle),
      );
      if (one.isSensor() || other.isSensor()) {
        const contact = one.contactCollider(other, world.lengthUnit);
        if (contact) consider(contact.normal1, 1, -contact.distance);
        continue;
      }
      const age = this.steps - touch[2];
      world.contactPair(one, other, (manifold, flipped) => {
        if (manifold.numSolverContacts() === 0) return;
        const normal = manifold.normal();
        const sign = flipped ? -1 : 1;
        // After a bounce, the guess is all that there is.
        const bounced = age === 1 && partingSpeed(world, one, other, normal) * sign > PARTING;
        const extra = Math.max(
          ...[one, other].map(({ handle }) => parentOf(world, handle)?.additionalSolverIterations() ?? 0),
        );
        const share = age === 0 ? 1 : bounced ? 0 : (SUBSTEPS + extra) / (SUBSTEPS + extra + 1);
        for (let i = 0; i < manifold.numContacts(); i++) {
          found.impulse += manifold.contactImpulse(i) * share || 0;
          consider(normal, sign, -manifold.contactDist(i));
        }
      });
    }
    if (found.normal.x === 0 && found.normal.y === 0) found.normal.x = 1;
    return { ...found, depth: Math.max(found.depth, 0) };
  }

  copy(): Touches {
    const copy = new Touches();
    copy.owners = [...this.owners];
    copy.fleeting = this.fleeting;
    copy.steps = this.steps;
    copy.touching = new Map(this.touching);
    return copy;
  }

  hash(hasher: StateHasher): void {
    let sum = 0;
    for (const touch of this.touching.values())
      sum = (sum + Math.imul(touch[0].id + 0x9e3779b1, touch[1].id + 0x9e3779b1)) | 0;
    hasher.number(sum);
  }

  private begin(key: number, touch: Touch): void {
    this.touching.set(key, touch);
    if (this.byEntities) file(this.byEntities, touch);
  }

  private end(key: number): void {
    const { touching, byEntities } = this;
    const touch = touching.get(key);
    if (!touch) return;
    touching.delete(key);
    this.listed = undefined;
    const pair = keyOf(touch[0].id, touch[1].id);
    const touches = byEntities?.get(pair);
    if (touches && touches.length > 1) touches.splice(touches.indexOf(touch), 1);
    else byEntities?.delete(pair);
  }

  private between(a: number, b: number): Touch[] {
    if (!this.byEntities) {
      this.byEntities = new Map();
      for (const touch of this.touching.values()) file(this.byEntities, touch);
    }
    return this.byEntities.get(keyOf(a, b)) ?? [];
  }
}
