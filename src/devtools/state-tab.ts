import * as check from '../errors/check.js';
import { entriesOf } from '../history/state/containers.js';
import { EVENT_TYPES, toEvent } from '../input/events.js';
import type { Context, Section } from './context.js';
import { describePlugins } from './describe.js';
import { h, setRows, table } from './dom.js';
import { parseText } from './fields.js';
import { Branch } from './state-tree.js';
import type { Path } from './state-tree.js';
import { waitingValue } from './waiting.js';

const MAX_TIMERS = 100;

/** Shows and edits `game.state`, and lists the running timers. */
export function createStateTab({ host, act }: Context): Section {
  const timers = h('tbody');
  const tree = new Branch(
    {
      kinds: () => host.runtime.state.kinds,
      waiting: (label) => waitingValue(host.runtime, label),
      edit: (...edited) => act(() => edit(...edited)),
    },
    'state',
  );

  const pluginHeading = h('h3', {}, 'Plugins');
  const plugins = new Branch({ kinds: () => host.runtime.state.kinds, edit: () => undefined }, 'plugins');

  function edit(label: string, path: Path, old: unknown, text: string): void {
    host.requireOwnClock('edit', 'Edit its replay offline.');
    const value = typeof old === 'string' ? text : parseText(text);
    if (old !== null && typeof value !== typeof old) check.expected('edit', label, `a ${typeof old}`, text);
    host.runtime.journal.submit(toEvent('edit', { type: 'set-state', path, value }, EVENT_TYPES));
  }

  return {
    element: h(
      'div',
      {},
      h('h3', {}, 'game.state'),
      tree.element,
      pluginHeading,
      plugins.element,
      h('h3', {}, 'Timers'),
      table('Timers', ['Timer', 'Every', 'Fires in', 'In tick'], timers),
    ),
    update() {
      const { state, schedule } = host.runtime;
      tree.show(entriesOf(state.root, 'object'), []);
      const described = Object.entries(describePlugins(host.runtime));
      pluginHeading.hidden = described.length === 0;
      plugins.show(described, undefined);
      const running = [...host.runtime.insides.timers].sort((a, b) => a.due - b.due).slice(0, MAX_TIMERS);
      const ms = (value: number): string => `${Number(value.toFixed(1))} ms`;
      setRows(
        timers,
        running.map(({ command, order, repeats, delay, due, from }) => [
          command ?? `#${order}`,
          repeats ? ms(delay) : 'once',
          ms(Math.max(due - schedule.now, 0)),
          String(Math.max(Math.ceil(due / schedule.tickMs - 1e-6) - 1, from, schedule.tick)),
        ]),
      );
    },
  };
}
