import type { World } from '../ecs/world.js';
import { show } from '../errors/error.js';
import type { Stage } from '../shapes/stage.js';

/** How often the listeners that hear of a scene's removal may fill it again. */
const MAX_ROUNDS = 100;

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
  // Listeners that make two for each one would fill the world long before the last round.
  const crowded = (world.count + world.capacity) / 2;
  try {
    // A plugin's listeners are never muted, so the rounds have an end of their own.
    for (let round = 0, seen = NaN; seen !== countChanges(world) && round < 2 * MAX_ROUNDS; round++) {
      if (round === MAX_ROUNDS) muteListeners(world, name);
      seen = countChanges(world);
      for (const leave of onLeave) {
        handOver();
        leave();
      }
      // What is made meanwhile waits for the next round, so that it too loses its listeners before it goes.
      const births = world.births.slice(0, world.membership.highest + 1);
      removeEntities(stage, (id) => {
        if (round > 1 && world.count > crowded) muteListeners(world, name);
        return world.births[id] === births[id];
      });
    }
  } finally {
    world.removalsMuted = false;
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

function muteListeners(world: World, name: string | null): void {
  if (world.removalsMuted) return;
  world.removalsMuted = true;
  world.warnings.add(
    'endless-listener',
    String(name),
    `While the scene ${show(name)} was left, a \`world.onRemove\` listener kept replacing what went, so it was not told ` +
      "of the last removals. Add that listener in the scene's own function, so that it ends with the scene.",
  );
}
