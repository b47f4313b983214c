import { fail } from '../errors/error.js';
import { launch, toConditions } from '../game/create.js';
import type { GameOptions } from '../game/create.js';
import { checkDefinition } from '../game/definition.js';
import type { GameDefinition } from '../game/definition.js';
import { Engine } from '../game/engine.js';
import { engineFor, Playback } from '../game/replay.js';
import { recordingOf } from '../history/replay/recording.js';
import type { Recording } from '../history/replay/recording.js';
import { Spy } from '../history/verify/spy.js';
import { Render } from '../systems/render/render.js';
import { Audio } from './audio.js';
import { Fonts } from './fonts.js';
import { FrameClock } from './frame-clock.js';
import { DomInput } from './input/dom-input.js';
import { loadAssets } from './loader.js';
import type { Loaded } from './loader.js';
import { storeSaved } from './saved-values.js';
import { Surface } from './surface.js';
import type { RendererName } from './surface.js';
import { Tasks } from './tasks.js';
import type { Task } from './tasks.js';

/** What tools hear from a host. */
export interface HostListener {
  beforeFrame?(): void;
  afterFrame?(): void;
  /** Another game has taken the place of the last. */
  replaced?(): void;
  /** A game has been made to take the place of this one, and its `setup` is about to run. */
  preparing?(engine: Engine): void;
  reloadFailed?(error: unknown): void;
  destroyed?(): void;
}

const FRAMES_PER_FONT_CHECK = 15;
const TICKS_PER_LOOK = 8;
/** How much hashing a frame may spend on noticing changes from outside. */
const WORDS_PER_FRAME = 4096;

/** Runs one game in a page: its frames, canvas, input and sound. `View` is its public face. */
export class Host {
  engine!: Engine;
  render!: Render;
  readonly surface: Surface;
  readonly listeners = new Set<HostListener>();
  readonly fonts = new Fonts();
  readonly tasks = new Tasks();
  private readonly spies = new WeakMap<Engine, Spy>();
  private audio: Audio;
  private readonly input: DomInput;
  private readonly clock = new FrameClock();
  private readonly abort = new AbortController();
  private request = 0;
  private frames = 0;
  private fontsStale = false;
  private reloads = 0;

  constructor(
    frame: HTMLElement,
    renderer: RendererName | 'auto',
    private loaded: Loaded,
    private readonly options: GameOptions,
  ) {
    const { signal } = this.abort;
    this.surface = new Surface(frame, renderer, () => this.draw());
    this.audio = new Audio(loaded.sounds);
    this.input = new DomInput(this.surface, () => this.engine, signal);
    document.addEventListener('visibilitychange', () => this.clock.reset(), { signal });
    for (const face of loaded.fonts) document.fonts.add(face);
  }

  start(definition: GameDefinition, budget: number | undefined): void {
    const conditions = {
      ...toConditions('mount', definition, this.options),
      imageSizes: this.loaded.imageSizes,
      estimated: false,
    };
    const engine = new Engine(definition, conditions, this.fonts.measure);
    this.spyOn(engine).tape = new Map();
    this.connect(engine);
    this.adopt(launch(engine, budget));
    this.loadAudio();
    this.request = requestAnimationFrame(this.onFrame);
  }

  draw(): void {
    if (this.abort.signal.aborted) return;
    const { loop, schedule } = this.engine;
    const { profiler } = schedule;
    const start = profiler.now();
    if (loop.state !== 'running') this.render.settle();
    this.surface.checkRatio();
    this.surface.backend.paint(this.render.build(loop.alpha));
    if (profiler.enabled && loop.state === 'running') profiler.record('render', schedule.tick - 1, start);
  }

