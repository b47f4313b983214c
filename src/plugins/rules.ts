// Checks of what a game gives to our plugins. They run before anything is made or changed.
import { defineComponent, EscapementError } from 'escapement';

/** What a value must be, in words and as a test. */
export type Rule = readonly [what: string, test: (value: unknown) => boolean];
export type Rules<Options> = { readonly [Key in keyof Options]-?: Rule };

const MAX_TEXT = 65536;

function isColor(value: unknown): boolean {
  try {
    return (
      Boolean(defineComponent('Color', { color: { type: 'color', default: value as string } })) &&
      value !== null
    );
  } catch {
    return false;
  }
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const OBJECT: Rule = ['an object', isObject];
export const FINITE: Rule = ['a finite number', Number.isFinite];
export const POSITIVE: Rule = [
  'more than zero',
  (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0,
];
export const NON_NEGATIVE: Rule = [
  'zero or more',
  (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0,
];
export const BOOLEAN: Rule = ['true or false', (value: unknown): boolean => typeof value === 'boolean'];
export const FUNCTION: Rule = ['a function', (value: unknown): boolean => typeof value === 'function'];
export const COLOR: Rule = ['a colour', isColor];
export const TEXT: Rule = [
  `a number, or a string of at most ${MAX_TEXT} characters`,
  (value: unknown): boolean =>
    typeof value === 'number' || (typeof value === 'string' && value.length <= MAX_TEXT),
];

export const whole = (low: number, high: number): Rule => [
  `a whole number from ${low} to ${high}`,
  (value) => Number.isInteger(value) && (value as number) >= low && (value as number) <= high,
];

export const oneOf = (choices: readonly string[]): Rule => [
  `one of ${choices.map((choice) => `"${choice}"`).join(', ')}`,
  (value) => choices.includes(value as string),
];

/** One value that keeps the rule, or a list of up to `most`. */
export const oneOrMore = ([what, test]: Rule, most: number): Rule => [
  `${what}, or a list of 1 to ${most} of those`,
  (value) =>
    Array.isArray(value) ? value.length > 0 && value.length <= most && [...value].every(test) : test(value),
];

function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  return Array.isArray(value)
    ? `a list of ${value.length}`
    : value && typeof value === 'object'
      ? 'an object'
      : String(value);
}

export function must<T>(call: string, name: string, value: T, [what, test]: Rule): T {
  if (test(value)) return value;
  throw new EscapementError('invalid-value', `${call}: ${name} must be ${what}, but is ${show(value)}.`);
}

export function checkOptions<Options extends object>(
  call: string,
  options: Options,
  rules: Rules<Options>,
): Options {
  must(call, 'the options', options, OBJECT);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name))
      throw new EscapementError(
        'unknown-option',
        `${call}: unknown option ${show(name)}. Use one of: ${Object.keys(rules).join(', ')}.`,
      );
    if (value !== undefined) must(call, name, value, rules[name as keyof Options]);
  }
  return options;
}
