import uPlot from 'uplot';
import type { Plot } from '../plots.js';
import { brief, h, patch } from './dom.js';
import { scaleOf } from './scale.js';
import { MAX_GHOSTS } from './trace.js';
import type { Outline, Trace } from './trace.js';
import type { Traces } from './traces.js';

/** Middle tones, which show on a light page and on a dark one. */
const COLORS = ['#3d8bfd', '#f0654f', '#22b583', '#e0a020', '#a374f2', '#1fb2cc', '#e860a8', '#8a9a2c'];
const HEIGHT = 160;
const MIN_TICKS = 10;
const LEGEND_DIGITS = 5;
const DOT_RADIUS = 3.5;
const FONT = '11px system-ui, sans-serif';
const GRID = { stroke: '#8892a62e', width: 1 };
const WHOLE_STEPS = Array.from({ length: 36 }, (_, i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));
const NOTHING: Outline = [[], []];
/** How each series is drawn, from the back: its abandoned runs, its recorded future and its past. */
const STROKES = [
  ...Array.from({ length: MAX_GHOSTS }, (_, i) => ({ alpha: 0.45 / (MAX_GHOSTS - i), width: 1.25 })),
  { alpha: 0.6, width: 2, dash: [4, 4] },
  { alpha: 1, width: 2 },
];

/** One plot, with its title and legend. */
export class Chart {
  readonly element: HTMLElement;
  private readonly area = h('div', { class: 'area', role: 'img' });
  private readonly present = h('div', { class: 'present' });
  private readonly pointer = h('div', { class: 'pointer', hidden: '' });
  private readonly empty = h('div', { class: 'empty' }, 'No value is above zero');
  private readonly readings: HTMLElement[];
  private readonly colors: string[];
  private chart: uPlot | undefined = undefined;
  private end = MIN_TICKS;
  private drawn = '';
  private scale = scaleOf([], false);
  /** How far along the axis the pointer is, from 0 to 1. */
  private hover: number | undefined = undefined;

  constructor(
    readonly plot: Plot,
    all: readonly Plot[],
    private readonly traces: Traces,
    private readonly seek: (tick: number) => void,
  ) {
    const { title, lines } = plot;
    // A series has the same colour in every plot.
    const names = [...new Set(all.flatMap((each) => each.lines.map(({ name }) => name)))];
    this.colors = lines.map(({ name, color }) => color ?? COLORS[names.indexOf(name) % COLORS.length]);
    this.readings = lines.map(() => h('b'));
    const keys = lines.map(({ name }, i) => {
      const key = h(
        'span',
        { class: 'key' },
        lines.length === 1 && name === title ? '' : name,
        this.readings[i],
      );
      key.style.setProperty('--color', this.colors[i]);
      return key;
    });
    this.area.ariaLabel = `A plot of ${title}, by tick`;
    this.element = h(
      'figure',
      { class: 'card' },
      h('figcaption', {}, h('strong', {}, title), ...keys),
      this.area,
    );
  }

  update(tick: number, end: number): void {
    const { width, top, bottom } = this.area.getBoundingClientRect();
    const traces = this.plot.lines.map(({ name }) => this.traces.get(name));
    this.end = Math.max(end, MIN_TICKS);
    const key = String([tick, this.end, width, traces.map((trace) => trace?.version)]);
    const unseen = this.chart && (bottom < -HEIGHT || top > innerHeight + HEIGHT);
    if (key !== this.drawn && width > 0 && !unseen) {
      this.drawn = key;
      this.draw(traces, tick, width);
    }
    const read = this.hover === undefined ? tick : Math.round(this.hover * this.end);
    // Values that differ on the plot differ in the legend too.
    const digits = Math.max(LEGEND_DIGITS, this.scale.digits + 1);
    traces.forEach((trace, i) => {
      const value = trace?.valueAt(read);
      patch(this.readings[i], { textContent: value === undefined ? '–' : brief(value, digits) });
    });
  }

  destroy(): void {
    this.chart?.destroy();
  }

