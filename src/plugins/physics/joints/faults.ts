import { hasAxis, Joint, ROPE, SPRING, UNLIMITED } from './joint.js';
import type { JointValues } from './joint.js';

/** What is wrong with a joint's numbers, if anything. `set` checks each only by itself, and columns check none. */
export function faultOf(joint: JointValues): string | undefined {
  for (const [name, field] of Object.entries(Joint.fields)) {
    const value = joint[name as keyof JointValues];
    if (typeof field === 'string') continue;
    if ('min' in field && !(value >= field.min && value <= field.max))
      return `a ${name} that is not a number from ${field.min} to ${field.max}`;
    if ('length' in field && value >= field.length) return `a ${name} that is none of ${field.join(', ')}`;
  }
  const { type, min, max, motorSpeed, motorTarget } = joint;
  if (min > max) return 'a min above its max';
  if (!hasAxis(type) && (min > -UNLIMITED || max < UNLIMITED || motorSpeed !== 0 || motorTarget !== 0))
    return 'limits or a motor, which only a revolute or a prismatic one has';
  if (type !== ROPE && type !== SPRING && joint.length !== 0)
    return 'a length, which only a rope or a spring has';
  return undefined;
}
