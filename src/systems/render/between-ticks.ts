import { Tiling } from '../../components/paint.js';
import type { ShapeData } from '../../components/shape-data.js';
import type { Camera } from '../camera.js';

/** From `from` towards `to` the short way round. */
export const turn = (from: number, to: number, t: number, round = 360): number =>
  to - (to - from - round * Math.round((to - from) / round)) * (1 - t);

/** Where the shapes and the camera were when the last tick began, so that a frame can show them part of the way since. */
export class BetweenTicks {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly angle: Float64Array;
  /** The camera's x, y, zoom and angle. */
  readonly view = new Float64Array(4);
  /** How far through the last tick this frame is. */
  alpha = 0.5;
  /** The `tileX` and `tileY` of the images that had any. */
  private readonly offsets = new Map<number, readonly [number, number]>();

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
    if (this.offsets.size > 0) this.offsets.clear();
    if (data.tilings.count === 0) return;
    const { x, y } = data.tilings.columns;
    for (const id of data.world.idsWith(Tiling))
      if (x[id] !== 0 || y[id] !== 0) this.offsets.set(id, [x[id], y[id]]);
  }

  /** Whether a repeating image's tiles are, or have just been, away from its corner. */
  scrolls(id: number): boolean {
    const { x, y } = this.data.tilings.columns;
    return x[id] !== 0 || y[id] !== 0 || this.offsets.has(id);
  }

  /** Its `tileX` or `tileY` in this frame. One that the game wraps round at the size of a `tile` does not run backwards. */
  offsetOf(id: number, axis: 0 | 1, tile: number): number {
    const now = this.data.tilings.columns[axis === 0 ? 'x' : 'y'][id];
    return this.data.jumped[id] === 0 ? turn(this.offsets.get(id)?.[axis] ?? 0, now, this.alpha, tile) : now;
  }
}
