import { EscapementError } from 'escapement';
import type { Entity, Shape } from 'escapement';
import { isObject, must } from '../../rules.js';
import type { Physics } from '../api.js';
import { Body } from '../body.js';
import type { Context } from '../context.js';
import { measure } from './frames.js';
import { Grabber } from './grab.js';
import { Joint, valuesOf } from './joint.js';
import { Linker } from './linker.js';
import { JointMaker } from './make.js';

export interface Joints {
  /** Called just before the step, once Rapier has the bodies. */
  apply(): void;
  readonly api: Pick<Physics, 'joint' | 'readJoint' | 'grab' | 'grabbed'>;
}

function requireJoint(call: string, { game }: Context, joint: Entity): Entity {
  must(call, 'the joint', joint, ['what physics.joint gave', (value) => isObject(value) && 'alive' in value]);
  if (!joint.alive)
    throw new EscapementError('dead-handle', `${call}: ${joint} is gone. Check \`alive\` first.`);
  const isOurs = (): boolean => game.world.has(joint.id, Joint) && game.entity(joint.id) === joint;
  return must(call, 'the joint', joint, ['a joint of this game', isOurs]);
}

export function installJoints(context: Context, massOf: (shape: Shape) => number): Joints {
  const { world } = context.game;
  const [maker, linker] = [new JointMaker(context, massOf), new Linker(context)];
  const grabber = new Grabber(context);
  const [joints, columns] = [world.query(Joint), world.columns(Joint)];
  world.onRemove(Body, (body) => {
    for (const id of joints.ids)
      if ((columns.a[id] === body || columns.b[id] === body) && joints.has(id)) world.despawn(id);
  });
  // A pointer that is down when a scene goes on may have been lifted and put elsewhere meanwhile.
  context.host.onScene(() => void (context.space.links.holds = []));
  return {
    apply() {
      linker.run();
      grabber.run();
    },
    api: {
      grab: (options) => grabber.start(options),
      grabbed: () => grabber.held,
      joint: (type, a, b, options) => maker.make(type, a, b, options),
      readJoint: (joint) =>
        measure(context.drive, valuesOf(columns, requireJoint('physics.readJoint', context, joint).id)),
    },
  };
}
