import { inverseOf } from '../../systems/render/clip-region.js';
import type { ClipRegion } from '../../systems/render/clip-region.js';
import { ADD, CLIP_STEP, MULTIPLY } from '../../systems/render/sheet.js';
import type { Picture } from '../../systems/render/picture.js';
import { snapClip } from '../snap-clip.js';
import { MAX_CLIPS } from './paint-glsl.js';

/** The shader measures a clip in units of its corner radius, so a square one gets a radius too small to see. */
const LEAST_CORNER = 1e-3;

/**
 * Sets the blend and the clip of a slot's context. Upright, square clips are the scissor's work, and the others are
 * the shader's. Neither needs the stencil or changes a vertex, so a sheet is kept while its clip moves.
 */
export class Compositor {
  context = 0;
  /** For the shader, two vectors for each clip: see paint-glsl.ts. */
  readonly clips = new Float32Array(MAX_CLIPS * 8);
  clipCount = 0;
  /** Whether what is drawn takes two passes, and so must not overlap within one draw call. */
  twoPass = false;
  picture!: Picture;
  private stencilTest: number;

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.stencilTest = gl.ALWAYS;
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  enter(context: number): void {
    const { gl, picture } = this;
    const blend = context % CLIP_STEP;
    this.context = context;
    this.twoPass = blend === MULTIPLY && (picture.background & 255) !== 255;
    gl.blendFunc(blend === MULTIPLY ? gl.DST_COLOR : gl.ONE, blend === ADD ? gl.ONE : gl.ONE_MINUS_SRC_ALPHA);
    this.clipCount = 0;
    const region = picture.clips.get(Math.floor(context / CLIP_STEP));
    if (region) this.clipTo(region);
    else gl.disable(gl.SCISSOR_TEST);
  }

  /** Sets how the stencil is compared with 0. */
  testStencil(test: number): void {
    this.gl.stencilFunc((this.stencilTest = test), 0, 1);
  }

  draw(count: number, first: number): void {
    const { gl } = this;
    if (!this.twoPass) return gl.drawElements(gl.TRIANGLES, count, gl.UNSIGNED_INT, first * 4);
    // Multiplying leaves nothing where the picture is clear, so a second pass shows the shape there, as Canvas 2D
    // does. Each pass has a bit of the stencil to itself.
    for (const bit of [2, 1]) {
      if (bit === 2) gl.blendFuncSeparate(gl.DST_COLOR, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE);
      else gl.blendFunc(gl.ONE_MINUS_DST_ALPHA, gl.ONE);
      gl.stencilFunc(this.stencilTest, 0, bit);
      gl.stencilMask(bit);
      gl.drawElements(gl.TRIANGLES, count, gl.UNSIGNED_INT, first * 4);
    }
  }

  private clipTo(innermost: ClipRegion): void {
    const { gl, picture } = this;
    const scaleX = gl.drawingBufferWidth / picture.width;
    const scaleY = gl.drawingBufferHeight / picture.height;
    const { x, y, width, height } = innermost.view;
    let [left, top] = [x * scaleX, y * scaleY].map(Math.floor);
    let [right, bottom] = [(x + width) * scaleX, (y + height) * scaleY].map(Math.ceil);
    for (let region: ClipRegion | undefined = innermost; region; region = region.parent) {
      const edges = snapClip(region, scaleX, scaleY);
      if (edges) {
        [left, top] = [Math.max(left, edges[0]), Math.max(top, edges[1])];
        [right, bottom] = [Math.min(right, edges[2]), Math.min(bottom, edges[3])];
      } else this.addClip(region, scaleX, scaleY);
    }
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(left, gl.drawingBufferHeight - bottom, Math.max(right - left, 0), Math.max(bottom - top, 0));
  }

  private addClip({ x, y, width, height, corner, map }: ClipRegion, scaleX: number, scaleY: number): void {
    const unit = Math.max(corner, LEAST_CORNER);
    const [a, b, c, d] = inverseOf(map, 0).map((each, i) => each / unit / (i < 2 ? scaleX : -scaleY));
    const [middleX, middleY] = [x + width / 2, y + height / 2];
    const centerX = (map[0] * middleX + map[2] * middleY + map[4]) * scaleX;
    const centerY = this.gl.drawingBufferHeight - (map[1] * middleX + map[3] * middleY + map[5]) * scaleY;
    this.clips.set([a, b, c, d, centerX, centerY, width / 2 / unit, height / 2 / unit], this.clipCount++ * 8);
  }
}
