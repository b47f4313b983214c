import { AXES, POSE_SIZE, SHEET_SLOTS } from '../../systems/render/sheet.js';
import type { Sheet } from '../../systems/render/sheet.js';
import { SheetBuffers } from './batch.js';
import { SheetCuts } from './cuts.js';
import type { Cutter } from './cuts.js';

/** The bytes of each half of the poses. The cuts, which follow them, take half as many. */
const BLOCK = SHEET_SLOTS * POSE_SIZE * 4;

/** What the GPU holds of one sheet. Only what has changed is sent again. */
export class KeptSheet {
  readonly buffers = new SheetBuffers();
  readonly cuts = new SheetCuts();
  private readonly uniforms: WebGLBuffer;
  /** What the poses and the cuts were made from. */
  private posed = -1;
  private shaped = -1;
  private generation = -1;
  private pixels = 0.5;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly sheet: Sheet,
  ) {
    gl.bindBuffer(gl.UNIFORM_BUFFER, (this.uniforms = gl.createBuffer()));
    gl.bufferData(gl.UNIFORM_BUFFER, BLOCK * 2.5, gl.DYNAMIC_DRAW);
  }

  /** Brings its uniforms up to date, and has the shader read them. `pixel` is the size of one on the stage. */
  use(cutter: Cutter, pixel: number): void {
    const { gl, sheet, uniforms, cuts } = this;
    const { count, view, posed } = sheet;
    for (let i = 0; i < 3; i++)
      gl.bindBufferRange(gl.UNIFORM_BUFFER, i, uniforms, i * BLOCK, i < 2 ? BLOCK : BLOCK / 2);
    const pixels = Math.sqrt(view[0] * view[0] + view[1] * view[1]) / pixel;
    const reshaped = sheet.shaped !== this.shaped;
    if (reshaped && count > SHEET_SLOTS * 0.75) this.send(0, AXES + count * POSE_SIZE);
    else if (posed !== this.posed) {
      this.send(0, count * POSE_SIZE);
      if (reshaped) this.send(AXES, count * POSE_SIZE);
    }
    this.posed = posed;
    this.shaped = sheet.shaped;
    const moved = cutter.atlas.generation !== this.generation;
    const zoomed = Math.abs(pixels / this.pixels - 1) > 1e-9;
    if (!reshaped && !(cuts.hasImages && (moved || (zoomed && !cutter.serves(sheet, cuts, pixels))))) return;
    if (cutter.cut(sheet, cuts, pixels))
      gl.bufferSubData(gl.UNIFORM_BUFFER, 2 * BLOCK, cuts.words, 0, count * 2);
    this.pixels = pixels;
    this.generation = cutter.atlas.generation;
  }

  release(): void {
    this.gl.deleteBuffer(this.uniforms);
  }

  private send(from: number, length: number): void {
    this.gl.bufferSubData(this.gl.UNIFORM_BUFFER, from * 4, this.sheet.poses, from, length);
  }
}
