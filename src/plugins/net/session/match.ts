import type { EscapementError, Game } from 'escapement';

/** Which room to join, and how. */
export interface JoinOptions {
  /** Its name. Whoever comes first makes it. */
  readonly room: string;
  /** The class to connect with. Default: the global one, which Node 20 lacks. */
  readonly WebSocket?: new (url: string) => object;
  /** Given by whoever makes the room, it makes that private. */
  readonly password?: string;
  /** The `secret` of an earlier match, which regains its seat. */
  readonly secret?: string;
  /** Watches, without a seat. */
  readonly spectator?: boolean;
  /** Overrides some of the definition's `params`. Only those of whoever makes the room count. */
  readonly params?: object;
  /** Told how much of the room's past has been run, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Gives up joining. It does nothing to a match that has been joined. */
  readonly signal?: {
    readonly aborted: boolean;
    addEventListener(type: 'abort', listener: () => void): void;
    removeEventListener(type: 'abort', listener: () => void): void;
  };
}

/** How a match is going on this screen. */
export interface MatchStats {
  /** To the room and back, in milliseconds. */
  readonly roundTrip: number;
  /** How often the past has been corrected. */
  readonly rollbacks: number;
  /** How many ticks have been run again for that. */
  readonly rerunTicks: number;
  /** How many ticks after it is given this screen's input takes effect. */
  readonly inputDelay: number;
  /** How often the connection has been regained. */
  readonly reconnections: number;
  /** All that has been sent, with the frames of a WebSocket. */
  readonly bytesSent: number;
}

/** A place in a room. */
export interface Match<G = Game> {
  /** It takes this screen's input by `input.push`, and time by `loop.advance`. */
  readonly game: G;
  /** The index of this screen's player, or `null` for a spectator. */
  readonly player: number | null;
  /** The ticks before this one are final. */
  readonly confirmedTick: number;
  /** A lost connection is regained by itself. `'closed'` is for good. */
  readonly status: 'playing' | 'reconnecting' | 'closed';
  /** Why it has closed, unless that was by `close`. */
  readonly error: EscapementError | null;
  /** Regains this seat, as after a reload. A spectator has none. */
  readonly secret: string | null;
  /** The first tick at which two screens were found to differ, if they have been. */
  readonly desync: number | null;
  /** The figures of this moment. */
  readonly stats: MatchStats;
  /** Milliseconds added to the round trip, to try out a slow line. From 0 to 2,000. */
  addedDelay: number;
  /** Calls `listener` once, with the tick, when there is a desync. Returns the function that stops it. */
  onDesync(listener: (tick: number) => void): () => void;
  /** Calls `listener` whenever `status` has changed. Returns the function that stops it. */
  onStatus(listener: (status: Match['status']) => void): () => void;
  /** The confirmed past, as an ordinary replay. */
  exportReplay(): string;
  /** Leaves the room, and frees the seat. The game stays as it is, to be read or disposed of. */
  close(): void;
}
