import * as check from '../errors/check.js';
import type { EscapementError } from '../errors/error.js';
import { RunControl } from './run-control.js';
import type { Action } from './run-control.js';
import type { Schedule } from './schedule.js';

/** Slack, in ticks, so that frames that add up to a whole tick give one despite rounding. */
const SLACK = 1e-7;

/** Turns real time into ticks, and starts, stops and steps them. None of this is simulation state. */
export class Loop extends RunControl {
  /** With this on, ticks past `maxCatchUp` are dropped. With it off, they are run in later frames. */
  coalesce = true;
  /** @internal */
  readonly breakpoints = new Map<string, (() => boolean) | undefined>();
  /** @internal Run when the loop is terminated. */
  onTerminate: (() => void) | undefined = undefined;
  private failure: EscapementError | null = null;
  private dropped = 0;
  private owed = 0;
  private scale = 1;
  private catchUp = 5;
  private oneSystem = false;
  /** Set while stopped at a breakpoint or after a step of one system, so that running on passes it. */
  private passing = false;

  /** @internal */
  constructor(private readonly schedule: Schedule) {
    super();
  }

  /** How far real time is into the next tick, from 0 to 1. */
  get alpha(): number {
    return Math.max(this.owed, 0) % 1;
  }

  /** How many ticks coalescing has merged away. */
  get coalesced(): number {
    return this.dropped;
  }

  /** The error that stopped the loop, until it runs or is rewound again. */
  get error(): EscapementError | null {
    return this.failure;
  }

  /** The name of the system that runs next, or `null` between ticks. */
  get nextSystem(): string | null {
    return this.schedule.inTick ? this.schedule.nextName : null;
  }

  /** How fast simulated time passes: 2 runs twice as many ticks. It never changes `dt`. */
  get timeScale(): number {
    return this.scale;
  }

  set timeScale(value: number) {
    this.scale = check.between('loop.timeScale', 'the scale', value, 0, 1e6);
  }

  /** The most ticks that one `advance` runs, times `timeScale` when that is above 1. */
  get maxCatchUp(): number {
    return this.catchUp;
  }

  set maxCatchUp(value: number) {
    this.catchUp = check.integer('loop.maxCatchUp', 'the number of ticks', value, 1);
  }

  /** Runs one system at the next `advance`. While running, this is a stop. */
  stepSystem(): void {
    const ready = this.current === 'initial' || this.current === 'stopped';
    this.act('step');
    if (ready) this.oneSystem = true;
  }

  /** Stops a running loop just before the named system; with a `condition`, only when that holds. */
  setBreakpoint(system: string, condition?: () => boolean): void {
    this.schedule.indexOf('loop.setBreakpoint', system);
    this.breakpoints.set(
      system,
      condition === undefined ? undefined : check.callable('loop.setBreakpoint', 'the condition', condition),
    );
  }

  /** Removes the breakpoint on a system, or all of them. */
  clearBreakpoint(system?: string): void {
    if (system === undefined) this.breakpoints.clear();
    else this.breakpoints.delete(system);
  }

  /** Lets `ms` of real time pass: carries out a pending action, and runs the ticks that are due. */
  advance(ms: number): void {
    check.nonNegative('loop.advance', 'ms', ms);
    this.schedule.requireIdle('loop.advance');
    if (this.current === 'running') this.runDue(ms);
    else if (this.current === 'stepping' || this.current === 'calling') this.runStep();
    if (this.current === 'stopping') this.current = 'stopped';
    if (this.current === 'terminating') this.end();
    if (this.current !== 'running') this.owed = this.alpha;
  }

  /** @internal Runs whole ticks now, past any breakpoint. */
  run(ticks: number): void {
    for (let i = 0; i < ticks && this.current !== 'finished' && this.current !== 'terminating'; i++) {
      while (!this.runSystem());
    }
    if (this.current === 'terminating') this.end();
  }

  /** @internal The game has been moved to another moment. */
  rewound(): void {
    if (this.current === 'finished' || this.current === 'terminating') this.current = 'stopped';
    this.failure = null;
    this.passing = false;
  }

  /** @internal */
  failed(error: EscapementError): void {
    this.failure = error;
    if (this.current !== 'finished') this.current = 'stopped';
  }

  /** @internal */
  protected override act(action: Action): void {
    if (this.schedule.rerunning) return;
    if (this.current !== 'stepping') this.oneSystem = false;
    super.act(action);
  }

  private end(): void {
    this.current = 'finished';
    this.onTerminate?.();
  }

  private runStep(): void {
    if (this.oneSystem) this.passing = !this.runSystem();
    else while (!this.runSystem());
    if (this.current === 'stepping' || this.current === 'calling') this.current = 'stopped';
  }

  private runDue(ms: number): void {
    this.owed += Math.min((ms * this.scale * this.schedule.tickRate) / 1000, 1e12);
    const due = Math.floor(this.owed + SLACK);
    const count = Math.min(due, Math.ceil(this.catchUp * Math.max(this.scale, 1)));
    this.owed -= this.coalesce ? due : count;
    if (this.coalesce) this.dropped += due - count;
    for (let i = 0; i < count && this.current === 'running'; i++) {
      do {
        if (this.breakpoints.size > 0 && !this.passing && this.atBreakpoint()) {
          this.current = 'stopped';
          this.passing = true;
          return;
        }
      } while (!this.runSystem());
    }
  }

  private atBreakpoint(): boolean {
    const name = this.schedule.nextName;
    return this.breakpoints.has(name) && (this.breakpoints.get(name)?.() ?? true);
  }

  /** Returns whether the tick is over. */
  private runSystem(): boolean {
    this.failure = null;
    this.passing = false;
    try {
      return this.schedule.runNext() || this.current === 'terminating';
    } catch (error) {
      this.failed(error as EscapementError);
      throw error;
    }
  }
}
