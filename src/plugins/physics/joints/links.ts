import type { StateHasher } from 'escapement';

/** The joints that Rapier has. */
export class Links {
  copy(): Links {
    return new Links();
  }

  hash(hasher: StateHasher): void {
    void hasher;
  }
}
