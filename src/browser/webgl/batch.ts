import { grown } from '../../ecs/grow.js';
import { HEIGHT, WIDTH, X, Y } from '../../systems/render/draw-list.js';
import { CLIP_STEP } from '../../systems/render/sheet.js';
import { Compositor } from './compositor.js';
import {
  ALL_MODES,
  CLIPS,
  CORNER_STEP,
  FLAG_STEP,
  ITEMS,
  PICTURE,
  POSE_STEP,
  STAMP,
  UPRIGHT_PICTURE,
} from './modes.js';
import { compile } from './shader.js';
import { createStamps } from './stamps.js';

/** Words per vertex: x, y, u, v, colour, mode, the four of p, and two that only boxes and gradients use. */
export const VERTEX = 12;
/** A batch is sent when it has this many words. */
const BATCH_WORDS = 4096 * 4 * VERTEX;

/** Each vertex can also read the one this many further on, so as many spare ones follow the last. */
const LOOK_AHEAD = 4;

export interface Texture {
  readonly handle: WebGLTexture;
  readonly width: number;
  readonly height: number;
}

/** The buffers of one draw call. */
interface Call {
  readonly array: WebGLVertexArrayObject;
  readonly buffers: readonly WebGLBuffer[];
  count: number;
  texture: Texture | undefined;
  /** Its blend and clip. */
  context: number;
}

/** A sheet that takes more calls than this is not kept. */
const MAX_CALLS = 16;

/** What was drawn for one sheet, left on the GPU to be drawn again. */
export class SheetBuffers {
  readonly calls: Call[] = [];
  used = 0;
  /** Says what it was made from; empty if it cannot be drawn again. */
  key = '';
}

/** Gathers triangles and draws them in as few calls as the textures allow. */
export class Batch {
  floats = new Float32Array(BATCH_WORDS + LOOK_AHEAD * VERTEX);
  words = new Uint32Array(this.floats.buffer);
  indices = new Uint32Array(BATCH_WORDS / 2);
  vertexCount = 0;
  indexCount = 0;
  /** What `vertex` and `quad` write: the colour, and then the mode and p. */
  readonly color = new Uint32Array(1);
  readonly paint = new Float32Array(5);
  /** For `quad`: left, top, right and bottom in the item's coordinates, and then in uv. */
  readonly area = new Float64Array(8);
  /** The pose and the flags of the vertices that come next. */
  pose = 0;
  flags = 0;
  /** May rewrite the vertices just before they are sent. */
  beforeFlush: (() => void) | undefined = undefined;
  readonly compositor: Compositor;
  /** Whether a triangle's flat values come from its first vertex, and not its last. */
  readonly firstProvokes: boolean;
  private buffers = new SheetBuffers();
  private used = 0;
  private compiled = 0;
  /** Has every mode. It is slower, and stands in for a program that the driver refuses in the middle of a game. */
  private readonly general: WebGLProgram;
  private program: WebGLProgram | undefined = undefined;
  private texture: Texture | undefined = undefined;
  private locations: (WebGLUniformLocation | null)[] = [];
  /** From stage units to pixels, and from those to clip space. */
  private readonly pixels = new Float32Array(2);
  private readonly scale = new Float32Array(2);
  private stage = '';
  private readonly view = new Float32Array(6);
  private stamps: WebGLVertexArrayObject | undefined = undefined;

  constructor(private readonly gl: WebGL2RenderingContext) {
    // Where this extension is offered, taking flat values from the last vertex is slow.
    const provoking = gl.getExtension('WEBGL_provoking_vertex');
    provoking?.provokingVertexWEBGL(provoking.FIRST_VERTEX_CONVENTION_WEBGL);
    this.firstProvokes = Boolean(provoking);
    this.compositor = new Compositor(gl);
    this.general = compile(gl, ALL_MODES);
    this.use(compile(gl, 0));
  }

  setStage(width: number, height: number): void {
    const { drawingBufferWidth, drawingBufferHeight } = this.gl;
    const stage = `${width} ${height} ${drawingBufferWidth} ${drawingBufferHeight}`;
    if (stage === this.stage) return;
    this.stage = stage;
    this.gl.viewport(0, 0, drawingBufferWidth, drawingBufferHeight);
    this.pixels.set([drawingBufferWidth / width, drawingBufferHeight / height]);
    this.scale.set([2 / drawingBufferWidth, -2 / drawingBufferHeight]);
    this.sendUniforms();
  }

  setMode(mode: number): void {
    this.paint[0] = mode + this.pose * POSE_STEP + this.flags * FLAG_STEP;
    this.used |= (1 << mode) | ITEMS;
  }

  /** Has the shader compiled with a part that is no mode. */
  require(part: number): void {
    this.used |= 1 << part;
  }

  /** The same, for a mask of modes. */
  requireAll(modes: number): void {
    this.used |= modes;
  }

