import { DrawList } from './draw-list.js';

/** The most slots on one sheet: four words for each fill the largest uniform block that WebGL2 guarantees. */
export const SHEET_SLOTS = 1024;

// A slot's pose is eight words, in two halves of `Sheet.poses`. The first has its x and y, its fill and its stroke,
// and the second the a, b, c and d of its map (see matrix.ts). A hole, which draws nothing, has a map of zeros.
export const POSE_SIZE = 4;
export const POSE_FILL = 2;
export const POSE_STROKE = 3;
export const AXES = SHEET_SLOTS * POSE_SIZE;

// A stamp is a filled rect, a filled oval or an image, which its pose describes wholly: it runs from −1 to 1 under
// the map. In place of a stroke it has a code: one of these, or `FRAMES` times its image's index plus one, plus its frame.
export const POSE_CODE = POSE_STROKE;
export const RECT_STAMP = 1;
export const OVAL_STAMP = 2;
export const FRAMES = 0x10000;

// A slot's `context` is its blend, as one of these, plus the id of the innermost group that clips it times CLIP_STEP.
export const ADD = 1;
export const MULTIPLY = 2;
export const CLIP_STEP = 4;

/** The tag of a slot whose items serve for one frame. */
export const DYNAMIC = 0;

/**
 * Some shapes that are drawn one after another, with a slot for each. A slot holds either a stamp, or items that are
 * placed and coloured by its pose. So `version` stays while shapes move, turn, fade or change colour, and while
 * stamps change in any way, and a back end may keep whatever it has made from the items.
 */
export class Sheet extends DrawList {
  readonly poses = new Float32Array(2 * AXES);
  readonly words = new Int32Array(this.poses.buffer);
  /** Per slot: for a stamp, its context with all bits inverted; else `DYNAMIC`, or a number that names its items. */
  readonly tags = new Int32Array(SHEET_SLOTS);
  readonly contexts = new Int32Array(SHEET_SLOTS);
  count = 0;
  /** Grows whenever the slots or their items change. */
  version = 0;
  /** Grows whenever the poses do. */
  posed = 0;
  /** Changes whenever their maps, or the codes of stamps, do: not for shapes that only move or change colour. */
  shaped = 0;
  /** Whether it has so many holes that it is better made again. */
  sparse = false;
  /** From the poses' coordinates to the stage: what the camera has done since they were made. */
  view: Float64Array = new Float64Array(6);
  /** Per slot: how long the items, points, texts and extras were before it. */
  private readonly marks = new Int32Array(SHEET_SLOTS * 4);

  reshape(): void {
    this.shaped = (this.shaped + 1) & 0x3fffffff;
  }

  /** Drops the slots from `count` on. */
  truncate(count: number): void {
    if (count >= this.count) return;
    const at = count * 4;
    this.end = this.marks[at];
    this.pointsEnd = this.marks[at + 1];
    if (this.texts.length > 0) this.texts.length = this.marks[at + 2];
    if (this.extras.length > 0) this.extras.length = this.marks[at + 3];
    this.count = count;
    this.reshape();
    this.version++;
  }

  /** Adds a slot, to which the items added next belong. */
  append(tag: number, context: number): void {
    const at = this.count * 4;
    this.marks[at] = this.end;
    this.marks[at + 1] = this.pointsEnd;
    this.marks[at + 2] = this.texts.length;
    this.marks[at + 3] = this.extras.length;
    this.tags[this.count] = tag;
    this.contexts[this.count] = context;
    this.pose = this.count++;
    this.version++;
  }

  /** Makes holes of some slots. They keep their items, for shapes that come back. */
  hide(from: number, to: number): void {
    this.poses.fill(0, AXES + from * POSE_SIZE, AXES + to * POSE_SIZE);
    if (to > from) this.reshape();
  }
}
