import { grown } from '../ecs/grow.js';

// A piece is a convex polygon grown by a radius. It is a header followed by x, y, nx, ny per vertex, where n is
// the outward normal of the edge to the next vertex. A circle has one vertex; a segment has four, with two
// edges of no length for its ends.
export const END = 0; // The offset just past the piece.
export const RADIUS = 1;
export const LEFT = 2;
export const TOP = 3;
export const RIGHT = 4;
export const BOTTOM = 5;
export const HEADER = 6;

/** The offset of the vertex of a piece that lies farthest along a direction. */
export function farthestVertex(data: Float64Array, piece: number, x: number, y: number): number {
  let best = piece + HEADER;
  for (let i = best + 4; i < data[piece + END]; i += 4)
    if ((data[i] - data[best]) * x + (data[i + 1] - data[best + 1]) * y > 0) best = i;
  return best;
}

/** Scratch space for convex pieces in world coordinates. A body is a run of pieces. */
export class Pieces {
  data = new Float64Array(4096);
  top = 0;
  /** Boxes round blocks of pieces, for long runs only: see piece-index.ts. */
  blocks = new Float64Array(0);
  /** The map that `add` applies. */
  readonly matrix = new Float64Array(6);
  radius = 0.5;
  private start = 0;

  /** Starts a piece of at most `vertices` vertices, with no radius. */
  begin(vertices: number): void {
    this.data = grown(this.data, this.top + HEADER + 4 * Math.max(vertices, 4));
    this.start = this.top;
    this.top += HEADER;
    this.radius = 0;
  }

  add(x: number, y: number): void {
    const { data, matrix: m, top } = this;
    data[top] = m[0] * x + m[2] * y + m[4];
    data[top + 1] = m[1] * x + m[3] * y + m[5];
    if (top === this.start + HEADER || data[top] !== data[top - 4] || data[top + 1] !== data[top - 3])
      this.top += 4;
  }

  /** Adds a piece that is one point in world coordinates, grown by `radius`. */
  addPoint(x: number, y: number, radius = 0): void {
    this.matrix.fill(0);
    this.matrix[0] = this.matrix[3] = 1;
    this.begin(1);
    this.add(x, y);
    this.radius = radius;
    this.end();
  }

  /** Ends the piece, whose vertices may run either way, repeat or lie on a line. */
  end(): void {
    const { data, start, radius } = this;
    const first = start + HEADER;
    if (this.top > first + 4 && data[first] === data[this.top - 4] && data[first + 1] === data[this.top - 3])
      this.top -= 4;
    let left = data[first];
    let top = data[first + 1];
    let right = left;
    let bottom = top;
    let area = 0;
    for (let i = first + 4; i < this.top; i += 4) {
      left = Math.min(left, data[i]);
      right = Math.max(right, data[i]);
      top = Math.min(top, data[i + 1]);
      bottom = Math.max(bottom, data[i + 1]);
      area +=
        (data[i - 4] - data[first]) * (data[i + 1] - data[first + 1]) -
        (data[i] - data[first]) * (data[i - 3] - data[first + 1]);
    }
    if (this.top > first + 4) {
      const size = right - left + (bottom - top);
      if (Math.abs(area) <= size * (size + Math.abs(left) + Math.abs(top)) * 1e-14)
        this.flatten(right - left > bottom - top ? 0 : 1);
      else this.addNormals(area > 0 ? 1 : -1);
    }
    data[start + END] = this.top;
    data[start + RADIUS] = radius;
    data[start + LEFT] = left - radius;
    data[start + TOP] = top - radius;
    data[start + RIGHT] = right + radius;
    data[start + BOTTOM] = bottom + radius;
  }

  private addNormals(sign: number): void {
    const { data, top } = this;
    const first = this.start + HEADER;
    for (let i = top - 4, next = first; next < top; i = next, next += 4) {
      const dx = data[next] - data[i];
      const dy = data[next + 1] - data[i + 1];
      const length = Math.sqrt(dx * dx + dy * dy);
      // An edge so short that rounding decides its direction takes no part as a face.
      data[i + 2] = (sign * dy) / length;
      data[i + 3] = (-sign * dx) / length;
      if (length <= (Math.abs(data[i]) + Math.abs(data[i + 1])) * 1e-12 + 1e-12) data[i + 2] = NaN;
    }
  }

  /** Replaces a piece with no area by the segment between its extremes along `axis`. */
  private flatten(axis: number): void {
    const { data } = this;
    const first = this.start + HEADER;
    let low = first;
    let high = first;
    for (let i = first; i < this.top; i += 4) {
      if (data[i + axis] < data[low + axis]) low = i;
      if (data[i + axis] > data[high + axis]) high = i;
    }
    const x0 = data[low];
    const y0 = data[low + 1];
    const x1 = data[high];
    const y1 = data[high + 1];
    const length = Math.sqrt((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0));
    let nx = (y1 - y0) / length;
    let ny = (x0 - x1) / length;
    for (let k = 0, at = first; k < 4; k++, at += 4) {
      data[at] = k === 1 || k === 2 ? x1 : x0;
      data[at + 1] = k === 1 || k === 2 ? y1 : y0;
      data[at + 2] = nx;
      data[at + 3] = ny;
      ny = nx;
      nx = -data[at + 3];
    }
    this.top = first + (length > 0 ? 16 : 4);
  }
}
