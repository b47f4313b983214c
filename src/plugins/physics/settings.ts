// A body's settings are the values, from several components, that seldom change. They are compared in every tick.
import { Collider, Drag, Gravity, math } from 'escapement';
import type { Columns, Game, Query } from 'escapement';
import { Body, DYNAMIC, STATIC } from './body.js';
import type { Rapier, RapierWorld } from './rapier.js';

export const [TYPE, DENSITY, MASS, FRICTION, RESTITUTION, DAMPING, ANGULAR_DAMPING] = [0, 1, 2, 3, 4, 5, 6];
export const [FIXED_ROTATION, SENSOR, CONTINUOUS, LAYER, MASK, GRAVITY] = [7, 8, 9, 10, 11, 12];
const COUNT = 13;

/** Columns can be written unchecked, and Rapier must be given nothing that it cannot take. */
const within = (value: number, { min, max }: { min: number; max: number }): number =>
  value >= min ? (value < max ? value : max) : min;

export class Settings {
  /** Set by `read`. */
  readonly values = new Float64Array(COUNT);
  private readonly body: Columns<typeof Body.fields>;
  private readonly collider: Columns<typeof Collider.fields>;
  private readonly scale: Float64Array;
  private readonly drag: Float64Array;
  private readonly scaled: Query;
  private readonly dragged: Query;

  constructor({ world }: Game) {
    this.body = world.columns(Body);
    this.collider = world.columns(Collider);
    this.scale = world.columns(Gravity).scale;
    this.drag = world.columns(Drag).rate;
    this.scaled = world.query(Gravity);
    this.dragged = world.query(Drag);
  }

  /** Reads a body's settings, and returns whether they differ from `old`. */
  read(id: number, old: readonly number[]): boolean {
    const { values, body, collider } = this;
    const { fields } = Body;
    const drag = this.dragged.has(id) ? this.drag[id] : 0;
    values[TYPE] = Math.min(body.type[id], 2);
    values[DENSITY] = within(body.density[id], fields.density);
    values[MASS] = within(body.mass[id], fields.mass);
    values[FRICTION] = within(body.friction[id], fields.friction);
    values[RESTITUTION] = within(body.restitution[id], fields.restitution);
    values[DAMPING] = within(body.damping[id] + drag, fields.damping);
    values[ANGULAR_DAMPING] = within(body.angularDamping[id], fields.angularDamping);
    values[FIXED_ROTATION] = body.fixedRotation[id];
    values[SENSOR] = body.sensor[id];
    values[CONTINUOUS] = body.continuous[id] | collider.swept[id];
    values[LAYER] = collider.layer[id];
    values[MASK] = collider.mask[id];
    values[GRAVITY] = this.scaled.has(id) ? math.clamp(this.scale[id] || 0, -1e6, 1e6) : 1;
    for (let i = 0; i < COUNT; i++) if (values[i] !== old[i]) return true;
    return false;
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
  if (values[MASS] > 0) collider.setMass(Math.max(values[MASS], 1e-6));
  else collider.setDensity(values[DENSITY]);
  collider.setFriction(values[FRICTION]);
  collider.setRestitution(values[RESTITUTION]);
  collider.setRestitutionCombineRule(Rule.Max);
  collider.setSensor(values[SENSOR] !== 0);
  collider.setCollisionGroups(((fold(values[LAYER]) << 16) | fold(values[MASK])) >>> 0);
  collider.setActiveHooks(
    values[LAYER] >>> 15 === 0 ? 0 : Hooks.FILTER_CONTACT_PAIRS | Hooks.FILTER_INTERSECTION_PAIRS,
  );
  collider.setActiveEvents(rapier.ActiveEvents.COLLISION_EVENTS);
  collider.setActiveCollisionTypes(Types.DEFAULT | Types.KINEMATIC_FIXED | Types.KINEMATIC_KINEMATIC);
}
