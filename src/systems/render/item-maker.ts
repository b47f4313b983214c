import type { Layer } from '../../components/extensions.js';
import type { ShapeData } from '../../components/shape-data.js';
import { PEN } from '../../components/shape.js';
import type { BetweenTicks } from './between-ticks.js';
import { ListBrush } from './brush.js';
import { overlaps, widened } from './clip-region.js';
import { ALONE, BAKED, LOOK_SIZE, OPAQUE, REDRAWN } from './looks.js';
import type { Looks } from './looks.js';
import { ShapePainter } from './paint-shapes.js';
import { stampParticles } from './particles.js';
import { OPACITY, PLACE_SIZE } from './placer.js';
import type { Placer } from './placer.js';
import type { SheetWriter } from './sheet-writer.js';

/** Fills slots with what a pose alone cannot show. */
export class ItemMaker {
  /** The place of the shape that is being made. */
  private readonly m = new Float64Array(PLACE_SIZE);
  private readonly painter: ShapePainter;
  private readonly brush: ListBrush;

  constructor(
    private readonly data: ShapeData,
    private readonly looks: Looks,
    private readonly placer: Placer,
    private readonly last: BetweenTicks,
    private readonly writer: SheetWriter,
    private readonly tickRate: number,
  ) {
    this.painter = new ShapePainter(data, last, this.m);
    this.brush = new ListBrush(this.m, writer, data.images);
  }

  /** Makes a shape's items in the next slot, at the size that it has now, unturned and round its middle. */
  keep(id: number, opaque: boolean): void {
    const { m, painter, writer } = this;
    const { floats, manners, tags } = this.looks;
    const { left, top, width, height } = this.data.shape;
    const at = id * LOOK_SIZE;
    this.placer.locate(id, m, 0);
    const across = Math.sqrt(m[0] * m[0] + m[1] * m[1]);
    const down = (m[0] * m[3] - m[1] * m[2]) / across;
    const shear = (m[0] * m[2] + m[1] * m[3]) / across;
    // The look holds the inverse, and the items undo just what single precision has left of that.
    floats[at] = 1 / across;
    floats[at + 1] = Math.abs(shear) < 1e-9 * across ? 0 : -shear / across / down;
    floats[at + 2] = 1 / down;
    m[0] = 1 / floats[at];
    m[1] = 0;
    m[3] = 1 / floats[at + 2];
    m[2] = 0 - floats[at + 1] * m[0] * m[3];
    m[4] = 0 - (m[0] * (left[id] + width[id] / 2) + m[2] * (top[id] + height[id] / 2));
    m[5] = 0 - m[3] * (top[id] + height[id] / 2);
    const margin = this.looks.marginOf(id);
    const reach = height[id] / 2 + margin;
    this.looks.setReach(id, m[0] * (width[id] / 2 + margin) + Math.abs(m[2]) * reach, Math.abs(m[3]) * reach);
    manners[id] = opaque ? manners[id] | OPAQUE : manners[id] & ~OPAQUE;
    tags[id] = writer.openKept();
    painter.list = writer.sheet;
    painter.paintKept(id, (manners[id] & BAKED) !== 0, opaque);
  }

  /**
   * Draws what lasts for this frame only: a shape's particles, and the shape itself if it is of such a kind.
   * Returns whether that must be done again in the next frame, given that the view may move by `beyond` without notice.
   */
  redraw(id: number, manner: number, beyond: number): boolean {
    const { data, m, painter, placer, writer } = this;
    placer.locate(id, m, 0);
    if (data.emitters.has(id)) {
      const behind = (1 - this.last.alpha) / this.tickRate;
      stampParticles(data, id, placer.places, m[OPACITY], behind, writer);
    }
    if ((manner & REDRAWN) === 0) return true;
    const lasts = (manner & ALONE) !== 0 && !data.emitters.has(id);
    const seen = placer.viewOf(writer.context);
    const view = (this.brush.seen = lasts ? widened(seen, beyond) : seen);
    const { kind, left, top, width, height } = data.shape;
    const margin = this.looks.marginOf(id) + 1;
    const box = widened({ x: left[id], y: top[id], width: width[id], height: height[id] }, margin);
    if (kind[id] !== PEN && !overlaps(view, m, 0, box))
      return data.emitters.has(id) || overlaps(widened(seen, beyond), m, 0, box);
    const skin = data.skinOf(id);
    if (!skin || data.style.filled[id] !== 0 || data.style.stroked[id] !== 0) {
      painter.list = writer.openDynamic();
      painter.paintOnce(id, m[OPACITY], view);
    }
    skin?.draw?.(this.brush, id);
    return !lasts;
  }

  /** Draws a layer under the camera that the placer is aimed by. */
  drawLayer(layer: Layer): void {
    this.m.set(this.placer.places.subarray(0, PLACE_SIZE));
    this.writer.context = 0;
    this.brush.seen = this.placer.viewOf(0);
    layer.draw(this.brush);
  }
}
