import type { Runtime } from '../game/runtime.js';
import type { Context, Section } from './context.js';
import { kindOf, titleOf } from './describe.js';
import { h, setText } from './dom.js';

const ROW_HEIGHT = 22;
const VISIBLE_ROWS = 7;

/** The ids whose number is `text`, or whose kind, name or one of whose components holds it. */
function search(runtime: Runtime, text: string): number[] {
  const { world } = runtime;
  const { stage } = runtime.insides;
  const word = text.trim().toLowerCase();
  const number = /^#?\d+$/.test(word) ? Number(word.replace('#', '')) : 0;
  const stores = world.stores.filter(
    (store) => store.count > 0 && store.component.name.toLowerCase().includes(word),
  );
  const matches = (id: number): boolean =>
    id === number ||
    stores.some((store) => store.has(id)) ||
    kindOf(runtime, id).toLowerCase().includes(word) ||
    stage.data.names.get(id)?.toLowerCase().includes(word) === true;
  const ids = [];
  for (let id = 1; id <= world.membership.highest; id++)
    if (world.births[id] !== 0 && (word === '' || matches(id))) ids.push(id);
  return ids;
}

/** A searchable list of all entities. Only the rows in view exist, so its size does not matter. */
export function createEntityList(context: Context, beside: HTMLElement): Section {
  const { host, act } = context;
  const box = h('input', {
    type: 'search',
    class: 'grow',
    placeholder: 'Id, kind, name or component',
    'aria-label': 'Search entities',
  });
  const count = h('span', { class: 'muted' });
  const rows = Array.from({ length: VISIBLE_ROWS + 1 }, (_, i) =>
    h('div', { role: 'option', id: `entity-${i}` }),
  );
  const spacer = h('div', {}, ...rows);
  const list = h(
    'div',
    { class: 'entities', role: 'listbox', tabindex: '0', 'aria-label': 'Entities' },
    spacer,
  );
  list.style.height = `${ROW_HEIGHT * VISIBLE_ROWS}px`;
  let ids: number[] = [];
  let searched: unknown[] = [];

  const select = (id: number | undefined): void =>
    act(
      () =>
        void (
          id &&
          host.runtime.world.isAlive(id) &&
          (context.selected = host.runtime.insides.stage.handle(id))
        ),
    );

  function draw(): void {
    const { runtime } = host;
    const first = Math.floor(list.scrollTop / ROW_HEIGHT);
    const own = runtime.world.stores.filter(
      ({ component, count }) =>
        count > 0 && !component.traits.managed && !['Transform', 'Style'].includes(component.name),
    );
    list.removeAttribute('aria-activedescendant');
    rows.forEach((row, i) => {
      const id = ids[first + i];
      row.hidden = id === undefined;
      if (row.hidden) return;
      row.style.top = `${(first + i) * ROW_HEIGHT}px`;
      row.dataset.id = String(id);
      row.ariaSelected = String(id === context.selected?.id);
      if (id === context.selected?.id) list.setAttribute('aria-activedescendant', row.id);
      setText(
        row,
        [
          titleOf(runtime, id),
          ...own.filter((store) => store.has(id)).map((store) => store.component.name),
        ].join(' · '),
      );
    });
  }

  function update(): void {
    const { runtime } = host;
    const key = [runtime, box.value, runtime.world.version, box.value === '' ? 0 : runtime.schedule.tick];
    if (key.some((part, i) => part !== searched[i])) {
      searched = key;
      ids = search(runtime, box.value);
      spacer.style.height = `${ids.length * ROW_HEIGHT}px`;
      setText(count, String(ids.length));
    }
    draw();
  }

  box.addEventListener('input', update);
  list.addEventListener('scroll', draw);
  list.addEventListener('click', ({ target }) => select(Number((target as HTMLElement).dataset.id)));
  list.addEventListener('keydown', (event) => {
    const move = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: VISIBLE_ROWS,
      PageUp: -VISIBLE_ROWS,
      End: Infinity,
      Home: -Infinity,
    }[event.key];
    if (move === undefined) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(ids.indexOf(context.selected?.id ?? 0) + move, ids.length - 1));
    list.scrollTop = Math.max(
      Math.min(list.scrollTop, index * ROW_HEIGHT),
      (index + 1 - VISIBLE_ROWS) * ROW_HEIGHT,
    );
    select(ids[index]);
  });
  return { element: h('div', {}, h('div', { class: 'row' }, box, count, beside), list), update };
}
