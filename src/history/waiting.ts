// Input that has been entered at the last tick, and that no tick has taken yet. It is no recorded future, so neither a
// seek nor new input may drop it. It waits in the journal's `pending`, or, while the game is elsewhere, at the end of the log.
import { isCommand } from '../input/events.js';
import type { GameEvent } from '../input/events.js';
import { isEdit } from './edits.js';
import type { Simulation } from './timeline.js';

export class WaitingInput {
  constructor(private readonly sim: Simulation) {}

  /** What the next tick will take, in order. */
  get events(): GameEvent[] {
    return [...this.logged(), ...this.sim.journal.pending];
  }

  /** Before a seek, which empties `pending`. */
  park(): void {
    const { journal, schedule } = this.sim;
    const { tick, inTick } = schedule;
    // The page reads its devices again after a seek. But a tick that has begun has logged presses, whose releases must follow.
    for (const event of journal.pending.splice(0))
      if (inTick || event.type === 'message' || isCommand(event)) journal.log.push({ tick, event });
  }

  /** Before new input, which cuts the log. */
  reclaim(): void {
    const { journal } = this.sim;
    this.applyEdits();
    const logged = this.logged();
    if (logged.length === 0) return;
    journal.log = journal.log.cut(journal.cursor);
    journal.pending.unshift(...logged);
  }

  /** Carries out the edits of the present tick, which it would otherwise take only as it begins. */
  applyEdits(): void {
    const { journal, schedule } = this.sim;
    const { tick, latest, inTick } = schedule;
    if (inTick) return;
    if (tick < latest) return this.hasRecordedEdit() ? journal.takeCommands() : undefined;
    const logged = this.logged();
    if (!logged.some(isCommand) && !journal.pending.some(isCommand)) return;
    // A tick obeys its commands before it hears other input, so they may go first.
    const commands = this.events.filter(isCommand);
    journal.log = journal.log.cut(journal.cursor);
    journal.pending = journal.pending.filter((event) => !isCommand(event));
    for (const event of [...commands, ...logged.filter((other) => !isCommand(other))])
      journal.log.push({ tick, event });
    journal.takeCommands();
  }

  private hasRecordedEdit(): boolean {
    const { journal, schedule } = this.sim;
    for (let index = journal.cursor; index < journal.log.length; index++) {
      const { tick, event } = journal.log.at(index);
      if (tick !== schedule.tick || !isCommand(event)) break;
      if (isEdit(event)) return true;
    }
    return false;
  }

  /** Readings of the loop are left out, since the tick takes those afresh. */
  private logged(): GameEvent[] {
    const { journal, schedule } = this.sim;
    const { log, cursor } = journal;
    if (cursor >= log.length || schedule.tick < schedule.latest) return [];
    // Verify gives a game all its input in advance.
    if (log.at(log.length - 1).tick !== schedule.tick) return [];
    return log.slice(cursor).flatMap(({ event }) => (event.type === 'loop' ? [] : [event]));
  }
}
