// Both walks are breadth first, and a container stands for itself by the order in which it was met.
import { Entity } from '../../ecs/entity.js';
import type { Hasher } from '../../ecs/hasher.js';
import { isPlainObject } from '../../input/data.js';
import { Animator } from '../../loop/animator.js';
import { Timer } from '../../loop/timer.js';
import { Tween } from '../../systems/tweens/tween.js';
import { bytesOf, isDense } from './containers.js';
import type { Kind, Kinds } from './containers.js';

/** Past this many containers, a map finds them faster than a search. */
const FEW = 24;
const TAGS = { object: -1, array: -2, map: -3, set: -4, bytes: -5, date: -6 };

const isNumbers = (value: unknown): value is Float64Array => ArrayBuffer.isView(value) && 'length' in value;
/** The containers that `game.hash()` looks into. */
const isHashed = (value: unknown): boolean =>
  typeof value === 'object' &&
  (Array.isArray(value) ||
    isPlainObject(value) ||
    value instanceof Map ||
    value instanceof Set ||
    isNumbers(value));

export class StateWalker {
  private readonly queue: unknown[] = [];
  private queued = 0;
  private places: Map<unknown, number> | undefined = undefined;
  private full = false;

  constructor(private readonly kinds: Kinds) {}

  /** For `game.hash()`. It is blind to instances, to holes and named properties, and to the kind of a container. */
  hash(hasher: Hasher, value: unknown): void {
    this.walk(hasher, value, false);
  }

  digest(hasher: Hasher, value: unknown): void {
    this.walk(hasher, value, true);
  }

  private walk(hasher: Hasher, value: unknown, full: boolean): void {
    const { queue } = this;
    this.full = full;
    this.queued = 0;
    this.places = undefined;
    this.addValue(hasher, value);
    for (let i = 0; i < this.queued; i++) {
      if (full) this.digestContents(hasher, queue[i] as object);
      else this.hashContents(hasher.int(-1), queue[i] as object);
    }
    queue.fill(undefined, 0, this.queued);
    this.places = undefined;
  }

  private hashContents(hasher: Hasher, container: object): void {
    if (isPlainObject(container)) this.addProperties(hasher, container);
    else if (container instanceof Map || container instanceof Set) this.addEntries(hasher, container);
    else this.addElements(hasher, container as unknown[]);
  }

  private digestContents(hasher: Hasher, container: object): void {
    const kind = this.kinds.of(container) as Kind;
    hasher.int(TAGS[kind]);
    if (kind === 'bytes')
      return this.addNumbers(hasher, isNumbers(container) ? container : bytesOf(container));
    if (Array.isArray(container)) {
      hasher.number(container.length);
      if (isDense(container)) return this.addElements(hasher, container);
    } else if (container instanceof Map || container instanceof Set) this.addEntries(hasher, container);
    else if (container instanceof Date) hasher.number(container.getTime());
    this.addProperties(hasher, container);
  }

  private addProperties(hasher: Hasher, container: object): void {
    for (const key in container) this.addValue(hasher.text(key), container[key as never]);
  }

  private addElements(hasher: Hasher, list: ArrayLike<unknown>): void {
    for (let i = 0; i < list.length; i++) this.addValue(hasher, list[i]);
  }

  private addNumbers(hasher: Hasher, list: ArrayLike<number | bigint>): void {
    if (typeof list[0] === 'bigint') this.addElements(hasher.int(list.length), list);
    else hasher.numbers(list as ArrayLike<number>);
  }

  private addEntries(hasher: Hasher, collection: Map<unknown, unknown> | Set<unknown>): void {
    for (const [key, item] of collection.entries()) {
      this.addValue(hasher, key);
      this.addValue(hasher, item);
    }
  }

  private addValue(hasher: Hasher, value: unknown): void {
    if (typeof value === 'number') hasher.int(1).number(value + 0);
    else if (typeof value === 'string' || typeof value === 'bigint') hasher.int(2).text(String(value));
    else if (value instanceof Entity) hasher.int(3).int(value.alive ? value.id : 0);
    else if (this.full ? this.kinds.of(value) : isHashed(value)) hasher.int(4).int(this.placeOf(value));
    else if (value === true || value === false) hasher.int(value ? 5 : 6);
    else if (value === null || value === undefined) hasher.int(value === null ? 7 : 8);
    else if (!this.full) hasher.int(9);
    else if (value instanceof Timer) hasher.int(10).int(value.order);
    else if (value instanceof Tween) hasher.int(11).flag(value.running);
    else if (value instanceof Animator) hasher.int(12).int(value.id);
    else hasher.int(typeof value === 'function' ? 13 : 9);
  }

  private placeOf(container: unknown): number {
    const { queue } = this;
    if (this.queued === FEW) this.places ??= new Map(queue.slice(0, FEW).map((each, i) => [each, i]));
    const place = this.places ? (this.places.get(container) ?? -1) : queue.indexOf(container);
    if (place >= 0) return place;
    this.places?.set(container, this.queued);
    queue[this.queued] = container;
    return this.queued++;
  }
}
