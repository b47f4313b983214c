import { Spin, Velocity } from 'escapement';
import type { Columns, Pose, Query, Shape } from 'escapement';
import { Body, DYNAMIC, KINEMATIC, STATIC } from './body.js';
import { reshape } from './colliders.js';
import type { Context } from './context.js';
import { BodyRecord } from './record.js';
import { configureBody, configureCollider, FIXED_ROTATION, Settings, TYPE } from './settings.js';
import type { Space } from './space.js';
import { FARTHEST, GREATEST, toRadians, toRotation } from './units.js';

/** A kinematic body that is moved farther than this in a tick, other than by its velocity, has jumped. So has a solid. */
const LONGEST_STEP = 64;

/** Tells Rapier, just before its step, how the game has changed the bodies since the last. */
export class Intake {
  private readonly bodies: Query;
  private readonly settings: Settings;
  private readonly body: Columns<typeof Body.fields>;
  private readonly velocity: Columns<typeof Velocity.fields>;
  private readonly spin: Float64Array;
  private readonly pose: Pose = { x: 0.5, y: 0.5, angle: 0.5 };

  constructor(private readonly context: Context) {
    const { world } = context.game;
    this.bodies = world.query(Body);
    this.settings = new Settings(context.game);
    this.body = world.columns(Body);
    this.velocity = world.columns(Velocity);
    this.spin = world.columns(Spin).rate;
  }

  run(): void {
    const { space, drive, host } = this.context;
    const { records } = space;
    for (let i = 0; i < records.length; i++) {
      const record = records[i];
      if (record === undefined) continue;
      if (record.shape.alive && this.bodies.has(record.id) && !drive.isPart(record.id))
        this.update(space, record);
      else this.remove(space, record);
    }
    const { ids } = this.bodies;
    for (let i = 0; i < ids.length && space.byId.size < ids.length; i++)
      if (!space.byId.has(ids[i]) && !host.isFrozen(ids[i])) this.add(space, ids[i]);
    this.followGravity(space);
  }

  private add(space: Space, id: number): void {
    const { game, drive, host, rapier } = this.context;
    const shape = game.entity<Shape>(id);
    if (drive.isPart(id))
      return host.warn(
        'a Body in a group that has a Body is only a part of that. To join two bodies, use a joint.',
      );
    const { handle } = space.edit().createRigidBody(rapier.RigidBodyDesc.dynamic());
    const record = new BodyRecord(shape, id, handle);
    Object.assign(record, { x: 0, y: 0, angle: 0, vx: 0, vy: 0, spin: 0, teleported: true });
    space.add(record);
    this.update(space, record, true);
  }

  private remove(space: Space, record: BodyRecord): void {
    const world = space.edit();
    const body = world.getRigidBody(record.handle);
    for (let i = 0; i < body.numColliders(); i++) space.touches.disown(body.collider(i).handle);
    world.removeRigidBody(body);
    space.delete(record);
  }

  private update(space: Space, record: BodyRecord, isNew = false): void {
    const { id } = record;
    const { asleep, canSleep } = this.body;
    if (this.settings.read(id, record.settings)) this.configure(space, record);
    if (this.context.drive.reshaped(id) || isNew) reshape(this.context, record, isNew);
    const type = record.settings[TYPE];
    this.place(space, record, type);
    if (type !== DYNAMIC) return;
    this.launch(space, record);
    const sleeps = asleep[id] !== 0 && canSleep[id] !== 0;
    if (sleeps === record.asleep && canSleep[id] !== 0) return;
    const body = space.edit().getRigidBody(record.handle);
    if (sleeps) body.sleep();
    else body.wakeUp();
    // The step then says which it is.
    record.asleep = false;
  }

