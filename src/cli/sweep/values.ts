// Reads the values of one --param: a list of items, each of which is a value or a range.
import { show } from '../../errors/error.js';
import type { GameDefinition } from '../../game/definition.js';
import { readParams } from '../arguments.js';
import { UsageError } from '../problem.js';

export const MAX_VALUES = 100_000;

/** A param, and the values that it takes. */
export interface Axis {
  readonly name: string;
  readonly values: readonly unknown[];
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/i;
const QUOTED = /^\s*"(?:[^"\\]|\\.)*"\s*$/s;

/** Splits at the commas that lie outside JSON's strings, arrays and objects. */
function splitJson(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|[^]/gs)) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (token === ',' && depth <= 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items;
}

/** Splits at every comma, except within an item that is wholly in double quotes. */
const splitText = (text: string): string[] =>
  Array.from(`,${text}`.matchAll(/,(\s*"(?:[^"\\]|\\.)*"\s*(?=,|$)|[^,]*)/gs), ([, item]) => item);

function unquote(name: string, item: string): string {
  if (!item.trimStart().startsWith('"')) return item;
  try {
    if (QUOTED.test(item)) return JSON.parse(item) as string;
  } catch {
    // The message below covers a bad escape too.
  }
  throw new UsageError(
    `--param ${name}: ${show(item)} begins with a quote, but is not a JSON string. Write "a,b", with \\" for a quote and \\\\ for a backslash.`,
  );
}

function tooMany(name: string): never {
  throw new UsageError(`--param ${name} has more than ${MAX_VALUES} values. Take a larger step.`);
}

/** Counts in whole units of the finest decimal place, so that three steps of 0.1 make 0.3. */
function expand(name: string, item: string): number[] | undefined {
  const parts = item.split(':').map((part) => DECIMAL.exec(part.trim()));
  if (parts.length < 2 || parts.length > 3 || parts.includes(null)) return undefined;
  const decimals = (parts as RegExpExecArray[]).map(([, sign, whole, fraction, exponent = '0']) => ({
    digits: BigInt(sign + whole + fraction),
    power: Number(exponent) - fraction.length,
  }));
  const unit = Math.min(0, ...decimals.map(({ power }) => power));
  const [from, to, step = 10n ** BigInt(-unit)] = decimals.map(
    ({ digits, power }) => digits * 10n ** BigInt(power - unit),
  );
  if (step === 0n || (to - from) * step < 0n)
    throw new UsageError(
      `--param ${name}: the range ${item} never reaches its end. Write FROM:TO:STEP, such as 0:1:0.1 or 5:1:-1.`,
    );
  const length = Number((to - from) / step) + 1;
  if (length > MAX_VALUES) tooMany(name);
  return Array.from({ length }, (_, i) => Number(`${from + BigInt(i) * step}e${unit}`));
}

/** Each single value means what it does to `run`. */
export function readAxis(pair: string, definition: GameDefinition): Axis {
  const [, name, text] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
  if (name === undefined)
    throw new UsageError(`--param must look like name=1,2,3 or name=0:1:0.1, but is "${pair}".`);
  const isText = typeof Reflect.get(definition.params ?? {}, name) === 'string';
  const values: unknown[] = [];
  for (const item of isText ? splitText(text) : splitJson(text)) {
    const found = isText
      ? [unquote(name, item)]
      : (expand(name, item) ?? Object.values(readParams([`${name}=${item}`], definition)));
    for (const value of found) if (values.push(value) > MAX_VALUES) tooMany(name);
  }
  return { name, values };
}
