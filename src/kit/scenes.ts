import { Callbacks } from '../ecs/callbacks.js';
import { Entity } from '../ecs/entity.js';
import type { Hasher } from '../ecs/hasher.js';
import { recordPart } from '../ecs/part.js';
import { NO_SCENE } from '../ecs/scopes.js';
import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';
import type { Schedule } from '../loop/schedule.js';
import { idIn } from '../shapes/drawable.js';
import type { Stage } from '../shapes/stage.js';
import { emptyScene } from './scene-exit.js';
import { freeze } from './scene-stack.js';
import type { Frozen } from './scene-stack.js';

/** How many scenes may hand straight on to another, and how many may be pushed at once. */
const MAX_HOPS = 100;
const MAX_LEVELS = 100;

/** One scene giving way to another. `from` and `to` are `null` for the game outside any scene. */
export interface SceneChange {
  readonly type: 'go' | 'push' | 'pop';
  readonly from: string | null;
  readonly to: string | null;
}

type Request =
  | { readonly type: 'go' | 'push'; readonly name: string; readonly data: unknown }
  | { readonly type: 'pop'; readonly name?: undefined };

/**
 * Parts of a game, such as its title, its play and its pause menu. Whatever is made while a scene is current belongs to
 * it: leaving removes its entities, timers, tweens, animators, systems, listeners and loops, and resets the camera.
 */
export class Scenes {
  /** @internal Told when one scene is gone or frozen, before the next is set up. */
  readonly onChange: ((change: SceneChange) => void)[] = [];
  private readonly state = {
    current: null as string | null,
    requests: [] as readonly Request[],
    beneath: [] as readonly Frozen[],
    kept: [] as readonly Entity[],
  };
  readonly #scenes: Callbacks<{ name: string; setup: (data: never) => void }>;
  readonly #stage: Stage;
  readonly #schedule: Schedule;
  readonly #onKeep: (kept: ReadonlySet<unknown>) => void;
  readonly #visited = new Set<string>();

  /** @internal */
  constructor(stage: Stage, schedule: Schedule, onKeep: (kept: ReadonlySet<unknown>) => void) {
    const { state } = this;
    this.#onKeep = onKeep;
    this.#stage = stage;
    this.#schedule = schedule;
    this.#scenes = new Callbacks(stage.world);
    const hash = (hasher: Hasher): void => {
      if (state.current !== null) hasher.text(state.current);
      for (let i = 0; i < state.beneath.length; i++) hasher.int(state.beneath[i].word);
    };
    const digest = (hasher: Hasher): void => {
      hasher.text(state.current ?? '').text(state.requests.length > 0 ? (state.requests[0].name ?? '<') : '');
      if (state.beneath.length > 0) hash(hasher);
    };
    stage.world.keep(recordPart(state, hash, digest), 'scene');
  }

  /** The name of the scene that is running, or `null` before the first. */
  get current(): string | null {
    return this.state.current;
  }

  /** Defines a scene. Its `setup` runs each time that it is entered, with the data that `go` or `push` was given. */
  add<Data = undefined>(name: string, setup: (data: Data) => void): void {
    const scene = {
      name: check.nonEmpty('scenes.add', 'the name', name),
      setup: check.synchronous('scenes.add', 'the setup', setup),
    };
    if (this.names.includes(name))
      fail('duplicate-name', 'scenes.add', `there is already a scene ${show(name)}. Choose another name.`);
    this.#stage.world.warnings.admit(setup);
    // Definitions outlast the scene in which they were made.
    this.#scenes.add(scene, undefined, NO_SCENE);
  }

  /** Changes scene at the end of this tick, or of `setup`, and leaves the frozen ones too. Going to the current scene restarts it. */
  go(name: string, data?: unknown): void {
    this.state.requests = [{ type: 'go', name: this.known('scenes.go', name), data }];
  }

  /** Puts a scene over this one at the end of the tick. This one is then drawn, but frozen. */
  push(name: string, data?: unknown): void {
    const { state } = this;
    const last = state.requests.at(-1);
    this.known('scenes.push', name);
    // A key and a button may both ask in one tick.
    if (last?.type === 'push' && last.name === name && last.data === data) return;
    check.limit('scenes.push', 'pushed scenes', this.nextLevel + 1, MAX_LEVELS);
    state.requests = [...state.requests, { type: 'push', name, data }];
  }

