import type { Bounds } from '../math/types.js';
import { boxUnder, shared } from '../systems/render/clip-region.js';
import { TIE_BREAK } from './backend.js';
import { isolateText, scratchContext } from './scratch.js';

/** Where Canvas 2D puts together what must reach the picture in one piece. */
export class Layer {
  private scratch: CanvasRenderingContext2D | undefined = undefined;

  constructor(private readonly context: CanvasRenderingContext2D) {}

  /** Has `paint` draw what lies in `box` under the map `m` to pixels, and lays that on the picture. It is given the map to use. */
  through(
    m: Float64Array,
    box: Bounds,
    paint: (layer: CanvasRenderingContext2D, m: Float64Array) => void,
  ): void {
    const { context } = this;
    const { width, height } = context.canvas;
    const seen = shared(boxUnder(m, 0, box), { x: 0, y: 0, width, height });
    if (!seen) return;
    const [x, y] = [Math.floor(seen.x), Math.floor(seen.y)];
    const layer = (this.scratch ??= scratchContext(1, 1, false));
    // Sizing a canvas clears it, and all its settings.
    Object.assign(layer.canvas, {
      width: Math.min(Math.ceil(seen.width) + 1, width),
      height: Math.min(Math.ceil(seen.height) + 1, height),
    });
    isolateText(layer);
    paint(layer, Float64Array.of(m[0], m[1], m[2], m[3], m[4] - x, m[5] - y));
    context.resetTransform();
    context.drawImage(layer.canvas, x, y);
  }
}

/** `TIE_BREAK` along one axis, in the units that `m` maps to pixels. */
export const tieBreak = (m: Float64Array, axis: number): number =>
  TIE_BREAK / Math.sqrt(m[2 * axis] * m[2 * axis] + m[2 * axis + 1] * m[2 * axis + 1]);

export function useMap(context: CanvasRenderingContext2D, m: Float64Array): void {
  context.setTransform(m[0], m[1], m[2], m[3], m[4], m[5]);
}
