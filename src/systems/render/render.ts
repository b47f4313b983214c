import { Emitter } from '../../components/emitter.js';
import type { PlacedLayer } from '../../components/extensions.js';
import type { ShapeData } from '../../components/shape-data.js';
import { GROUP, PEN } from '../../components/shape.js';
import type { Store } from '../../ecs/store.js';
import type { Schedule } from '../../loop/schedule.js';
import { lerp } from '../../math/scalar.js';
import { cosDeg, sinDeg } from '../../math/trig.js';
import type { Bounds } from '../../math/types.js';
import { compose, matrixStack, parallaxOf, Scratch } from '../../spatial/matrix.js';
import type { Tree } from '../../spatial/tree.js';
import type { Camera, View } from '../camera.js';
import { BetweenTicks, turn } from './between-ticks.js';
import { ListBrush } from './brush.js';
import { regionOf } from './clip-region.js';
import { DrawOrder } from './draw-order.js';
import { ShapePainter } from './paint-shapes.js';
import { CLIP_STEP, Picture } from './picture.js';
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
  private readonly wholeStage: Bounds;
  private readonly painter: ShapePainter;
  private readonly brush: ListBrush;
  private readonly last: BetweenTicks;
  private readonly builder: SheetBuilder;
  private readonly emitters: Store;
  private readonly fixed: number[] = [];
  /** The scale and rotation of the camera that the picture's items were made under. */
  private readonly drawnUnder = new Float64Array(2);
  /** The frozen cameras as of the last frame, and of the start of the last tick. */
  private drawnOver: readonly View[] = [];
  private rememberedOver: readonly View[] = [];
  private readonly order: DrawOrder;
  private readonly travel = new Scratch();
  private readonly factor = new Scratch();
  private remembered = false;

  constructor(
    private readonly data: ShapeData,
    private readonly tree: Tree,
    private readonly camera: Camera,
    private readonly schedule: Schedule,
    stage: { width: number; height: number; background: number },
  ) {
    this.emitters = data.world.store(Emitter);
    this.last = new BetweenTicks(data, camera);
    this.picture = new Picture(stage.width, stage.height, stage.background, data.images, data.revision);
    this.wholeStage = { x: 0, y: 0, width: stage.width, height: stage.height };
    this.painter = new ShapePainter(data, this.last, this.m, this.wholeStage);
    this.brush = new ListBrush(this.m, this.picture, this.painter);
    this.order = new DrawOrder(data, tree);
    this.builder = new SheetBuilder(data, this.picture, this.painter, this.last, this.order, this.m);
    schedule.onTickStart.push(() => {
      this.remembered = !schedule.rerunning;
      this.rememberedOver = camera.state.beneath;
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
    const { picture, data, m, drawnUnder, order } = this;
    const { beneath } = this.camera.state;
    this.last.alpha = this.remembered && beneath === this.rememberedOver ? alpha : 1;
    this.aimCamera(beneath.length);
    order.update();
    // A skin that threw in the last frame may have left a clip's view behind.
    this.painter.view = this.wholeStage;
    picture.vertices = data.vertices.data;
    picture.begin(m[0] === drawnUnder[0] && m[1] === drawnUnder[1] && beneath === this.drawnOver);
    drawnUnder[0] = m[0];
    drawnUnder[1] = m[1];
    this.drawnOver = beneath;
    for (let level = 0; level <= beneath.length; level++) {
      this.aimCamera(level);
      this.drawScene(order.roots[level] ?? 0, level === 0 ? data.extensions.shown : []);
    }
    this.aimCamera(beneath.length);
    picture.end();
    return picture;
  }

  /** The top-level shapes from `id` on, with the layers among them, and then those that are fixed. */
  private drawScene(id: number, layers: PlacedLayer[]): void {
    const { picture, data, m, fixed, builder } = this;
    const { next } = this.order;
    fixed.length = 0;
    while (id !== 0 || layers.length > 0) {
      if (id !== 0 && data.shape.fixed[id] !== 0) {
        fixed.push(id);
        id = next[id];
      } else if (layers.length > 0 && (id === 0 || this.tree.isOver(id, layers[0].place))) {
        builder.context = 0;
        builder.openDynamic();
        layers.shift()?.layer.draw(this.brush.aim(0, 1));
      } else {
        this.visit(id, 6, 1, 0);
        id = layers.length > 0 || picture.sheets.length === 0 ? next[id] : builder.reuseRun(next[id]);
      }
    }
    m.set(IDENTITY);
    this.travel.set(0, 0);
    for (const id of fixed) this.visit(id, 6, 1, 0);
  }

  /** A frozen scene is seen as it was left. */
  private aimCamera(level: number): void {
    const { camera, m, picture } = this;
    const { beneath } = camera.state;
    const view = level < beneath.length ? beneath[level] : camera.state;
    const lastView = this.last.view;
    const t = camera.jumped || level < beneath.length ? 1 : this.last.alpha;
    const x = t === 1 ? view.x : lerp(lastView[0], view.x, t);
    const y = t === 1 ? view.y : lerp(lastView[1], view.y, t);
    const zoom = t === 1 ? view.zoom : lerp(lastView[2], view.zoom, t);
    const angle = turn(lastView[3], view.angle, t);
    m[0] = m[3] = zoom * cosDeg(angle);
    m[1] = zoom * sinDeg(angle);
    m[2] = -m[1];
    m[4] = picture.width / 2 + view.shakeX - (m[0] * x + m[2] * y);
    m[5] = picture.height / 2 + view.shakeY - (m[1] * x + m[3] * y);
    this.travel.set(x - picture.width / 2, y - picture.height / 2);
  }

  /** Holds a shape back by the share of the camera's motion that its groups make and it does not. */
  private lag(id: number, at: number): void {
    const { data, m, travel, factor } = this;
    parallaxOf(data, data.shape.parent[id], factor);
    const x = travel.x * factor.x * (1 - data.parallaxes.columns.x[id]);
    const y = travel.y * factor.y * (1 - data.parallaxes.columns.y[id]);
    m[at + 4] += m[0] * x + m[2] * y;
    m[at + 5] += m[1] * x + m[3] * y;
  }

  private visit(id: number, at: number, inherited: number, outer: number): void {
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
    if (data.parallaxes.has(id)) this.lag(id, at);
    painter.opacity = opacity;
    this.builder.angle = angle;
    const blend = data.blendOf(id);
    const context = (this.builder.context = blend === 0 ? outer : outer - (outer % CLIP_STEP) + blend);
    if (this.emitters.has(id)) {
      this.builder.openDynamic();
      painter.particles(id, 0, (1 - this.last.alpha) / this.schedule.tickRate);
    }
    if (kind === GROUP && data.clippings.has(id)) this.visitClipped(id, at, opacity, context);
    else if (kind === GROUP)
      for (let child = this.order.first[id]; child !== 0; child = this.order.next[child])
        this.visit(child, at + 6, opacity, context);
    else if (kind !== PEN && !data.skinOf(id)) this.builder.place(id, at);
    else {
      this.builder.openDynamic();
      painter.paint(id, at, true);
      if (kind !== PEN) this.drawSkin(id, this.brush.aim(at, opacity));
    }
  }

  private visitClipped(id: number, at: number, opacity: number, outer: number): void {
    const { painter, order } = this;
    const { clips } = this.picture;
    const { view } = painter;
    const parent = clips.get(Math.floor(outer / CLIP_STEP));
    const region = regionOf(this.data.clippings.read(id), this.m.slice(at, at + 6), view, parent);
    if (!region) return;
    clips.set(id, region);
    painter.view = region.view;
    for (let child = order.first[id]; child !== 0; child = order.next[child])
      this.visit(child, at + 6, opacity, id * CLIP_STEP + (outer % CLIP_STEP));
    painter.view = view;
  }

  private drawSkin(id: number, brush: ListBrush): void {
    const { x, y, width, height } = brush.view;
    const { shape } = this.data;
    if (x <= shape.width[id] && y <= shape.height[id] && x + width >= 0 && y + height >= 0)
      this.data.skinOf(id)?.draw?.(brush, id);
  }
}
