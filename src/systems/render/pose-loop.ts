import type { ShapeData } from '../../components/shape-data.js';
import { cosSinDeg } from '../../math/trig.js';
import type { BetweenTicks } from './between-ticks.js';
import {
  ELASTIC,
  HIDDEN,
  LOOK_FILL,
  LOOK_SIZE,
  LOOK_STROKE,
  OFFSET_X,
  OFFSET_Y,
  OPAQUE,
  REACH,
  STAMP,
  UNUSUAL,
} from './looks.js';
import type { Looks } from './looks.js';
import { LEAST_STRETCH, MOST_STRETCH, SLACK } from './run.js';
import type { Run } from './run.js';
import type { SheetWriter } from './sheet-writer.js';
import { AXES, POSE_FILL, POSE_SIZE, POSE_STROKE } from './sheet.js';

// What the shape at which the loop has stopped needs.
export const NEEDS_SETTING = 0;
export const NEEDS_SLOT = 1;
export const NEEDS_ITEMS = 2;

/** The most that kept items are sheared. */
const MOST_SHEAR = 0.2;

/**
 * Most of what a busy frame costs. It calls nothing that is not inlined, since a call makes the compiler check every
 * array again, so it stops at whatever needs more than arithmetic. It repeats what `Placer.locate` does.
 */
export class PoseLoop {
  // The setting, which holds for as many shapes as share it: their group, and the `UNUSUAL` part of their manner.
  group = 0;
  manner = 0;
  /** The group's map and opacity, and then the middle and the half sides of the box in which shapes show. */
  readonly setting = new Float64Array(11);
  /** Whether items must not be stretched. */
  exact = false;
  /** A shape whose items have just been made, and so serve. */
  remade = 0;
  /** Why it stopped, and for `NEEDS_ITEMS`, whether the shape's stroke is opaque. */
  need = NEEDS_SETTING;
  opaque = false;
  private readonly turned = new Float64Array(2);

  constructor(
    private readonly data: ShapeData,
    private readonly looks: Looks,
    private readonly last: BetweenTicks,
    private readonly writer: SheetWriter,
  ) {}