  /** Runs the recorded input through new code, up to the present tick. If that fails, the old game stays. */
  async reload(definition: GameDefinition): Promise<void> {
    const turn = ++this.reloads;
    this.requireAlive('view.reload');
    try {
      // A bundler hands over nothing when the new module throws.
      if (!definition)
        fail('invalid-value', 'view.reload', 'the new code did not load. The console says why.');
      checkDefinition('view.reload', definition);
      const same = JSON.stringify(definition.assets) === JSON.stringify(this.engine.definition.assets);
      const loaded = same ? this.loaded : await loadAssets(definition.assets ?? {}, this.surface.frame);
      if (turn !== this.reloads || this.abort.signal.aborted) return;
      this.tasks.cancel();
      const { journal, history, schedule } = this.engine;
      const { tick } = schedule;
      // Only the overrides are kept, so that a changed default takes effect.
      const recording = {
        ...recordingOf(this.engine),
        params: this.options.params ?? {},
        imageSizes: loaded.imageSizes,
        log: journal.log,
        ticks: history.latest,
      };
      for (const face of loaded.fonts) document.fonts.add(face);
      const engine = this.relaunch(definition, recording, this.spyOn(this.engine).tape);
      if (tick > 0) engine.history.beginSeek(tick);
      if (!(await this.travel(engine, 'Running the new code'))) return;
      // The page's own code may have run the old game on meanwhile.
      if (schedule.tick !== tick) return await this.reload(definition);
      if (engine.journal.cursor < journal.cursor && !schedule.inTick) engine.journal.takeCommands();
      engine.journal.pending = [...journal.pending];
      if (!same) this.swapAssets(loaded);
      this.replace(engine);
    } catch (error) {
      for (const listener of this.listeners) listener.reloadFailed?.(error);
      throw error;
    }
  }

  /** Sees a game through the journey that it has begun, if any. Resolves to false if that is cancelled. */
  travel({ history, schedule, loop }: Engine, label: string): Promise<boolean> {
    const { journey } = history;
    return this.tasks.run({
      label,
      progress: () => [schedule.tick, journey?.target ?? 0],
      proceed(more) {
        if (history.journey === journey) history.proceed(more);
        return history.journey !== journey || !journey;
      },
      cancel() {
        if (history.journey !== journey) return;
        history.journey = undefined;
        loop.stop();
      },
    });
  }

  /** Plays a recording unheard and unseen, and shows that game in place of this one. With `anyway`, it goes to where the two part. */
  async open(recording: Recording, anyway: boolean): Promise<void> {
    const engine = this.relaunch(this.engine.definition, recording);
    const playback = new Playback(engine, recording, anyway);
    const { schedule, history } = engine;
    const task: Task = {
      label: 'Playing the replay',
      progress: () => [schedule.tick, recording.ticks],
      proceed(more) {
        do playback.playTo(Math.min(schedule.tick + TICKS_PER_LOOK, recording.ticks));
        while (!playback.done && more());
        return playback.done;
      },
    };
    if (!(await this.tasks.run(task))) return;
    if (playback.partedAt !== undefined) history.beginSeek(playback.partedAt);
    if (!(await this.travel(engine, task.label))) return;
    this.replace(engine);
    this.input.stale = true;
    engine.loop.stop();
  }

  /** It watches every `setup`, since the devtools come too late for the first. */
  spyOn(engine: Engine): Spy {
    const spy = this.spies.get(engine) ?? new Spy(engine.schedule, engine.world.warnings);
    this.spies.set(engine, spy);
    return spy;
  }

  /** A new game with a recording as its future. */
  private relaunch(definition: GameDefinition, recording: Recording, tape?: Spy['tape']): Engine {
    const engine = engineFor(definition, recording, this.fonts.measure);
    this.spyOn(engine).tape = tape ?? new Map();
    for (const listener of this.listeners) listener.preparing?.(engine);
    return launch(engine, this.engine.history.budget);
  }

