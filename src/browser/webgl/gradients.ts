import type { Ramp } from '../../components/paint.js';
import { inverseOf } from '../../systems/render/clip-region.js';
import type { Shading } from '../../systems/render/draw-list.js';
import { isOpaque, sampleRamp } from '../ramp.js';
import { VERTEX } from './batch.js';
import type { Batch } from './batch.js';
import { CORNER_STEP, GRADIENT, GRADIENTS, POSE_STEP, RADIAL, SNAPPED } from './modes.js';
import { RAMP_SIZE } from './paint-glsl.js';

/**
 * Puts a gradient on whatever is drawn between `begin` and `end`, by rewriting its vertices before they are sent.
 * Ramps are rows of one texture, which starts again when it is full, so gradients do not break a batch.
 */
export class Gradients {
  /** Grows whenever the rows given out so far become void. */
  generation = 0;
  private readonly rows = new Map<string, number>();
  private texture: WebGLTexture | undefined = undefined;
  private row = 0;
  private flags = 0;
  /** The first vertex that has yet to be rewritten. */
  private next = 0;
  /** To a place in the ramp's `map`: from a vertex, and from the sides of a box, which run from −1 to 1. */
  private fromVertex: ArrayLike<number> = [];
  private fromSides: ArrayLike<number> = [];

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly batch: Batch,
  ) {}

  begin({ ramp, x, y, width, height }: Shading, items: Float64Array, at: number): void {
    const { batch } = this;
    const [across, down, startX, startY] = ramp.map;
    const [a, b, c, d, e, f] = inverseOf(items, at);
    const [u, v] = [across / width, down / height];
    this.fromVertex = [a * u, b * v, c * u, d * v, (e - x) * u + startX, (f - y) * v + startY];
    this.fromSides = [across / 2, down / 2, startX + across / 2, startY + down / 2];
    this.row = this.rowOf(ramp);
    this.next = batch.vertexCount;
    this.flags = batch.flags;
    batch.flags |= GRADIENT | (ramp.radial ? RADIAL : 0) | (isOpaque(ramp) ? 0 : SNAPPED);
    batch.require(GRADIENTS);
    batch.beforeFlush = this.rewrite;
  }

  end(): void {
    this.rewrite();
    this.batch.flags = this.flags;
    this.batch.beforeFlush = undefined;
  }

  private readonly rewrite = (): void => {
    const { floats, words, vertexCount } = this.batch;
    const m = this.fromVertex;
    for (let at = this.next * VERTEX; at < vertexCount * VERTEX; at += VERTEX) {
      words[at + 4] = (this.row << 8) | (words[at + 4] & 255);
      if (floats[at + 5] % POSE_STEP >= CORNER_STEP) floats.set(this.fromSides, at + 6);
      else {
        floats[at + 10] = m[0] * floats[at] + m[2] * floats[at + 1] + m[4];
        floats[at + 11] = m[1] * floats[at] + m[3] * floats[at + 1] + m[5];
      }
    }
    this.next = 0;
  };

  private rowOf(ramp: Ramp): number {
    const { gl, rows } = this;
    const known = rows.get(ramp.json);
    if (known !== undefined) return known;
    if (rows.size === RAMP_SIZE) {
      this.batch.flush();
      rows.clear();
      this.generation++;
    }
    const row = rows.size;
    rows.set(ramp.json, row);
    gl.activeTexture(gl.TEXTURE1);
    if (!this.texture) {
      gl.bindTexture(gl.TEXTURE_2D, (this.texture = gl.createTexture()));
      gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, RAMP_SIZE, RAMP_SIZE);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    }
    // The atlas has asked for all uploads to be premultiplied.
    gl.texSubImage2D(
      gl.TEXTURE_2D,
      0,
      0,
      row,
      RAMP_SIZE,
      1,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      sampleRamp(ramp, RAMP_SIZE),
    );
    gl.activeTexture(gl.TEXTURE0);
    return row;
  }
}
