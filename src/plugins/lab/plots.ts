import { BOOLEAN, checkOptions, COLOR, isObject, must, OBJECT } from '../rules.js';
import type { Rule } from '../rules.js';
import { SERIES_NAME } from './recorder.js';

/** Series that share a plot. */
export interface PlotOptions {
  /** Their names; or by name, their CSS colours. */
  readonly series: readonly string[] | Readonly<Record<string, string>>;
  /** Gives it a logarithmic scale, which leaves out values that are not above zero. */
  readonly log?: boolean;
}

export interface Plot {
  readonly title: string;
  readonly log: boolean;
  readonly lines: readonly { readonly name: string; readonly color?: string }[];
}

const SERIES: Rule = [
  'a list of names, or an object of colours by name',
  (value) => (Array.isArray(value) || isObject(value)) && Object.keys(value).length > 0,
];
const CSS_COLOR: Rule = ['a CSS colour', (value) => typeof value === 'string' && COLOR[1](value)];

export function toPlots(given: Readonly<Record<string, PlotOptions>>): Plot[] {
  return Object.entries(must('lab', 'plots', given, OBJECT)).map(([title, options]) => {
    const call = `lab, in the plot ${JSON.stringify(title)}`;
    const { series, log = false } = checkOptions(call, options, { series: SERIES, log: BOOLEAN });
    const lines = Array.isArray(must(call, 'series', series, SERIES))
      ? Array.from(series as string[], (name) => ({ name }))
      : Object.entries(series).map(([name, color]) => ({ name, color: must(call, name, color, CSS_COLOR) }));
    for (const { name } of lines) must(call, "a series' name", name, SERIES_NAME);
    return { title, log, lines };
  });
}

/** The plots that were asked for, and then one for each other series. */
export function plotsOf(asked: readonly Plot[], names: readonly string[]): Plot[] {
  const placed = new Set(asked.flatMap(({ lines }) => lines.map(({ name }) => name)));
  const others = names.filter((name) => !placed.has(name));
  return [...asked, ...others.map((name) => ({ title: name, log: false, lines: [{ name }] }))];
}
