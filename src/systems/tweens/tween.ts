import { Entity } from '../../ecs/entity.js';
import type { Hasher } from '../../ecs/hasher.js';
import type { World } from '../../ecs/world.js';
import * as check from '../../errors/check.js';
import { fail, show } from '../../errors/error.js';
import { TIME_EPSILON } from '../../loop/schedule.js';
import { mixColors, parseColor } from '../../math/color.js';
import type { Color } from '../../math/color.js';
import { toEasing } from '../../math/easing.js';
import type { Easing } from '../../math/easing.js';
import { formatColor } from '../../math/format-color.js';
import { clamp } from '../../math/scalar.js';

/** The values that a tween ends on: any of the target's numbers, and its `fill`, `stroke` or `tint`. */
export type TweenValues<T> = {
  [
    K in keyof T as K extends 'fill' | 'stroke' | 'tint' ? K : T[K] extends number ? K : never
  ]?: T[K] extends number ? number : Color;
};

/** How one step of a tween runs. Times are simulated milliseconds. */
export interface TweenOptions {
  /** Default: 300. */
  duration?: number;
  /** The wait before the step begins. */
  delay?: number;
  /** Default: `'linear'`. */
  ease?: Easing;
  /** How many more times the step runs; may be `Infinity`. */
  repeat?: number;
  /** Whether each run goes there and back, taking twice as long. */
  yoyo?: boolean;
  /** Called when the step has ended. */
  onComplete?: () => void;
}

interface Step extends Required<Omit<TweenOptions, 'ease' | 'onComplete'>> {
  readonly keys: readonly string[];
  readonly to: readonly number[];
  readonly ease: (t: number) => number;
  readonly onComplete: (() => void) | undefined;
}

export interface Progress {
  steps: readonly Step[];
  index: number;
  elapsed: number;
  loops: number;
  /** Read when the step begins. */
  from: readonly number[] | undefined;
  /** Each property as the first round found it. */
  starts: readonly (readonly [key: string, value: number])[];
  scope: number;
  paused: boolean;
  /** The level of the pushed scene that has frozen it, or 0. */
  frozenBy: number;
}

const isColor = (key: string): boolean => key === 'fill' || key === 'stroke' || key === 'tint';
const times = (call: string, name: string, value: number): number =>
  value === Infinity ? value : check.integer(call, name, value, 0);
/** The ranges to which overshooting easings are held. */
const RANGES = new Map<string, readonly [number, number]>([
  ...['width', 'height', 'radius', 'lineWidth', 'corner'].map((key) => [key, [0, Infinity]] as const),
  ['opacity', [0, 1]],
  ['reveal', [0, 1]],
  ...['zoom', 'wrapWidth', 'tileWidth', 'tileHeight'].map((key) => [key, [1e-9, Infinity]] as const),
]);
/** Setting an edge of a shape moves it. */
const SAME_AS = new Map(Object.entries({ left: 'x', right: 'x', top: 'y', bottom: 'y' }));
const ANY = [-Infinity, Infinity] as const;

function isWritable(target: object | null, key: string): boolean {
  if (target === null) return false;
  const own = Object.getOwnPropertyDescriptor(target, key);
  return own
    ? Boolean(own.set ?? own.writable)
    : isWritable(Object.getPrototypeOf(target) as object | null, key);
}

/** Changes a target's values over time. It ends by itself when its shape is removed. */
export class Tween<T extends object = object> {
  /** @internal `undefined` once it has ended. */
  progress: Progress | undefined;
  /** @internal */
  readonly target: Record<string, unknown>;
  readonly #world: World;

  /** @internal */
  constructor(
    target: T,
    /** @internal Whether its target is neither a handle nor the camera. */
    readonly isPlain: boolean,
    world: World,
  ) {
    this.#world = world;
    this.progress = {
      steps: [],
      index: 0,
      elapsed: 0,
      loops: 0,
      from: undefined,
      starts: [],
      scope: world.scopes.current,
      paused: false,
      frozenBy: 0,
    };
    this.target = target as Record<string, unknown>;
  }

