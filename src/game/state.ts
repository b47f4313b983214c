// `game.state` is a graph of containers. A snapshot pairs each container with a shallow copy of it, and a
// restore puts those contents back, so identity, sharing and cycles all survive.
import { Entity } from '../ecs/entity.js';
import type { Hasher } from '../ecs/hasher.js';
import type { Part } from '../ecs/part.js';
import { fail, show } from '../errors/error.js';
import { Animator } from '../loop/animator.js';
import { Timer } from '../loop/timer.js';
import { Tween } from '../systems/tween.js';
import { isPlainObject, stepInto } from './data.js';

type Numbers = Float64Array;
type Container = Record<string, unknown> | unknown[] | Map<unknown, unknown> | Set<unknown> | Numbers;
type Saved = readonly (readonly [live: Container, contents: Container])[];

const isNumbers = (value: unknown): value is Numbers => ArrayBuffer.isView(value) && 'length' in value;
const isContainer = (value: unknown): value is Container =>
  typeof value === 'object' &&
  (Array.isArray(value) ||
    isPlainObject(value) ||
    value instanceof Map ||
    value instanceof Set ||
    isNumbers(value));
/** The engine rewinds these itself. */
const isEngineObject = (value: unknown): boolean =>
  value instanceof Entity || value instanceof Timer || value instanceof Tween || value instanceof Animator;
const isCopyable = (value: unknown): boolean =>
  (typeof value !== 'object' && typeof value !== 'function') || value === null || isEngineObject(value);

/** What a container holds, each with its key or its place. */
export function entriesOf(container: unknown): [string | number, unknown][] | undefined {
  if (!isContainer(container)) return undefined;
  if (container instanceof Map)
    return [...container].flatMap(([key, value], i) => [
      [`key ${i}`, key],
      [typeof key === 'string' ? key : i, value],
    ]);
  return isPlainObject(container)
    ? Object.entries(container)
    : [...Array.from(container as Iterable<unknown>).entries()];
}

function shallowCopy(container: Container): Container {
  if (container instanceof Map) return new Map(container);
  if (container instanceof Set) return new Set(container);
  return isPlainObject(container) ? { ...container } : container.slice();
}

function refill(live: Container, contents: Container, map: (value: unknown) => unknown): void {
  if (isNumbers(live)) return live.set(contents as Numbers);
  if (live instanceof Map || live instanceof Set) live.clear();
  if (live instanceof Map) for (const [key, value] of contents as typeof live) live.set(map(key), map(value));
  else if (live instanceof Set) for (const value of contents as typeof live) live.add(map(value));
  else if (Object.isFrozen(live)) return;
  else if (Array.isArray(live)) {
    live.length = (contents as unknown[]).length;
    for (let i = 0; i < live.length; i++) live[i] = map((contents as unknown[])[i]);
  } else {
    const keys = Object.keys(contents);
    // The order of keys is part of the state too.
    if (Object.keys(live).some((key, i) => key !== keys[i]))
      for (const key of Object.keys(live)) delete live[key];
    for (const [key, value] of Object.entries(contents)) {
      if (Object.hasOwn(live, key)) Reflect.set(live, key, map(value));
      else
        Object.defineProperty(live, key, {
          value: map(value),
          writable: true,
          enumerable: true,
          configurable: true,
        });
    }
  }
}

function refuse(call: string, root: Container): never {
  const paths = new Map<unknown, string>([[root, 'game.state']]);
  for (const [container, path] of paths) {
    for (const [key, value] of entriesOf(container) ?? []) {
      if (paths.has(value) || isCopyable(value)) continue;
      paths.set(value, stepInto(path, key));
      if (isContainer(value)) continue;
      const what =
        typeof value === 'function' ? show(value) : `an instance of ${(value as object).constructor?.name}`;
      fail(
        'not-copyable',
        call,
        `${paths.get(value)} is ${what}, which cannot be copied. Keep plain data, maps, sets, typed arrays and handles there.`,
      );
    }
  }
  return fail('not-copyable', call, 'game.state changed while it was being copied. Remove its getters.');
}

