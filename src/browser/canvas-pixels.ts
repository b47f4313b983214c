import type { Pixels } from '../components/extensions.js';
import * as draw from '../systems/render/draw-list.js';
import type { DrawList } from '../systems/render/draw-list.js';
import { useMap } from './layer.js';
import { isItemCrisp, PixelCopies } from './pixel-copies.js';
import { scratchContext } from './scratch.js';
import { UprightBox } from './upright-box.js';

/** `putImageData` throws for a place that 32 bits cannot hold. */
const MAX_OFFSET = 1e9;

const imageOf = ({ data, width }: Pixels): ImageData =>
  new ImageData(data as Uint8ClampedArray<ArrayBuffer>, width);

/** Draws plugins' pixels on Canvas 2D. */
export class CanvasPixels {
  readonly copies = new PixelCopies<CanvasRenderingContext2D>({
    // The largest square canvas that iOS allows.
    side: 4096,
    create: scratchContext,
    fill: ({ x, y, copy }, pixels) => copy.putImageData(imageOf(pixels), -x, -y),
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

  /** `plain` says that no blend or clip is in force. */
  draw(list: DrawList, at: number, plain: boolean): void {
    const { context, m, upright } = this;
    if (m[0] * m[3] === m[1] * m[2]) return;
    if (plain && this.put(list, at)) return;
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

  /** Opaque pixels that match the screen's one to one need no copy. Returns whether these are such. */
  private put(list: DrawList, at: number): boolean {
    const { m, upright } = this;
    const pixels = draw.pixelsOf(list, at);
    const opaque = pixels.opaque && (list.items[at + draw.FILL] & 255) === 255;
    if (!opaque || m[0] <= Math.abs(m[1]) || m[3] <= 0 || !upright.locate(list.items, at)) return false;
    const [left, top, right, bottom] = upright.snapped;
    if (right - left !== pixels.width || bottom - top !== pixels.height) return false;
    if (Math.abs(left) + Math.abs(top) > MAX_OFFSET) return false;
    this.context.putImageData(imageOf(pixels), left, top);
    return true;
  }
}
