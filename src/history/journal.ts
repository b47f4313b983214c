import type { Hasher } from '../ecs/hasher.js';
import type { Part } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import { isCommand } from '../input/events.js';
import type { Command, GameEvent } from '../input/events.js';
import type { Schedule } from '../loop/schedule.js';
import { InputLog } from './input-log.js';

type Saved = readonly [cursor: number, own: readonly GameEvent[], due: readonly GameEvent[]];

/** What the journal tells the game's history. */
export interface JournalHooks {
  /** The state between two ticks is about to change, through a command or the next tick. */
  leaving(): void;
  /** New input is about to make the recorded future void. */
  diverging(): void;
  apply(command: Command): void;
}

/** The log of all input, and the only way in. A tick takes its events from the log, whether they are new or replayed. */
export class Journal implements Part<Saved> {
  log = new InputLog();
  /** The first entry that has not been taken. */
  cursor = 0;
  /** From outside, for the next tick. */
  pending: GameEvent[] = [];
  /** For this tick's `input` system. */
  due: GameEvent[] = [];
  /** Set by a plugin that takes over what comes from outside. */
  outlet: ((event: GameEvent) => void) | undefined = undefined;
  /** Sent by the simulation to itself. A re-run sends them again, so they are not logged. */
  private own: GameEvent[] = [];

  constructor(
    world: World,
    private readonly schedule: Schedule,
    private readonly hooks: JournalHooks,
  ) {
    world.keep(this, 'messages');
    schedule.onTickStart.push(() => this.takeTick());
  }

  submit(event: GameEvent): void {
    const { schedule } = this;
    if (schedule.busy) return void this.own.push(event);
    if (this.outlet) return this.outlet(event);
    this.hooks.diverging();
    this.dropFuture();
    if (schedule.inTick || !isCommand(event)) return void this.pending.push(event);
    this.log.push({ tick: schedule.tick, event });
    this.takeCommands();
  }

  /** Logs a command that has already taken effect in the tick under way, or in `setup`. */
  note(event: Command): void {
    this.dropFuture();
    this.log.push({ tick: this.schedule.tick, event });
    this.cursor++;
  }

  /** Carries out the commands of one type that were noted in `setup`, which has no tick to take them. */
  takeForSetup(type: Command['type']): void {
    for (const { log } = this; this.cursor < log.length; this.cursor++) {
      const { tick, event } = log.at(this.cursor);
      if (tick > 0 || event.type !== type) break;
      this.hooks.apply(event);
    }
  }

  /** Carries out the logged commands that come before this tick's input. */
  takeCommands(): void {
    const { log, schedule } = this;
    const asleep = !schedule.awake;
    schedule.wake();
    try {
      this.hooks.leaving();
      for (; this.cursor < log.length; this.cursor++) {
        const { tick, event } = log.at(this.cursor);
        if (tick !== schedule.tick || !isCommand(event)) break;
        this.hooks.apply(event);
      }
    } finally {
      if (asleep) schedule.rest();
    }
  }

  private dropFuture(): void {
    if (this.cursor < this.log.length) this.log = this.log.cut(this.cursor);
  }

  private takeTick(): void {
    const { log } = this;
    const { tick } = this.schedule;
    this.hooks.leaving();
    if (this.pending.length > 0) for (const event of this.pending.splice(0)) log.push({ tick, event });
    if (this.own.length > 0) this.due = this.due.concat(this.own.splice(0));
    for (; this.cursor < log.length && log.at(this.cursor).tick === tick; this.cursor++) {
      const { event } = log.at(this.cursor);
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

  digest(hasher: Hasher): void {
    if (this.own.length > 0) hasher.text(JSON.stringify(this.own));
  }
}
