import { Hasher } from '../ecs/hasher.js';
import { recordPart } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { freezeData, hashData, thaw, typeOf } from '../input/data.js';
import type { Data, SavedValues } from '../input/data.js';

/** The most characters of JSON that one game's values may take. */
export const MAX_SAVED = 65536;

/** The values, with their digest and their length as JSON. */
interface Summary {
  values: SavedValues;
  word: number;
  size: number;
}

const summarize = (values: SavedValues): Summary => ({
  values,
  word: hashData(new Hasher().reset(), values).lanes[0],
  size: JSON.stringify(values).length,
});

/** The value under `key`; or `fallback`, if there is none of the same type. */
export function savedOr(values: SavedValues, key: string, fallback: Data): Data {
  const value = Object.hasOwn(values, key) ? values[key] : undefined;
  return value != null && (fallback == null || typeOf(value) === typeOf(fallback)) ? value : fallback;
}

/** Small values that outlast a run, such as a high score. A replay holds those that its run began with. */
export class GameStorage {
  /** @internal */
  onSet: ((key: string, value: Data) => void) | undefined = undefined;
  private readonly state: Summary;
  readonly #world: World;
  #onUse: (() => void) | undefined = undefined;

  /** @internal */
  constructor(world: World, values: SavedValues) {
    const state = (this.state = summarize(values));
    this.#world = world;
    const part = recordPart(state, undefined, (hasher) => void hasher.int(state.word));
    world.keep({ ...part, bytes: () => state.size * 16 }, 'game.storage');
  }

  /** @internal Empties it, and cuts it off from the page, where several screens run the game together. */
  isolate(onUse: () => void): void {
    Object.assign(this.state, summarize({}));
    this.#onUse = onUse;
  }

  /** The value saved under `key`; or `fallback`, if there is none of the same type. */
  get(key: string, fallback: number): number;
  /** The string saved under `key`, or `fallback`. */
  get(key: string, fallback: string): string;
  /** The boolean saved under `key`, or `fallback`. */
  get(key: string, fallback: boolean): boolean;
  /** The array or object saved under `key`, or `fallback`: a fresh copy either way. */
  get<T extends Data>(key: string, fallback: T): T;
  get(key: string, fallback: Data): Data {
    const found = savedOr(this.state.values, check.string('storage.get', 'the key', key), fallback);
    this.#onUse?.();
    return this.#world.rules.copiesSavedValues ? thaw(found) : found;
  }

  /** Saves a value. Where the page's storage is blocked, it lasts for this run. */
  set(key: string, value: Data): void {
    const call = 'storage.set';
    const copy = freezeData(call, 'the value', value);
    const next = summarize({ ...this.state.values, [check.string(call, 'the key', key)]: copy });
    check.limit(call, 'characters of saved values', next.size, MAX_SAVED);
    this.#onUse?.();
    // Outside a tick, it would change on one screen alone.
    if (this.#onUse && this.#world.warnings.position.running === undefined) return;
    Object.assign(this.state, next);
    this.#world.edits++;
    if (!this.#onUse) this.#world.warnings.excuse(() => this.onSet?.(key, copy));
  }
}
