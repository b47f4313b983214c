import { Hasher } from '../ecs/hasher.js';
import type { Part } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import { TIME_EPSILON } from './schedule.js';
import type { Schedule } from './schedule.js';
import { HELD, STOPPED, Timer } from './timer.js';
import type { TimerSettings } from './timer.js';

/** Why a timer is out of the heap, and since when. One that is not `paused` belongs to a frozen scene. */
interface Hold {
  readonly since: number;
  readonly paused: boolean;
}

interface Saved {
  readonly created: number;
  readonly running: readonly (readonly [
    Timer,
    base: number,
    fired: number,
    period: number,
    from: number,
    Hold?,
  ])[];
  readonly altered: readonly (readonly [Timer, TimerSettings])[];
}

/** Times that differ only by rounding count as equal, so that the order of creation decides. */
function precedes(a: Timer, b: Timer): boolean {
  const lead = Math.round(b.due / TIME_EPSILON) - Math.round(a.due / TIME_EPSILON);
  return lead > 0 || (lead === 0 && a.order < b.order);
}

/**
 * The running timers, in a binary heap. A timer that is stopped and has never been altered is held by
 * nothing here, so spent ones are collected; it has no state that a rewind could get wrong.
 */
export class TimerQueue implements Part<Saved> {
  /** Called with a line for each firing. */
  log: ((line: string) => void) | undefined = undefined;
  readonly heap: Timer[] = [];
  readonly altered = new Set<Timer>();
  readonly held = new Map<Timer, Hold>();
  private created = 0;

  /** The due time of the firing under way, or NaN. */
  private firing = NaN;
  private readonly each = new Hasher();

  constructor(
    readonly world: World,
    private readonly schedule: Schedule,
  ) {
    world.keep(this, 'timers');
    const { scopes } = world;
    scopes.onLeave.push(() => {
      for (const timer of this.running) if (timer.scope >= scopes.current) this.stop(timer);
      for (const timer of this.altered) {
        if (timer.scope >= scopes.current && this.altered.delete(timer)) timer.settings = timer.original;
      }
    });
    scopes.onShift(() => this.running.forEach((timer) => this.setPaused(timer, timer.paused)));
  }

  private get running(): Timer[] {
    return [...this.heap, ...this.held.keys()];
  }

  create(settings: TimerSettings): Timer {
    this.world.warnings.admit(settings.listeners[0]);
    return new Timer(this, settings, ++this.created, this.world.scopes.current);
  }

  start(timer: Timer): void {
    const { now, tick, tickMs } = this.schedule;
    const chained = !Number.isNaN(this.firing);
    // Started by a listener, it counts from when that was due, so that a chain of timers does not drift.
    timer.base = (chained ? Math.max(this.firing, now - tickMs) : now) + timer.initialDelay;
    timer.fired = timer.period = 0;
    this.world.edits++;
    timer.from = chained ? tick + 1 : tick;
    this.place(timer, this.heap.push(timer) - 1);
  }

  stop(timer: Timer): void {
    if (!timer.running) return;
    this.world.edits++;
    if (timer.slot === HELD) this.held.delete(timer);
    else {
      const last = this.heap.pop() as Timer;
      if (last !== timer) this.place(last, timer.slot);
    }
    timer.slot = STOPPED;
  }

  /** Holds a running timer if it is paused or frozen, and otherwise lets it go on. */
  setPaused(timer: Timer, paused: boolean): void {
    const { now } = this.schedule;
    const holds = paused || !this.world.scopes.runs(timer.scope);
    if (!timer.running || (!holds && timer.slot !== HELD)) return;
    const since = this.held.get(timer)?.since ?? now;
    this.stop(timer);
    if (holds) {
      this.held.set(timer, { since, paused });
      timer.slot = HELD;
    } else {
      timer.base += now - since;
      this.place(timer, this.heap.push(timer) - 1);
    }
  }

  /** The `timers` system. */
  run(): void {
    if (this.heap.length === 0) return;
    try {
      for (let timer = this.nextDue(0); timer; timer = this.nextDue(0)) this.fire(timer);
    } finally {
      this.firing = NaN;
    }
  }

  /** The first timer that is due, passing over those that must wait for the next tick. */
  private nextDue(slot: number): Timer | undefined {
    if (slot >= this.heap.length) return undefined;
    const timer = this.heap[slot];
    if (timer.due > this.schedule.now + TIME_EPSILON) return undefined;
    if (timer.from <= this.schedule.tick) return timer;
    const left = this.nextDue(slot * 2 + 1);
    const right = this.nextDue(slot * 2 + 2);
    return left && right && precedes(right, left) ? right : (left ?? right);
  }

