import { LOG_SIZE } from '../components/shape-changes.js';
import { ROOT } from '../components/shape.js';
import { REGROUP_LOG_SIZE } from './stage.js';
import type { Stage } from './stage.js';

/**
 * Gives the ids of a group's children that may have changed, in themselves or within, since it was last called.
 * It gives `undefined` if one has left or has changed places, or if it cannot tell.
 */
export type ChildWatch = () => Set<number> | undefined;

/** Reads the log that drawing does, so it costs as much as has changed, whatever the size of the group. */
export function watchChildren(stage: Stage, group: number): ChildWatch {
  const { world, data, regrouped } = stage;
  const { changes, shape } = data;
  // Columns may have been written to directly, once a system has ended or has asked for them.
  const mark = () => ({
    epoch: world.writes + stage.restores,
    changes: changes.count,
    regroups: regrouped.count,
  });
  let seen = mark();
  return () => {
    const last = seen;
    const missed = changes.since(last.changes);
    seen = mark();
    if (seen.epoch !== last.epoch || missed > LOG_SIZE || seen.regroups - last.regroups > REGROUP_LOG_SIZE)
      return undefined;
    const children = new Set<number>();
    const note = (id: number): void => {
      while (shape.kind[id] !== 0 && shape.parent[id] !== group && id !== ROOT) id = shape.parent[id];
      if (shape.kind[id] !== 0) children.add(id);
    };
    for (let n = last.regroups; n < seen.regroups; n++) {
      const id = regrouped.log[n % REGROUP_LOG_SIZE];
      if (id === group) return undefined;
      note(id);
    }
    for (let n = 0; n < missed; n++) note(changes.log[(last.changes + n) % LOG_SIZE]);
    return children;
  };
}
