import * as check from '../errors/check.js';
import { explainDelegation, refuseYield } from './animator-slips.js';
import { RunControl, transition } from './run-control.js';
import type { Action } from './run-control.js';
import { TIME_EPSILON } from './schedule.js';

/** What an animator's body yields. Get one from `pause`, `delay`, `trace` or `breakpoint`. */
export interface AnimatorStep {
  /** @internal */
  readonly kind: 'pause' | 'trace' | 'breakpoint';
  /** @internal Milliseconds for a pause, the depth for a trace. */
  readonly amount: number;
}

/** A tween, as far as an animator needs to know it. */
interface Ending {
  readonly running: boolean;
  stop(): void;
}

/** The code of an animator. A bare `yield` waits for the next tick; that of a tween, or a list of them, for their end. */
export type AnimatorBody = (
  animator: Animator,
) => Generator<AnimatorStep | Ending | readonly Ending[] | undefined, unknown, undefined>;

/** A control, or a new speed. */
export type AnimatorInput = Action | number;

const NOTHING: readonly Ending[] = [];
const isEnding = (value: unknown): value is Ending => typeof (value as Ending | null)?.running === 'boolean';
const isRunning = (tween: Ending): boolean => tween.running;

/** How many steps run in one tick when they take no time, so that an endless body cannot hang the game. */
export const MAX_STEPS_PER_TICK = 1000;

/** ACM's curve from a speed between 0 and 1 to a delay in milliseconds. */
export function delayForSpeed(speed: number): number {
  if (speed < 0.25) return 1000 - 3200 * speed;
  return speed < 0.9 ? 200 * (1 - Math.sqrt((speed - 0.25) / 0.65)) : 0;
}

/** Runs a generator across ticks, so that an animation or an algorithm reads as straight-line code. Call `start()` to begin. */
export class Animator extends RunControl {
  /** @internal */
  pace = 0.5;
  /** @internal */
  generator: ReturnType<AnimatorBody> | undefined = undefined;
  /** @internal When it next runs, or −1 for at once. */
  wake = -1;
  /** @internal */
  steps = 0;
  private awaited: readonly Ending[] = NOTHING;
  private traceDepth = 0;
  private callDepth = 0;
  readonly #submit: (input: AnimatorInput) => void;

  /** @internal */
  constructor(
    /** @internal */
    readonly id: number,
    /** @internal */
    public body: AnimatorBody,
    /** @internal */
    readonly scope: number,
    submit: (input: AnimatorInput) => void,
  ) {
    super();
    this.#submit = submit;
  }

  /** From 0 (a second for each delay) to 1 (no delay). The default is 0.5. */
  get speed(): number {
    return this.pace;
  }

  set speed(value: number) {
    this.#submit(check.between('animator.speed', 'the speed', value, 0, 1) + 0);
  }

  /** The depth of the last trace point. */
  get depth(): number {
    return this.traceDepth;
  }

  /** Yield this to wait for `ms` simulated milliseconds. */
  pause(ms: number): AnimatorStep {
    return { kind: 'pause', amount: check.nonNegative('animator.pause', 'ms', ms) };
  }

  /** Yield this to wait as long as `speed` says. */
  delay(): AnimatorStep {
    return this.pause(delayForSpeed(this.pace));
  }

  /** Yield this to mark a trace point: `stop`, `step` and `call` halt here, and otherwise it is a `delay`. */
  trace(depth = 0): AnimatorStep {
    return { kind: 'trace', amount: check.integer('animator.trace', 'the depth', depth, 0) };
  }

  /** Yield this to stop here. */
  breakpoint(): AnimatorStep {
    return { kind: 'breakpoint', amount: 0 };
  }

  /** @internal */
  protected override act(action: Action): void {
    this.#submit(action);
  }

  /** @internal */
  apply(input: AnimatorInput): void {
    if (typeof input === 'number') {
      this.pace = input;
      return;
    }
    const next = transition(this.current, input);
    if (next === 'calling' && this.current !== 'calling') this.callDepth = this.traceDepth;
    this.current = next;
  }

  /** @internal Back to before its first step. */
  reset(state: Animator['state'], pace: number): this {
    this.current = state;
    this.pace = pace;
    this.generator = undefined;
    this.wake = -1;
    this.awaited = NOTHING;
    this.steps = this.traceDepth = this.callDepth = 0;
    return this;
  }

  /** @internal Runs every step that is due by `now`. */
  advance(now: number, tickMs: number): void {
    for (let n = 0; n < MAX_STEPS_PER_TICK; n++) {
      const { current } = this;
      if (current === 'terminating' || current === 'finished') return this.close();
      if (current === 'initial' || current === 'stopped' || this.wake > now + TIME_EPSILON) return;
      if (this.awaited.some(isRunning)) return;
      this.awaited = NOTHING;
      this.wake = this.wake < 0 ? now : Math.max(this.wake, now - tickMs);
      this.steps++;
      const { done, value } = this.resume();
      if (done) this.current = 'finished';
      else if (value === undefined) this.wake = now + tickMs;
      else if (Array.isArray(value) || isEnding(value)) this.await([value].flat());
      else this.obey(value as AnimatorStep);
    }
  }

  /** @internal Ends it, running the body's `finally` blocks. */
  close(): void {
    const { generator } = this;
    this.current = 'finished';
    this.generator = undefined;
    let done = generator?.return(undefined).done ?? true;
    for (let n = 0; !done && n < MAX_STEPS_PER_TICK; n++) done = generator?.next().done ?? true;
  }

  private resume(): ReturnType<ReturnType<AnimatorBody>['next']> {
    try {
      return this.begin().next();
    } catch (error) {
      throw explainDelegation(error);
    }
  }

  private begin(): ReturnType<AnimatorBody> {
    this.generator ??= this.body(this);
    if (
      typeof this.generator?.[Symbol.iterator] !== 'function' ||
      typeof this.generator.next !== 'function'
    ) {
      this.generator = undefined;
      check.expected('game.animator', 'the body', 'a generator, written `function* (a) { … }`', this.body);
    }
    return this.generator;
  }

  private await(tweens: readonly Ending[]): void {
    for (const tween of tweens)
      if (!isEnding(tween)) refuseYield('each item of a list that the body yields', 'a tween', tween);
    this.awaited = tweens;
    if (tweens.some(isRunning)) this.wake = -1;
  }

  private obey(step: AnimatorStep): void {
    if (!['pause', 'trace', 'breakpoint'].includes(step?.kind))
      refuseYield('what the body yields', 'nothing, a tween, or a pause, delay, trace or breakpoint', step);
    if (step.kind === 'pause') {
      this.wake += step.amount;
      return;
    }
    const { current } = this;
    if (step.kind === 'trace') this.traceDepth = step.amount;
    if (
      step.kind === 'trace' &&
      (current === 'running' || (current === 'calling' && step.amount > this.callDepth))
    ) {
      this.wake += delayForSpeed(this.pace);
    } else if (current !== 'terminating' && current !== 'finished') {
      this.current = 'stopped';
      this.wake = -1;
    }
  }
}