  private configure(space: Space, record: BodyRecord): void {
    const { rapier } = this.context;
    const world = space.edit();
    const values = (record.settings = Array.from(this.settings.values));
    configureBody(rapier, world, record.handle, values);
    const body = world.getRigidBody(record.handle);
    for (let i = 0; i < body.numColliders(); i++)
      configureCollider(rapier, world, body.collider(i).handle, values);
    // A change of type loses them.
    record.vx = record.vy = record.spin = NaN;
    if (values[TYPE] !== DYNAMIC) this.body.asleep[record.id] = 0;
    record.asleep &&= values[TYPE] === DYNAMIC;
  }

  private place(space: Space, record: BodyRecord, type: number): void {
    const { pose } = this;
    const { id } = record;
    const { drive, game } = this.context;
    drive.read(id, pose);
    const far = Math.max(Math.abs(pose.x - record.x), Math.abs(pose.y - record.y)) > LONGEST_STEP;
    const jumps = record.teleported || type !== KINEMATIC || far;
    record.teleported = false;
    if (jumps) this.send(space, record, true);
    if (type !== KINEMATIC) return;
    const [vx, vy, spin] = [this.velocity.x[id] || 0, this.velocity.y[id] || 0, this.spin[id] || 0];
    if (vx !== 0 || vy !== 0 || spin !== 0) {
      pose.x += vx * game.dt;
      pose.y += vy * game.dt;
      pose.angle += spin * game.dt;
      drive.write(id, pose);
      drive.read(id, pose);
    }
    this.send(space, record, false);
  }

  /** Gives Rapier the pose, if it is new: at once, or as where a kinematic body is to go in the step. */
  private send(space: Space, record: BodyRecord, atOnce: boolean): void {
    const { pose } = this;
    if (pose.x === record.x && pose.y === record.y && pose.angle === record.angle) return;
    if (!(Math.abs(pose.x) <= FARTHEST && Math.abs(pose.y) <= FARTHEST && Math.abs(pose.angle) <= GREATEST)) {
      this.refuse(record, `a place that is not a number within ${FARTHEST} of 0, 0`);
      Object.assign(pose, { x: record.x, y: record.y, angle: record.angle });
      return this.context.drive.write(record.id, pose);
    }
    const body = space.edit().getRigidBody(record.handle);
    if (atOnce) body.setTranslation(pose, true);
    else body.setNextKinematicTranslation(pose);
    if (pose.angle !== record.angle) {
      if (atOnce) body.setRotation(toRotation(pose.angle), true);
      else body.setNextKinematicRotation(toRotation(pose.angle));
    }
    Object.assign(record, pose);
  }

  private launch(space: Space, record: BodyRecord): void {
    const { id } = record;
    const { x, y } = this.velocity;
    const { spin } = this;
    if (x[id] === record.vx && y[id] === record.vy && spin[id] === record.spin) return;
    if (!(Math.abs(x[id]) + Math.abs(y[id]) + Math.abs(spin[id]) <= GREATEST)) {
      this.refuse(record, `a Velocity or a Spin that is not a number below ${GREATEST}`);
      [x[id], y[id], spin[id]] = [record.vx || 0, record.vy || 0, record.spin || 0];
    }
    if (record.settings[FIXED_ROTATION] !== 0) spin[id] = 0;
    const body = space.edit().getRigidBody(record.handle);
    [record.vx, record.vy, record.spin] = [x[id], y[id], spin[id]];
    body.setLinvel({ x: x[id], y: y[id] }, true);
    body.setAngvel(toRadians(spin[id]), true);
  }

  private refuse({ shape }: BodyRecord, what: string): void {
    this.context.host.warn(`a ${shape.type} with a Body was given ${what}. It keeps what it had.`);
  }

  private followGravity(space: Space): void {
    const { x, y } = this.context.game.gravity;
    if (space.byId.size === 0 || (x === space.gravity.x && y === space.gravity.y)) return;
    const world = space.edit();
    const limited = (value: number): number => Math.max(-FARTHEST, Math.min(value, FARTHEST));
    world.gravity = { x: limited(x), y: limited(y) };
    space.gravity = { x, y };
    for (const record of space.records)
      if (record?.asleep && record.settings[TYPE] !== STATIC) world.getRigidBody(record.handle).wakeUp();
  }
}
