import { FileWatcher } from '../browser/file-watcher.js';
import type { Host, HostListener } from '../browser/host.js';
import { View } from '../browser/mount.js';
import { refuseOtherCopy } from '../ecs/copies.js';
import * as check from '../errors/check.js';
import { DEVELOPMENT } from '../errors/development.js';
import { EscapementError, fail } from '../errors/error.js';
import type { Runtime } from '../game/runtime.js';
import { Spy } from '../history/verify/spy.js';
import { watchStrays } from '../history/verify/strays.js';
import type { Context } from './context.js';
import { createDock, defaultPlace } from './dock.js';
import type { Dock } from './dock.js';
import { h, setText } from './dom.js';
import { createInspectorTab } from './inspector-tab.js';
import { createOverlays } from './overlays.js';
import { createPluginTabs } from './plugin-tabs.js';
import { createProblems } from './problems.js';
import { createProfilerTab } from './profiler-tab.js';
import { createProgress } from './progress.js';
import { createStateTab } from './state-tab.js';
import { STYLES } from './styles.js';
import { createSystemsTab } from './systems-tab.js';
import { createTabs } from './tabs.js';
import { createTransport } from './transport.js';
import { createWaiting } from './waiting.js';
import { createWarnings } from './warnings.js';

/** How the panel first appears. In a window under 1,000 pixels wide it starts folded, and at the bottom unless the window is very low. */
export interface DevtoolsOptions {
  dock?: Dock;
  /** Shows only the transport. */
  folded?: boolean;
}

/** An open panel. */
export interface Devtools {
  /** Removes it. Destroying the view does too. */
  detach(): void;
}

/** While the game runs, the panel is redrawn this seldom, so that it stays cheap. */
const REFRESH_MS = 250;

/** A re-run from `setup` that would take less than this is made as soon as a new future needs it. */
const QUICK_MS = 300;
/** A guess at a tick's cost for each entity, until the profiler has measured some. */
const MS_PER_ENTITY = 0.0005;

const isAboutFile = (error: unknown): boolean =>
  error instanceof EscapementError && ['asset-failed', 'invalid-file'].includes(error.code);

const isLocal = (): boolean => /^(localhost|127\.0\.0\.1|\[::1\])$/.test(location.hostname);

function watch(host: Host, runtime: Runtime, on: boolean): void {
  const { world, history, schedule } = runtime;
  const isQuick = (): boolean => {
    const rows = schedule.profiler.report().filter(({ name }) => name !== 'render');
    const perTick =
      rows.length > 0 ? rows.reduce((sum, { mean }) => sum + mean, 0) : (world.count + 50) * MS_PER_ENTITY;
    return perTick * schedule.tick < QUICK_MS;
  };
  world.warnings.strict = on;
  history.isQuick = on && !runtime.loop.conductor ? isQuick : undefined;
  const spy = host.spies.get(runtime) ?? new Spy(schedule, world.warnings, new Map());
  host.spies.set(runtime, spy);
  spy.watch(on);
}

