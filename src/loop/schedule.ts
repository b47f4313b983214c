import { Callbacks } from '../ecs/callbacks.js';
import type { Entry } from '../ecs/callbacks.js';
import type { Hasher } from '../ecs/hasher.js';
import type { Part } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { EscapementError, fail, messageOf, show } from '../errors/error.js';
import { Profiler } from './profiler.js';

/** Where a system goes in the tick, by the names of systems that are already there. */
export interface SystemOrder {
  before?: string | readonly string[];
  after?: string | readonly string[];
}

export interface System {
  readonly name: string;
  readonly run: () => void;
  readonly builtIn: boolean;
}

type Saved = readonly [tick: number, cursor: number, plan: readonly Entry<System>[]];

/** Slack, in milliseconds, for comparing simulated times that were summed in different ways. */
export const TIME_EPSILON = 1e-6;

/** The ordered systems, and the position in them. Every way of running a game comes down to `runNext`. */
export class Schedule implements Part<Saved> {
  tick = 0;
  /** The index in `plan` of the next system; 0 between ticks. */
  cursor = 0;
  /** Whether a tick has begun and not ended. */
  inTick = false;
  /** The name of the system that is on the call stack, or `'setup'`. */
  running: string | undefined = undefined;
  /** The last tick that has been reached. Those before it have a recorded future. */
  latest = 0;
  /** Whether ticks that already happened are being run again, so that nothing outside should notice. */
  rerunning = false;
  /** Systems added before this is set are the engine's own; later ones go before the system that it names. */
  userSlot: string | undefined = undefined;
  readonly systems: Callbacks<System>;
  readonly profiler = new Profiler();
  readonly onTickStart: (() => void)[] = [];
  readonly onTickEnd: (() => void)[] = [];
  /** Run before the game's code gets control from the outside world, and after it has given it back. Many ticks may lie between. */
  readonly onWake: (() => void)[] = [];
  readonly onRest: (() => void)[] = [];
  awake = false;
  /** For tools: run just before and just after each system. */
  watcher: { before?(name: string): void; after(name: string): void } | undefined = undefined;
  readonly tickMs: number;
  /** The systems of the tick under way: one added meanwhile waits for the next. */
  private plan: readonly Entry<System>[] = [];

  constructor(
    private readonly world: World,
    readonly tickRate: number,
  ) {
    this.tickMs = 1000 / tickRate;
    this.systems = new Callbacks(world);
    world.keep(this);
    world.warnings.position = this;
  }

  /** Whether `setup` or a system is on the call stack. */
  get busy(): boolean {
    return this.running !== undefined;
  }

  /** Whether the code that is running has run before, in a seek or in the recorded future. */
  get repeating(): boolean {
    return this.busy && (this.rerunning || this.tick < this.latest);
  }

  /** Simulated milliseconds. During a tick it is the time at which that tick ends. */
  get now(): number {
    return ((this.tick + (this.inTick ? 1 : 0)) * 1000) / this.tickRate;
  }

  /** The systems of this tick, or between ticks those of the next. */
  get upcoming(): readonly Entry<System>[] {
    return this.cursor === 0 ? this.systems.entries : this.plan;
  }

  get nextName(): string {
    return this.upcoming[this.cursor].value.name;
  }

  indexOf(call: string, name: string): number {
    const { entries } = this.systems;
    const names = entries.map((entry) => entry.value.name);
    const running = entries.findIndex((entry) => this.isRunning(entry, name));
    if (running >= 0) return running;
    if (!names.includes(name))
      fail('unknown-name', call, `there is no system ${show(name)} yet. ${check.useOneOf(names)}`);
    return names.indexOf(name);
  }

