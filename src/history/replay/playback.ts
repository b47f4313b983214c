import { EscapementError } from '../../errors/error.js';
import type { Session } from '../session.js';
import type { Recording } from './recording.js';

/** Runs a recording, and compares it with its checks. */
export class Playback {
  /** Where it first differed, if it is played `anyway`. */
  partedAt: number | undefined = undefined;
  done = false;

  constructor(
    private readonly session: Session,
    private readonly recording: Recording,
    private readonly anyway: boolean,
  ) {}

  playTo(until: number): void {
    const { schedule, loop } = this.session;
    const { every, ticks } = this.recording;
    try {
      while (schedule.tick < until && !this.done) {
        if (schedule.tick % every === 0) this.compareCheck();
        // The recorded run went on from here, whatever the game had asked of its loop.
        loop.rewound();
        // Ticks are run in stretches, each of which ends early if the game finishes.
        loop.run(Math.min(every - (schedule.tick % every), until - schedule.tick));
      }
    } catch (error) {
      if (!this.anyway || error !== loop.error) throw error;
      // The loop keeps the error, and the game stands where it was thrown.
      this.part();
      this.done = true;
    }
    if (schedule.tick >= ticks && !this.done) this.compareEnd();
  }

  private compareCheck(): void {
    const { hasher, schedule } = this.session;
    const { version, checks, every } = this.recording;
    const word = (version === 1 ? hasher.hash() : hasher.digest()).lanes[0];
    if ((word & 0xffff) !== checks[schedule.tick / every]) this.part();
  }

  private compareEnd(): void {
    const { hasher, journal } = this.session;
    const { hash, digest } = this.recording;
    this.done = true;
    if (hash === null) return;
    if (journal.cursor < journal.log.length) journal.takeCommands();
    if (hasher.hash().hex() !== hash || (digest !== null && hasher.digest().hex() !== digest)) this.part();
  }

  private part(): void {
    const { schedule, world } = this.session;
    const { tick, inTick } = schedule;
    const { every } = this.recording;
    if (this.partedAt !== undefined) return;
    this.partedAt = tick;
    const matched = (Math.ceil(tick / every) - 1) * every;
    const where =
      tick === 0 && !inTick
        ? 'tick 0, straight after setup'
        : matched === tick - 1 || inTick
          ? `tick ${tick}`
          : `tick ${tick}; it last matched at tick ${matched}`;
    const problem = `first differs from the recording at ${where}.`;
    if (this.anyway)
      return world.warnings.add(
        'replay-mismatch',
        '',
        `The game ${problem} From there on it only follows the recorded input.`,
      );
    const remedy =
      'The game has changed since it was recorded, or is not reproducible: check it with verifyGame. To open it all the same, pass `anyway: true`.';
    throw new EscapementError('replay-mismatch', `replay: the game ${problem} ${remedy}`, { tick });
  }
}
