// Everything that reaches the simulation from outside, as plain data that a replay can hold.
import * as check from '../errors/check.js';
import { FIRST_READINGS } from '../loop/readings.js';
import type { Reading, ReadingName } from '../loop/readings.js';
import { ACTIONS } from '../loop/run-control.js';
import type { AnimatorInput } from '../loop/animator.js';
import { freezeData } from './data.js';
import type { Data, SavedValues } from './data.js';

/** What `input.push` takes. Positions are on the stage; a `code` is that of `KeyboardEvent`, such as `'KeyA'`. */
export type GameInput =
  | { type: 'keydown' | 'keyup'; code: string }
  | {
      type: 'pointerdown' | 'pointermove' | 'pointerup';
      x: number;
      y: number;
      pointerId?: number;
      button?: number;
    }
  | { type: 'pointercancel'; x: number; y: number; pointerId?: number }
  | { type: 'pointerleave'; pointerId?: number }
  | { type: 'wheel'; deltaY?: number; deltaX?: number }
  | { type: 'gamepad'; buttons?: readonly number[]; axes?: readonly number[]; index?: number }
  | { type: 'blur' }
  | { type: 'text'; text: string }
  | { type: 'edit'; text: string; start?: number; end?: number }
  | { type: 'fullscreen'; on: boolean };

/** Events that take effect at once when they come between ticks. */
export type Command =
  | { type: 'animator'; id: number; input: AnimatorInput }
  | { type: 'set-field'; id: number; component: string; field: string; value: Data }
  | { type: 'set-state'; path: readonly (string | number)[]; value: Data }
  | { type: 'fonts' }
  | { type: 'loop'; name: ReadingName; value: Reading }
  | StorageNews;

/**
 * What `game.storage` has found in the page: values that differ, where `null` is one that has gone, or that writes
 * have begun or ceased to work. It holds from that `use` of the storage in its tick, counted from 0; at once for −1.
 */
export type StorageNews =
  { type: 'saved'; values: SavedValues; use: number } | { type: 'stored'; ok: boolean; use: number };

export type PageEvent = Required<GameInput>;
export type TypingEvent = Extract<PageEvent, { text: string }>;
export type DeviceEvent = Exclude<PageEvent, TypingEvent | { type: 'fullscreen' }>;
export type Message = { type: 'message'; name: string; data: Data };
export type GameEvent = PageEvent | Message | Command;

export interface Logged {
  readonly tick: number;
  readonly event: GameEvent;
}

type Check = (call: string, name: string, value: unknown) => unknown;
type FieldSpec = readonly [name: string, check: Check, omitted?: Data];

const number: Check = (call, name, value) => check.finite(call, name, value) + 0;
const whole: Check = (call, name, value) => check.integer(call, name, value, -1, 0x7fffffff) + 0;
const listOf =
  (each: Check): Check =>
  (call, name, value) => {
    if (!Array.isArray(value) || value.length > 64)
      check.expected(call, name, 'an array of at most 64', value);
    return Array.from(value as unknown[], (item) => each(call, `each of ${name}`, item));
  };
const level: Check = (call, name, value) =>
  check.between(call, name, typeof value === 'boolean' ? Number(value) : value, -1, 1) + 0;
const padIndex: Check = (call, name, value) => check.integer(call, name, value, 0, 15);
const key: Check = (call, name, value) =>
  typeof value === 'string' ? value : check.integer(call, name, value, 0);
const control: Check = (call, name, value) =>
  typeof value === 'number'
    ? check.between(call, name, value, 0, 1)
    : check.oneOf(call, name, value, ACTIONS);
const readingName: Check = (call, name, value) => check.oneOf(call, name, value, Object.keys(FIRST_READINGS));
const reading: Check = (call, name, value) =>
  typeof value === 'string' || typeof value === 'boolean' ? value : number(call, name, value);

const savedValues: Check = (call, name, value) => freezeData(call, name, check.object(call, name, value));

/** The longest text in one event, or in a line that is being edited. */
export const MAX_TYPED = 4096;
const typed: Check = (call, name, value) => {
  check.limit(call, 'characters', check.string(call, name, value).length, MAX_TYPED);
  return value;
};

const KEY: FieldSpec[] = [['code', check.nonEmpty]];
const POINTER: FieldSpec[] = [
  ['x', number],
  ['y', number],
  ['pointerId', whole, 0],
  ['button', whole, 0],
];

/** The fields of each type, in the order that replay files write them. */
export const EVENT_FIELDS: Readonly<Record<GameEvent['type'], readonly FieldSpec[]>> = {
  keydown: KEY,
  keyup: KEY,
  pointerdown: POINTER,
  pointermove: POINTER,
  pointerup: POINTER,
  pointercancel: POINTER.slice(0, 3),
  pointerleave: POINTER.slice(2, 3),
  wheel: [
    ['deltaY', number, 0],
    ['deltaX', number, 0],
  ],
  gamepad: [
    ['buttons', listOf(level), []],
    ['axes', listOf(level), []],
    ['index', padIndex, 0],
  ],
  blur: [],
  text: [['text', typed]],
  edit: [
    ['text', typed],
    ['start', whole, -1],
    ['end', whole, -1],
  ],
  fullscreen: [['on', check.boolean]],
  message: [
    ['name', check.nonEmpty],
    ['data', freezeData, null],
  ],
  animator: [
    ['id', whole],
    ['input', control],
  ],
  'set-field': [
    ['id', whole],
    ['component', check.nonEmpty],
    ['field', check.nonEmpty],
    ['value', freezeData],
  ],
  'set-state': [
    ['path', listOf(key)],
    ['value', freezeData],
  ],
  fonts: [],
  loop: [
    ['name', readingName],
    ['value', reading],
  ],
  saved: [
    ['values', savedValues],
    ['use', whole, 0],
  ],
  stored: [
    ['ok', check.boolean],
    ['use', whole, 0],
  ],
};

export const EVENT_TYPES = Object.keys(EVENT_FIELDS) as GameEvent['type'][];
export const DEVICE_TYPES = EVENT_TYPES.slice(0, EVENT_TYPES.indexOf('message'));
const COMMAND_TYPES = EVENT_TYPES.slice(EVENT_TYPES.indexOf('animator'));

export const isCommand = (event: GameEvent): event is Command => COMMAND_TYPES.includes(event.type);

/** A checked copy with every field filled in. */
export function toEvent(call: string, given: object, types: readonly GameEvent['type'][]): GameEvent {
  const source = check.object(call, 'the event', given) as Record<string, unknown>;
  const type = check.oneOf(call, 'the type', source.type, types);
  const fields = EVENT_FIELDS[type];
  check.options(call, source, ['type', ...fields.map(([name]) => name)]);
  const event: Record<string, unknown> = { type };
  for (const [name, checked, omitted] of fields)
    event[name] = checked(call, name, source[name] === undefined ? omitted : source[name]);
  return event as GameEvent;
}
