import { Callbacks } from '../ecs/callbacks.js';
import { straysOf } from '../ecs/handles.js';
import { recordPart } from '../ecs/part.js';
import { WorldHasher } from '../ecs/world-hash.js';
import { World } from '../ecs/world.js';
import { editField, editState } from '../history/edits.js';
import { History } from '../history/history.js';
import { Journal } from '../history/journal.js';
import { OutsideWatch } from '../history/outside.js';
import { StatePart } from '../history/state/state.js';
import { isPlainObject } from '../input/data.js';
import type { Data } from '../input/data.js';
import { Devices } from '../input/devices.js';
import type { Command } from '../input/events.js';
import { isCommand } from '../input/events.js';
import { InputNames } from '../input/names.js';
import { Outbox } from '../input/outbox.js';
import { PointerRouter } from '../input/pointer-router.js';
import { Scenes } from '../kit/scenes.js';
import { Sound } from '../kit/sound.js';
import { GameStorage } from '../kit/storage.js';
import type { SavedValues } from '../kit/storage.js';
import { Animators } from '../loop/animators.js';
import { Loop } from '../loop/loop.js';
import { Schedule } from '../loop/schedule.js';
import { TimerQueue } from '../loop/timer-queue.js';
import { parseColor } from '../math/color.js';
import { Random } from '../math/random.js';
import type { Point } from '../math/types.js';
import { meshLayer } from '../mesh/layer.js';
import { MeshStage } from '../mesh/stage.js';
import { classOf } from '../shapes/factories.js';
import { Finder } from '../shapes/finder.js';
import { ShapeLists } from '../shapes/shape-list.js';
import { TextMetrics } from '../shapes/text-metrics.js';
import type { FontRecord, MeasureText } from '../shapes/text-metrics.js';
import type { Bodies } from '../spatial/bodies.js';
import { Camera } from '../systems/camera.js';
import { Collision } from '../systems/collision/collision.js';
import { ContactEvents } from '../systems/collision/contact-events.js';
import { Motion } from '../systems/motion.js';
import { Particles } from '../systems/particles.js';
import { playFrames, playTrails } from '../systems/playback.js';
import { Camera3d } from '../systems/projection/camera-3d.js';
import { Tweens } from '../systems/tweens/tweens.js';
import { resolveImages } from './assets.js';
import type { ImageSizes } from './assets.js';
import type { GameDefinition } from './definition.js';
import { Game } from './game.js';

/** All that a run depends on besides its definition and its input. */
export interface Conditions {
  readonly seed: number;
  readonly params: object;
  readonly capacity: number;
  readonly saved: SavedValues;
  readonly imageSizes: ImageSizes;
  readonly fonts: readonly FontRecord[];
  /** Whether it began without a page, so that its labels' sizes are estimates. */
  readonly estimated: boolean;
  readonly rules: number;
}

/** The one place that wires the parts together. `Game` is its public face. The order of construction is the order of the hash. */
export class Engine {
  readonly width: number;
  readonly height: number;
  readonly background: number;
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
  readonly bodies: Bodies;
  readonly camera: Camera;
  readonly finder: Finder;
  readonly lists: ShapeLists;
  readonly gravity: Point = { x: 0, y: 980 };
  readonly collision: Collision;
  readonly contactEvents: ContactEvents;
  readonly devices: Devices;
  readonly inbox: Callbacks<{ name: string; listener: (data: Data) => void }>;
  readonly outbox: Outbox;
  readonly inputNames: InputNames;
  readonly journal: Journal;
  readonly outside: OutsideWatch;
  readonly history: History;
  readonly sound: Sound;
  readonly storage: GameStorage;
  readonly scenes: Scenes;
  readonly game: Game;
  private readonly router: PointerRouter;

