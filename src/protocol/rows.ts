import type { Json, Row } from './messages.js';

/** Each type of event, with its fields in order. Only the room may write the first two. */
export const ROW_TYPES: readonly (readonly [type: string, ...fields: string[]])[] = [
  ['join'],
  ['leave'],
  ['keydown', 'code'],
  ['keyup', 'code'],
  ['pointermove', 'x', 'y', 'pointerId'],
  ['pointerdown', 'x', 'y', 'pointerId', 'button'],
  ['pointerup', 'x', 'y', 'pointerId', 'button'],
  ['pointercancel', 'x', 'y', 'pointerId'],
  ['pointerleave', 'pointerId'],
  ['gamepad', 'axes', 'buttons', 'index'],
  ['wheel', 'deltaY', 'deltaX'],
  ['blur'],
  ['text', 'text'],
  ['edit', 'text', 'start', 'end'],
  ['message', 'name', 'data'],
];
export const [JOIN, LEAVE] = [0, 1];

/** A zero at the end of a row is left out of these. */
const OPTIONAL = ['pointerId', 'button', 'index', 'deltaX'];

/** Nothing, for an event that belongs to one screen. */
export function toRow(event: { readonly type: string }): Row | undefined {
  const index = ROW_TYPES.findIndex(([type]) => type === event.type);
  if (index < 0) return undefined;
  const names = ROW_TYPES[index].slice(1);
  const fields = names.map((name) => Reflect.get(event, name) as Json);
  while (fields.at(-1) === 0 && OPTIONAL.includes(names[fields.length - 1])) fields.pop();
  return [index, ...fields];
}

export function toEvent([index, ...fields]: Row): { readonly type: string } {
  const [type, ...names] = ROW_TYPES[index];
  return { type, ...Object.fromEntries(fields.map((value, i) => [names[i], value])) };
}
