import type { Context } from './context.js';
import { formOf, toShape } from './geometry.js';
import { NONE } from './record.js';
import type { BodyRecord } from './record.js';
import { configureCollider } from './settings.js';

/** Gives a body the collider that its shape now calls for, unless it has that. */
export function reshape({ space, drive, rapier }: Context, record: BodyRecord, isNew: boolean): void {
  const pieces = drive.piecesOf(record.id);
  const form = formOf(pieces);
  if (form === record.form && !isNew) return;
  record.form = form;
  const world = space.edit();
  const made = toShape(rapier, pieces);
  const old = record.collider === NONE ? undefined : world.getCollider(record.collider);
  if (old && made) {
    // The same collider keeps its contacts, so that they do not end and begin again.
    old.setShape(made.shape);
    old.setTranslationWrtParent(made);
    old.setRotationWrtParent(made.turn);
  } else if (old) {
    space.touches.disown(old.handle);
    world.removeCollider(old, true);
    record.collider = NONE;
  } else if (made) {
    const description = new rapier.ColliderDesc(made.shape)
      .setTranslation(made.x, made.y)
      .setRotation(made.turn);
    record.collider = world.createCollider(description, world.getRigidBody(record.handle)).handle;
    space.touches.own(record.collider, record.id);
    configureCollider(rapier, world, record.collider, record.settings);
  }
  world.getRigidBody(record.handle).wakeUp();
}