  add(name: string, run: () => void, order: SystemOrder = {}): () => void {
    const call = 'game.system';
    const { entries } = this.systems;
    check.nonEmpty(call, 'the name', name);
    check.synchronous(call, 'the system', run);
    const { before = [], after = [] } = check.options(call, order, ['before', 'after']);
    if (entries.some((entry) => this.isRunning(entry, name))) {
      fail('duplicate-name', call, `there is already a system ${show(name)}. Choose another name.`);
    }
    const earliest = [after].flat().reduce((at, other) => Math.max(at, this.indexOf(call, other) + 1), 0);
    const latest = [before]
      .flat()
      .reduce((at, other) => Math.min(at, this.indexOf(call, other)), entries.length);
    if (earliest > latest) {
      fail(
        'cycle',
        call,
        `${show(name)} cannot run both after ${show(after)} and before ${show(before)}. Drop one of them.`,
      );
    }
    let at = Math.max(
      earliest,
      this.userSlot === undefined ? entries.length : this.indexOf(call, this.userSlot),
    );
    while (at < entries.length && !entries[at].value.builtIn) at++;
    if (this.userSlot !== undefined) this.world.warnings.admit(run);
    return this.systems.add({ name, run, builtIn: this.userSlot === undefined }, Math.min(at, latest));
  }

  /** Refuses a call that would pull the ground from under running code. */
  requireIdle(call: string): void {
    if (this.busy)
      fail(
        'invalid-state',
        call,
        'it cannot be called from setup, a system or a listener. Call it between ticks.',
      );
  }

  wake(): void {
    if (this.awake) return;
    this.awake = true;
    for (let i = 0; i < this.onWake.length; i++) this.onWake[i]();
  }

  /** Whoever runs systems calls this before the outside world runs again. */
  rest(): void {
    if (!this.awake) return;
    this.awake = false;
    for (let i = 0; i < this.onRest.length; i++) this.onRest[i]();
  }

  /** Runs code that belongs to the simulation but to no tick. */
  runSetup(setup: () => void, name = 'setup'): void {
    this.rest();
    this.running = name;
    try {
      this.wake();
      setup();
    } finally {
      this.running = undefined;
      this.world.writes++;
      this.rest();
    }
  }

  /** Runs one system, and returns whether that ended the tick. */
  runNext(): boolean {
    this.wake();
    if (!this.inTick) {
      for (let i = 0; i < this.onTickStart.length; i++) this.onTickStart[i]();
      this.plan = this.systems.entries;
      this.inTick = true;
    }
    const entry = this.plan[this.cursor];
    const present = this.plan === this.systems.entries || this.systems.entries.includes(entry);
    if (present && this.world.scopes.runs(entry.scope)) this.invoke(entry.value);
    // A step or a breakpoint does not stop at a frozen system.
    do this.cursor++;
    while (this.cursor < this.plan.length && !this.world.scopes.runs(this.plan[this.cursor].scope));
    if (this.cursor < this.plan.length) return false;
    this.cursor = 0;
    this.inTick = false;
    this.tick++;
    for (let i = 0; i < this.onTickEnd.length; i++) this.onTickEnd[i]();
    if (this.tick > this.latest) this.latest = this.tick;
    return true;
  }

  runTick(): void {
    while (!this.runNext());
  }

  /** A pushed scene may use the names of the systems that it has frozen. */
  private isRunning({ value, scope }: Entry<System>, name: string): boolean {
    return value.name === name && this.world.scopes.runs(scope);
  }

  private invoke({ name, run }: System): void {
    const { profiler, tick } = this;
    const timed = profiler.enabled && !this.rerunning;
    this.watcher?.before?.(name);
    const start = timed ? profiler.now() : 0;
    this.running = name;
    try {
      const result: unknown = run();
      if (result !== undefined) this.world.warnings.returned(run, result);
    } catch (cause) {
      const message = `System ${show(name)} failed in tick ${tick}: ${messageOf(cause)}`;
      throw new EscapementError('system-failed', message, { cause, tick, system: name });
    } finally {
      this.running = undefined;
      this.world.writes++;
    }
    if (timed) profiler.record(name, tick, start);
    this.watcher?.after(name);
  }

  save(): Saved {
    return [this.tick, this.inTick ? this.cursor : -1, this.plan];
  }

  load([tick, cursor, plan]: Saved): void {
    this.tick = tick;
    this.inTick = cursor >= 0;
    this.cursor = Math.max(cursor, 0);
    this.plan = plan;
  }

  hash(hasher: Hasher): void {
    hasher.int(this.tick);
  }
}