  /** Builds the game up to just before `setup`. */
  constructor(
    readonly definition: GameDefinition,
    readonly conditions: Conditions,
    measure?: MeasureText,
  ) {
    const {
      width = 800,
      height = 600,
      tickRate = 60,
      background = 'white',
      state = {},
      assets = {},
    } = definition;
    const dt = 1 / tickRate;
    this.width = width;
    this.height = height;
    this.background = parseColor('defineGame', background);
    const world = (this.world = new World(conditions.capacity, conditions.rules));
    this.hasher = new WorldHasher(world);
    const schedule = (this.schedule = new Schedule(world, tickRate));
    this.loop = new Loop(world, schedule);
    const random = (this.random = new Random(conditions.seed));
    world.keep(
      recordPart(random, (hasher) => void hasher.int(random.high).int(random.low)),
      'game.random',
    );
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
    stage.data.extensions.layers.push(meshLayer(stage));
    this.bodies = stage.bodies;
    if (world.rules.hashesEstimatedLabels) this.hasher.disguise = () => stage.labels.disguise();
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
    this.inbox = new Callbacks(world);
    this.outbox = new Outbox(world, schedule, this.hasher.trail);
    this.loop.afterTick = () => this.outbox.deliver();
    this.inputNames = new InputNames(world.warnings, () => String(definition.setup));
    for (const moment of [schedule.onTickEnd, schedule.onRest]) moment.push(() => this.inputNames.judge());
    if (definition.pauseKey) this.inputNames.note(definition.pauseKey);
    this.journal = new Journal(world, schedule, {
      leaving: () => this.history.timeline.leaving(),
      diverging: () => this.history.diverging(),
      apply: (command) => this.obey(command),
    });
    this.loop.readings.log = (name, value) => this.journal.note({ type: 'loop', name, value });
    this.sound = new Sound(world, schedule, Object.keys(assets.sounds ?? {}));
    this.storage = new GameStorage(world, conditions.saved);
    this.scenes = new Scenes(stage, (kept) => {
      this.tweens.keepWhere((target) => kept.has(target));
      this.devices.bindings.keepWhere(({ sources }) => sources.some((source) => kept.has(source)));
    });
    this.addSystems(motion, new Particles(stage.data, schedule));
    this.outside = new OutsideWatch(world, schedule, this.hasher, this.state, () => stage.edits);
    const { hasher, journal, animators, bodies } = this;
    const setup = (wipe: boolean): void => this.setUp(wipe);
    this.history = new History(
      { world, schedule, hasher, journal, state: this.state, animators, colliders: bodies.colliders, setup },
      this.loop,
      this.outside,
    );
    this.game = new Game(this);
    // A class in `game.state` may well hold the game, or a part of it.
    for (const part of [this.game, this.devices.pointer, ...Object.values(this.game)])
      if (typeof part === 'object' && !isPlainObject(part)) this.state.kinds.exclude(part);
  }

  private setUp(wipe: boolean): void {
    const { definition, world } = this;
    for (const handle of wipe ? this.stage.handles.all() : [])
      for (const key of straysOf(handle)) Reflect.deleteProperty(handle, key);
    this.schedule.runSetup(() => {
      world.warnings.returned(definition.setup, definition.setup(this.game));
      this.scenes.run();
    });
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
      // Without groups there is nothing to pass on, and shapes are placed when something asks where they are.
      if (stage.tree.nested) stage.placements.refresh();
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
      this.router.followUp();
    });
    schedule.add('engine:scenes', () => this.scenes.run());
    schedule.userSlot = 'motion';
  }

  private readInput(): void {
    const { devices, router, journal } = this;
    devices.beginTick();
    if (journal.due.length > 0) {
      for (const event of journal.due.splice(0)) {
        if (event.type === 'message') {
          for (const { value } of this.inbox.entries)
            if (value.name === event.name)
              this.world.warnings.returned(value.listener, value.listener(event.data));
        } else if (!isCommand(event)) {
          devices.apply(event);
          router.route(event);
        }
      }
    }
    router.refresh();
  }

  private obey(command: Command): void {
    if (command.type === 'animator') this.animators.apply(command.id, command.input);
    else if (command.type === 'set-field') editField(this.world, command);
    else if (command.type === 'set-state') editState(this.state, command);
    else if (command.type === 'loop') this.loop.readings.learn(command.name, command.value);
    else this.stage.labels.remeasure();
  }
}
