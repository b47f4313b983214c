import { Acceleration, math, Spin, Velocity } from 'escapement';
import type { Point, Pose, Query, Shape } from 'escapement';
import { must } from '../rules.js';
import type { Rule } from '../rules.js';
import { Body, DYNAMIC } from './body.js';
import { requireBody, vectorWithin } from './checks.js';
import type { Context } from './context.js';
import { massFrom, spreadOf } from './mass.js';
import type { Spread } from './mass.js';
import type { BodyRecord } from './record.js';
import { DENSITY, MASS, TYPE, within } from './settings.js';
import type { Space } from './space.js';
import { FARTHEST, GREATEST, toDegrees, toRadians } from './units.js';

const TURN: Rule = [
  `a number within ${GREATEST} of 0`,
  (value) => typeof value === 'number' && Math.abs(value) <= GREATEST,
];

/** Far more speed or acceleration than any step can use, and far less than would overflow in Rapier. */
const AMPLE = 1e12;

/** The factor that brings a size down to at most `most`. */
const toFit = (size: number, most: number): number => (size > most ? most / size : 1);

/** Impulses, which change `Velocity` and `Spin` at once; and forces and torques, which wait for the next step. */
export class Forces {
  private readonly accelerated: Query;
  private readonly pose: Pose = { x: 0.5, y: 0.5, angle: 0.5 };

  constructor(private readonly context: Context) {
    this.accelerated = context.game.world.query(Body, Acceleration);
  }

  push(shape: Shape, force: Point, at?: Point): void {
    const [x, y, turn] = this.resolve('physics.force', 'the force', shape, force, at);
    this.context.space.pushes.push({ shape, x, y, turn });
  }

  turn(shape: Shape, torque: number): void {
    requireBody('physics.torque', this.context, shape);
    const turn = must('physics.torque', 'the torque', torque, TURN) + 0;
    this.context.space.pushes.push({ shape, x: 0, y: 0, turn });
  }

  kick(shape: Shape, impulse: Point, at?: Point): void {
    this.addMomentum(shape, ...this.resolve('physics.impulse', 'the impulse', shape, impulse, at));
  }

  twist(shape: Shape, impulse: number): void {
    requireBody('physics.angularImpulse', this.context, shape);
    this.addMomentum(shape, 0, 0, must('physics.angularImpulse', 'the impulse', impulse, TURN));
  }

  massOf(shape: Shape): number {
    return this.weigh(requireBody('physics.massOf', this.context, shape))[0];
  }

  /** Called just before the step. */
  apply(): void {
    const { space, game } = this.context;
    const { ids } = this.accelerated;
    if (space.forced.length + space.pushes.length + ids.length === 0) return;
    // Rapier keeps a force until it is told otherwise.
    for (const handle of space.forced) {
      const body = space.edit().getRigidBody(handle);
      if (body?.handle !== handle) continue;
      body.resetForces(false);
      body.resetTorques(false);
    }
    const forced = new Set<number>();
    const dynamic = (id: number): BodyRecord | undefined => {
      const record = space.byId.get(id);
      return record?.settings[TYPE] === DYNAMIC ? record : undefined;
    };
    for (const { shape, x, y, turn } of space.pushes.splice(0)) {
      const record = shape.alive ? dynamic(shape.id) : undefined;
      if (record && exert(space, record, x, y, turn)) forced.add(record.handle);
    }
    const { x, y } = game.world.columns(Acceleration);
    for (const id of ids) {
      const record = dynamic(id);
      if (!record) continue;
      const mass = massOfRecord(record);
      const [ax, ay] = [math.clamp(x[id] || 0, -AMPLE, AMPLE), math.clamp(y[id] || 0, -AMPLE, AMPLE)];
      if (exert(space, record, ax * mass, ay * mass, 0)) forced.add(record.handle);
    }
    space.forced = [...forced];
  }

  /** Checks a vector at a point, and gives its x, its y and its turn about the centre of mass. */
  private resolve(
    call: string,
    name: string,
    shape: Shape,
    amount: Point,
    at?: Point,
  ): [number, number, number] {
    const { pose } = this;
    requireBody(call, this.context, shape);
    const { x, y } = vectorWithin(call, name, amount, GREATEST);
    if (at === undefined) return [x, y, 0];
    const point = vectorWithin(call, 'the point', at, FARTHEST);
    const [, center] = this.weigh(shape);
    this.context.drive.read(shape.id, pose);
    const [sin, cos] = [math.sin(toRadians(pose.angle)), math.cos(toRadians(pose.angle))];
    const armX = point.x - (pose.x + center.x * cos - center.y * sin);
    const armY = point.y - (pose.y + center.x * sin + center.y * cos);
    const turn = armY * x - armX * y;
    return [x, y, Number.isFinite(turn) ? turn + 0 : 0];
  }

  private addMomentum(shape: Shape, x: number, y: number, turn: number): void {
    const { type, fixedRotation, asleep } = shape.get(Body);
    if (type !== 'dynamic' || (x === 0 && y === 0 && turn === 0)) return;
    const [mass, { gyration }] = this.weigh(shape);
    const sum = (old: number, more: number): number => (Number.isFinite(old) ? old : 0) + more;
    const old = shape.get(Velocity);
    const fit = toFit((Math.abs(x) + Math.abs(y)) / mass, AMPLE) / mass;
    shape.set(Velocity, { x: sum(old.x, x * fit), y: sum(old.y, y * fit) });
    const rate = math.clamp(toDegrees(-turn / (mass * gyration)), -AMPLE, AMPLE);
    if (turn !== 0 && !fixedRotation) shape.set(Spin, { rate: sum(shape.get(Spin).rate, rate) });
    if (asleep) shape.set(Body, { asleep: false });
  }

  /** As the shape is now, which Rapier may not know yet. */
  private weigh(shape: Shape): [mass: number, spread: Spread] {
    const { mass, density } = shape.get(Body);
    const spread = spreadOf(this.context.drive.piecesOf(shape.id));
    return [massFrom(spread, within(mass, Body.fields.mass), within(density, Body.fields.density)), spread];
  }
}

const massOfRecord = ({ spread, settings }: BodyRecord): number =>
  massFrom(spread!, settings[MASS], settings[DENSITY]);

/** Returns whether there was anything to exert. */
function exert(space: Space, record: BodyRecord, x: number, y: number, turn: number): boolean {
  if (x === 0 && y === 0 && turn === 0) return false;
  const mass = massOfRecord(record);
  const fit = toFit(Math.abs(x) + Math.abs(y), mass * AMPLE);
  const body = space.edit().getRigidBody(record.handle);
  body.addForce({ x: x * fit, y: y * fit }, true);
  if (turn !== 0) body.addTorque(-turn * toFit(Math.abs(turn), mass * record.spread!.gyration * AMPLE), true);
  for (const value of [record.id, x, y, turn]) space.note(value);
  return true;
}
