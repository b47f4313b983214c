import { stretchOf } from '../../spatial/matrix.js';
import * as draw from '../../systems/render/draw-list.js';
import type { DrawList } from '../../systems/render/draw-list.js';
import type { Atlas } from './atlas.js';
import type { Batch } from './batch.js';
import { PICTURE, WHOLE_PIXELS } from './modes.js';

/** Draws each line of a label as a picture from the atlas. */
export class Writer {
  /** The size of a pixel on the stage. */
  pixelX = 0.5;
  pixelY = 0.5;
  private readonly lineMap = new Float64Array(6);

  constructor(
    private readonly batch: Batch,
    private readonly atlas: Atlas,
  ) {}

  write(list: DrawList, at: number, fillColor: number, strokeColor: number): void {
    const { batch, lineMap, pixelX, pixelY } = this;
    const { items } = list;
    const { font, lines, lineHeight } = list.texts[items[at + draw.SOURCE]];
    // Text that is growing or fading is not written again each frame: its size goes up in steps, and its alpha is the quad's.
    const stretch = Math.round(stretchOf(items, at) * 1e6) / 1e6;
    const scale =
      (Number.isInteger(stretch * 8) ? stretch : Math.pow(2, Math.ceil(Math.log2(stretch) * 4) / 4)) / pixelX;
    const alpha = Math.max(fillColor & 255, strokeColor & 255);
    if (alpha === 0 || !(scale > 0)) return;
    const fill = relative(fillColor, alpha);
    const stroke = relative(strokeColor, alpha);
    lines.forEach(({ text, x }, i) => {
      if (text === '') return;
      const slot = this.atlas.text(
        text,
        font,
        scale,
        fill,
        stroke,
        stroke === 0 ? 0 : items[at + draw.LINE_WIDTH],
      );
      for (let k = 0; k < 4; k++) lineMap[k] = items[at + k] / slot.scale;
      lineMap[4] = items[at] * x + items[at + 2] * i * lineHeight + items[at + 4];
      lineMap[5] = items[at + 1] * x + items[at + 3] * i * lineHeight + items[at + 5];
      const skew = Math.abs(Math.abs(lineMap[0]) - pixelX) + Math.abs(Math.abs(lineMap[3]) - pixelX);
      const whole = skew + Math.abs(lineMap[1]) + Math.abs(lineMap[2]) < pixelX * 1e-5;
      if (whole) lineMap[3] *= pixelY / pixelX;
      batch.flags = whole ? batch.flags | WHOLE_PIXELS : batch.flags & ~WHOLE_PIXELS;
      batch.paint.set([0, slot.x, slot.y, slot.width, slot.height]);
      batch.setMode(PICTURE);
      batch.color[0] = 0xffffff00 + alpha;
      batch.area.set([
        -slot.originX,
        -slot.originY,
        slot.width - slot.originX,
        slot.height - slot.originY,
        0,
        0,
        1,
        1,
      ]);
      batch.quad(lineMap, 0);
    });
  }
}

/** The colour with its alpha divided by `alpha`, or 0 if it has none. */
const relative = (color: number, alpha: number): number =>
  (color & 255) === 0 ? 0 : ((color & ~255) | Math.round(((color & 255) * 255) / alpha)) >>> 0;
