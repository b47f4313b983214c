import { GROUP, LABEL, PEN, ROOT } from '../components/shape.js';
import type { Schedule } from '../loop/schedule.js';
import { lerp } from '../math/scalar.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import type { Camera } from '../spatial/camera.js';
import { compose, matrixStack } from '../spatial/matrix.js';
import type { ShapeData } from '../spatial/shape-data.js';
import { DrawList } from './draw-list.js';
import type { MeshView } from './mesh-view.js';
import { paintMesh } from './paint-mesh.js';
import { ShapePainter } from './paint-shapes.js';

/** From `from` towards `to` the short way round. */
const turn = (from: number, to: number, t: number): number =>
  to - (to - from - 360 * Math.round((to - from) / 360)) * (1 - t);

/**
 * Turns the world into a draw list, part of the way from the tick before to the last. It only reads the
 * simulation, and a game that has no `Render` does none of this work.
 */
export class Render {
  readonly list: DrawList;
  /** The camera's map, or the identity for the fixed layer; then one map per level of nesting. */
  readonly m = matrixStack();
  private readonly painter: ShapePainter;
  private readonly lastX: Float64Array;
  private readonly lastY: Float64Array;
  private readonly lastAngle: Float64Array;
  private readonly lastView = new Float64Array(4);
  private readonly fixed: number[] = [];
  private remembered = false;
  private alpha = 0.5;
  private identity = false;

  constructor(
    private readonly data: ShapeData,
    private readonly camera: Camera,
    private readonly mesh: MeshView,
    private readonly schedule: Schedule,
    stage: { width: number; height: number; background: number },
  ) {
    [this.lastX, this.lastY, this.lastAngle] = [0, 1, 2].map(() => data.world.arena.take(Float64Array));
    this.list = new DrawList(stage.width, stage.height, stage.background, data.images, data.revision);
    this.painter = new ShapePainter(data, this.list, this.m);
    schedule.onTickStart.push(() => this.remember());
    data.world.onRestore.push(() => this.settle());
  }

  /** Draws the present until the next tick, so that running on after a pause does not start with a step back. */
  settle(): void {
    this.remembered = false;
  }

  build(alpha: number): DrawList {
    const { list, data, m, mesh, fixed } = this;
    const { first, next, z } = data.shape;
    this.alpha = this.remembered ? alpha : 1;
    list.end = list.pointsEnd = list.texts.length = fixed.length = 0;
    list.vertices = data.vertices.data;
    this.aimCamera();
    let meshDue = mesh.mesh.points.count > 0;
    for (let id = first[ROOT]; id !== 0; id = next[id]) {
      if (meshDue && z[id] > mesh.z && data.shape.fixed[id] === 0) {
        paintMesh(mesh, list, m);
        meshDue = false;
      }
      if (data.shape.fixed[id] === 0) this.visit(id, 6, 1);
      else fixed.push(id);
    }
    if (meshDue) paintMesh(mesh, list, m);
    m.set(IDENTITY);
    this.identity = true;
    for (const id of fixed) this.visit(id, 6, 1);
    this.aimCamera();
    return list;
  }

  private remember(): void {
    const { data, camera, lastView } = this;
    this.remembered = !this.schedule.rerunning;
    if (!this.remembered) return;
    const end = data.shapes.highest + 1;
    this.lastX.set(data.transform.x.subarray(0, end));
    this.lastY.set(data.transform.y.subarray(0, end));
    this.lastAngle.set(data.transform.angle.subarray(0, end));
    data.jumped.fill(0, 0, end);
    lastView[0] = camera.x;
    lastView[1] = camera.y;
    lastView[2] = camera.zoom;
    lastView[3] = camera.angle;
    camera.jumped = false;
  }

