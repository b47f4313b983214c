import { fail } from '../errors/error.js';
import type { World } from './world.js';

/**
 * What a handle points at. Handles come in many classes, which makes each read of one of their fields slow; this
 * comes in one, so a method reads `ref` once and is fast from there. What is large is hidden from enumeration,
 * so that logging or comparing a handle does not walk the whole game.
 */
export class Ref<Stage extends { readonly world: World } = { readonly world: World }> {
  /** The entity's value in `world.births`. */
  readonly birth: number;
  readonly #stage: Stage;
  readonly #births: Uint32Array;

  constructor(
    stage: Stage,
    readonly id: number,
  ) {
    this.#stage = stage;
    this.#births = stage.world.births;
    this.birth = this.#births[id] | 0;
  }

  get stage(): Stage {
    return this.#stage;
  }

  get world(): World {
    return this.#stage.world;
  }

  get alive(): boolean {
    return (this.#births[this.id] | 0) === this.birth;
  }

  /** The id, if the entity is alive. */
  live(call: string): number {
    return this.alive ? this.id : this.refuse(call);
  }

  /** Apart, so that `live` is small enough to be inlined everywhere. */
  private refuse(call: string): never {
    fail(
      'dead-handle',
      call,
      `entity ${this.id} has been removed. Check \`alive\` before you use a kept handle.`,
    );
  }
}
