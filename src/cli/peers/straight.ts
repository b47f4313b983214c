// Runs of a match's input with no room and no screen, to hold its peers against.
import { EscapementError } from '../../errors/error.js';
import type { GameDefinition } from '../../game/definition.js';
import { createRuntime } from '../../game/runtime.js';
import { InputLog } from '../../history/input-log.js';
import type { Conditions } from '../../history/replay/recording.js';
import type { Subject } from '../../history/verify/subject.js';
import type { Logged } from '../../input/events.js';
import { Witness } from './witness.js';

/** How far each rehearsed rollback goes, and how many ticks apart they are. */
const [DEPTH, STRIDE] = [30, 10];

export class Straight {
  constructor(
    private readonly definition: GameDefinition,
    private readonly conditions: Conditions,
  ) {}

  /** A game before `setup`, with that input as its future. */
  readonly make = (input: readonly Logged[] = [], definition = this.definition): Subject => {
    const subject = createRuntime(definition, this.conditions);
    subject.journal.log = InputLog.of(input);
    // As in a match, the game cannot stop its own loop.
    subject.loop.conductor = { advance: () => 0 };
    return subject;
  };

  /** Runs each tick once. */
  run(input: readonly Logged[], ticks: number, detailed?: number): Witness {
    return this.watch(input, detailed, ({ loop }) => loop.run(ticks));
  }

  /** Runs to the same end, but keeps going ahead and coming back: with the true input, and with none. */
  rollBack(input: readonly Logged[], ticks: number): Witness {
    return this.watch(input, undefined, ({ loop, history, journal, schedule, animators }) => {
      for (let tick = 0; tick < ticks && schedule.tick === tick; tick += STRIDE) {
        // A match does not roll back while an animator runs either.
        const moment = animators.midRun ? undefined : history.snapshot();
        for (let pass = 0; moment && pass < 2; pass++) {
          loop.run(DEPTH);
          history.restore(moment);
        }
        journal.log = InputLog.of(input);
        loop.run(STRIDE);
      }
    });
  }

  private watch(
    input: readonly Logged[],
    detailed: number | undefined,
    play: (subject: Subject) => void,
  ): Witness {
    const witness = new Witness(detailed);
    const subject = this.make(input, witness.watching(this.definition)).start();
    try {
      play(subject);
    } catch (error) {
      // The digests end here, which is a difference like any other.
      if (!(error instanceof EscapementError) || error.system === undefined) throw error;
    } finally {
      subject.dispose();
    }
    return witness;
  }
}
