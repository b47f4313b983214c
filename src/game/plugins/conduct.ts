// The seams for a plugin that gives a game several players, and for one that runs it by a clock other than the loop's.
import type { Snapshot } from '../../history/history.js';
import type { Data } from '../../input/data.js';
import type { GameInput } from '../../input/events.js';

/** What comes to a game from outside: from its devices, or by `game.send`. */
export type Incoming = Required<GameInput> | { type: 'message'; name: string; data: Data };

/** Runs a game in place of its loop. */
export interface Conductor {
  /** Whose screen this is, or `null` for a spectator's. */
  readonly seat?: number | null;
  /** Gets all that comes from outside, which then reaches the game only through `run`. */
  take(event: Incoming): void;
  /** Called in place of `loop.advance`'s own work. Returns how far time is into the next tick, from 0 to 1. */
  advance(ms: number): number;
}

/** What a conductor can do with its game. */
export interface Conduct {
  /**
   * Runs one tick, in which these messages arrive. A sound that an earlier run of it has played is not played again,
   * and what it emits waits for `confirm`. A `quiet` one plays and emits nothing.
   */
  run(messages: readonly (readonly [name: string, data: Data])[], quiet: boolean): void;
  save(): Snapshot;
  /** Goes back to that moment, and forgets the ticks since. */
  load(moment: Snapshot): void;
  /** Says that the ticks before this one will not be run again. */
  confirm(tick: number): void;
  /** Sums up the game's state, alike on every machine. */
  digest(): number;
}