/** Opens the debugger for a mounted game, turns on its history and profiler, and puts the view on `window.escapement`. */
export function attachDevtools(view: View, options: DevtoolsOptions = {}): Devtools {
  const call = 'attachDevtools';
  if (!(view instanceof View)) {
    if (['game', 'canvas', 'reload'].every((name) => name in Object(view))) refuseOtherCopy(call, 'the view');
    check.expected(call, 'the view', 'what `await mount(…)` returned', view);
  }
  const { host } = view;
  const usual = defaultPlace();
  const { dock = usual.dock, folded = usual.folded } = check.options(call, options, ['dock', 'folded']);
  check.oneOf(call, 'dock', dock, ['right', 'bottom']);
  check.boolean(call, 'folded', folded);
  host.requireAlive(call);
  if (host.listeners.size > 0)
    fail('invalid-state', call, 'this view has devtools already. Detach those first.');
  // An online game cannot be taken back, so it needs no keyframes.
  if (!host.conducted) host.runtime.history.enable();
  watch(host, host.runtime, true);
  const stopWatching = watchStrays(host.runtime.insides.stage.handles.all());
  host.runtime.schedule.profiler.enabled = true;

  // Under vite, `mount` has seen to this.
  const watcher =
    DEVELOPMENT && !host.watcher && isLocal() ? new FileWatcher(host.runtime.definition) : undefined;
  if (watcher) host.watch(watcher);

  const abort = new AbortController();
  const context: Context = {
    host,
    selected: null,
    act(action) {
      problems.clear();
      void (async () => action())().catch(problems.report).finally(refresh);
    },
    seek: (tick) => host.seek(tick),
  };
  const problems = createProblems(context);
  const warnings = createWarnings(context);
  const progress = createProgress(context);
  const waiting = createWaiting(context);
  const profiler = createProfilerTab(context);
  const systems = createSystemsTab(context);
  const overlays = createOverlays(context, abort.signal);
  const own = {
    Profiler: profiler,
    Systems: systems,
    Inspector: createInspectorTab(context, abort.signal),
    State: createStateTab(context),
  };
  const tabs = createTabs(own);
  const updatePluginTabs = createPluginTabs(view, abort.signal, (added) =>
    tabs.set([...Object.entries(own), ...added]),
  );
  const transport = createTransport(context, problems, () => {
    systems.stepSystem();
    tabs.open('Systems');
  });

  const name = h('span', { class: 'name' });
  const state = h('span', { class: 'state', role: 'status', 'aria-label': 'Run state' });
  const header = h('div', { class: 'row' }, name, state, h('span', { class: 'grow' }));
  const panel = h(
    'aside',
    { 'aria-label': 'Escapement devtools' },
    h(
      'div',
      { class: 'controls' },
      header,
      transport.element,
      waiting.element,
      progress.element,
      overlays.element,
      problems.element,
      warnings.element,
    ),
    tabs.element,
  );
  const root = document.createElement('escapement-devtools');
  const shadow = root.attachShadow({ mode: 'open' });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  shadow.adoptedStyleSheets = [sheet];
  shadow.append(panel);
  document.body.append(root);
  header.append(...createDock(panel, dock, folded, abort.signal));

  // Someone who has clicked a control while the game runs is about to play on, so the keys go back to the game.
  panel.addEventListener('click', (event) => {
    const { detail } = event;
    const [target] = event.composedPath();
    const typing =
      target instanceof HTMLElement &&
      target.matches('[type=text], [type=search], [type=number], select, .fields *, [role=option]');
    if (
      detail > 0 &&
      !typing &&
      host.runtime.loop.state === 'running' &&
      getSelection()?.isCollapsed !== false
    )
      host.surface.canvas.focus({ preventScroll: true });
  });

  /** The game's past has been replaced from this tick on, and what was measured there goes with it. */
  function forgetFrom(tick: number): void {
    host.runtime.schedule.profiler.forgetFrom(tick);
    systems.forgetFrom(tick);
  }
  host.runtime.history.onAbandon = forgetFrom;

  let refreshedAt = 0;
  let shown = '';
  function refresh(): void {
    const { loop, definition } = host.runtime;
    const isOnline = host.conducted && loop.state === 'running';
    refreshedAt = performance.now();
    setText(name, definition.name);
    state.dataset.state = loop.state;
    setText(state, isOnline ? 'online' : loop.state);
    transport.update();
    waiting.update();
    progress.update();
    problems.update();
    warnings.update();
    if (!panel.classList.contains('folded') && !host.tasks.current) tabs.update();
  }

  /** A step may end at a tick that has edits, as a seek may. */
  function showEdits(): void {
    try {
      host.runtime.history.applyEdits();
    } catch (error) {
      problems.report(error);
    }
  }

  function detach(): void {
    if (abort.signal.aborted) return;
    abort.abort();
    watch(host, host.runtime, false);
    host.runtime.history.onAbandon = undefined;
    stopWatching();
    watcher?.stop();
    if (watcher) host.watcher = undefined;
    root.remove();
    host.listeners.delete(listener);
    if (Reflect.get(window, 'escapement') === view) Reflect.deleteProperty(window, 'escapement');
  }

  const listener: HostListener = {
    beforeFrame: () => profiler.stats.begin(),
    afterFrame() {
      const { loop, schedule } = host.runtime;
      const position = loop.state === 'running' ? '' : `${loop.state} ${schedule.tick} ${schedule.cursor}`;
      profiler.stats.end();
      if (position !== shown && position !== '') showEdits();
      overlays.update();
      updatePluginTabs();
      if (position !== shown || performance.now() - refreshedAt > REFRESH_MS) refresh();
      shown = position;
    },
    preparing: (runtime) => watch(host, runtime, true),
    replaced() {
      host.runtime.history.onAbandon = forgetFrom;
      systems.forgetFrom(0);
      shown = '';
      context.act(() => void (context.selected = null));
    },
    reloadFailed(error) {
      problems.report(
        error,
        host.conducted
          ? ''
          : `The new ${isAboutFile(error) ? 'files' : 'code'} failed. The old game and its recording are kept.`,
      );
      refresh();
    },
    destroyed: detach,
  };
  host.listeners.add(listener);
  Reflect.set(window, 'escapement', view);
  refresh();
  return { detach };
}
