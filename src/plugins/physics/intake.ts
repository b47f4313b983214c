import { Spin, Velocity } from 'escapement';
import type { Columns, Query, Shape } from 'escapement';
import { Body, DYNAMIC, KINEMATIC, STATIC } from './body.js';
import { reshape } from './colliders.js';
import type { Context } from './context.js';
import { massFrom, spreadOf } from './mass.js';
import { BodyRecord } from './record.js';
import {
  configureBody,
  configureCollider,
  CONTINUOUS,
  DENSITY,
  FIXED_ROTATION,
  GRAVITY,
  MASS,
  Settings,
  TYPE,
} from './settings.js';
import { keepDriftersAwake, wakeAround } from './sleep.js';
import type { Space } from './space.js';
import { FARTHEST, GREATEST, slotOf, toRadians, toRotation } from './units.js';

/** A kinematic body that is moved farther than this in a tick, other than by its velocity, has jumped. So has a solid. */
const LONGEST_STEP = 64;

/** A pose of a class of its own, whose numbers an engine can then store in place. */
class Placing {
  x = 0.5;
  y = 0.5;
  angle = 0.5;
}

/** Tells Rapier, just before its step, how the game has changed the bodies since the last. */
export class Intake {
  private readonly bodies: Query;
  private readonly settings: Settings;
  private readonly body: Columns<typeof Body.fields>;
  private readonly velocity: Columns<typeof Velocity.fields>;
  private readonly spin: Float64Array;
  private readonly pose = new Placing();
  /** A cache: a space, and the list of bodies when each of its records was last known to have one. */
  private checked: readonly [Space?, Uint32Array?] = [];

  constructor(private readonly context: Context) {
    const { game, drive } = context;
    this.bodies = game.world.query(Body);
    this.settings = new Settings(game, drive);
    this.body = drive.columns(Body);
    this.velocity = drive.columns(Velocity);
    this.spin = drive.columns(Spin).rate;
  }

  run(): void {
    const { space, drive, host } = this.context;
    const records = this.toVisit(space);
    const allThere = this.checked[0] === space && this.checked[1] === this.bodies.ids;
    this.checked = [space, this.bodies.ids];
    for (let i = 0; i < records.length; i++) {
      const record = records[i];
      if (record === undefined) continue;
      if (!record.gone && (allThere || this.isThere(record)) && !drive.isPart(record.id))
        this.update(space, record);
      else this.remove(space, record);
    }
    const { ids } = this.bodies;
    for (let i = 0; i < ids.length && space.byId.size < ids.length; i++)
      if (!space.byId.has(ids[i]) && !host.isFrozen(ids[i])) this.add(space, ids[i]);
    this.followGravity(space);
    if (space.active) keepDriftersAwake(this.context);
  }

  /** Ends the contacts of the bodies that have gone since the step, whose ids others may have by now. */
  dropRemoved(): void {
    const { space } = this.context;
    if (this.checked[0] === space && this.checked[1] === this.bodies.ids) return;
    const { records, touches } = space;
    const gone = new Set<number>();
    for (const record of records) {
      if (!record || this.isThere(record)) continue;
      record.gone = true;
      gone.add(record.id);
    }
    if (gone.size > 0) touches.drop(gone);
  }

  /** The records that may be out of date, in the order of their slots. Visiting any other would change nothing. */
  private toVisit(space: Space): readonly (BodyRecord | undefined)[] {
    const edited = this.context.drive.takeEdited();
    const own = space.revisit.splice(0);
    if (!edited || this.checked[0] !== space || edited.length + own.length > space.byId.size / 2)
      return space.records;
    if (edited.length + own.length === 0) return [];
    const records = [...new Set([...edited, ...own])].flatMap((id) => space.byId.get(id) ?? []);
    return records.sort((a, b) => slotOf(a.handle) - slotOf(b.handle));
  }

  private isThere(record: BodyRecord): boolean {
    return record.shape.alive && this.bodies.has(record.id);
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
    this.update(space, record);
  }

  private remove(space: Space, record: BodyRecord): void {
    const world = space.edit();
    const body = world.getRigidBody(record.handle);
    for (let i = 0; i < body.numColliders(); i++) space.touches.disown(body.collider(i).handle);
    world.removeRigidBody(body);
    space.delete(record);
    space.note(record.id);
  }

