// `Collider` and `Solid` as games get them: with their systems.
import * as data from '../../components/collision.js';
import { carry } from '../../ecs/carry.js';
import type { Responses } from './collision.js';
import { ContactFinder } from './contact-finder.js';
import { SoftSolids } from './soft-solids.js';
import { StiffSolids } from './stiff-solids.js';

/**
 * Makes a shape or mesh element take part in contacts and queries. `layer` and `mask` are bit sets: two
 * colliders meet when each one's layer shares a bit with the other's mask. A `swept` collider also meets
 * what lies along its path.
 */
export const Collider = /* @__PURE__ */ carry(data.Collider, ContactFinder);

/**
 * Keeps a collider out of other solids. A `dynamic` one is pushed; a `static` one is not; a `kinematic` one
 * is not pushed either, and carries what stands on it. `restitution` runs from 0 (slide) to 1 (bounce), and
 * the larger of the two counts. The engine sets `grounded` while the solid rests on another.
 */
export const Solid = /* @__PURE__ */ (() => {
  carry(data.Collider, ContactFinder);
  return carry(data.Solid, { soft: SoftSolids, stiff: StiffSolids } satisfies Responses);
})();
