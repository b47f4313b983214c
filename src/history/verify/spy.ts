// Stands in for the host's functions that no replay can repeat, while a game's code has control.
import { here } from '../../errors/warnings.js';
import type { Warnings } from '../../errors/warnings.js';
import type { Schedule } from '../../loop/schedule.js';

type Holder = Record<string, unknown>;
type Callable = (...values: unknown[]) => unknown;
type Kind = keyof typeof ADVICE;

export const ADVICE = {
  chance: 'gives other numbers in every run, so a replay will differ. Use game.random.',
  maths:
    'gives other last digits on other JavaScript engines, so a replay may differ there. Use `math` from escapement.',
  clock: 'reads a real clock, so a replay will differ. Use game.tick, game.dt or a timer.',
  timer: 'calls back outside any tick, so a replay will lack what that does. Use game.after or game.every.',
};

const INEXACT_MATHS =
  /* @__PURE__ */ 'sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log2 log10 log1p pow cbrt hypot'.split(
    ' ',
  );

export const SUSPECTS: readonly (readonly [Kind, holder: string, names: readonly string[]])[] = [
  ['chance', 'Math', ['random']],
  ['chance', 'crypto', ['getRandomValues', 'randomUUID']],
  ['maths', 'Math', INEXACT_MATHS],
  ['clock', 'Date', ['now']],
  ['clock', 'performance', ['now']],
  ['clock', '', ['Date']],
  ['timer', '', ['setTimeout', 'setInterval', 'requestAnimationFrame', 'queueMicrotask']],
];
/** These may read a clock on their own account. */
const CONSOLE = ['log', 'info', 'debug', 'warn', 'error', 'table', 'time', 'timeEnd'];
const MAX_TAPED = 2_000_000;

/** The numbers that each function gave in each tick, and in `setup`. */
type Tape = Map<string, number[]>;

export class Spy {
  /** Until a tool sets this, only `setup` is watched, and what is found there is held back. */
  private open = false;
  /** Whether timers are swallowed even in a first run. */
  inert = false;
  private taped = 0;
  private readonly read = new Map<string, number>();
  private readonly held = new Map<string, () => void>();
  private readonly standIns = new WeakMap<Callable, Callable>();
  private readonly undo: (() => void)[] = [];

  /** With a tape, a re-run gets the numbers that the first run did, so that a game that uses them can still be scrubbed. */
  constructor(
    private readonly schedule: Schedule,
    private readonly warnings: Warnings,
    readonly tape?: Tape,
  ) {
    schedule.onWake.push(() => (this.open || schedule.busy) && this.install());
    schedule.onRest.unshift(() => {
      while (this.undo.length > 0) this.undo.pop()?.();
    });
    schedule.onTickStart.push(() => this.read.size > 0 && this.read.clear());
  }

  watch(open: boolean): void {
    this.open = open;
    if (open) for (const report of this.held.values()) report();
  }

  private install(): void {
    if (this.schedule.busy) this.read.clear();
    const scope = globalThis as Holder;
    for (const [kind, holder, names] of SUSPECTS) {
      for (const name of names)
        this.replace((holder ? scope[holder] : scope) as Holder, name, (real) =>
          this.standIn(kind, holder ? `${holder}.${name}` : name, real),
        );
    }
    const { warnings } = this;
    for (const name of CONSOLE)
      this.replace(
        scope.console as Holder,
        name,
        (real) =>
          (...values) =>
            warnings.excuse(() => real.apply(scope.console, values)),
      );
  }

  private replace(holder: Holder | undefined, name: string, wrap: (real: Callable) => Callable): void {
    const real = holder?.[name];
    if (!holder || typeof real !== 'function') return;
    const own = Object.hasOwn(holder, name);
    const standIn = this.standIns.get(real as Callable) ?? wrap(real as Callable);
    this.standIns.set(real as Callable, standIn);
    if (!Reflect.set(holder, name, standIn)) return;
    this.undo.push(
      () => holder[name] === standIn && (own ? Reflect.set(holder, name, real) : delete holder[name]),
    );
  }

  private standIn(kind: Kind, name: string, real: Callable): Callable {
    const { schedule, warnings } = this;
    const caught = (): boolean => schedule.busy && warnings.excused === 0 && this.report(kind, name);
    return new Proxy(real, {
      apply: (_, self, values: unknown[]) => {
        if (!caught()) return Reflect.apply(real, self, values);
        if (kind === 'timer' && (this.inert || schedule.rerunning)) return 0;
        const result = warnings.excuse(() => Reflect.apply(real, self, values));
        return typeof result === 'number' && (kind === 'chance' || kind === 'clock')
          ? this.repeat(name, result)
          : result;
      },
      construct: (_, values, target) => {
        if (values.length === 0) caught();
        return Reflect.construct(real, values, target) as object;
      },
    });
  }

  private report(kind: Kind, name: string): true {
    const { tick, running } = this.schedule;
    const key = `${name} ${running}`;
    if (this.held.has(key)) return true;
    const site = here();
    const where = !this.schedule.inTick ? running : `the system "${running}"`;
    const message = `${name}, which ${where} calls, ${ADVICE[kind]}`;
    const report = (): void =>
      this.warnings.add('unrepeatable-call', `${name} in ${where}`, message, site, { tick, running });
    this.held.set(key, report);
    if (this.open) report();
    return true;
  }

  private repeat(name: string, fresh: number): number {
    const { tape, read, schedule } = this;
    if (!tape) return fresh;
    const key = `${name} ${schedule.inTick ? schedule.tick : schedule.running}`;
    const index = read.get(name) ?? 0;
    read.set(name, index + 1);
    const numbers = tape.get(key) ?? [];
    if (index < numbers.length && (schedule.repeating || !schedule.inTick)) return numbers[index];
    if (index >= numbers.length && (this.taped += index === 0 ? 20 : 1) > MAX_TAPED) return fresh;
    numbers[index] = fresh;
    tape.set(key, numbers);
    return fresh;
  }
}
