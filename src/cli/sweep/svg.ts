// Draws a chart as SVG, so that the report needs no script, and prints sharply.
import { linearAxis } from '../../math/axis.js';
import type { Axis } from '../../math/axis.js';
import { thinned } from './charts.js';
import type { Chart, Line } from './charts.js';
import { rounded } from './summary.js';
import type { Spread } from './summary.js';

const [WIDTH, HEIGHT] = [480, 290];
const [LEFT, RIGHT, TOP, BOTTOM] = [58, 462, 12, 244];
/** A line with more points than this has no dots. */
const MAX_DOTS = 40;
const MAX_MARKS = 7;
const TIP_DIGITS = 4;
/** No digit of the report's font is wider. */
const CHAR_WIDTH = 9;

export const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

/** Where values go in the picture, and how many digits tell them apart there. */
interface Frame {
  x(value: number): string;
  y(value: number): string;
  readonly digits: number;
}

/** One standard deviation either side of the mean. */
function bandOf({ mean, sd }: Spread): number[] {
  const reach = Number.isFinite(sd) ? Number(sd) : 0;
  return [mean - reach, mean + reach];
}

const widthOf = ({ marks }: Axis): number =>
  CHAR_WIDTH * Math.max(0, ...marks.map(({ label }) => label.length));

/** As many marks as have room for their labels side by side. */
function horizontal(values: readonly number[], left: number): Axis {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  for (let most = MAX_MARKS; ; most--) {
    const axis = linearAxis(low, high, most);
    const [first, second] = axis.marks;
    const room = second ? (second.place - first.place) * (RIGHT - left) : Infinity;
    if (widthOf(axis) + CHAR_WIDTH <= room || most === 2) return axis;
  }
}

function categorical(names: readonly string[]): Axis {
  const shown = thinned([...names.entries()], 8);
  const room = Math.floor(56 / shown.length);
  const place = (value: number): number => (value + 0.5) / names.length;
  const marks = shown.map(([i, name]) => ({
    place: place(i),
    label: [...name].length > room ? `${[...name].slice(0, room - 1).join('')}…` : name,
  }));
  return { place, marks, digits: 0 };
}

function drawLine({ label, points }: Line, index: number, chart: Chart, frame: Frame): string {
  const { categories, lines, xLabel } = chart;
  // Categories have no order to join them in, so their lines stand side by side.
  const shift = categories ? ((index + 0.5) / lines.length - 0.5) * 0.5 : 0;
  const placed = points.map(({ x, y }) => {
    const [low, high, mean] = [...bandOf(y), y.mean].map(frame.y);
    const where = [label, xLabel && `${xLabel}=${categories?.[x] ?? x}`].filter(Boolean).join(', ');
    const tip = `${where}${where && ': '}${rounded(y.mean, frame.digits)} ± ${rounded(y.sd ?? 0, 3)} (n=${y.n})`;
    return { x: frame.x(x + shift), low, high, mean, tip };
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
  const { title, xLabel, categories } = chart;
  // A mean of values near both ends of the doubles can overflow.
  const lines = chart.lines.map((line) => ({
    ...line,
    points: line.points.filter(({ y }) => Number.isFinite(y.mean)),
  }));
  const points = lines.flatMap((line) => line.points);
  const [across, up] = points.length
    ? [points.map(({ x }) => x), points.flatMap(({ y }) => bandOf(y))]
    : [[0], [0]];
  const ys = linearAxis(Math.min(...up), Math.max(...up), MAX_MARKS);
  const left = Math.max(LEFT, widthOf(ys) + 10);
  const xs = categories ? categorical(categories) : horizontal(across, left);
  const toX = (place: number): number => left + place * (RIGHT - left);
  const toY = (place: number): number => BOTTOM + place * (TOP - BOTTOM);
  const frame: Frame = {
    x: (value) => toX(xs.place(value)).toFixed(1),
    y: (value) => toY(ys.place(value)).toFixed(1),
    digits: Math.max(TIP_DIGITS, ys.digits + 1),
  };
  return [
    `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${escaped(xLabel ? `${title} by ${xLabel}` : title)}">`,
    ...ys.marks.map(({ place, label }) => {
      const y = toY(place).toFixed(1);
      return `<path class="grid" d="M${left},${y}H${RIGHT}"/><text x="${left - 8}" y="${y}" dy="4" text-anchor="end">${label}</text>`;
    }),
    `<path class="axis" d="M${left},${BOTTOM}H${RIGHT}"/>`,
    ...xs.marks.map(({ place, label }) => {
      // A long label at the end moves in, to stay in the picture.
      const middle = Math.min(toX(place), WIDTH - (CHAR_WIDTH * [...label].length) / 2);
      return `<path class="axis" d="M${toX(place).toFixed(1)},${BOTTOM}v4"/><text x="${middle.toFixed(1)}" y="${BOTTOM + 19}" text-anchor="middle">${escaped(label)}</text>`;
    }),
    `<text class="name" x="${(left + RIGHT) / 2}" y="${HEIGHT - 6}" text-anchor="middle">${escaped(xLabel)}</text>`,
    ...lines.map((line, i) => drawLine(line, i, chart, frame)),
    '</svg>',
  ].join('');
}
