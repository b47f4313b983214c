import type { Context, Section } from './context.js';
import { button, h, setText } from './dom.js';

/** Shows how far a long re-run has come, and lets it be cancelled. */
export function createProgress({ host, act }: Context): Section {
  const label = h('span', { class: 'muted' });
  const bar = h('progress', { class: 'grow', 'aria-label': 'Re-run' });
  const cancel = button('Cancel', 'Stop where it has come to', () => act(() => host.tasks.cancel()));
  const element = h('div', { class: 'row task', hidden: '' }, label, bar, cancel);
  return {
    element,
    update() {
      const task = host.tasks.current;
      element.hidden = !task;
      if (!task) return;
      const [tick, of] = task.progress();
      Object.assign(bar, { max: Math.max(of, 1), value: tick });
      setText(label, `${task.label}: ${Math.min(tick, of)} of ${of}`);
    },
  };
}
