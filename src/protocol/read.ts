// The checked readers. Each gives a message that is what its type says, or throws a `Refusal`, and never anything else.
import {
  MAX_DIGESTS,
  MAX_MESSAGE_BYTES,
  MAX_NAME,
  MAX_PLAYERS,
  MAX_ROOM_MESSAGE_BYTES,
  MAX_ROWS,
  MAX_TICK_RATE,
  MAX_TICKS,
} from './limits.js';
import { PROTOCOL_VERSION } from './messages.js';
import type { ClientMessage, GameTerms, Hello, RoomMessage, Welcome } from './messages.js';
import { checkRow } from './read-row.js';
import { refuse } from './refusal.js';
import { COUNT, fields, FINITE, items, must, NAME, optional, orNull, PARAMS } from './values.js';
import { parse, quote, RECORD, text, whole } from './values.js';
import type { Rule } from './values.js';

const TICK = whole(0, MAX_TICKS);
const STRIDE = whole(1, MAX_TICKS);
const PLAYER = whole(0, MAX_PLAYERS - 1);
const DIGEST = whole(-0x80000000, 0xffffffff);
const ENTRY: Rule = [
  `an array of a tick, a player and 1 to ${MAX_ROWS} rows`,
  (value) => Array.isArray(value) && value.length > 2 && value.length <= 2 + MAX_ROWS,
];

const TERMS: Record<keyof GameTerms, Rule> = {
  name: NAME,
  version: text(0, MAX_NAME),
  players: whole(1, MAX_PLAYERS),
  tickRate: [
    `a number above 0, and at most ${MAX_TICK_RATE}`,
    (value) => typeof value === 'number' && value > 0 && value <= MAX_TICK_RATE,
  ],
};

const HELLO: Record<keyof Hello, Rule> = {
  protocol: COUNT,
  revision: optional(COUNT),
  room: NAME,
  game: RECORD,
  params: PARAMS,
  password: optional(text(0, MAX_NAME)),
  spectator: optional(['true or false', (value) => typeof value === 'boolean']),
  secret: optional(text(0, MAX_NAME)),
  resume: optional([
    "a room's id and a number of entries",
    (value) => Array.isArray(value) && value.length === 2 && NAME[1](value[0]) && COUNT[1](value[1]),
  ]),
};

const WELCOME: Record<keyof Welcome, Rule> = {
  id: NAME,
  player: orNull(PLAYER),
  secret: orNull(NAME),
  seed: whole(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  params: PARAMS,
  tick: TICK,
  grace: TICK,
  hold: optional(COUNT),
};

/** Checks a hello that has been parsed. Its version comes first, since another version may have other fields. */
export function readHello(value: unknown): Hello {
  const { protocol } = fields<Pick<Hello, 'protocol'>>('The hello', value, { protocol: COUNT });
  if (protocol !== PROTOCOL_VERSION)
    refuse(
      'protocol',
      `The server has protocol version ${PROTOCOL_VERSION}, and the client ${protocol}. Update the older one.`,
    );
  const hello = fields<Hello>('The hello', value, HELLO);
  return { ...hello, game: fields<GameTerms>('The game', hello.game, TERMS) };
}

/** Reads what a client has sent. Anything but a string stands for a binary frame. */
export function readClientMessage(data: unknown): ClientMessage {
  const message = parse(data, MAX_MESSAGE_BYTES);
  switch (message[0]) {
    case 'i':
      items(message, 2, 1 + MAX_ROWS);
      must('The tick', message[1], COUNT);
      for (let i = 2; i < message.length; i++) checkRow(message[i]);
      break;
    case 'h':
      items(message, 3, 2 + MAX_DIGESTS);
      must('The tick', message[1], TICK);
      must('The step between digests', message[2], STRIDE);
      for (let i = 3; i < message.length; i++) must('A digest', message[i], DIGEST);
      break;
    case 'p':
      items(message, 1);
      must('The stamp', message[1], FINITE);
      break;
    case 'ready':
      items(message, 1);
      must('The digest', message[1], DIGEST);
      break;
    case 'bye':
      items(message, 0);
      break;
    case 'hello':
      items(message, 1);
      return ['hello', readHello(message[1])];
    default:
      refuse('invalid', `A client has no message of the kind ${quote(message[0])}.`);
  }
  return message as unknown as ClientMessage;
}

function checkEntry(value: unknown): void {
  must('An entry', value, ENTRY);
  const entry = value as unknown[];
  must("An entry's tick", entry[0], TICK);
  must("An entry's player", entry[1], PLAYER);
  for (let i = 2; i < entry.length; i++) checkRow(entry[i], true);
}

/** Reads what a room has sent. Anything but a string stands for a binary frame. */
export function readRoomMessage(data: unknown): RoomMessage {
  const message = parse(data, MAX_ROOM_MESSAGE_BYTES);
  switch (message[0]) {
    case 'l':
      must('The confirmed tick', message[1], TICK);
      for (let i = 2; i < message.length; i++) checkEntry(message[i]);
      break;
    case 'p':
      items(message, 1);
      must('The stamp', message[1], FINITE);
      break;
    case 'desync':
      items(message, 1);
      must('The tick', message[1], TICK);
      break;
    case 'refused':
      items(message, 2);
      must('The code', message[1], NAME);
      must('The reason', message[2], text(0, 2000));
      break;
    case 'welcome':
      items(message, 1);
      return ['welcome', fields<Welcome>('The welcome', message[1], WELCOME)];
    default:
      refuse('invalid', `A room has no message of the kind ${quote(message[0])}.`);
  }
  return message as unknown as RoomMessage;
}
