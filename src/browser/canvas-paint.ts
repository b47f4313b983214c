// Gradients, blends and clips on Canvas 2D.
import type { Ramp } from '../components/paint.js';
import { formatColor } from '../math/format-color.js';
import type { ClipRegion } from '../systems/render/clip-region.js';
import type { Shading } from '../systems/render/draw-list.js';
import { CLIP_STEP } from '../systems/render/sheet.js';
import type { Picture } from '../systems/render/picture.js';
import { useMap } from './layer.js';
import { canvasStops } from './ramp.js';
import { snapClip } from './snap-clip.js';

const OPERATIONS = ['source-over', 'lighter', 'multiply'] as const;

/** Gives a context that has no clip the blend and the clip of a slot's `context`. */
export function enterContext(
  target: CanvasRenderingContext2D,
  { clips, width, height }: Picture,
  context: number,
): void {
  const [scaleX, scaleY] = [target.canvas.width / width, target.canvas.height / height];
  target.globalCompositeOperation = OPERATIONS[context % CLIP_STEP];
  let region: ClipRegion | undefined = clips.get(Math.floor(context / CLIP_STEP));
  for (; region; region = region.parent) {
    const edges = snapClip(region, scaleX, scaleY);
    target.beginPath();
    if (edges) {
      target.resetTransform();
      target.rect(edges[0], edges[1], edges[2] - edges[0], edges[3] - edges[1]);
    } else {
      useMap(
        target,
        region.map.map((value, i) => value * (i % 2 === 0 ? scaleX : scaleY)),
      );
      target.roundRect(region.x, region.y, region.width, region.height, region.corner);
    }
    target.clip();
  }
}

/** Gradients are made over a frame of this size, since some browsers are coarse with tiny ones. */
const SIDE = 256;

export class CanvasGradients {
  private readonly kept = new WeakMap<Ramp, CanvasGradient>();

  /** Fills the context's path. `m` maps the coordinates of the shading's frame to pixels. */
  fill(context: CanvasRenderingContext2D, m: Float64Array, { ramp, x, y, width, height }: Shading): void {
    let gradient = this.kept.get(ramp);
    if (!gradient) this.kept.set(ramp, (gradient = create(context, ramp)));
    // A path keeps the map that it was made under, and a gradient takes the one that it is painted under.
    useMap(context, m);
    context.transform(width / SIDE, 0, 0, height / SIDE, x, y);
    context.fillStyle = gradient;
    context.fill('evenodd');
    useMap(context, m);
  }
}

function create(context: CanvasRenderingContext2D, ramp: Ramp): CanvasGradient {
  const [across, down, startX, startY] = ramp.map;
  let gradient;
  if (ramp.radial) {
    const [x, y] = [(-startX / across) * SIDE, (-startY / down) * SIDE];
    gradient = context.createRadialGradient(x, y, 0, x, y, SIDE / across);
  } else {
    const [x, y] = [across, down].map((slope) => (slope / (across * across + down * down)) * (SIDE / 2));
    gradient = context.createLinearGradient(SIDE / 2 - x, SIDE / 2 - y, SIDE / 2 + x, SIDE / 2 + y);
  }
  for (const [stop, color] of canvasStops(ramp)) gradient.addColorStop(stop, formatColor(color));
  return gradient;
}
