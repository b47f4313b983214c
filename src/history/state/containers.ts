// What `game.state` is made of. A container is any object whose contents a shallow copy can see and put back.
import { Entity } from '../../ecs/entity.js';
import { Query } from '../../ecs/query.js';
import { Animator } from '../../loop/animator.js';
import { Timer } from '../../loop/timer.js';
import { Tween } from '../../systems/tweens/tween.js';

export type Kind = 'object' | 'array' | 'map' | 'set' | 'bytes' | 'date';

/** A container's contents at one moment. */
export interface Copy {
  readonly live: object;
  readonly kind: Kind;
  /** Its own properties. A dense array's elements are not among them. */
  readonly keys: readonly string[];
  readonly values: readonly unknown[];
  /** A dense array's elements, a set's members, a map's keys and values in turn, or raw bytes. */
  readonly items: readonly unknown[] | Uint8Array;
  /** An array's length, or a date's time. */
  readonly size: number;
}

const NONE: readonly never[] = [];
/** The engine rewinds these itself. */
const ENGINE_CLASSES = [Entity, Timer, Tween, Animator, Query];

/** Tells containers from the values that are kept by reference: functions, and the engine's and the host's objects. */
export class Kinds {
  private readonly byPrototype = new WeakMap<object, Kind | null>();

  /** Keeps all objects of this one's class by reference. */
  exclude(sample: object): void {
    this.byPrototype.set(Object.getPrototypeOf(sample) as object, null);
  }

  of(value: unknown): Kind | null {
    if (typeof value !== 'object' || value === null) return null;
    if (Array.isArray(value)) return 'array';
    const prototype = Object.getPrototypeOf(value) as object | null;
    if (prototype === null || prototype === Object.prototype) return 'object';
    let kind = this.byPrototype.get(prototype);
    if (kind === undefined) this.byPrototype.set(prototype, (kind = classify(value)));
    return kind;
  }
}

function classify(value: object): Kind | null {
  if (value instanceof Map) return 'map';
  if (value instanceof Set) return 'set';
  if (value instanceof Date) return 'date';
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return 'bytes';
  if (ENGINE_CLASSES.some((Class) => value instanceof Class)) return null;
  // Promises, weak maps and the page's objects all name themselves here; a class written in JavaScript does not.
  return Object.prototype.toString.call(value) === '[object Object]' ? 'object' : null;
}

export const bytesOf = (live: object): Uint8Array =>
  ArrayBuffer.isView(live)
    ? new Uint8Array(live.buffer, live.byteOffset, live.byteLength)
    : new Uint8Array(live as ArrayBuffer);

/** Whether an array has neither holes nor named properties. Listing its keys would cost far more. */
export function isDense(array: readonly unknown[]): boolean {
  if (Object.values(array).length !== array.length) return false;
  if (array.includes(undefined)) for (let i = 0; i < array.length; i++) if (!(i in array)) return false;
  return true;
}

export function copyOf(live: object, kind: Kind): Copy {
  let items: Copy['items'] = NONE;
  let size = 0;
  let named = kind !== 'bytes';
  if (Array.isArray(live)) {
    size = live.length;
    named = !isDense(live);
    if (!named) items = live.constructor === Array ? live.slice() : Array.from(live as unknown[]);
  } else if (live instanceof Map) {
    const pairs: unknown[] = (items = []);
    for (const [key, value] of Map.prototype.entries.call(live)) pairs.push(key, value);
  } else if (live instanceof Set) items = [...Set.prototype.values.call(live)];
  else if (live instanceof Date) size = live.getTime();
  else if (kind === 'bytes') items = bytesOf(live).slice();
  const keys = named ? Object.keys(live) : NONE;
  return { live, kind, keys, values: keys.length > 0 ? Object.values(live) : NONE, items, size };
}

