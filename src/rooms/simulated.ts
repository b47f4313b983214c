import { Random } from '../math/random.js';
import { Lobby } from './lobby.js';
import { Route } from './simulated-route.js';
import type { Carrier, Tap } from './simulated-route.js';

/** The lobby is updated at least this often, as a server's timer would. */
const UPDATE_MS = 20;

/** A lobby and the ways to it, in one process and on a clock of their own. One seed gives one course of events. */
export class SimulatedNetwork implements Carrier {
  /** In milliseconds. */
  now = 0;
  readonly lobby: Lobby;
  /** Called for each new connection, to listen in at the room's end of it. */
  tap: (() => Tap) | undefined = undefined;
  private readonly random: Random;
  /** The latest first, so that the next to happen is popped. */
  private readonly agenda: { readonly at: number; readonly happen: () => void }[] = [];
  private secrets = 0;

  /** `seed` is also that of every room. */
  constructor(seed = 1) {
    this.random = new Random(seed);
    this.lobby = new Lobby({
      now: () => this.now,
      secret: () => `secret-${++this.secrets}`,
      seed: () => seed,
    });
  }

  /** One client's way to the lobby. Each message takes `delay` milliseconds, and up to `jitter` more. */
  route(delay: number | (() => number), jitter = 0): Route {
    const least = typeof delay === 'number' ? () => delay : delay;
    return new Route(this, () => least() + this.random.float() * jitter);
  }

  /** A stand-in for the class `WebSocket`, on a route of its own. */
  socketClass(delay: () => number): Route['WebSocket'] {
    return this.route(delay).WebSocket;
  }

  /** Things that are set for the same time happen in the order in which they were set. */
  schedule(at: number, happen: () => void): void {
    const { agenda } = this;
    let [low, high] = [0, agenda.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (agenda[middle].at > at) low = middle + 1;
      else high = middle;
    }
    agenda.splice(low, 0, { at, happen });
  }

  advance(ms: number): void {
    const { agenda } = this;
    const end = this.now + ms;
    do {
      const until = Math.min(end, this.now + UPDATE_MS);
      while (agenda.length > 0 && agenda[agenda.length - 1].at <= until) {
        const { at, happen } = agenda.pop()!;
        this.now = Math.max(this.now, at);
        happen();
      }
      this.now = until;
      this.lobby.update();
    } while (this.now < end);
  }
}
