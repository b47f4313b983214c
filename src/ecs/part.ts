import type { Hasher } from './hasher.js';

/**
 * A piece of simulation state. Whatever is handed to `world.keep` is rewound and hashed with the world,
 * and whatever is not must be a cache that can be rebuilt.
 */
export interface Part<Saved = unknown> {
  /** Set for a plugin's, whose copies may be of any form. */
  readonly foreign?: boolean;
  /** A copy that later changes leave alone. It may be loaded any number of times. */
  save(): Saved;
  load(saved: Saved): void;
  /** Writes nothing while the part is unused, so that a new kind of part leaves old replays valid. */
  hash?(hasher: Hasher): void;
  /** All that can affect the game, where `hash`, which cannot change, overlooks some. The same rule holds for it. */
  digest?(hasher: Hasher): void;
  /** Roughly how many bytes `save` would take now. */
  bytes?(): number;
  /** The arrays among those bytes that other copies may hold too. */
  sharedArrays?(): readonly ArrayBufferView[];
}

/** A part made of a flat record of numbers and other immutable values. */
export function recordPart<R extends object>(record: R, hash?: Part['hash'], digest?: Part['hash']): Part<R> {
  return { save: () => ({ ...record }), load: (saved) => void Object.assign(record, saved), hash, digest };
}

export function digestPart(part: Part, hasher: Hasher): Hasher {
  if (part.digest) part.digest(hasher);
  else part.hash?.(hasher);
  return hasher;
}
