import * as check from '../errors/check.js';
import type { Point } from '../math/types.js';
import { idIn } from '../shapes/drawable.js';
import { Shape } from '../shapes/shape.js';
import type { Stage } from '../shapes/stage.js';
import { DOWN } from './devices.js';
import type { Devices } from './devices.js';
import { DEVICE_TYPES, toEvent } from './events.js';
import type { GameEvent, GameInput } from './events.js';
import type { InputNames } from './names.js';
import type { Pointer } from './pointer.js';
import type { TypedLine, Typing, TypingOptions } from './typing.js';

/**
 * Keys, pointers and gamepads as of this tick. A name is a key's `code` (`'Space'`, `'KeyA'`), a button
 * (`'Pointer'`, `'PointerRight'`, `'GamepadA'`), half an axis (`'GamepadLeftStickUp'`) or an action.
 */
export class Input {
  /** The mouse, or the first finger. The object stays current, so it can be kept. */
  readonly pointer: Pointer;
  /** Every pointer that is down, or came up in this tick. */
  readonly touches: readonly Pointer[];
  /** @internal Whether the game has looked at the wheel. If not, the wheel scrolls the page. */
  usesWheel = false;
  /** @internal The one that the page asks about that: for a player's input, the game's. */
  main: Input = this;
  readonly #devices: Devices;
  readonly #names: InputNames;
  readonly #typing: Typing;
  readonly #stage: Stage;
  readonly #submit: (event: GameEvent) => void;

  /** @internal */
  constructor(
    devices: Devices,
    names: InputNames,
    typing: Typing,
    stage: Stage,
    submit: (event: GameEvent) => void,
  ) {
    this.#devices = devices;
    this.#names = names;
    this.#typing = typing;
    this.#stage = stage;
    this.#submit = submit;
    this.pointer = devices.pointer;
    this.touches = devices.touches;
  }

  /** How far the wheel turned in this tick, in pixels. */
  get wheel(): Readonly<Point> {
    this.main.usesWheel = true;
    return this.#devices.wheel;
  }

  /** The characters typed in this tick, as the keyboard's layout or an input method gives them. */
  get text(): string {
    this.main.#typing.asked = true;
    return this.#typing.state.typed;
  }

  /** The line that `startTyping` began, as the player has edited it so far; or `null`. */
  get line(): TypedLine | null {
    return this.#typing.state.editing?.line ?? null;
  }

  /** Gives the keyboard over to editing a `line`, and brings up a phone's. It ends with `stopTyping`, or with the scene. */
  startTyping(options: TypingOptions = {}): void {
    this.#typing.start(options);
  }

  /** Gives the keys back to the game. */
  stopTyping(): void {
    this.#typing.stop();
  }

  /** Queues an event for the next tick, and records it. A mounted game gets these from the page. */
  push(event: GameInput): void {
    this.#submit(toEvent('input.push', event, DEVICE_TYPES));
  }

  /** Whether it is held down. */
  isDown(name: string): boolean {
    return this.value(name) > DOWN;
  }

  /** Whether it went down in this tick. */
  pressed(name: string): boolean {
    return this.#devices.pressed.has(this.named('input.pressed', name));
  }

  /** Whether it came up in this tick. */
  released(name: string): boolean {
    return this.#devices.released.has(this.named('input.released', name));
  }

  /** How far down it is, from 0 to 1: in between for sticks and triggers. */
  value(name: string): number {
    return this.#devices.levels.get(this.named('input', name)) ?? 0;
  }

  /** From −1 to 1, such as `axis('left', 'right')`. */
  axis(negative: string, positive: string): number {
    return this.value(positive) - this.value(negative);
  }

  /** Makes `action` follow keys, buttons, axes and visible shapes that are touched. Returns the function that undoes it. */
  bind(action: string, ...sources: (string | Shape)[]): () => void {
    const [devices, stage] = [this.#devices, this.#stage];
    check.nonEmpty('input.bind', 'the action', action);
    for (const source of sources) {
      if (source === action)
        check.expected('input.bind', 'each source', 'other than the action itself', source);
      if (typeof source !== 'string') idIn(stage, 'input.bind', source, Shape, 'a code or a shape');
    }
    this.#names.noteAction(action);
    for (const source of sources) if (typeof source === 'string') this.#names.note(source);
    const unbind = devices.bindings.add({ action, sources });
    devices.rebound();
    return () => {
      unbind();
      devices.rebound();
    };
  }

  private named(call: string, name: string): string {
    return this.#names.note(check.string(call, 'the name', name));
  }
}
