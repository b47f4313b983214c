import { Scratch } from '../spatial/matrix.js';
import type { Camera } from '../systems/camera.js';

/** A mouse, a pen or one finger. */
export interface Pointer {
  /** Where it is in the world, under the camera as it is now. */
  readonly x: number;
  readonly y: number;
  /** Where it is on the stage, for fixed shapes. */
  readonly stageX: number;
  readonly stageY: number;
  /** Whether its main button is down, or the finger is on the screen. */
  readonly down: boolean;
  /** Whether it went down in this tick. */
  readonly pressed: boolean;
  /** Whether it came up in this tick. */
  readonly released: boolean;
  /** Whether it was taken away in this tick, as by a call or a swipe of the system's. It is then not `released`. */
  readonly cancelled: boolean;
  /** Tells touches apart. */
  readonly id: number;
}

export interface PointerState {
  id: number;
  stageX: number;
  stageY: number;
  down: boolean;
  pressed: boolean;
  released: boolean;
  cancelled: boolean;
}

export class LivePointer implements Pointer, PointerState {
  id = 0;
  stageX = 0;
  stageY = 0;
  down = false;
  pressed = false;
  released = false;
  cancelled = false;
  readonly #cameraOf: (id: number) => Camera;
  readonly #point = new Scratch();

  constructor(cameraOf: (id: number) => Camera) {
    this.#cameraOf = cameraOf;
  }

  get x(): number {
    this.#cameraOf(this.id).intoWorld(this.#point.set(this.stageX, this.stageY));
    return this.#point.x;
  }

  get y(): number {
    this.#cameraOf(this.id).intoWorld(this.#point.set(this.stageX, this.stageY));
    return this.#point.y;
  }
}
