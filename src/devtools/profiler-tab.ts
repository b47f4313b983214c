import Stats from 'stats.js';
import type { ProfileRow } from '../loop/profiler.js';
import { formatTrace } from '../loop/trace.js';
import { colorOf, createChart } from './chart.js';
import type { Context, Section } from './context.js';
import { button, download, h, setRows, table } from './dom.js';

const COLUMNS = {
  name: 'System',
  calls: 'Calls',
  total: 'Total',
  mean: 'Mean',
  p95: 'p95',
  max: 'Max',
} as const;

/** Time per system as a chart and a table, and the stats.js panels. */
export function createProfilerTab(context: Context): Section & { readonly stats: Stats } {
  const { host, act } = context;
  const stats = new Stats();
  const panels = [...stats.dom.querySelectorAll('canvas')];
  for (const panel of panels) panel.style.display = 'block';
  const memory = panels.length < 3 ? [h('span', { class: 'muted' }, 'Memory: unavailable')] : [];
  const chart = createChart(context, [
    button('Reset', 'Forget what has been measured', () => act(() => host.runtime.schedule.profiler.reset())),
    button('Export trace', "Download a file for Chrome's performance panel or Perfetto", () => {
      const { schedule, definition } = host.runtime;
      download(`${definition.name}.trace.json`, formatTrace(schedule.profiler, definition.name));
    }),
  ]);

  /** Without a key, rows stay in the order of the schedule. */
  let order: { key: keyof ProfileRow; sign: number } | undefined;
  const keys = Object.keys(COLUMNS) as (keyof ProfileRow)[];
  const headings = keys.map((key) =>
    button(COLUMNS[key], key === 'name' || key === 'calls' ? 'Sort' : 'Milliseconds. Click to sort.', () =>
      act(() => void (order = { key, sign: order?.key === key ? -order.sign : key === 'name' ? 1 : -1 })),
    ),
  );
  const body = h('tbody', { class: 'keyed' });

  return {
    stats,
    element: h(
      'div',
      {},
      chart.element,
      table('Time per system', headings, body),
      h('div', { class: 'row' }, ...panels, ...memory),
    ),
    update() {
      const { profiler, systems } = host.runtime.schedule;
      const { names } = profiler;
      const place = ({ name }: ProfileRow): number =>
        systems.entries.findIndex(({ value }) => value.name === name) >>> 0;
      const rows = profiler
        .report()
        .sort((a, b) =>
          !order
            ? place(a) - place(b)
            : a[order.key] === b[order.key]
              ? 0
              : a[order.key] > b[order.key]
                ? order.sign
                : -order.sign,
        );
      setRows(
        body,
        rows.map(({ name, calls, total, mean, p95, max }) => [
          name,
          String(calls),
          total.toFixed(1),
          mean.toFixed(3),
          p95.toFixed(2),
          max.toFixed(2),
        ]),
      );
      rows.forEach(({ name }, i) => body.rows[i].style.setProperty('--key', colorOf(names.indexOf(name))));
      headings.forEach(
        (heading, i) =>
          ((heading.parentElement as HTMLElement).ariaSort =
            order?.key !== keys[i] ? null : order.sign > 0 ? 'ascending' : 'descending'),
      );
      chart.update();
    },
  };
}
