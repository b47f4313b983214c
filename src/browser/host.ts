import { fail } from '../errors/error.js';
import { launch, toConditions } from '../game/create.js';
import type { GameOptions } from '../game/create.js';
import { checkDefinition } from '../game/definition.js';
import type { GameDefinition } from '../game/definition.js';
import { Engine } from '../game/engine.js';
import { recordingOf } from '../game/recording.js';
import type { Recording } from '../game/recording.js';
import { engineFor } from '../game/replay.js';
import { Render } from '../systems/render.js';
import { Audio } from './audio.js';
import { DomInput } from './dom-input.js';
import { Fonts } from './fonts.js';
import { FrameClock } from './frame-clock.js';
import { loadAssets } from './loader.js';
import type { Loaded } from './loader.js';
import { storeSaved } from './saved-values.js';
import { Surface } from './surface.js';
import type { RendererName } from './surface.js';

/** What tools hear from a host. */
export interface HostListener {
  beforeFrame?(): void;
  afterFrame?(): void;
  /** Another game has taken the place of the last. */
  replaced?(): void;
  reloadFailed?(error: unknown): void;
  destroyed?(): void;
}

const FRAMES_PER_FONT_CHECK = 15;

/** Runs one game in a page: its frames, canvas, input and sound. `View` is its public face. */
export class Host {
  engine!: Engine;
  render!: Render;
  readonly surface: Surface;
  readonly listeners = new Set<HostListener>();
  readonly fonts = new Fonts();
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
    };
    const engine = new Engine(definition, conditions, this.fonts.measure);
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
      const { journal, history, schedule } = this.engine;
      // Only the overrides are kept, so that a changed default takes effect.
      const recording = {
        ...recordingOf(this.engine),
        params: this.options.params ?? {},
        imageSizes: loaded.imageSizes,
        log: journal.log,
        ticks: history.latest,
      };
      for (const face of loaded.fonts) document.fonts.add(face);
      const engine = this.rerun(definition, recording, (next) => {
        if (schedule.tick > 0) next.history.seek(schedule.tick);
        if (next.journal.cursor < journal.cursor && !schedule.inTick) next.journal.takeCommands();
      });
      engine.journal.pending = [...journal.pending];
      if (!same) this.swapAssets(loaded);
      this.replace(engine);
    } catch (error) {
      for (const listener of this.listeners) listener.reloadFailed?.(error);
      throw error;
    }
  }

  /** A new game with a recording as its future, which `play` runs unheard and unseen. */
  rerun(definition: GameDefinition, recording: Recording, play: (engine: Engine) => void): Engine {
    const engine = launch(engineFor(definition, recording, this.fonts.measure), this.engine.history.budget);
    play(engine);
    return engine;
  }

  /** Shows another game, with the loop and the profiler set as they were. */
  replace(engine: Engine): void {
    const { loop, schedule, history } = this.engine;
    const { timeScale, coalesce, maxCatchUp } = loop;
    const names = engine.schedule.systems.entries.map((entry) => entry.value.name);
    Object.assign(engine.loop, {
      timeScale,
      coalesce,
      maxCatchUp,
      current: loop.state === 'running' || loop.state === 'initial' ? loop.state : 'stopped',
    });
    for (const [name, condition] of loop.breakpoints)
      if (names.includes(name)) engine.loop.setBreakpoint(name, condition);
    engine.schedule.profiler.enabled = schedule.profiler.enabled;
    engine.history.enabled = history.enabled;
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
    cancelAnimationFrame(this.request);
    this.audio.destroy();
    this.surface.destroy();
    this.surface.frame.remove();
    for (const face of this.loaded.fonts) document.fonts.delete(face);
    for (const listener of [...this.listeners]) listener.destroyed?.();
    this.listeners.clear();
  }

  private connect({ sound, storage, history, schedule, definition }: Engine): void {
    sound.host = { play: (request) => this.audio.play(request), stop: (name) => this.audio.stop(name) };
    storage.onSet = (key, value) => {
      // Going over the past again must not put back old values.
      if (!schedule.rerunning && history.latest <= schedule.tick) storeSaved(definition.name, key, value);
    };
  }

  private adopt(engine: Engine): void {
    const { stage, camera, schedule, definition } = (this.engine = engine);
    this.render = new Render(stage.data, camera, stage.meshView, schedule, engine);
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
    this.input.poll();
    if (this.frames++ % FRAMES_PER_FONT_CHECK === 0) this.checkFonts();
    try {
      loop.advance(this.clock.tick(timestamp));
    } catch (error) {
      // The loop has stopped and keeps the error. The picture stays, to be inspected.
      console.error(error);
    }
    this.audio.follow(sound.state, loop.state === 'running', loop.state === 'finished');
    this.draw();
    for (const listener of this.listeners) listener.afterFrame?.();
  };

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
