// Between the world and the frames of a joint's bodies. The id 0 stands for the world.
import { vec2 } from 'escapement';
import type { Drive, Point, Pose } from 'escapement';
import { PRISMATIC, REVOLUTE } from './joint.js';
import type { JointValues } from './joint.js';
import type { JointReading } from './options.js';

/** Rapier knows an angle only within one turn, so its limits cannot be farther apart than this. */
export const WIDEST = 340;

export function poseOf(drive: Drive, id: number): Pose {
  const pose = { x: 0, y: 0, angle: 0 };
  if (id !== 0) drive.read(id, pose);
  return pose;
}

export const intoWorld = (pose: Pose, point: Point): Point => vec2.add(pose, vec2.rotate(point, pose.angle));
export const intoBody = (pose: Pose, point: Point): Point =>
  vec2.rotate(vec2.subtract(point, pose), -pose.angle);

/** What belongs to `a` and to `b`, with that of the side that is measured last. The world is never that side. */
export const baseFirst = <T>(b: number, ofA: T, ofB: T): [T, T] => (b === 0 ? [ofB, ofA] : [ofA, ofB]);

export function measure(drive: Drive, joint: JointValues): JointReading {
  const [poseA, poseB] = [poseOf(drive, joint.a), poseOf(drive, joint.b)];
  const a = intoWorld(poseA, vec2.of(joint.ax, joint.ay));
  const b = intoWorld(poseB, vec2.of(joint.bx, joint.by));
  const [base, mover] = baseFirst(joint.b, poseA, poseB);
  const [from, to] = baseFirst(joint.b, a, b);
  let angle = mover.angle - base.angle - joint.restAngle;
  // Such limits hold in whichever turn is nearest.
  if (joint.type === REVOLUTE && joint.max - joint.min <= WIDEST)
    angle -= 360 * Math.round((angle - (joint.min + joint.max) / 2) / 360);
  const distance =
    joint.type === PRISMATIC
      ? vec2.dot(vec2.subtract(to, from), vec2.polar(1, base.angle + joint.axisAngle))
      : vec2.distance(a, b);
  return { a, b, angle: angle + 0, distance: distance + 0 };
}
