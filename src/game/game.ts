import type { Component, Term } from '../ecs/component.js';
import { Entity } from '../ecs/entity.js';
import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';
import type { Warning } from '../errors/warnings.js';
import type { HistoryInfo, Snapshot } from '../history/history.js';
import { formatReplay } from '../history/replay/recording.js';
import type { Data } from '../input/data.js';
import { freezeData } from '../input/data.js';
import { toEvent } from '../input/events.js';
import type { Subscription } from '../input/inbox.js';
import type { Input } from '../input/input.js';
import type { Scenes } from '../kit/scenes.js';
import type { Sound } from '../kit/sound.js';
import type { GameStorage } from '../kit/storage.js';
import type { Animator, AnimatorBody } from '../loop/animator.js';
import type { Loop } from '../loop/loop.js';
import type { Profiler } from '../loop/profiler.js';
import type { SystemOrder } from '../loop/schedule.js';
import { timerSettings } from '../loop/timer.js';
import type { Timer, TimerListener, TimerOptions } from '../loop/timer.js';
import type { Random } from '../math/random.js';
import type { Point } from '../math/types.js';
import { Mesh } from '../mesh/mesh.js';
import { idIn } from '../shapes/drawable.js';
import { Factories } from '../shapes/factories.js';
import type { PickOptions, QueryOptions, RayHit } from '../shapes/finder.js';
import type { Shape } from '../shapes/shape.js';
import type { Camera } from '../systems/camera.js';
import type { CollisionHandlers } from '../systems/collision/contact-events.js';
import type { Contacts } from '../systems/collision/contact-list.js';
import type { Camera3d } from '../systems/projection/camera-3d.js';
import type { Tween, TweenOptions, TweenValues } from '../systems/tweens/tween.js';
import type { Engine } from './engine.js';

declare module '../ecs/component.js' {
  interface FieldHandles {
    /** As with picks, most are shapes. */
    readonly read: Shape;
    readonly written: Entity;
  }
}

/** One run of a game. */
export class Game<
  State extends object = object,
  Params extends object = object,
  ImageName extends string = string,
  SoundName extends string = string,
