import { straysOf } from '../ecs/handles.js';
import { recordPart } from '../ecs/part.js';
import { NO_SCENE } from '../ecs/scopes.js';
import { WorldHasher } from '../ecs/world-hash.js';
import { World } from '../ecs/world.js';
import { editField, editState, resolveField } from '../history/edits.js';
import { History } from '../history/history.js';
import { Journal } from '../history/journal.js';
import { misfit } from '../history/replay/misfit.js';
import { REPLAY_VERSION } from '../history/replay/recording.js';
import type { Conditions, PluginRecord, Recording } from '../history/replay/recording.js';
import type { Session } from '../history/session.js';
import { StatePart } from '../history/state/state.js';
import { Devices } from '../input/devices.js';
import type { Command, DeviceEvent, GameEvent, PageEvent, TypingEvent } from '../input/events.js';
import { isCommand } from '../input/events.js';
import { Inbox } from '../input/inbox.js';
import { Input } from '../input/input.js';
import { InputNames } from '../input/names.js';
import { Outbox } from '../input/outbox.js';
import { PointerRouter } from '../input/pointer-router.js';
import { Typing } from '../input/typing.js';
import { forkOnFreeze } from '../kit/scene-stack.js';
import { Scenes } from '../kit/scenes.js';
import { Screen } from '../kit/screen.js';
import { Sound } from '../kit/sound.js';
import { GameStorage } from '../kit/storage.js';
import { Animators } from '../loop/animators.js';
import { Loop } from '../loop/loop.js';
import { Schedule } from '../loop/schedule.js';
import { TimerQueue } from '../loop/timer-queue.js';
import { Random } from '../math/random.js';
import type { Point } from '../math/types.js';
import { meshLayer } from '../mesh/layer.js';
import { MeshStage } from '../mesh/stage.js';
import { classOf } from '../shapes/factories.js';
import { Finder } from '../shapes/finder.js';
import { ShapeLists } from '../shapes/shape-list.js';
import { TextMetrics } from '../shapes/text-metrics.js';
import type { MeasureText } from '../shapes/text-metrics.js';
import { Camera } from '../systems/camera.js';
import { Collision } from '../systems/collision/collision.js';
import { ContactEvents } from '../systems/collision/contact-events.js';
import { Motion } from '../systems/motion.js';
import { Particles } from '../systems/particles.js';
import { playFrames, playTrails } from '../systems/playback.js';
import { Camera3d } from '../systems/projection/camera-3d.js';
import { Tweens } from '../systems/tweens/tweens.js';
import { resolveImages } from './assets.js';
import type { Assets } from './assets.js';

/** A definition, but for the game's code. */
interface Blueprint {
  readonly name: string;
  readonly width?: number;
  readonly height?: number;
  readonly tickRate?: number;
  readonly state?: object;
  readonly assets?: Assets;
  readonly pauseKey?: string;
  readonly setup: unknown;
}

/** The players that a plugin has added, as a tick calls on them. */
export interface Seats {
  beginTick(): void;
  /** Takes an event of the game's own devices, in their place. */
  take(event: DeviceEvent | TypingEvent): void;
  afterInput(): void;
  afterMotion(): void;
}

/** The one place that wires the parts together. `Game` is its public face. The order of construction is the order of the hash. */
export abstract class Engine implements Session {
  readonly width: number;
  readonly height: number;
  readonly world: World;
  readonly hasher: WorldHasher;
  readonly schedule: Schedule;
  readonly loop: Loop;
  readonly random: Random;
  readonly state: StatePart;
  readonly timers: TimerQueue;
  readonly animators: Animators;
  readonly tweens: Tweens;
  readonly camera3d: Camera3d;
  readonly stage: MeshStage;
  readonly camera: Camera;
  readonly finder: Finder;
  readonly lists: ShapeLists;
  readonly gravity: Point = { x: 0, y: 980 };
  readonly collision: Collision;
  readonly contactEvents: ContactEvents;
  readonly devices: Devices;
  readonly typing: Typing;
  readonly screen: Screen;
  readonly input: Input;
  readonly inbox: Inbox;
  readonly outbox: Outbox;
  readonly inputNames: InputNames;
  readonly journal: Journal;
  readonly history: History;
  readonly sound: Sound;
  readonly storage: GameStorage;
  readonly scenes: Scenes;
  abstract readonly pluginRecords: readonly PluginRecord[];
  readonly router: PointerRouter;
  /** Set once a plugin has added players. */
  seats: Seats | undefined = undefined;
  readonly onInput: ((event: PageEvent) => void)[] = [];

