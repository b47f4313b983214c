// The text of a sweep's CSV.
import { combinationOf, seedOf, valuesOf } from './plan.js';
import type { Outcome, Plan } from './plan.js';

const FIXED = ['seed', 'ticks', 'hash', 'error'];
/** Text that a spreadsheet would run. Text that looks already guarded is guarded again, so that the guard can be undone. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@])/;

export const textOf = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

function cell(value: unknown): string {
  if (value === undefined) return '';
  const text = typeof value === 'string' && FORMULA.test(value) ? `'${value}` : textOf(value);
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const line = (values: readonly unknown[]): string => `${values.map(cell).join(',')}\n`;

/** A name that is taken gets a prefix. Those that are free come first, so each of them keeps its column. */
function claim(names: readonly string[], prefix: string, taken: Set<string>): string[] {
  const clashes = names.map((name) => taken.has(name));
  for (const name of names) taken.add(name);
  return names.map((name, i) => {
    let column = name;
    while (clashes[i] && taken.has(column)) column = prefix + column;
    taken.add(column);
    return column;
  });
}

export function headerOf({ params }: Plan, series: readonly string[]): string {
  const taken = new Set(FIXED);
  const names = params.map(({ name }) => name);
  return line([
    ...claim(names, 'param.', taken),
    'seed',
    'ticks',
    'hash',
    ...claim(series, 'series.', taken),
    'error',
  ]);
}

export function rowsOf(plan: Plan, series: readonly string[], run: number, outcome: Outcome): string {
  const start = [...valuesOf(plan, combinationOf(plan, run)), seedOf(plan, run)];
  const rows = outcome.samples.map(([tick, hash, recorded]) => {
    const values = new Map(recorded);
    return line([...start, tick, hash, ...series.map((name) => values.get(name)), '']);
  });
  const { error } = outcome;
  if (error) rows.push(line([...start, error.tick, '', ...series.map(() => ''), error.message]));
  return rows.join('');
}
