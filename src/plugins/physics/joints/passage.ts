// Rapier makes no contacts between joined bodies, but its sweep of a fast body (CCD) forgets the joint, and stops the
// body at the other's edge for a step. The sweep does obey the contact filter, so such pairs are refused there too.
import { DYNAMIC, STATIC } from '../body.js';
import type { Context } from '../context.js';
import { NONE } from '../record.js';
import type { BodyRecord } from '../record.js';
import { CONTINUOUS, TYPE } from '../settings.js';

/** By a body's handle, the handles of those that it passes through. */
export type Passages = ReadonlyMap<number, readonly number[]>;

const isSweptAgainst = ({ settings }: BodyRecord, other: BodyRecord): boolean =>
  settings[TYPE] === DYNAMIC && (settings[CONTINUOUS] !== 0 || other.settings[TYPE] === STATIC);

/** Has Rapier ask the filter about each body that it would sweep against one that it is joined to. Call it just before the step. */
export function openPassages({ space, rapier }: Context): Passages {
  const passages = new Map<number, number[]>();
  const { FILTER_CONTACT_PAIRS } = rapier.ActiveHooks;
  const open = (body: BodyRecord, other: BodyRecord): void => {
    if (body.collider === NONE || !isSweptAgainst(body, other)) return;
    const others = passages.get(body.handle) ?? [];
    others.push(other.handle);
    passages.set(body.handle, others);
    const collider = space.edit().getCollider(body.collider);
    const hooks = collider.activeHooks();
    if ((hooks & FILTER_CONTACT_PAIRS) === 0) collider.setActiveHooks(hooks | FILTER_CONTACT_PAIRS);
  };
  for (const { values } of space.links.byId.values()) {
    const a = space.byId.get(values.a);
    const b = space.byId.get(values.b);
    if (values.collide !== 0 || !a || !b) continue;
    open(a, b);
    open(b, a);
  }
  return passages;
}
