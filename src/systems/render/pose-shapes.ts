import type { ShapeData } from '../../components/shape-data.js';
import { cosSinDeg } from '../../math/trig.js';
import type { BetweenTicks } from './between-ticks.js';
import type { ItemMaker } from './item-maker.js';
import * as look from './looks.js';
import type { Looks } from './looks.js';
import { CONTEXT, OPACITY } from './placer.js';
import type { Placer } from './placer.js';
import { LEAST_STRETCH, MOST_STRETCH, SLACK } from './run.js';
import type { Run } from './run.js';
import type { SheetWriter } from './sheet-writer.js';
import { AXES, CLIP_STEP, POSE_FILL, POSE_SIZE, POSE_STROKE } from './sheet.js';

const { BLEND, FAR, HIDDEN, HOLDS, LAGS, LOOK_SIZE, OPAQUE, REDRAWN, SPECIAL, STAMP } = look;
const { LOOK_FILL, LOOK_STROKE, OFFSET_X, OFFSET_Y, REACH } = look;
const UNUSUAL = BLEND | HIDDEN | LAGS | SPECIAL | FAR;
const LEAST = LEAST_STRETCH * LEAST_STRETCH;
const MOST = MOST_STRETCH * MOST_STRETCH;
/** The most that kept items are sheared. */
const MOST_SHEAR = 0.2;
/** The reach of a shape that is never left out. */
const ANYWHERE = 0x3fffffff;
/** Room for a smooth edge, in stage units. */
const FRINGE = 1;

/** Gives each shape of a run its pose, and has its items made only if those that it has will not do. */
export class ShapePoser {
  private readonly turned = new Float64Array(2);

  constructor(
    private readonly data: ShapeData,
    private readonly looks: Looks,
    private readonly placer: Placer,
    private readonly last: BetweenTicks,
    private readonly writer: SheetWriter,
    private readonly maker: ItemMaker,
    /** Shapes this near the stage are kept, so that the camera can move a little before they are posed again. */
    private readonly margin: number,
  ) {}

