import * as draw from '../systems/render/draw-list.js';
import type { DrawList } from '../systems/render/draw-list.js';
import { useMap } from './layer.js';
import { isItemCrisp, PixelCopies } from './pixel-copies.js';
import { scratchContext } from './scratch.js';
import { UprightBox } from './upright-box.js';

/** Draws plugins' pixels on Canvas 2D. */
export class CanvasPixels {
  readonly copies = new PixelCopies<CanvasRenderingContext2D>({
    // The largest square canvas that iOS allows.
    side: 4096,
    create: scratchContext,
    fill: ({ x, y, copy }, { data, width }) =>
      copy.putImageData(new ImageData(data as Uint8ClampedArray<ArrayBuffer>, width), -x, -y),
    free: ({ canvas }) => void (canvas.width = canvas.height = 0),
  });
  private readonly upright: UprightBox;

  /** `m` holds the map from the item being drawn to the screen's pixels. */
  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly m: Float64Array,
  ) {
    this.upright = new UprightBox(m);
  }

  draw(list: DrawList, at: number): void {
    const { context, m, upright } = this;
    if (m[0] * m[3] === m[1] * m[2]) return;
    const smooth = (context.imageSmoothingEnabled = !isItemCrisp(list, at, m, 0, 1));
    context.globalAlpha = (list.items[at + draw.FILL] & 255) / 255;
    this.copies.each(list, at, ({ copy: { canvas: source }, width, height }, item) => {
      if (upright.locate(item, 0))
        return upright.drawImage(context, { source, width, height, border: 0 }, smooth);
      useMap(context, m);
      context.drawImage(source, item[draw.X], item[draw.Y], item[draw.WIDTH], item[draw.HEIGHT]);
    });
    context.globalAlpha = 1;
  }
}
