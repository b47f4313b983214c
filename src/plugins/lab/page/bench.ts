import type { Game, PanelView } from 'escapement';
import type { Lab } from '../api.js';
import { Chart } from './chart.js';
import { Controls } from './controls.js';
import { toCsv } from './csv.js';
import { button, h, messageOf, patch } from './dom.js';
import type { Part } from './dom.js';
import { Traces } from './traces.js';
import { createTransport } from './transport.js';

/** While the game runs, plots are drawn this seldom. */
const REDRAW_MS = 50;

function labOf(game: Game): Lab | undefined {
  try {
    return game.use({ name: 'lab', install: (): Lab => undefined as never });
  } catch {
    // A reload has taken the plugin away.
    return undefined;
  }
}

function download(name: string, parts: string[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: 'text/csv;charset=utf-8' }));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The controls and the plots, round a stage if there is one. It follows the view from one game to the next. */
export function createBench(view: PanelView, stage: HTMLElement | undefined, withTransport: boolean): Part {
  let game: Game | undefined;
  let lab: Lab | undefined;
  let failure = '';
  let charts: Chart[] = [];
  let plotted = '';
  let drawnAt = 0;
  const traces = new Traces();

  /** Does what the reader asked for, and shows what that throws. */
  function act(action: () => unknown): void {
    // The run that the action may abandon is noted first.
    follow();
    failure = '';
    void (async () => action())().catch((error: unknown) => void (failure = messageOf(error)));
  }
  const seek = (tick: number): void =>
    act(() => {
      const { history } = view.game;
      const target = Math.max(0, Math.min(Math.round(tick), history.latest));
      if (history.enabled) return view.seek(target);
    });
  const restart = (params: object): void => act(() => view.restart({ params }));
  const controls = new Controls((name, value) => act(() => lab?.set(name, value)), restart);
  const transport = withTransport ? createTransport(view, act, seek) : undefined;
  const reset = button('Reset', 'Begin again from tick 0, with these values', () => restart(controls.values));
  const save = button('Download CSV', 'The series, up to this tick', () =>
    act(() => lab && download(`${view.game.name}.csv`, toCsv(lab.names().map(lab.series)))),
  );
  const problem = h('p', { class: 'problem', role: 'alert', hidden: '' });
  const plots = h('div', { class: 'plots' });
  const hint = h(
    'p',
    { class: 'hint' },
    'Click a plot to go back to that moment. Change something there, and the old future stays as a faint line.',
  );
  const bar = h(
    'div',
    { class: 'bar' },
    ...(transport ? [transport.element] : []),
    h('div', { class: 'actions' }, reset, save),
  );
  const side = h('div', { class: 'side' }, controls.element, plots, hint);
  const main = stage ? [h('div', { class: 'main' }, stage, ...(transport ? [bar] : []), problem)] : [problem];
  // Without run controls to stand beside, the buttons go with the params.
  if (!transport) controls.element.after(bar);
  const element = h('div', { class: stage ? 'bench page' : 'bench' }, ...main, side);

  function follow(): void {
    if (game !== view.game) {
      lab = labOf((game = view.game));
      failure = '';
    }
    traces.follow(lab ? lab.names().map(lab.series) : [], game.tick, game.history.latest);
  }

  function arrange(): void {
    // A series that has not begun at this tick still has its future to show.
    const wanted = lab?.plots(traces.names) ?? [];
    const key = JSON.stringify(wanted);
    if (key === plotted) return;
    plotted = key;
    const old = new Map(charts.map((chart) => [JSON.stringify(chart.plot), chart]));
    const next = wanted.map((plot) => old.get(JSON.stringify(plot)) ?? new Chart(plot, wanted, traces, seek));
    for (const chart of charts) if (!next.includes(chart)) chart.destroy();
    charts = next;
    plots.replaceChildren(...charts.map((chart) => chart.element));
  }

  function update(): void {
    follow();
    const { loop, tick, history } = view.game;
    controls.follow(view.game, lab?.declarations ?? []);
    if (!element.isConnected) return;
    const message = failure || (loop.error?.message ?? '');
    patch(problem, { textContent: message, hidden: !message });
    transport?.update();
    if (loop.state === 'running' && performance.now() - drawnAt < REDRAW_MS) return;
    drawnAt = performance.now();
    arrange();
    for (const part of [save, plots]) patch<HTMLElement>(part, { hidden: charts.length === 0 });
    patch(hint, { hidden: charts.length === 0 || !history.enabled });
    element.classList.toggle('plotted', charts.length > 0);
    for (const chart of charts) chart.update(tick, Math.max(history.latest, traces.end));
  }

  view.signal.addEventListener('abort', () => charts.forEach((chart) => chart.destroy()));
  return { element, update };
}