  /** Shows another game, with the loop and the profiler set as they were. */
  replace(engine: Engine): void {
    const { loop, schedule, history } = this.engine;
    const names = engine.schedule.systems.entries.map((entry) => entry.value.name);
    engine.loop.readings.adopt(loop.readings);
    engine.loop.current = loop.state === 'running' || loop.state === 'initial' ? loop.state : 'stopped';
    engine.outbox.outer = this.engine.outbox.outer;
    this.fontsStale ||= engine.stage.metrics.isEstimating;
    for (const [name, condition] of loop.breakpoints)
      if (names.includes(name)) engine.loop.setBreakpoint(name, condition);
    engine.schedule.profiler.enabled = schedule.profiler.enabled;
    engine.history.timeline.enabled = history.enabled;
    this.engine.sound.host = this.engine.storage.onSet = undefined;
    this.connect(engine);
    this.adopt(engine);
    this.clock.reset();
    for (const listener of this.listeners) listener.replaced?.();
  }

  requireAlive(call: string): void {
    if (this.abort.signal.aborted)
      fail('invalid-state', call, 'the view has been destroyed. Mount the game again.');
  }

  destroy(): void {
    if (this.abort.signal.aborted) return;
    this.abort.abort();
    this.tasks.cancel();
    cancelAnimationFrame(this.request);
    this.audio.destroy();
    this.surface.destroy();
    this.surface.frame.remove();
    for (const face of this.loaded.fonts) document.fonts.delete(face);
    for (const listener of [...this.listeners]) listener.destroyed?.();
    this.listeners.clear();
  }

  private connect({ sound, storage, history, schedule, definition, outside, world }: Engine): void {
    world.onRestore.push(() => (this.input.stale = true));
    outside.allowance = Math.max(outside.allowance, WORDS_PER_FRAME);
    sound.host = {
      play: (request) => this.audio.play(request, sound.state),
      stop: (name) => this.audio.stop(name),
    };
    storage.onSet = (key, value) => {
      // Going over the past again must not put back old values.
      if (!schedule.rerunning && history.latest <= schedule.tick) storeSaved(definition.name, key, value);
    };
  }

  private adopt(engine: Engine): void {
    const { stage, camera, schedule, definition } = (this.engine = engine);
    this.render = new Render(stage.data, camera, schedule, engine);
    this.surface.backend.reset(this.loaded.images);
    this.surface.setStage(definition.name, engine.width, engine.height);
    this.draw();
  }

  private swapAssets(loaded: Loaded): void {
    for (const face of this.loaded.fonts) document.fonts.delete(face);
    this.loaded = loaded;
    this.audio.destroy();
    this.audio = new Audio(loaded.sounds);
    this.loadAudio();
  }

  private loadAudio(): void {
    const { audio } = this;
    requestAnimationFrame(
      () =>
        void (
          this.abort.signal.aborted ||
          audio
            .load()
            .catch((error: unknown) =>
              console.error('Escapement: sound is off, because howler did not load.', error),
            )
        ),
    );
  }

  private readonly onFrame = (timestamp: number): void => {
    this.request = requestAnimationFrame(this.onFrame);
    for (const listener of this.listeners) listener.beforeFrame?.();
    const { loop, sound } = this.engine;
    const elapsed = this.clock.tick(timestamp);
    const waiting = this.tasks.current !== undefined;
    if (!waiting) this.advance(elapsed);
    this.audio.follow(sound.state, loop.state === 'running' && !waiting, loop.state === 'finished');
    if (!waiting) this.draw();
    for (const listener of this.listeners) listener.afterFrame?.();
  };

  private advance(ms: number): void {
    const { engine } = this;
    this.input.poll();
    if (this.frames++ % FRAMES_PER_FONT_CHECK === 0) this.checkFonts();
    engine.history.deferring = true;
    try {
      engine.loop.advance(ms);
    } catch (error) {
      // The loop has stopped and keeps the error. The picture stays, to be inspected.
      console.error(error);
    } finally {
      engine.history.deferring = false;
    }
    if (engine.history.busy) this.travel(engine, 'Re-running from setup').catch(console.error);
  }

  private checkFonts(): void {
    const { journal, history, schedule } = this.engine;
    if (this.fonts.haveChanged()) {
      this.fontsStale = true;
      this.surface.backend.reset(this.loaded.images);
    }
    if (!this.fontsStale || history.latest > schedule.tick) return;
    this.fontsStale = false;
    journal.submit({ type: 'fonts' });
  }
}