> {
  /** The name in the definition. */
  readonly name: string;
  /** The width of the stage. */
  readonly width: number;
  /** The height of the stage. */
  readonly height: number;
  /** The seed of `random`. */
  readonly seed: number;
  /** The seconds that one tick stands for. */
  readonly dt: number;
  /** This run's settings. */
  readonly params: Readonly<Params>;
  /** The game's own data. Keep here whatever changes, and it is rewound with everything else. */
  readonly state: State;
  /** Entities, components and queries. */
  readonly world: World;
  /** Makes shapes. */
  readonly add: Factories<ImageName>;
  /** Points, lines and faces in space. */
  readonly mesh: Mesh;
  /** The view of the shapes. */
  readonly camera: Camera;
  /** The view of the mesh. */
  readonly camera3d: Camera3d;
  /** Keys, pointers and gamepads. */
  readonly input: Input;
  /** The only source of chance that replays. */
  readonly random: Random;
  /** Plays sounds. */
  readonly sound: Sound<SoundName>;
  /** Values that outlast the run. */
  readonly storage: GameStorage;
  /** Title, play, game over and the like. */
  readonly scenes: Scenes;
  /** The contacts of the last tick, as columns. */
  readonly contacts: Contacts;
  /** Starts, stops and steps the game. */
  readonly loop: Loop;
  /** Times the systems. */
  readonly profiler: Profiler;
  /** How far `seek` reaches, and what that costs. */
  readonly history: HistoryInfo;
  readonly #engine: Engine;

  /** @internal */
  constructor(engine: Engine) {
    this.#engine = engine;
    this.name = engine.definition.name;
    this.width = engine.width;
    this.height = engine.height;
    this.seed = engine.conditions.seed;
    this.dt = 1 / engine.schedule.tickRate;
    this.params = engine.conditions.params as Params;
    this.state = engine.state.root as State;
    this.world = engine.world;
    this.add = new Factories(engine.stage);
    this.mesh = new Mesh(engine.stage);
    this.camera = engine.camera;
    this.camera3d = engine.camera3d;
    this.input = engine.input;
    this.random = engine.random;
    this.sound = engine.sound;
    this.storage = engine.storage;
    this.scenes = engine.scenes;
    this.contacts = engine.collision.contacts;
    this.loop = engine.loop;
    this.profiler = engine.schedule.profiler;
    this.history = engine.history;
    // Replacing `state` would quietly cut it loose from snapshots.
    Object.defineProperty(this, 'state', { writable: false });
  }

  /** @internal */
  get engine(): Engine {
    return this.#engine;
  }

  /** How many ticks have finished. */
  get tick(): number {
    return this.#engine.schedule.tick;
  }

  /** Whether the code that is running has run before: in a seek, a replay, or the recorded future after a seek. */
  get rerunning(): boolean {
    return this.#engine.outbox.rerunning;
  }

  /** What the game has done that is probably a mistake. Each is also logged, once. */
  get warnings(): readonly Warning[] {
    const { schedule, history, inputNames } = this.#engine;
    history.outside.look();
    if (!schedule.busy) inputNames.judge();
    return this.world.warnings.list;
  }

  /** The acceleration of entities with `Gravity`. Default: 980 downwards. */
  get gravity(): Readonly<Point> {
    return Object.freeze({ ...this.#engine.gravity });
  }

  set gravity(value: Readonly<Point>) {
    Object.assign(this.#engine.gravity, {
      x: check.finite('game.gravity', 'x', value?.x),
      y: check.finite('game.gravity', 'y', value.y),
    });
  }

  /** Whether it fills the screen. Setting it asks the page, and the answer arrives as input, in a later tick. */
  get fullscreen(): boolean {
    return this.#engine.screen.full;
  }

  set fullscreen(value: boolean) {
    this.#engine.screen.ask(check.boolean('game.fullscreen', 'the value', value));
  }

  /** Set it to `true` to log each firing of a timer to the console, or to a function to take the lines yourself. */
  get logTimers(): boolean | ((line: string) => void) {
    const { log } = this.#engine.timers;
    return log === toConsole || (log ?? false);
  }

  set logTimers(value: boolean | ((line: string) => void)) {
    this.#engine.timers.log =
      typeof value === 'function'
        ? value
        : check.boolean('game.logTimers', 'the value', value)
          ? toConsole
          : undefined;
  }

  /** Runs whole ticks now, whatever the loop's state, unless it has finished. */
  run(ticks: number): void {
    this.#engine.history.requireOwnTime('game.run');
    this.loop.run(check.integer('game.run', 'the number of ticks', ticks, 0));
  }

  /** Adds a function to run every tick: by default after those added so far, and before `motion`. Returns the function that removes it. */
  system(name: string, run: () => void, order?: SystemOrder): () => void {
    return this.#engine.schedule.add(name, run, order);
  }

  /** Makes a timer, which is stopped until you start it. */
  timer(options: TimerOptions, listener?: TimerListener): Timer {
    return this.#engine.timers.create(timerSettings('game.timer', options, listener));
  }

  /** Starts a timer that fires every `ms` simulated milliseconds. */
  every(ms: number, listener: TimerListener): Timer {
    return this.#engine.timers
      .create(
        timerSettings('game.every', { delay: ms }, check.callable('game.every', 'the listener', listener)),
      )
      .start();
  }

  /** Starts a timer that fires once. */
  after(ms: number, listener: TimerListener): Timer {
    const settings = timerSettings(
      'game.after',
      { delay: ms, repeats: false },
      check.callable('game.after', 'the listener', listener),
    );
    return this.#engine.timers.create(settings).start();
  }

  /** Makes an animator for a generator function. It waits until you start or step it. */
  animator(body: AnimatorBody): Animator {
    return this.#engine.animators.create(body);
  }

  /** Starts to change the values of a shape, the camera, or an object in `state`. */
  tween<T extends object>(target: T, values: TweenValues<T>, options?: TweenOptions): Tween<T> {
    return this.#engine.tweens.start(target, values, options);
  }

  /** Ends all the tweens of a shape, or of another target, where they are. */
  stopTweens(target: object): void {
    this.#engine.tweens.stopAll(target);
  }

  /** The shapes that match the terms, by ascending id; with none, the top-level shapes, back to front. A loop over them skips those removed meanwhile. */
  shapes(...terms: Term[]): readonly Shape[] {
    const { lists } = this.#engine;
    return terms.length === 0 ? lists.topLevel() : lists.of(this.world.query(...terms));
  }

  /** The handle of a live entity, such as one from a query or from `contacts`. Name the type that you know it to be. */
  entity<H extends Entity = Entity>(id: number): H {
    if (!this.world.isAlive(id))
      fail('dead-handle', 'game.entity', `there is no entity ${show(id)}. Check world.isAlive first.`);
    return this.#engine.stage.handle<H>(id);
  }

  /** The front-most shape or mesh element at a world point, or `null`. In a game with a mesh, give this and the other queries `StageElement` for `E`. */
  getElementAt<E extends Entity = Shape>(x: number, y: number, options?: PickOptions): E | null {
    return this.#engine.finder.first(x, y, options) as E | null;
  }

  /** Everything at a world point, front first. */
  getElementsAt<E extends Entity = Shape>(x: number, y: number, options?: PickOptions): E[] {
    return this.#engine.finder.all(x, y, options) as E[];
  }

  /** Watches contacts between two sides, each a component or one handle. Returns the function that stops it. */
  onCollision<A extends Component | Entity, B extends Component | Entity>(
    a: A,
    b: B,
    handlers: CollisionHandlers<A extends Entity ? A : Shape, B extends Entity ? B : Shape>,
  ): () => void {
    const call = 'game.onCollision';
    for (const side of [a, b])
      if (side instanceof Entity) idIn(this.#engine.stage, call, side, Entity, 'a handle');
    for (const [name, handler] of Object.entries(check.options(call, handlers, ['begin', 'stay', 'end']))) {
      if (handler !== undefined) check.callable(call, name, handler);
    }
    return this.#engine.contactEvents.watch(a, b, handlers as CollisionHandlers<Entity, Entity>);
  }

  /** The first collider on the way from one point to another, or `null`. */
  raycast<E extends Entity = Shape>(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    options?: QueryOptions,
  ): RayHit<E> | null {
    return (
      this.#engine.finder.along<E>('game.raycast', { x: x0, y: y0 }, { x: x1, y: y1 }, options)[0] ?? null
    );
  }

  /** Every collider on the way from one point to another, nearest first. */
  raycastAll<E extends Entity = Shape>(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    options?: QueryOptions,
  ): RayHit<E>[] {
    return this.#engine.finder.along('game.raycastAll', { x: x0, y: y0 }, { x: x1, y: y1 }, options);
  }

  /** The colliders that touch a rectangle, by ascending id. */
  queryRect<E extends Entity = Shape>(
    x: number,
    y: number,
    width: number,
    height: number,
    options?: QueryOptions,
  ): E[] {
    return this.#engine.finder.inRect(x, y, width, height, options) as E[];
  }

  /** The colliders that touch a circle, by ascending id. */
  queryCircle<E extends Entity = Shape>(x: number, y: number, radius: number, options?: QueryOptions): E[] {
    return this.#engine.finder.inCircle(x, y, radius, options) as E[];
  }

  /** The collider whose geometry is nearest to a point, if it is no farther than `within`. */
  nearest<E extends Entity = Shape>(
    x: number,
    y: number,
    options?: QueryOptions & { within?: number },
  ): E | null {
    return this.#engine.finder.nearest(x, y, options) as E | null;
  }

  /** Sends the game a message from outside, such as from a control on the page. It arrives in the next tick, and is recorded like input. */
  send(name: string, data?: Data): void {
    this.#engine.journal.submit(toEvent('game.send', { type: 'message', name, data }, ['message']));
  }

  /** Listens for messages of one name. Returns the function that stops it. */
  onMessage<T extends Data = Data>(name: string, listener: (data: T) => void): () => void {
    return this.#engine.inbox.listen(toSubscription('game.onMessage', name, listener));
  }

  /** Tells the page of something, once this tick has ended. A re-run tells nothing. The data must be what JSON can hold. */
  emit(name: string, data: Data = null): void {
    const call = 'game.emit';
    this.#engine.outbox.emit(check.nonEmpty(call, 'the name', name), freezeData(call, 'the data', data));
  }

  /** Listens, outside any tick, for what the game emits under one name. Returns the function that stops it. */
  onEmit<T extends Data = Data>(name: string, listener: (data: T) => void): () => void {
    return this.#engine.outbox.listen(toSubscription('game.onEmit', name, listener));
  }

  /** What one of the definition's plugins gave when it was installed. */
  use<Api>(plugin: { readonly name: string; install(game: never, host: never, loaded: never): Api }): Api {
    return this.#engine.use(check.object('game.use', 'the plugin', plugin).name) as Api;
  }

  /** Frees what its plugins hold outside the JavaScript heap, if anything. It then cannot be used again. */
  dispose(): void {
    this.#engine.schedule.requireIdle('game.dispose');
    this.#engine.dispose();
  }

  /** Sixteen hex digits that sum up the simulation's state, and are the same on every JavaScript engine. */
  hash(): string {
    return this.#engine.hasher.hash().hex();
  }

  /** Copies the whole simulation. Call it between ticks. */
  snapshot(): Snapshot {
    return this.#engine.history.snapshot();
  }

  /** Goes back to a snapshot, and forgets the input since. */
  restore(snapshot: Snapshot): void {
    this.#engine.history.restore(snapshot);
  }

  /** Goes to any tick up to `history.latest`. Running on from there replays the recorded input, until new input replaces it. */
  seek(tick: number): void {
    this.#engine.history.seek(tick);
  }

  /** The text of a replay file for the run up to this tick; online, up to the confirmed one. */
  exportReplay(): string {
    const { schedule, history } = this.#engine;
    schedule.requireIdle('game.exportReplay');
    history.outside.look();
    if (history.conducted) return formatReplay(history.conducted.record());
    history.proceed();
    history.beginProof();
    history.proceed();
    return formatReplay(this.#engine.record());
  }
}

const toSubscription = (call: string, name: string, listener: (data: never) => void): Subscription => ({
  name: check.nonEmpty(call, 'the name', name),
  listener: check.callable(call, 'the listener', listener) as Subscription['listener'],
});

const toConsole = (line: string): void => globalThis.console?.log(line);
