import { formatColor } from '../math/format-color.js';
import { COUNT, EXTRA, START } from '../systems/render/draw-list.js';
import type { DrawList } from '../systems/render/draw-list.js';
import { COLOR, CONTINUED, FACET_SIZE, KIND, ORDER, REACH, ROUNDED } from '../systems/render/facets.js';
import type { Facets } from '../systems/render/facets.js';
import { useMap } from './layer.js';
import { scratchContext } from './scratch.js';

/** From this many facets on, copying a whole canvas is cheaper than drawing them. */
const WORTH_KEEPING = 500;

/** Draws meshes on Canvas 2D. A large one is drawn on a canvas of its own, which is copied while it is still. */
export class CanvasFacets {
  /** The picture last made of some facets, and what it was made from. */
  private readonly kept = new WeakMap<Facets, { key: string; readonly layer: CanvasRenderingContext2D }>();

  /** `m` maps the item's coordinates to pixels. */
  draw(context: CanvasRenderingContext2D, m: Float64Array, { items, extras }: DrawList, at: number): void {
    const facets = extras[items[at + EXTRA] - 1] as Facets;
    const [start, count] = [items[at + START], items[at + COUNT]];
    if (count < WORTH_KEEPING || count < facets.count) return trace(context, m, facets, start, start + count);
    const { width, height } = context.canvas;
    const key = `${facets.version} ${width} ${height} ${m.join()}`;
    let kept = this.kept.get(facets);
    if (!kept) this.kept.set(facets, (kept = { key: '', layer: scratchContext(1, 1, false) }));
    const { layer } = kept;
    if (kept.key !== key) {
      kept.key = key;
      // Sizing a canvas clears it, and all its settings.
      Object.assign(layer.canvas, { width, height });
      layer.lineCap = layer.lineJoin = 'round';
      trace(layer, m, facets, 0, count);
    }
    context.resetTransform();
    context.drawImage(layer.canvas, 0, 0);
  }
}

function trace(
  context: CanvasRenderingContext2D,
  m: Float64Array,
  { floats, words }: Facets,
  start: number,
  end: number,
): void {
  // Setting a colour means parsing it.
  let [fill, stroke] = [-1, -1];
  useMap(context, m);
  context.beginPath();
  for (let i = start; i < end; i++) {
    const at = words[i * FACET_SIZE + ORDER] * FACET_SIZE;
    const color = words[at + COLOR];
    const reach = floats[at + REACH];
    const rounded = words[at + KIND] === ROUNDED;
    const dot = rounded && floats[at] === floats[at + 1] && floats[at + 4] === floats[at + 5];
    if (dot) context.arc(floats[at], floats[at + 4], reach, 0, 2 * Math.PI);
    else {
      context.moveTo(floats[at], floats[at + 4]);
      for (let k = at + 1; k < at + (rounded ? 2 : 4); k++)
        if (floats[k] !== floats[k - 1] || floats[k + 4] !== floats[k + 3])
          context.lineTo(floats[k], floats[k + 4]);
      if (!rounded) context.closePath();
    }
    // The pieces of a face are filled as one path, which leaves no seam between them.
    if (words[at + KIND] & CONTINUED) continue;
    if (dot || !rounded) {
      if (color !== fill) context.fillStyle = formatColor((fill = color));
      context.fill();
    }
    if (!dot && reach > 0) {
      if (color !== stroke) context.strokeStyle = formatColor((stroke = color));
      context.lineWidth = reach * 2;
      context.stroke();
    }
    context.beginPath();
  }
}
