import type { Part } from './part.js';
import { NO_SCENE } from './scopes.js';
import type { Scopes } from './scopes.js';

/** What a list of callbacks needs from the world. */
export interface Keeper {
  readonly scopes: Scopes;
  rewirings: number;
  keep<P extends Part>(part: P): P;
}

export interface Entry<T> {
  readonly value: T;
  readonly scope: number;
}

/**
 * A rewindable list of things that hold user code. The array is replaced and never edited, so a
 * snapshot is a reference to it, and a loop over it is not disturbed by changes.
 */
export class Callbacks<T> implements Part<readonly Entry<T>[]> {
  entries: readonly Entry<T>[] = [];

  constructor(private readonly keeper: Keeper) {
    keeper.keep(this);
    const { scopes } = keeper;
    scopes.onLeave.push(() => (this.entries = this.entries.filter(({ scope }) => scope !== scopes.current)));
  }

  /** Returns the function that removes it again. */
  add(value: T, at = this.entries.length, scope = this.keeper.scopes.current): () => void {
    const entry = { value, scope };
    this.entries = [...this.entries.slice(0, at), entry, ...this.entries.slice(at)];
    this.keeper.rewirings++;
    return () => {
      this.keeper.rewirings++;
      this.entries = this.entries.filter((other) => other.value !== value);
    };
  }

  /** Lets some outlast the scene. */
  keepWhere(test: (value: T) => boolean): void {
    this.entries = this.entries.map((entry) =>
      entry.scope === this.keeper.scopes.current && test(entry.value)
        ? { value: entry.value, scope: NO_SCENE }
        : entry,
    );
  }

  save(): readonly Entry<T>[] {
    return this.entries;
  }

  load(saved: readonly Entry<T>[]): void {
    this.entries = saved;
  }
}
