import type { ShapeData } from '../components/shape-data.js';
import {
  ARC,
  CIRCLE,
  GROUP,
  LINE,
  OVAL,
  PEN,
  POLYGON,
  RECT,
  STEP_LINE,
  STEP_SIZE,
} from '../components/shape.js';
import { atan2Deg } from '../math/inverse-trig.js';
import { pointAt, sweepOf, sweeps } from './arcs.js';
import { compose, matrixOf, matrixStack, Scratch } from './matrix.js';

/** Finds the exact upright box round a shape under any affine map. */
export class Extent {
  /** The map goes in the first six places. The rest serve nested shapes. */
  readonly matrix = matrixStack();
  left = 0.5;
  top = 0.5;
  right = 0.5;
  bottom = 0.5;
  private readonly point = new Scratch();

  constructor(private readonly data: ShapeData) {}

  /** Measures the shape under `matrix`. One with no geometry is a dot at (0, 0), and gives `false`. */
  measure(id: number): boolean {
    this.left = this.top = Infinity;
    this.right = this.bottom = -Infinity;
    this.addShape(id, 0);
    if (this.left !== Infinity) return true;
    this.left = this.top = this.right = this.bottom = 0;
    return false;
  }

  private addShape(id: number, at: number): void {
    const { data, matrix } = this;
    const { shape } = data;
    switch (shape.kind[id]) {
      case CIRCLE:
      case OVAL:
        return this.addEllipse(id, at);
      case ARC:
        return Math.abs(sweepOf(data, id)) === 360 ? this.addEllipse(id, at) : this.addArc(id, at);
      case LINE:
        this.add(at, 0, 0);
        return this.add(at, data.segment.dx[id], data.segment.dy[id]);
      case POLYGON:
        return this.addVertices(id, at);
      case PEN:
        return this.addTrail(id, at);
      case GROUP:
        for (let child = shape.first[id]; child !== 0; child = shape.next[child]) {
          matrixOf(data, child, matrix, at + 6);
          compose(matrix, at, at + 6);
          this.addShape(child, at + 6);
        }
        return;
      default:
        return this.addFrame(id, at);
    }
  }

  private add(at: number, x: number, y: number): void {
    const m = this.matrix;
    const px = m[at] * x + m[at + 2] * y + m[at + 4];
    const py = m[at + 1] * x + m[at + 3] * y + m[at + 5];
    if (px < this.left) this.left = px;
    if (px > this.right) this.right = px;
    if (py < this.top) this.top = py;
    if (py > this.bottom) this.bottom = py;
  }

  private addFrame(id: number, at: number): void {
    const m = this.matrix;
    const { left, top, width, height, kind } = this.data.shape;
    const corner = kind[id] === RECT ? this.data.cornerOf(id) : 0;
    // A round corner falls short of the square one by this much along each axis of the result.
    const a = Math.abs(m[at]);
    const b = Math.abs(m[at + 1]);
    const c = Math.abs(m[at + 2]);
    const d = Math.abs(m[at + 3]);
    const cutX = corner === 0 ? 0 : corner * (a + c - Math.sqrt(a * a + c * c));
    const cutY = corner === 0 ? 0 : corner * (b + d - Math.sqrt(b * b + d * d));
    const x = m[at] * left[id] + m[at + 2] * top[id] + m[at + 4];
    const y = m[at + 1] * left[id] + m[at + 3] * top[id] + m[at + 5];
    const acrossX = m[at] * width[id];
    const acrossY = m[at + 1] * width[id];
    const downX = m[at + 2] * height[id];
    const downY = m[at + 3] * height[id];
    this.left = Math.min(this.left, x + Math.min(acrossX, 0) + Math.min(downX, 0) + cutX);
    this.right = Math.max(this.right, x + Math.max(acrossX, 0) + Math.max(downX, 0) - cutX);
    this.top = Math.min(this.top, y + Math.min(acrossY, 0) + Math.min(downY, 0) + cutY);
    this.bottom = Math.max(this.bottom, y + Math.max(acrossY, 0) + Math.max(downY, 0) - cutY);
  }

  private addEllipse(id: number, at: number): void {
    const m = this.matrix;
    const { left, top, width, height } = this.data.shape;
    const rx = width[id] / 2;
    const ry = height[id] / 2;
    const x = m[at] * (left[id] + rx) + m[at + 2] * (top[id] + ry) + m[at + 4];
    const y = m[at + 1] * (left[id] + rx) + m[at + 3] * (top[id] + ry) + m[at + 5];
    const reachX = Math.sqrt(m[at] * rx * (m[at] * rx) + m[at + 2] * ry * (m[at + 2] * ry));
    const reachY = Math.sqrt(m[at + 1] * rx * (m[at + 1] * rx) + m[at + 3] * ry * (m[at + 3] * ry));
    this.left = Math.min(this.left, x - reachX);
    this.right = Math.max(this.right, x + reachX);
    this.top = Math.min(this.top, y - reachY);
    this.bottom = Math.max(this.bottom, y + reachY);
  }

  private addArc(id: number, at: number): void {
    const { data, matrix: m } = this;
    const { left, top, width, height } = data.shape;
    this.addArcPoint(id, at, data.sweep.startAngle[id]);
    this.addArcPoint(id, at, data.sweep.startAngle[id] + data.sweep.sweepAngle[id]);
    if (data.style.filled[id]) this.add(at, left[id] + width[id] / 2, top[id] + height[id] / 2);
    for (let axis = 0; axis < 2; axis++) {
      const extreme = atan2Deg(-m[at + 2 + axis] * height[id], m[at + axis] * width[id]);
      if (sweeps(data, id, extreme)) this.addArcPoint(id, at, extreme);
      if (sweeps(data, id, extreme + 180)) this.addArcPoint(id, at, extreme + 180);
    }
  }

  private addArcPoint(id: number, at: number, angle: number): void {
    pointAt(this.data, id, angle, this.point);
    this.add(at, this.point.x, this.point.y);
  }

  private addVertices(id: number, at: number): void {
    const { data, start, length } = this.data.vertices;
    for (let i = start[id], end = i + length[id]; i < end; i += 2) this.add(at, data[i], data[i + 1]);
  }

  private addTrail(id: number, at: number): void {
    const { data, start, length } = this.data.trails;
    for (let i = start[id], end = i + length[id]; i < end; i += STEP_SIZE) {
      if (data[i] !== STEP_LINE) continue;
      this.add(at, data[i + 1 - STEP_SIZE], data[i + 2 - STEP_SIZE]);
      this.add(at, data[i + 1], data[i + 2]);
    }
  }
}
