// A game's state as named pieces, by which a difference can be placed.
import { Hasher } from '../../ecs/hasher.js';
import { stepInto } from '../../input/data.js';
import type { Session } from '../session.js';
import { entriesOf } from '../state/containers.js';

/** A digest of each column, part and piece of `game.state`, by name. */
export type Items = Map<string, number>;

/** A larger container is compared as a whole. */
const MAX_ITEMIZED = 32;

/** Inner pieces of the state come before those that hold them, so that a difference gets its longest name. */
export function itemize({ state, hasher }: Session, depth: number, columns = hasher.itemizeColumns()): Items {
  const items: Items = new Map();
  const scratch = new Hasher();
  const visit = (path: string, value: unknown, level: number): void => {
    const kind = level < depth ? state.kinds.of(value) : null;
    const entries = kind === 'object' || kind === 'array' ? entriesOf(value as object, kind) : [];
    if (entries.length <= MAX_ITEMIZED * (level === 0 ? 8 : 1))
      for (const [key, item] of entries) visit(stepInto(path, key), item, level + 1);
    state.hasher.digest(scratch.reset(), value);
    items.set(path, scratch.lanes[0]);
  };
  visit('game.state', state.root, 0);
  return new Map([...items, ...columns, ...hasher.itemizeParts()]);
}

/** The entries of `after` that differ from `before`. */
export function changes<T>(
  before: ReadonlyMap<string, T>,
  after: ReadonlyMap<string, T>,
): [string, T | undefined][] {
  const found: [string, T | undefined][] = [];
  for (const [key, value] of after)
    if (before.get(key) !== value || !before.has(key)) found.push([key, value]);
  for (const key of before.keys()) if (!after.has(key)) found.push([key, undefined]);
  return found;
}
