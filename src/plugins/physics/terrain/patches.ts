import type { StateHasher } from 'escapement';
import type { Slab, Terrain } from './terrain.js';

/** What a patch takes in a snapshot, beside Rapier's copy. */
const PATCH_BYTES = 64;

/** The parts of terrains that Rapier has. */
export class Patches {
  /** By the id of the rect. */
  readonly terrains = new Map<number, Terrain>();
  /** By the slot of the collider's handle. */
  slabs = new Map<number, Slab>();

  get count(): number {
    let count = 0;
    for (const { patches } of this.terrains.values()) count += patches.size;
    return count;
  }

  get bytes(): number {
    return (this.count + this.slabs.size) * PATCH_BYTES;
  }

  /** Has a terrain's patches compared with its skin before the next step. */
  doubt(id: number): void {
    const terrain = this.terrains.get(id);
    if (terrain) terrain.checked = false;
  }

  copy(): Patches {
    const copy = new Patches();
    for (const [id, terrain] of this.terrains)
      copy.terrains.set(id, { ...terrain, patches: new Map(terrain.patches), checked: false });
    copy.slabs = new Map(this.slabs);
    return copy;
  }

  hash(hasher: StateHasher): void {
    for (const [id, { patches }] of this.terrains)
      for (const [key, { form }] of patches) hasher.number(id).number(key).number(form);
  }
}
