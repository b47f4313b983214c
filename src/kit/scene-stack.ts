import { Hasher } from '../ecs/hasher.js';
import type { World } from '../ecs/world.js';
import type { Schedule } from '../loop/schedule.js';
import type { Random } from '../math/random.js';

/** A scene that a push has frozen. */
export interface Frozen {
  readonly name: string | null;
  /** Sums up what has been set aside. */
  readonly word: number;
  /** Lets it go on, once the scene above is gone. */
  readonly resume: () => void;
}

/** Freezes the current scene, and makes room for one above it. */
export function freeze(name: string | null, world: World, schedule: Schedule): Frozen {
  const { scopes } = world;
  const { level, current } = scopes;
  const since = schedule.now;
  const hasher = new Hasher()
    .reset()
    .text(name ?? '')
    .number(since);
  // Ids decide the order of contacts and of queries, so the scene must get the ones that it would have.
  const restoreIds = world.membership.keepOrder();
  scopes.setLevel(level + 1);
  const thaws = scopes.onFreeze.map((setAside) => setAside(current, hasher));
  const resume = (): void => {
    scopes.setLevel(level);
    restoreIds();
    for (const thaw of thaws) thaw(Math.round((schedule.now - since) / schedule.tickMs));
  };
  return { name, word: hasher.lanes[0], resume };
}

/** Gives each pushed scene a sequence of its own, so that what it draws neither shifts nor repeats that beneath. */
export function forkOnFreeze(random: Random, world: World): void {
  world.scopes.onFreeze.push((_, hasher) => {
    const { high, low } = random;
    const { lanes } = hasher.int(high).int(low);
    random.high = lanes[0] >>> 8;
    random.low = lanes[1] >>> 8;
    return () => void Object.assign(random, { high, low });
  });
}
