// One run of a game under suspicion, and the comparison of two.
import { EscapementError } from '../../errors/error.js';
import type { Finding } from '../../errors/warnings.js';
import { SMALL_WORLD } from '../timeline.js';
import { PURE } from '../travel.js';
import { changes, itemize } from './items.js';
import type { Items } from './items.js';
import { Spy } from './spy.js';
import type { Subject } from './subject.js';

/** Where a run went wrong. */
export interface Fault {
  readonly kind: 'difference' | 'error' | 'warning';
  readonly tick: number;
  readonly system: string;
  readonly field: string;
  readonly error?: EscapementError;
  readonly finding?: Finding;
}

interface Step {
  readonly tick: number;
  /** The system that has just run, or `undefined` for a whole tick. */
  readonly system: string | undefined;
  /** Whether the columns were looked at. */
  readonly whole: boolean;
  /** The items that have changed; one that has gone is `undefined`. */
  readonly changes: readonly [string, number | undefined][];
}

/** In a large world the columns are compared in one tick of this many, and all else in each. */
export const COLUMN_GAP = 4;
const FATAL_WARNINGS = ['promise', 'unrepeatable-call'];

export class Trial {
  readonly steps: Step[] = [];
  /** What ended it early. */
  fault: Fault | undefined = undefined;
  private items: Items = new Map();
  private columns: Items = new Map();

  /** It is compared with `other` as it goes. The tick `detailed` is looked at after every system, and deep into the state. */
  constructor(
    readonly subject: Subject,
    budget: number | undefined,
    private readonly other?: Trial,
    private readonly detailed = -1,
  ) {
    const { schedule, world } = subject;
    Object.assign(world.warnings, { logged: false, strict: true });
    Object.assign(new Spy(schedule, world.warnings), { inert: true }).watch(true);
    // No one but the fuzzer is outside.
    subject.history.outside.enabled = false;
    subject.start(budget);
    this.note('setup', 0);
  }

  /** The first warning that rules out a replay. */
  get warned(): Fault | undefined {
    for (const finding of this.subject.world.warnings.findings.values()) {
      const { warning, subject: about, system = 'setup' } = finding;
      const field = warning.code === 'promise' ? 'a promise' : about.split(' ')[0];
      if (FATAL_WARNINGS.includes(warning.code))
        return { kind: 'warning', tick: warning.tick, system, field, finding };
    }
    return undefined;
  }

  /** `between` is called before each tick. */
  run(ticks: number, between?: () => void): this {
    const { schedule, loop } = this.subject;
    while (schedule.tick < ticks && !this.fault && loop.state !== 'finished') {
      const { tick } = schedule;
      between?.();
      if (tick === this.detailed)
        schedule.watcher = { after: (name) => PURE.includes(name) || this.note(name, tick) };
      try {
        loop.run(1);
        if (tick !== this.detailed) this.note(undefined, tick, this.isDue(tick + 1, ticks));
      } catch (error) {
        if (!(error instanceof EscapementError) || error.system === undefined) throw error;
        this.fault ??= { kind: 'error', tick, system: error.system, field: 'an error', error };
      } finally {
        schedule.watcher = undefined;
      }
    }
    if (this.other && !this.fault && this.steps.length < this.other.steps.length)
      this.fault = { kind: 'difference', tick: schedule.tick, system: '', field: 'the end of the game' };
    return this;
  }

  /** The first item that is now other than it was when `tick` was first reached. */
  differenceAt(tick: number): string | undefined {
    const expected: Items = new Map();
    for (const { changes } of this.steps.slice(0, tick + 1))
      for (const [key, word] of changes)
        void (word === undefined ? expected.delete(key) : expected.set(key, word));
    return changes(expected, this.itemize(tick === 0 ? 4 : 1)).find(([key]) => expected.has(key))?.[0];
  }

  /** The first system of the detailed tick that changed an item, or one within it. */
  writerOf(field: string): string | undefined {
    const writes = (step: Step): boolean => step.changes.some(([key]) => key === field);
    return this.steps.find(
      (step) => step.tick === this.detailed && step.system !== 'setup' && step.system && writes(step),
    )?.system;
  }

  private isDue(reached: number, last: number): boolean {
    const near = reached === last || (reached <= this.detailed && reached > this.detailed - COLUMN_GAP);
    return near || reached % COLUMN_GAP === 0 || this.subject.hasher.cost <= SMALL_WORLD;
  }

  private note(system: string | undefined, tick: number, due = true): void {
    const wanted = this.other?.steps[this.steps.length];
    const whole = wanted?.whole ?? due;
    const items = this.itemize(system === undefined ? 1 : 4, whole);
    const step = { tick, system, whole, changes: changes(this.items, items) };
    this.items = items;
    this.steps.push(step);
    if (!this.other || this.fault) return;
    const [first] = changes(new Map(wanted?.changes), new Map(step.changes));
    const field = !wanted
      ? 'the end of the game'
      : wanted.system !== system
        ? 'the list of systems'
        : first?.[0];
    if (field) this.fault = { kind: 'difference', tick, system: system ?? '', field };
  }

  private itemize(depth: number, whole = true): Items {
    if (whole) this.columns = this.subject.hasher.itemizeColumns();
    return itemize(this.subject, depth, this.columns);
  }
}
