import type { Rapier, RapierWorld } from './rapier.js';
import { LENGTH_UNIT } from './units.js';

/** One game's memory in the WebAssembly. It refers to no game, so that one that is dropped can be collected. */
export class Heap {
  readonly worlds = new Set<RapierWorld>();
  readonly events: InstanceType<Rapier['EventQueue']>;
  readonly serializer: InstanceType<Rapier['SerializationPipeline']>;

  constructor(
    readonly rapier: Rapier,
    readonly dt: number,
  ) {
    this.events = new rapier.EventQueue(true);
    this.serializer = new rapier.SerializationPipeline();
  }

  create(): RapierWorld {
    const world = new this.rapier.World({ x: 0, y: 0 });
    world.lengthUnit = LENGTH_UNIT;
    world.timestep = this.dt;
    return this.adopt(world);
  }

  /** `World.restoreSnapshot` frees neither its pipeline nor what it has read, and so leaks. */
  restore(bytes: Uint8Array): RapierWorld {
    const raw = this.serializer.raw.deserializeAll(bytes)!;
    const world = this.rapier.World.fromRaw(raw);
    raw.free();
    return this.adopt(world);
  }

  release(world: RapierWorld): void {
    if (this.worlds.delete(world)) world.free();
  }

  free(): void {
    for (const world of this.worlds) this.release(world);
    this.events.free();
    this.serializer.free();
  }

  private adopt(world: RapierWorld): RapierWorld {
    this.worlds.add(world);
    return world;
  }
}

/**
 * A Rapier world, held as itself, as a snapshot or as both. Each is made when it is first needed, so a world that
 * stands still is copied once. It is edited only just before a step: a snapshot between the two would not be exact.
 */
export class Simulation {
  private live: RapierWorld | undefined = undefined;

  constructor(
    readonly heap: Heap,
    private saved?: Uint8Array,
  ) {}

  /** For reading. A restore makes a new one, in which only handles mean what they did. */
  get world(): RapierWorld {
    return (this.live ??= this.saved ? this.heap.restore(this.saved) : this.heap.create());
  }

  /** Nothing, while it has never been used. */
  get snapshot(): Uint8Array | undefined {
    return (this.saved ??= this.live?.takeSnapshot());
  }

  /** For a change, which a step must follow in the same system. */
  edit(): RapierWorld {
    const { world } = this;
    this.saved = undefined;
    return world;
  }

  release(): void {
    if (this.live) this.heap.release(this.live);
    this.live = undefined;
  }
}
