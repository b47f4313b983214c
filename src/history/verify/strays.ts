// Catches properties that a game puts on handles. They are not drawn, copied or rewound.
import { Entity } from '../../ecs/entity.js';
import { straysOf } from '../../ecs/handles.js';
import { here } from '../../errors/warnings.js';

/** What other engines call things. */
const HANDLE_NAMES: ReadonlyMap<string, string> = new Map([
  ['alpha', 'Use opacity.'],
  ['rotation', 'Use angle, in degrees.'],
  ['scale', 'Use scaleX and scaleY.'],
  ['hidden', 'Use visible.'],
  ...['depth', 'layer'].map((name) => [name, 'Use zIndex.'] as const),
  ['scrollFactor', 'Use parallax.'],
  ['blendMode', 'Use blend.'],
  ['cursor', 'Use hoverCursor.'],
  ...['color', 'colour', 'fillStyle', 'fillColor'].map((name) => [name, 'Use fill.'] as const),
  ...['position', 'pos'].map((name) => [name, 'Use x and y, or moveTo.'] as const),
  ...['velocity', 'vel', 'vx', 'vy'].map((name) => [name, 'Use the Velocity component.'] as const),
]);

export const adviceForStray = (key: string): string =>
  HANDLE_NAMES.get(key) ?? 'Keep it in a component, made with defineComponent, or in game.state.';

function report(handle: Entity, key: string, site?: Error): void {
  const { warnings } = handle.ref.stage.world;
  const message = `A handle has no property "${key}": the engine neither reads nor rewinds what is put there. ${adviceForStray(key)}`;
  warnings.add('stray-property', key, message, site);
}

/**
 * Reports the strays on these handles, and from now on those set on any handle of a game whose warnings are
 * strict. Returns the function that stops it.
 */
export function watchStrays(handles: readonly Entity[]): () => void {
  for (const handle of handles) for (const key of straysOf(handle)) report(handle, key);
  // A write that no class of handle claims ends up at the far end of the prototype chain. Each watcher adds a link there.
  const prototype = Entity.prototype as object;
  const trap = new Proxy(Object.create(Object.getPrototypeOf(prototype) as object) as object, {
    set(target, key, value, handle: Entity) {
      const warnings = handle.ref?.stage.world.warnings;
      if (typeof key === 'string' && warnings?.strict && !warnings.has('stray-property', key))
        report(handle, key, here());
      return Reflect.set(target, key, value, handle);
    },
  });
  // These keep the constructor's own writes off the slow path.
  const link = Object.create(trap, { id: { writable: true }, ref: { writable: true } }) as object;
  Object.setPrototypeOf(prototype, link);
  return () => {
    let above = prototype;
    while (above && Object.getPrototypeOf(above) !== link) above = Object.getPrototypeOf(above) as object;
    if (above) Object.setPrototypeOf(above, Object.getPrototypeOf(trap) as object);
  };
}
