import { EscapementError } from 'escapement';
import type { Rapier, RapierWorld } from './rapier.js';
import { LENGTH_UNIT } from './units.js';

const AFTER_A_TRAP =
  'Restore a snapshot, seek to an earlier tick or start the game again. If that fails too, reload the page or restart the process.';

/** What a trap has interrupted stays borrowed, and refuses to be freed. Its memory is lost, but nothing else is. */
function discard(resource: { free(): void }): void {
  try {
    resource.free();
  } catch {
    // The collector frees the parts of it that were not in use.
  }
}

/** One game's memory in the WebAssembly. It refers to no game, so that one that is dropped can be collected. */
export class Heap {
  readonly worlds = new Set<RapierWorld>();
  events: InstanceType<Rapier['EventQueue']>;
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
    if (this.worlds.delete(world)) discard(world);
  }

  free(): void {
    for (const world of this.worlds) this.release(world);
    discard(this.events);
    discard(this.serializer);
  }

  /** A step that has trapped never gives its queue back. */
  renewEvents(): void {
    discard(this.events);
    this.events = new this.rapier.EventQueue(true);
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
  private lost = false;

  constructor(
    readonly heap: Heap,
    private saved?: Uint8Array,
  ) {}

  /** For reading. A restore makes a new one, in which only handles mean what they did. */
  get world(): RapierWorld {
    this.refuseIfLost();
    return (this.live ??= this.saved ? this.heap.restore(this.saved) : this.heap.create());
  }

  /** Nothing, while it has never been used. */
  get snapshot(): Uint8Array | undefined {
    this.refuseIfLost();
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

  /** Runs what edits and steps the world. Should the WebAssembly trap, this world is given up, and others go on. */
  guard(run: () => void): void {
    this.refuseIfLost();
    try {
      run();
    } catch (cause) {
      if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
      this.lost = true;
      this.release();
      this.heap.renewEvents();
      const message = `Rapier's WebAssembly stopped (${cause.message}). ${AFTER_A_TRAP}`;
      throw new EscapementError('plugin-failed', message, { cause });
    }
  }

  private refuseIfLost(): void {
    if (this.lost)
      throw new EscapementError('invalid-state', `The bodies were lost when Rapier stopped. ${AFTER_A_TRAP}`);
  }
}
