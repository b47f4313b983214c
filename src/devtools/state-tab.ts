import * as check from '../errors/check.js';
import type { Context, Section } from './context.js';
import { stateLeaves } from './describe.js';
import type { Leaf } from './describe.js';
import { h, setRows, setText, table } from './dom.js';
import { Fields, parseText } from './fields.js';

const MAX_VALUES = 300;
const MAX_TIMERS = 100;

/** Shows and edits `game.state`, and lists the running timers. */
export function createStateTab({ host, act }: Context): Section {
  const heading = h('h3');
  const fields = new Fields();
  const timers = h('tbody');

  function edit({ label, path = [], value: old }: Leaf, text: string): void {
    const value = typeof old === 'string' ? text : parseText(text);
    if (old !== null && typeof value !== typeof old) check.expected('edit', label, `a ${typeof old}`, text);
    host.engine.journal.submit({
      type: 'set-state',
      path,
      value: typeof value === 'number' ? value + 0 : value,
    });
  }

  return {
    element: h(
      'div',
      {},
      h('h3', {}, 'Timers'),
      table('Timers', ['Timer', 'Every', 'Fires in', 'In tick'], timers),
      heading,
      fields.element,
    ),
    update() {
      const { state, schedule } = host.engine;
      const leaves = stateLeaves(state.root, MAX_VALUES);
      setText(
        heading,
        leaves.length < MAX_VALUES ? 'game.state' : `game.state: the first ${MAX_VALUES} values`,
      );
      fields.show(
        '',
        leaves.map((leaf) => ({ ...leaf, commit: leaf.path && ((text) => act(() => edit(leaf, text))) })),
      );
      const running = [...host.engine.timers.heap].sort((a, b) => a.due - b.due).slice(0, MAX_TIMERS);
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
