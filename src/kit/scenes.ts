import { Callbacks } from '../ecs/callbacks.js';
import { Entity } from '../ecs/entity.js';
import { recordPart } from '../ecs/part.js';
import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';
import { idIn } from '../shapes/drawable.js';
import type { Stage } from '../shapes/stage.js';

/** How many scenes may hand straight on to another. */
const MAX_HOPS = 100;

/**
 * Parts of a game, such as its title and its play. Whatever is made while a scene is current belongs to it:
 * leaving removes its entities, timers, tweens, animators, systems, listeners and loops, and resets the camera.
 */
export class Scenes {
  /** @internal Told when one scene is gone, before the next is set up. */
  readonly onChange: ((change: { from: string | null; to: string }) => void)[] = [];
  private readonly state = {
    current: null as string | null,
    next: null as string | null,
    kept: [] as readonly Entity[],
  };
  readonly #scenes: Callbacks<{ name: string; setup: () => void }>;
  readonly #stage: Stage;
  readonly #onKeep: (kept: ReadonlySet<unknown>) => void;
  readonly #visited = new Set<string>();

  /** @internal */
  constructor(stage: Stage, onKeep: (kept: ReadonlySet<unknown>) => void) {
    this.#onKeep = onKeep;
    this.#stage = stage;
    this.#scenes = new Callbacks(stage.world);
    stage.world.keep(
      recordPart(
        this.state,
        (hasher) => void (this.current !== null && hasher.text(this.current)),
        (hasher) => void hasher.text(this.state.current ?? '').text(this.state.next ?? ''),
      ),
      'scene',
    );
  }

  /** The name of the scene that is running, or `null` before the first. */
  get current(): string | null {
    return this.state.current;
  }

  /** Defines a scene. Its `setup` runs each time that it is entered. */
  add(name: string, setup: () => void): void {
    const { world } = this.#stage;
    const scene = {
      name: check.nonEmpty('scenes.add', 'the name', name),
      setup: check.synchronous('scenes.add', 'the setup', setup),
    };
    if (this.names.includes(name))
      fail('duplicate-name', 'scenes.add', `there is already a scene ${show(name)}. Choose another name.`);
    world.warnings.admit(setup);
    // Definitions outlast the scene in which they were made.
    const { scoped } = world;
    world.scoped = false;
    this.#scenes.add(scene);
    world.scoped = scoped;
  }

  /** Changes scene at the end of this tick, or of `setup`. Going to the current scene restarts it. */
  go(name: string): void {
    if (!this.names.includes(name))
      fail('unknown-name', 'scenes.go', `there is no scene ${show(name)}. ${check.useOneOf(this.names)}`);
    this.state.next = name;
  }

  /** Lets an entity outlast the scene, with its children and with the listeners, tweens and bindings that this scene gives them. */
  keep<E extends Entity>(entity: E): E {
    const { world } = this.#stage;
    const id = idIn(this.#stage, 'scenes.keep', entity, Entity, 'a handle');
    if (world.inScope[id] !== 0 && world.rules.keepsListeners) this.state.kept = [...this.state.kept, entity];
    this.release(id);
    return entity;
  }

  /** @internal The system. */
  run(): void {
    const { state } = this;
    for (let hops = 0; state.next !== null; hops++) {
      check.limit('scenes.go', 'changes of scene in a row', hops, MAX_HOPS);
      const name = state.next;
      state.next = null;
      const from = state.current;
      if (from !== null) this.leave();
      this.#visited.add((state.current = name));
      this.#stage.world.scoped = true;
      for (const listener of this.onChange) listener({ from, to: name });
      const { setup } = this.#scenes.entries[this.names.indexOf(name)].value;
      this.#stage.world.warnings.returned(setup, setup());
    }
  }

  /** @internal */
  get unvisited(): string[] {
    return this.names.filter((name) => !this.#visited.has(name));
  }

  private get names(): string[] {
    return this.#scenes.entries.map((entry) => entry.value.name);
  }

  /** Takes an entity and all that it holds out of the scene, and returns their ids. */
  private release(top: number): number[] {
    const { world, tree, data } = this.#stage;
    const ids = [top];
    for (const id of ids) {
      world.inScope[id] = 0;
      for (const inner of data.shapes.has(id)
        ? tree.childrenOf(id)
        : (data.extensions.elementsOf(id)?.partsOf(id) ?? []))
        ids.push(inner);
    }
    return ids;
  }

  private leave(): void {
    const { world, data, listeners } = this.#stage;
    const kept = this.state.kept.flatMap((entity) => (entity.alive ? this.release(entity.id) : []));
    this.state.kept = [];
    for (const id of kept) listeners.keep(id);
    if (kept.length > 0) this.#onKeep(new Set(kept.map((id) => this.#stage.handle(id))));
    for (const leave of world.onLeaveScope) leave();
    for (const turn of ['first', 'last']) {
      for (let id = world.membership.highest; id > 0; id--) {
        if (world.inScope[id] !== 0 && (data.extensions.elementsOf(id)?.leaves(id) ?? 'first') === turn)
          world.despawn(id);
      }
    }
  }
}
