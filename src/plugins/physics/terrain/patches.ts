import type { StateHasher } from 'escapement';

/** The parts of terrains that Rapier has. */
export class Patches {
  copy(): Patches {
    return new Patches();
  }

  hash(hasher: StateHasher): void {
    void hasher;
  }
}
