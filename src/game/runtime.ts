import { blameStart, misfit } from '../history/replay/misfit.js';
import type { Conditions, PluginRecord, Recording } from '../history/replay/recording.js';
import type { Session } from '../history/session.js';
import type { Subject } from '../history/verify/subject.js';
import { isPlainObject } from '../input/data.js';
import type { Devices } from '../input/devices.js';
import type { InputNames } from '../input/names.js';
import type { Typing } from '../input/typing.js';
import type { Sound } from '../kit/sound.js';
import type { Shelf } from '../kit/storage.js';
import type { Timer } from '../loop/timer.js';
import type { Stage } from '../shapes/stage.js';
import type { MeasureText } from '../shapes/text-metrics.js';
import type { Picker } from '../spatial/picker.js';
import { toConditions } from './conditions.js';
import type { GameDefinition } from './definition.js';
import { Engine } from './engine.js';
import { Game } from './game.js';
import { failMissing, supportOf } from './plugins/support.js';
import type { GamePlugins } from './plugins/support.js';

/** What a page does for a game. */
export interface Page extends Shelf {
  readonly sound: NonNullable<Sound['host']>;
  fillScreen(full: boolean): void;
}

/** The parts that tools may look at, and must not change. */
export interface Insides {
  readonly stage: Stage;
  readonly picker: Picker;
  readonly timers: readonly Timer[];
  readonly devices: Devices;
  readonly inputNames: InputNames;
  readonly typing: Typing;
  readonly router: { readonly cursor: string };
  readonly plugins: GamePlugins['installed'];
}

/** A game as the host, the devtools and the command see it. They see nothing else of the engine. */
export interface Runtime extends Session {
  readonly game: Game;
  readonly definition: GameDefinition;
  readonly insides: Insides;
  connect(page: Page | undefined): void;
  /** Takes over what the outside world has set on a game that this one replaces: its loop, profiler and listeners. */
  succeed(previous: Runtime): void;
}

/** How much hashing a page's frame may spend on noticing changes from outside. */
const WORDS_PER_FRAME = 4096;

/** The engine, joined to a game's code. */
class Run extends Engine implements Runtime {
  declare readonly definition: GameDefinition;
  readonly game = new Game(this);
  readonly insides: Insides;
  readonly pluginRecords: readonly PluginRecord[];
  private readonly plugins: GamePlugins | undefined;

  constructor(definition: GameDefinition, conditions: Conditions, measure?: MeasureText) {
    super(definition, conditions, measure);
    const { game, stage, devices, inputNames, typing, router } = this;
    this.plugins = supportOf(definition)?.create(definition);
    this.pluginRecords = this.plugins?.records ?? [];
    this.schedule.onWake.push(() => this.plugins?.requireAlive());
    this.insides = {
      stage,
      picker: this.finder.picker,
      timers: this.timers.heap,
      devices,
      inputNames,
      typing,
      router,
      plugins: this.plugins?.installed ?? [],
    };
    // A class in `game.state` may well hold the game, or a part of it.
    for (const part of [game, devices.pointer, ...Object.values(game)])
      if (typeof part === 'object' && !isPlainObject(part)) this.state.kinds.exclude(part);
  }

  start(budget?: number): this {
    const { game, stage, state, history, plugins } = this;
    if (budget !== undefined) history.enable(budget);
    try {
      if (plugins)
        this.schedule.runSetup(() => plugins.install({ game, stage, state, engine: this }), 'install');
      history.timeline.start();
    } catch (error) {
      this.dispose();
      throw error;
    }
    return this;
  }

  use(name: string): unknown {
    return this.plugins ? this.plugins.use(name) : failMissing(name);
  }

  dispose(): void {
    this.history.conducted?.end();
    if (!this.plugins?.free()) return;
    this.history.outside.enabled = false;
    this.history.outside.forget();
  }

  connect(page: Page | undefined): void {
    const { outside } = this.history;
    outside.allowance = Math.max(outside.allowance, WORDS_PER_FRAME);
    this.sound.host = page?.sound;
    this.screen.host = page?.fillScreen;
    this.screen.shelf = this.storage.shelf = page;
  }

  succeed(previous: Runtime): void {
    const { loop, schedule, history, outbox } = previous as Run;
    const names = this.schedule.systems.entries.map((entry) => entry.value.name);
    this.loop.readings.adopt(loop.readings);
    this.loop.current = loop.state === 'running' || loop.state === 'initial' ? loop.state : 'stopped';
    for (const [name, condition] of loop.breakpoints)
      if (names.includes(name)) this.loop.setBreakpoint(name, condition);
    this.schedule.profiler.enabled = schedule.profiler.enabled;
    this.history.timeline.enabled = history.enabled;
    this.outbox.outer = outbox.outer;
  }

  protected callSetup(): unknown {
    return this.definition.setup(this.game);
  }
}

/** A game before `setup`. */
export const createRuntime = (
  definition: GameDefinition,
  conditions: Conditions,
  measure?: MeasureText,
): Runtime & Subject => new Run(definition, conditions, measure);

/** Params that the game no longer has are left out. */
function conditionsOf(call: string, definition: GameDefinition, recording: Recording): Conditions {
  const { seed, capacity, saved, imageSizes, fonts, estimated, rules } = recording;
  const params = Object.fromEntries(
    Object.entries(recording.params).filter(([key]) => Object.hasOwn(definition.params ?? {}, key)),
  );
  const conditions = toConditions(call, definition, { seed, capacity, saved, params });
  return { ...conditions, imageSizes, fonts, estimated, rules };
}

function withFuture(run: Run, { log, ticks }: Recording): Run {
  run.journal.log = log.cut(log.length);
  run.schedule.latest = ticks;
  return run;
}

/** A game of new code before `setup`, with the run so far as its future. */
export const runtimeForReload = (
  definition: GameDefinition,
  recording: Recording,
  measure?: MeasureText,
): Runtime =>
  withFuture(new Run(definition, conditionsOf('view.reload', definition, recording), measure), recording);

/** A game whose conditions come from a file, and so may be what keeps it from starting. */
class ReplayRun extends Run {
  override start(budget?: number): this {
    try {
      return super.start(budget);
    } catch (error) {
      const { definition } = this;
      throw blameStart(error, this.conditions, toConditions('replay', definition, {}), (conditions) => {
        const trial = new Run(definition, conditions);
        trial.world.warnings.logged = false;
        try {
          trial.start().dispose();
          return true;
        } catch {
          return false;
        }
      });
    }
  }
}

/** A game before `setup`, with a replay as its future. */
export function runtimeFor(
  definition: GameDefinition,
  recording: Recording,
  measure?: MeasureText,
): Runtime & Subject {
  let conditions;
  // So that what is refused below can only be the file's.
  toConditions('replay', definition, {});
  try {
    conditions = conditionsOf('replay', definition, recording);
  } catch (error) {
    throw misfit('"params"', error);
  }
  return withFuture(new ReplayRun(definition, conditions, measure), recording);
}
