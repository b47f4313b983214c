// What a plugin that gives a game several players is handed.
import type { Data } from '../../input/data.js';
import type { GameInput } from '../../input/events.js';
import type { Input } from '../../input/input.js';
import type { SoundOptions } from '../../kit/sound.js';
import type { GameStorage } from '../../kit/storage.js';
import type { Shape } from '../../shapes/shape.js';
import type { Camera } from '../../systems/camera.js';

/** One player's devices and view. It is state, like the game's own. */
export interface Seat {
  readonly input: Input;
  readonly camera: Camera;
  /** Gives the player a screen of their own. Until then the seats share one, which shows and plays what is for any. */
  separate(): void;
  /** Takes in an event at once, within a tick. One that is malformed, or far out of range, is ignored. */
  apply(event: GameInput): void;
  /** Calls the game's listeners for a message at once, within a tick. */
  tell(name: string, data: Data): void;
  /** Adds this player to those whose screens draw a shape. With none, all do. */
  show(shape: Shape): void;
  /** As `sound.play`, on this player's screen. */
  play(name: string, options?: Omit<SoundOptions, 'loop'>): void;
  /** As `game.emit`, on this player's screen. */
  emit(name: string, data?: Data): void;
}

/** What differs from one screen to the next. In `setup` and in ticks it gives the same answers on all, and a warning. */
export interface LocalScreen {
  /** Whose it is. It is `null` for a spectator's, and within a tick. */
  readonly seat: number | null;
  /** The values that this page has saved. Within a tick, `get` gives the fallback and `set` does nothing. */
  readonly storage: Pick<GameStorage, 'get' | 'set'>;
}
