import { definePlugin } from 'escapement';
import type { Game, Plugin, PluginHost } from 'escapement';
import { checkOptions } from '../rules.js';
import type { Physics } from './api.js';
import { Body } from './body.js';
import type { Context } from './context.js';
import { Forces } from './forces.js';
import { Intake } from './intake.js';
import { installJoints } from './joints/joints.js';
import { Outcome } from './outcome.js';
import { installOverlay } from './overlay.js';
import { loadRapier } from './rapier.js';
import type { Rapier } from './rapier.js';
import { Heap } from './simulation.js';
import { Space } from './space.js';
import { step } from './step.js';
import { warnOfSolid } from './terrain/solids.js';
import { Survey } from './terrain/survey.js';

function createContext(game: Game, host: PluginHost, rapier: Rapier, prune: () => void): Context {
  const heap = host.own(new Heap(rapier, game.dt));
  /** One for each scene on the stack. Only the last runs. */
  let spaces = [Space.empty(heap)];
  const top = (): Space => spaces[spaces.length - 1];
  host.keep({
    save: () => spaces.map((space) => space.copy()),
    load(saved) {
      for (const space of spaces) space.simulation.release();
      spaces = saved.map((space) => space.copy());
    },
    hash: (hasher) => spaces.forEach((space) => space.hash(hasher)),
    bytes: () => spaces.reduce((sum, space) => sum + space.bytes, 0),
    shared: () => spaces.flatMap((space) => space.simulation.snapshot ?? []),
  });
  host.onScene(({ type }) => {
    if (type === 'push') spaces.push(Space.empty(heap));
    if (type === 'pop') spaces.pop()?.simulation.release();
  });
  const drive = host.drive(Body, {
    pairs: () => top().touches.pairs(),
    contact: (a, b) => top().touches.describe(top().simulation.world, a, b),
    prune,
    metSolid: (id) => warnOfSolid(game, host, id),
    teleported(id) {
      for (const { byId } of spaces) {
        const record = byId.get(id);
        if (record) record.teleported = true;
      }
    },
  });
  return {
    game,
    host,
    drive,
    rapier,
    get space() {
      return top();
    },
  };
}

function install(game: Game, host: PluginHost, rapier: Rapier): Physics {
  const context = createContext(game, host, rapier, () => {
    intake.dropRemoved();
    survey.dropRemoved();
  });
  const [intake, forces, outcome] = [new Intake(context), new Forces(context), new Outcome(context)];
  const joints = installJoints(context, (shape) => forces.massOf(shape));
  const survey = new Survey(context);
  const run = (): void => {
    intake.run();
    joints.apply();
    forces.apply();
    survey.run();
    if (!context.space.active) return;
    // Rapier has the real clock if other code stepped it before it was loaded here. No result depends on that.
    host.unwatched(() => step(context));
    outcome.run();
  };
  game.system('physics', () => context.space.simulation.guard(run), { after: 'motion' });
  installOverlay(context);
  host.inspect(() => {
    const { byId, touches, patches } = context.space;
    const asleep = [...byId.values()].filter((record) => record.asleep).length;
    return { bodies: byId.size, asleep, contacts: touches.count, patches: patches.count };
  });
  return {
    force: (shape, force, at) => forces.push(shape, force, at),
    impulse: (shape, impulse, at) => forces.kick(shape, impulse, at),
    torque: (shape, torque) => forces.turn(shape, torque),
    angularImpulse: (shape, impulse) => forces.twist(shape, impulse),
    massOf: (shape) => forces.massOf(shape),
    ...joints.api,
  };
}

/** The plugin. */
export function physics(options: Record<string, never> = {}): Plugin<Physics> {
  checkOptions('physics', options, {});
  return definePlugin({ name: 'physics', load: loadRapier, install });
}
