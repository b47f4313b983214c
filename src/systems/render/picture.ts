import type { ImageInfo } from '../../components/shape.js';
import { grown } from '../../ecs/grow.js';
import type { ClipRegion } from './clip-region.js';
import { DrawList } from './draw-list.js';

/** The most shapes on one sheet: their poses fill the largest uniform block that WebGL2 guarantees. */
export const SHEET_SLOTS = 1024;
/** What a slot holds in place of an id when its items are in stage coordinates, and are made afresh in every frame. */
export const DYNAMIC = -1;
/** A pose is x, y on the stage, and the cosine and sine of a turn counter-clockwise about that point. */
export const POSE_SIZE = 4;

// Per slot: which shape it holds, and all that its items were made from.
export const ID = 0;
export const ANGLE = 1;
export const SCALE_X = 2;
export const SCALE_Y = 3;
/** From the shape's location to the middle of its frame, which is where its pose is, on the stage. */
export const OFFSET_X = 4;
export const OFFSET_Y = 5;
/** The radius round that point that holds it. Negative if it was off the stage, and so has no items. */
export const REACH = 6;
export const OPACITY = 7;
export const SLOT_SIZE = 8;

// And in `details`, which few frames read: its scale and rotation on the stage, as four numbers, and then
// how long the draw list's items, points, texts and extras were before it.
const MARKS = 4;

// A slot's `context` is its blend, as one of these, plus the id of the innermost group that clips it times CLIP_STEP.
export const ADD = 1;
export const MULTIPLY = 2;
export const CLIP_STEP = 4;

/** A shorter sheet takes in the one after it. */
const MIN_SLOTS = 64;

/** The draw list of a run of shapes, with a slot for each. */
export class Sheet extends DrawList {
  /** Single precision, since reading these is much of what a frame costs. */
  readonly slots = new Float32Array(SHEET_SLOTS * SLOT_SIZE);
  readonly details = new Float64Array(SHEET_SLOTS * SLOT_SIZE);
  readonly contexts = new Int32Array(SHEET_SLOTS);
  count = 0;
  /** Grows whenever the items change. */
  version = 0;
  /** How many of its shapes have items but are off the stage in this frame. */
  wasted = 0;
  /** Whether it has a dynamic slot in this frame. */
  dynamic = false;

  /** Drops the slots from `count` on. */
  truncate(count: number): void {
    if (count >= this.count) return;
    const at = count * SLOT_SIZE + MARKS;
    this.end = this.details[at] | 0;
    this.pointsEnd = this.details[at + 1] | 0;
    this.texts.length = this.details[at + 2];
    if (this.extras.length > 0) this.extras.length = this.details[at + 3];
    this.count = count;
    this.version++;
  }

  /** Adds a slot, to which the items added next belong. */
  append(id: number, context: number): void {
    const at = this.count * SLOT_SIZE;
    this.slots[at + ID] = id;
    this.details[at + MARKS] = this.end;
    this.details[at + MARKS + 1] = this.pointsEnd;
    this.details[at + MARKS + 2] = this.texts.length;
    this.details[at + MARKS + 3] = this.extras.length;
    this.contexts[this.count] = context;
    this.dynamic ||= id === DYNAMIC;
    this.pose = this.count++;
    this.version++;
  }
}

/**
 * One frame, back to front: all that a back end needs. Items are placed relative to their shape's pose, so a
 * shape that has only moved or turned keeps its items from the frame before, and a sheet whose shapes all
 * have keeps its `version`. A back end may then keep whatever it made from that sheet.
 */
export class Picture {
  sheets: Sheet[] = [];
  /** `SHEET_SLOTS` poses for each sheet. */
  poses = new Float32Array(SHEET_SLOTS * POSE_SIZE);
  vertices: Float64Array = new Float64Array(0);
  /** By group. Like poses they are new in every frame, so a clip can move while the items in it are kept. */
  readonly clips = new Map<number, ClipRegion>();
  /** While it is built: the last sheet, and the slot in it that comes next. */
  sheet = new Sheet();
  slot = 0;
  /** The last frame's sheets that have not been met again, by their first shape. */
  private readonly waiting = new Map<number, Sheet>();
  private readonly spare: Sheet[] = [];

  constructor(
    readonly width: number,
    readonly height: number,
    readonly background: number,
    readonly images: readonly ImageInfo[],
    readonly revision: Uint32Array,
  ) {}

  /** The offset in `poses` of the next slot. */
  get poseAt(): number {
    return ((this.sheets.length - 1) * SHEET_SLOTS + this.slot) * POSE_SIZE;
  }

  begin(keep: boolean): void {
    if (this.clips.size > 0) this.clips.clear();
    for (const sheet of this.sheets.splice(0)) {
      const first = sheet.slots[ID];
      if (!keep || sheet.wasted * 2 > sheet.count || this.waiting.has(first)) this.spare.push(sheet);
      else this.waiting.set(first, sheet);
    }
  }

  /** Goes to the slot where `id` belongs, and returns whether that held it in the last frame. */
  seek(id: number): boolean {
    const started = this.sheets.length > 0;
    // Dynamic slots keep to short sheets of their own, which spares the long ones from changing.
    const full =
      this.slot === SHEET_SLOTS || (this.slot >= MIN_SLOTS && (id === DYNAMIC) !== this.sheet.dynamic);
    if (started && !full && this.holds(id)) return true;
    if (started) this.sheet.truncate(this.slot);
    const old = started && this.slot < MIN_SLOTS ? undefined : this.waiting.get(id);
    if (started && !old && !full) return false;
    this.sheet = old ?? this.spare.pop() ?? new Sheet();
    if (old) this.waiting.delete(id);
    else this.sheet.truncate(0);
    this.sheet.wasted = this.slot = 0;
    this.sheet.dynamic = false;
    this.poses = grown(this.poses, this.sheets.push(this.sheet) * SHEET_SLOTS * POSE_SIZE);
    return this.holds(id);
  }

  end(): void {
    if (this.sheets.length > 0) this.sheet.truncate(this.slot);
    for (const sheet of this.waiting.values()) this.spare.push(sheet);
    this.waiting.clear();
  }

  private holds(id: number): boolean {
    return this.slot < this.sheet.count && this.sheet.slots[this.slot * SLOT_SIZE + ID] === id;
  }
}
