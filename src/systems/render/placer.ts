import type { ShapeData } from '../../components/shape-data.js';
import { PEN, ROOT } from '../../components/shape.js';
import { cosSinDeg } from '../../math/trig.js';
import type { Bounds } from '../../math/types.js';
import { parallaxOf, Scratch } from '../../spatial/matrix.js';
import type { BetweenTicks } from './between-ticks.js';
import { regionOf } from './clip-region.js';
import type { ClipRegion } from './clip-region.js';
import { CLIP_STEP } from './sheet.js';

// A place is a shape's map to the stage, and then its opacity and its context with those of its groups.
export const PLACE_SIZE = 8;
export const OPACITY = 6;
export const CONTEXT = 7;

/** A camera's map, and then how far it has travelled across and down. */
export type Viewpoint = Float64Array;

/** Finds where shapes are seen in this frame. The places of groups are found when first needed, and kept for the frame. */
export class Placer {
  /** By group. The stage's is the camera's map. */
  readonly places: Float64Array;
  /** By group: 1 if it, or a group round it, has a clip or a parallax. */
  readonly followsCamera: Uint8Array;
  /** Where `lag` leaves its answer. */
  readonly shift = new Scratch();
  private readonly foundIn: Int32Array;
  private frame = 0;
  private viewpoint: Viewpoint = new Float64Array(8);

  constructor(
    private readonly data: ShapeData,
    private readonly last: BetweenTicks,
    private readonly clips: Map<number, ClipRegion>,
    private readonly wholeStage: Bounds,
  ) {
    const { arena } = data.world;
    this.places = arena.take(Float64Array, PLACE_SIZE);
    this.followsCamera = arena.take(Uint8Array);
    this.foundIn = arena.take(Int32Array);
    this.places[OPACITY] = 1;
    data.clippings.onRelease.push((id) => clips.delete(id));
    data.world.onRestore.push(() => clips.clear());
  }

  nextFrame(): void {
    this.foundIn[ROOT] = this.frame = (this.frame + 1) & 0x3fffffff;
  }

  aim(viewpoint: Viewpoint): void {
    this.viewpoint = viewpoint;
    for (let i = 0; i < 6; i++) this.places[i] = viewpoint[i];
  }

  /** The offset in `places` of a group's. Its opacity is 0 if nothing in it shows. */
  groupAt(id: number): number {
    const at = id * PLACE_SIZE;
    if (this.foundIn[id] === this.frame) return at;
    const { data, places, followsCamera } = this;
    this.foundIn[id] = this.frame;
    this.locate(id, places, at);
    const clipped = data.clippings.has(id);
    followsCamera[id] = clipped || data.parallaxes.has(id) ? 1 : followsCamera[data.shape.parent[id]];
    if (clipped) this.clip(id, at);
    return at;
  }

  /** Writes a shape's place to `out`. */
  locate(id: number, out: Float64Array, at: number): void {
    const { data, last, places } = this;
    const { transform, shape, style } = data;
    const outer = this.groupAt(shape.parent[id]);
    let x = transform.x[id];
    let y = transform.y[id];
    out[at] = transform.angle[id];
    // A pen's location moves as it draws, while its trail stands still.
    if (last.alpha < 1 && data.jumped[id] === 0 && shape.kind[id] !== PEN) {
      x -= (x - last.x[id]) * (1 - last.alpha);
      y -= (y - last.y[id]) * (1 - last.alpha);
      if (out[at] !== last.angle[id]) last.turnBack(id, out, at);
    }
    let cos = 1;
    let sin = 0;
    if (out[at] !== 0) {
      cosSinDeg(out, at, out, at);
      cos = out[at];
      sin = out[at + 1];
    }
    const pa = places[outer], pb = places[outer + 1], pc = places[outer + 2], pd = places[outer + 3]; // prettier-ignore
    const a = (out[at] = (pa * cos - pc * sin) * transform.scaleX[id]);
    const b = (out[at + 1] = (pb * cos - pd * sin) * transform.scaleX[id]);
    const c = (out[at + 2] = (pa * sin + pc * cos) * transform.scaleY[id]);
    const d = (out[at + 3] = (pb * sin + pd * cos) * transform.scaleY[id]);
    out[at + 4] = pa * x + pc * y + places[outer + 4] - (a * shape.pivotX[id] + c * shape.pivotY[id]);
    out[at + 5] = pb * x + pd * y + places[outer + 5] - (b * shape.pivotX[id] + d * shape.pivotY[id]);
    const hidden = style.visible[id] === 0 || this.data.extensions.hides?.(id);
    out[at + OPACITY] = hidden ? 0 : places[outer + OPACITY] * style.opacity[id];
    const blend = data.blendOf(id);
    const context = places[outer + CONTEXT];
    out[at + CONTEXT] = blend === 0 ? context : (context & -CLIP_STEP) + blend;
    if (!data.parallaxes.has(id)) return;
    this.lag(id);
    out[at + 4] += this.shift.x;
    out[at + 5] += this.shift.y;
  }

  /** Sets `shift` to what holds a shape back by the share of the camera's motion that its groups make and it does not. */
  lag(id: number): void {
    const { data, viewpoint: m, shift } = this;
    parallaxOf(data, data.shape.parent[id], shift);
    const x = m[6] * shift.x * (1 - data.parallaxes.columns.x[id]);
    const y = m[7] * shift.y * (1 - data.parallaxes.columns.y[id]);
    shift.x = m[0] * x + m[2] * y;
    shift.y = m[1] * x + m[3] * y;
  }

  /** The part of the stage that shows in a context. */
  viewOf(context: number): Bounds {
    return (context >= CLIP_STEP && this.clips.get(Math.floor(context / CLIP_STEP))?.view) || this.wholeStage;
  }

  private clip(id: number, at: number): void {
    const { places, clips } = this;
    if (places[at + OPACITY] === 0) return;
    const context = places[at + CONTEXT];
    const outer = clips.get(Math.floor(context / CLIP_STEP));
    const region = regionOf(
      this.data.clippings.read(id),
      places.slice(at, at + 6),
      this.viewOf(context),
      outer,
    );
    if (region) clips.set(id, region);
    else places[at + OPACITY] = 0;
    places[at + CONTEXT] = id * CLIP_STEP + (context % CLIP_STEP);
  }
}