  /** Draws from here on under a sheet's view. Nothing may be waiting to be sent. */
  setView(view: Float64Array): void {
    let same = true;
    for (let i = 0; i < 6; i++) same &&= this.view[i] === Math.fround(view[i]);
    if (same) return;
    this.view.set(view);
    this.gl.uniformMatrix3x2fv(this.locations[5], false, this.view);
  }

  /** Adds the stamp of a slot. */
  stamp(slot: number): void {
    const first = this.reserve(4, 6);
    for (let corner = 4; corner < 8; corner++)
      this.floats[this.vertexCount++ * VERTEX + 5] = STAMP + corner * CORNER_STEP + slot * POSE_STEP;
    this.triangle(first, first + 1, first + 2);
    this.triangle(first + 1, first + 3, first + 2);
  }

  /** Draws some slots that are all stamps. Those have the same vertices on every sheet. */
  drawStamps(from: number, to: number): void {
    this.gl.bindVertexArray((this.stamps ??= createStamps(this.gl)));
    this.draw((to - from) * 6, from * 6);
  }

  /** Draws from here on with the blend and the clip of a slot's context. */
  setContext(context: number): void {
    const { compositor } = this;
    if (context === compositor.context) return;
    this.flush();
    compositor.enter(context);
    if (compositor.clipCount > 0) this.require(CLIPS);
    this.sendClips();
  }

