import { Collider, Solid, Walker } from '../../components/collision.js';
import type { ShapeData, StoreOf } from '../../components/shape-data.js';
import { systemOf } from '../../ecs/carry.js';
import type { Hasher } from '../../ecs/hasher.js';
import type { Part } from '../../ecs/part.js';
import type { Bodies } from '../../spatial/bodies.js';
import type { Placements } from '../../spatial/placements.js';
import type { Tree } from '../../spatial/tree.js';
import type { Motion } from '../motion.js';
import type { Walkers } from '../walker/walkers.js';
import type { ContactFinder } from './contact-finder.js';
import { ContactList } from './contact-list.js';
import { ImpulseMemory } from './impulse-memory.js';
import type { Solids } from './solids.js';

/** The classes that part solids, under the first release's rules and since. */
export type Responses = Record<
  'soft' | 'stiff',
  new (...parts: ConstructorParameters<typeof Solids>) => Solids
>;

/** The state of collision, which every game has. The code that works on it comes with the components. */
export class Collision implements Part<Float64Array> {
  readonly contacts = new ContactList();
  private readonly memory = new ImpulseMemory();
  private readonly walkerStore: StoreOf<typeof Walker>;
  private walkers: Walkers | undefined = undefined;
  private finder: ContactFinder | undefined = undefined;
  private solids: Solids | undefined = undefined;

  constructor(
    private readonly data: ShapeData,
    private readonly placements: Placements,
    private readonly tree: Tree,
    private readonly bodies: Bodies,
    private readonly motion: Motion,
    private readonly dt: number,
  ) {
    this.walkerStore = data.world.store(Walker);
    this.walkerStore.onRelease.push((id) => this.walkers?.forget(id));
    if (data.world.rules.stiffSolids) data.world.keep(this.memory, 'impulses');
    data.world.keep(this, 'contacts');
    data.world.scopes.onFreeze.push((_, hasher) => {
      const [contacts, impulses] = [this.save(), this.memory.save()];
      this.hash(hasher);
      this.memory.digest(hasher);
      this.contacts.count = 0;
      this.memory.load(new Float64Array(0));
      return () => {
        this.load(contacts);
        this.memory.load(impulses);
      };
    });
  }

  run(): void {
    const { data, placements, bodies, contacts } = this;
    const { driven } = data.extensions;
    driven?.forgetContacts();
    // Among driven shapes alone there is nothing to find, but swept ones have paths to keep up.
    const others = bodies.colliders.count - (driven && bodies.starts.count === 0 ? driven.store.count : 0);
    const idle = others === 0 && contacts.count === 0;
    if (idle) return this.solids?.beginTick();
    this.finder ??= new (systemOf<typeof ContactFinder>(Collider))(
      data,
      placements,
      this.tree,
      bodies,
      contacts,
    );
    const solid = bodies.solids.count > 0;
    if (solid && !this.solids) {
      const Response = systemOf<Responses>(Solid)[data.world.rules.stiffSolids ? 'stiff' : 'soft'];
      this.solids = new Response(
        data,
        placements,
        bodies,
        this.motion,
        this.finder.pairs,
        this.dt,
        this.memory,
        contacts,
      );
    }
    if (this.solids)
      this.solids.walkers = this.walkerStore.count > 0 ? this.walkersOf(this.solids) : undefined;
    this.solids?.beginTick();
    this.finder.run(solid ? this.solids : undefined);
    for (let i = 0; driven && solid && i < contacts.count; i++) {
      const [a, b] = [contacts.a[i], contacts.b[i]];
      if (driven.store.has(a) && bodies.solids.has(b)) driven.metSolid(a);
      else if (driven.store.has(b) && bodies.solids.has(a)) driven.metSolid(b);
    }
  }

  private walkersOf(solids: Solids): Walkers {
    const { data, bodies, motion, dt } = this;
    return (this.walkers ??= new (systemOf<typeof Walkers>(Walker))(data, bodies, motion, solids, dt));
  }

  save(): Float64Array {
    return this.contacts.save();
  }

  load(saved: Float64Array): void {
    this.contacts.load(saved);
  }

  hash(hasher: Hasher): void {
    this.contacts.hash(hasher);
  }

  bytes(): number {
    return 300 + this.contacts.count * 48;
  }
}
