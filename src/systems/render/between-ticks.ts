import type { ShapeData } from '../../components/shape-data.js';
import type { Camera } from '../camera.js';

/** From `from` towards `to` the short way round. */
export const turn = (from: number, to: number, t: number): number =>
  to - (to - from - 360 * Math.round((to - from) / 360)) * (1 - t);

/** Where the shapes and the camera were when the last tick began, so that a frame can show them part of the way since. */
export class BetweenTicks {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly angle: Float64Array;
  /** The camera's x, y, zoom and angle. */
  readonly view = new Float64Array(4);
  /** How far through the last tick this frame is. */
  alpha = 0.5;

  constructor(
    private readonly data: ShapeData,
    private readonly camera: Camera,
  ) {
    [this.x, this.y, this.angle] = [0, 1, 2].map(() => data.world.arena.take(Float64Array));
  }

  remember(): void {
    const { data, camera, view } = this;
    const end = data.shapes.highest + 1;
    this.x.set(data.transform.x.subarray(0, end));
    this.y.set(data.transform.y.subarray(0, end));
    this.angle.set(data.transform.angle.subarray(0, end));
    data.jumped.fill(0, 0, end);
    view[0] = camera.x;
    view[1] = camera.y;
    view[2] = camera.zoom;
    view[3] = camera.angle;
    camera.jumped = false;
  }
}