  /** Builds the game up to just before `setup`. */
  constructor(
    readonly definition: Blueprint,
    readonly conditions: Conditions,
    measure?: MeasureText,
  ) {
    const { width = 800, height = 600, tickRate = 60, state = {}, assets = {} } = definition;
    const dt = 1 / tickRate;
    this.width = width;
    this.height = height;
    const world = (this.world = new World(conditions.capacity, conditions.rules));
    this.hasher = new WorldHasher(world);
    const schedule = (this.schedule = new Schedule(world, tickRate));
    this.loop = new Loop(world, schedule);
    const random = (this.random = new Random(conditions.seed));
    world.keep(
      recordPart(random, (hasher) => void hasher.int(random.high).int(random.low)),
      'game.random',
    );
    forkOnFreeze(random, world);
    this.state = world.keep(new StatePart(state));
    this.timers = new TimerQueue(world, schedule);
    this.animators = new Animators(world, schedule, (id, input) =>
      this.journal.submit({ type: 'animator', id, input }),
    );
    this.loop.onTerminate = () => this.animators.closeAll();
    this.tweens = new Tweens(world, schedule.tickMs);

    this.camera3d = new Camera3d(world, width / 2, height / 2);
    const metrics = new TextMetrics(world, measure, conditions.fonts, conditions.estimated);
    const stage = (this.stage = new MeshStage(
      this.camera3d,
      world,
      resolveImages(assets, conditions.imageSizes),
      metrics,
      dt,
      classOf,
    ));
    world.references.handleOf = (id) => stage.handle(id);
    stage.data.extensions.layers.push(meshLayer(stage));
    if (world.rules.hashesEstimatedLabels) this.hasher.swapEstimates = () => stage.labels.swapEstimates();
    this.camera = new Camera(stage.data, width, height, schedule.tickMs);
    this.finder = new Finder(stage, this.camera);
    this.lists = new ShapeLists(stage);
    world.keep(
      recordPart(this.gravity, (hasher) => void hasher.number(this.gravity.x).number(this.gravity.y)),
      'game.gravity',
    );
    const motion = new Motion(stage.data, stage.placements, this.gravity, dt);
    this.collision = new Collision(stage.data, stage.placements, stage.tree, stage.bodies, motion, dt);
    this.contactEvents = new ContactEvents(world, this.collision.contacts, (id) => stage.handle(id));

    this.devices = new Devices(stage, this.camera);
    this.router = new PointerRouter(stage, this.finder, this.camera);
    this.inbox = new Inbox(world);
    this.outbox = new Outbox(world, schedule, this.hasher.trail);
    this.loop.afterTick = () => this.outbox.deliver();
    this.inputNames = new InputNames(world.warnings, () => String(definition.setup));
    for (const moment of [schedule.onTickEnd, schedule.onRest]) moment.push(() => this.inputNames.judge());
    if (definition.pauseKey) this.inputNames.doubt(definition.pauseKey);
    this.typing = new Typing(world);
    this.screen = new Screen(world, schedule);
    this.input = new Input(this.devices, this.inputNames, this.typing, stage, (event) => this.push(event));
    this.journal = new Journal(world, schedule, {
      leaving: () => this.history.timeline.leaving(),
      diverging: () => this.history.diverging(),
      apply: (command) => this.obey(command),
    });
    this.loop.readings.log = (name, value) => this.journal.note({ type: 'loop', name, value });
    this.sound = new Sound(world, schedule, Object.keys(assets.sounds ?? {}));
    this.storage = new GameStorage(world, schedule, this.journal, conditions.saved);
    this.scenes = new Scenes(stage, schedule, (kept) => {
      this.tweens.keepWhere((target) => kept.has(target));
      for (const { bindings } of [this.devices, ...this.devices.heirs])
        bindings.keepWhere(({ sources }) => sources.some((source) => kept.has(source)));
    });
    this.addSystems(motion, new Particles(stage.data, schedule));
    const { hasher, journal, animators } = this;
    const { colliders } = stage.bodies;
    const countDriven = (): number => stage.data.extensions.driven?.store.count ?? 0;
    const code = { edits: () => stage.edits, setup: (wipe: boolean) => this.setUp(wipe) };
    this.history = new History(
      { world, schedule, hasher, journal, state: this.state, animators, colliders, countDriven, ...code },
      this.loop,
    );
  }

  abstract start(budget?: number): this;
  abstract use(name: string): unknown;
  abstract dispose(): void;