  /** Makes an empty texture, and binds it. */
  createTexture(width: number, height: number): Texture {
    const { gl } = this;
    const texture = { handle: gl.createTexture(), width, height };
    this.setTexture(texture);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, width, height);
    return texture;
  }

  setTexture(texture: Texture): void {
    if (texture === this.texture) return;
    this.flush();
    this.gl.bindTexture(this.gl.TEXTURE_2D, (this.texture = texture).handle);
    this.sendUniforms();
  }

  /** Makes room, and returns the index of the next vertex. */
  reserve(vertices: number, indices: number): number {
    if (
      (this.vertexCount + vertices) * VERTEX > BATCH_WORDS ||
      this.indexCount + indices > this.indices.length
    ) {
      this.flush();
      this.floats = grown(this.floats, (vertices + LOOK_AHEAD) * VERTEX);
      this.words = new Uint32Array(this.floats.buffer);
      this.indices = grown(this.indices, indices);
    }
    return this.vertexCount;
  }

  /** Starts a vertex with the current paint, and returns the offset at which to write its x, y, u and v. */
  vertex(): number {
    const { floats, paint } = this;
    const at = this.vertexCount++ * VERTEX;
    this.words[at + 4] = this.color[0];
    floats[at + 5] = paint[0];
    floats[at + 6] = paint[1];
    floats[at + 7] = paint[2];
    floats[at + 8] = paint[3];
    floats[at + 9] = paint[4];
    return at;
  }

  triangle(a: number, b: number, c: number): void {
    const { indices, indexCount } = this;
    indices[indexCount] = a;
    indices[indexCount + 1] = b;
    indices[indexCount + 2] = c;
    this.indexCount += 3;
  }

  /** Adds `area` under the map in `m` at `from`. */
  quad(m: Float64Array, from: number): void {
    const first = this.reserve(4, 6);
    const { floats, area } = this;
    for (let corner = 0; corner < 4; corner++) {
      const across = (corner & 1) * 2;
      const down = (corner & 2) + 1;
      const at = this.vertex();
      floats[at] = m[from] * area[across] + m[from + 2] * area[down] + m[from + 4];
      floats[at + 1] = m[from + 1] * area[across] + m[from + 3] * area[down] + m[from + 5];
      floats[at + 2] = area[across + 4];
      floats[at + 3] = area[down + 4];
    }
    this.triangle(first, first + 1, first + 2);
    this.triangle(first + 1, first + 3, first + 2);
  }

  /** Adds an item's filled box. Each vertex has its centre and half sides, from which the shader finds the corner. */
  box(items: Float64Array, from: number): void {
    const first = this.reserve(4, 6);
    const { floats } = this;
    const halfWidth = items[from + WIDTH] / 2;
    const halfHeight = items[from + HEIGHT] / 2;
    const x = items[from + X] + halfWidth;
    const y = items[from + Y] + halfHeight;
    for (let corner = 4; corner < 8; corner++) {
      const at = this.vertex();
      floats[at] = items[from] * x + items[from + 2] * y + items[from + 4];
      floats[at + 1] = items[from + 1] * x + items[from + 3] * y + items[from + 5];
      floats[at + 2] = items[from] * halfWidth;
      floats[at + 3] = items[from + 1] * halfWidth;
      floats[at + 5] += corner * CORNER_STEP;
      floats[at + 10] = items[from + 2] * halfHeight;
      floats[at + 11] = items[from + 3] * halfHeight;
    }
    if ((this.paint[0] & (CORNER_STEP - 1)) === PICTURE) this.used |= 1 << UPRIGHT_PICTURE;
    this.triangle(first, first + 1, first + 2);
    this.triangle(first + 1, first + 3, first + 2);
  }

  /** Adds a box whose corners read twelve more numbers. These lie in four vertices that no triangle uses, which spares all others the room. */
  patches(items: Float64Array, from: number, numbers: readonly number[]): void {
    this.reserve(4 + LOOK_AHEAD, 6);
    this.box(items, from);
    for (let i = 0; i < LOOK_AHEAD; i++) this.floats.set(numbers, this.vertexCount++ * VERTEX);
  }

  /** Draws from here on through a sheet's buffers. */
  begin(buffers: SheetBuffers, key: string): void {
    this.buffers = Object.assign(buffers, { used: 0, key });
  }

  /** What is being drawn cannot be repeated by its draw calls alone. */
  stopCaching(): void {
    this.buffers.key = '';
  }

  flush(): void {
    const { gl, buffers } = this;
    this.beforeFlush?.();
    if (this.indexCount > 0) {
      if (buffers.used === MAX_CALLS) this.stopCaching();
      const call = (buffers.calls[buffers.key === '' ? 0 : buffers.used++] ??= this.createCall());
      gl.bindVertexArray(call.array);
      gl.bindBuffer(gl.ARRAY_BUFFER, call.buffers[0]);
      gl.bufferData(
        gl.ARRAY_BUFFER,
        this.floats,
        gl.DYNAMIC_DRAW,
        0,
        (this.vertexCount + LOOK_AHEAD) * VERTEX,
      );
      gl.bufferData(
        gl.ELEMENT_ARRAY_BUFFER,
        this.indices,
        gl.DYNAMIC_DRAW,
        0,
        (call.count = this.indexCount),
      );
      this.draw(call.count);
      call.texture = this.texture;
      call.context = this.compositor.context;
    }
    this.vertexCount = this.indexCount = 0;
  }

  repeat({ calls, used }: SheetBuffers): void {
    const { gl } = this;
    for (let i = 0; i < used; i++) {
      const { array, count, texture, context } = calls[i];
      this.setContext(context);
      if (texture) this.setTexture(texture);
      gl.bindVertexArray(array);
      this.draw(count);
    }
  }

  release({ calls }: SheetBuffers): void {
    for (const { array, buffers } of calls) {
      this.gl.deleteVertexArray(array);
      for (const buffer of buffers) this.gl.deleteBuffer(buffer);
    }
  }

  private draw(count: number, first = 0): void {
    if ((this.used & ~this.compiled) !== 0) this.link();
    this.compositor.draw(count, first);
  }

  private createCall(): Call {
    const { gl } = this;
    const call = {
      array: gl.createVertexArray(),
      buffers: [gl.createBuffer(), gl.createBuffer()],
      count: 0,
      texture: undefined,
      context: 0,
    };
    gl.bindVertexArray(call.array);
    gl.bindBuffer(gl.ARRAY_BUFFER, call.buffers[0]);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, call.buffers[1]);
    [
      [4, gl.FLOAT, 0],
      [4, gl.UNSIGNED_BYTE, 16],
      [1, gl.FLOAT, 20],
      [4, gl.FLOAT, 24],
      [2, gl.FLOAT, 40],
      ...[0, 16, 32].map((offset) => [4, gl.FLOAT, LOOK_AHEAD * VERTEX * 4 + offset]),
    ].forEach(([size, type, offset], i) => {
      gl.enableVertexAttribArray(i);
      gl.vertexAttribPointer(i, size, type, type !== gl.FLOAT, VERTEX * 4, offset);
    });
    return call;
  }

  private link(): void {
    try {
      this.use(compile(this.gl, (this.compiled = this.used)));
    } catch {
      this.compiled = ALL_MODES;
      this.use(this.general);
    }
  }

  private use(program: WebGLProgram): void {
    const { gl } = this;
    if (this.program) gl.deleteProgram(this.program);
    this.program = program;
    gl.useProgram(program);
    this.locations = ['u_scale', 'u_texel', 'u_pixels', 'u_clipCount', 'u_clips', 'u_view', 'u_blended'].map(
      (name) => gl.getUniformLocation(program, name),
    );
    gl.uniform1i(gl.getUniformLocation(program, 'u_ramps'), 1);
    gl.uniformMatrix3x2fv(this.locations[5], false, this.view);
    this.sendUniforms();
    this.sendClips();
  }

  private sendClips(): void {
    const { clips, clipCount, context } = this.compositor;
    this.gl.uniform1i(this.locations[6], context % CLIP_STEP);
    this.gl.uniform1i(this.locations[3], clipCount);
    if (clipCount > 0) this.gl.uniform4fv(this.locations[4], clips, 0, clipCount * 8);
  }

  private sendUniforms(): void {
    const { gl, texture } = this;
    gl.uniform2fv(this.locations[0], this.scale);
    gl.uniform2fv(this.locations[2], this.pixels);
    if (texture) gl.uniform2f(this.locations[1], 1 / texture.width, 1 / texture.height);
  }
}
