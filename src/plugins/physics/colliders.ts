import { DYNAMIC } from './body.js';
import type { Context } from './context.js';
import { formOf, isInRange, isUsable, toShape } from './geometry.js';
import { bulkOf } from './geometry/bulk.js';
import { NONE } from './record.js';
import type { BodyRecord } from './record.js';
import { configureCollider, SENSOR, TYPE } from './settings.js';
import { FARTHEST } from './units.js';

/** Gives a body the collider that its shape and its settings now call for, unless it has that. */
export function reshape(context: Context, record: BodyRecord): void {
  const { space, drive, host, rapier } = context;
  const { id, settings } = record;
  const isTerrain = settings[TYPE] !== DYNAMIC && drive.terrains().includes(id);
  if (isTerrain) space.patches.doubt(id);
  const given = isTerrain ? [] : drive.piecesOf(id);
  if (!given.every(isInRange))
    host.warn(
      `a ${record.shape.type} with a Body reaches more than ${FARTHEST} from its anchor, so that part of it does not collide. Make it smaller.`,
    );
  const pieces = given.filter(isUsable);
  const seamless = settings[SENSOR] === 0;
  const form = pieces.length === 0 ? 0 : formOf(pieces) ^ Number(seamless) || 1;
  if (form === record.form) return;
  record.form = form;
  const world = space.edit();
  const made = toShape(rapier, pieces, seamless);
  // A collider that is only given another shape keeps its points of contact, and so sinks into what it lies on. The
  // new one's touches begin in the step in which the old one's end, so the game sees no break.
  if (record.collider !== NONE) {
    space.touches.disown(record.collider);
    world.removeCollider(world.getCollider(record.collider), true);
    record.collider = NONE;
  }
  if (made) {
    const description = new rapier.ColliderDesc(made.shape)
      .setTranslation(made.x, made.y)
      .setRotation(made.turn);
    record.collider = world.createCollider(description, world.getRigidBody(record.handle)).handle;
    space.touches.own(record.collider, id);
    configureCollider(rapier, world, record.collider, settings);
  }
  record.bulk = made && bulkOf(pieces);
  world.getRigidBody(record.handle).wakeUp();
}
