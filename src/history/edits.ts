// Changes made in the devtools. They are replayed through code that may since have changed, so one whose
// target is gone is passed over.
import type { Store } from '../ecs/store.js';
import type { World } from '../ecs/world.js';
import type { Command, GameEvent } from '../input/events.js';
import type { Kind } from './state/containers.js';
import type { StatePart } from './state/state.js';

type FieldEdit = Extract<Command, { type: 'set-field' }>;
type StateEdit = Extract<Command, { type: 'set-state' }>;

export const isEdit = (event: GameEvent): event is FieldEdit | StateEdit =>
  event.type === 'set-field' || event.type === 'set-state';

/** Finds the column that an edit is for. Throws if the field cannot hold the value. */
export function resolveField(world: World, { id, component, field, value }: FieldEdit): Store | undefined {
  const store = world.stores.find(
    (each) =>
      each.component.name === component &&
      each.has(id) &&
      each.component.layout.some(({ name }) => name === field) &&
      !each.component.traits.managed,
  );
  store?.stage('edit', { [field]: value });
  return store;
}

export function editField(world: World, edit: FieldEdit): void {
  const store = resolveField(world, edit);
  if (store) world.add(edit.id, store.component, { [edit.field]: edit.value as never });
}

/** Whether an edit can reach into a container of this kind. */
export const isEditable = (kind: Kind | null): boolean => kind === 'object' || kind === 'array';

/** Only follows and sets what is already there, so that a replay file cannot reach a prototype. */
export function editState({ root, kinds }: StatePart, { path, value }: StateEdit): void {
  let holder: unknown = root;
  for (const [i, key] of path.entries()) {
    if (!isEditable(kinds.of(holder)) || !Object.prototype.propertyIsEnumerable.call(holder, key)) return;
    if (i === path.length - 1) Reflect.set(holder as object, key, JSON.parse(JSON.stringify(value)));
    else holder = Reflect.get(holder as object, key);
  }
}
