// Copying a world and putting the copy back. Columns are copied up to the highest id in use; bitecs is
// brought into line by the difference in membership, which costs little when little has changed.
import type { Column } from './component.js';
import type { World } from './world.js';

interface SavedStore {
  readonly arrays: readonly Column[];
  readonly count: number;
  readonly highest: number;
}

export interface SavedWorld {
  readonly births: Uint32Array;
  readonly lastBirth: number;
  readonly inScope: Uint8Array;
  readonly scoped: boolean;
  readonly free: readonly number[];
  readonly masks: readonly Int32Array[];
  readonly stores: readonly (SavedStore | undefined)[];
  readonly parts: readonly unknown[];
}

/** What a typed array costs beyond its contents. */
const ARRAY_OVERHEAD = 200;

/** Roughly how many bytes `saveWorld` would take now. */
export function measureWorld(world: World): number {
  let bytes = world.membership.highest * (9 + 4 * world.masks.length) + world.parts.length * ARRAY_OVERHEAD;
  for (const { arrays, highest } of world.stores) {
    if (highest > 0) for (const array of arrays) bytes += highest * array.BYTES_PER_ELEMENT + ARRAY_OVERHEAD;
  }
  for (const part of world.parts) bytes += part.bytes?.() ?? 0;
  return bytes;
}

export function saveWorld(world: World): SavedWorld {
  const { membership } = world;
  const end = membership.highest + 1;
  return {
    parts: world.parts.map((part) => part.save()),
    births: world.births.slice(0, end),
    lastBirth: world.lastBirth,
    inScope: world.inScope.slice(0, end),
    scoped: world.scoped,
    free: membership.order.slice(membership.count),
    masks: world.masks.map((mask) => mask.slice(0, end)),
    stores: world.stores.map(({ arrays, count, highest }) =>
      highest === 0
        ? undefined
        : { arrays: arrays.map((array) => array.slice(0, highest + 1)), count, highest },
    ),
  };
}

function loadMembership(world: World, saved: SavedWorld): void {
  const { membership, births, masks, stores } = world;
  const savedEnd = saved.births.length;
  const end = Math.max(membership.highest + 1, savedEnd);
  const revived: number[] = [];
  for (let id = 1; id < end; id++) {
    const wanted = id < savedEnd && saved.births[id] !== 0;
    if (wanted === (births[id] !== 0)) continue;
    if (wanted) {
      revived.push(id);
    } else {
      membership.despawn(id);
      for (const mask of masks) mask[id] = 0;
    }
  }
  membership.rewind(revived, saved.free, savedEnd - 1);
  masks.forEach((mask, word) => {
    const wanted = saved.masks[word] ?? new Int32Array(savedEnd);
    for (let id = 1; id < savedEnd; id++) {
      for (let bits = mask[id] ^ wanted[id]; bits !== 0; bits &= bits - 1) {
        const { token, bit } = stores[word * 32 + 31 - Math.clz32(bits & -bits)];
        if (wanted[id] & bit) membership.add(id, token);
        else membership.remove(id, token);
      }
    }
    mask.set(wanted);
  });
  births.fill(0, savedEnd, end).set(saved.births);
  world.inScope.fill(0, savedEnd, end).set(saved.inScope);
}

export function loadWorld(world: World, saved: SavedWorld): void {
  loadMembership(world, saved);
  world.stores.forEach((store, index) => {
    const from = saved.stores[index];
    if (!from && store.highest === 0) return;
    store.arrays.forEach((array, i) => {
      array.fill(0, from ? from.highest + 1 : 0, store.highest + 1);
      if (from) array.set(from.arrays[i]);
    });
    store.count = from?.count ?? 0;
    store.highest = from?.highest ?? 0;
    store.version++;
  });
  world.abandonedBirth = Math.max(world.abandonedBirth, world.lastBirth);
  world.lastBirth = saved.lastBirth;
  world.scoped = saved.scoped;
  world.version++;
  world.parts.forEach((part, i) => part.load(saved.parts[i]));
  for (const dropCache of world.onRestore) dropCache();
}
