// A game's saved values are one entry of localStorage: {"version":1,"values":{…}}. Storage may be blocked,
// full or corrupt, and none of that may stop a game.
import { freezeData, isPlainObject } from '../input/data.js';
import type { Data, SavedValues } from '../input/data.js';
import { MAX_SAVED, savedOr } from '../kit/storage.js';
import type { Shelf } from '../kit/storage.js';

const VERSION = 1;

/** The values in an entry's text, or why there are none. */
function parse(text: string | null): SavedValues | 'damaged' | 'later' {
  if (text === null) return {};
  try {
    const { version, values } = JSON.parse(text) as Record<string, unknown>;
    if (typeof version === 'number' && version > VERSION) return 'later';
    if (!isPlainObject(values) || JSON.stringify(values).length > MAX_SAVED) return 'damaged';
    return freezeData('storage', 'values', values) as SavedValues;
  } catch {
    return 'damaged';
  }
}

const textOf = (values: SavedValues, key: string): string => JSON.stringify(savedOr(values, key, null));

/** One entry of localStorage, which other tabs may be writing too. */
class Entry {
  /** As it was last read. */
  private text: string | null = null;
  /** What it last held that could be read. The next write puts these back in an entry that has been damaged. */
  private stored: SavedValues = {};
  /** Whether a later release wrote it, in which case it is left alone. */
  private later = false;
  /** Values that are only in memory, or with `undefined`, hidden. Each stands until its key changes in the entry. */
  private readonly unstored = new Map<string, Data | undefined>();
  private merged: SavedValues | undefined = undefined;

  constructor(
    private readonly name: string,
    given: SavedValues | undefined,
  ) {
    if (!given) return;
    this.read();
    for (const key of Object.keys(this.stored)) this.unstored.set(key, undefined);
    for (const [key, value] of Object.entries(freezeData('mount', 'saved', given) as SavedValues))
      this.unstored.set(key, value);
  }

  saved(): SavedValues {
    this.read();
    return (this.merged ??= Object.fromEntries(
      [...new Map([...Object.entries(this.stored), ...this.unstored])].filter(
        ([, value]) => value !== undefined,
      ),
    ));
  }

  store(key: string, value: Data): boolean {
    const ok = this.read() && !this.later && this.write({ ...this.stored, [key]: value });
    if (ok) this.unstored.delete(key);
    else this.unstored.set(key, value);
    this.merged = undefined;
    return ok;
  }

  /** Returns whether the page may use its storage. */
  private read(): boolean {
    let text;
    try {
      text = localStorage.getItem(this.name);
    } catch {
      return false;
    }
    if (text === this.text) return true;
    const values = parse((this.text = text));
    this.later = values === 'later';
    if (typeof values === 'string') return true;
    for (const key of this.unstored.keys())
      if (textOf(values, key) !== textOf(this.stored, key)) this.unstored.delete(key);
    this.stored = values;
    this.merged = undefined;
    return true;
  }

  private write(values: SavedValues): boolean {
    const json = JSON.stringify(values);
    // It would be taken for a damaged entry, and all of it lost.
    if (json.length > MAX_SAVED) return false;
    const text = `{"version":${VERSION},"values":${json}}`;
    try {
      if (text !== this.text) localStorage.setItem(this.name, text);
    } catch {
      return false;
    }
    this.text = text;
    this.stored = values;
    return true;
  }
}

/** The saved values of the games that one view shows in turn. What could not be stored outlasts a restart. */
export class PageStorage {
  private readonly entries = new Map<string, Entry>();

  /** The values that are `given` take the place of those that the page has now. */
  constructor(private readonly given: SavedValues | undefined) {}

  shelfOf({ name, storageKey = name }: { name: string; storageKey?: string }): Shelf {
    const entry = this.entries.get(storageKey) ?? new Entry(`escapement:${storageKey}`, this.given);
    this.entries.set(storageKey, entry);
    return { saved: () => entry.saved(), store: (key, value) => entry.store(key, value) };
  }
}
