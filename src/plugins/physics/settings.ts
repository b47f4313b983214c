// A body's settings are the values, from several components, that seldom change.
import { Collider, Drag, Gravity, math } from 'escapement';
import type { Columns, Drive, Game, Query } from 'escapement';
import { Body, DYNAMIC, KINEMATIC, STATIC } from './body.js';
import type { Rapier, RapierWorld } from './rapier.js';

export const [TYPE, DENSITY, MASS, FRICTION, RESTITUTION, DAMPING, ANGULAR_DAMPING] = [0, 1, 2, 3, 4, 5, 6];
export const [FIXED_ROTATION, SENSOR, CONTINUOUS, LAYER, MASK, GRAVITY, CAN_SLEEP] = [
  7, 8, 9, 10, 11, 12, 13,
];

/** Columns can be written unchecked, and Rapier must be given nothing that it cannot take. */
export const within = (value: number, { min, max }: { min: number; max: number }): number =>
  value >= min ? (value < max ? value : max) : min;

export class Settings {
  /** Bodies that are made alike share one list, which then stays in the processor's cache. */
  private last: readonly number[] = [];
  private readonly body: Columns<typeof Body.fields>;
  private readonly collider: Columns<typeof Collider.fields>;
  private readonly scale: Float64Array;
  private readonly drag: Float64Array;
  private readonly scaled: Query;
  private readonly dragged: Query;

  constructor({ world }: Game, drive: Drive) {
    this.body = drive.columns(Body);
    this.collider = drive.columns(Collider);
    this.scale = drive.columns(Gravity).scale;
    this.drag = drive.columns(Drag).rate;
    this.scaled = world.query(Gravity);
    this.dragged = world.query(Drag);
  }

  /** The quick test, made for each body that may have changed. A value that is out of range never passes it. */
  areStill(id: number, old: readonly number[]): boolean {
    const { body, collider } = this;
    return (
      body.type[id] === old[TYPE] &&
      body.density[id] === old[DENSITY] &&
      body.mass[id] === old[MASS] &&
      body.friction[id] === old[FRICTION] &&
      body.restitution[id] === old[RESTITUTION] &&
      body.damping[id] + (this.dragged.has(id) ? this.drag[id] : 0) === old[DAMPING] &&
      body.angularDamping[id] === old[ANGULAR_DAMPING] &&
      body.fixedRotation[id] === old[FIXED_ROTATION] &&
      body.sensor[id] === old[SENSOR] &&
      body.canSleep[id] === old[CAN_SLEEP] &&
      (body.continuous[id] | collider.swept[id]) === old[CONTINUOUS] &&
      collider.layer[id] === old[LAYER] &&
      collider.mask[id] === old[MASK] &&
      (this.scaled.has(id) ? this.scale[id] : 1) === old[GRAVITY]
    );
  }

  read(id: number): readonly number[] {
    const { body, collider } = this;
    const { fields } = Body;
    const values = [
      Math.min(body.type[id], KINEMATIC),
      within(body.density[id], fields.density),
      within(body.mass[id], fields.mass),
      within(body.friction[id], fields.friction),
      within(body.restitution[id], fields.restitution),
      within(body.damping[id] + (this.dragged.has(id) ? this.drag[id] : 0), fields.damping),
      within(body.angularDamping[id], fields.angularDamping),
      body.fixedRotation[id],
      body.sensor[id],
      body.continuous[id] | collider.swept[id],
      collider.layer[id],
      collider.mask[id],
      this.scaled.has(id) ? math.clamp(this.scale[id] || 0, -1e6, 1e6) : 1,
      body.canSleep[id],
    ];
    if (values.some((value, i) => !Object.is(value, this.last[i]))) this.last = values;
    return this.last;
  }
}

export function configureBody(
  rapier: Rapier,
  world: RapierWorld,
  handle: number,
  values: readonly number[],
): void {
  const body = world.getRigidBody(handle);
  const { Dynamic, Fixed, KinematicPositionBased } = rapier.RigidBodyType;
  body.setBodyType(
    values[TYPE] === DYNAMIC ? Dynamic : values[TYPE] === STATIC ? Fixed : KinematicPositionBased,
    true,
  );
  body.setLinearDamping(values[DAMPING]);
  body.setAngularDamping(values[ANGULAR_DAMPING]);
  body.lockRotations(values[FIXED_ROTATION] !== 0, true);
  body.enableCcd(values[CONTINUOUS] !== 0);
  body.setGravityScale(values[GRAVITY], true);
}

/** Rapier has 16 bits for layers where we have 32. The last stands for all the rest, which a hook tells apart. */
const fold = (bits: number): number => (bits & 0x7fff) | (bits >>> 15 === 0 ? 0 : 0x8000);

export function configureCollider(
  rapier: Rapier,
  world: RapierWorld,
  handle: number,
  values: readonly number[],
): void {
  const collider = world.getCollider(handle);
  const { ActiveCollisionTypes: Types, ActiveHooks: Hooks, CoefficientCombineRule: Rule } = rapier;
  // The body is given its mass as a whole.
  collider.setDensity(0);
  collider.setFriction(values[FRICTION]);
  // What has no friction slides on anything.
  collider.setFrictionCombineRule(values[FRICTION] === 0 ? Rule.Min : Rule.Average);
  collider.setRestitution(values[RESTITUTION]);
  collider.setRestitutionCombineRule(Rule.Max);
  collider.setSensor(values[SENSOR] !== 0);
  // Rapier looks at resting pairs again only after a change, which the folded bits may not show.
  collider.setCollisionGroups(0);
  collider.setCollisionGroups(((fold(values[LAYER]) << 16) | fold(values[MASK])) >>> 0);
  collider.setActiveHooks(
    values[LAYER] >>> 15 === 0 ? 0 : Hooks.FILTER_CONTACT_PAIRS | Hooks.FILTER_INTERSECTION_PAIRS,
  );
  collider.setActiveEvents(rapier.ActiveEvents.COLLISION_EVENTS);
  const moving = Types.DEFAULT | Types.KINEMATIC_FIXED | Types.KINEMATIC_KINEMATIC;
  collider.setActiveCollisionTypes(values[SENSOR] === 0 ? moving : moving | Types.FIXED_FIXED);
}
