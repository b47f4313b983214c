import type { Context } from './context.js';
import { openPassages } from './joints/passage.js';
import { LAYER, MASK } from './settings.js';
import { meetsTerrain } from './terrain/filter.js';
import { slotOf } from './units.js';

/** Makes Rapier's step, and takes in its events. */
export function step(context: Context): void {
  const { space, rapier, host } = context;
  const { records, simulation } = space;
  const meet = (one: number, other: number, first: number, second: number): boolean => {
    const onTerrain = meetsTerrain(space, simulation.heap.dt, one, other, first, second);
    if (onTerrain !== undefined) return onTerrain;
    const [a, b] = [records[slotOf(first)]!.settings, records[slotOf(second)]!.settings];
    return (a[LAYER] & b[MASK]) !== 0 && (b[LAYER] & a[MASK]) !== 0;
  };
  const passages = host.rules.steadyBodies ? openPassages(context) : undefined;
  const passes = (body: number, other: number): boolean => passages?.get(body)?.includes(other) ?? false;
  const world = space.edit();
  // This keeps a list of static colliders that is in no snapshot, and panics on one that has been removed since.
  world.ccdSolver.free();
  world.ccdSolver = new rapier.CCDSolver();
  world.step(simulation.heap.events, {
    filterContactPair: (one, other, first, second) =>
      passes(first, second) || passes(second, first) || !meet(one, other, first, second)
        ? null
        : rapier.SolverFlags.COMPUTE_IMPULSE,
    filterIntersectionPair: meet,
  });
  space.touches.update(simulation);
}