  private aimCamera(): void {
    const { camera, lastView, m, list } = this;
    const t = camera.jumped ? 1 : this.alpha;
    const x = t === 1 ? camera.x : lerp(lastView[0], camera.x, t);
    const y = t === 1 ? camera.y : lerp(lastView[1], camera.y, t);
    const zoom = t === 1 ? camera.zoom : lerp(lastView[2], camera.zoom, t);
    const angle = turn(lastView[3], camera.angle, t);
    m[0] = m[3] = zoom * cosDeg(angle);
    m[1] = zoom * sinDeg(angle);
    m[2] = -m[1];
    m[4] = list.width / 2 + camera.state.shakeX - (m[0] * x + m[2] * y);
    m[5] = list.height / 2 + camera.state.shakeY - (m[1] * x + m[3] * y);
    this.identity = m[0] === 1 && m[1] === 0 && m[4] === 0 && m[5] === 0;
  }

  private visit(id: number, at: number, inherited: number): void {
    const { data, m, painter } = this;
    const { transform, shape, style } = data;
    const opacity = inherited * style.opacity[id];
    if (style.visible[id] === 0 || opacity === 0) return;
    const behind = data.jumped[id] === 0 ? 1 - this.alpha : 0;
    let x = transform.x[id];
    let y = transform.y[id];
    let angle = transform.angle[id];
    if (behind > 0) {
      x -= (x - this.lastX[id]) * behind;
      y -= (y - this.lastY[id]) * behind;
      if (angle !== this.lastAngle[id]) angle = turn(this.lastAngle[id], angle, this.alpha);
    }
    const kind = shape.kind[id];
    if (kind === PEN) {
      // A pen's location moves as it draws, while its trail stands still.
      x = transform.x[id];
      y = transform.y[id];
    }
    const cos = angle === 0 ? 1 : cosDeg(angle);
    const sin = angle === 0 ? 0 : sinDeg(angle);
    const a = (m[at] = cos * transform.scaleX[id]);
    const b = (m[at + 1] = -sin * transform.scaleX[id]);
    const c = (m[at + 2] = sin * transform.scaleY[id]);
    const d = (m[at + 3] = cos * transform.scaleY[id]);
    m[at + 4] = x - (a * shape.pivotX[id] + c * shape.pivotY[id]);
    m[at + 5] = y - (b * shape.pivotX[id] + d * shape.pivotY[id]);
    if (at > 6 || !this.identity) compose(m, at - 6, at);
    painter.opacity = opacity;
    if (data.particles.length[id] > 0) painter.particles(id, 0, (1 - this.alpha) / this.schedule.tickRate);
    if (kind === GROUP)
      for (let child = shape.first[id]; child !== 0; child = shape.next[child])
        this.visit(child, at + 6, opacity);
    else if (kind === PEN || this.isOnStage(id, at)) painter.paint(id, at);
  }

  /** Also false for a shape whose numbers are not finite. */
  private isOnStage(id: number, at: number): boolean {
    const { m, list } = this;
    const { shape, style } = this.data;
    // Glyphs may overhang their frame.
    const margin = style.lineWidth[id] + (shape.kind[id] === LABEL ? shape.height[id] : 0);
    const halfWidth = shape.width[id] / 2;
    const halfHeight = shape.height[id] / 2;
    const x = shape.left[id] + halfWidth;
    const y = shape.top[id] + halfHeight;
    const reachX = Math.abs(m[at]) * (halfWidth + margin) + Math.abs(m[at + 2]) * (halfHeight + margin);
    const reachY = Math.abs(m[at + 1]) * (halfWidth + margin) + Math.abs(m[at + 3]) * (halfHeight + margin);
    return (
      Math.abs(m[at] * x + m[at + 2] * y + m[at + 4] - list.width / 2) - reachX < list.width / 2 + 1 &&
      Math.abs(m[at + 1] * x + m[at + 3] * y + m[at + 5] - list.height / 2) - reachY < list.height / 2 + 1
    );
  }
}

const IDENTITY = [1, 0, 0, 1, 0, 0];
