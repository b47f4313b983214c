import { recordPart } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { freezeData } from './data.js';
import type { Data } from './data.js';
import { typeOf } from './definition.js';

/** Saved values by key. */
export type SavedValues = Readonly<Record<string, Data | undefined>>;

/** The most characters of JSON that one game's values may take. */
export const MAX_SAVED = 65536;

/** Small values that outlast a run, such as a high score. A replay holds those that its run began with. */
export class GameStorage {
  /** @internal */
  onSet: ((key: string, value: Data) => void) | undefined = undefined;
  private readonly state: { values: SavedValues };

  /** @internal */
  constructor(world: World, values: SavedValues) {
    world.keep(recordPart((this.state = { values })));
  }

  /** The value saved under `key`; or `fallback`, if there is none of the same type. */
  get(key: string, fallback: number): number;
  /** The string saved under `key`, or `fallback`. */
  get(key: string, fallback: string): string;
  /** The boolean saved under `key`, or `fallback`. */
  get(key: string, fallback: boolean): boolean;
  /** The array or object saved under `key`, frozen, or `fallback`. */
  get<T extends Data>(key: string, fallback: T): T;
  get(key: string, fallback: Data): Data {
    const { values } = this.state;
    const value = Object.hasOwn(values, check.string('storage.get', 'the key', key))
      ? values[key]
      : undefined;
    return value != null && (fallback == null || typeOf(value) === typeOf(fallback)) ? value : fallback;
  }

  /** Saves a value. Where the page's storage is blocked, it lasts for this run. */
  set(key: string, value: Data): void {
    const call = 'storage.set';
    const copy = freezeData(call, 'the value', value);
    const values = { ...this.state.values, [check.string(call, 'the key', key)]: copy };
    check.limit(call, 'characters of saved values', JSON.stringify(values).length, MAX_SAVED);
    this.state.values = values;
    this.onSet?.(key, copy);
  }
}