/** Every container that can be reached. A set visits what is added to it meanwhile, so depth is no limit. */
function gather(call: string, root: Container): Set<Container> {
  const found = new Set([root]);
  const meet = (value: unknown): void => {
    if (!isCopyable(value)) found.add(isContainer(value) ? value : refuse(call, root));
  };
  for (const container of found) {
    if (isNumbers(container)) continue;
    if (container instanceof Map) for (const key of container.keys()) meet(key);
    for (const value of isPlainObject(container) ? Object.values(container) : container.values()) meet(value);
  }
  return found;
}

/** Past this many containers, a map finds them faster than a search. */
const FEW = 24;

export class StatePart implements Part<Saved> {
  readonly root: Record<string, unknown>;
  private readonly queue: unknown[] = [];
  private queued = 0;
  private places: Map<unknown, number> | undefined = undefined;
  private size = 0;

  /** Starts from a deep copy of `initial`. */
  constructor(initial: Record<string, unknown>) {
    const copies = new Map<unknown, Container>(
      [...gather('createGame', initial)].map((container) => [container, shallowCopy(container)]),
    );
    for (const [original, copy] of copies)
      refill(copy, original as Container, (value) => copies.get(value) ?? value);
    this.root = copies.get(initial) as Record<string, unknown>;
  }

  save(): Saved {
    this.size = 0;
    return Array.from(gather('game.snapshot', this.root), (container) => {
      const { length = 8, size = length } = (isPlainObject(container) ? {} : container) as {
        length?: number;
        size?: number;
      };
      this.size += 120 + size * 8;
      return [container, shallowCopy(container)];
    });
  }

  load(saved: Saved): void {
    for (const [live, contents] of saved) refill(live, contents, (value) => value);
  }

  /** As of the last save. */
  bytes(): number {
    return this.size;
  }

  hash(hasher: Hasher): void {
    this.hashValue(hasher, this.root);
  }

  /** Breadth first. A container stands for itself by the order in which it was met. */
  hashValue(hasher: Hasher, value: unknown): void {
    const { queue } = this;
    this.queued = 0;
    this.hashItem(hasher, value);
    for (let i = 0; i < this.queued; i++) {
      const container = queue[i] as Container;
      hasher.int(-1);
      if (isPlainObject(container))
        for (const key in container) this.hashItem(hasher.text(key), container[key]);
      else if (container instanceof Map || container instanceof Set) this.hashCollection(hasher, container);
      else for (let k = 0; k < container.length; k++) this.hashItem(hasher, container[k]);
    }
    queue.fill(undefined, 0, this.queued);
    this.places = undefined;
  }

  private hashCollection(hasher: Hasher, collection: Map<unknown, unknown> | Set<unknown>): void {
    for (const [key, item] of collection.entries()) {
      this.hashItem(hasher, key);
      this.hashItem(hasher, item);
    }
  }

  private hashItem(hasher: Hasher, value: unknown): void {
    if (typeof value === 'number') hasher.int(1).number(value + 0);
    else if (typeof value === 'string' || typeof value === 'bigint') hasher.int(2).text(String(value));
    else if (value instanceof Entity) hasher.int(3).int(value.alive ? value.id : 0);
    else if (isContainer(value)) hasher.int(4).int(this.placeOf(value));
    else
      hasher.int(value === true ? 5 : value === false ? 6 : value === null ? 7 : value === undefined ? 8 : 9);
  }

  private placeOf(container: Container): number {
    const { queue } = this;
    if (this.queued === FEW) this.places ??= new Map(queue.slice(0, FEW).map((each, i) => [each, i]));
    const place = this.places ? (this.places.get(container) ?? -1) : queue.indexOf(container);
    if (place >= 0) return place;
    this.places?.set(container, this.queued);
    queue[this.queued] = container;
    return this.queued++;
  }
}
