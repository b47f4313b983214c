// A game's saved values are one entry of localStorage: {"version":1,"values":{…}}. Storage may be blocked,
// full or corrupt, and none of that may stop a game.
import { freezeData, isPlainObject } from '../input/data.js';
import type { Data, SavedValues } from '../input/data.js';
import { MAX_SAVED } from '../kit/storage.js';

const VERSION = 1;
const keyOf = (game: string): string => `escapement:${game}`;

/** `undefined` if a later release wrote them, in which case they are left alone. */
function read(game: string): SavedValues | undefined {
  try {
    const { version, values } = JSON.parse(localStorage.getItem(keyOf(game)) ?? '{}') as Record<
      string,
      unknown
    >;
    if (typeof version === 'number' && version > VERSION) return undefined;
    return isPlainObject(values) && JSON.stringify(values).length <= MAX_SAVED
      ? (freezeData('storage', 'values', values) as SavedValues)
      : {};
  } catch {
    return {};
  }
}

export const loadSaved = (game: string): SavedValues => read(game) ?? {};

export function storeSaved(game: string, key: string, value: Data): void {
  const values = read(game);
  try {
    if (values)
      localStorage.setItem(
        keyOf(game),
        JSON.stringify({ version: VERSION, values: { ...values, [key]: value } }),
      );
  } catch {
    // The value still lasts for this run.
  }
}
