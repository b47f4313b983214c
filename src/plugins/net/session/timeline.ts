import type { Conduct, Data, Game, Snapshot } from 'escapement';
import type { Entry, Row } from '../../../protocol/messages.js';
import { JOIN, LEAVE } from '../../../protocol/rows.js';
import { MESSAGE } from '../players.js';

/** Digests are taken this many ticks apart. */
export const EVERY = 15;

/** The game's ticks: those that the room has confirmed, and a prediction on top of them. */
export class Timeline {
  /** The room has sent all entries before this tick. */
  sealed = 0;
  /** The ticks before this one have been run with their final input. */
  confirmed = 0;
  /** How many entries of the room's log have come. */
  received = 0;
  rollbacks = 0;
  /** By tick, from `confirmed` on. */
  private readonly entries = new Map<number, Entry[]>();
  /** Our own input that the room has not answered yet, where we expect it. */
  private guesses: Entry[] = [];
  private readonly moments = new Map<number, Snapshot>();
  private readonly digests = new Map<number, number>();
  /** The first tick that was run with other input than it now has. */
  private wrong = Infinity;

  constructor(
    private readonly game: Game,
    private readonly conduct: Conduct,
    private readonly player: number | null,
  ) {}

  guess(entry: Entry): void {
    this.guesses.push(entry);
    this.doubt(entry[0]);
  }

  /** The connection is lost, and with it any input that the room has not answered. */
  dropGuesses(): void {
    for (const [tick] of this.guesses.splice(0)) this.doubt(tick);
  }

  learn(sealed: number, entries: readonly Entry[]): void {
    for (const entry of entries) {
      const [tick, player, [type]] = entry;
      this.entries.set(tick, [...(this.entries.get(tick) ?? []), entry]);
      const guess =
        player === this.player && type !== JOIN && type !== LEAVE ? this.guesses.shift() : undefined;
      if (guess?.[0] !== tick) this.doubt(Math.min(tick, guess?.[0] ?? tick));
    }
    this.received += entries.length;
    this.sealed = Math.max(this.sealed, sealed);
    this.guesses = this.guesses.map((guess) => {
      if (guess[0] >= this.sealed) return guess;
      this.doubt(guess[0]);
      return [this.sealed, guess[1], ...(guess.slice(2) as Row[])];
    });
  }

  /** Corrects the past, and runs on to a tick. */
  runTo(target: number, quiet = false): void {
    const { game, conduct, moments } = this;
    const end = Math.max(target, game.tick);
    if (this.wrong < game.tick) {
      conduct.load(moments.get(this.wrong)!);
      this.rollbacks++;
    }
    const loaded = this.wrong;
    this.wrong = Infinity;
    while (game.tick < end) {
      const { tick } = game;
      if (tick >= this.sealed && tick !== loaded) moments.set(tick, conduct.save());
      conduct.run(this.messagesOf(tick), quiet);
      if (game.tick === tick) break;
      if (game.tick % EVERY === 0) this.digests.set(game.tick, conduct.digest());
    }
    for (const last = Math.min(this.sealed, game.tick); this.confirmed < last; this.confirmed++) {
      moments.delete(this.confirmed);
      this.entries.delete(this.confirmed);
    }
    conduct.confirm(this.confirmed);
  }

  /** The digests of confirmed ticks that have not been taken yet, in order. */
  takeDigests(): [tick: number, digest: number][] {
    const final = [...this.digests].filter(([tick]) => tick <= this.confirmed);
    for (const [tick] of final) this.digests.delete(tick);
    return final;
  }

  exportReplay(): string {
    const { game, confirmed } = this;
    const { tick } = game;
    if (confirmed === tick) return game.exportReplay();
    this.conduct.load(this.moments.get(confirmed)!);
    this.wrong = Infinity;
    try {
      return game.exportReplay();
    } finally {
      const { sealed } = this;
      // Exporting must not confirm more than it has exported.
      this.sealed = confirmed;
      this.runTo(tick);
      this.sealed = sealed;
    }
  }

  private doubt(tick: number): void {
    if (tick < this.game.tick) this.wrong = Math.min(this.wrong, tick);
  }

  private messagesOf(tick: number): [string, Data][] {
    const entries = [...(this.entries.get(tick) ?? []), ...this.guesses.filter(([at]) => at === tick)];
    const messages = entries
      .sort((a, b) => a[1] - b[1])
      .flatMap(([, player, ...rows]) => rows.map((row): [string, Data] => [MESSAGE, [player, row]]));
    return tick === 0 ? [[MESSAGE, null], ...messages] : messages;
  }
}
