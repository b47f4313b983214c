import { Collider, createGame, Transform, Velocity } from '../../dist/index.js';
import { joinRoom, multiplayer } from '../../dist/plugins/net/index.js';
import { agree, amount, costs, race, seeded } from '../measure.js';

const [FRAME, DEPTH, SIZE] = [1000 / 60, 8, 600];
const [JOIN, KEYDOWN, KEYUP] = [0, 2, 3];

function arena(count) {
  return {
    name: 'arena',
    plugins: [multiplayer({ players: 2 })],
    setup(game) {
      const { add, random, world } = game;
      const [x, y] = [() => random.float(0, SIZE), () => random.float(-90, 90)];
      const ids = Array.from(
        { length: count },
        () => add.circle({ x: x(), y: x(), radius: 5 }).with(Velocity, { x: y(), y: y() }).with(Collider).id,
      );
      const [place, speed] = [world.columns(Transform), world.columns(Velocity)];
      game.system('bounce', () => {
        for (const id of ids) {
          if (place.x[id] < 0 || place.x[id] > SIZE) speed.x[id] = -speed.x[id];
          if (place.y[id] < 0 || place.y[id] > SIZE) speed.y[id] = -speed.y[id];
        }
      });
    },
  };
}

const entryAt = (tick) => [tick, 1, [KEYDOWN, 'KeyA'], [KEYUP, 'KeyA']];

/** Joins a room that is `age` ticks old, and whose other player's input is always as late as it can be. */
async function play(definition, age) {
  let [sealed, socket] = [age, undefined];
  const tell = (...message) => socket.onmessage({ data: JSON.stringify(message) });
  const [answers, stamps] = [[], []];
  class Scripted {
    static now = () => (sealed - age) * FRAME;
    constructor() {
      socket = Object.assign(this, { close() {} });
      queueMicrotask(() => this.onopen());
    }
    send(text) {
      const [kind, first, ...rows] = JSON.parse(text);
      if (kind === 'hello') queueMicrotask(welcome);
      if (kind === 'i') answers.push([first, 0, ...rows]);
      if (kind === 'p' && sealed === age) queueMicrotask(() => tell('p', first));
      else if (kind === 'p') stamps.push(first);
    }
  }
  function welcome() {
    tell('welcome', { id: 'r', player: 0, secret: 's', seed: 1, params: {}, tick: age, grace: DEPTH + 1 });
    tell('l', 0, [0, 0, [JOIN]], [0, 1, [JOIN]]);
    for (let tick = 0; tick < age; tick++) tell('l', tick + 1, entryAt(tick));
  }
  const match = await joinRoom(definition, 'ws://127.0.0.1', { room: 'bench', WebSocket: Scripted });
  function frame() {
    tell('l', ++sealed, entryAt(sealed), ...answers.splice(0));
    match.game.loop.advance(FRAME);
    for (const stamp of stamps.splice(0)) tell('p', stamp);
  }
  for (let i = 0; i < 300; i++) frame();
  return { match, frame };
}

const crowded = arena(200);
const plain = createGame(crowded, { seed: 1 });
const [minute, hour] = [await play(crowded, 3600), await play(crowded, 216_000)];
const before = [minute, hour].map(({ match }) => match.stats.rerunTicks);
const [rounds, calls, warmUp] = [101, 10, 10];
const times = race(
  {
    minute: minute.frame,
    hour: hour.frame,
    plain() {
      for (let i = 0; i <= DEPTH; i++) {
        plain.run(1);
        plain.snapshot();
      }
    },
  },
  { rounds, calls, warmUp },
);
[minute, hour].forEach(({ match }, i) => {
  agree('The ticks run again', DEPTH * (rounds + warmUp) * calls, match.stats.rerunTicks - before[i]);
  match.close();
});
const beside = 'nine plain ticks with snapshots';
costs('An eight-tick rollback, after a minute', times.minute, beside, times.plain, 1.5);
costs('An eight-tick rollback, after an hour', times.hour, beside, times.plain, 1.5);

const random = seeded(1);
const tilt = () => random() * 2 - 1;
const key = (i) => ({ type: i % 12 ? 'keyup' : 'keydown', code: 'ArrowRight' });
const HANDS = {
  'ten key events a second': (i) => (i % 6 ? [] : [key(i)]),
  'those keys and a moving pointer': (i) => [
    ...(i % 6 ? [] : [key(i)]),
    { type: 'pointermove', x: random() * 800, y: random() * 600 },
  ],
  'two sticks and a button': (i) => [
    { type: 'gamepad', axes: [tilt(), tilt(), tilt(), tilt()], buttons: [i % 12 < 6 ? 1 : 0] },
  ],
};
for (const [name, eventsOf] of Object.entries(HANDS)) {
  const { match, frame } = await play(arena(10), 3600);
  const sent = [];
  for (let i = 0; i < 3600; i++) {
    for (const event of eventsOf(i)) match.game.input.push(event);
    frame();
    sent.push(match.stats.bytesSent);
  }
  match.close();
  amount(
    `Sent with ${name}`,
    Math.max(...sent.slice(60).map((bytes, i) => bytes - sent[i])),
    'bytes/s',
    2000,
  );
}
