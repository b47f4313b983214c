import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';

/** What a timer's listeners are told. */
export interface TimerEvent {
  /** The timer that fired. */
  readonly timer: Timer;
  /** The timer's `command`. */
  readonly command: string | null;
  /** How many firings were merged into this one. */
  readonly count: number;
  /** When it was due, in simulated milliseconds; for merged firings, when the first was. */
  readonly time: number;
}

/** Hears a timer fire. */
export type TimerListener = (event: TimerEvent) => void;

/** How to make a timer. Times are simulated milliseconds. */
export interface TimerOptions {
  /** The time between firings. At zero or less it fires once every tick. */
  delay: number;
  /** The time before the first firing. The default is `delay`. */
  initialDelay?: number;
  /** Default: `true`. */
  repeats?: boolean;
  /** Whether firings due in one tick merge into one event. Default: `true`. */
  coalesce?: boolean;
  /** A name to tell timers apart by. */
  command?: string | null;
}

export interface TimerSettings extends Readonly<Required<TimerOptions>> {
  readonly listeners: readonly TimerListener[];
}

/** What a timer needs of the queue that runs it. */
export interface TimerOwner {
  readonly world: World;
  readonly altered: Set<Timer>;
  readonly held: ReadonlyMap<Timer, { readonly paused: boolean }>;
  start(timer: Timer): void;
  stop(timer: Timer): void;
  setPaused(timer: Timer, paused: boolean): void;
}

/** What a timer's `slot` is while it is not in the heap. */
export const STOPPED = -1;
export const HELD = -2;

/** A shorter delay could fire without end inside one tick. */
const MIN_DELAY = 0.001;

function checkDelay(call: string, name: string, value: number): number {
  if (check.nonNegative(call, name, value) > 0 && value < MIN_DELAY)
    check.expected(call, name, `0, or ${MIN_DELAY} or more`, value);
  return value;
}

const checkCommand = (call: string, value: unknown): string | null =>
  value === null ? null : check.string(call, 'command', value);

export function timerSettings(
  call: string,
  options: TimerOptions,
  listener: TimerListener | undefined,
): TimerSettings {
  check.options(call, options, ['delay', 'initialDelay', 'repeats', 'coalesce', 'command']);
  const delay = checkDelay(call, 'delay', Math.max(check.finite(call, 'delay', options.delay), 0));
  return {
    delay,
    initialDelay: check.nonNegative(call, 'initialDelay', options.initialDelay ?? delay),
    repeats: check.boolean(call, 'repeats', options.repeats ?? true),
    coalesce: check.boolean(call, 'coalesce', options.coalesce ?? true),
    command: checkCommand(call, options.command ?? null),
    listeners: listener === undefined ? [] : [check.callable(call, 'the listener', listener)],
  };
}

/** Calls its listeners at intervals of simulated time, like Swing's `Timer`. */
export class Timer {
  /** @internal Replaced whole, so that a snapshot can share it. */
  settings: TimerSettings;
  /** @internal The next firing is due at `base` + `fired` × `period`: a product, so that no error adds up. */
  base = 0;
  /** @internal */
  fired = 0;
  /** @internal */
  period = 0;
  /** @internal The index in the queue's heap, `STOPPED` or `HELD`. */
  slot = STOPPED;
  /** @internal The first tick in which it may fire. */
  from = 0;
  readonly #queue: TimerOwner;

  /** @internal */
  constructor(
    queue: TimerOwner,
    /** @internal */
    readonly original: TimerSettings,
    /** @internal */
    readonly order: number,
    /** @internal */
    readonly scope: number,
  ) {
    this.#queue = queue;
    this.settings = original;
  }

  /** @internal */
  get due(): number {
    return this.base + this.fired * this.period;
  }

  /** Whether it is waiting to fire, also while it is paused. */
  get running(): boolean {
    return this.slot !== STOPPED;
  }

  /** Whether `pause` is holding it. */
  get paused(): boolean {
    return this.#queue.held.get(this)?.paused ?? false;
  }

  /** The time between firings. Changing it leaves the pending firing and `initialDelay` alone. */
  get delay(): number {
    return this.settings.delay;
  }

  set delay(value: number) {
    this.change({ delay: checkDelay('timer.delay', 'the delay', value) });
  }

  /** The time from `start` or `restart` to the first firing. */
  get initialDelay(): number {
    return this.settings.initialDelay;
  }

  set initialDelay(value: number) {
    this.change({ initialDelay: check.nonNegative('timer.initialDelay', 'the delay', value) });
  }

  /** Whether it fires more than once. */
  get repeats(): boolean {
    return this.settings.repeats;
  }

  set repeats(value: boolean) {
    this.change({ repeats: check.boolean('timer.repeats', 'the value', value) });
  }

  /** Whether firings due in one tick merge into one event. */
  get coalesce(): boolean {
    return this.settings.coalesce;
  }

  set coalesce(value: boolean) {
    this.change({ coalesce: check.boolean('timer.coalesce', 'the value', value) });
  }

  /** A name that its events carry. */
  get command(): string | null {
    return this.settings.command;
  }

  set command(value: string | null) {
    this.change({ command: checkCommand('timer.command', value) });
  }

  /** A copy of the list of listeners, in the order that they are called. */
  get listeners(): TimerListener[] {
    return [...this.settings.listeners];
  }

  /** Starts it, unless it is running. One that is paused resumes. */
  start(): this {
    if (!this.running) this.#queue.start(this);
    return this.resume();
  }

  /** Holds it, if it is running, with the time that it has left. */
  pause(): this {
    this.#queue.setPaused(this, true);
    return this;
  }

  /** Goes on from where it was paused. */
  resume(): this {
    this.#queue.setPaused(this, false);
    return this;
  }

  /** Stops it, and drops any firings that are pending. */
  stop(): this {
    this.#queue.stop(this);
    return this;
  }

  /** Starts afresh, with the whole initial delay. */
  restart(): this {
    return this.stop().start();
  }

  /** Adds a listener, from the next firing on. One added twice is called twice. */
  addListener(listener: TimerListener): this {
    this.#queue.world.warnings.admit(check.callable('timer.addListener', 'the listener', listener));
    this.change({ listeners: [...this.settings.listeners, listener] });
    return this;
  }

  /** Removes a listener once, from the next firing on. */
  removeListener(listener: TimerListener): this {
    const at = this.settings.listeners.lastIndexOf(listener);
    this.change({ listeners: this.settings.listeners.filter((_, i) => i !== at) });
    return this;
  }

  private change(changes: Partial<TimerSettings>): void {
    this.#queue.world.edits++;
    this.#queue.altered.add(this);
    this.settings = { ...this.settings, ...changes };
  }
}
