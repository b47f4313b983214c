import type { Hasher } from '../ecs/hasher.js';
import { fail, show } from '../errors/error.js';

/** What survives being written as JSON. */
export type Data =
  null | boolean | number | string | readonly Data[] | { readonly [key: string]: Data | undefined };

export const MAX_DATA_DEPTH = 64;

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  // Objects from another realm have another Object.prototype.
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const stepInto = (path: string, key: string | number): string =>
  typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? `${path}.${key}` : `${path}[${show(key)}]`;

/** A frozen copy that is just what a replay file would give back. Anything that JSON would change is refused. */
export function freezeData(call: string, path: string, value: unknown, depth = 0): Data {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (Number.isFinite(value)) return (value as number) + 0;
  if (depth >= MAX_DATA_DEPTH)
    fail(
      'limit',
      call,
      `${path.slice(0, 80)}… is nested past the limit of ${MAX_DATA_DEPTH} levels, or holds itself. Flatten it.`,
    );
  if (Array.isArray(value))
    return Object.freeze(Array.from(value, (item, i) => freezeData(call, `${path}[${i}]`, item, depth + 1)));
  if (!isPlainObject(value)) {
    const kind = typeof value === 'object' && value.constructor?.name;
    fail(
      'invalid-value',
      call,
      `${path} is ${kind ? `an instance of ${kind}` : show(value)}. Use only finite numbers, strings, booleans, null, arrays and plain objects.`,
    );
  }
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.freeze(
    Object.fromEntries(
      entries.map(([key, item]) => [key, freezeData(call, stepInto(path, key), item, depth + 1)]),
    ),
  );
}

/** A copy that can be changed. What is not an array or a plain object is shared. */
export function thaw<T>(value: T, depth = 0): T {
  if (depth >= MAX_DATA_DEPTH) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => thaw(item, depth + 1)) as T;
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, thaw(item, depth + 1)])) as T;
}

/** The order of keys is left out, since a tool that reformats a file may change it. */
export function hashData(hasher: Hasher, value: Data | undefined): Hasher {
  if (typeof value !== 'object' || value === null) return hasher.text(JSON.stringify(value));
  const keys = Object.keys(value).sort();
  hasher.flag(Array.isArray(value)).int(keys.length);
  for (const key of keys) hashData(hasher.text(key), value[key as never]);
  return hasher;
}

/** Saved values by key. */
export type SavedValues = Readonly<Record<string, Data | undefined>>;

export const typeOf = (value: unknown): string => (Array.isArray(value) ? 'array' : typeof value);
