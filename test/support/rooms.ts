import { readRoomMessage } from '../../src/protocol/read.js';
import { Lobby } from '../../src/rooms/lobby.js';

export const GAME = { name: 'dots', version: '', players: 2, tickRate: 60 };
export const hello = (more = {}) => ['hello', { protocol: 1, room: 'a', game: GAME, params: {}, ...more }];
export const KEY = [2, 'KeyA'];

/** A lobby on a clock of its own, whose clients are spoken for by the test. All that it says must pass the reader. */
export class Hall {
  now = 0;

  constructor(limits = {}) {
    let secrets = 0;
    this.lobby = new Lobby(
      { now: () => this.now, secret: () => `secret-${++secrets}`, seed: () => 7 },
      limits,
    );
  }

  get room() {
    return this.lobby.rooms.get('a');
  }

  pass(ms, step = 25) {
    for (const end = this.now + ms; this.now < end; this.lobby.update())
      this.now = Math.min(end, this.now + step);
  }

  connect() {
    const guest = {
      heard: [],
      open: true,
      backlog: 0,
      /** Whether what it is sent piles up. */
      stuck: false,
      of: (kind) => guest.heard.filter(([each]) => each === kind),
      get welcome() {
        return guest.of('welcome')[0]?.[1];
      },
      get refusal() {
        return guest.of('refused')[0]?.slice(1).join(': ');
      },
      get log() {
        return guest.of('l').flatMap((message) => message.slice(2));
      },
      raw: (data) => (attendant.receive(data), guest),
      say: (...message) => guest.raw(JSON.stringify(message)),
      cut() {
        guest.open = false;
        attendant.closed();
      },
    };
    const attendant = this.lobby.connect({
      send(text) {
        if (!guest.open) throw new Error(`${text} was sent on a closed link.`);
        if (guest.stuck) guest.backlog += text.length;
        try {
          guest.heard.push(readRoomMessage(text));
        } catch (cause) {
          throw new Error(`The room said ${text}`, { cause });
        }
      },
      close: () => void (guest.open = false),
      backlog: () => guest.backlog,
    });
    return guest;
  }

  enter(more) {
    return this.connect().say(...hello(more));
  }

  join(more) {
    return this.enter(more).say('ready', 1);
  }
}

/** What a client relies on: no entry before a tick that was confirmed, and no tick that goes back. */
export function brokenPromise({ heard }) {
  let confirmed = 0;
  const last = new Map();
  for (const [kind, next, ...entries] of heard) {
    if (kind !== 'l') continue;
    for (const [tick, player] of entries) {
      if (tick < confirmed) return `an entry for tick ${tick} came after ${confirmed} was confirmed`;
      if (tick < last.get(player)) return `player ${player} went back to tick ${tick}`;
      last.set(player, tick);
    }
    if (next < confirmed) return `the confirmed tick went back to ${next}`;
    confirmed = next;
  }
  return undefined;
}