  /** Leaves the pushed scene at the end of the tick. The one beneath goes on as if it had never been frozen. */
  pop(): void {
    const { state } = this;
    if (this.nextLevel > 0) state.requests = [...state.requests, { type: 'pop' }];
    else if (state.beneath.length === 0)
      fail('invalid-state', 'scenes.pop', 'no scene has been pushed. Use scenes.go to leave this one.');
  }

  /** Lets an entity outlast the scene, with its children and with the listeners, tweens and bindings that this scene gives them. */
  keep<E extends Entity>(entity: E): E {
    const { world } = this.#stage;
    const id = idIn(this.#stage, 'scenes.keep', entity, Entity, 'a handle');
    if ((world.scopes.marks[id] & 1) !== 0 && world.rules.keepsListeners)
      this.state.kept = [...this.state.kept, entity];
    this.release(id);
    return entity;
  }

  /** @internal The system. */
  run(): void {
    const { state } = this;
    for (let hops = 0; state.requests.length > 0; hops++) {
      check.limit('scenes.go', 'changes of scene in a row', hops, MAX_HOPS);
      const [request, ...rest] = state.requests;
      state.requests = rest;
      this.obey(request);
    }
  }

  /** @internal */
  get unvisited(): string[] {
    return this.names.filter((name) => !this.#visited.has(name));
  }

  private get names(): string[] {
    return this.#scenes.entries.map((entry) => entry.value.name);
  }

  /** The level once all that has been asked for is done. */
  private get nextLevel(): number {
    const { requests, beneath } = this.state;
    return requests.reduce(
      (level, { type }) => ({ go: 0, push: level + 1, pop: Math.max(level - 1, 0) })[type],
      beneath.length,
    );
  }

  private known(call: string, name: string): string {
    if (!this.names.includes(name))
      fail('unknown-name', call, `there is no scene ${show(name)}. ${check.useOneOf(this.names)}`);
    return name;
  }

  private obey(request: Request): void {
    const { state } = this;
    const { world } = this.#stage;
    if (request.type === 'pop') return this.uncover();
    const { type, name, data } = request;
    if (type === 'go') while (state.beneath.length > 0) this.uncover();
    const from = state.current;
    if (type === 'push') state.beneath = [...state.beneath, freeze(from, world, this.#schedule)];
    else {
      if (from !== null) this.leave();
      world.scopes.state.base = 1;
    }
    this.#visited.add((state.current = name));
    for (const listener of this.onChange) listener({ type, from, to: name });
    const { setup } = this.#scenes.entries[this.names.indexOf(name)].value;
    world.warnings.returned(setup, setup(data as never));
  }

  private uncover(): void {
    const { state } = this;
    const from = state.current;
    const frozen = state.beneath.at(-1);
    if (!frozen) return;
    this.leave();
    state.beneath = state.beneath.slice(0, -1);
    state.current = frozen.name;
    frozen.resume();
    for (const listener of this.onChange) listener({ type: 'pop', from, to: frozen.name });
  }

  /** Takes an entity and all that it holds out of the scene, and returns their ids. */
  private release(top: number): number[] {
    const { world, tree, data } = this.#stage;
    const ids = [top];
    for (const id of ids) {
      world.scopes.marks[id] &= ~1;
      for (const inner of data.shapes.has(id)
        ? tree.childrenOf(id)
        : (data.extensions.elementsOf(id)?.partsOf(id) ?? []))
        ids.push(inner);
    }
    return ids;
  }

  /** Lets what has been kept take its children, listeners, tweens and bindings along. */
  private handOver(): void {
    if (this.state.kept.length === 0) return;
    const { world, listeners } = this.#stage;
    const { scopes } = world;
    const alive = this.state.kept.filter((entity) => entity.alive);
    const kept = alive.flatMap(({ id }) => (scopes.isFrozen(id) ? [] : this.release(id)));
    this.state.kept = alive.filter(({ id }) => scopes.isFrozen(id));
    for (const id of kept) listeners.keep(id);
    if (kept.length > 0) this.#onKeep(new Set(kept.map((id) => this.#stage.handle(id))));
  }

  private leave(): void {
    const { world } = this.#stage;
    const { scopes } = world;
    emptyScene(this.#stage, this.state.current, () => this.handOver());
    // What outlasts a pushed scene comes down to the one beneath.
    for (let id = world.membership.highest; id > 0 && scopes.level > 0; id--)
      if (!scopes.isFrozen(id)) scopes.marks[id] -= 2;
  }
}
