import { grown } from '../../ecs/grow.js';
import { faded } from '../../systems/render/draw-list.js';
import type { Hub } from '../../systems/render/round-outline.js';
import { VERTEX } from './batch.js';
import type { Batch } from './batch.js';
import { FAN, FLAT, SLIVER } from './modes.js';
import { FRINGE } from './path.js';
import type { Path } from './path.js';
import type { Stroker } from './stroke.js';
import type { Tessellation } from './tessellate.js';

/** Fills a path by the even-odd rule, with smooth edges. */
export class Filler {
  /** For a texture, whose mode the caller has set: the size of a tile. 0 for a plain colour. */
  tileWidth = 0.5;
  tileHeight = 0.5;
  /** Per vertex on the stage: x, y, and the outward normal and the length of the edge that ends there. */
  private corners = new Float64Array(256);
  private readonly map = new Float64Array(6);

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly batch: Batch,
    private readonly path: Path,
    private readonly stroker: Stroker,
  ) {}

  fill(plan: Tessellation): void {
    const plain = this.tileWidth === 0;
    if (plan.method === 'fan' && plain) return this.fan(plan.hub as Hub);
    if (plan.method === 'triangles' && plain && plan.count === 3) return this.sliver();
    if (plain) this.batch.setMode(FLAT);
    if (plan.method === 'stencil') this.stencil();
    else if (plan.method !== 'none') this.triangles(plan);
  }

  /** Each triangle has one outer edge, so the shader can fade it from a single number. */
  private fan({ x: centerX, y: centerY, inradius }: Hub): void {
    const { batch } = this;
    const { points, start, count, m, from, localPixel } = this.path;
    const first = batch.reserve(count + 1, count * 3);
    const { floats } = batch;
    const beyond = (FRINGE * localPixel) / inradius;
    const x = m[from] * centerX + m[from + 2] * centerY + m[from + 4];
    const y = m[from + 1] * centerX + m[from + 3] * centerY + m[from + 5];
    const scale = Math.abs(this.path.determinant) / this.path.pixel;
    batch.setMode(FAN);
    const center = batch.vertex();
    floats[center] = x;
    floats[center + 1] = y;
    floats[center + 2] = 1;
    for (let i = 0, last = count - 1; i < count; last = i++) {
      const dx = points[start + i * 2] - centerX;
      const dy = points[start + i * 2 + 1] - centerY;
      const lastX = points[start + last * 2] - centerX;
      const lastY = points[start + last * 2 + 1] - centerY;
      const edgeX = m[from] * (dx - lastX) + m[from + 2] * (dy - lastY);
      const edgeY = m[from + 1] * (dx - lastX) + m[from + 3] * (dy - lastY);
      const at = batch.vertex();
      floats[at] = x + (floats[at + 10] = m[from] * dx + m[from + 2] * dy) * (1 + beyond);
      floats[at + 1] = y + (floats[at + 11] = m[from + 1] * dx + m[from + 3] * dy) * (1 + beyond);
      floats[at + 2] = -beyond;
      // The triangle's height, in pixels.
      floats[at + 6] =
        (Math.abs(dx * lastY - dy * lastX) * scale) / (Math.sqrt(edgeX * edgeX + edgeY * edgeY) || 1);
      if (batch.firstProvokes) batch.triangle(first + 1 + i, first + 1 + last, first);
      else batch.triangle(first, first + 1 + last, first + 1 + i);
    }
  }

  /** A thin triangle, such as a face seen edge on, has no room for a ring. The shader finds it within its box. */
  private sliver(): void {
    const { batch, map } = this;
    const { paint, area } = batch;
    const { pixel } = this.path;
    const corners = this.project(1);
    let end = 0;
    for (let at = 5; at < 15; at += 5) if (corners[at + 4] > corners[end + 4]) end = at;
    const apex = (end + 5) % 15;
    const start = (end + 10) % 15;
    const normalX = corners[end + 2];
    const normalY = corners[end + 3];
    const dx = (corners[start] - corners[apex]) / pixel;
    const dy = (corners[start + 1] - corners[apex + 1]) / pixel;
    const height = dx * normalX + dy * normalY;
    if (!(Math.abs(height) > 1 / 256)) return;
    map[0] = -normalY * pixel;
    map[1] = normalX * pixel;
    map[2] = normalX * pixel * Math.sign(height);
    map[3] = normalY * pixel * Math.sign(height);
    map[4] = corners[apex];
    map[5] = corners[apex + 1];
    batch.setMode(SLIVER);
    paint[1] = Math.abs(height);
    paint[2] = (paint[1] * pixel) / corners[start + 4];
    paint[3] = (-paint[1] * pixel) / corners[apex + 4];
    area[0] = area[4] = dy * normalX - dx * normalY - FRINGE;
    area[1] = area[5] = -FRINGE;
    area[2] = area[6] = area[0] + corners[end + 4] / pixel + 2 * FRINGE;
    area[3] = area[7] = paint[1] + FRINGE;
    batch.quad(map, 0);
  }

  /**
   * The inside is drawn half a pixel small, and a ring round it fades out to half a pixel beyond. An outline
   * thinner than a pixel is drawn a pixel thick, and fainter.
   */
  private triangles({ indices, winding, area }: Tessellation): void {
    const { batch } = this;
    const { count, determinant, pixel } = this.path;
    const first = batch.reserve(count * 2, count * 9);
    const corners = this.project(winding * Math.sign(determinant));
    let perimeter = 0;
    for (let i = 0; i < count; i++) perimeter += corners[i * 5 + 4];
    const thickness = Math.min((2 * area * Math.abs(determinant)) / (perimeter * pixel), 1);
    batch.color[0] = faded(batch.color[0], thickness);
    for (let i = 0; i < count; i++) {
      const next = (i + 1) % count;
      const nx = corners[i * 5 + 2] + corners[next * 5 + 2];
      const ny = corners[i * 5 + 3] + corners[next * 5 + 3];
      // The mitre of a sharp tip is long. It is held to a few pixels, and to well within its edges.
      const size = Math.sqrt(nx * nx + ny * ny) || 1;
      const longest = Math.max(
        Math.min(corners[i * 5 + 4] / 4, corners[next * 5 + 4] / 4, 6 * pixel),
        0.7 * pixel,
      );
      const mitre = Math.min(pixel / size, longest) / size;
      for (let ring = 0; ring <= 2; ring += 2) {
        const out = (ring - thickness) * mitre;
        this.vertex(corners[i * 5] + nx * out, corners[i * 5 + 1] + ny * out);
      }
      batch.words[(batch.vertexCount - 1) * VERTEX + 4] = 0;
      batch.triangle(first + i * 2, first + i * 2 + 1, first + next * 2);
      batch.triangle(first + i * 2 + 1, first + next * 2 + 1, first + next * 2);
      if (!indices && i >= 2) batch.triangle(first, first + i * 2 - 2, first + i * 2);
    }
    for (let i = 0; indices && i < indices.length; i += 3)
      batch.triangle(first + indices[i] * 2, first + indices[i + 1] * 2, first + indices[i + 2] * 2);
  }

  /** A fan from any point covers the inside an odd number of times. This ends the batch, so it is kept for outlines that need it. */
  private stencil(): void {
    const { gl, batch, path, stroker } = this;
    const corners = this.project(1);
    const pass = (test: number, operation: number): void => {
      const first = batch.reserve(path.count, path.count * 3);
      for (let i = 0; i < path.count; i++) {
        this.vertex(corners[i * 5], corners[i * 5 + 1]);
        if (i >= 2) batch.triangle(first, first + i - 1, first + i);
      }
      batch.compositor.testStencil(test);
      gl.stencilOp(gl.KEEP, gl.KEEP, operation);
      batch.flush();
    };
    batch.flush();
    batch.stopCaching();
    gl.enable(gl.STENCIL_TEST);
    gl.colorMask(false, false, false, false);
    pass(gl.ALWAYS, gl.INVERT);
    gl.colorMask(true, true, true, true);
    if (this.tileWidth === 0) {
      // The outer half of a hairline smooths the edge.
      batch.compositor.testStencil(gl.EQUAL);
      gl.stencilOp(gl.KEEP, gl.KEEP, gl.KEEP);
      stroker.halfWidth = path.localPixel * 0.4;
      stroker.stroke(true);
      batch.flush();
      batch.setMode(FLAT);
    }
    pass(gl.NOTEQUAL, gl.ZERO);
    gl.disable(gl.STENCIL_TEST);
  }

  private project(outwards: number): Float64Array {
    const { points, start, count, m, from } = this.path;
    const corners = (this.corners = grown(this.corners, count * 5));
    for (let i = 0; i < count; i++) {
      const here = start + i * 2;
      const last = start + (i === 0 ? count - 1 : i - 1) * 2;
      const dx =
        m[from] * (points[here] - points[last]) + m[from + 2] * (points[here + 1] - points[last + 1]);
      const dy =
        m[from + 1] * (points[here] - points[last]) + m[from + 3] * (points[here + 1] - points[last + 1]);
      const length = (corners[i * 5 + 4] = Math.sqrt(dx * dx + dy * dy)) * outwards || Infinity;
      corners[i * 5] = m[from] * points[here] + m[from + 2] * points[here + 1] + m[from + 4];
      corners[i * 5 + 1] = m[from + 1] * points[here] + m[from + 3] * points[here + 1] + m[from + 5];
      corners[i * 5 + 2] = dy / length;
      corners[i * 5 + 3] = -dx / length;
    }
    return corners;
  }

  /** A vertex at a stage point. A texture's uv comes from mapping it back. */
  private vertex(x: number, y: number): void {
    const { floats } = this.batch;
    const { m, from, determinant } = this.path;
    const at = this.batch.vertex();
    floats[at] = x;
    floats[at + 1] = y;
    if (this.tileWidth === 0) return;
    floats[at + 2] =
      (m[from + 3] * (x - m[from + 4]) - m[from + 2] * (y - m[from + 5])) / determinant / this.tileWidth +
      0.5;
    floats[at + 3] =
      (m[from] * (y - m[from + 5]) - m[from + 1] * (x - m[from + 4])) / determinant / this.tileHeight + 0.5;
  }
}
