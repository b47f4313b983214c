import type { Store } from '../ecs/store.js';
import { resolveField } from '../history/edits.js';
import type { Context, Section } from './context.js';
import { formatField, shownFields } from './describe.js';
import { button, h, setText } from './dom.js';
import { createEntityList } from './entity-list.js';
import { Fields, parseText } from './fields.js';
import type { FieldRow } from './fields.js';
import { waitingValue } from './waiting.js';

/** Finds an entity, by the list or by a click on the stage, and edits its components. */
export function createInspectorTab(context: Context, signal: AbortSignal): Section {
  const { host, act } = context;
  const pick = button(
    'Pick',
    'Select by clicking the stage. While the game is stopped, any click there does.',
    () => (pick.ariaPressed = String(pick.ariaPressed !== 'true')),
  );
  pick.ariaPressed = 'false';
  const list = createEntityList(context, pick);
  const title = h('p', { class: 'title' });
  const fields = new Fields();
  const element = h('div', {}, list.element, title, fields.element);

  function onPointerDown(event: PointerEvent): void {
    const { game, loop } = host.runtime;
    if (
      event.target !== host.surface.canvas ||
      element.offsetParent === null ||
      (pick.ariaPressed !== 'true' && loop.state === 'running')
    )
      return;
    event.stopPropagation();
    pick.ariaPressed = 'false';
    const onStage = host.surface.toStage(event);
    const { x, y } = (game.camera.onScreen?.() ?? game.camera).toWorld(onStage.x, onStage.y);
    act(() => void (context.selected = game.getElementAt(x, y, { deep: true })));
  }
  host.surface.frame.addEventListener('pointerdown', onPointerDown, { capture: true, signal });

  function rowsFor(store: Store, id: number): FieldRow[] {
    const { name: component, traits } = store.component;
    const rows = shownFields(store).map(([i, field]): FieldRow => {
      const commit = (text: string): void =>
        act(() => {
          host.requireOwnClock('edit', 'Edit its replay offline.');
          const edit = {
            type: 'set-field',
            id,
            component,
            field: field.name,
            value: field.names || field.type === 'string' ? text : parseText(text),
          } as const;
          resolveField(host.runtime.world, edit);
          host.runtime.journal.submit(edit);
        });
      return {
        label: field.name,
        name: field.label,
        text:
          field.type === 'string'
            ? String(store.read(id)[field.name])
            : formatField(field, store.arrays[i][id]),
        waiting: waitingValue(host.runtime, `#${id} ${component}.${field.name}`),
        commit: traits.managed || field.type === 'entity' ? undefined : commit,
      };
    });
    return [{ group: component, label: '' }, ...rows];
  }

  return {
    element,
    update() {
      const { selected } = context;
      const stores = selected?.alive
        ? host.runtime.world.stores.filter((store) => store.has(selected.id))
        : [];
      // What can be edited comes first.
      stores.sort(
        (a, b) => Number(a.component.traits.managed ?? false) - Number(b.component.traits.managed ?? false),
      );
      list.update();
      setText(title, !selected ? 'Nothing is selected.' : String(selected));
      fields.show(
        String(selected?.ref.birth),
        stores.flatMap((store) => rowsFor(store, selected?.id ?? 0)),
      );
    },
  };
}
