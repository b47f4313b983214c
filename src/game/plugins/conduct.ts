// The seams for a plugin that gives a game several players, and for one that runs it by a clock other than the loop's.
import type { EscapementError } from '../../errors/error.js';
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
  /** Called as the game is disposed of. */
  close?(): void;
}

/** What a conductor can do with its game. Its work in a frame lies between `begin` and `confirm`. */
export interface Conduct {
  /** Roughly what `digest` costs, in words of hashing. */
  readonly digestCost: number;
  /** Returns whether the game has been changed from outside since the last `confirm`, which a `load` undoes. */
  begin(): boolean;
  /**
   * Runs one tick, in which these messages arrive. A sound that an earlier run of it has played is not played again,
   * and what it emits waits for `confirm`. A `silent` one plays no sound, and a `quiet` one emits nothing either.
   * After an error, `load` a moment or `stop`.
   */
  run(messages: readonly (readonly [name: string, data: Data])[], hearing: 'live' | 'silent' | 'quiet'): void;
  /** Gives nothing while an animator is mid-run, since a generator cannot be copied. */
  save(): Snapshot | undefined;
  /** Goes back to that moment, and forgets the ticks since. */
  load(moment: Snapshot): void;
  /** Says that the ticks before this moment, or with none before the present, will not be run again. The game's replay ends there. */
  confirm(moment: Snapshot | undefined): void;
  /** Tells the page what the confirmed ticks have emitted. */
  deliver(): void;
  /** Shows the loop as stopped, by that error if there is one. */
  stop(error: EscapementError | null): void;
  /** Sums up the game's state, alike on every machine. */
  digest(): number;
}
