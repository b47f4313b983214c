import type { Data } from 'escapement';
import type { Entry, Row } from '../../../protocol/messages.js';
import { JOIN, LEAVE } from '../../../protocol/rows.js';
import { MESSAGE } from '../players.js';
import { Held } from './held.js';

export const rowsOf = (entry: Entry): Row[] => entry.slice(2) as Row[];

/** The input of the ticks that may yet be run: what the room has sent, and our own that it has not answered. */
export class Ledger {
  /** The room has sent all entries before this tick. */
  sealed = 0;
  /** How many entries of the room's log have come. */
  received = 0;
  /** The first tick whose input has changed since this was last reset. */
  changed = Infinity;
  /** The tick of our own last entry. Input must not go before it. */
  lastOwn = 0;
  /** Our own input that the room has not answered yet, where we expect it. */
  guesses: Entry[] = [];
  /** What our player holds at the end of the room's log. */
  readonly held = new Held();
  private readonly entries = new Map<number, Entry[]>();

  constructor(private readonly player: number | null) {}

  guess(entry: Entry): void {
    this.guesses.push(entry);
    this.lastOwn = entry[0];
    this.doubt(entry[0]);
  }

  /** Takes back the input that was lost with a connection. */
  dropGuesses(): Row[] {
    const lost = this.guesses.splice(0);
    for (const [tick] of lost) this.doubt(tick);
    return lost.flatMap(rowsOf);
  }

  learn(sealed: number, entries: readonly Entry[]): void {
    for (const entry of entries) {
      const [tick, player] = entry;
      const others = this.entries.get(tick);
      if (others) others.push(entry);
      else this.entries.set(tick, [entry]);
      if (player === this.player) this.learnOwn(entry);
      else this.doubt(tick);
    }
    this.received += entries.length;
    this.sealed = Math.max(this.sealed, sealed);
    // The room will put these off, so they are put off here at once.
    this.guesses.forEach((guess, i) => {
      if (guess[0] >= this.sealed) return;
      this.doubt(guess[0]);
      this.guesses[i] = [this.sealed, guess[1], ...rowsOf(guess)];
    });
  }

  /** That tick will not be run again. */
  forget(tick: number): void {
    this.entries.delete(tick);
  }

  messagesOf(tick: number): [string, Data][] {
    const messages: [string, Data][] = tick === 0 ? [[MESSAGE, null]] : [];
    const entries = this.guesses.filter((guess) => guess[0] === tick);
    for (const entry of [...(this.entries.get(tick) ?? []), ...entries].sort((a, b) => a[1] - b[1]))
      for (const row of rowsOf(entry)) messages.push([MESSAGE, [entry[1], row]]);
    return messages;
  }

  private learnOwn(entry: Entry): void {
    const [tick, , [type]] = entry;
    const guess = type === JOIN || type === LEAVE ? undefined : this.guesses.shift();
    if (JSON.stringify(guess) !== JSON.stringify(entry)) this.doubt(Math.min(tick, guess?.[0] ?? tick));
    this.lastOwn = Math.max(this.lastOwn, tick);
    for (const row of rowsOf(entry)) this.held.apply(row);
  }

  private doubt(tick: number): void {
    this.changed = Math.min(this.changed, tick);
  }
}
