// What one system did, found by copying the world's columns before it and comparing afterwards.
import type { Runtime } from '../game/runtime.js';
import { formatField, shownFields, stateLeaves, titleOf } from './describe.js';

export type Change = readonly [entity: string, field: string, before: string, after: string];

const MAX_LEAVES = 20000;
const ABSENT = '–';

/** Copies the present, and returns the function that lists the first `most` changes since, and counts them all. */
export function watchChanges(runtime: Runtime): (most: number) => { changes: Change[]; total: number } {
  const { world } = runtime;
  const { stage } = runtime.insides;
  const end = world.membership.highest + 1;
  const births = world.births.slice(0, end);
  const copies = world.stores.map(({ mask, arrays, highest }) => ({
    mask: mask.slice(0, highest + 1),
    arrays: arrays.map((array) => array.slice(0, highest + 1)),
  }));
  const texts = stage.data.texts.save();
  const values = stateLeaves(runtime, MAX_LEAVES);

  return (most) => {
    const changes: Change[] = [];
    let total = 0;
    const note = (change: () => Change): void => void (total++ < most && changes.push(change()));
    const now = stateLeaves(runtime, MAX_LEAVES);
    for (const label of new Set([...values.keys(), ...now.keys()])) {
      if (values.get(label) !== now.get(label))
        note(() => ['game', label, values.get(label) ?? ABSENT, now.get(label) ?? ABSENT]);
    }
    const fields = world.stores.map(shownFields);
    for (let id = 1; id <= world.membership.highest; id++) {
      const birth = births[id] ?? 0;
      if (birth !== world.births[id]) {
        if (birth !== 0) note(() => [`#${id}`, 'entity', 'alive', 'removed']);
        if (world.isAlive(id)) note(() => [titleOf(runtime, id), 'entity', ABSENT, 'spawned']);
        continue;
      }
      world.stores.forEach((store, k) => {
        const had = (copies[k]?.mask[id] & store.bit) !== 0;
        if (had !== store.has(id))
          note(() => [
            titleOf(runtime, id),
            store.component.name,
            had ? 'present' : ABSENT,
            had ? 'removed' : 'added',
          ]);
        if (!had || !store.has(id)) return;
        for (const [i, field] of fields[k]) {
          const before = copies[k].arrays[i][id];
          if (!Object.is(before, store.arrays[i][id]))
            note(() => [
              titleOf(runtime, id),
              field.label,
              formatField(field, before),
              formatField(field, store.arrays[i][id]),
            ]);
        }
      });
      const [before, after] = [texts.get(id)?.text, stage.data.texts.get(id)?.text];
      if (before !== after) note(() => [titleOf(runtime, id), 'text', before ?? ABSENT, after ?? ABSENT]);
    }
    return { changes, total };
  };
}
