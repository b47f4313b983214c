import type { Finding } from '../../errors/warnings.js';
import type { Logged } from '../../input/events.js';
import { DEFAULT_BUDGET } from '../timeline.js';
import { fuzzersFor } from './fuzzer.js';
import type { Fuzzer } from './fuzzer.js';
import type { Subject } from './subject.js';
import { COLUMN_GAP, Trial } from './trial.js';
import type { Fault } from './trial.js';

/** How many keyframes are sought from. */
const MAX_SEEKS = 12;

/** Runs a game in several ways, and compares the results. */
export class Examiner {
  /** The warnings of all runs. */
  readonly findings = new Map<string, Finding>();
  /** How many ticks have been run. */
  spent = 0;
  private readonly made: Subject[] = [];

  /** `create` gives a game before `setup`, with that input as its future. */
  constructor(
    private readonly create: (input?: readonly Logged[]) => Subject,
    private readonly onTick: () => void,
  ) {}

  /** A run for others to be compared with: on the input given, or on what a fuzzer plays from a seed. */
  lead(ticks: number, source?: readonly Logged[] | number, detailed?: number): Trial {
    this.dispose();
    const trial = new Trial(
      this.make(typeof source === 'number' ? [] : source),
      undefined,
      undefined,
      detailed,
    );
    return this.run(trial, ticks, typeof source === 'number' ? fuzzersFor(trial.subject, source) : []);
  }

  /** Runs the leader's input again in a new game; with `thorough`, it then seeks about in that. */
  examine(leader: Trial, thorough: boolean): Fault | undefined {
    const { warned } = leader;
    const { schedule, journal } = leader.subject;
    const input = journal.log.slice();
    const ticks = schedule.tick + (leader.fault ? 1 : 0);
    const follower = this.run(
      new Trial(this.make(input), thorough ? DEFAULT_BUDGET : undefined, leader),
      ticks,
    );
    let fault = follower.fault;
    if (fault?.error && fault.tick !== leader.fault?.tick) fault = { ...fault, kind: 'difference' };
    else if (leader.fault && (!fault || fault.field === 'the end of the game'))
      fault = { ...leader.fault, kind: 'difference' };
    // A difference says more than the call that led to it, so it is named if it shows in the same tick.
    if (fault?.system === '') fault = this.locate(fault, input);
    if (warned && (!fault || warned.tick < fault.tick)) return warned;
    if (fault) return { ...fault, finding: fault.kind === 'difference' ? warned?.finding : undefined };
    return thorough ? this.seekAbout(follower) : undefined;
  }

  /** Frees the games so far. Each new leader does, so that no more than two are ever in use. */
  dispose(): void {
    for (const subject of this.made.splice(0)) subject.dispose();
  }

  private make(input?: readonly Logged[]): Subject {
    const subject = this.create(input);
    this.made.push(subject);
    return subject;
  }

  private run(trial: Trial, ticks: number, fuzzers: readonly Fuzzer[] = []): Trial {
    trial.run(ticks, () => {
      this.spent++;
      this.onTick();
      for (const fuzzer of fuzzers) fuzzer.play();
    });
    this.collect(trial);
    return trial;
  }

  private collect({ subject }: Trial): void {
    for (const [key, finding] of subject.world.warnings.findings)
      if (!this.findings.has(key)) this.findings.set(key, finding);
  }

  /** Finds the system in a tick that differs. A difference that shows only once is laid on the system that writes the field. */
  private locate(fault: Fault, input: readonly Logged[], again = true): Fault {
    const { tick, field } = fault;
    const leader = this.lead(tick + 1, input, tick);
    const found = this.run(new Trial(this.make(input), undefined, leader, tick), tick + 1).fault;
    if (found?.system === '' && found.tick < tick && found.tick > tick - COLUMN_GAP && again)
      return this.locate(found, input, false);
    if (found?.kind === 'difference' && found.tick === tick && found.system !== '') return found;
    const own = leader.subject.schedule.systems.entries.find(({ value }) => !value.builtIn);
    return { ...fault, system: leader.writerOf(field) ?? own?.value.name ?? 'timers' };
  }

  /** Runs stretches of the game again from their keyframes, the last first, as someone who scrubs would. */
  private seekAbout(trial: Trial): Fault | undefined {
    const { history, schedule } = trial.subject;
    const ends = [...history.timeline.keyframes.list.map(({ tick }) => tick - 1), schedule.tick].filter(
      (tick) => tick > 0,
    );
    const stride = Math.ceil(ends.length / MAX_SEEKS);
    let fault: Fault | undefined;
    for (let i = ends.length - 1; i >= 0 && !fault && !history.timeline.setupOnly; i -= stride) {
      let tick = ends[i];
      while (!trial.steps[tick].whole) tick--;
      try {
        history.seek(tick, { beforeEdits: true });
        const field = trial.differenceAt(tick);
        const system = [...trial.subject.world.warnings.findings.values()].at(-1)?.system ?? 'setup';
        if (field) fault = { kind: 'difference', tick, system, field };
      } catch (cause) {
        const { error } = trial.subject.loop;
        if (error !== cause || !error?.system) throw cause;
        fault = { kind: 'difference', tick: schedule.tick, system: error.system, field: 'an error', error };
      }
    }
    this.collect(trial);
    return fault;
  }
}
