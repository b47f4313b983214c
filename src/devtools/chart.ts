import { recentCalls } from '../loop/trace.js';
import type { Call } from '../loop/trace.js';
import type { Context, Section } from './context.js';
import { button, h, setText } from './dom.js';

const TICKS = 120;
const HEIGHT = 96;
const PALETTE = [
  '#5aa9ff',
  '#f5b942',
  '#4fd6a0',
  '#ff6b6b',
  '#a78bfa',
  '#4dd0e1',
  '#ff9f5a',
  '#f78fd0',
  '#b5d95a',
  '#8b95ab',
];

/** A colour for each system, by its place among the profiler's names. */
export const colorOf = (index: number): string => PALETTE[index % PALETTE.length];

interface Column {
  readonly tick: number;
  readonly calls: Call[];
  total: number;
}

/** A stacked bar for each recent tick. Clicking one goes to that tick. */
export function createChart({ host, act, seek }: Context, beside: HTMLElement[]): Section {
  const canvas = h('canvas', { class: 'chart', role: 'img', 'aria-label': 'Time per tick' });
  const caption = h('p', { class: 'muted' });
  let columns: Column[] = [];

  const columnAt = ({ offsetX }: MouseEvent): Column | undefined =>
    columns[Math.floor((offsetX / canvas.clientWidth) * TICKS)];
  const goTo = (column: Column | undefined): void =>
    act(() => column && seek(Math.min(column.tick, host.runtime.history.latest)));
  const slowest = (): Column | undefined =>
    columns.reduce<Column | undefined>((a, b) => (a && a.total >= b.total ? a : b), undefined);
  canvas.addEventListener('click', (event) => goTo(columnAt(event)));
  canvas.addEventListener('pointermove', (event) => {
    const column = columnAt(event);
    canvas.title = column ? `Tick ${column.tick}: ${column.total.toFixed(2)} ms. Click to go there.` : '';
  });

  function draw(budget: number, peak: number, names: string[]): void {
    const width = canvas.clientWidth;
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    Object.assign(canvas, { width: width * devicePixelRatio, height: HEIGHT * devicePixelRatio });
    context.scale(devicePixelRatio, devicePixelRatio);
    // The scale is the budget times a power of two, so that light games still show, and it seldom jumps.
    let top = budget * 1.125;
    while (top < peak) top *= 2;
    while (top > peak * 2 && top > budget / 64) top /= 2;
    columns.forEach(({ calls }, i) => {
      let y = HEIGHT;
      for (const { name, duration } of calls) {
        if (duration === 0) continue;
        context.fillStyle = colorOf(names.indexOf(name));
        context.fillRect(
          (i * width) / TICKS,
          (y -= (duration / top) * HEIGHT),
          (width / TICKS) * 0.8,
          (duration / top) * HEIGHT,
        );
      }
    });
    const line = Math.min(budget, top / 1.125);
    const y = Math.round(HEIGHT - (line / top) * HEIGHT);
    context.fillStyle = line === budget ? '#ff6b6b' : '#8b95ab';
    for (let x = 0; x < width; x += 6) context.fillRect(x, y, 3, 1);
    context.font = '9px system-ui, sans-serif';
    context.fillText(line === budget ? 'budget' : `1/${Math.round(budget / line)} of budget`, 4, y - 2);
  }

  return {
    element: h(
      'div',
      {},
      canvas,
      caption,
      h(
        'div',
        { class: 'row' },
        button('Go to slowest', 'Go to the slowest tick in the chart', () => goTo(slowest())),
        ...beside,
      ),
    ),
    update() {
      const { profiler, tickMs } = host.runtime.schedule;
      const { names } = profiler;
      columns = [];
      for (const call of recentCalls(profiler, TICKS * names.length)) {
        if (columns.at(-1)?.tick !== call.tick) columns.push({ tick: call.tick, calls: [], total: 0 });
        const column = columns[columns.length - 1];
        column.calls.push(call);
        column.total += call.duration;
      }
      columns = columns.slice(-TICKS);
      const peak = slowest()?.total ?? 0;
      draw(tickMs, peak, names);
      setText(
        caption,
        `Slowest of the last ${columns.length} ticks: ${peak.toFixed(2)} ms of a ${tickMs.toFixed(1)} ms budget`,
      );
    },
  };
}