  private update(space: Space, record: BodyRecord): void {
    const isNew = record.settings.length === 0;
    const { id } = record;
    const configured = !this.settings.areStill(id, record.settings) && this.configure(space, record);
    const { form } = record;
    if (this.context.drive.reshaped(id) || configured) reshape(this.context, record);
    if (configured || form !== record.form) this.weigh(space, record, form !== record.form);
    const type = record.settings[TYPE];
    this.place(space, record, type);
    if (type === KINEMATIC) space.revisit.push(id);
    if (type !== DYNAMIC) return;
    this.launch(space, record);
    const { asleep, canSleep } = this.body;
    // Rapier goes on moving a body that was put to sleep against one that is awake.
    const refused = record.lulled && !record.asleep;
    const sleeps = asleep[id] !== 0 && canSleep[id] !== 0;
    record.lulled = false;
    // Rapier finds no contacts between bodies that have always slept, and so they would sink into each other.
    if (record.dozing || (isNew && sleeps)) {
      record.dozing = isNew;
      space.revisit.push(id);
      const body = space.edit().getRigidBody(record.handle);
      body.setGravityScale(isNew ? 0 : record.settings[GRAVITY], false);
      if (isNew) return this.halt(space, record);
    }
    if (sleeps === record.asleep && !refused) return;
    const body = space.edit().getRigidBody(record.handle);
    if (sleeps) body.sleep();
    else body.wakeUp();
    space.note(sleeps ? id : -id);
    space.revisit.push(id);
    record.lulled = sleeps;
    space.lulling ||= sleeps;
    // The step then says which it is.
    record.asleep = false;
  }

  /** Returns whether anything has changed. */
  private configure(space: Space, record: BodyRecord): boolean {
    const { rapier } = this.context;
    const { id, handle, settings: old } = record;
    const values = this.settings.read(id);
    if (values.every((value, i) => value === old[i])) return false;
    const world = space.edit();
    record.settings = values;
    for (const value of values) space.note(value + id);
    configureBody(rapier, world, handle, values);
    const body = world.getRigidBody(handle);
    for (let i = 0; i < body.numColliders(); i++)
      configureCollider(rapier, world, body.collider(i).handle, values);
    wakeAround(world, handle);
    // A change of type loses them.
    record.vx = record.vy = record.spin = NaN;
    if (values[TYPE] === STATIC && old[TYPE] !== STATIC)
      this.velocity.x[id] = this.velocity.y[id] = this.spin[id] = 0;
    // It has been woken, unless the game has also just put it to sleep.
    if (values[TYPE] !== DYNAMIC || record.asleep) this.body.asleep[id] = 0;
    record.asleep = false;
    return true;
  }

  private weigh(space: Space, record: BodyRecord, reshaped: boolean): void {
    const { settings } = record;
    space.note(record.form);
    if (reshaped) record.spread = undefined;
    if (settings[TYPE] !== DYNAMIC) return;
    const spread = (record.spread ??= spreadOf(this.context.drive.piecesOf(record.id)));
    const mass = massFrom(spread, settings[MASS], settings[DENSITY]);
    const body = space.edit().getRigidBody(record.handle);
    body.setAdditionalMassProperties(mass, spread, mass * spread.gyration, true);
    body.recomputeMassPropertiesFromColliders();
  }

  private place(space: Space, record: BodyRecord, type: number): void {
    const { pose } = this;
    const { id } = record;
    const { drive, game } = this.context;
    drive.read(id, pose);
    const { teleported } = record;
    record.teleported = false;
    if (type !== KINEMATIC) return this.send(space, record, true);
    const far = Math.max(Math.abs(pose.x - record.x), Math.abs(pose.y - record.y)) > LONGEST_STEP;
    if (teleported || (far && record.settings[CONTINUOUS] === 0)) this.send(space, record, true);
    const vx = this.velocity.x[id] || 0;
    const vy = this.velocity.y[id] || 0;
    const spin = this.spin[id] || 0;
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
    space.note(record.id * (atOnce ? 1 : -1));
    space.note((record.x = pose.x));
    space.note((record.y = pose.y));
    space.note((record.angle = pose.angle));
  }

  private halt(space: Space, record: BodyRecord): void {
    this.velocity.x[record.id] = this.velocity.y[record.id] = this.spin[record.id] = 0;
    this.launch(space, record);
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
    space.note(id);
    space.note((record.vx = x[id]));
    space.note((record.vy = y[id]));
    space.note((record.spin = spin[id]));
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
    space.note(x);
    space.note(y);
    for (const record of space.records)
      if (record?.settings[TYPE] === DYNAMIC && !record.lulled) world.getRigidBody(record.handle).wakeUp();
  }
}
