import { Callbacks } from '../ecs/callbacks.js';
import type { World } from '../ecs/world.js';
import type { Data } from './data.js';
import type { Message } from './events.js';

export interface Subscription {
  readonly name: string;
  readonly listener: (data: Data) => void;
}

/** The game's listeners for messages. */
export class Inbox {
  private readonly subscriptions: Callbacks<Subscription>;

  constructor(private readonly world: World) {
    this.subscriptions = new Callbacks(world);
  }

  get names(): string[] {
    return [...new Set(this.subscriptions.entries.map(({ value }) => value.name))];
  }

  listen(subscription: Subscription): () => void {
    this.world.warnings.admit(subscription.listener);
    return this.subscriptions.add(subscription);
  }

  deliver({ name, data }: Message): void {
    for (const { value } of this.subscriptions.entries)
      if (value.name === name) this.world.warnings.returned(value.listener, value.listener(data));
  }
}
