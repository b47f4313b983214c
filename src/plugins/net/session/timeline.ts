import { EscapementError } from 'escapement';
import type { Conduct, Game, Snapshot } from 'escapement';
import type { Ledger } from './ledger.js';

/** How much hashing, in words, a tick may cost on average. A world of a hundred shapes has a digest for every tick. */
const WORDS_PER_TICK = 4096;
const MOST_DIGESTS_A_SECOND = 60;
/** Five digits are short to send, and miss a difference in one tick of 100,000, to find it in the next. */
const DIGEST_RANGE = 100_000;
/** Ticks that the room confirmed longer ago than these have no sound, and no digest. */
const [AUDIBLE_SECONDS, COMPARED_SECONDS] = [2, 10];

/** The game's ticks: those that the room has confirmed, and a prediction on top of them. */
export class Timeline {
  /** The ticks before this one have been run with their final input. */
  confirmed = 0;
  rollbacks = 0;
  rerunTicks = 0;
  /** What a confirmed tick threw. */
  error: EscapementError | undefined = undefined;
  /** The digests of confirmed ticks, in order, until they are taken from here. */
  readonly digests: [tick: number, digest: number][] = [];
  /**
   * The game as each tick found it, for `confirmed`, for the present, and for those between that may change. There is none
   * while an animator is mid-run, so then only confirmed ticks are run.
   */
  private readonly moments = new Map<number, Snapshot>();
  private readonly tentative = new Map<number, number>();

  constructor(
    private readonly game: Game,
    private readonly conduct: Conduct,
    private readonly ledger: Ledger,
  ) {
    this.keep();
    conduct.confirm(this.moments.get(0));
  }

  /** Whether the game can run ahead of what is confirmed. */
  get predicts(): boolean {
    return this.moments.has(this.game.tick);
  }

  /** Corrects the past, and runs on to a tick. With `quiet`, nothing is played or emitted. */
  runTo(target: number, quiet = false): void {
    const { game, conduct, ledger, moments } = this;
    const present = game.tick;
    const altered = conduct.begin();
    if (ledger.changed < present) {
      this.rollbacks++;
      this.rerunTicks += present - this.goBack(ledger.changed);
    } else if (altered && this.predicts) this.goBack(present);
    ledger.changed = Infinity;

    let end = Math.max(target, present);
    let thrown: EscapementError | undefined;
    while (game.tick < end && (game.tick < ledger.sealed || this.predicts)) {
      const { tick } = game;
      try {
        this.runTick(tick + 1 === end, quiet);
        if (tick < ledger.sealed || this.predicts) continue;
      } catch (error) {
        if (!(error instanceof EscapementError)) throw error;
        thrown = error;
      }
      // A prediction that throws, or starts an animator, may be of a game that never was. So it waits before that tick,
      // for other input or the last word.
      this.goBack((end = tick));
    }
    if (thrown && end < ledger.sealed) this.error = thrown;

    for (const last = Math.min(ledger.sealed, game.tick); this.confirmed < last;) {
      moments.delete(this.confirmed);
      ledger.forget(this.confirmed++);
      const digest = this.tentative.get(this.confirmed);
      if (this.tentative.delete(this.confirmed)) this.digests.push([this.confirmed, digest!]);
    }
    conduct.confirm(moments.get(this.confirmed));
  }

  private runTick(isLast: boolean, quiet: boolean): void {
    const { game, conduct, ledger } = this;
    const age = (ledger.sealed - game.tick) * game.dt;
    conduct.run(ledger.messagesOf(game.tick), quiet ? 'quiet' : age > AUDIBLE_SECONDS ? 'silent' : 'live');
    const { tick } = game;
    if (isLast || age <= game.dt) this.keep();
    else this.moments.delete(tick);
    if (age < COMPARED_SECONDS && tick % this.digestGap() === 0)
      this.tentative.set(tick, (conduct.digest() >>> 0) % DIGEST_RANGE);
    else this.tentative.delete(tick);
  }

  private keep(): void {
    const moment = this.conduct.save();
    if (moment) this.moments.set(moment.tick, moment);
    else this.moments.delete(this.game.tick);
  }

  /** A power of two, so that clients that reckon it differently still have ticks in common. */
  private digestGap(): number {
    const least = Math.max(
      this.conduct.digestCost / WORDS_PER_TICK,
      1 / this.game.dt / MOST_DIGESTS_A_SECOND,
    );
    let gap = 1;
    while (gap < least - 1e-9) gap *= 2;
    return gap;
  }

  /** Loads the nearest moment at or before a tick, if there is one, and returns the tick that the game is then at. */
  private goBack(tick: number): number {
    while (tick > this.confirmed && !this.moments.has(tick)) tick--;
    const moment = this.moments.get(tick);
    if (moment) this.conduct.load(moment);
    return this.game.tick;
  }
}