  /** Whether it has yet to end. */
  get running(): boolean {
    return this.progress !== undefined;
  }

  /** Whether `pause` is holding it. */
  get paused(): boolean {
    return this.progress?.paused ?? false;
  }

  /** Holds it where it is, unless it has ended. */
  pause(): this {
    if (this.progress) this.progress.paused = true;
    return this;
  }

  /** Goes on from where it was paused. */
  resume(): this {
    if (this.progress) this.progress.paused = false;
    return this;
  }

  /** Adds a step that begins when the one before has ended. */
  to(values: TweenValues<T>, options: TweenOptions = {}): this {
    const call = 'game.tween';
    const progress = this.live(call);
    check.options(call, options, ['duration', 'delay', 'ease', 'repeat', 'yoyo', 'onComplete']);
    const entries = Object.entries(check.object(call, 'the values', values));
    const step = {
      keys: entries.map(([key]) => key),
      to: entries.map(([key, value]) => this.checkValue(call, key, value)),
      duration: check.nonNegative(call, 'duration', options.duration ?? 300),
      delay: check.nonNegative(call, 'delay', options.delay ?? 0),
      ease: toEasing(call, options.ease ?? 'linear'),
      repeat: times(call, 'repeat', options.repeat ?? 0),
      yoyo: check.boolean(call, 'yoyo', options.yoyo ?? false),
      onComplete:
        options.onComplete === undefined ? undefined : check.callable(call, 'onComplete', options.onComplete),
    };
    this.#world.warnings.admit(step.onComplete);
    progress.steps = [...progress.steps, step];
    return this;
  }

  /** Runs the whole sequence `count` more times, each from where the first began; by default, for ever. */
  repeat(count = Infinity): this {
    this.live('tween.repeat').loops = times('tween.repeat', 'the count', count);
    return this;
  }

  /** Ends it where it is. */
  stop(): void {
    this.progress = undefined;
  }

  /** @internal Time left over from one step goes to the next, so that a sequence does not drift. */
  advance(ms: number, onBegin: (tween: Tween) => void): void {
    const { progress, target } = this;
    if (!progress) return;
    if (progress.paused || progress.frozenBy > 0)
      return target instanceof Entity && !target.alive ? this.stop() : undefined;
    progress.elapsed += ms;
    // The bound keeps an endless sequence of instant steps from hanging the game.
    for (let n = 0; n < 1000 && this.progress && !progress.paused; n++) {
      if (target instanceof Entity && !target.alive) return this.stop();
      const time = progress.elapsed - progress.steps[progress.index].delay;
      if (time < -TIME_EPSILON) return;
      if (!progress.from) this.begin(progress, onBegin);
      const step = progress.steps[progress.index];
      if (!progress.from) return;
      const length = step.duration === 0 ? 0 : step.duration * (step.yoyo ? 2 : 1) * (step.repeat + 1);
      if (time < length - TIME_EPSILON) {
        const phase = (Math.max(time, 0) / step.duration) % (step.yoyo ? 2 : 1);
        return this.write(step, progress.from, step.ease(phase > 1 ? 2 - phase : phase));
      }
      this.write(step, progress.from, step.yoyo ? 0 : 1);
      progress.elapsed = time - length;
      progress.from = undefined;
      this.#world.warnings.returned(step.onComplete, step.onComplete?.());
      progress.index = (progress.index + 1) % progress.steps.length;
      if (progress.index === 0 && progress.loops-- === 0) this.stop();
    }
  }

  /** @internal The properties that it is changing now. */
  get active(): readonly string[] {
    const { progress } = this;
    return progress?.from ? progress.steps[progress.index].keys.map((key) => this.propertyOf(key)) : [];
  }

