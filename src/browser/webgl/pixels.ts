import type { Pixels } from '../../components/extensions.js';
import { FILL } from '../../systems/render/draw-list.js';
import type { DrawList } from '../../systems/render/draw-list.js';
import { isItemCrisp, PixelCopies } from '../pixel-copies.js';
import type { Piece } from '../pixel-copies.js';
import type { Batch, Texture } from './batch.js';
import { CRISP, PICTURE } from './modes.js';

/** A driver may refuse the memory for a texture as large as it says that it allows. */
const MAX_SIDE = 4096;

/** Draws plugins' pixels, from textures of their own. */
export class PixelPainter {
  readonly copies: PixelCopies<Texture>;
  private scratch = new Int32Array(0);

  /** `lasting` is any texture that is never deleted. */
  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly batch: Batch,
    private readonly lasting: Texture,
  ) {
    this.copies = new PixelCopies({
      side: Math.min((gl.getParameter(gl.MAX_TEXTURE_SIZE) as number | null) ?? MAX_SIDE, MAX_SIDE),
      create: (width, height) => batch.createTexture(width, height),
      fill: (piece, pixels) => this.send(piece, pixels),
      free: ({ handle }) => gl.deleteTexture(handle),
    });
  }

  /** `pixel` is the size of one of the screen's in the sheet's coordinates. */
  paint(list: DrawList, at: number, pixel: number): void {
    const { batch } = this;
    const mode = isItemCrisp(list, at, list.items, at, pixel) ? CRISP : PICTURE;
    // Coming here in every frame is what keeps the textures, and keeps them up to date.
    batch.stopCaching();
    this.copies.each(list, at, ({ copy, width, height }, item) => {
      batch.setTexture(copy);
      batch.color[0] = item[FILL];
      batch.paint.set([0, 0, 0, width, height]);
      batch.setMode(mode);
      batch.box(item, 0);
    });
    // Draw calls that are kept remember the texture that was bound, even if they read none.
    batch.setTexture(this.lasting);
  }

  private send(piece: Piece<Texture>, pixels: Pixels): void {
    const { gl } = this;
    const { y, width, height, copy } = piece;
    const ready = pixels.opaque && width === pixels.width;
    const bytes = ready ? pixels.data.subarray(y * width * 4) : this.premultiplied(piece, pixels);
    this.batch.setTexture(copy);
    // Browsers premultiply an array slowly, and Firefox warns of it.
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
  }

  private premultiplied({ x, y, width, height }: Piece<Texture>, pixels: Pixels): Uint8Array {
    const count = width * height;
    if (this.scratch.length < count) this.scratch = new Int32Array(count);
    const bytes = new Uint8Array(this.scratch.buffer, 0, count * 4);
    for (let row = 0; row < height; row++) {
      const from = ((y + row) * pixels.width + x) * 4;
      bytes.set(pixels.data.subarray(from, from + width * 4), row * width * 4);
    }
    if (!pixels.opaque) premultiply(this.scratch, count);
    return bytes;
  }
}

/** Red and blue are multiplied in one go, and nothing branches, since alphas may follow no pattern. */
function premultiply(words: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const word = words[i];
    const share = (word >>> 24) + (word >>> 31);
    const redAndBlue = ((Math.imul(word & 0xff00ff, share) + 0x800080) >>> 8) & 0xff00ff;
    const green = ((Math.imul(word & 0xff00, share) + 0x8000) >>> 8) & 0xff00;
    words[i] = (word & 0xff000000) | redAndBlue | green;
  }
}
