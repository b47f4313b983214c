// Copying a world and putting the copy back. Columns are copied up to the highest id in use; bitecs is
// brought into line by the difference in membership, which costs little when little has changed.
import type { Column } from './component.js';
import type { World } from './world.js';

export interface SavedWorld {
  /** The births, the masks, the scopes, and then each store's columns, end to end: one allocation. */
  readonly bytes: Uint8Array;
  /** One more than the highest id. */
  readonly end: number;
  readonly maskCount: number;
  readonly counts: readonly number[];
  readonly highests: readonly number[];
  readonly lastBirth: number;
  readonly free: readonly number[];
  readonly parts: readonly unknown[];
}

/** What the objects that hold a part's copy take, at most, besides what the part reports. */
const PART_OVERHEAD = 200;

const bytesOf = (array: Column, length: number): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, length * array.BYTES_PER_ELEMENT);

function columnBytes(world: World): number {
  let bytes = (world.membership.highest + 1) * (5 + 4 * world.masks.length);
  for (const { arrays, highest } of world.stores) {
    if (highest > 0) for (const array of arrays) bytes += (highest + 1) * array.BYTES_PER_ELEMENT;
  }
  return bytes;
}

/** Roughly how many bytes `saveWorld` would take now. */
export function measureWorld(world: World): number {
  const free = (world.membership.highest - world.count) * 8;
  return world.parts.reduce(
    (sum, part) => sum + PART_OVERHEAD + (part.bytes?.() ?? 0),
    columnBytes(world) + free,
  );
}

export function saveWorld(world: World): SavedWorld {
  const { membership, stores, masks } = world;
  const parts = world.parts.map((part) => part.save());
  const end = membership.highest + 1;
  const bytes = new Uint8Array(columnBytes(world));
  let at = 0;
  const write = (array: Column, length: number): void => {
    bytes.set(bytesOf(array, length), at);
    at += length * array.BYTES_PER_ELEMENT;
  };
  for (const array of [world.births, ...masks, world.scopes.marks]) write(array, end);
  for (const { arrays, highest } of stores)
    if (highest > 0) for (const array of arrays) write(array, highest + 1);
  return {
    bytes,
    end,
    maskCount: masks.length,
    counts: stores.map((store) => store.count),
    highests: stores.map((store) => store.highest),
    lastBirth: world.lastBirth,
    free: membership.order.slice(membership.count),
    parts,
  };
}

function loadMembership(world: World, saved: SavedWorld): void {
  const { membership, births, masks, stores } = world;
  const savedEnd = saved.end;
  const { buffer } = saved.bytes;
  const savedBirths = new Uint32Array(buffer, 0, savedEnd);
  const end = Math.max(membership.highest + 1, savedEnd);
  const revived: number[] = [];
  for (let id = 1; id < end; id++) {
    const wanted = id < savedEnd && savedBirths[id] !== 0;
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
    const wanted =
      word < saved.maskCount
        ? new Int32Array(buffer, 4 * savedEnd * (word + 1), savedEnd)
        : new Int32Array(savedEnd);
    for (let id = 1; id < savedEnd; id++) {
      for (let bits = mask[id] ^ wanted[id]; bits !== 0; bits &= bits - 1) {
        const { token, bit } = stores[word * 32 + 31 - Math.clz32(bits & -bits)];
        if (wanted[id] & bit) membership.add(id, token);
        else membership.remove(id, token);
      }
    }
    mask.set(wanted);
  });
  births.fill(0, savedEnd, end).set(savedBirths);
  world.scopes.marks
    .fill(0, savedEnd, end)
    .set(new Uint8Array(buffer, 4 * savedEnd * (saved.maskCount + 1), savedEnd));
}

export function loadWorld(world: World, saved: SavedWorld): void {
  loadMembership(world, saved);
  let at = saved.end * (5 + 4 * saved.maskCount);
  world.stores.forEach((store, index) => {
    const highest = saved.highests[index] ?? 0;
    if (highest === 0 && store.highest === 0) return;
    const length = highest === 0 ? 0 : highest + 1;
    for (const array of store.arrays) {
      array.fill(0, length, store.highest + 1);
      bytesOf(array, length).set(saved.bytes.subarray(at, (at += length * array.BYTES_PER_ELEMENT)));
    }
    store.count = saved.counts[index] ?? 0;
    store.highest = highest;
    store.changes.forget();
  });
  world.abandonedBirth = Math.max(world.abandonedBirth, world.lastBirth);
  world.lastBirth = saved.lastBirth;
  world.version++;
  world.parts.forEach((part, i) => part.load(saved.parts[i]));
  for (const dropCache of world.onRestore) dropCache();
}
