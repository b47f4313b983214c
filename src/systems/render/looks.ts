import { BY_COLOR } from '../../components/paint.js';
import { RECOLORED, REFORMED, TURNED } from '../../components/shape-changes.js';
import type { ShapeData } from '../../components/shape-data.js';
import { CIRCLE, GROUP, IMAGE, LABEL, LINE, OVAL, PEN, POLYGON, RECT } from '../../components/shape.js';
import type { TextLayout } from '../../components/shape.js';
import type { BetweenTicks } from './between-ticks.js';
import { faded } from './draw-list.js';
import { hubOf } from './round-outline.js';
import { FRAMES, OVAL_STAMP, RECT_STAMP } from './sheet.js';

// A look is eight words. The first three are the a, c and d of the map from its slot's coordinates to the shape's own.
export const LOOK_SIZE = 8;
/** From the shape's pivot to the middle of its frame, which is where its pose is. */
export const OFFSET_X = 3;
export const OFFSET_Y = 4;
/** As in a pose. */
export const LOOK_FILL = 5;
export const LOOK_STROKE = 6;
/** How far it reaches from its middle, in whole units of its slot's coordinates: across, plus down times 2¹⁶. */
export const REACH = 7;

// A manner is a shape's own blend, plus any of these.
export const BLEND = 3;
export const STAMP = 4;
export const HIDDEN = 8;
/** It has a parallax. */
export const LAGS = 16;
/** It has particles, or is `REDRAWN`. */
export const SPECIAL = 32;
/** Its items are made in every frame. */
export const REDRAWN = 64;
/** Its items are made often. */
export const VOLATILE = 128;
/** It is a group. */
export const HOLDS = 256;
/** Its colours are in its items, and its pose has only its opacity. */
export const BAKED = 512;
/** Its items rely on an opaque stroke. */
export const OPAQUE = 1024;
/** Its offset or its reach is too long for its look. */
export const FAR = 2048;
/** It is a line, which is stroked in its fill if it has no stroke. */
const INKED = 4096;
/** It is a plain, round polygon, whose items serve at any size. */
export const ELASTIC = 8192;
/** Its skin says when it must be drawn again, so it has a run to itself. */
export const ALONE = 16384;
export const UNUSUAL = BLEND | LAGS | SPECIAL | FAR | HOLDS;

/** A repeating image that is larger is cut to the view in every frame, since single precision would blur its tiles. */
const MAX_KEPT_SIZE = 2048;
/** A longer label is cut to the view in every frame. */
const MAX_KEPT_LINES = 24;
const MAX_OFFSET = 4096;
const MAX_REACH = 0x7fff;

/** What posing needs to know of each shape, packed so that a frame reads little memory. */
export class Looks {
  readonly floats: Float32Array;
  readonly words: Int32Array;
  readonly manners: Uint16Array;
  /** Per shape: the tag of the slot that has its items, or 0 if none has. */
  readonly tags: Int32Array;
  /** Set when a shape's place in the layout has changed with its look. */
  reclassified = false;

  constructor(
    private readonly data: ShapeData,
    private readonly last: BetweenTicks,
  ) {
    const { arena } = data.world;
    const floats = (this.floats = arena.take(Float32Array, LOOK_SIZE));
    this.words = new Int32Array(floats.buffer, floats.byteOffset, floats.length);
    this.manners = arena.take(Uint16Array);
    this.tags = arena.take(Int32Array);
  }

  /** Catches up with those of some shapes that have been restyled, and returns whether any had. */
  updateAll(ids: Uint32Array, count: number): boolean {
    const { restyled } = this.data.changes;
    let first = 0;
    while (first < count && restyled[ids[first]] === 0) first++;
    for (let i = this.recolor(ids, first, count); i < count; i = this.recolor(ids, i + 1, count))
      this.update(ids[i]);
    return first < count;
  }

  /** The common case of `update`, with no calls: a fill and nothing else. Returns the index of the first that needs more. */
  private recolor(ids: Uint32Array, i: number, count: number): number {
    const { words, manners } = this;
    const { restyled } = this.data.changes;
    const { fill, filled, stroked, opacity, visible } = this.data.style;
    for (; i < count; i++) {
      const id = ids[i] | 0;
      const how = restyled[id];
      if (how === TURNED) restyled[id] = 0;
      if (how === 0 || how === TURNED) continue;
      const manner = manners[id];
      if ((how & REFORMED) !== 0 || (manner & (BAKED | HIDDEN | INKED)) !== 0 || stroked[id] !== 0) break;
      if (visible[id] === 0 || opacity[id] === 0) break;
      const color = filled[id] === BY_COLOR ? fill[id] | 0 : -1;
      words[id * LOOK_SIZE + LOOK_FILL] = (color & ~255) | ((color & 255) * opacity[id] + 0.5);
      restyled[id] = 0;
    }
    return i;
  }

  /** The same as `update`, ahead of the shape's run, which must still learn that it has more than moved. */
  classify(id: number): void {
    this.update(id);
    this.data.changes.restyled[id] = TURNED;
  }

