import { Tiling } from '../../components/paint.js';
import { LOG_SIZE } from '../../components/shape-changes.js';
import type { ShapeData } from '../../components/shape-data.js';
import type { Camera, View } from '../camera.js';

/** From `from` towards `to` the short way round. */
export const turn = (from: number, to: number, t: number, round = 360): number =>
  to - (to - from - round * Math.round((to - from) / round)) * (1 - t);

/** Copying a whole column costs about as much as looking up one in so many of its shapes. */
const COPY_RATIO = 16;

/** Where the shapes and the camera were when the last tick began, so that a frame can show them part of the way since. */
export class BetweenTicks {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly angle: Float64Array;
  /** The camera's x, y, zoom and angle. */
  readonly view = new Float64Array(4);
  /** How far through the last tick this frame is. */
  alpha = 0.5;
  /** Whether the game is running on from what is remembered. If not, frames show the present. */
  remembered = false;
  /** How many ticks have begun. Unlike the game's count, it never goes back. */
  ticks = 0;
  /** The count of changes when the shapes were remembered, or −1 if any may have changed. */
  private seen = -1;
  /** The frozen cameras then. */
  private beneath: readonly View[] = [];
  /** The `tileX` and `tileY` of the images that had any. */
  private readonly offsets = new Map<number, readonly [number, number]>();

  constructor(
    private readonly data: ShapeData,
    private readonly gameCamera: Camera,
  ) {
    [this.x, this.y, this.angle] = [0, 1, 2].map(() => data.world.arena.take(Float64Array));
  }

  /** The camera that this screen draws by. */
  get camera(): Camera {
    return this.gameCamera.onScreen?.() ?? this.gameCamera;
  }

  get cameraJumped(): boolean {
    const { camera } = this;
    return camera.jumped || (!camera.state.moved && this.gameCamera.jumped);
  }

  remember(): void {
    const { data, camera, view } = this;
    this.rememberShapes();
    this.remembered = true;
    this.ticks++;
    this.beneath = camera.state.beneath;
    view[0] = camera.x;
    view[1] = camera.y;
    view[2] = camera.zoom;
    view[3] = camera.angle;
    camera.jumped = this.gameCamera.jumped = false;
    if (this.offsets.size > 0) this.offsets.clear();
    if (data.tilings.count === 0) return;
    const { x, y } = data.tilings.columns;
    for (const id of data.world.idsWith(Tiling))
      if (x[id] !== 0 || y[id] !== 0) this.offsets.set(id, [x[id], y[id]]);
  }

  forget(): void {
    this.remembered = false;
    this.seen = -1;
  }

  aim(alpha: number): void {
    this.alpha = this.remembered && this.beneath === this.camera.state.beneath ? alpha : 1;
  }

  /** Takes a shape's angle, in `angles` at `at`, back to where it is in this frame. */
  turnBack(id: number, angles: Float64Array, at: number): void {
    angles[at] = turn(this.angle[id], angles[at], this.alpha);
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

  private rememberShapes(): void {
    const { changes, transform, transforms, jumped, shapes } = this.data;
    const { seen, x, y, angle } = this;
    const end = shapes.highest + 1;
    const count = seen < 0 || transforms.exposed ? Infinity : changes.since(seen);
    this.seen = changes.count;
    if (count > Math.min(LOG_SIZE, end / COPY_RATIO)) {
      x.set(transform.x.subarray(0, end));
      y.set(transform.y.subarray(0, end));
      angle.set(transform.angle.subarray(0, end));
      jumped.fill(0, 0, end);
      return;
    }
    for (let n = 0; n < count; n++) {
      const id = changes.log[(seen + n) & (LOG_SIZE - 1)];
      x[id] = transform.x[id];
      y[id] = transform.y[id];
      angle[id] = transform.angle[id];
      jumped[id] = 0;
    }
  }
}
