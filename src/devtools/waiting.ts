import type { Runtime } from '../game/runtime.js';
import { stepInto } from '../input/data.js';
import type { GameEvent } from '../input/events.js';
import type { Context, Section } from './context.js';
import { h, setText } from './dom.js';

const MAX_NAMED = 3;
const MAX_VALUE = 24;

function textOf(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > MAX_VALUE ? `${text.slice(0, MAX_VALUE)}…` : text;
}

/** What an edit is for, as the panel names it. */
function targetOf(event: GameEvent): string | undefined {
  if (event.type === 'set-field') return `#${event.id} ${event.component}.${event.field}`;
  return event.type === 'set-state' ? event.path.reduce<string>(stepInto, 'state') : undefined;
}

function describe(event: GameEvent): string[] {
  if (event.type === 'message')
    return [`the message ${textOf(event.name)}${event.data === null ? '' : ` with ${textOf(event.data)}`}`];
  const target = targetOf(event);
  return target && 'value' in event ? [`${target} = ${textOf(event.value)}`] : [];
}

/** The value that the next tick will give to `#1 Transform.x` or `state.score`, if an edit of it waits. */
export function waitingValue({ history }: Runtime, target: string): string | undefined {
  const edit = history.waiting.filter((event) => targetOf(event) === target).at(-1);
  return edit && 'value' in edit ? String(edit.value) : undefined;
}

/** Lists the edits and messages that a stopped game has yet to take. */
export function createWaiting({ host }: Context): Section {
  const element = h('p', { class: 'waiting', role: 'status', 'aria-label': 'Waiting input', hidden: '' });
  return {
    element,
    update() {
      const { history, loop } = host.runtime;
      const all = loop.state === 'running' ? [] : history.waiting.flatMap(describe);
      const earlier = all.length > MAX_NAMED ? [`${all.length - MAX_NAMED} earlier`] : [];
      element.hidden = all.length === 0;
      setText(
        element,
        element.hidden
          ? ''
          : `Waiting for the next tick: ${[...earlier, ...all.slice(-MAX_NAMED)].join('; ')}`,
      );
    },
  };
}
