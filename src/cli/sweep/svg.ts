// Draws a chart as SVG, so that the report needs no script, and prints sharply.
import { thinned } from './charts.js';
import type { Chart, Line } from './charts.js';
import { rounded } from './summary.js';
import type { Spread } from './summary.js';

const [WIDTH, HEIGHT] = [480, 290];
const [LEFT, RIGHT, TOP, BOTTOM] = [58, 462, 12, 244];
/** A line with more points than this has no dots. */
const MAX_DOTS = 40;

export const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

interface Scale {
  readonly marks: readonly (readonly [value: number, label: string])[];
  place(value: number): number;
}

/** One standard deviation either side of the mean. */
function bandOf({ mean, sd }: Spread): number[] {
  const reach = Number.isFinite(sd) ? Number(sd) : 0;
  return [mean - reach, mean + reach];
}

function markOf(value: number): string {
  const exact = Number(value.toPrecision(12));
  return String(exact).length > 7 && exact.toExponential().length < String(exact).length
    ? exact.toExponential()
    : String(exact);
}

/** A scale over some values, with marks at round numbers. */
function linear(values: readonly number[], from: number, to: number): Scale {
  let [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = high - low > Math.abs(low) * 1e-9 ? (high - low) * 0.04 : Math.abs(low) / 10 || 1;
  [low, high] = [low - margin, high + margin];
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = power * ([1, 2, 5].find((factor) => (high - low) / (power * factor) <= 7) ?? 10);
  const marks = Array.from({ length: 8 }, (_, i) => (Math.ceil(low / step) + i) * step);
  return {
    marks: marks.filter((value) => value <= high).map((value) => [value, markOf(value)]),
    place: (value) => from + ((value - low) / (high - low)) * (to - from),
  };
}

function categorical(names: readonly string[]): Scale {
  const marks = thinned([...names.entries()], 8);
  const room = Math.floor(56 / marks.length);
  return {
    marks: marks.map(([i, name]) => [
      i,
      [...name].length > room ? `${[...name].slice(0, room - 1).join('')}…` : name,
    ]),
    place: (value) => LEFT + ((value + 0.5) / names.length) * (RIGHT - LEFT),
  };
}

function drawLine({ label, points }: Line, index: number, chart: Chart, xs: Scale, ys: Scale): string {
  const { categories, lines, xLabel } = chart;
  // Categories have no order to join them in, so their lines stand side by side.
  const shift = categories ? ((index + 0.5) / lines.length - 0.5) * 0.5 : 0;
  const placed = points.map(({ x, y }) => {
    const [low, high, mean] = [...bandOf(y), y.mean].map((value) => ys.place(value).toFixed(1));
    const where = [label, xLabel && `${xLabel}=${categories?.[x] ?? x}`].filter(Boolean).join(', ');
    const tip = `${where}${where && ': '}${rounded(y.mean)} ± ${rounded(y.sd ?? 0, 3)} (n=${y.n})`;
    return { x: xs.place(x + shift).toFixed(1), low, high, mean, tip };
  });
  const path = (edge: 'low' | 'high' | 'mean'): string[] =>
    placed.map((point) => `${point.x},${point[edge]}`);
  const joined = !categories && points.length > 1;
  const spread = joined
    ? `<polygon points="${[...path('high'), ...path('low').reverse()].join(' ')}"/><polyline points="${path('mean').join(' ')}"/>`
    : placed.map(({ x, low, high }) => `<path d="M${x},${low}V${high}"/>`).join('');
  const dots = (joined && placed.length > MAX_DOTS ? [] : placed).map(
    ({ x, mean, tip }) => `<circle cx="${x}" cy="${mean}" r="3.5"><title>${escaped(tip)}</title></circle>`,
  );
  return `<g class="line c${index}">${spread}${dots.join('')}</g>`;
}

export function drawChart(chart: Chart): string {
  const { title, xLabel, categories, lines } = chart;
  const points = lines.flatMap((line) => line.points);
  const xs = categories
    ? categorical(categories)
    : linear(
        points.map(({ x }) => x),
        LEFT,
        RIGHT,
      );
  const ys = linear(
    points.flatMap(({ y }) => bandOf(y)),
    BOTTOM,
    TOP,
  );
  return [
    `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${escaped(xLabel ? `${title} by ${xLabel}` : title)}">`,
    ...ys.marks.map(([value, label]) => {
      const y = ys.place(value).toFixed(1);
      return `<path class="grid" d="M${LEFT},${y}H${RIGHT}"/><text x="${LEFT - 8}" y="${y}" dy="4" text-anchor="end">${label}</text>`;
    }),
    `<path class="axis" d="M${LEFT},${BOTTOM}H${RIGHT}"/>`,
    ...xs.marks.map(([value, label]) => {
      const x = xs.place(value).toFixed(1);
      return `<path class="axis" d="M${x},${BOTTOM}v4"/><text x="${x}" y="${BOTTOM + 19}" text-anchor="middle">${escaped(label)}</text>`;
    }),
    `<text class="name" x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 6}" text-anchor="middle">${escaped(xLabel)}</text>`,
    ...lines.map((line, i) => drawLine(line, i, chart, xs, ys)),
    '</svg>',
  ].join('');
}
