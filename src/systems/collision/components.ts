// `Collider`, `Solid` and `Walker` as games get them: with their systems.
import * as data from '../../components/collision.js';
import { carry } from '../../ecs/carry.js';
import { Walkers } from '../walker/walkers.js';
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
 * the larger of the two counts. The engine sets `grounded` while the solid rests on another. A static or
 * kinematic one that is `oneWay` holds what comes from above, and lets all else pass.
 */
export const Solid = /* @__PURE__ */ carrySolid();

/**
 * Makes a shape a character, which stands on slopes up to `maxSlope` degrees, climbs steps up to `stepHeight`, and
 * stays on what carries it. It adds `Solid`, `Velocity` and `Gravity`; steer it by its velocity. Set `jump` to a speed
 * to jump, within `grace` milliseconds of being on the ground, and `drop` to fall through a `oneWay` solid. In each
 * tick the engine sets `grounded`, `wall` (-1 on the left, 1 on the right, or 0), `ceiling`, `crushed` and `jumped`.
 */
export const Walker = /* @__PURE__ */ (() => {
  carrySolid();
  return carry(data.Walker, Walkers);
})();

function carrySolid(): typeof data.Solid {
  carry(data.Collider, ContactFinder);
  return carry(data.Solid, { soft: SoftSolids, stiff: StiffSolids } satisfies Responses);
}