/** Puts contents into a container, each value through `map`. A subclass's own methods are left out of it. */
export function refill(live: object, copy: Copy, map: (value: unknown) => unknown): void {
  const { items, size } = copy;
  if (items instanceof Uint8Array) return bytesOf(live).set(items);
  if (live instanceof Map) {
    Map.prototype.clear.call(live);
    for (let i = 0; i < items.length; i += 2) Map.prototype.set.call(live, map(items[i]), map(items[i + 1]));
  } else if (live instanceof Set) {
    Set.prototype.clear.call(live);
    for (const item of items) Set.prototype.add.call(live, map(item));
  } else if (live instanceof Date) live.setTime(size);
  if (Object.isFrozen(live)) return;
  if (!Array.isArray(live)) return refillProperties(live, copy, map);
  live.length = size;
  if (items.length === 0 || !isDense(live)) refillProperties(live, copy, map);
  for (let i = 0; i < items.length; i++) live[i] = map(items[i]);
}

function refillProperties(live: object, { keys, values }: Copy, map: (value: unknown) => unknown): void {
  // The order of keys is part of the state too. A getter stays, since it could not be put back.
  const present = Object.keys(live);
  const firstWrong = present.findIndex((key, i) => key !== keys[i]);
  if (firstWrong >= 0) {
    for (const key of present.slice(firstWrong))
      if (!Object.getOwnPropertyDescriptor(live, key)?.get || !keys.includes(key))
        Reflect.deleteProperty(live, key);
  }
  for (let i = 0; i < keys.length; i++) {
    const value = map(values[i]);
    if (Object.hasOwn(live, keys[i])) Reflect.set(live, keys[i], value);
    else
      Reflect.defineProperty(live, keys[i], { value, writable: true, enumerable: true, configurable: true });
  }
}

/** What a container holds, each with its key or its place. */
export function entriesOf(live: object, kind: Kind): [key: string | number, value: unknown][] {
  if (kind === 'bytes')
    return Array.from('length' in live ? (live as Float64Array) : bytesOf(live), (value, i) => [i, value]);
  const { keys, values, items } = copyOf(live, kind);
  const nameOf = (i: number): string | number => {
    if (kind !== 'map') return i;
    return i % 2 === 0
      ? `key ${i / 2}`
      : typeof items[i - 1] === 'string'
        ? (items[i - 1] as string)
        : i >> 1;
  };
  const isIndex = (key: string): boolean => kind === 'array' && /^(0|[1-9]\d*)$/.test(key);
  return [
    ...Array.from(items as unknown[], (item, i): [string | number, unknown] => [nameOf(i), item]),
    ...keys.map((key, i): [string | number, unknown] => [isIndex(key) ? Number(key) : key, values[i]]),
  ];
}

/** What an entry of each kind of container takes, at most, in the container itself: hash tables are often half empty. */
const ENTRY_BYTES = { object: 64, array: 12, map: 28, set: 40, bytes: 1, date: 0 };
/** An object with more keys than this becomes a hash table. */
const FEW_KEYS = 16;

/**
 * The most memory that a copy keeps in use, roughly. That includes the container itself and its strings, since
 * the game may have dropped them.
 */
export function memoryOf({ kind, keys, values, items }: Copy): number {
  let bytes = 320 + keys.length * 24 + items.length * ENTRY_BYTES[kind];
  if (items instanceof Uint8Array) return bytes + 200 + items.length;
  if (keys.length > FEW_KEYS) for (const key of keys) bytes += ENTRY_BYTES.object + valueBytes(key);
  for (const value of values) bytes += 2 * valueBytes(value);
  for (const item of items) bytes += 8 + valueBytes(item);
  return bytes;
}

function valueBytes(value: unknown): number {
  if (typeof value === 'number') return (value | 0) === value ? 0 : 16;
  if (typeof value === 'string') return 24 + 2 * value.length;
  return typeof value === 'function' || typeof value === 'bigint' || value instanceof Entity ? 160 : 0;
}
