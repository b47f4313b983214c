import { Emitter } from '../../components/emitter.js';
import type { ShapeData } from '../../components/shape-data.js';
import { GROUP, PEN, ROOT } from '../../components/shape.js';
import type { Store } from '../../ecs/store.js';
import type { Schedule } from '../../loop/schedule.js';
import { lerp } from '../../math/scalar.js';
import { cosDeg, sinDeg } from '../../math/trig.js';
import { compose, matrixStack } from '../../spatial/matrix.js';
import type { Camera } from '../camera.js';
import { BetweenTicks, turn } from './between-ticks.js';
import { ListBrush } from './brush.js';
import { ShapePainter } from './paint-shapes.js';
import { Picture } from './picture.js';
import { SheetBuilder } from './sheet-builder.js';

const IDENTITY = [1, 0, 0, 1, 0, 0];

/**
 * Turns the world into a picture, part of the way from the tick before to the last. It only reads the
 * simulation, and a game that has no `Render` does none of this work.
 */
export class Render {
  readonly picture: Picture;
  /** The camera's map, or the identity for the fixed layer; then one map per level of nesting. */
  readonly m = matrixStack();
  private readonly painter: ShapePainter;
  private readonly brush: ListBrush;
  private readonly last: BetweenTicks;
  private readonly builder: SheetBuilder;
  private readonly emitters: Store;
  private readonly fixed: number[] = [];
  /** The scale and rotation of the camera that the picture's items were made under. */
  private readonly drawnUnder = new Float64Array(2);
  private remembered = false;

  constructor(
    private readonly data: ShapeData,
    private readonly camera: Camera,
    private readonly schedule: Schedule,
    stage: { width: number; height: number; background: number },
  ) {
    this.emitters = data.world.store(Emitter);
    this.last = new BetweenTicks(data, camera);
    this.picture = new Picture(stage.width, stage.height, stage.background, data.images, data.revision);
    this.painter = new ShapePainter(data, this.m);
    this.brush = new ListBrush(this.m, this.picture);
    this.builder = new SheetBuilder(data, this.picture, this.painter, this.last, this.m);
    schedule.onTickStart.push(() => {
      this.remembered = !schedule.rerunning;
      if (this.remembered) this.last.remember();
    });
    data.world.onRestore.push(() => {
      this.settle();
      this.drawnUnder[0] = NaN;
    });
  }

  /** Draws the present until the next tick, so that running on after a pause does not start with a step back. */
  settle(): void {
    this.remembered = false;
  }

  build(alpha: number): Picture {
    const { picture, data, m, fixed, drawnUnder, builder } = this;
    const { first, next, z } = data.shape;
    this.last.alpha = this.remembered ? alpha : 1;
    this.aimCamera();
    picture.vertices = data.vertices.data;
    picture.begin(m[0] === drawnUnder[0] && m[1] === drawnUnder[1]);
    drawnUnder[0] = m[0];
    drawnUnder[1] = m[1];
    fixed.length = 0;
    const layers = data.extensions.shown;
    for (let id = first[ROOT]; id !== 0 || layers.length > 0;) {
      if (layers.length > 0 && (id === 0 || z[id] > layers[0].place.z)) {
        builder.openDynamic();
        layers.shift()?.layer.draw(this.brush.aim(0, 1));
      } else if (data.shape.fixed[id] !== 0) {
        fixed.push(id);
        id = next[id];
      } else {
        this.visit(id, 6, 1);
        id = layers.length > 0 || picture.sheets.length === 0 ? next[id] : builder.reuseRun(next[id]);
      }
    }
    m.set(IDENTITY);
    for (const id of fixed) this.visit(id, 6, 1);
    this.aimCamera();
    picture.end();
    return picture;
  }

  private aimCamera(): void {
    const { camera, m, picture } = this;
    const lastView = this.last.view;
    const t = camera.jumped ? 1 : this.last.alpha;
    const x = t === 1 ? camera.x : lerp(lastView[0], camera.x, t);
    const y = t === 1 ? camera.y : lerp(lastView[1], camera.y, t);
    const zoom = t === 1 ? camera.zoom : lerp(lastView[2], camera.zoom, t);
    const angle = turn(lastView[3], camera.angle, t);
    m[0] = m[3] = zoom * cosDeg(angle);
    m[1] = zoom * sinDeg(angle);
    m[2] = -m[1];
    m[4] = picture.width / 2 + camera.state.shakeX - (m[0] * x + m[2] * y);
    m[5] = picture.height / 2 + camera.state.shakeY - (m[1] * x + m[3] * y);
  }

  private visit(id: number, at: number, inherited: number): void {
    const { data, m, painter } = this;
    const { transform, shape, style } = data;
    const kind = shape.kind[id];
    const opacity = inherited * style.opacity[id];
    if (style.visible[id] === 0 || opacity === 0) return;
    // A pen's location moves as it draws, while its trail stands still.
    const behind = data.jumped[id] === 0 && kind !== PEN ? 1 - this.last.alpha : 0;
    let x = transform.x[id];
    let y = transform.y[id];
    let angle = transform.angle[id];
    if (behind > 0) {
      x -= (x - this.last.x[id]) * behind;
      y -= (y - this.last.y[id]) * behind;
      if (angle !== this.last.angle[id]) angle = turn(this.last.angle[id], angle, this.last.alpha);
    }
    const cos = angle === 0 ? 1 : cosDeg(angle);
    const sin = angle === 0 ? 0 : sinDeg(angle);
    const a = (m[at] = cos * transform.scaleX[id]);
    const b = (m[at + 1] = -sin * transform.scaleX[id]);
    const c = (m[at + 2] = sin * transform.scaleY[id]);
    const d = (m[at + 3] = cos * transform.scaleY[id]);
    m[at + 4] = x - (a * shape.pivotX[id] + c * shape.pivotY[id]);
    m[at + 5] = y - (b * shape.pivotX[id] + d * shape.pivotY[id]);
    compose(m, at - 6, at);
    painter.opacity = opacity;
    this.builder.angle = angle;
    if (this.emitters.has(id)) {
      this.builder.openDynamic();
      painter.particles(id, 0, (1 - this.last.alpha) / this.schedule.tickRate);
    }
    if (kind === GROUP)
      for (let child = shape.first[id]; child !== 0; child = shape.next[child])
        this.visit(child, at + 6, opacity);
    else if (kind !== PEN && !data.skinOf(id)) this.builder.place(id, at);
    else {
      this.builder.openDynamic();
      painter.paint(id, at);
      if (kind !== PEN) this.drawSkin(id, this.brush.aim(at, opacity));
    }
  }

  private drawSkin(id: number, brush: ListBrush): void {
    const { x, y, width, height } = brush.view;
    const { shape } = this.data;
    if (x <= shape.width[id] && y <= shape.height[id] && x + width >= 0 && y + height >= 0)
      this.data.skinOf(id)?.draw?.(brush, id);
  }
}
