import { Acceleration } from 'escapement';
import type { Point, Shape } from 'escapement';
import { must } from '../rules.js';
import type { Rule } from '../rules.js';
import { Body, DYNAMIC } from './body.js';
import { requireBody, vectorWithin } from './checks.js';
import type { Context } from './context.js';
import { areaOf } from './geometry.js';
import { TYPE } from './settings.js';
import { FARTHEST, GREATEST } from './units.js';

const TURN: Rule = [
  `a number below ${GREATEST}`,
  (value) => typeof value === 'number' && Math.abs(value) <= GREATEST,
];

/** Forces, impulses and torques, which wait for the next step. */
export class Forces {
  constructor(private readonly context: Context) {}

  push(call: string, isImpulse: boolean, shape: Shape, amount: Point, at?: Point): void {
    requireBody(call, this.context, shape);
    const { x, y } = vectorWithin(call, isImpulse ? 'the impulse' : 'the force', amount, GREATEST);
    const place = at === undefined ? undefined : vectorWithin(call, 'the point', at, FARTHEST);
    const values = [Number(isImpulse), x, y, 0, ...(place ? [place.x, place.y] : [])];
    this.context.space.pushes.push({ shape, values });
  }

  turn(call: string, isImpulse: boolean, shape: Shape, amount: number): void {
    requireBody(call, this.context, shape);
    this.context.space.pushes.push({
      shape,
      values: [Number(isImpulse), 0, 0, must(call, 'the amount', amount, TURN)],
    });
  }

  massOf(shape: Shape): number {
    const { mass, density } = requireBody('physics.massOf', this.context, shape).get(Body);
    return mass > 0 ? mass : density * areaOf(this.context.drive.piecesOf(shape.id));
  }

  /** Called just before the step. */
  apply(): void {
    const { space, game } = this.context;
    // Rapier keeps a force until it is told otherwise.
    for (const handle of space.forced) {
      const body = space.edit().getRigidBody(handle);
      if (body?.handle !== handle) continue;
      body.resetForces(false);
      body.resetTorques(false);
    }
    const pushes = space.pushes.splice(0);
    for (const shape of game.shapes(Body, Acceleration)) {
      const { x, y } = shape.get(Acceleration);
      const mass = this.massOf(shape);
      if ((x !== 0 || y !== 0) && (Math.abs(x) + Math.abs(y)) * mass <= GREATEST)
        pushes.push({ shape, values: [0, x * mass, y * mass, 0] });
    }
    const forced = new Set<number>();
    for (const { shape, values } of pushes) {
      const record = space.byId.get(shape.id);
      if (record?.shape !== shape || record.settings[TYPE] !== DYNAMIC) continue;
      const world = space.edit();
      const body = world.getRigidBody(record.handle);
      const [isImpulse, x, y, turn, atX, atY] = values;
      // A body that is new, or has just been resized, is not weighed until the step.
      body.recomputeMassPropertiesFromColliders();
      if (isImpulse) {
        if (atX === undefined) body.applyImpulse({ x, y }, true);
        else body.applyImpulseAtPoint({ x, y }, { x: atX, y: atY }, true);
        body.applyTorqueImpulse(-turn, true);
      } else {
        if (atX === undefined) body.addForce({ x, y }, true);
        else body.addForceAtPoint({ x, y }, { x: atX, y: atY }, true);
        body.addTorque(-turn, true);
        forced.add(record.handle);
      }
    }
    space.forced = [...forced];
  }
}
