import { DEFAULT_LIMITS } from './limits.js';
import type { Attendant } from './link.js';
import type { Lobby } from './lobby.js';
import { ABNORMAL, NO_CODE, SimulatedSocket } from './simulated-socket.js';
import type { Wire } from './simulated-socket.js';

/** Listens in at the room's end of one connection. */
export interface Tap {
  received(text: string): void;
  sent(text: string): void;
}

/** What a route needs of its network. */
export interface Carrier {
  readonly now: number;
  readonly lobby: Lobby;
  readonly tap: (() => Tap) | undefined;
  schedule(at: number, happen: () => void): void;
}

/** One client's way to a lobby, which all its connections share, with their troubles. */
export class Route {
  /** Stands in for the class `WebSocket`. */
  readonly WebSocket: new (url: string) => SimulatedSocket;
  /** How many connections have been tried. */
  attempts = 0;
  /** How many characters the client has sent. */
  sent = 0;
  private stalledUntil = 0;
  private outage = { until: 0, silent: false };
  /** For each connection, the function that breaks it. */
  private readonly connections = new Set<(silent: boolean) => void>();

  constructor(
    private readonly network: Carrier,
    private readonly delay: () => number,
  ) {
    const connect = (socket: SimulatedSocket): Wire => this.connect(socket);
    this.WebSocket = class extends SimulatedSocket {
      /** A client times its rates, round trips, silences and retries by this, in place of the real clock. */
      static readonly now = (): number => network.now;

      constructor(url: string) {
        super(url, connect);
      }
    };
  }

  /** Nothing arrives for a time, either way, and then all of it does. */
  stall(ms: number): void {
    this.stalledUntil = Math.max(this.stalledUntil, this.network.now + ms);
  }

  /**
   * Breaks its connections, and loses what is on the way. For `ms`, new ones fail. Neither end is told of a
   * `silent` cut until a server's pings would give up, and a new connection hangs until the cut is over.
   */
  cut(ms = 0, silent = false): void {
    this.outage = { until: this.network.now + ms, silent };
    for (const sever of [...this.connections]) sever(silent);
  }

  /** One direction of a connection, in which nothing overtakes. */
  private lane(isBroken: () => boolean): (arrive: () => void) => void {
    const { network } = this;
    const waiting: (() => void)[] = [];
    let last = 0;
    const next = (): void => {
      if (network.now < this.stalledUntil) network.schedule(this.stalledUntil, next);
      else if (!isBroken()) waiting.shift()!();
    };
    return (arrive) => {
      if (isBroken()) return;
      waiting.push(arrive);
      network.schedule((last = Math.max(last, network.now + this.delay())), next);
    };
  }

  private connect(socket: SimulatedSocket): Wire {
    const { network, outage } = this;
    const tap = network.tap?.();
    let attendant: Attendant | undefined;
    let broken = false;
    const [up, down] = [this.lane(() => broken), this.lane(() => broken)];
    const endClient = (code = ABNORMAL, reason = ''): void => {
      this.connections.delete(sever);
      socket.dispatch({ type: 'close', code, reason, wasClean: code !== ABNORMAL });
    };
    const endRoom = (): void => {
      const ended = attendant;
      attendant = undefined;
      ended?.closed();
    };
    const sever = (silent: boolean): void => {
      broken = true;
      const noticed = network.now + (silent ? DEFAULT_LIMITS.idleSeconds * 1000 : 0);
      for (const end of [endClient, endRoom]) network.schedule(noticed, end);
    };
    const accept = (): void => {
      let open = true;
      down(() => socket.dispatch({ type: 'open' }));
      attendant = network.lobby.connect({
        send(data) {
          if (!open) return;
          tap?.sent(data);
          down(() => socket.dispatch({ type: 'message', data }));
        },
        close(code: number = NO_CODE, reason = '') {
          if (!open) return;
          open = false;
          down(() => endClient(code, reason));
          network.schedule(network.now, endRoom);
        },
      });
    };

    this.attempts++;
    this.connections.add(sever);
    if (network.now >= outage.until) up(accept);
    else if (outage.silent) network.schedule(outage.until, () => up(accept));
    else down(endClient);
    return {
      send: (text) => {
        this.sent += text.length;
        up(() => {
          if (attendant) tap?.received(text);
          attendant?.receive(text);
        });
      },
      close: (code, reason) =>
        up(() => {
          down(() => endClient(code, reason));
          endRoom();
        }),
      abort: () => sever(false),
    };
  }
}