  /** @internal Gives up, for good, those of the properties that it is changing now. Its steps keep their times. */
  giveUp(properties: readonly string[]): void {
    const { progress } = this;
    const lost = this.active.filter((property) => properties.includes(property));
    if (!progress?.from || lost.length === 0) return;
    const keeps = (key: string): boolean => !lost.includes(this.propertyOf(key));
    const without = <V>({ keys }: Step, values: readonly V[]): V[] => values.filter((_, i) => keeps(keys[i]));
    progress.from = without(progress.steps[progress.index], progress.from);
    progress.starts = progress.starts.filter(([key]) => keeps(key));
    progress.steps = progress.steps.map((step) => ({
      ...step,
      keys: without(step, step.keys),
      to: without(step, step.to),
    }));
    const endless = progress.loops === Infinity || progress.steps[progress.index].repeat === Infinity;
    if (endless && progress.steps.every(({ keys, onComplete }) => keys.length === 0 && !onComplete))
      this.stop();
  }

  /** @internal */
  digest(hasher: Hasher): void {
    const { progress, target } = this;
    if (!progress) return;
    hasher.int(target instanceof Entity ? target.id : 0);
    hasher.int(progress.index).number(progress.elapsed).number(progress.loops);
    if (progress.paused) hasher.int(1);
    for (const { keys, to, duration, delay, repeat, yoyo } of progress.steps) {
      for (let i = 0; i < keys.length; i++) hasher.text(keys[i]).number(to[i]);
      hasher.number(duration).number(delay).number(repeat).flag(yoyo);
    }
    if (progress.from) for (const value of progress.from) hasher.number(value);
  }

  private begin(progress: Progress, onBegin: (tween: Tween) => void): void {
    const { starts, index } = progress;
    const { tweensRepeatFromStart, tweensTakeOver } = this.#world.rules;
    // Backwards, so that where two names stand for one property, its first value is the last to be set.
    if (index === 0) for (const [key, value] of [...starts].reverse()) this.set(key, value);
    const { keys } = progress.steps[index];
    const from = (progress.from = this.read(progress.steps[index]));
    if (tweensRepeatFromStart) {
      const fresh = keys
        .map((key, i) => [key, from[i]] as const)
        .filter(([key]) => !starts.some(([known]) => known === key));
      if (fresh.length > 0) progress.starts = [...starts, ...fresh];
    }
    if (tweensTakeOver) onBegin(this as unknown as Tween);
  }

  private propertyOf(key: string): string {
    return this.isPlain ? key : (SAME_AS.get(key) ?? key);
  }

  private set(key: string, value: number): void {
    this.target[key] = isColor(key) ? formatColor(value) : value;
  }

  private live(call: string): Progress {
    return (
      this.progress ?? fail('invalid-state', call, 'the tween has ended. Start another with game.tween.')
    );
  }

  private checkValue(call: string, key: string, value: unknown): number {
    if (!isWritable(this.target, key) || !(isColor(key) || typeof this.target[key] === 'number')) {
      fail('unknown-option', call, `the target has no number or colour ${show(key)} to set. Check the name.`);
    }
    const [low, high] = this.rangeOf(key);
    return isColor(key) ? parseColor(call, value) : check.between(call, key, value, low, high);
  }

  private rangeOf(key: string): readonly [number, number] {
    return (this.isPlain ? undefined : RANGES.get(key)) ?? ANY;
  }

  /** A colour that is not set starts as a clear version of the one that it ends on; a tint, as white. */
  private read({ keys, to }: Step): number[] {
    return keys.map((key, i) => {
      const value = this.target[key];
      if (!isColor(key)) return value as number;
      return value !== null
        ? parseColor('game.tween', value)
        : key === 'tint'
          ? 0xffffffff
          : (to[i] & ~255) >>> 0;
    });
  }

  private write({ keys, to }: Step, from: readonly number[], t: number): void {
    for (let i = 0; i < keys.length; i++) {
      const range = this.rangeOf(keys[i]);
      if (isColor(keys[i])) this.target[keys[i]] = formatColor(mixColors(from[i], to[i], t));
      else
        this.target[keys[i]] = t === 1 ? to[i] : clamp(from[i] + (to[i] - from[i]) * t, range[0], range[1]);
    }
  }
}
