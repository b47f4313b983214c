import { DEVELOPMENT } from '../errors/development.js';
import { fail } from '../errors/error.js';
import { toConditions } from '../game/conditions.js';
import type { GameOptions } from '../game/conditions.js';
import { checkDefinition } from '../game/definition.js';
import type { GameDefinition } from '../game/definition.js';
import { loadGame } from '../game/plugins/load.js';
import { createRuntime, runtimeFor, runtimeForReload } from '../game/runtime.js';
import type { Runtime } from '../game/runtime.js';
import type { Recording } from '../history/replay/recording.js';
import { Spy } from '../history/verify/spy.js';
import { parseColor } from '../math/color.js';
import { Render } from '../systems/render/render.js';
import type { FileWatcher } from './file-watcher.js';
import { Fonts } from './fonts.js';
import { FrameClock } from './frame-clock.js';
import { DomInput } from './input/dom-input.js';
import { loadAssets } from './loader.js';
import type { Loaded } from './loader.js';
import type { Opened } from './open-backend.js';
import { addOverlay } from './overlay.js';
import { PageAssets } from './page-assets.js';
import { PageStorage } from './saved-values.js';
import { Surface } from './surface.js';
import { Tasks } from './tasks.js';

/** What tools hear from a host. */
export interface HostListener {
  beforeFrame?(): void;
  afterFrame?(): void;
  /** Another game has taken the place of the last. */
  replaced?(): void;
  /** A game has been made to take the place of this one, and its `setup` is about to run. */
  preparing?(runtime: Runtime): void;
  reloadFailed?(error: unknown): void;
  destroyed?(): void;
}

const FRAMES_PER_FONT_CHECK = 15;

/** Runs one game in a page: its frames, canvas, input and sound. `View` is its public face. */
export class Host {
  runtime!: Runtime;
  render!: Render;
  readonly surface: Surface;
  readonly listeners = new Set<HostListener>();
  readonly fonts = new Fonts();
  readonly tasks = new Tasks();
  /** In development, every `setup` is watched, since the devtools come too late for the first. */
  readonly spies = new WeakMap<Runtime, Spy>();
  /** Only in development. */
  watcher: FileWatcher | undefined;
  readonly input: DomInput;
  private readonly assets: PageAssets;
  private readonly storage: PageStorage;
  private readonly clock = new FrameClock();
  private readonly abort = new AbortController();
  private overlays: { element: HTMLElement; update(): void }[] = [];
  private request = 0;
  private frames = 0;
  private fontsStale = false;
  private reloads = 0;

  constructor(
    frame: HTMLElement,
    opened: Opened,
    loaded: Loaded,
    private options: GameOptions,
  ) {
    const { signal } = this.abort;
    this.surface = new Surface(frame, opened, () => this.draw());
    this.assets = new PageAssets(loaded, signal);
    this.storage = new PageStorage(options.saved);
    this.input = new DomInput(this.surface, () => this.runtime, signal);
    document.addEventListener('visibilitychange', () => this.clock.reset(), { signal });
  }

  get signal(): AbortSignal {
    return this.abort.signal;
  }

  /** Whether a plugin runs the game by a clock that others share, so that it cannot be stopped, moved or replaced. */
  get conducted(): boolean {
    return this.runtime.loop.conductor !== undefined;
  }

  start(definition: GameDefinition, budget: number | undefined): void {
    this.adopt(this.create('mount', definition, this.options).start(budget));
    this.assets.loadAudio();
    this.request = requestAnimationFrame(this.onFrame);
  }

  draw(): void {
    if (this.abort.signal.aborted) return;
    const { loop, schedule } = this.runtime;
    const { profiler } = schedule;
    const start = profiler.now();
    if (loop.state !== 'running') this.render.settle();
    this.surface.checkRatio();
    this.surface.backend.paint(this.render.build(loop.alpha));
    this.surface.setCursor(this.runtime.insides.router.cursor);
    for (const { update } of this.overlays) update();
    if (profiler.enabled && loop.state === 'running') profiler.record('render', schedule.tick - 1, start);
  }

