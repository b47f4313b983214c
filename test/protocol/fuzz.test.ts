import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EVENT_TYPES, toEvent as toEngineEvent } from '../../src/input/events.js';
import { byteLength } from '../../src/protocol/limits.js';
import { readClientMessage, readRoomMessage } from '../../src/protocol/read.js';
import { Refusal } from '../../src/protocol/refusal.js';
import { toEvent, toRow } from '../../src/protocol/rows.js';
import { Random } from '../../src/math/random.js';
import { brokenPromise, GAME, Hall, hello, KEY } from '../support/rooms.js';

const ROWS = [
  { type: 'keydown', code: 'KeyA' },
  { type: 'keyup', code: 'KeyA' },
  { type: 'pointermove', x: 1.5, y: -2 },
  { type: 'pointerdown', x: 1, y: 2, pointerId: 3, button: 2 },
  { type: 'pointerup', x: 1, y: 2, button: -1 },
  { type: 'pointercancel', x: 1, y: 2 },
  { type: 'pointerleave' },
  { type: 'gamepad', axes: [0.5, -1], buttons: [1], index: 2 },
  { type: 'wheel', deltaY: 3, deltaX: 1 },
  { type: 'blur' },
  { type: 'text', text: 'a' },
  { type: 'edit', text: 'é', start: 0, end: 1 },
  { type: 'message', name: 'network', data: JSON.parse('{"__proto__":[1,{"a":null}]}') },
].map((event) => toRow(toEngineEvent('test', event, EVENT_TYPES)));
const FROM_CLIENT = [
  ...ROWS.map((row) => ['i', 5, row]),
  hello({ password: 'x', secret: 'y', resume: ['z', 1], spectator: false, params: { a: [1] } }),
  ['ready', -1],
  ['h', 0, 15, 1, 2],
  ['p', 1.5],
  ['bye'],
];
const FROM_ROOM = [
  ...ROWS.map((row) => ['l', 5, [6, 1, [0], row]]),
  ['welcome', { id: 'a', player: 0, secret: 'b', seed: 1, params: {}, tick: 0, grace: 12 }],
  ['p', 1],
  ['desync', 15],
  ['refused', 'full', 'No.'],
];
const ODD = [
  ...'null true 0 -0 1 -1 -2 2 14 15 16 0.5 1e9 1e20 1e308 1e999 2147483648 "" "1" "net" "\\ud800" [] [[]] [2] [null] [1e999]'.split(
    ' ',
  ),
  ...[
    '{}',
    '{"toString":1}',
    '{"length":1}',
    '"__proto__"',
    `"${'x'.repeat(4097)}"`,
    `[${Array(65).fill(0)}]`,
  ],
  ...[33, 70, 500].map((depth) => '['.repeat(depth) + ']'.repeat(depth)),
];

const pick = (random, list) => list[Math.floor(random.float() * list.length)];

/** A message with one value replaced, added or left out, or with one character changed. */
function spoil(random, message) {
  const copy = JSON.parse(JSON.stringify(message));
  const places = [];
  (function visit(node) {
    if (Array.isArray(node)) places.push([node, node.length]);
    for (const [key, value] of Object.entries(node)) {
      places.push([node, key]);
      if (value instanceof Object) visit(value);
    }
  })(copy);
  const [node, key] = pick(random, places);
  const way = random.float();
  if (way < 0.1 && Array.isArray(node)) node.splice(key, 1);
  else if (way < 0.9) node[key] = '@';
  const text = JSON.stringify(copy).replace('"@"', pick(random, ODD));
  const at = Math.floor(random.float() * text.length);
  return way < 0.9 ? text : text.slice(0, at) + pick(random, [...'[]{},"0e-\\', '']) + text.slice(at + 1);
}

const expectPlayable = (rows) => {
  for (const row of rows) if (row[0] > 1) toEngineEvent('test', toEvent(row), EVENT_TYPES);
};

test.each([
  ['client', readClientMessage, FROM_CLIENT, (message) => (message[0] === 'i' ? message.slice(2) : [])],
  [
    'room',
    readRoomMessage,
    FROM_ROOM,
    (message) => (message[0] === 'l' ? message.slice(2).flatMap((entry) => entry.slice(2)) : []),
  ],
])("a %s's message is refused, or has only what the engine takes", (_, read, samples, rowsOf) => {
  for (const sample of samples) expect(read(JSON.stringify(sample))).toEqual(sample);
  const random = new Random(1);
  let accepted = 0;
  for (let i = 0; i < 2500; i++) {
    let message;
    try {
      message = read(spoil(random, pick(random, samples)));
    } catch (error) {
      if (!(error instanceof Refusal) || error.message.length > 600) throw error;
      continue;
    }
    accepted++;
    expectPlayable(rowsOf(message));
    expectPlayable(rowsOf(read(JSON.stringify(message))));
  }
  expect(accepted).toSatisfy((count) => count > 200 && count < 1250);
});

test('bytes are counted as Node counts them', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => byteLength(text) === Buffer.byteLength(text)),
    { seed: 1 },
  );
});

test.each([1, 2])('whatever others say, a player keeps its seat and a sound log (seed %i)', (seed) => {
  const random = new Random(seed);
  const hall = new Hall({ holdSeconds: 0.3, readySeconds: 1 });
  const game = { ...GAME, players: 4 };
  const honest = hall.join({ game });
  const guests = [];
  const sent = [];
  for (let i = 0; i < 700; i++) {
    const open = guests.filter((guest) => guest.open);
    const guest = pick(random, open);
    const way = random.float();
    const secret = pick(random, guests.slice(-8))?.welcome?.secret ?? undefined;
    if (!guest || way < 0.15)
      guests.push(hall.join(pick(random, [{ game }, { game, secret }, { game, spectator: true }])));
    else if (way < 0.2) guests.push(hall.connect().raw(spoil(random, hello({ game }))));
    else if (way < 0.25) guest.cut();
    else if (way < 0.4) guest.raw(spoil(random, pick(random, FROM_CLIENT)));
    else if (way < 0.6) guest.say('i', Math.floor(hall.now * 0.06 + random.float() * 125), KEY);
    else if (way < 0.7) {
      sent.push([2, `Key${i}`]);
      honest.say('i', Math.floor(hall.now * 0.06), sent.at(-1));
    } else hall.pass(random.float() * 60);
  }
  const { log } = hall.room;
  expect(honest.log).toEqual(JSON.parse(JSON.stringify(log)));
  expect(log.filter(([, player]) => player === 0).map(([, , row]) => row)).toEqual([[0], ...sent]);
  expect(log.length).toBeGreaterThan(sent.length + 50);
  const present = [];
  for (const [, player, ...rows] of log) {
    expectPlayable(rows);
    expect(Boolean(present[player])).toBe(rows[0][0] !== 0);
    present[player] = rows[0][0] !== 1;
  }
  expect([honest, ...guests].map(brokenPromise).filter(Boolean)).toEqual([]);
  for (const guest of [honest, ...guests]) guest.cut();
  hall.pass(400);
  expect(hall.lobby.rooms.size).toBe(0);
});

test('the longest text fits in a message, and the deepest nesting is refused', () => {
  expect(readClientMessage(JSON.stringify(['i', 0, [13, '\0'.repeat(4096), 0, 1]]))[0]).toBe('i');
  expect(() => readClientMessage(`["i",0,[14,"a",${'['.repeat(16_000)}${']'.repeat(16_000)}]]`)).toThrow(
    Refusal,
  );
});
