// What a joint asks of the next step, and how Rapier is told so.
import { math, vec2 } from 'escapement';
import type { Context } from '../context.js';
import type { Rapier, RapierWorld } from '../rapier.js';
import { toRadians, toRotation } from '../units.js';
import { baseFirst, measure, WIDEST } from './frames.js';
import { hasAxis, PRISMATIC, REVOLUTE, ROPE, SPEED, SPRING, TARGET, UNLIMITED } from './joint.js';
import type { JointValues } from './joint.js';

/** The limits and the motor for one step, in degrees or stage units. */
export interface Plan {
  readonly limited: boolean;
  readonly min: number;
  readonly max: number;
  readonly speed: number;
  readonly force: number;
}

/** A motor with a target closes the gap at this many times its size a second, or by half in a tick if that is less. */
const EAGERNESS = 20;
/** Makes a motor hold its speed as firmly as its force allows. */
const GRIP = 1e9;
/** Rapier finds no direction for a rope of no length. */
const SHORTEST = 0.01;

/** Whether a revolute joint has limits that Rapier cannot hold both at once. It is then given whichever is near. */
const isWide = ({ type, min, max }: JointValues): boolean =>
  type === REVOLUTE && max - min > WIDEST && (min > -UNLIMITED || max < UNLIMITED);

/** Whether its plan depends on where its bodies are. */
export const isSteered = (joint: JointValues): boolean => joint.motor === TARGET || isWide(joint);

export function planOf({ drive, game }: Context, joint: JointValues): Plan {
  if (!hasAxis(joint.type)) return { limited: false, min: 0, max: 0, speed: 0, force: 0 };
  const at = isSteered(joint) ? measure(drive, joint)[joint.type === REVOLUTE ? 'angle' : 'distance'] : 0;
  let { min, max, motorSpeed: speed } = joint;
  if (joint.motor === TARGET) {
    const most = Math.abs(speed) || UNLIMITED;
    const gap = math.clamp(joint.motorTarget, min, max) - at;
    speed = math.clamp(gap * Math.min(EAGERNESS, 0.5 / game.dt) || 0, -most, most);
  }
  let limited = min > -UNLIMITED || max < UNLIMITED;
  if (isWide(joint)) {
    limited = Math.min(at - min, max - at) < WIDEST / 2;
    // From far beyond a limit, it is brought back a quarter turn at a time.
    if (at - min < max - at) [min, max] = [Math.min(min, at + 90), Math.min(min, at + 90) + 180 + 80];
    else [min, max] = [Math.max(max, at - 90) - 180 - 80, Math.max(max, at - 90)];
  }
  const force = joint.motor === SPEED || joint.motor === TARGET ? joint.motorForce : 0;
  return { limited, min: limited ? min : 0, max: limited ? max : 0, speed: force > 0 ? speed : 0, force };
}

/** A joint of the type, for `configure` to fill in. */
export function blankOf({ JointData }: Rapier, type: number): ReturnType<typeof JointData.rope> {
  const zero = vec2.of();
  if (type === REVOLUTE) return JointData.revolute(zero, zero);
  if (type === PRISMATIC) return JointData.prismatic(zero, zero, vec2.of(1));
  if (type === ROPE) return JointData.rope(1, zero, zero);
  return type === SPRING ? JointData.spring(1, 1, 1, zero, zero) : JointData.fixed(zero, 0, zero, 0);
}

/** Rapier's wrappers can neither turn a joint's frames nor change a rope or a spring, so this calls its raw layer. */
export function configure(
  rapier: Rapier,
  { impulseJoints: { raw } }: RapierWorld,
  handle: number,
  joint: JointValues,
  plan: Plan,
): void {
  const { type } = joint;
  const turns = type === REVOLUTE;
  const middle = turns ? (plan.min + plan.max) / 2 : 0;
  const angles = [joint.axisAngle + middle, joint.axisAngle - joint.restAngle];
  baseFirst(joint.b, vec2.of(joint.ax, joint.ay), vec2.of(joint.bx, joint.by)).forEach((anchor, i) => {
    const [place, turn] = [
      rapier.VectorOps.intoRaw(anchor),
      rapier.RotationOps.intoRaw(toRotation(angles[i])),
    ];
    raw[i === 0 ? 'jointSetLocalFrame1' : 'jointSetLocalFrame2'](handle, place, turn);
    place.free();
    turn.free();
  });
  const axis: number = turns ? rapier.JointAxis.AngX : rapier.JointAxis.LinX;
  if (type === ROPE) raw.jointSetLimits(handle, axis, 0, Math.max(joint.length, SHORTEST));
  if (type === SPRING) {
    const rate = 2 * Math.PI * joint.frequency;
    raw.jointConfigureMotorModel(handle, axis, rapier.MotorModel.AccelerationBased as number);
    raw.jointConfigureMotorPosition(handle, axis, joint.length, rate * rate, 2 * joint.dampingRatio * rate);
    raw.jointSetMotorMaxForce(handle, axis, rate * rate > 1e-12 ? 1e30 : 0);
  }
  if (plan.limited && turns)
    raw.jointSetLimits(handle, axis, toRadians(plan.max - middle), toRadians(plan.min - middle));
  else if (plan.limited) raw.jointSetLimits(handle, axis, plan.min, plan.max);
  if (plan.force > 0) {
    raw.jointConfigureMotorVelocity(handle, axis, turns ? toRadians(plan.speed) : plan.speed, GRIP);
    raw.jointSetMotorMaxForce(handle, axis, plan.force);
  }
  raw.jointSetContactsEnabled(handle, joint.collide !== 0);
}
