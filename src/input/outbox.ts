import { Callbacks } from '../ecs/callbacks.js';
import { Hasher } from '../ecs/hasher.js';
import { recordPart } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import type { Schedule } from '../loop/schedule.js';
import type { Data } from './data.js';
import type { Subscription } from './inbox.js';

/** Carries events from the game to the page. They wait for the end of their tick, so that a listener runs outside it. */
export class Outbox {
  /** The page's listeners, which no rewind or reload touches. */
  outer = new Set<Subscription>();
  /** Set where ticks are run again with other input: what this tick and later ones emit must wait. */
  heldFrom: number | undefined = undefined;
  quiet = false;
  /** Those added by the game's own code, which a re-run adds again. */
  private readonly inner: Callbacks<Subscription>;
  /** What waits to be told. A rewind replaces the list, and leaves the old one as it was. */
  queue: { name: string; data: Data; tick: number }[] = [];
  /** Whether the game has asked, in this tick, if it is being re-run. What it emits may then rightly differ. */
  private asked = false;
  private readonly hasher = new Hasher();

  constructor(
    world: World,
    private readonly schedule: Schedule,
    private readonly trail: { word: number },
  ) {
    this.inner = new Callbacks(world);
    world.keep(recordPart(trail));
    schedule.onTickStart.push(() => (this.asked = false));
    world.onRestore.push(() => (this.asked = false));
    // A tick that was cut short will be run again, as if for the first time.
    world.onRestore.push(() => {
      const end = this.heldFrom === undefined ? schedule.latest : schedule.tick;
      this.queue = this.queue.filter(({ tick }) => tick < end);
    });
  }

  get rerunning(): boolean {
    this.asked ||= this.schedule.busy;
    return this.schedule.repeating;
  }

  listen(subscription: Subscription): () => void {
    if (this.schedule.busy) return this.inner.add(subscription);
    const { outer } = this;
    outer.add(subscription);
    return () => void outer.delete(subscription);
  }

  /** What is not `here` is for another player's screen. It counts in the trail all the same. */
  emit(name: string, data: Data, here = true): void {
    const { busy, repeating, inTick, tick } = this.schedule;
    if (!busy) return here ? this.tell(name, data) : undefined;
    if (!this.asked)
      this.trail.word = this.hasher
        .reset()
        .int(this.trail.word)
        .text(JSON.stringify([name, data])).lanes[0];
    if (!here) return;
    if (this.heldFrom === undefined ? !repeating : !this.quiet)
      this.queue.push({ name, data, tick: inTick ? tick : -1 });
  }

  /** Called between ticks. */
  deliver(): void {
    if (this.queue.length === 0) return;
    this.schedule.rest();
    const { queue, heldFrom = Infinity } = this;
    const held = queue.findIndex(({ tick }) => tick >= heldFrom);
    for (const { name, data } of queue.splice(0, held < 0 ? Infinity : held)) this.tell(name, data);
  }

  /** As with the page's own events, a listener that throws is logged, and stops neither the others nor the game. */
  private tell(name: string, data: Data): void {
    for (const subscription of [...this.inner.entries.map(({ value }) => value), ...this.outer]) {
      try {
        if (subscription.name === name) subscription.listener(data);
      } catch (error) {
        globalThis.console?.error(error);
      }
    }
  }
}
