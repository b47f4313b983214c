import type { PanelView } from 'escapement';
import { button, h, patch } from './dom.js';
import type { Part } from './dom.js';

/** Start, Stop, Step and the timeline. */
export function createTransport(
  view: PanelView,
  act: (action: () => unknown) => void,
  seek: (tick: number) => void,
): Part {
  const start = button('Start', 'Run', () => act(() => view.game.loop.start()));
  const stop = button('Stop', 'Pause', () => act(() => view.game.loop.stop()));
  const step = button('Step', 'Run one tick', () => act(() => view.game.loop.step()));
  const timeline = h('input', { type: 'range', min: '0', max: '0', 'aria-label': 'Timeline' });
  const position = h('span', { class: 'position' });
  let shown = -1;
  timeline.oninput = () => seek(timeline.valueAsNumber);
  return {
    element: h(
      'div',
      { class: 'transport' },
      h('div', { class: 'timeline' }, timeline, position),
      h('div', { class: 'actions', role: 'group', 'aria-label': 'Transport' }, start, stop, step),
    ),
    update() {
      const { tick, history, loop } = view.game;
      const [running, over] = [loop.state === 'running', loop.state === 'finished'];
      // A button that was truly disabled would lose the keyboard's focus as it was pressed.
      patch(start, { className: running || over ? '' : 'primary', ariaDisabled: String(running || over) });
      patch(stop, { className: running ? 'primary' : '', ariaDisabled: String(!running) });
      patch(step, { ariaDisabled: String(over) });
      patch(timeline, { max: String(history.latest), disabled: !history.enabled });
      // A long seek passes other ticks, which must not pull the thumb from under the pointer.
      if (tick !== shown && !timeline.matches(':active')) timeline.valueAsNumber = shown = tick;
      patch(position, { textContent: `Tick ${tick}${history.latest > tick ? ` of ${history.latest}` : ''}` });
    },
  };
}
