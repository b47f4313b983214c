import { Emitter } from '../../components/emitter.js';
import type { ShapeData } from '../../components/shape-data.js';
import { LABEL } from '../../components/shape.js';
import type { TextLayout } from '../../components/shape.js';
import type { Store } from '../../ecs/store.js';
import { cosDeg, sinDeg } from '../../math/trig.js';
import { stretchOf } from '../../spatial/matrix.js';
import { turn } from './between-ticks.js';
import type { BetweenTicks } from './between-ticks.js';
import { overlaps } from './clip-region.js';
import type { DrawOrder } from './draw-order.js';
import type { ShapePainter } from './paint-shapes.js';
import {
  ANGLE,
  CLIP_STEP,
  ID,
  DYNAMIC,
  OFFSET_X,
  OFFSET_Y,
  OPACITY,
  POSE_SIZE,
  REACH,
  SCALE_X,
  SCALE_Y,
  SHEET_SLOTS,
  SLOT_SIZE,
} from './picture.js';
import type { Picture } from './picture.js';

const ORIGIN = [0, 0, 1, 0];
/** A repeating image that reaches further is cut to the view in every frame, since single precision would blur its tiles. */
const MAX_KEPT_REACH = 2048;

/** Fills the picture's slots: gives each shape a pose, culls it, and has it painted only if its last items will not do. */
export class SheetBuilder {
  /** The angle at which the shape given to `place` is drawn. */
  angle = 0.5;
  /** The blend and the clip of the slots that come next: see picture.ts. */
  context = 0;
  private readonly emitters: Store;

  constructor(
    private readonly data: ShapeData,
    private readonly picture: Picture,
    private readonly painter: ShapePainter,
    private readonly last: BetweenTicks,
    private readonly order: DrawOrder,
    private readonly m: Float64Array,
  ) {
    this.emitters = data.world.store(Emitter);
  }

  /**
   * The common case, kept tight: goes along the top-level shapes for as long as each has only moved or turned
   * since the last frame, and so needs only a new pose. Returns the first that needs more, or is past `most` of them.
   */
  reuseRun(id: number, most = SHEET_SLOTS): number {
    const { picture, data, m } = this;
    const { x: lastX, y: lastY, angle: lastAngle, alpha } = this.last;
    const { sheet, poses } = picture;
    const { slots } = sheet;
    const { restyled, jumped } = data;
    const { x, y, angle, scaleX, scaleY } = data.transform;
    const { next } = this.order;
    // A change of scale through a handle counts as a change of look, so only columns can hide one.
    const { exposed } = data.transforms;
    const a = m[0], b = m[1], e = m[4], f = m[5], width = picture.width, height = picture.height; // prettier-ignore
    let at = picture.slot * SLOT_SIZE;
    for (
      let pose = picture.poseAt, end = Math.min(sheet.count, picture.slot + most) * SLOT_SIZE;
      at < end;
      at += SLOT_SIZE, pose += POSE_SIZE, id = next[id] | 0
    ) {
      if (slots[at + ID] !== id || restyled[id] !== 0) break;
      if (
        exposed &&
        (slots[at + SCALE_X] !== Math.fround(scaleX[id]) || slots[at + SCALE_Y] !== Math.fround(scaleY[id]))
      )
        break;
      let worldX = x[id];
      let worldY = y[id];
      let turned = angle[id];
      if (alpha < 1 && jumped[id] === 0) {
        worldX -= (worldX - lastX[id]) * (1 - alpha);
        worldY -= (worldY - lastY[id]) * (1 - alpha);
        if (turned !== lastAngle[id]) turned = turn(lastAngle[id], turned, alpha);
      }
      let cos = 1;
      let sin = 0;
      if (Math.fround(turned) !== slots[at + ANGLE]) {
        // An ANGLE of NaN marks a slot that needs more than this loop knows.
        if (slots[at + ANGLE] !== slots[at + ANGLE]) break;
        cos = cosDeg(turned - slots[at + ANGLE]);
        sin = sinDeg(turned - slots[at + ANGLE]);
      }
      const offsetX = slots[at + OFFSET_X];
      const offsetY = slots[at + OFFSET_Y];
      const stageX = a * worldX - b * worldY + e + cos * offsetX + sin * offsetY;
      const stageY = b * worldX + a * worldY + f + cos * offsetY - sin * offsetX;
      const reach = slots[at + REACH];
      if (reach < 0) {
        if (stageX > reach && stageY > reach && stageX < width - reach && stageY < height - reach) break;
      } else if (stageX < -reach || stageY < -reach || stageX > width + reach || stageY > height + reach)
        sheet.wasted++;
      poses[pose] = stageX;
      poses[pose + 1] = stageY;
      poses[pose + 2] = cos;
      poses[pose + 3] = sin;
    }
    picture.slot = at / SLOT_SIZE;
    return id;
  }

