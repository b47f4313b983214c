import type { ImageOutlines } from '../../components/extensions.js';
import type { Component } from '../../ecs/component.js';
import type { Stage } from '../../shapes/stage.js';

/** Makes the images that have a component collide as outlines, and tells collision when those change. */
export function outlineImages(
  { world, data, placements }: Stage,
  component: Component,
  outlines: ImageOutlines,
): void {
  const store = world.store(component, 'host.outlineImages');
  const { flipX, flipY } = data.sprite;
  // A flip changes the outlines. A new frame does not, and must not wake what rests on them.
  const seenFlips = world.arena.take(Uint8Array);
  const flipsOf = (id: number): number => flipX[id] + 2 * flipY[id];
  const reshape = (id: number): void => {
    seenFlips[id] = flipsOf(id);
    placements.reshape(id);
  };
  store.onChange.push(reshape);
  data.sprites.onChange.push((id) => store.has(id) && seenFlips[id] !== flipsOf(id) && reshape(id));
  world.onRestore.push(() => {
    for (const id of world.idsWith(component)) seenFlips[id] = flipsOf(id);
  });
  data.extensions.imageOutlines.push({ store, outlines });
}
