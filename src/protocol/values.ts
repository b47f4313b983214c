// The checks that both readers are made of.
import { byteLength, MAX_DEPTH, MAX_NAME } from './limits.js';
import { refuse } from './refusal.js';

export type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

export const whole = (low: number, high: number): Rule => [
  `a whole number from ${low} to ${high}`,
  (value) => Number.isInteger(value) && (value as number) >= low && (value as number) <= high,
];

export const between = (low: number, high: number): Rule => [
  `a number from ${low} to ${high}`,
  (value) => typeof value === 'number' && value >= low && value <= high,
];

export const text = (least: number, most: number): Rule => [
  `a string of ${least} to ${most} characters`,
  (value) => typeof value === 'string' && value.length >= least && value.length <= most,
];

export const optional = ([expected, holds]: Rule): Rule => [
  expected,
  (value) => value === undefined || holds(value),
];

export const orNull = ([expected, holds]: Rule): Rule => [
  `${expected}, or null`,
  (value) => value === null || holds(value),
];

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** `JSON.parse` reads 1e999 as Infinity, which would be passed on as null. */
function isData(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'number' || Number.isFinite(value);
  return depth < MAX_DEPTH && Object.values(value).every((item) => isData(item, depth + 1));
}

export const NAME = text(1, MAX_NAME);
export const COUNT = whole(0, Number.MAX_SAFE_INTEGER);
export const FINITE: Rule = ['a finite number', Number.isFinite];
export const RECORD: Rule = ['an object', isRecord];
export const DATA: Rule = [
  `data with finite numbers and at most ${MAX_DEPTH} levels`,
  (value: unknown): boolean => isData(value, 0),
];
export const PARAMS: Rule = [
  `an object of ${DATA[0]}`,
  (value: unknown): boolean => isRecord(value) && isData(value, 0),
];

/** Short, and on one line, whatever was sent. */
export function quote(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  return isRecord(value) ? 'an object' : value === undefined ? 'missing' : String(value);
}

export function must(name: string, value: unknown, [expected, holds]: Rule): void {
  if (!holds(value)) refuse('invalid', `${name} must be ${expected}, but is ${quote(value)}.`);
}

/** Checks the fields that have rules, and gives only those, so that a later release may add others. */
export function fields<T>(name: string, value: unknown, rules: Record<keyof T, Rule>): T {
  must(name, value, RECORD);
  const known: Record<string, unknown> = {};
  for (const [key, rule] of Object.entries<Rule>(rules)) {
    const field = (value as Record<string, unknown>)[key];
    must(`${name}'s ${key}`, field, rule);
    if (field !== undefined) known[key] = field;
  }
  return known as T;
}

/** Checks how many items follow a message's kind. */
export function items(message: readonly unknown[], least: number, most = least): void {
  const count = message.length - 1;
  if (count >= least && count <= most) return;
  const expected = least === most ? least : count < least ? `at least ${least}` : `at most ${most}`;
  refuse('invalid', `The message ${quote(message[0])} must have ${expected} more items, but has ${count}.`);
}

export function parse(data: unknown, mostBytes: number): unknown[] {
  if (typeof data !== 'string') refuse('invalid', 'A message must be text, but this one is binary.');
  if (data.length > mostBytes || (data.length * 3 > mostBytes && byteLength(data) > mostBytes))
    refuse('size', `A message is past the size limit of ${mostBytes} bytes. Send less at once.`);
  let message: unknown;
  try {
    message = JSON.parse(data);
  } catch {
    refuse('invalid', 'A message must be JSON, but this one is not.');
  }
  must('A message', message, ['an array', Array.isArray]);
  return message as unknown[];
}
