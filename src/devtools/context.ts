import type { Host } from '../browser/host.js';
import type { Entity } from '../ecs/entity.js';

/** What the parts of the panel share. */
export interface Context {
  readonly host: Host;
  /** The entity in the inspector. */
  selected: Entity | null;
  /** Runs something that the user asked for, shows what it throws, and refreshes the panel. */
  act(action: () => unknown): void;
  /** Stops the loop and goes to a tick. */
  seek(tick: number): Promise<unknown>;
}

export interface Section {
  readonly element: HTMLElement;
  /** Brings it up to date. It is called a few times a second while the section is in view. */
  update(): void;
}
