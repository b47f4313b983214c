import type { GameDefinition } from '../../game/definition.js';
import { PURE } from '../../history/travel.js';
import { changes, itemize } from '../../history/verify/items.js';
import type { Items } from '../../history/verify/items.js';
import type { Subject } from '../../history/verify/subject.js';

/** Notes what one game really holds after each tick, as that was last run. */
export class Witness {
  /** There from `setup` on. */
  subject!: Subject;
  /** By `game.tick`. The first is of the state after `setup`. */
  readonly digests: number[] = [];
  /** How many ticks have been run more than once. */
  reruns = 0;
  /** The state after each system of the detailed tick. */
  private steps: [system: string, items: Items][] = [];

  /** `detailed` is a tick to look at closely, or -1 for `setup`. */
  constructor(private readonly detailed?: number) {}

  /** The same game, to be made once, under this witness's eye. */
  watching(definition: GameDefinition): GameDefinition {
    const setup: GameDefinition['setup'] = (game) => {
      if (!this.subject) this.attach(game.engine);
      return definition.setup(game);
    };
    // Warnings look in the source.
    setup.toString = () => String(definition.setup);
    return { ...definition, setup };
  }

  /** The first tick before `end` after which the two differ, or -1 for `setup`. */
  partsFrom(other: Witness, end: number): number | undefined {
    for (let tick = 0; tick <= end; tick++) if (this.digests[tick] !== other.digests[tick]) return tick - 1;
    return undefined;
  }

  /** The first system of the detailed tick after which the two differ, and in what. */
  locate(other: Witness): { system: string; field: string } | undefined {
    for (const [i, [system, items]] of this.steps.entries()) {
      if (other.steps[i]?.[0] !== system) return { system, field: 'the list of systems' };
      const [first] = changes(other.steps[i][1], items);
      if (first) return { system, field: first[0] };
    }
    return undefined;
  }

  private attach(subject: Subject): void {
    const { schedule, world, hasher } = (this.subject = subject);
    const note = (system: string): void => void this.steps.push([system, itemize(subject, 4)]);
    const watcher = { after: (system: string) => void (PURE.includes(system) || note(system)) };
    Object.assign(world.warnings, { logged: false, strict: true });
    schedule.onTickStart.unshift(() => {
      if (this.digests.length === 0) {
        this.digests[0] = hasher.digest().lanes[0];
        if (this.detailed === -1) note('setup');
      }
      if (schedule.tick !== this.detailed) return;
      this.steps = [];
      schedule.watcher = watcher;
    });
    schedule.onTickEnd.push(() => {
      if (schedule.watcher === watcher) schedule.watcher = undefined;
      if (schedule.tick < this.digests.length) this.reruns++;
      this.digests[schedule.tick] = hasher.digest().lanes[0];
    });
  }
}