  /** Poses a run's shapes from index `i` on, and returns the index at which it stopped. */
  pose(run: Run, i: number, end: number): number {
    const { data, last, writer, turned, group, manner: usual, setting: s, exact, remade } = this;
    const { ids, offsets } = run;
    const { floats, words, manners, tags } = this.looks;
    const { x: xs, y: ys, angle: angles, scaleX, scaleY } = data.transform;
    const { x: lastX, y: lastY, angle: lastAngle } = last;
    const { jumped } = data;
    const { parent } = data.shape;
    const { sheet, context } = writer;
    const { poses, words: poseWords, tags: slotTags, contexts, count } = sheet;
    const pa = s[0], pb = s[1], pc = s[2], pd = s[3], opacity = s[6], behind = 1 - last.alpha; // prettier-ignore
    let { slot } = writer;
    let { least, most, checksum } = run;
    let need = NEEDS_SETTING, culled = false, rough = false, reshaped = false; // prettier-ignore
    for (; i < end; i++) {
      const id = ids[i] | 0;
      const manner = manners[id];
      if ((manner & HIDDEN) !== 0) continue;
      if ((parent[id] | 0) !== group || (manner & UNUSUAL) !== usual) break;
      let ownX = xs[id];
      let ownY = ys[id];
      let angle = angles[id];
      if (behind > 0 && jumped[id] === 0) {
        ownX -= (ownX - lastX[id]) * behind;
        ownY -= (ownY - lastY[id]) * behind;
        const turn = angle - lastAngle[id];
        if (turn !== 0) angle -= (turn - 360 * Math.floor(turn / 360 + 0.5)) * behind;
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
      const from = (id * LOOK_SIZE) | 0;
      const offsetX = (offsets[i * 2] = a * floats[from + OFFSET_X] + c * floats[from + OFFSET_Y]);
      const offsetY = (offsets[i * 2 + 1] = b * floats[from + OFFSET_X] + d * floats[from + OFFSET_Y]);
      const x = pa * ownX + pc * ownY + s[4] + offsetX;
      const y = pb * ownX + pd * ownY + s[5] + offsetY;
      c = Math.fround(a * floats[from + 1] + c * floats[from + 2]);
      d = Math.fround(b * floats[from + 1] + d * floats[from + 2]);
      a = Math.fround(a * floats[from]);
      b = Math.fround(b * floats[from]);
      const outX = Math.abs(x - s[7]) - s[9];
      const outY = Math.abs(y - s[8]) - s[10];
      if (!(outX < 0 && outY < 0)) {
        const across = words[from + REACH] & 0xffff;
        const down = words[from + REACH] >> 16;
        if (!(
          outX < Math.abs(a) * across + Math.abs(c) * down && outY < Math.abs(b) * across + Math.abs(d) * down
        )) {
          culled = true;
          continue;
        }
      }
      if (a * d === b * c) continue;

      let fill = words[from + LOOK_FILL];
      let stroke = words[from + LOOK_STROKE];
      if (opacity !== 1) fill = (fill & ~255) | ((fill & 255) * opacity + 0.5);
      if ((manner & STAMP) !== 0) {
        need = NEEDS_SLOT;
        if (slot >= count || slotTags[slot] !== ~context) break;
      } else {
        if (opacity !== 1) stroke = (stroke & ~255) | ((stroke & 255) * opacity + 0.5);
        // What is elastic is measured against its own size.
        const unit = (manner & ELASTIC) === 0 ? 1 : 1 / (a * a + b * b);
        const across = (a * a + b * b) * unit;
        const down = (c * c + d * d) * unit;
        const shear = Math.abs(a * c + b * d) * unit;
        const opaque = (stroke & 255) === 255;
        const stretched =
          Math.abs(across - 1) + Math.abs(down - 1) + shear > SLACK || opaque !== ((manner & OPAQUE) !== 0);
        if (id !== remade) {
          const serves =
            !stretched ||
            (!exact &&
              across > LEAST_STRETCH * LEAST_STRETCH &&
              across < MOST_STRETCH * MOST_STRETCH &&
              down > LEAST_STRETCH * LEAST_STRETCH &&
              down < MOST_STRETCH * MOST_STRETCH &&
              shear < MOST_SHEAR &&
              (opaque || (manner & OPAQUE) === 0));
          const tag = tags[id];
          if (!serves || tag === 0 || slot >= count || slotTags[slot] !== tag || contexts[slot] !== context) {
            need = serves && tag !== 0 ? NEEDS_SLOT : NEEDS_ITEMS;
            this.opaque = opaque;
            break;
          }
          if (stretched) rough = true;
        }
        if ((manner & ELASTIC) === 0 && across < least) least = across;
        if ((manner & ELASTIC) === 0 && across > most) most = across;
        checksum += across + down + (stroke & 255);
      }
      need = NEEDS_SETTING;
      const at = (slot++ * POSE_SIZE) | 0;
      poses[at] = x;
      poses[at + 1] = y;
      poseWords[at + POSE_FILL] = fill;
      if (
        poses[AXES + at] !== a ||
        poses[AXES + at + 1] !== b ||
        poses[AXES + at + 2] !== c ||
        poses[AXES + at + 3] !== d ||
        poseWords[at + POSE_STROKE] !== stroke
      ) {
        poseWords[at + POSE_STROKE] = stroke;
        poses[AXES + at] = a;
        poses[AXES + at + 1] = b;
        poses[AXES + at + 2] = c;
        poses[AXES + at + 3] = d;
        reshaped = true;
      }
    }
    writer.slot = slot;
    this.need = need;
    run.least = least;
    run.most = most;
    run.checksum = checksum;
    if (culled) run.culled = true;
    if (rough) run.rough = true;
    if (reshaped) sheet.reshape();
    return i;
  }
}
