import * as draw from './draw-list.js';
import { DrawList } from './draw-list.js';
import type { Picture } from './picture.js';
import { AXES, FRAMES, OVAL_STAMP, POSE_CODE, POSE_FILL, POSE_SIZE, POSE_STROKE } from './sheet.js';
import type { Sheet } from './sheet.js';

/** The product of two colours. */
function times(color: number, tint: number): number {
  if (tint === -1) return color;
  let product = 0;
  for (let shift = 0; shift < 32; shift += 8)
    product |= Math.round((((color >>> shift) & 255) * ((tint >>> shift) & 255)) / 255) << shift;
  return product >>> 0;
}

/**
 * For a back end that keeps nothing: goes through a picture back to front, and gives each stamp or item as
 * the one item of a list, with its map to the stage and its colours as they are seen.
 */
export function flatten(picture: Picture, visit: (list: DrawList, context: number) => void): void {
  const list = new DrawList();
  for (const sheet of picture.sheets) {
    const { items, words, poses, tags, contexts } = sheet;
    Object.assign(list, { points: sheet.points, texts: sheet.texts, extras: sheet.extras });
    for (let slot = 0, at = 0; slot < sheet.count; slot++) {
      const pose = slot * POSE_SIZE;
      const hole = poses[AXES + pose] === 0 && poses[AXES + pose + 1] === 0;
      if (tags[slot] < 0 && !hole) {
        fromStamp(words[pose + POSE_CODE], list.items);
        visit(posed(list, sheet, pose), contexts[slot]);
      }
      for (; at < sheet.end && items[at + draw.POSE] === slot; at += draw.ITEM_SIZE) {
        if (hole) continue;
        for (let i = 0; i < draw.ITEM_SIZE; i++) list.items[i] = items[at + i];
        list.items[draw.STROKE] = times(items[at + draw.STROKE], words[pose + POSE_STROKE]);
        visit(posed(list, sheet, pose), contexts[slot]);
      }
    }
  }
}

function fromStamp(code: number, item: Float64Array): void {
  item.fill(0, 0, draw.ITEM_SIZE);
  item[0] = item[3] = 1;
  item[draw.X] = item[draw.Y] = -1;
  item[draw.WIDTH] = item[draw.HEIGHT] = 2;
  item[draw.FILL] = 0xffffffff;
  item[draw.OP] = code < FRAMES ? draw.BOX : draw.IMAGE;
  if (code === OVAL_STAMP) item[draw.CORNER] = 1;
  if (code < FRAMES) return;
  item[draw.SOURCE] = Math.floor(code / FRAMES) - 1;
  item[draw.FRAME] = code % FRAMES;
}

function posed(list: DrawList, { poses, words, view }: Sheet, pose: number): DrawList {
  const { items } = list;
  for (let i = 0; i < 6; i += 2) {
    const x =
      poses[AXES + pose] * items[i] + poses[AXES + pose + 2] * items[i + 1] + (i === 4 ? poses[pose] : 0);
    const y =
      poses[AXES + pose + 1] * items[i] +
      poses[AXES + pose + 3] * items[i + 1] +
      (i === 4 ? poses[pose + 1] : 0);
    items[i] = view[0] * x + view[2] * y + (i === 4 ? view[4] : 0);
    items[i + 1] = view[1] * x + view[3] * y + (i === 4 ? view[5] : 0);
  }
  items[draw.FILL] = times(items[draw.FILL], words[pose + POSE_FILL]);
  return list;
}