  record(): Recording {
    const { schedule, journal, stage, hasher } = this;
    const { every, hashes } = this.history.timeline.checks;
    return {
      ...this.conditions,
      version: REPLAY_VERSION,
      imageSizes: Object.fromEntries(
        stage.data.images.map(({ name, width, height }) => [name, [width, height]]),
      ),
      fonts: [...stage.metrics.records.values()],
      game: this.definition.name,
      plugins: this.pluginRecords,
      ticks: schedule.tick,
      log: journal.log.cut(journal.cursor),
      every,
      checks: hashes.slice(0, Math.ceil(schedule.tick / every)),
      hash: schedule.inTick ? null : hasher.hash().hex(),
      digest: schedule.inTick ? null : hasher.digest().hex(),
    };
  }

  /** Gives an event to the game, within a tick. */
  deliver(event: GameEvent): void {
    if (event.type === 'message') this.inbox.deliver(event);
    else if (event.type === 'fullscreen') this.screen.state.full = event.on;
    else if (isCommand(event)) return;
    else if (this.seats) this.seats.take(event);
    else if (event.type === 'text' || event.type === 'edit') this.typing.apply(event);
    else {
      this.devices.apply(event);
      this.router.route(event);
    }
  }

  /** Calls the definition's `setup`. */
  protected abstract callSetup(): unknown;

  private setUp(wipe: boolean): void {
    for (const handle of wipe ? this.stage.handles.all() : [])
      for (const key of straysOf(handle)) Reflect.deleteProperty(handle, key);
    this.schedule.runSetup(() => {
      this.world.scopes.state.base = NO_SCENE;
      this.world.warnings.returned(this.definition.setup, this.callSetup());
      this.scenes.run();
    });
  }

  /** No tick runs while the loop is stopped, so the key that resumes it cannot wait for one. */
  private push(event: GameEvent): void {
    const { loop } = this;
    if (!('code' in event) || event.code !== this.definition.pauseKey) this.journal.submit(event);
    else if (event.type === 'keydown' && !this.schedule.busy)
      loop.command(loop.state === 'running' ? 'Stop' : 'Start');
  }

  /** Those that the design does not name carry a prefix, which leaves names such as `camera` to games. */
  private addSystems(motion: Motion, particles: Particles): void {
    const { stage, schedule } = this;
    schedule.add('input', () => this.readInput());
    schedule.add('timers', () => this.timers.run());
    schedule.add('animators', () => this.animators.run());
    schedule.add('engine:tweens', () => this.tweens.run());
    schedule.add('motion', () => motion.run());
    schedule.add('propagation', () => {
      // Without groups there is nothing to pass on, and until a game picks or collides, nothing to pass it to.
      if (stage.tree.nested && stage.placements.followers.length > 0) stage.placements.refresh();
      stage.meshPropagation.run();
    });
    schedule.add('projection', () => stage.projection.run());
    schedule.add('collision', () => {
      this.collision.run();
      this.contactEvents.run();
    });
    schedule.add('engine:effects', () => {
      playFrames(stage.data, schedule.tickRate);
      playTrails(stage.data, schedule.tickRate);
      particles.run();
      this.camera.update();
      this.seats?.afterMotion();
      this.router.followUp();
    });
    schedule.add('engine:scenes', () => this.scenes.run());
    schedule.userSlot = 'motion';
  }

  private readInput(): void {
    const { devices, router, journal, seats } = this;
    devices.beginTick();
    this.typing.state.typed = '';
    seats?.beginTick();
    if (journal.due.length > 0) {
      for (const event of journal.due.splice(0)) {
        if (event.type !== 'message' && !isCommand(event))
          for (const listener of this.onInput) listener(event);
        this.deliver(event);
      }
    }
    router.refresh();
    seats?.afterInput();
  }

  private obey(command: Command): void {
    if (command.type === 'animator') this.animators.apply(command.id, command.input);
    else if (command.type === 'set-field') this.edit(command);
    else if (command.type === 'set-state') editState(this.state, command);
    else if (command.type === 'loop') this.loop.readings.learn(command.name, command.value);
    else if (command.type === 'saved' || command.type === 'stored') this.storage.hear(command);
    else this.stage.labels.remeasure();
  }

  /** The inspector checks an edit before it is logged, so one that is refused here was made for other code. */
  private edit(edit: Extract<Command, { type: 'set-field' }>): void {
    try {
      resolveField(this.world, edit);
    } catch (error) {
      throw misfit(`edit at tick ${this.schedule.tick}`, error);
    }
    editField(this.world, edit);
  }
}
