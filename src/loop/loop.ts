import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import type { EscapementError } from '../errors/error.js';
import { Readings } from './readings.js';
import { RunControl } from './run-control.js';
import type { Action, RunState } from './run-control.js';
import type { Schedule } from './schedule.js';

/** Slack, in ticks, so that frames that add up to a whole tick give one despite rounding. */
const SLACK = 1e-7;

/** Looks over the loop's shoulder. While it is `busy`, the game is on its way to another tick, and the loop waits. */
export interface Supervisor {
  readonly busy: boolean;
  /** Called before the loop runs anything. */
  prepare(): void;
  afterTick(): void;
  /** Returns whether it has taken the game past the error. */
  recover(): boolean;
}

/** Turns real time into ticks, and starts, stops and steps them. What a system reads here, it reads again in a re-run. */
export class Loop extends RunControl {
  /** @internal */
  readonly readings: Readings;
  /** @internal */
  supervisor: Supervisor | undefined = undefined;
  /** @internal Set by a plugin that runs the game by another clock. */
  conductor: { advance(ms: number): number } | undefined = undefined;
  /** @internal Run after each tick of the loop's own, which leaves out those of a seek. */
  afterTick: (() => void) | undefined = undefined;
  /** @internal */
  readonly breakpoints = new Map<string, (() => boolean) | undefined>();
  /** @internal Run when the loop is terminated. */
  onTerminate: (() => void) | undefined = undefined;
  private failure: EscapementError | null = null;
  private dropped = 0;
  private owed = 0;
  private oneSystem = false;
  /** Set while stopped at a breakpoint or after a step of one system, so that running on passes it. */
  private passing = false;

  /** @internal */
  constructor(
    world: World,
    private readonly schedule: Schedule,
  ) {
    super();
    this.readings = world.keep(new Readings(schedule), 'game.loop');
  }

  /** Where it stands. */
  override get state(): RunState {
    return this.readings.read('state', this.current);
  }

  /** With this on, ticks past `maxCatchUp` are dropped. With it off, they are run in later frames. */
  get coalesce(): boolean {
    return this.readings.get('coalesce');
  }

  set coalesce(value: boolean) {
    this.readings.set('coalesce', Boolean(value));
  }

  /** How far real time is into the next tick, from 0 to 1. */
  get alpha(): number {
    return this.readings.read('alpha', Math.max(this.owed, 0) % 1);
  }

  /** How many ticks coalescing has merged away. */
  get coalesced(): number {
    return this.readings.read('coalesced', this.dropped);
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
    return this.readings.get('timeScale');
  }

  set timeScale(value: number) {
    this.readings.set('timeScale', check.between('loop.timeScale', 'the scale', value, 0, 1e6) + 0);
  }

  /** The most ticks that one `advance` runs, times `timeScale` when that is above 1. */
  get maxCatchUp(): number {
    return this.readings.get('maxCatchUp');
  }

  set maxCatchUp(value: number) {
    this.readings.set('maxCatchUp', check.integer('loop.maxCatchUp', 'the number of ticks', value, 1));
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
    if (this.conductor) return void (this.owed = Math.min(this.conductor.advance(ms), 1 - SLACK));
    this.supervisor?.prepare();
    try {
      if (this.current === 'running') this.runDue(ms);
      else if (this.current === 'stepping' || this.current === 'calling') this.runStep();
    } finally {
      this.schedule.rest();
    }
    if (this.current === 'stopping') this.current = 'stopped';
    if (this.current === 'terminating') this.end();
    if (this.current !== 'running') this.owed = this.alpha;
  }

  /** @internal Runs whole ticks now, past any breakpoint. */
  run(ticks: number): void {
    this.supervisor?.prepare();
    try {
      for (let i = 0; i < ticks && this.current !== 'finished' && this.current !== 'terminating'; i++) {
        while (!this.runSystem());
      }
    } finally {
      this.schedule.rest();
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
    this.readings.act(action);
    // No one screen can stop a game that others play too.
    if (this.schedule.rerunning || this.conductor) return;
    if (this.current !== 'stepping') this.oneSystem = false;
    super.act(action);
  }

  private end(): void {
    this.current = 'finished';
    this.schedule.wake();
    try {
      this.onTerminate?.();
    } finally {
      this.schedule.rest();
    }
  }

  private runStep(): void {
    if (this.oneSystem) this.passing = !this.runSystem();
    else while (!this.runSystem());
    if (this.current === 'stepping' || this.current === 'calling') this.current = 'stopped';
  }

  private runDue(ms: number): void {
    const { timeScale, maxCatchUp, coalesce } = this.readings.settings;
    this.owed += Math.min((ms * timeScale * this.schedule.tickRate) / 1000, 1e12);
    const due = Math.floor(this.owed + SLACK);
    const count = Math.min(due, Math.ceil(maxCatchUp * Math.max(timeScale, 1)));
    this.owed -= coalesce ? due : count;
    if (coalesce) this.dropped += due - count;
    for (let i = 0; i < count && this.current === 'running' && !this.supervisor?.busy; i++) {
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
      if (!this.schedule.runNext()) return this.current === 'terminating';
    } catch (error) {
      if (this.supervisor?.recover()) return true;
      this.failed(error as EscapementError);
      throw error;
    }
    this.supervisor?.afterTick();
    this.afterTick?.();
    return true;
  }
}
