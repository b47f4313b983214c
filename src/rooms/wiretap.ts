import type { ClientMessage, Entry, RoomMessage, Welcome } from '../protocol/messages.js';
import type { Tap } from './simulated-route.js';

/** One room's log, pieced together from what the room sends, and so without trust in any client. */
export class Wiretap {
  readonly log: Entry[] = [];
  /** The log is complete before this tick. */
  confirmed = 0;
  /** The first that was sent. */
  welcome: Welcome | undefined = undefined;

  /** For the `tap` of a simulated network. */
  readonly tap = (): Tap => {
    let at: number | undefined;
    return {
      received: (text) => {
        if (at !== undefined) return;
        const message = JSON.parse(text) as ClientMessage;
        at = (message[0] === 'hello' && message[1].resume?.[1]) || 0;
      },
      sent: (text) => {
        const message = JSON.parse(text) as RoomMessage;
        if (message[0] === 'welcome') this.welcome ??= message[1];
        if (message[0] !== 'l' || at === undefined) return;
        const [, confirmed, ...entries] = message;
        for (const entry of entries) this.log[at++] ??= entry;
        this.confirmed = Math.max(this.confirmed, confirmed);
      },
    };
  };
}
