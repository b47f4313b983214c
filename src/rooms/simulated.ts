import { Lobby } from './lobby.js';
import type { Attendant } from './link.js';

/** A lobby and the way to it, in one process and on a clock of their own. */
export class SimulatedNetwork {
  now = 0;
  readonly lobby: Lobby;
  private queue: { at: number; deliver: () => void }[] = [];
  private secrets = 0;

  constructor(seed = 1) {
    this.lobby = new Lobby({
      now: () => this.now,
      secret: () => `secret-${++this.secrets}`,
      seed: () => seed,
    });
  }

  /** A stand-in for the class `WebSocket`, each of whose messages takes `delay()` milliseconds, and stays in order. */
  socketClass(delay: () => number): new (url: string) => object {
    const { lobby } = this;
    const lane = (): ((deliver: () => void) => void) => {
      let last = 0;
      return (deliver) => void this.queue.push({ at: (last = Math.max(last, this.now + delay())), deliver });
    };
    return class {
      onopen?: () => void;
      onmessage?: (event: { data: string }) => void;
      onclose?: () => void;
      private readonly up = lane();
      private readonly down = lane();
      private readonly attendant: Attendant = lobby.connect({
        send: (data) => this.down(() => this.onmessage?.({ data })),
        close: () => this.down(() => this.onclose?.()),
      });

      constructor() {
        this.down(() => this.onopen?.());
      }

      send(text: string): void {
        this.up(() => this.attendant.receive(text));
      }

      close(): void {
        this.up(() => this.attendant.closed());
      }
    };
  }

  advance(ms: number): void {
    this.now += ms;
    const due = this.queue.filter(({ at }) => at <= this.now).sort((a, b) => a.at - b.at);
    this.queue = this.queue.filter(({ at }) => at > this.now);
    for (const { deliver } of due) deliver();
    this.lobby.update();
  }
}
