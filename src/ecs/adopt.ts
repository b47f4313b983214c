import { BUILT_IN, defineComponent, OWN } from './component.js';
import type { Component, Fields } from './component.js';
import { refuseOtherCopy } from './copies.js';
import type { Store } from './store.js';

/**
 * This copy's version of a component from any copy of the engine. A game's own is laid out again from its public
 * fields. A built-in one becomes ours of that name, which is the one that the systems read.
 */
export function adopt(call: string, component: Component, stores: readonly Store[]): Component {
  if (OWN in component) return component;
  const { name, fields } = component;
  const twin = stores
    .map((store) => store.component)
    .find((ours) => Reflect.get(ours, BUILT_IN) && ours.name === name && hasAll(ours.fields, fields));
  // The first release's built-ins have no mark. They have traits, or else the very fields of one that has none.
  const builtIn: unknown =
    Reflect.get(component, BUILT_IN) ??
    (!isEmpty(Reflect.get(component, 'traits')) ||
      (twin !== undefined && isEmpty(twin.traits) && hasAll(fields, twin.fields)));
  if (!builtIn) {
    const { requires, plugin } = component.traits ?? {};
    return defineComponent(name, fields, { ...(requires && { requires }), ...(plugin && { plugin }) });
  }
  return twin ?? refuseOtherCopy(call, `${name} is not the same as this game's, because it`);
}

/** A later release may have added fields. */
const hasAll = (ours: Fields, theirs: Fields): boolean =>
  Object.keys(theirs).length >= Math.min(Object.keys(ours).length, 1) &&
  Object.entries(theirs).every(([key, field]) => JSON.stringify(ours[key]) === JSON.stringify(field));

const isEmpty = (traits: object | undefined): boolean =>
  Object.keys(traits ?? {}).every((key) => key === 'system');
