// What a client and its room say to each other. Each message is one JSON array, whose first item is its kind.
// This folder imports nothing, so that a server and a page can both use it.

export const PROTOCOL_VERSION = 1;
/** Counts the additions to that version. A room makes use of one only when a hello asks, and older rooms never do. */
export const PROTOCOL_REVISION = 1;

export type Json =
  null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };

/** One event of one player: its place in `ROW_TYPES`, and then its fields. */
export type Row = readonly [type: number, ...fields: Json[]];

/** A line of a room's log. Its tick is final. Within a tick, lines count by player, and then in the log's order. */
export type Entry = readonly [tick: number, player: number, ...rows: Row[]];

/** All who share a room must agree on these. */
export interface GameTerms {
  readonly name: string;
  readonly version: string;
  readonly players: number;
  readonly tickRate: number;
}

export interface Hello {
  readonly protocol: number;
  /** The latest additions that the client knows. Default: 0. */
  readonly revision?: number;
  readonly room: string;
  readonly game: GameTerms;
  /** Those of whoever makes the room become the room's. */
  readonly params: { readonly [name: string]: Json | undefined };
  /** Set by whoever makes the room, it makes that private. */
  readonly password?: string;
  readonly spectator?: boolean;
  /** Regains a seat. */
  readonly secret?: string;
  /** For a client that comes back: the room's `id`, and how many entries of its log it has. */
  readonly resume?: readonly [id: string, entries: number];
}

export interface Welcome {
  /** Tells the room from an earlier one of the same name. */
  readonly id: string;
  /** `null` for a spectator. */
  readonly player: number | null;
  readonly secret: string | null;
  readonly seed: number;
  readonly params: Hello['params'];
  /** The confirmed tick, for a measure of progress. */
  readonly tick: number;
  /** How many ticks the room's clock is ahead of what it has confirmed: the time that input has to arrive in. */
  readonly grace: number;
  /** From revision 1: the most seconds for which a seat is held after a cut, with the time that it takes to notice one. */
  readonly hold?: number;
}

export type ClientMessage =
  | readonly ['hello', Hello]
  /** It has the game, whose digest at tick 0 is this, and has caught up. Only now does a player join. */
  | readonly ['ready', digest: number]
  /** Input. The room puts off what comes too late, and answers each of these with exactly one entry. */
  | readonly ['i', tick: number, ...rows: Row[]]
  /** The digests of confirmed ticks: `tick`, `tick + every` and so on. */
  | readonly ['h', tick: number, every: number, ...digests: number[]]
  | readonly ['p', stamp: number]
  /** It leaves for good, and frees its seat. */
  | readonly ['bye'];

export type RoomMessage =
  | readonly ['welcome', Welcome]
  /** More of the log, after which every entry before the tick `confirmed` has been sent. */
  | readonly ['l', confirmed: number, ...entries: Entry[]]
  | readonly ['p', stamp: number]
  /** Two clients' digests differ at this tick. */
  | readonly ['desync', tick: number]
  /** The last message: why it is turned away or dropped. Most codes are final. */
  | readonly ['refused', code: string, reason: string];