  private draw(traces: readonly (Trace | undefined)[], tick: number, width: number): void {
    const layers = traces.map((trace) => {
      const ghosts = Array.from(
        { length: MAX_GHOSTS },
        (_, i) => trace?.ghosts[MAX_GHOSTS - 1 - i] ?? NOTHING,
      );
      return [...ghosts, ...(trace?.split(tick).reverse() ?? [NOTHING, NOTHING])];
    });
    const outlines = STROKES.flatMap((_, layer) => layers.map((each) => each[layer]));
    const all = outlines.flatMap(([, values]) => values);
    const { place } = (this.scale = scaleOf(all, this.plot.log));
    const shown = outlines.map(([ticks, values]) => [ticks, values.map(place)]);
    this.empty.hidden = all.length === 0 || all.some((value) => place(value) !== null);
    const data = [null, ...shown] as unknown as uPlot.AlignedData;
    this.chart ??= this.create(width, data);
    if (this.chart.width !== width) this.chart.setSize({ width, height: HEIGHT });
    this.chart.setData(data);
    this.present.style.left = `${(100 * tick) / this.end}%`;
  }

  /** A value with no neighbour is the end of no line, so it gets a dot. */
  private drawDots(chart: uPlot): void {
    const { ctx } = chart;
    (chart.data.slice(1) as unknown as [number[], (number | null)[]][]).forEach(([ticks, places], index) => {
      ctx.save();
      ctx.globalAlpha = STROKES[Math.floor(index / this.colors.length)].alpha;
      ctx.fillStyle = this.colors[index % this.colors.length];
      places.forEach((place, i) => {
        if (place === null || (places[i - 1] ?? places[i + 1] ?? null) !== null) return;
        const [x, y] = [chart.valToPos(ticks[i], 'x', true), chart.valToPos(place, 'y', true)];
        ctx.beginPath();
        ctx.arc(x, y, DOT_RADIUS * uPlot.pxRatio, 0, 2 * Math.PI);
        ctx.fill();
      });
      ctx.restore();
    });
  }

  private create(width: number, data: uPlot.AlignedData): uPlot {
    const axis: uPlot.Axis = {
      stroke: () => getComputedStyle(this.area).color,
      font: FONT,
      grid: GRID,
      ticks: { show: false },
    };
    const facets = ['x', 'y'].map((scale) => ({ scale, auto: true }));
    const paths = uPlot.paths.linear?.();
    const options: uPlot.Options = {
      // In this mode each line has ticks of its own.
      mode: 2,
      width,
      height: HEIGHT,
      padding: [8, () => 4 + 3.5 * String(this.end).length, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: () => [0, this.end] },
        // uPlot's own scales fail on very small and very large values, so it is given only places from 0 to 1.
        y: { range: () => [0, 1] },
      },
      axes: [
        { ...axis, size: 24, space: 64, incrs: WHOLE_STEPS, values: (_, splits) => splits.map(String) },
        {
          ...axis,
          splits: () => this.scale.marks.map(({ place }) => place),
          values: () => this.scale.marks.map(({ label }) => label),
          size: (_, labels) => 12 + 6.5 * Math.max(4, ...(labels ?? []).map(({ length }) => length)),
        },
      ],
      hooks: { draw: [(chart) => this.drawDots(chart)] },
      series: [
        {},
        ...STROKES.flatMap((style) =>
          this.colors.map((stroke) => ({ ...style, stroke, facets, paths, pxAlign: 0 })),
        ),
      ],
    };
    const chart = new uPlot(options, data, this.area);
    const { over } = chart;
    const along = ({ clientX }: MouseEvent): number => {
      const box = over.getBoundingClientRect();
      return Math.max(0, Math.min((clientX - box.left) / box.width, 1));
    };
    over.append(this.empty, this.pointer, this.present);
    over.onclick = (event) => this.seek(along(event) * this.end);
    over.onpointermove = (event) => {
      this.hover = along(event);
      this.pointer.hidden = false;
      this.pointer.style.left = `${100 * this.hover}%`;
      if (event.buttons === 1 && event.pointerType === 'mouse') this.seek(this.hover * this.end);
    };
    over.onpointerleave = () => {
      this.hover = undefined;
      this.pointer.hidden = true;
    };
    return chart;
  }
}