  /** Runs the recorded input through new code, up to the present tick. If that fails, the old game stays. */
  async reload(given: GameDefinition): Promise<void> {
    let runtime: Runtime | undefined;
    const turn = ++this.reloads;
    this.requireAlive('view.reload');
    try {
      this.requireOwnClock('view.reload', 'Reload the page to join with the new code.');
      // A bundler hands over nothing when the new module throws.
      if (!given) fail('invalid-value', 'view.reload', 'the new code did not load. The console says why.');
      checkDefinition('view.reload', given);
      this.watcher?.follow(given);
      // Without plugins to wait for, a short reload is over when this returns.
      const definition = given.plugins?.some((plugin) => plugin.load)
        ? await loadGame(given, { read: this.watcher?.read })
        : given;
      const same = JSON.stringify(definition.assets) === JSON.stringify(this.runtime.definition.assets);
      const loaded = same
        ? this.assets.loaded
        : await loadAssets(definition.assets ?? {}, this.surface.frame);
      if (turn !== this.reloads || this.abort.signal.aborted) return;
      this.tasks.cancel();
      const { journal, history, schedule } = this.runtime;
      const { tick } = schedule;
      // Only the overrides are kept, so that a changed default takes effect.
      const recording = {
        ...this.runtime.record(),
        params: this.options.params ?? {},
        imageSizes: loaded.imageSizes,
        log: journal.log,
        ticks: history.latest,
      };
      for (const face of loaded.fonts) document.fonts.add(face);
      runtime = runtimeForReload(definition, recording, this.fonts.measure);
      this.prepare(runtime, this.spies.get(this.runtime)?.tape).start(history.budget);
      if (tick > 0) runtime.history.beginSeek(tick);
      if (!(await this.travel(runtime, 'Running the new code'))) return;
      // The page's own code may have run the old game on meanwhile.
      if (schedule.tick !== tick) return await this.reload(given);
      if (runtime.journal.cursor < journal.cursor && !schedule.inTick) runtime.journal.takeCommands();
      runtime.journal.pending = [...journal.pending];
      if (!same) this.assets.swap(loaded);
      this.replace(runtime);
    } catch (error) {
      // A later reload has the last word.
      if (turn === this.reloads) for (const listener of this.listeners) listener.reloadFailed?.(error);
      throw error;
    } finally {
      if (runtime !== this.runtime) runtime?.dispose();
    }
  }

  /** Begins a new run of the same code. If its `setup` fails, the old game stays. */
  restart({ params = {}, seed = this.runtime.game.seed }: GameOptions): void {
    const call = 'view.restart';
    const { definition, schedule, history } = this.runtime;
    this.requireAlive(call);
    this.requireOwnClock(call, 'Join another room for a new match.');
    schedule.requireIdle(call);
    toConditions(call, definition, { params, seed });
    // A param at its default is no override, so that an edit of the default still takes effect.
    const overrides = Object.entries({ ...this.runtime.record().params, ...params }).filter(
      ([name, value]) => JSON.stringify(value) !== JSON.stringify(Reflect.get(definition.params ?? {}, name)),
    );
    const options = { ...this.options, seed, params: Object.fromEntries(overrides) };
    const runtime = this.create(call, definition, options).start(history.budget);
    this.options = options;
    this.tasks.cancel();
    this.replace(runtime);
    this.input.stale = true;
  }

  /** Stops the loop, and goes to a tick a slice at a time. Resolves to false if that is cancelled. */
  async seek(tick: number): Promise<boolean> {
    this.requireAlive('view.seek');
    this.requireOwnClock('view.seek', 'Save its replay, and open that offline.');
    this.runtime.history.beginSeek(tick);
    this.runtime.loop.stop();
    return this.travel(this.runtime, 'Seeking');
  }

  /** Reloads whenever one of the plugins' files is saved. */
  watch(watcher: FileWatcher): void {
    this.watcher = watcher;
    watcher.onChange = (definition) => void this.reload(definition).catch(console.error);
  }

