// Means and their spread, gathered in the order of the runs, so that their last digits do not depend on the workers.
import { stripVTControlCharacters } from 'node:util';
import { textOf } from './csv.js';
import { combinationOf, paramsOf, seedOf } from './plan.js';
import type { Outcome, Plan } from './plan.js';

const MAX_ERRORS = 5;

/** A mean and a variance, by Welford's method. */
export class Spread {
  n = 0;
  mean = 0;
  min = Infinity;
  max = -Infinity;
  private squares = 0;

  add(value: number): void {
    const away = value - this.mean;
    this.mean += away / ++this.n;
    this.squares += away * (value - this.mean);
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
  }

  /** The sample standard deviation, which one value does not have. */
  get sd(): number | null {
    return this.n > 1 ? Math.sqrt(this.squares / (this.n - 1)) : null;
  }

  toJSON(): object {
    return { n: this.n, mean: this.mean, sd: this.sd, min: this.min, max: this.max };
  }
}

/** The runs of one combination. Those that failed count towards no mean. */
export interface Combination {
  readonly params: Record<string, unknown>;
  runs: number;
  failed: number;
  readonly ticks: Spread;
  readonly series: Map<string, Spread>;
}

export interface Summary {
  /** The series, in the order in which they appeared. */
  readonly names: readonly string[];
  /** By their numbers in the plan. */
  readonly combinations: ReadonlyMap<number, Combination>;
  readonly runs: number;
  readonly failed: number;
  /** The first few. */
  readonly errors: readonly { params: Record<string, unknown>; seed: number; message: string }[];
}

/** What a map has under a key, which is made if there is nothing. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

export function summarize(plan: Plan, outcomes: Iterable<readonly [number, Outcome]>): Summary {
  const names = new Set<string>();
  const combinations = new Map<number, Combination>();
  const errors: Summary['errors'][number][] = [];
  let [runs, failed] = [0, 0];
  for (const [run, { samples, error }] of outcomes) {
    const number = combinationOf(plan, run);
    const combination = entryOf(combinations, number, () => ({
      params: paramsOf(plan, number),
      runs: 0,
      failed: 0,
      ticks: new Spread(),
      series: new Map<string, Spread>(),
    }));
    runs++;
    combination.runs++;
    if (error) {
      combination.failed++;
      if (failed++ < MAX_ERRORS)
        errors.push({ params: combination.params, seed: seedOf(plan, run), message: error.message });
      continue;
    }
    const [tick, , series] = samples[samples.length - 1];
    combination.ticks.add(tick);
    for (const [name, value] of series) {
      names.add(name);
      entryOf(combination.series, name, () => new Spread()).add(value);
    }
  }
  return { names: [...names], combinations, runs, failed, errors };
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A number to some significant digits, or to its units if it is large. */
export function rounded(value: number, digits = 4): string {
  if (Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e15) return String(Math.round(value));
  const text = value.toPrecision(digits);
  // The largest numbers round up to one that does not exist.
  return Number.isFinite(Number(text)) ? String(Number(text)) : text;
}

export const labelOf = (params: object): string =>
  Object.entries(params)
    .map(([name, value]) => `${name}=${textOf(value)}`)
    .join(', ');

function describe(spread: Spread | undefined, runs: number): string {
  if (!spread?.n) return '';
  const { n, mean, sd } = spread;
  return `${rounded(mean)}${sd === null ? '' : ` ± ${rounded(sd, 3)}`}${n < runs ? ` (n=${n})` : ''}`;
}

/** A heading, and a row for each combination. */
export function tableOf(plan: Plan, { names, combinations, failed: anyFailed }: Summary): string[][] {
  const all = [...combinations.values()];
  const showsTicks = names.length === 0 || all.some(({ ticks }) => ticks.min < plan.ticks);
  return [
    [
      ...plan.params.map(({ name }) => name),
      'runs',
      ...(anyFailed ? ['failed'] : []),
      ...(showsTicks ? ['ticks'] : []),
      ...names,
    ],
    ...all.map(({ params, runs, failed, ticks, series }) => [
      ...plan.params.map(({ name }) => textOf(params[name])),
      String(runs),
      ...(anyFailed ? [String(failed)] : []),
      ...(showsTicks ? [describe(ticks, runs - failed)] : []),
      ...names.map((name) => describe(series.get(name), runs - failed)),
    ]),
  ];
}

export const errorLines = ({ errors, failed }: Summary): string[] => [
  ...errors.map(
    ({ params, seed, message }) =>
      `${[labelOf(params), `seed ${seed}`].filter(Boolean).join(', ')}: ${message}`,
  ),
  ...(failed > errors.length ? [`${failed - errors.length} more are in the CSV.`] : []),
];

/** Text that cannot move a terminal's cursor. */
const plain = (text: string): string => stripVTControlCharacters(text).replace(/\p{Cc}/gu, ' ');

export function formatSummary(plan: Plan, summary: Summary): string {
  const rows = tableOf(plan, summary).map((row) => row.map(plain));
  const widths = rows[0].map((_, i) => rows.reduce((most, row) => Math.max(most, row[i].length), 0));
  return [
    'Mean ± standard deviation, at the end of each run:',
    ...rows.map((row) => row.map((cell, i) => cell.padStart(widths[i])).join('  ')),
    ...(summary.failed ? ['', `${counted(summary.failed, 'run')} failed:`] : []),
    ...errorLines(summary).map((line) => `  ${plain(line)}`),
  ].join('\n');
}
