import { recordPart } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import type { Schedule } from '../loop/schedule.js';
import type { Shelf } from './storage.js';

/** Whether the game fills the screen. It may ask for that, but knows only what its input has told it. */
export class Screen {
  readonly state = { full: false };
  host: ((full: boolean) => void) | undefined = undefined;
  /** Where the page keeps saved values. */
  shelf: Shelf | undefined = undefined;
  /** Set where several screens run the game together: whose this is, and what to do when a tick relies on it. */
  conductor: { readonly seat?: number | null } | undefined = undefined;
  onMisuse: (() => void) | undefined = undefined;

  constructor(
    private readonly world: World,
    private readonly schedule: Schedule,
  ) {
    world.keep(
      recordPart(this.state, (hasher) => void (this.state.full && hasher.int(1))),
      'game.fullscreen',
    );
  }

  get full(): boolean {
    if (this.schedule.busy) this.onMisuse?.();
    return this.state.full;
  }

  ask(full: boolean): void {
    if (this.onMisuse && this.schedule.busy) return this.onMisuse();
    if (!this.schedule.repeating) this.world.warnings.excuse(() => this.host?.(full));
  }
}