  /**
   * This is most of what a busy frame costs, so it is one loop over local variables, and repeats what
   * `Placer.locate` does. Unless it is to be `exact`, items may be stretched.
   */
  pose(run: Run, exact: boolean): void {
    const { data, looks, placer, last, writer, turned } = this;
    const { ids, count } = run;
    const { floats, words, manners, tags } = looks;
    const { places } = placer;
    const { x: xs, y: ys, angle: angles, scaleX, scaleY } = data.transform;
    const { x: lastX, y: lastY, angle: lastAngle } = last;
    const { jumped } = data;
    const { restyled } = data.changes;
    const { parent } = data.shape;
    const behind = 1 - last.alpha;
    let { sheet, slot } = writer;
    let { poses, words: poseWords, tags: slotTags } = sheet;
    // Of the group that the last shape was in: its map, opacity and context, and the box in which shapes show.
    let group = -1;
    let pa = 0.5, pb = 0.5, pc = 0.5, pd = 0.5, pe = 0.5, pf = 0.5, opacity = 0.5, outer = 0; // prettier-ignore
    let middleX = 0.5, middleY = 0.5, halfWidth = 0.5, halfHeight = 0.5; // prettier-ignore
    let least = Infinity, most = 0, checksum = 0; // prettier-ignore
    let remade = 0;
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (parent[id] !== group) {
        const at = placer.groupAt((group = parent[id]));
        pa = places[at];
        pb = places[at + 1];
        pc = places[at + 2];
        pd = places[at + 3];
        pe = places[at + 4];
        pf = places[at + 5];
        opacity = places[at + OPACITY];
        outer = places[at + CONTEXT] | 0;
        if (placer.followsCamera[group] !== 0) run.followsCamera = true;
        const view = placer.viewOf(outer);
        const margin = outer < CLIP_STEP ? this.margin + FRINGE : FRINGE;
        middleX = view.x + view.width / 2;
        middleY = view.y + view.height / 2;
        halfWidth = view.width / 2 + margin;
        halfHeight = view.height / 2 + margin;
      }
      if (opacity === 0) continue;
      if (restyled[id] !== 0) looks.update(id);
      const manner = manners[id];
      const from = id * LOOK_SIZE;
      let context = outer;
      let offsetX = floats[from + OFFSET_X];
      let offsetY = floats[from + OFFSET_Y];
      let reachX = words[from + REACH] & 0xffff;
      let reachY = words[from + REACH] >> 16;
      let x = pe;
      let y = pf;
      if ((manner & UNUSUAL) !== 0) {
        if ((manner & HIDDEN) !== 0) continue;
        if ((manner & BLEND) !== 0) context = (outer & -CLIP_STEP) + (manner & BLEND);
        if ((manner & LAGS) !== 0) {
          run.followsCamera = true;
          placer.lag(id);
          x += placer.shift.x;
          y += placer.shift.y;
        }
        if ((manner & FAR) !== 0) {
          const { left, top, width, height, pivotX, pivotY } = data.shape;
          offsetX = left[id] + width[id] / 2 - pivotX[id];
          offsetY = top[id] + height[id] / 2 - pivotY[id];
          if ((manner & STAMP) === 0) reachX = reachY = ANYWHERE;
        }
        if ((manner & SPECIAL) !== 0 && remade !== id) {
          writer.slot = slot;
          writer.context = context;
          this.maker.redraw(id, manner);
          run.stale = true;
          ({ sheet, slot } = writer);
          ({ poses, words: poseWords, tags: slotTags } = sheet);
          if ((manner & (REDRAWN | HOLDS)) !== 0) continue;
        }
      }

      let ownX = xs[id];
      let ownY = ys[id];
      let angle = angles[id];
      if (behind > 0 && jumped[id] === 0) {
        ownX -= (ownX - lastX[id]) * behind;
        ownY -= (ownY - lastY[id]) * behind;
        const turn = angle - lastAngle[id];
        if (turn !== 0)
          angle -= (turn > -180 && turn < 180 ? turn : turn - 360 * Math.round(turn / 360)) * behind;
      }
      let a = pa, b = pb, c = pc, d = pd; // prettier-ignore
      if (angle !== 0) {
        turned[0] = angle;
        cosSinDeg(turned, 0, turned, 0);
        a = pa * turned[0] - pc * turned[1];
        b = pb * turned[0] - pd * turned[1];
        c = pa * turned[1] + pc * turned[0];
        d = pb * turned[1] + pd * turned[0];
      }
      a *= scaleX[id];
      b *= scaleX[id];
      c *= scaleY[id];
      d *= scaleY[id];
      x += pa * ownX + pc * ownY + a * offsetX + c * offsetY;
      y += pb * ownX + pd * ownY + b * offsetX + d * offsetY;
      c = a * floats[from + 1] + c * floats[from + 2];
      d = b * floats[from + 1] + d * floats[from + 2];
      a *= floats[from];
      b *= floats[from];
      if (
        !(Math.abs(x - middleX) < halfWidth + Math.abs(a) * reachX + Math.abs(c) * reachY) ||
        !(Math.abs(y - middleY) < halfHeight + Math.abs(b) * reachX + Math.abs(d) * reachY)
      ) {
        run.culled = true;
        continue;
      }
      if (a * d === b * c) continue;

      let fill = words[from + LOOK_FILL];
      let stroke = words[from + LOOK_STROKE];
      if (opacity !== 1) fill = (fill & ~255) | ((fill & 255) * opacity + 0.5);
      if ((manner & STAMP) !== 0) {
        if (slot >= sheet.count || slotTags[slot] !== ~context) {
          writer.slot = slot;
          writer.context = context;
          slot = writer.takeStamp() >> 2;
          ({ poses, words: poseWords, tags: slotTags } = sheet = writer.sheet);
        }
      } else {
        if (opacity !== 1) stroke = (stroke & ~255) | ((stroke & 255) * opacity + 0.5);
        const across = a * a + b * b;
        const down = c * c + d * d;
        const shear = Math.abs(a * c + b * d);
        const opaque = (stroke & 255) === 255;
        const rough =
          Math.abs(across - 1) + Math.abs(down - 1) + shear > SLACK || opaque !== ((manner & OPAQUE) !== 0);
        const serves =
          !rough ||
          (!exact &&
            Math.min(across, down) > LEAST &&
            Math.max(across, down) < MOST &&
            shear < MOST_SHEAR &&
            (opaque || (manner & OPAQUE) === 0));
        const tag = tags[id];
        const there =
          slot < sheet.count && slotTags[slot] === tag && tag !== 0 && sheet.contexts[slot] === context;
        if (remade !== id && !(serves && there)) {
          writer.slot = slot;
          writer.context = context;
          const kept = serves && writer.find(tag);
          if (!kept) this.maker.keep((remade = id), opaque);
          slot = writer.slot;
          ({ poses, words: poseWords, tags: slotTags } = sheet = writer.sheet);
          if (!kept) {
            // Its look has changed with its items, so it is gone through again.
            i--;
            continue;
          }
        }
        if (rough) run.rough = true;
        if (across < least) least = across;
        if (across > most) most = across;
        checksum += across + down + (stroke & 255);
      }
      const at = slot++ * POSE_SIZE;
      poses[at] = x;
      poses[at + 1] = y;
      poseWords[at + POSE_FILL] = fill;
      if (
        poses[AXES + at] === Math.fround(a) &&
        poses[AXES + at + 1] === Math.fround(b) &&
        poses[AXES + at + 2] === Math.fround(c) &&
        poses[AXES + at + 3] === Math.fround(d) &&
        poseWords[at + POSE_STROKE] === stroke
      )
        continue;
      poseWords[at + POSE_STROKE] = stroke;
      poses[AXES + at] = a;
      poses[AXES + at + 1] = b;
      poses[AXES + at + 2] = c;
      poses[AXES + at + 3] = d;
      sheet.shaped = (sheet.shaped + 1) & 0x3fffffff;
    }
    writer.slot = slot;
    run.least = least;
    run.most = most;
    if (Math.abs(checksum - run.checksum) > SLACK * 10) run.stretchedAt = last.ticks;
    run.checksum = checksum;
  }
}
