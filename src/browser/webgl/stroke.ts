import { grown } from '../../ecs/grow.js';
import type { Batch } from './batch.js';
import { FRINGE } from './path.js';
import type { Path } from './path.js';
import { CORE, ROUND } from './modes.js';

/** Per segment: its start x, y, its direction x, y, and its length. */
const SEGMENT = 5;

/**
 * Strokes a path as one quad per segment, shaded as a capsule, which makes joins and ends round. Neighbours are
 * cut along the line that halves their angle, so that a translucent stroke is not painted twice where they meet.
 */
export class Stroker {
  halfWidth = 0.5;
  private segments = new Float64Array(64 * SEGMENT);
  private lean = 0.5;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly batch: Batch,
    private readonly path: Path,
  ) {}

  stroke(closed: boolean): void {
    this.emit(ROUND, closed, this.measure(closed));
  }

  /** For a translucent stroke. Where it may run over itself, the stencil lets each pixel be painted once. */
  strokeOnce(closed: boolean, mayCross: boolean): void {
    const { gl, batch } = this;
    const count = this.measure(closed);
    let overlaps = mayCross && count > 2;
    for (let i = closed ? 0 : 1; i < count && !overlaps; i++)
      overlaps = !this.canCut(((i + count - 1) % count) * SEGMENT, i * SEGMENT);
    // A hairline has no pixel that it covers wholly.
    if (!overlaps || this.halfWidth < this.path.localPixel * 0.75) return this.emit(ROUND, closed, count);
    batch.flush();
    batch.stopCaching();
    gl.enable(gl.STENCIL_TEST);
    for (const [mode, test, operation] of [
      [CORE, gl.EQUAL, gl.INVERT],
      [ROUND, gl.EQUAL, gl.KEEP],
      [ROUND, gl.NEVER, gl.ZERO],
    ]) {
      batch.compositor.testStencil(test);
      gl.stencilOp(test === gl.NEVER ? operation : gl.KEEP, gl.KEEP, operation);
      this.emit(mode, closed, count);
      batch.flush();
    }
    gl.disable(gl.STENCIL_TEST);
  }

  private emit(mode: number, closed: boolean, count: number): void {
    const { batch } = this;
    const { m, from } = this.path;
    const { segments } = this;
    const reach = this.halfWidth + FRINGE * this.path.localPixel;
    const end = count * SEGMENT;
    batch.setMode(mode);
    batch.paint[2] = batch.paint[3] = 0;
    batch.paint[4] = this.halfWidth;
    for (let i = 0; i < end; i += SEGMENT) {
      const first = batch.reserve(4, 6);
      const half = (batch.paint[1] = segments[i + 4] / 2);
      for (let side = -1; side <= 1; side += 2) {
        const next = i + side * SEGMENT;
        const cut = count > 1 && (closed || (next >= 0 && next < end)) && this.canCut(i, (next + end) % end);
        for (let v = -reach, n = 0; n < 2; v = reach, n++) {
          const u = side * half + (cut ? -this.lean * v : side * reach);
          const x = segments[i] + segments[i + 2] * (u + half) - segments[i + 3] * v;
          const y = segments[i + 1] + segments[i + 3] * (u + half) + segments[i + 2] * v;
          const at = batch.vertex();
          batch.floats[at] = m[from] * x + m[from + 2] * y + m[from + 4];
          batch.floats[at + 1] = m[from + 1] * x + m[from + 3] * y + m[from + 5];
          batch.floats[at + 2] = u;
          batch.floats[at + 3] = v;
        }
      }
      batch.triangle(first, first + 1, first + 2);
      batch.triangle(first + 1, first + 3, first + 2);
    }
  }

  /** Sets `lean` to the tangent of half the turn from one segment to the other. Very sharp turns are left to overlap. */
  private canCut(a: number, b: number): boolean {
    const { segments: s } = this;
    this.lean = (s[a + 2] * s[b + 3] - s[a + 3] * s[b + 2]) / (1 + s[a + 2] * s[b + 2] + s[a + 3] * s[b + 3]);
    const shift = Math.abs(this.lean) * (this.halfWidth + FRINGE * this.path.localPixel);
    return (
      Math.abs(this.lean) < 8 &&
      s[a + 2] * s[b + 2] + s[a + 3] * s[b + 3] > -0.99 &&
      shift <= Math.min(s[a + 4], s[b + 4]) / 2
    );
  }

  /** Lists the segments that have a length. A line of none is a dot. */
  private measure(closed: boolean): number {
    const { points, start, count } = this.path;
    const segments = (this.segments = grown(this.segments, count * SEGMENT));
    let at = 0;
    for (let i = 0, edges = closed ? count : count - 1; i < edges; i++) {
      const a = start + i * 2;
      const b = i + 1 === count ? start : a + 2;
      const dx = points[b] - points[a];
      const dy = points[b + 1] - points[a + 1];
      const length = Math.sqrt(dx * dx + dy * dy);
      if (length === 0 && (closed || at > 0 || i < edges - 1)) continue;
      segments[at++] = points[a];
      segments[at++] = points[a + 1];
      segments[at++] = length === 0 ? 1 : dx / length;
      segments[at++] = length === 0 ? 0 : dy / length;
      segments[at++] = length;
    }
    return at / SEGMENT;
  }
}
