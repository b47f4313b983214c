// Argument checks. Each returns its value, and allocates nothing unless it throws.
import { fail, show } from './error.js';

export function expected(call: string, name: string, what: string, value: unknown): never {
  return fail('invalid-value', call, `${name} must be ${what}, but is ${show(value)}.`);
}

export function finite(call: string, name: string, value: unknown): number {
  return Number.isFinite(value) ? (value as number) : expected(call, name, 'a finite number', value);
}

export function nonNegative(call: string, name: string, value: unknown): number {
  return finite(call, name, value) >= 0 ? (value as number) : expected(call, name, 'zero or more', value);
}

export function positive(call: string, name: string, value: unknown): number {
  return finite(call, name, value) > 0 ? (value as number) : expected(call, name, 'more than zero', value);
}

export function between(call: string, name: string, value: unknown, low: number, high: number): number {
  const number = finite(call, name, value);
  return number >= low && number <= high ? number : expected(call, name, `from ${low} to ${high}`, value);
}

export function integer(
  call: string,
  name: string,
  value: unknown,
  low = Number.MIN_SAFE_INTEGER,
  high = Number.MAX_SAFE_INTEGER,
): number {
  if (Number.isInteger(value) && (value as number) >= low && (value as number) <= high)
    return value as number;
  const from = low > Number.MIN_SAFE_INTEGER ? ` from ${low}` : '';
  const to = high < Number.MAX_SAFE_INTEGER ? ` to ${high}` : '';
  return expected(call, name, `a whole number${from}${to}`, value);
}

export function boolean(call: string, name: string, value: unknown): boolean {
  return typeof value === 'boolean' ? value : expected(call, name, 'true or false', value);
}

export function string(call: string, name: string, value: unknown): string {
  return typeof value === 'string' ? value : expected(call, name, 'a string', value);
}

export function nonEmpty(call: string, name: string, value: unknown): string {
  return string(call, name, value) || expected(call, name, 'a string that is not empty', value);
}

export function callable<F>(call: string, name: string, value: F): F {
  return typeof value === 'function' ? value : expected(call, name, 'a function', value);
}

/** A function that does all its work before it returns. What follows an `await` would run outside any tick. */
export function synchronous<F>(call: string, name: string, value: F): F {
  const kind = (callable(call, name, value) as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  if (kind === undefined) return value;
  return fail(
    'invalid-value',
    call,
    `${name} is ${kind.startsWith('Async') ? 'an async' : 'a generator'} function, and must be a plain one. Load files through \`assets\`, and wait with a timer or an animator.`,
  );
}

export function object<T>(call: string, name: string, value: T): T & object {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value;
  return expected(call, name, 'an object', value);
}

export function oneOf<T>(call: string, name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  return expected(call, name, `one of ${choices.map(show).join(', ')}`, value);
}

/** The end of a message about a name that is not among `known`. */
export function useOneOf(known: Iterable<string>): string {
  const names = [...known];
  return names.length > 0 ? `Use one of: ${names.join(', ')}.` : 'There are none.';
}

/** Checks that `value` is an object whose keys are all `known`. */
export function options<T>(call: string, value: T, known: readonly string[]): T & object {
  const given = object(call, 'the options', value);
  for (const key in given) {
    if (!known.includes(key)) fail('unknown-option', call, `unknown option ${show(key)}. ${useOneOf(known)}`);
  }
  return given;
}

/** Refuses an amount past a documented limit. */
export function limit(call: string, what: string, amount: number, most: number): void {
  if (amount > most) fail('limit', call, `${amount} ${what} is past the limit of ${most}. Use fewer.`);
}
