import type { Part } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import type { Schedule } from '../loop/schedule.js';
import { isCommand } from './events.js';
import type { Command, GameEvent } from './events.js';

export interface Logged {
  readonly tick: number;
  readonly event: GameEvent;
}

type Saved = readonly [cursor: number, own: readonly GameEvent[], due: readonly GameEvent[]];

/** What the journal tells the game's history. */
export interface JournalHooks {
  /** The state between two ticks is about to change, through a command or the next tick. */
  leaving(): void;
  /** New input has made the recorded future void. */
  diverged(): void;
  apply(command: Command): void;
}

/** The log of all input, and the only way in. A tick takes its events from the log, whether they are new or replayed. */
export class Journal implements Part<Saved> {
  /** Only ever appended to, or replaced, so a snapshot can share it. */
  log: Logged[] = [];
  /** The first entry that has not been taken. */
  cursor = 0;
  /** From outside, for the next tick. */
  pending: GameEvent[] = [];
  /** For this tick's `input` system. */
  due: GameEvent[] = [];
  /** Sent by the simulation to itself. A re-run sends them again, so they are not logged. */
  private own: GameEvent[] = [];

  constructor(
    world: World,
    private readonly schedule: Schedule,
    private readonly hooks: JournalHooks,
  ) {
    world.keep(this);
    schedule.onTickStart.push(() => this.takeTick());
  }

  submit(event: GameEvent): void {
    const { schedule, hooks } = this;
    if (schedule.busy) return void this.own.push(event);
    if (this.cursor < this.log.length) this.log = this.log.slice(0, this.cursor);
    hooks.diverged();
    if (schedule.inTick || !isCommand(event)) return void this.pending.push(event);
    this.log.push({ tick: schedule.tick, event });
    this.takeCommands();
  }

  /** Carries out the logged commands that come before this tick's input. */
  takeCommands(): void {
    const { log } = this;
    this.hooks.leaving();
    for (; this.cursor < log.length && log[this.cursor].tick === this.schedule.tick; this.cursor++) {
      const { event } = log[this.cursor];
      if (!isCommand(event)) break;
      this.hooks.apply(event);
    }
  }

  private takeTick(): void {
    const { log } = this;
    const { tick } = this.schedule;
    this.hooks.leaving();
    if (this.pending.length > 0) for (const event of this.pending.splice(0)) log.push({ tick, event });
    if (this.own.length > 0) this.due.push(...this.own.splice(0));
    for (; this.cursor < log.length && log[this.cursor].tick === tick; this.cursor++) {
      const { event } = log[this.cursor];
      if (isCommand(event)) this.hooks.apply(event);
      else this.due.push(event);
    }
  }

  save(): Saved {
    return [this.cursor, [...this.own], [...this.due]];
  }

  load([cursor, own, due]: Saved): void {
    this.cursor = cursor;
    this.own = [...own];
    this.due = [...due];
    this.pending = [];
  }
}
