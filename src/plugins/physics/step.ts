import type { Context } from './context.js';
import { LAYER, MASK } from './settings.js';
import { slotOf } from './units.js';

/** Makes Rapier's step, and takes in its events. */
export function step({ space, rapier }: Context): void {
  const { records, simulation } = space;
  const meet = (first: number, second: number): boolean => {
    const [a, b] = [records[slotOf(first)]!.settings, records[slotOf(second)]!.settings];
    return (a[LAYER] & b[MASK]) !== 0 && (b[LAYER] & a[MASK]) !== 0;
  };
  space.edit().step(simulation.heap.events, {
    filterContactPair: (_, __, first, second) =>
      meet(first, second) ? rapier.SolverFlags.COMPUTE_IMPULSE : null,
    filterIntersectionPair: (_, __, first, second) => meet(first, second),
  });
  space.touches.update(simulation);
}
