// `game.state` is a graph of containers. A snapshot pairs each container with a shallow copy of it, and a
// restore puts those contents back, so identity, sharing and cycles all survive.
import type { Hasher } from '../../ecs/hasher.js';
import type { Part } from '../../ecs/part.js';
import { copyOf, Kinds, memoryOf, refill } from './containers.js';
import type { Copy, Kind } from './containers.js';
import { copyInitial } from './initial-state.js';
import { StateWalker } from './state-hash.js';

export type SavedState = readonly Copy[];

export class StatePart implements Part<SavedState> {
  readonly kinds = new Kinds();
  readonly hasher = new StateWalker(this.kinds);
  readonly root: Record<string, unknown>;
  /** As of the last save: roughly how many bytes it wrote, and the most that it keeps in use. */
  written = 0;
  private kept = 0;

  constructor(initial: object) {
    this.root = copyInitial(initial, this.kinds) as Record<string, unknown>;
  }

  save(): SavedState {
    const copies = this.copyAll(this.root);
    this.written = this.kept = 0;
    for (const copy of copies) {
      this.written += 120 + (copy.keys.length + copy.items.length) * (copy.kind === 'bytes' ? 1 : 8);
      this.kept += memoryOf(copy);
    }
    return copies;
  }

  /** The most memory that any value keeps in use, roughly. */
  measure(value: unknown): number {
    // A copy is counted with its container, and here there is only the one.
    return this.copyAll([value]).reduce(
      (sum, copy) => sum + memoryOf(copy) / (copy.kind === 'bytes' ? 2 : 1),
      0,
    );
  }

  load(saved: SavedState): void {
    for (const copy of saved) refill(copy.live, copy, (value) => value);
  }

  bytes(): number {
    return this.kept;
  }

  hash(hasher: Hasher): void {
    this.hasher.hash(hasher, this.root);
  }

  digest(hasher: Hasher): void {
    this.hasher.digest(hasher, this.root);
  }

  /** A map visits what is added to it meanwhile, so depth is no limit. */
  private copyAll(root: object): Copy[] {
    const found = new Map<object, Kind>();
    const meet = (value: unknown): void => {
      const kind = this.kinds.of(value);
      if (kind) found.set(value as object, kind);
    };
    const copies: Copy[] = [];
    meet(root);
    for (const [live, kind] of found) {
      const copy = copyOf(live, kind);
      copies.push(copy);
      copy.values.forEach(meet);
      if (kind !== 'bytes') copy.items.forEach(meet);
    }
    return copies;
  }
}
