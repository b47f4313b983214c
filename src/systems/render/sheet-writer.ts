import type { Run } from './run.js';
import { AXES, DYNAMIC, POSE_FILL, POSE_SIZE, POSE_STROKE, Sheet, SHEET_SLOTS } from './sheet.js';

/** A stamp passes over at most this many other slots, which may be of use later, to reach one of its own kind. */
const MAX_SKIPPED = 4;
/** A sheet may always have so many holes. With more, it is made again once they are half of it. */
const FEW_HOLES = 16;

/** Goes through the slots of a run's sheets in order, and keeps those that still serve. */
export class SheetWriter {
  sheet = new Sheet();
  /** The slot that comes next. */
  slot = 0;
  /** The blend and the clip of what comes next. */
  context = 0;
  private run!: Run;
  private sheets = 0;
  private holes = 0;
  /** The slot that `openDynamic` made last. */
  private opened = -1;
  private lastTag = 0;
  private readonly spare = [this.sheet];

  begin(run: Run): void {
    this.run = run;
    this.sheets = 0;
    this.openSheet();
  }

  end(): void {
    const { sheets } = this.run;
    this.closeSheet();
    while (sheets.length > this.sheets) this.spare.push(sheets.pop() as Sheet);
  }

  /** Whether just the first `count` slots of the run have been filled. */
  isDense(count: number): boolean {
    return this.sheets === 1 && this.holes === 0 && this.slot === count;
  }

  /** Goes to a slot for a stamp. */
  findStamp(): void {
    if (this.slot === SHEET_SLOTS) this.turnSheet();
    const { sheet, context } = this;
    if (this.seek(~context, Math.min(this.slot + MAX_SKIPPED + 1, sheet.count))) return;
    sheet.truncate(this.slot);
    sheet.append(~context, context);
  }

  /** Takes that slot, and returns the offset of its pose, which the caller fills. */
  takeStamp(): number {
    const { sheet, slot } = this;
    if (slot >= sheet.count || sheet.tags[slot] !== ~this.context) this.findStamp();
    this.sheet.reshape();
    return this.slot++ * POSE_SIZE;
  }

  /** Goes to the slot that has a tag, and returns whether one lies ahead. */
  find(tag: number): boolean {
    if (this.slot === SHEET_SLOTS) this.turnSheet();
    return tag !== 0 && this.seek(tag, this.sheet.count) && this.sheet.contexts[this.slot] === this.context;
  }

  /** Makes the next slot a new one, for items that may be kept, and returns its tag. */
  openKept(): number {
    this.open((this.lastTag = (this.lastTag % 0x3fffffff) + 1));
    return this.lastTag;
  }

  /** Takes a slot for items that are in stage coordinates and in their own colours. */
  openDynamic(): Sheet {
    if (
      this.opened >= 0 &&
      this.opened === this.slot - 1 &&
      this.sheet.contexts[this.opened] === this.context
    )
      return this.sheet;
    this.open(DYNAMIC);
    const { poses, words } = this.sheet;
    const at = (this.opened = this.slot++) * POSE_SIZE;
    poses[at] = poses[at + 1] = poses[AXES + at + 1] = poses[AXES + at + 2] = 0;
    poses[AXES + at] = poses[AXES + at + 3] = 1;
    words[at + POSE_FILL] = words[at + POSE_STROKE] = -1;
    return this.sheet;
  }

  private open(tag: number): void {
    if (this.slot === SHEET_SLOTS) this.turnSheet();
    this.sheet.truncate(this.slot);
    this.sheet.append(tag, this.context);
    this.sheet.reshape();
  }

  private seek(tag: number, end: number): boolean {
    const { sheet } = this;
    let slot = this.slot;
    while (slot < end && sheet.tags[slot] !== tag) slot++;
    if (slot >= end) return false;
    if (slot > this.slot) sheet.hide(this.slot, slot);
    this.holes += slot - this.slot;
    this.slot = slot;
    return true;
  }

  private turnSheet(): void {
    this.closeSheet();
    this.openSheet();
  }

  private openSheet(): void {
    const { sheets, view } = this.run;
    if (this.sheets === sheets.length) sheets[sheets.push(this.spare.pop() ?? new Sheet()) - 1].truncate(0);
    this.sheet = sheets[this.sheets++];
    if (this.sheet.sparse) this.sheet.truncate(0);
    this.sheet.view = view;
    this.sheet.posed++;
    this.slot = this.holes = 0;
    this.opened = -1;
  }

  private closeSheet(): void {
    const { sheet, slot, holes } = this;
    const most = Math.max(FEW_HOLES, sheet.count / 2);
    if (slot === 0 || sheet.end === 0 || sheet.tags[slot] === DYNAMIC || holes + sheet.count - slot > most)
      sheet.truncate(slot);
    else sheet.hide(slot, sheet.count);
    sheet.sparse = holes > most;
    this.run.stale ||= sheet.sparse;
  }
}
