import { watchChanges } from './changes.js';
import type { Context, Section } from './context.js';
import { h, setRows, setText, table } from './dom.js';

const MAX_CHANGES = 200;
const HINT = 'Use “One system” to see what a system changes';

export interface SystemsTab extends Section {
  stepSystem(): void;
  /** Empties the table of changes, if they are from this tick or a later one. */
  forgetFrom(tick: number): void;
}

/** The schedule with its breakpoints, and what the last stepped system changed. */
export function createSystemsTab({ host, act }: Context): SystemsTab {
  const list = h('ol', { class: 'schedule', 'aria-label': 'Schedule' });
  const summary = h('h3', {}, HINT);
  const changes = h('tbody');
  let listed: unknown;
  let changedIn = -1;

  function rowFor(name: string, builtIn: boolean): HTMLLIElement {
    const box = h('input', { type: 'checkbox', 'aria-label': `Break before ${name}` });
    box.disabled = host.conducted;
    box.addEventListener('change', () =>
      act(() =>
        box.checked ? host.runtime.loop.setBreakpoint(name) : host.runtime.loop.clearBreakpoint(name),
      ),
    );
    return h('li', builtIn ? { class: 'muted' } : {}, h('label', {}, box, name));
  }

  return {
    element: h(
      'div',
      {},
      h('h3', {}, 'Schedule: tick a system to break before it'),
      list,
      summary,
      table('Changes', ['Entity', 'Field', 'Before', 'After'], changes),
    ),
    stepSystem() {
      const { runtime } = host;
      const { loop, schedule } = runtime;
      loop.stepSystem();
      if (loop.state !== 'stepping') return;
      let compare: ReturnType<typeof watchChanges>;
      schedule.watcher = {
        before: () => (compare = watchChanges(runtime)),
        after(name) {
          const result = compare(MAX_CHANGES);
          schedule.watcher = undefined;
          changedIn = schedule.tick;
          setRows(changes, result.changes);
          const shown = result.total > MAX_CHANGES ? `; the first ${MAX_CHANGES} are shown` : '';
          setText(
            summary,
            `${name} made ${result.total} ${result.total === 1 ? 'change' : 'changes'} in tick ${schedule.tick}${shown}`,
          );
        },
      };
    },
    forgetFrom(tick) {
      if (changedIn < tick) return;
      changedIn = -1;
      setRows(changes, []);
      setText(summary, HINT);
    },
    update() {
      const { schedule, loop } = host.runtime;
      const { upcoming } = schedule;
      if (listed !== upcoming)
        list.replaceChildren(...upcoming.map(({ value }) => rowFor(value.name, value.builtIn)));
      listed = upcoming;
      list.querySelectorAll('li').forEach((row, i) => {
        row.ariaCurrent = i === schedule.cursor && loop.state !== 'running' ? 'step' : null;
        (row.querySelector('input') as HTMLInputElement).checked = loop.breakpoints.has(
          upcoming[i].value.name,
        );
      });
    },
  };
}