  /** Starts a slot whose items are in stage coordinates, and are made afresh in every frame. */
  openDynamic(): void {
    const { picture } = this;
    picture.seek(DYNAMIC);
    picture.sheet.truncate(picture.slot);
    picture.sheet.append(DYNAMIC, this.context);
    picture.poses.set(ORIGIN, picture.poseAt);
    picture.slot++;
    this.painter.list = picture.sheet;
  }

  /** Poses a leaf, and makes its items unless those of the last frame will do. */
  place(id: number, at: number): void {
    const { picture, m, painter } = this;
    const { shape, style, transform, restyled } = this.data;
    const label = shape.kind[id] === LABEL;
    const middleX = shape.left[id] + shape.width[id] / 2;
    const middleY = shape.top[id] + shape.height[id] / 2;
    const x = m[at] * middleX + m[at + 2] * middleY + m[at + 4];
    const y = m[at + 1] * middleX + m[at + 3] * middleY + m[at + 5];
    // Glyphs may overhang their frame.
    const margin = style.lineWidth[id] + (label ? Math.min(shape.height[id], 2 * this.lineHeightOf(id)) : 0);
    const reach =
      (Math.sqrt(shape.width[id] * shape.width[id] + shape.height[id] * shape.height[id]) / 2 + margin) *
        stretchOf(m, at) +
      1;
    let shown =
      Math.abs(x - picture.width / 2) - picture.width / 2 < reach &&
      Math.abs(y - picture.height / 2) - picture.height / 2 < reach;
    if (shown && this.context >= CLIP_STEP) {
      const width = shape.width[id] + 2 * margin;
      const height = shape.height[id] + 2 * margin;
      shown = overlaps(painter.view, m, at, {
        x: middleX - width / 2,
        y: middleY - height / 2,
        width,
        height,
      });
    }
    // Text is snapped to pixels, so its items depend on where it is. Tiles that scroll would cost a long sheet its items.
    if (label || (this.data.repeats(id) && (reach > MAX_KEPT_REACH || this.last.scrolls(id)))) {
      if (shown) this.openDynamic();
      return shown ? painter.paint(id, at, true) : undefined;
    }
    let kept = picture.seek(id) && restyled[id] === 0;
    // The first shape of each sheet comes this way, and must not cost the sheet its items by turning.
    if (kept && at === 6 && this.reuseRun(id, 1) !== id) return;
    const { sheet, poses, poseAt } = picture;
    const { slots } = sheet;
    const slot = picture.slot * SLOT_SIZE;
    kept &&= slots[slot + OPACITY] === Math.fround(painter.opacity) && (slots[slot + REACH] > 0 || !shown);
    kept &&= sheet.contexts[picture.slot] === this.context;
    for (let i = 0; i < 4; i++) kept &&= sheet.details[slot + i] === m[at + i];
    poses[poseAt] = x;
    poses[poseAt + 1] = y;
    poses[poseAt + 2] = 1;
    poses[poseAt + 3] = 0;
    if (kept && !shown && slots[slot + REACH] > 0) sheet.wasted++;
    if (!kept) sheet.truncate(picture.slot);
    picture.slot++;
    if (kept) return;
    sheet.append(id, this.context);
    restyled[id] = 0;
    // `reuseRun` knows nothing of groups, the fixed layer, parallax or particles.
    const plain =
      at === 6 && shape.fixed[id] === 0 && !this.data.parallaxes.has(id) && !this.emitters.has(id);
    slots[slot + ANGLE] = plain ? this.angle : NaN;
    slots[slot + SCALE_X] = transform.scaleX[id];
    slots[slot + SCALE_Y] = transform.scaleY[id];
    slots[slot + OFFSET_X] = m[at] * (middleX - shape.pivotX[id]) + m[at + 2] * (middleY - shape.pivotY[id]);
    slots[slot + OFFSET_Y] =
      m[at + 1] * (middleX - shape.pivotX[id]) + m[at + 3] * (middleY - shape.pivotY[id]);
    slots[slot + REACH] = shown ? reach : -reach;
    slots[slot + OPACITY] = painter.opacity;
    for (let i = 0; i < 4; i++) sheet.details[slot + i] = m[at + i];
    m[at + 4] = -(m[at] * middleX + m[at + 2] * middleY);
    m[at + 5] = -(m[at + 1] * middleX + m[at + 3] * middleY);
    painter.list = sheet;
    if (shown) painter.paint(id, at, false);
  }

  private lineHeightOf(id: number): number {
    const { ascent, descent } = this.data.texts.get(id) as TextLayout;
    return ascent + descent;
  }
}