  private fire(timer: Timer): void {
    const { now, tick, rerunning } = this.schedule;
    const { delay, repeats, coalesce, command, listeners } = timer.settings;
    const time = (this.firing = timer.due);
    let count = 1;
    if (!repeats) {
      this.stop(timer);
    } else {
      if (timer.period !== delay || delay === 0) {
        timer.base = delay === 0 ? now : time;
        timer.fired = 0;
        timer.period = delay;
      }
      if (delay === 0) timer.from = tick + 1;
      else if (coalesce) count += Math.floor((now + TIME_EPSILON - time) / delay);
      timer.fired += count;
      this.place(timer, timer.slot);
    }
    if (this.log && !rerunning) {
      const line = `Timer ${command ?? `#${timer.order}`} fired at ${Math.round(time * 1000) / 1000} ms${count > 1 ? ` (x${count})` : ''}`;
      this.tell(line);
    }
    const event = { timer, command, count, time };
    for (let i = 0; i < listeners.length; i++)
      this.world.warnings.returned(listeners[i], listeners[i](event));
  }

  private tell(line: string): void {
    this.world.warnings.excuse(() => this.log?.(line));
  }

  /** Sifts `timer` from `slot` to where it belongs. */
  private place(timer: Timer, slot: number): void {
    const { heap } = this;
    for (;;) {
      let other = (slot - 1) >> 1;
      if (slot === 0 || !precedes(timer, heap[other])) {
        other = slot * 2 + 1;
        if (other + 1 < heap.length && precedes(heap[other + 1], heap[other])) other++;
        if (other >= heap.length || !precedes(heap[other], timer)) break;
      }
      (heap[slot] = heap[other]).slot = slot;
      heap[(slot = other)] = timer;
    }
    (heap[slot] = timer).slot = slot;
  }

  save(): Saved {
    return {
      created: this.created,
      running: this.running.map((timer) => [
        timer,
        timer.base,
        timer.fired,
        timer.period,
        timer.from,
        this.held.get(timer),
      ]),
      altered: Array.from(this.altered, (timer) => [timer, timer.settings]),
    };
  }

  load(saved: Saved): void {
    for (const timer of this.running) timer.slot = STOPPED;
    this.heap.length = 0;
    this.held.clear();
    for (const timer of this.altered) timer.settings = timer.original;
    this.altered.clear();
    for (const [timer, settings] of saved.altered) {
      this.altered.add(timer);
      timer.settings = settings;
    }
    for (const [timer, base, fired, period, from, hold] of saved.running) {
      Object.assign(timer, { base, fired, period, from, slot: hold ? HELD : this.heap.push(timer) - 1 });
      if (hold) this.held.set(timer, hold);
    }
    this.created = saved.created;
  }

  hash(hasher: Hasher): void {
    // Summed, since the layout of the heap is no part of the state.
    let sum = 0;
    for (let i = 0; i < this.heap.length; i++) {
      const { due, order, settings } = this.heap[i];
      const flags = settings.listeners.length * 4 + (settings.repeats ? 2 : 0) + (settings.coalesce ? 1 : 0);
      const timing =
        Math.imul(Math.round(due * 1000), 0x9e3779b1) ^
        Math.imul(Math.round(settings.delay * 1000), 0x85ebca77);
      sum = (sum + Math.imul(timing + flags, order * 2 + 1)) | 0;
    }
    if (this.heap.length > 0) hasher.int(sum);
    this.hashHeld(hasher);
  }

  private hashHeld(hasher: Hasher): void {
    if (this.held.size === 0) return;
    let sum = 0;
    for (const [timer, { since, paused }] of this.held)
      sum = (sum + this.each.int(this.digestOf(timer)).number(since).flag(paused).lanes[0]) | 0;
    hasher.int(sum);
  }

  digest(hasher: Hasher): void {
    let sum = 0;
    for (let i = 0; i < this.heap.length; i++) sum = (sum + this.digestOf(this.heap[i])) | 0;
    if (this.altered.size > 0) for (const timer of this.altered) sum = (sum + this.digestOf(timer)) | 0;
    if (sum !== 0) hasher.int(sum).words += 16 * (this.heap.length + this.altered.size);
    this.hashHeld(hasher);
  }

  private digestOf(timer: Timer): number {
    const { delay, initialDelay, repeats, coalesce, command } = timer.settings;
    const hasher = this.each.reset().int(timer.order).number(delay).number(initialDelay);
    if (timer.running) hasher.number(timer.due);
    return hasher
      .flag(repeats)
      .flag(coalesce)
      .text(command ?? '').lanes[0];
  }

  /** A spent timer and its listener live on in the snapshots that hold them. */
  bytes(): number {
    return (this.heap.length + this.held.size + this.altered.size) * 500;
  }
}
