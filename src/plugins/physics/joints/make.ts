import { EscapementError, vec2 } from 'escapement';
import type { Entity, Point, Shape, Values } from 'escapement';
import { BOOLEAN, checkOptions, isObject, must, oneOf } from '../../rules.js';
import type { Rule } from '../../rules.js';
import { Body } from '../body.js';
import { requireBody, vectorWithin } from '../checks.js';
import type { Context } from '../context.js';
import { FARTHEST, GREATEST } from '../units.js';
import { centerOf, reachOf } from './extent.js';
import { baseFirst, intoBody, intoWorld, poseOf } from './frames.js';
import { Joint } from './joint.js';
import type { JointOptions } from './options.js';

type Options = JointOptions['prismatic'] & JointOptions['spring'];
type Side = Shape | null;

const CALL = 'physics.joint';
/** A motor is by default strong enough to give its bodies this acceleration, which is 20 times the usual gravity. */
const STRENGTH = 19600;

export const between = ({ min, max }: { min: number; max: number }): Rule => [
  `a number from ${min} to ${max}`,
  (value) => typeof value === 'number' && value >= min && value <= max,
];

function rulesOf(type: keyof JointOptions): Record<string, Rule> {
  const ranged = (...names: (keyof Options & keyof typeof Joint.fields)[]): Record<string, Rule> =>
    Object.fromEntries(
      names.map((name) => [name, between(Joint.fields[name] as { min: number; max: number })]),
    );
  const place = between({ min: -FARTHEST, max: FARTHEST });
  const point: Rule = ['an object with x and y', isObject];
  const fixed = { x: place, y: place, collide: BOOLEAN };
  const revolute = { ...fixed, ...ranged('min', 'max', 'motorSpeed', 'motorTarget', 'motorForce') };
  const rope = { ...fixed, anchorA: point, anchorB: point, ...ranged('length') };
  const spring = { ...rope, ...ranged('frequency', 'dampingRatio') };
  return { fixed, revolute, prismatic: { ...revolute, axis: point }, rope, spring }[type];
}

function refuse(problem: string): never {
  throw new EscapementError('invalid-value', `${CALL}: ${problem}`);
}

function checkSides(context: Context, a: Side, b: Side): void {
  for (const side of [a, b]) {
    if (side === null) continue;
    if (side === undefined) refuse('a body is undefined. Give two bodies, or null for the world.');
    const { id } = requireBody(CALL, context, side);
    if (context.drive.isPart(id))
      refuse(`${side} is only a part of a group that has a Body. Join the group.`);
    if (context.host.isFrozen(id))
      throw new EscapementError(
        'invalid-state',
        `${CALL}: ${side} lies under a pushed scene. Join it after that is popped.`,
      );
  }
  if (a === b) refuse(`both sides are ${a ?? 'null'}. Give two bodies, or one and null for the world.`);
}

/** Where it is fastened to each side, in the world. */
function anchorsOf({ drive }: Context, isTether: boolean, a: Side, b: Side, options: Options): Point[] {
  const center = ({ id }: Shape): Point => intoWorld(poseOf(drive, id), centerOf(drive.piecesOf(id)));
  const moved = (point: Point): Point => vec2.of(options.x ?? point.x, options.y ?? point.y);
  if (!isTether) return Array<Point>(2).fill(moved(center((b ?? a)!)));
  const [base] = baseFirst(b?.id ?? 0, 'anchorA', 'anchorB');
  return (['anchorA', 'anchorB'] as const).map((name, i) => {
    const given = options[name];
    if (given && name === base && (options.x ?? options.y) !== undefined)
      refuse(`x and y say the same as ${name}. Give one or the other.`);
    const point = given ? vectorWithin(CALL, name, given, FARTHEST) : center(([a, b][i] ?? a ?? b)!);
    return name === base ? moved(point) : point;
  });
}

function directionOf(axis: Point): number {
  const direction = vectorWithin(CALL, 'axis', axis, GREATEST);
  if (vec2.isZero(direction)) refuse('the axis is 0, 0. Give it a direction, such as { x: 1, y: 0 }.');
  return vec2.angle(direction);
}

/** Makes the entities that stand for joints. Rapier hears of them at the next step. */
export class JointMaker {
  constructor(
    private readonly context: Context,
    private readonly massOf: (shape: Shape) => number,
  ) {}

  make(type: keyof JointOptions, a: Side, b: Side, options: Options = {}): Entity {
    const { context } = this;
    const { game, drive } = context;
    must(CALL, 'the type', type, oneOf(Joint.fields.type));
    checkSides(context, a, b);
    checkOptions<object>(`${CALL}("${type}")`, options, rulesOf(type));
    const { collide, min, max, motorSpeed, motorTarget, motorForce, frequency, dampingRatio } = options;
    if (min !== undefined && max !== undefined && min > max)
      refuse(`min is ${min}, which is above the max of ${max}. Swap them.`);

    const isTether = type === 'rope' || type === 'spring';
    const anchors = anchorsOf(context, isTether, a, b, options);
    const poses = [a, b].map((side) => poseOf(drive, side?.id ?? 0));
    const [onA, onB] = anchors.map((anchor, i) =>
      vectorWithin(CALL, 'an anchor', intoBody(poses[i], anchor), FARTHEST),
    );
    const [base, mover] = baseFirst(b?.id ?? 0, poses[0], poses[1]);
    const restAngle = must(CALL, 'the angle', mover.angle - base.angle, between(Joint.fields.restAngle));
    const values: Partial<Values<typeof Joint.fields>> = {
      ...{ type, a, b, ax: onA.x, ay: onA.y, bx: onB.x, by: onB.y, restAngle },
      ...{ collide, min, max, motorSpeed, motorTarget, frequency, dampingRatio },
    };
    if (type === 'prismatic') values.axisAngle = directionOf(options.axis ?? vec2.of(1)) - base.angle;
    if (isTether) values.length = options.length ?? Math.min(vec2.distance(anchors[0], anchors[1]), FARTHEST);
    else if (type !== 'fixed')
      values.motorForce = motorForce ?? this.strengthFor(type === 'revolute', [a, b], [onA, onB]);
    if (motorTarget !== undefined) values.motor = 'target';
    else if ((motorSpeed ?? motorForce) !== undefined) values.motor = 'speed';
    return game.entity(game.world.spawn()).with(Joint, values);
  }

  private strengthFor(turns: boolean, sides: Side[], anchors: Point[]): number {
    const moves = (side: Side): boolean => side?.get(Body).type === 'dynamic';
    let load = 0;
    sides.forEach((side, i) => {
      // The ground's mass is no load. Where neither moves yet, either may come to.
      if (!side || (!moves(side) && sides.some(moves))) return;
      load += this.massOf(side) * (turns ? reachOf(this.context.drive.piecesOf(side.id), anchors[i]) : 1);
    });
    return Math.min(load * STRENGTH, GREATEST) || 0;
  }
}
