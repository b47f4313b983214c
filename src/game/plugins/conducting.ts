import { fail } from '../../errors/error.js';
import type { Snapshot } from '../../history/history.js';
import type { Data } from '../../input/data.js';
import { isCommand, toEvent } from '../../input/events.js';
import type { Engine } from '../engine.js';
import type { Conduct, Conductor } from './conduct.js';

/** A sound that a corrected past plays within this many ticks of when it was heard is the same sound. */
const SAME_SOUND = 12;

/** Hands a game's input and its time over to a plugin. */
export class Conducting implements Conduct {
  /** The sounds that have been heard, and whether the ticks as they now stand have asked for each. */
  private heard: { name: string; tick: number; claimed: boolean }[] = [];
  /** The last tick that has been reached. */
  private reached = 0;
  private quiet = false;

  constructor(
    private readonly engine: Engine,
    conductor: Conductor,
  ) {
    const { journal, loop, outbox, sound } = engine;
    if (loop.conductor) fail('invalid-state', 'host.conduct', 'another plugin runs this game already.');
    loop.conductor = conductor;
    journal.outlet = (event) => void (isCommand(event) || conductor.take(event));
    outbox.heldFrom = 0;
    sound.isNew = (name) => this.isNew(name);
  }

  run(messages: readonly (readonly [string, Data])[], quiet: boolean): void {
    const { journal, loop, schedule, outbox } = this.engine;
    for (const [name, data] of messages)
      journal.pending.push(toEvent('conduct.run', { type: 'message', name, data }, ['message']));
    this.quiet = outbox.quiet = quiet;
    schedule.rerunning = quiet || schedule.tick < this.reached;
    try {
      loop.run(1);
    } finally {
      schedule.rerunning = this.quiet = outbox.quiet = false;
    }
    this.reached = Math.max(this.reached, schedule.tick);
  }

  save(): Snapshot {
    return this.engine.history.snapshot();
  }

  load(moment: Snapshot): void {
    this.engine.history.restore(moment);
    for (const sound of this.heard) sound.claimed &&= sound.tick < moment.tick;
  }

  confirm(tick: number): void {
    const { outbox } = this.engine;
    if (this.heard.length > 0) this.heard = this.heard.filter((sound) => sound.tick + SAME_SOUND >= tick);
    outbox.heldFrom = tick;
    outbox.deliver();
  }

  digest(): number {
    return this.engine.hasher.digest().lanes[0];
  }

  private isNew(name: string): boolean {
    const { tick } = this.engine.schedule;
    if (this.quiet) return false;
    const same = this.heard.find(
      (sound) => sound.name === name && !sound.claimed && Math.abs(sound.tick - tick) <= SAME_SOUND,
    );
    if (same) Object.assign(same, { tick, claimed: true });
    else this.heard.push({ name, tick, claimed: true });
    return !same;
  }
}
