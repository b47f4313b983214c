import { grown } from '../../ecs/grow.js';
import { compile, widen } from './shader.js';

/** Words per vertex: x, y, u, v, colour, mode, and the four of p. */
export const VERTEX = 10;
/** A batch is sent at about this many words, so that the GPU can start while the next is written. */
const BATCH_WORDS = 4096 * 4 * VERTEX;

/** Gathers triangles and draws them in as few calls as the textures allow. */
export class Batch {
  floats = new Float32Array(BATCH_WORDS);
  words = new Uint32Array(this.floats.buffer);
  indices = new Uint32Array(BATCH_WORDS / 2);
  vertexCount = 0;
  indexCount = 0;
  /** What `vertex` and `quad` write: the colour, and then the mode and p. */
  readonly color = new Uint32Array(1);
  readonly paint = new Float32Array(5);
  /** For `quad`: left, top, right and bottom in the item's coordinates, and then in uv. */
  readonly area = new Float64Array(8);
  private used = 1;
  private compiled = 0;
  private program: WebGLProgram | undefined = undefined;
  private texture: WebGLTexture | undefined = undefined;
  private readonly scale = new Float32Array(2);

  constructor(private readonly gl: WebGL2RenderingContext) {
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    [
      [4, gl.FLOAT, 0],
      [4, gl.UNSIGNED_BYTE, 16],
      [1, gl.FLOAT, 20],
      [4, gl.FLOAT, 24],
    ].forEach(([size, type, offset], i) => {
      gl.enableVertexAttribArray(i);
      gl.vertexAttribPointer(i, size, type, type !== gl.FLOAT, VERTEX * 4, offset);
    });
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    this.link();
  }

  setStage(width: number, height: number): void {
    this.scale.set([2 / width, -2 / height]);
    this.sendScale();
  }

  setMode(mode: number): void {
    this.paint[0] = mode;
    this.used |= 1 << mode;
  }

  setTexture(texture: WebGLTexture): void {
    if (texture === this.texture) return;
    this.flush();
    this.gl.bindTexture(this.gl.TEXTURE_2D, (this.texture = texture));
  }

  /** Makes room, and returns the index of the next vertex. */
  reserve(vertices: number, indices: number): number {
    if (
      (this.vertexCount + vertices) * VERTEX > BATCH_WORDS ||
      this.indexCount + indices > this.indices.length
    ) {
      this.flush();
      this.floats = grown(this.floats, vertices * VERTEX);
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

  flush(): void {
    const { gl } = this;
    if (this.indexCount > 0) {
      if ((this.used & ~this.compiled) !== 0) this.link();
      gl.bufferData(gl.ARRAY_BUFFER, this.floats, gl.STREAM_DRAW, 0, this.vertexCount * VERTEX);
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, this.indices, gl.STREAM_DRAW, 0, this.indexCount);
      gl.drawElements(gl.TRIANGLES, this.indexCount, gl.UNSIGNED_INT, 0);
    }
    this.vertexCount = this.indexCount = 0;
  }

  private link(): void {
    const { gl } = this;
    if (this.program) gl.deleteProgram(this.program);
    gl.useProgram((this.program = compile(gl, (this.compiled = widen(this.used)))));
    this.sendScale();
  }

  private sendScale(): void {
    this.gl.uniform2fv(this.gl.getUniformLocation(this.program as WebGLProgram, 'u_scale'), this.scale);
  }
}
