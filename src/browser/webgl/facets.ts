import { COUNT, EXTRA, START } from '../../systems/render/draw-list.js';
import type { DrawList } from '../../systems/render/draw-list.js';
import { COLOR, FACET_SIZE, KIND, ORDER, REACH, ROUNDED, ROW } from '../../systems/render/facets.js';
import type { Facets } from '../../systems/render/facets.js';
import type { Batch } from './batch.js';
import { FACET_FRAGMENT, FACET_VERTEX } from './facets-glsl.js';
import type { Filler } from './fill.js';
import type { Path } from './path.js';
import type { Stroker } from './stroke.js';
import { Tessellation } from './tessellate.js';

/** The texture unit, which nothing else uses. */
const UNIT = 4;
const QUAD = [0, 1, 2, 0, 2, 3];

interface Pipeline {
  readonly program: WebGLProgram;
  readonly array: WebGLVertexArrayObject;
  readonly map: WebGLUniformLocation | null;
  readonly view: WebGLUniformLocation | null;
}

/** Draws facets with a program of their own. They stay on the GPU until they change, whatever the 2D camera does. */
export class FacetPainter {
  /** It is made on first use, and is `null` if the driver refused it. */
  private pipeline: Pipeline | null | undefined = undefined;
  private sent: Facets | undefined = undefined;
  private version = 0;
  /** How many rows of facets the texture and the indices have room for. */
  private rows = 0;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly batch: Batch,
    private readonly path: Path,
    private readonly filler: Filler,
    private readonly stroker: Stroker,
  ) {}

  paint({ items, extras }: DrawList, at: number): void {
    const { gl, batch } = this;
    const facets = extras[items[at + EXTRA] - 1] as Facets;
    batch.flush();
    batch.stopCaching();
    const before = gl.getParameter(gl.CURRENT_PROGRAM) as WebGLProgram | null;
    if (this.pipeline === undefined) this.pipeline = this.createPipeline();
    if (!this.pipeline) return this.paintAsPaths(facets, items, at);
    const { program, array, map, view } = this.pipeline;
    gl.useProgram(program);
    gl.bindVertexArray(array);
    if (facets !== this.sent || facets.version !== this.version) this.send(facets);
    const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
    const across = width / batch.compositor.picture.width;
    const down = -height / batch.compositor.picture.height;
    const [a, b, c, d, x, y] = items.subarray(at, at + 6);
    gl.uniformMatrix3x2fv(map, false, [
      a * across,
      b * down,
      c * across,
      d * down,
      x * across,
      y * down + height,
    ]);
    gl.uniform3f(view, 2 / width, 2 / height, Math.sqrt(Math.abs(a * d - b * c)) * across);
    gl.drawElements(gl.TRIANGLES, items[at + COUNT] * 6, gl.UNSIGNED_INT, items[at + START] * 24);
    gl.useProgram(before);
  }

  /** Much slower, but it needs only the batch's program. */
  private paintAsPaths({ floats, words }: Facets, items: Float64Array, from: number): void {
    const { batch, filler, stroker } = this;
    const path = Object.assign(this.path, { points: new Float64Array(8), start: 0, from });
    filler.tileWidth = 0;
    for (let i = items[from + START], end = i + items[from + COUNT]; i < end; i++) {
      const at = words[i * FACET_SIZE + ORDER] * FACET_SIZE;
      const closed = words[at + KIND] !== ROUNDED;
      for (let k = 0; k < 8; k++) path.points[k] = floats[at + (k >> 1) + (k & 1) * 4];
      path.count = !closed
        ? 2
        : floats[at + 2] === floats[at + 3] && floats[at + 6] === floats[at + 7]
          ? 3
          : 4;
      batch.color[0] = words[at + COLOR];
      if (closed) filler.fill(new Tessellation(path, 0));
      stroker.halfWidth = floats[at + REACH];
      if (stroker.halfWidth > 0) stroker.stroke(closed);
    }
  }

  private send(facets: Facets): void {
    const { gl } = this;
    const width = (ROW * FACET_SIZE) / 4;
    const rows = Math.ceil(facets.count / ROW);
    this.sent = facets;
    this.version = facets.version;
    gl.activeTexture(gl.TEXTURE0 + UNIT);
    if (rows > this.rows) {
      this.rows = 1 << (32 - Math.clz32(rows - 1));
      gl.texImage2D(
        gl.TEXTURE_2D,
        0,
        gl.RGBA32UI,
        width,
        this.rows,
        0,
        gl.RGBA_INTEGER,
        gl.UNSIGNED_INT,
        null,
      );
      const indices = new Uint32Array(this.rows * ROW * 6);
      for (let i = 0; i < indices.length; i++) indices[i] = ((i / 6) << 2) + QUAD[i % 6];
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    }
    // Images are sent premultiplied, which would spoil numbers.
    const premultiplies = gl.getParameter(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL) as boolean;
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, rows, gl.RGBA_INTEGER, gl.UNSIGNED_INT, facets.words);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, premultiplies);
    gl.activeTexture(gl.TEXTURE0);
  }

  private createPipeline(): Pipeline | null {
    const { gl } = this;
    const program = gl.createProgram();
    [FACET_VERTEX, FACET_FRAGMENT].forEach((source, i) => {
      const shader = gl.createShader(i === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER);
      if (!shader) return;
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      gl.deleteShader(shader);
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return null;
    const [facets, map, view] = ['u_facets', 'u_map', 'u_view'].map((name) =>
      gl.getUniformLocation(program, name),
    );
    gl.useProgram(program);
    gl.uniform1i(facets, UNIT);
    gl.activeTexture(gl.TEXTURE0 + UNIT);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    gl.activeTexture(gl.TEXTURE0);
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    return { program, array, map, view };
  }
}
