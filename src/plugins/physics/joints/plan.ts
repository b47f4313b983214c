// What a joint asks of the next step, and how Rapier is told so.
import { math, vec2 } from 'escapement';
import type { Context } from '../context.js';
import type { Rapier, RapierWorld } from '../rapier.js';
import { toRadians, toRotation } from '../units.js';
import { baseFirst, measure, WIDEST } from './frames.js';
import { hasAxis, PRISMATIC, REVOLUTE, ROPE, SPEED, SPRING, TARGET, UNLIMITED } from './joint.js';
import type { JointValues } from './joint.js';
import type { Plan } from './links.js';

/** A motor closes a gap at this many times its size a second, or by a third in a tick if that is less. */
const EAGERNESS = 20;
/** Rapier's motors creep under a load. Ours make up for what they fall behind, by up to this much. */
const ARREARS = 0.5;
/** How far from the near one of two wide limits Rapier is given the other. */
const WINDOW = 300;
/** Makes a motor hold its speed as firmly as its force allows. */
const GRIP = 1e9;
/** Rapier finds no direction for a rope of no length. */
const SHORTEST = 0.01;

/** Whether a revolute joint has limits that Rapier cannot hold both at once. It is then given whichever is near. */
const isWide = ({ type, min, max }: JointValues): boolean =>
  type === REVOLUTE && max - min > WIDEST && (min > -UNLIMITED || max < UNLIMITED);

const hasMotor = ({ type, motor, motorForce }: JointValues): boolean =>
  hasAxis(type) && (motor === SPEED || motor === TARGET) && motorForce > 0;

/** Whether its plan depends on where its bodies are. */
export const isSteered = (joint: JointValues): boolean => hasMotor(joint) || isWide(joint);

function limitsOf(joint: JointValues, at: number): Pick<Plan, 'limited' | 'min' | 'max'> {
  const { min, max } = joint;
  if (!isWide(joint)) {
    const limited = min > -UNLIMITED || max < UNLIMITED;
    return limited ? { limited, min, max } : { limited, min: 0, max: 0 };
  }
  if (Math.min(at - min, max - at) > WINDOW / 2) return { limited: false, min: 0, max: 0 };
  // From far beyond a limit, it is brought back a little at a time.
  const start = at - min < max - at ? Math.min(min, at + 20) : Math.max(max, at - 20) - WINDOW;
  return { limited: true, min: start, max: start + WINDOW };
}

export function planOf({ drive, game }: Context, joint: JointValues, last: Plan | undefined): Plan {
  const reading = isSteered(joint) ? measure(drive, joint) : undefined;
  const at = (joint.type === REVOLUTE ? reading?.angle : reading?.distance) || 0;
  const limits = limitsOf(joint, at);
  if (!hasMotor(joint)) return { ...limits, speed: 0, force: 0, due: 0, running: false };
  const eagerness = Math.min(EAGERNESS, 1 / (3 * game.dt));
  const gap = math.clamp(joint.motorTarget, joint.min, joint.max) - at;
  const most = Math.abs(joint.motorSpeed) || UNLIMITED;
  const speed = joint.motor === TARGET ? math.clamp(gap * eagerness, -most, most) : joint.motorSpeed;
  const behind = last?.force ? math.clamp(last.due - at, -ARREARS, ARREARS) : 0;
  const running = joint.motor === TARGET ? Math.abs(gap) > ARREARS : speed !== 0;
  if (!running) {
    const due = at + (joint.motor === TARGET ? gap : behind);
    return { ...limits, speed: 0, force: joint.motorForce, due, running };
  }
  const due = at + behind + speed * game.dt;
  return { ...limits, speed: speed + behind * eagerness, force: joint.motorForce, due, running };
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
    // One that has nowhere to go holds its place by itself, and so needs no edits, which would wake its bodies.
    const [place, speed] = turns
      ? [toRotation(plan.due - middle), toRadians(plan.speed)]
      : [plan.due, plan.speed];
    raw.jointConfigureMotor(handle, axis, place, speed, plan.running ? 0 : GRIP * EAGERNESS, GRIP);
    raw.jointSetMotorMaxForce(handle, axis, plan.force);
  }
  raw.jointSetContactsEnabled(handle, joint.collide !== 0);
}
