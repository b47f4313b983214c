import type { Entity, Query } from 'escapement';
import { DYNAMIC } from '../body.js';
import type { Context } from '../context.js';
import type { RapierWorld } from '../rapier.js';
import type { BodyRecord } from '../record.js';
import { TYPE } from '../settings.js';
import { faultOf } from './faults.js';
import { baseFirst } from './frames.js';
import { AUTO, Joint, SPEED, TARGET, valuesOf } from './joint.js';
import type { JointColumns, JointValues } from './joint.js';
import type { Link, Plan } from './links.js';
import { blankOf, configure, isSteered, planOf } from './plan.js';

/** With Rapier's own four substeps a chain stretches like rubber. These are added, for all that touches a joined body. */
const EXTRA_SUBSTEPS = 8;

/** Tells Rapier, just before its step and after the bodies, how the game has changed the joints. */
export class Linker {
  private readonly joints: Query;
  private readonly columns: JointColumns;

  constructor(private readonly context: Context) {
    this.joints = context.game.world.query(Joint);
    this.columns = context.game.world.columns(Joint);
  }

  run(): void {
    const { space, host } = this.context;
    const { byId } = space.links;
    for (const link of byId.values()) if (!link.entity.has(Joint) || !this.hasBodies(link)) this.unlink(link);
    for (const id of this.joints.ids) {
      if (host.isFrozen(id)) continue;
      const old = byId.get(id);
      const values = (old && !this.differs(id, old.values) ? undefined : this.read(id)) ?? old?.values;
      if (values) this.update(id, values, old);
    }
  }

  /** A body that is removed takes its joints in Rapier with it, and their handles are then stale. */
  private hasBodies({ values, bodies }: Link): boolean {
    return this.handleOf(values.a) === bodies[0] && this.handleOf(values.b) === bodies[1];
  }

  private handleOf(id: number): number | undefined {
    const { space } = this.context;
    return id === 0 ? space.links.ground : space.byId.get(id)?.handle;
  }

  /** It is written out because it runs for each joint in each tick. */
  private differs(id: number, old: JointValues): boolean {
    const now = this.columns;
    // prettier-ignore
    return (
      now.type[id] !== old.type || now.a[id] !== old.a || now.b[id] !== old.b || now.collide[id] !== old.collide ||
      now.ax[id] !== old.ax || now.ay[id] !== old.ay || now.bx[id] !== old.bx || now.by[id] !== old.by ||
      now.restAngle[id] !== old.restAngle || now.axisAngle[id] !== old.axisAngle ||
      now.min[id] !== old.min || now.max[id] !== old.max || now.motor[id] !== old.motor ||
      now.motorSpeed[id] !== old.motorSpeed || now.motorTarget[id] !== old.motorTarget ||
      now.motorForce[id] !== old.motorForce || now.length[id] !== old.length ||
      now.frequency[id] !== old.frequency || now.dampingRatio[id] !== old.dampingRatio
    );
  }

  /** Its values, unless Rapier cannot be given them. */
  private read(id: number): JointValues | undefined {
    const { space, host } = this.context;
    const values = valuesOf(this.columns, id);
    const { a, b } = values;
    const joins = a !== b && [a, b].every((side) => side === 0 || space.byId.has(side));
    const fault = joins ? faultOf(values) : 'sides that are not two bodies of its scene, or one and null';
    if (fault) return void host.warn(`a Joint was given ${fault}. Its changes wait until that is mended.`);
    if (values.motor === AUTO && (values.motorTarget !== 0 || values.motorSpeed !== 0))
      this.columns.motor[id] = values.motor = values.motorTarget === 0 ? SPEED : TARGET;
    return values;
  }

  private update(id: number, values: JointValues, old: Link | undefined): void {
    const { space, game, rapier } = this.context;
    const edited = values !== old?.values;
    const [a, b] = [space.byId.get(values.a), space.byId.get(values.b)];
    if (!edited && (!isSteered(values) || (!old.plan.running && isStill(a) && isStill(b)))) return;
    const plan = planOf(this.context, values, old?.plan);
    // An edit wakes the bodies, so a joint at rest is left alone.
    if (!edited && !plan.running && isAlike(plan, old.plan)) return;
    const fits = old && isSameKind(old, values, plan);
    if (old && !fits) this.unlink(old);
    const link = fits ? { ...old, values, plan } : this.link(game.entity(id), values, plan);
    configure(rapier, space.edit(), link.handle, values, plan);
    space.links.byId.set(id, link);
    // Rapier would put a slow motor's bodies to sleep.
    if (edited || plan.running) for (const body of this.bodiesOf(values)) body.wakeUp();
  }

  private link(entity: Entity, values: JointValues, plan: Plan): Link {
    const { space, rapier } = this.context;
    const world = space.edit();
    if (values.a === 0 || values.b === 0)
      space.links.ground ??= world.createRigidBody(rapier.RigidBodyDesc.fixed()).handle;
    const bodies = [this.handleOf(values.a)!, this.handleOf(values.b)!] as const;
    const [base, mover] = baseFirst(values.b, ...bodies).map((handle) => world.getRigidBody(handle));
    const { handle } = world.createImpulseJoint(blankOf(rapier, values.type), base, mover, true);
    this.refresh(values);
    return { entity, handle, bodies, values, plan };
  }

  private unlink(link: Link): void {
    const { space } = this.context;
    if (this.hasBodies(link)) space.edit().impulseJoints.remove(link.handle, true);
    space.links.byId.delete(link.entity.id);
    this.refresh(link.values);
  }

  /** For bodies that have gained or lost a joint. */
  private refresh(values: JointValues): void {
    const { impulseJoints } = this.context.space.edit();
    for (const body of this.bodiesOf(values)) {
      let extra = 0;
      impulseJoints.forEachJointHandleAttachedToRigidBody(body.handle, () => void (extra = EXTRA_SUBSTEPS));
      body.setAdditionalSolverIterations(extra);
      body.wakeUp();
      // Rapier asks whether two bodies may collide only when something about a collider has changed.
      for (let i = 0; i < body.numColliders() && body.isDynamic(); i++) {
        const collider = body.collider(i);
        const groups = collider.collisionGroups();
        collider.setCollisionGroups(~groups >>> 0);
        collider.setCollisionGroups(groups);
      }
    }
  }

  private bodiesOf({ a, b }: JointValues): ReturnType<RapierWorld['getRigidBody']>[] {
    const { space } = this.context;
    const records = [a, b].flatMap((id) => space.byId.get(id) ?? []);
    return records.map(({ handle }) => space.edit().getRigidBody(handle));
  }
}

const isAlike = (one: Plan, other: Plan): boolean =>
  one.running === other.running &&
  one.min === other.min &&
  one.max === other.max &&
  Math.abs(one.due - other.due) < 1e-6;

const isStill = (record: BodyRecord | undefined): boolean =>
  !record || record.asleep || record.settings[TYPE] !== DYNAMIC;

/** Whether Rapier's joint can be edited to suit. It cannot lose its limits or its motor. */
function isSameKind({ values: old, plan: oldPlan }: Link, values: JointValues, plan: Plan): boolean {
  const sameSides = old.a === values.a && old.b === values.b && old.collide === values.collide;
  const sameParts = oldPlan.limited === plan.limited && oldPlan.force > 0 === plan.force > 0;
  return old.type === values.type && sameSides && sameParts;
}
