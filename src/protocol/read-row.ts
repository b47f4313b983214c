// A row goes into everyone's game, so nothing may pass here that the engine would refuse.
import { MAX_COORDINATE, MAX_TEXT } from './limits.js';
import { refuse } from './refusal.js';
import { LEAVE, ROW_TYPES } from './rows.js';
import { between, DATA, must, NAME, optional, text, whole } from './values.js';
import type { Rule } from './values.js';

const COORDINATE = between(-MAX_COORDINATE, MAX_COORDINATE);
const ID = optional(whole(-1, 0x7fffffff));
const LEVELS = optional([
  'at most 64 numbers from -1 to 1',
  (value) =>
    Array.isArray(value) &&
    value.length <= 64 &&
    value.every((level) => typeof level === 'number' && level >= -1 && level <= 1),
]);

const FIELDS: Readonly<Record<string, Rule>> = {
  code: NAME,
  x: COORDINATE,
  y: COORDINATE,
  pointerId: ID,
  button: ID,
  axes: LEVELS,
  buttons: LEVELS,
  index: optional(whole(0, 15)),
  deltaY: optional(COORDINATE),
  deltaX: optional(COORDINATE),
  text: text(0, MAX_TEXT),
  start: ID,
  end: ID,
  // The plugin's own messages say whose input they are, so with them a client could speak for another seat.
  name: [
    `${NAME[0]}, other than "net" and "net:…"`,
    (value) => NAME[1](value) && !/^net(:|$)/.test(value as string),
  ],
  data: optional(DATA),
};
const ARRAY: Rule = ['an array', Array.isArray];
const TYPE = whole(0, ROW_TYPES.length - 1);

/** Throws a `Refusal` unless this is a row that a client may send or, with `fromRoom`, that a log may hold. */
export function checkRow(given: unknown, fromRoom = false): void {
  must('A row', given, ARRAY);
  const row = given as unknown[];
  must("A row's type", row[0], TYPE);
  const names = ROW_TYPES[row[0] as number];
  if (!fromRoom && (row[0] as number) <= LEAVE)
    refuse('invalid', `Only the room may write a ${names[0]} row.`);
  if (row.length > names.length) refuse('invalid', `A ${names[0]} row has too many fields.`);
  for (let i = 1; i < names.length; i++)
    must(`The ${names[i]} of a ${names[0]} row`, row[i], FIELDS[names[i]]);
}