  /** Runs the seek or re-run that a game has begun, if any, to its end. Resolves to false if that is cancelled. */
  travel({ history, schedule, loop }: Runtime, label: string): Promise<boolean> {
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

  /** A new game with a replay as its future. */
  relaunch(definition: GameDefinition, recording: Recording): Runtime {
    const runtime = runtimeFor(definition, recording, this.fonts.measure);
    return this.prepare(runtime).start(this.runtime.history.budget);
  }

  /** Shows another game, with the loop and the profiler set as they were. */
  replace(runtime: Runtime): void {
    runtime.succeed(this.runtime);
    this.fontsStale ||= runtime.insides.stage.metrics.isEstimating;
    this.runtime.connect(undefined);
    this.runtime.dispose();
    this.connect(runtime);
    this.adopt(runtime);
    this.clock.reset();
    for (const listener of this.listeners) listener.replaced?.();
  }

  requireAlive(call: string): void {
    if (this.abort.signal.aborted)
      fail('invalid-state', call, 'the view has been destroyed. Mount the game again.');
  }

  requireOwnClock(call: string, remedy: string): void {
    if (this.conducted)
      fail('invalid-state', call, `the game is online, where no screen may change it alone. ${remedy}`);
  }

  destroy(): void {
    if (this.abort.signal.aborted) return;
    this.abort.abort();
    this.watcher?.stop();
    this.tasks.cancel();
    cancelAnimationFrame(this.request);
    this.assets.destroy();
    this.surface.destroy();
    this.surface.frame.remove();
    for (const listener of [...this.listeners]) listener.destroyed?.();
    this.listeners.clear();
    // A game may destroy its own view, and its tick must still run out.
    const { runtime } = this;
    if (runtime?.schedule.busy) queueMicrotask(() => runtime.dispose());
    else runtime?.dispose();
  }

  private create(call: string, definition: GameDefinition, options: GameOptions): Runtime {
    const conditions = {
      ...toConditions(call, definition, { ...options, saved: this.storage.shelfOf(definition).saved() }),
      imageSizes: this.assets.loaded.imageSizes,
      estimated: false,
    };
    const runtime = this.prepare(createRuntime(definition, conditions, this.fonts.measure));
    // What `setup` saves must reach the page.
    this.connect(runtime);
    return runtime;
  }

  private prepare(runtime: Runtime, tape?: Spy['tape']): Runtime {
    if (DEVELOPMENT)
      this.spies.set(runtime, new Spy(runtime.schedule, runtime.world.warnings, tape ?? new Map()));
    for (const listener of this.listeners) listener.preparing?.(runtime);
    return runtime;
  }

  private connect(runtime: Runtime): void {
    const { game } = runtime;
    runtime.connect({
      sound: {
        // An online game runs on in a hidden tab, where it should not be heard.
        play: (request) =>
          void (
            (runtime.loop.conductor && document.hidden) ||
            this.assets.audio.play(request, game.sound.state)
          ),
        stop: (name) => this.assets.audio.stop(name),
      },
      ...this.storage.shelfOf(runtime.definition),
      fillScreen: (full) => this.input.fullscreen.ask(full),
    });
  }

  private adopt(runtime: Runtime): void {
    const { game, insides, schedule, definition } = (this.runtime = runtime);
    const { width, height } = game;
    // A rollback comes back to the present, where the same keys are down.
    game.world.onRestore.push(() => (this.input.stale ||= !runtime.loop.conductor));
    const background = parseColor('mount', definition.background ?? 'white');
    const { data, tree } = insides.stage;
    this.render = new Render(data, tree, game.camera, schedule, { width, height, background });
    this.render.blendsReruns = this.conducted;
    this.surface.backend.reset(this.assets.loaded.images);
    this.surface.setStage(definition.name, width, height);
    for (const { element } of this.overlays) element.remove();
    this.overlays = insides.plugins
      .flatMap((plugin) => plugin.overlays)
      .map((attach) => {
        const element = addOverlay(this.surface.frame);
        return { element, update: attach(element as never) };
      });
    this.draw();
  }

  private readonly onFrame = (timestamp: number): void => {
    this.request = requestAnimationFrame(this.onFrame);
    for (const listener of this.listeners) listener.beforeFrame?.();
    const { loop, sound } = this.runtime.game;
    const elapsed = this.clock.tick(timestamp);
    const waiting = this.tasks.current !== undefined;
    if (!waiting) this.advance(elapsed);
    this.assets.audio.follow(sound.state, loop.state === 'running' && !waiting, loop.state === 'finished');
    if (!this.abort.signal.aborted) this.input.follow();
    if (!waiting) this.draw();
    for (const listener of this.listeners) listener.afterFrame?.();
  };

  private advance(ms: number): void {
    const { runtime } = this;
    this.input.poll();
    if (this.frames++ % FRAMES_PER_FONT_CHECK === 0) this.checkFonts();
    runtime.history.deferring = true;
    try {
      runtime.loop.advance(ms);
    } catch (error) {
      // The loop has stopped and keeps the error. The picture stays, to be inspected.
      console.error(error);
    } finally {
      runtime.history.deferring = false;
    }
    if (runtime.history.busy) this.travel(runtime, 'Re-running from setup').catch(console.error);
  }

  private checkFonts(): void {
    const { journal, history, schedule } = this.runtime;
    if (this.fonts.haveChanged()) {
      this.fontsStale = true;
      this.surface.backend.reset(this.assets.loaded.images);
    }
    if (!this.fontsStale || history.latest > schedule.tick) return;
    this.fontsStale = false;
    journal.submit({ type: 'fonts' });
  }
}
