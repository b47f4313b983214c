import type { World } from '../ecs/world.js';
import { EscapementError, fail } from '../errors/error.js';
import type { Stage } from '../shapes/stage.js';

/** How often the listeners that hear of a scene's removal may fill it again. */
const MAX_ROUNDS = 1000;

const countChanges = ({ version, edits, rewirings }: World): number => version + edits + rewirings;

/**
 * Removes all that belongs to the current scene. That runs the game's code (`onRemove` listeners, and animators'
 * `finally` blocks), and what this makes belongs to the scene too. So it goes on until a round changes nothing.
 * `handOver` takes what `scenes.keep` has been given out of the scene.
 */
export function emptyScene(stage: Stage, name: string | null, handOver: () => void): void {
  const { world } = stage;
  const { onLeave } = world.scopes;
  if (!world.rules.emptiesScenes) {
    handOver();
    for (const leave of onLeave) leave();
    return removeEntities(stage, () => true);
  }
  for (let round = 0, seen = NaN; seen !== countChanges(world); round++) {
    if (round > MAX_ROUNDS) refuseEndless('limit', name);
    seen = countChanges(world);
    for (const leave of onLeave) {
      handOver();
      leave();
    }
    // What is made meanwhile waits for the next round, so that it too loses its listeners before it goes.
    const births = world.births.slice(0, world.membership.highest + 1);
    try {
      removeEntities(stage, (id) => world.births[id] === births[id]);
    } catch (error) {
      // Listeners that make two for each one fill the world long before the last round.
      if (round > 2 && error instanceof EscapementError && error.code === 'capacity')
        refuseEndless('capacity', name);
      throw error;
    }
  }
}

function removeEntities({ world, data }: Stage, isDue: (id: number) => boolean): void {
  const { marks, mark } = world.scopes;
  for (const turn of ['first', 'last']) {
    for (let id = world.membership.highest; id > 0; id--) {
      if (marks[id] === mark && isDue(id) && (data.extensions.elementsOf(id)?.leaves(id) ?? 'first') === turn)
        world.despawn(id);
    }
  }
}

function refuseEndless(code: 'limit' | 'capacity', name: string | null): never {
  fail(
    code,
    'scenes',
    `the scene ${JSON.stringify(name)} cannot be left, because a \`world.onRemove\` listener makes more for each ` +
      "entity that goes. Add that listener in the scene's own function, so that it ends with the scene.",
  );
}
