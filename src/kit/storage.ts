import { Hasher } from '../ecs/hasher.js';
import { recordPart } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import type { Journal } from '../history/journal.js';
import { freezeData, hashData, thaw, typeOf } from '../input/data.js';
import type { Data, SavedValues } from '../input/data.js';
import type { StorageNews } from '../input/events.js';
import type { Schedule } from '../loop/schedule.js';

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

/** Where a page keeps saved values. Other tabs and other games may change them at any time. */
export interface Shelf {
  /** The values now: the same object for as long as none has changed. */
  saved(): SavedValues;
  /** Returns whether the value will outlast the page. Either way, `saved` now has it. */
  store(key: string, value: Data): boolean;
}

/** What must be put over `known` to get `actual`. To a game, `null` is no value, so it stands for one that has gone. */
function changesBetween(known: SavedValues, actual: SavedValues): SavedValues | undefined {
  const changes = Object.keys({ ...known, ...actual })
    .map((key) => [key, savedOr(actual, key, null)] as const)
    .filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(savedOr(known, key, null)));
  return changes.length > 0 ? Object.fromEntries(changes) : undefined;
}

interface State extends Summary {
  /** Whether the last write was stored. */
  ok: boolean;
  /** The calls of `get` and `set` in this tick. Those of `setup` count as the first tick's. */
  uses: number;
  /** Logged news that waits for the use at which it was found. */
  due: readonly StorageNews[];
}

/**
 * Small values that outlast a run, such as a high score. A replay holds those that its run began with, and whatever
 * the game has learned of the page's since.
 */
export class GameStorage {
  /** @internal */
  shelf: Shelf | undefined = undefined;
  private readonly state: State;
  readonly #world: World;
  readonly #schedule: Schedule;
  readonly #journal: Journal;
  #onUse: (() => void) | undefined = undefined;
  /** Whether the page's values have been read since the outside world last had a chance to change them. */
  #fresh = false;
  /** The game's values and the page's, as they were when they last agreed. */
  #agreed: readonly [SavedValues?, SavedValues?] = [];

  /** @internal */
  constructor(world: World, schedule: Schedule, journal: Journal, values: SavedValues) {
    const state: State = (this.state = { ...summarize(values), ok: true, uses: 0, due: [] });
    this.#world = world;
    this.#schedule = schedule;
    this.#journal = journal;
    const part = recordPart(state, undefined, (hasher) => {
      hasher.int(state.word);
      if (!state.ok) hasher.int(1);
    });
    world.keep({ ...part, bytes: () => state.size * 16 }, 'game.storage');
    schedule.onWake.push(() => (this.#fresh = false));
    schedule.onTickEnd.push(() => {
      state.uses = 0;
      // News is left over only where the game's code has changed since it was logged.
      if (state.due.length > 0) this.#learnUpTo(Infinity);
    });
  }

  /** @internal Empties it, and cuts it off from the page, where several screens run the game together. */
  isolate(onUse: () => void): void {
    Object.assign(this.state, summarize({}));
    this.#onUse = onUse;
  }

  /** @internal Takes news from the log. */
  hear(news: StorageNews): void {
    if (news.use < 0) this.#learn(news);
    else this.state.due = [...this.state.due, news];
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
    check.string('storage.get', 'the key', key);
    this.#use();
    const found = savedOr(this.state.values, key, fallback);
    return this.#world.rules.copiesSavedValues ? thaw(found) : found;
  }

  /** Saves a value. Returns `false` if the page's storage is full or blocked: the value then lasts until the page closes. */
  set(key: string, value: Data): boolean {
    const call = 'storage.set';
    const { state } = this;
    const { busy, inTick } = this.#schedule;
    const copy = freezeData(call, 'the value', value);
    check.string(call, 'the key', key);
    if (busy && !inTick) this.#journal.takeForSetup('stored');
    this.#use();
    const next = summarize({ ...state.values, [key]: copy });
    check.limit(call, 'characters of saved values', next.size, MAX_SAVED);
    // Outside a tick, it would change on one screen alone.
    if (this.#onUse && !busy) return false;
    Object.assign(state, next);
    this.#world.edits++;
    const shelf = this.#liveShelf;
    const ok = shelf && this.#world.warnings.excuse(() => shelf.store(key, copy));
    if (!busy) return ok ?? !this.shelf;
    if (ok !== undefined && ok !== state.ok) this.#note({ type: 'stored', ok, use: state.uses - 1 });
    return state.ok;
  }

  /** The page's, while the game is at the end of its timeline. Going over the past again neither reads nor writes it. */
  get #liveShelf(): Shelf | undefined {
    const { rerunning, tick, latest } = this.#schedule;
    return rerunning || tick < latest || this.#onUse ? undefined : this.shelf;
  }

  /**
   * Brings the values up to date, for a `get` or a `set`. The page is asked at this moment, and not trusted to tell
   * of changes: its `storage` event comes late, and never for another game in the same page.
   */
  #use(): void {
    const { state } = this;
    const { busy, inTick, awake } = this.#schedule;
    this.#onUse?.();
    if (!busy) {
      const values = awake || inTick ? undefined : this.#findChanges();
      if (values) this.#journal.submit({ type: 'saved', values, use: -1 });
      return;
    }
    const use = state.uses++;
    if (state.due.length > 0) this.#learnUpTo(use);
    // `setup` begins with the page's values.
    if (!inTick || (this.#fresh && this.#agreed[0] === state.values)) return;
    const values = this.#findChanges();
    if (values) this.#note({ type: 'saved', values, use });
  }

  #findChanges(): SavedValues | undefined {
    const shelf = this.#liveShelf;
    if (!shelf) return undefined;
    const [known, actual] = [this.state.values, this.#world.warnings.excuse(() => shelf.saved())];
    const same = this.#agreed[0] === known && this.#agreed[1] === actual;
    const changes = same ? undefined : changesBetween(known, actual);
    if (!changes) this.#agreed = [known, actual];
    this.#fresh = !changes;
    return changes;
  }

  #learnUpTo(use: number): void {
    const { due } = this.state;
    this.state.due = due.filter((news) => news.use > use);
    for (const news of due) if (news.use <= use) this.#learn(news);
  }

  #note(news: StorageNews): void {
    this.#journal.note(news);
    this.#learn(news);
  }

  #learn(news: StorageNews): void {
    const { state } = this;
    if (news.type === 'stored') return void (state.ok = news.ok);
    const entries = Object.entries({ ...state.values, ...news.values });
    Object.assign(state, summarize(Object.fromEntries(entries.filter(([, value]) => value !== null))));
  }
}
