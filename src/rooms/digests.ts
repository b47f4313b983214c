/** How long a dispute waits for the players who have not spoken. */
const WAIT_MS = 2000;
/** However fast a game ticks. */
const MAX_POLLS = 4096;

export interface Voter {
  /** `null` for a spectator, whose digests are checked, but count against no one. */
  readonly player: number | null;
}

/**
 * Compares the digests of recent ticks. Whoever differs from most players is told, and no one else, so one liar cannot
 * alarm two who agree. With no such majority, all are told.
 */
export class Digests<V extends Voter> {
  private readonly polls = new Map<number, Map<V, number>>();
  /** The ticks whose digests differ, and since when. */
  private readonly disputes = new Map<number, number>();
  private oldest = 0;

  constructor(private readonly tell: (voter: V, tick: number) => void) {}

  add(voter: V, tick: number, digest: number, now: number): void {
    if (tick < this.oldest || (this.polls.size >= MAX_POLLS && !this.polls.has(tick))) return;
    const poll = this.polls.get(tick) ?? new Map<V, number>();
    for (const [other, value] of poll) {
      // A seat has one vote, however often its player comes back.
      if (other === voter || (voter.player !== null && other.player === voter.player)) return;
      if (value !== digest && !this.disputes.has(tick)) this.disputes.set(tick, now);
    }
    this.polls.set(tick, poll.set(voter, digest));
  }

  /** Settles what can be settled, given how many players there are. */
  judge(players: number, now: number): void {
    for (const [tick, since] of this.disputes) {
      const poll = this.polls.get(tick)!;
      const votes = [...poll].filter(([{ player }]) => player !== null).map(([, digest]) => digest);
      const countOf = (digest: number): number => votes.filter((vote) => vote === digest).length;
      const most = Math.max(0, ...votes.map(countOf));
      if (most * 2 <= players && votes.length < players && now - since < WAIT_MS) continue;
      this.disputes.delete(tick);
      const leaders = new Set(votes.filter((digest) => countOf(digest) === most));
      for (const [voter, digest] of poll)
        if (leaders.size > 1 || (leaders.size === 1 && !leaders.has(digest))) this.tell(voter, tick);
    }
  }

  forgetBefore(oldest: number): void {
    this.oldest = oldest;
    for (const tick of this.polls.keys())
      if (tick < oldest && !this.disputes.has(tick)) this.polls.delete(tick);
  }

  /** Or spectators who come and go could fill the polls. */
  forget(voter: V): void {
    for (const poll of this.polls.values()) poll.delete(voter);
  }
}