  /** Catches up with a shape that has been restyled. */
  private update(id: number): void {
    const { data, words, manners } = this;
    const { style, changes } = data;
    const how = changes.restyled[id];
    changes.restyled[id] = 0;
    if ((how & REFORMED) !== 0 || ((how & RECOLORED) !== 0 && (manners[id] & BAKED) !== 0)) this.reform(id);
    const at = id * LOOK_SIZE;
    const opacity = style.visible[id] === 0 || data.extensions.hides?.(id) ? 0 : style.opacity[id];
    const manner = (manners[id] = opacity === 0 ? manners[id] | HIDDEN : manners[id] & ~HIDDEN);
    const fill = (manner & BAKED) !== 0 || style.filled[id] !== BY_COLOR ? -1 : style.fill[id] | 0;
    words[at + LOOK_FILL] = (fill & ~255) | ((fill & 255) * opacity + 0.5);
    if ((manner & STAMP) !== 0) return;
    if ((manner & BAKED) !== 0) words[at + LOOK_STROKE] = words[at + LOOK_FILL];
    else if (this.isStroked(id)) words[at + LOOK_STROKE] = faded(style.stroke[id], opacity);
    else words[at + LOOK_STROKE] = (manner & INKED) !== 0 ? words[at + LOOK_FILL] : 0;
  }

  /** How far a shape that is no stamp may reach past its frame. */
  marginOf(id: number): number {
    const { shape, style, texts } = this.data;
    const layout = shape.kind[id] === LABEL ? texts.get(id) : undefined;
    // Glyphs may overhang their frame.
    return (
      style.lineWidth[id] + (layout ? Math.min(shape.height[id], 2 * (layout.ascent + layout.descent)) : 0)
    );
  }

  setReach(id: number, across: number, down: number): void {
    if (!(Math.max(across, down) < MAX_REACH)) this.manners[id] |= FAR;
    this.words[id * LOOK_SIZE + REACH] = Math.ceil(across) | (Math.ceil(down) << 16);
  }

  private reform(id: number): void {
    const { data, floats } = this;
    const { shape, sprite } = data;
    const at = id * LOOK_SIZE;
    const kind = shape.kind[id];
    const code = this.codeOf(id, kind);
    let manner = code !== 0 ? STAMP : this.mannerOf(id, kind);
    manner |= data.blendOf(id) | (data.parallaxes.has(id) ? LAGS : 0);
    if (data.emitters.has(id)) manner |= SPECIAL | VOLATILE;
    const halfWidth = shape.width[id] / 2;
    const halfHeight = shape.height[id] / 2;
    const x = (floats[at + OFFSET_X] = shape.left[id] + halfWidth - shape.pivotX[id]);
    const y = (floats[at + OFFSET_Y] = shape.top[id] + halfHeight - shape.pivotY[id]);
    if (Math.abs(x) + Math.abs(y) > MAX_OFFSET) manner |= FAR;
    floats[at] = code === 0 ? 1 : kind === IMAGE && sprite.flipX[id] !== 0 ? -halfWidth : halfWidth;
    floats[at + 1] = 0;
    floats[at + 2] = code === 0 ? 1 : kind === IMAGE && sprite.flipY[id] !== 0 ? -halfHeight : halfHeight;
    this.words[at + LOOK_STROKE] = code;
    if (((manner ^ this.manners[id]) & (VOLATILE | SPECIAL | ALONE)) !== 0) this.reclassified = true;
    this.manners[id] = manner;
    this.tags[id] = 0;
    const margin = code === 0 ? this.marginOf(id) : 0;
    if (code === 0) this.setReach(id, halfWidth + margin, halfHeight + margin);
    else this.words[at + REACH] = 0x10001;
  }

  private isStroked(id: number): boolean {
    return this.data.style.stroked[id] !== 0 && this.data.style.lineWidth[id] !== 0;
  }

  /** Its code as a stamp, or 0 if it is more than one. */
  private codeOf(id: number, kind: number): number {
    const { data } = this;
    if (this.isStroked(id)) return 0;
    if (kind === IMAGE) {
      const { source, frame } = data.sprite;
      const plain = frame[id] < FRAMES && source[id] < 0x7fff && !data.slicings.has(id) && !data.repeats(id);
      return plain ? (source[id] + 1) * FRAMES + frame[id] : 0;
    }
    if (data.style.filled[id] !== BY_COLOR) return 0;
    if (kind === CIRCLE || kind === OVAL) return OVAL_STAMP;
    return kind === RECT && !data.borders.has(id) && !data.skinOf(id) ? RECT_STAMP : 0;
  }

  private mannerOf(id: number, kind: number): number {
    const { data } = this;
    const redrawn = SPECIAL | REDRAWN | VOLATILE;
    if (kind === GROUP) return HOLDS;
    if (kind === LINE) return INKED;
    if (kind === POLYGON) {
      const { data: points, start, length } = data.vertices;
      const plain =
        data.style.filled[id] === BY_COLOR && !this.isStroked(id) && data.outline.texture[id] === 0;
      return plain && hubOf(points, start[id], start[id] + length[id]) ? ELASTIC : 0;
    }
    if (data.skinOf(id)?.lookOf?.(id) !== undefined) return redrawn | ALONE;
    if (kind === PEN || data.skinOf(id)) return redrawn;
    if (kind === LABEL)
      return (data.texts.get(id) as TextLayout).lines.length > MAX_KEPT_LINES ? redrawn : BAKED | VOLATILE;
    if (data.repeats(id)) {
      const size = Math.max(data.shape.width[id], data.shape.height[id]);
      if (this.last.scrolls(id) || size > MAX_KEPT_SIZE) return redrawn;
    }
    return data.borders.has(id) && data.borders.columns.bevel[id] !== 0 ? BAKED : 0;
  }
}
