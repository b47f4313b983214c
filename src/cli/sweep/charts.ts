// Chooses what the report plots: each series against each param that varies, and over time if there are rows for that.
import { textOf } from './csv.js';
import { combinationOf } from './plan.js';
import type { Outcome, Plan } from './plan.js';
import { entryOf, labelOf, Spread } from './summary.js';
import type { Combination, Summary } from './summary.js';
import type { Axis } from './values.js';

const MAX_LINES = 8;
const MAX_SERIES = 24;
const MAX_POINTS = 200;

export interface Line {
  readonly label: string;
  /** In order of `x`. */
  readonly points: readonly { readonly x: number; readonly y: Spread }[];
}

export interface Chart {
  readonly title: string;
  readonly xLabel: string;
  /** The names of x = 0, 1, 2…, for a param that is not a number. */
  readonly categories?: readonly string[];
  readonly lines: readonly Line[];
}

/** Charts that have the same lines. */
export interface Section {
  readonly heading: string;
  readonly notes: readonly string[];
  readonly charts: readonly Chart[];
}

/** At most `most` items, evenly spaced from the first to the last. */
export const thinned = <Item>(items: readonly Item[], most: number): readonly Item[] =>
  items.length <= most
    ? items
    : Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);

const labelAmong = (axes: readonly Axis[], { params }: Combination): string =>
  labelOf(Object.fromEntries(axes.map(({ name }) => [name, params[name]])));

const leftOut = (all: number, most: number, what: string): string[] =>
  all > most ? [`${most} of ${all} ${what} are drawn. The CSV has them all.`] : [];

/** The last values against one param, with a line for each combination of the others. */
function against(axis: Axis | undefined, varied: readonly Axis[], summary: Summary): Section {
  const { name = '', values = [''] } = axis ?? {};
  const categories = values.every((value) => typeof value === 'number') ? undefined : values.map(textOf);
  const places = new Map(values.map((value, i) => [value, categories ? i : (value as number)]));
  const others = varied.filter((other) => other !== axis);
  const groups = new Map<string, Combination[]>();
  for (const each of summary.combinations.values())
    entryOf(groups, labelAmong(others, each), () => []).push(each);
  const chart = (title: string, pick: (each: Combination) => Spread | undefined): Chart => ({
    title,
    xLabel: name,
    categories,
    lines: thinned([...groups], MAX_LINES).map(([label, group]) => {
      const points = group.flatMap((each) => {
        const y = pick(each);
        return y?.n ? { x: places.get(each.params[name]) ?? 0, y } : [];
      });
      return {
        label,
        points: thinned(
          points.sort((a, b) => a.x - b.x),
          MAX_POINTS,
        ),
      };
    }),
  });
  const lengths = new Set(
    [...summary.combinations.values()].flatMap(({ ticks }) => (ticks.n ? [ticks.min, ticks.max] : [])),
  );
  return {
    heading: axis ? `Last values, by ${name}` : 'Last values',
    notes: [
      ...leftOut(groups.size, MAX_LINES, 'lines'),
      ...leftOut(values.length, MAX_POINTS, 'values'),
      ...leftOut(summary.names.length, MAX_SERIES, 'series'),
    ],
    charts: [
      ...summary.names.slice(0, MAX_SERIES).map((title) => chart(title, ({ series }) => series.get(title))),
      ...(lengths.size > 1 || summary.names.length === 0 ? [chart('ticks run', ({ ticks }) => ticks)] : []),
    ],
  };
}

function overTime(
  plan: Plan,
  varied: readonly Axis[],
  summary: Summary,
  outcomes: Iterable<readonly [number, Outcome]>,
): Section {
  const names = summary.names.slice(0, MAX_SERIES);
  const shown = thinned([...summary.combinations], MAX_LINES);
  const curves = new Map(
    shown.map(([number]) => [number, new Map(names.map((name) => [name, new Map<number, Spread>()]))]),
  );
  const longest = shown.reduce((most, [, { ticks }]) => Math.max(most, ticks.max), 1);
  const every = plan.every ?? 1;
  const step = every * Math.ceil(longest / every / MAX_POINTS);
  for (const [run, { samples, error }] of outcomes) {
    const curve = curves.get(combinationOf(plan, run));
    if (!curve || error) continue;
    for (const [tick, , series] of samples) {
      if (tick % step !== 0 && tick !== plan.ticks) continue;
      for (const [name, value] of series) {
        const points = curve.get(name);
        if (points) entryOf(points, tick, () => new Spread()).add(value);
      }
    }
  }
  return {
    heading: 'Over time',
    notes: [
      ...leftOut(summary.combinations.size, MAX_LINES, 'combinations'),
      ...(shown.some(([, { ticks }]) => ticks.min < plan.ticks)
        ? ['A run that has finished counts towards no later tick.']
        : []),
    ],
    charts: names.map((title) => ({
      title,
      xLabel: 'tick',
      lines: shown.map(([number, combination]) => ({
        label: labelAmong(varied, combination),
        points: Array.from(curves.get(number)?.get(title) ?? [], ([x, y]) => ({ x, y })).sort(
          (a, b) => a.x - b.x,
        ),
      })),
    })),
  };
}

export function chartsOf(
  plan: Plan,
  summary: Summary,
  outcomes: Iterable<readonly [number, Outcome]>,
): Section[] {
  const varied = plan.params.filter(({ values }) => values.length > 1);
  const longestFirst = [...varied].sort((a, b) => b.values.length - a.values.length);
  return [
    ...(varied.length > 0 ? longestFirst : [undefined]).map((axis) => against(axis, varied, summary)),
    ...(plan.every === null ? [] : [overTime(plan, varied, summary, outcomes)]),
  ]
    .map((section) => ({
      ...section,
      charts: section.charts.filter(({ lines }) => lines.some(({ points }) => points.length > 0)),
    }))
    .filter(({ charts }) => charts.length > 0);
}
