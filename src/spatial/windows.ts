import type { Skin } from '../components/extensions.js';
import type { ShapeData } from '../components/shape-data.js';
import { exponentOf, powerOfTwo } from '../math/exact.js';
import type { NarrowPhase, Terrain } from './narrow-phase.js';
import type { Outlines } from './outlines.js';
import { boundRun, indexRun, LONG_RUN } from './piece-index.js';
import type { Pieces } from './pieces.js';
import { STRIDE } from './placements.js';
import type { Placements } from './placements.js';

/** What terrains need of the other bodies. */
interface Bodies {
  readonly pieces: Pieces;
  readonly outlines: Outlines;
  readonly narrow: NarrowPhase;
  readonly solids: { has(id: number): boolean };
  readonly builtEnd: number;
  build(id: number): number;
  touch(id: number): void;
  isDynamic(id: number): boolean;
  isLedge(id: number): boolean;
}

/** Which of a body's outlines are meant: those that stop from every side, its ledges, or both. */
const WALLS = 1;
const LEDGES = 2;
const BOTH = 3;

/** A long move is looked along in legs of this many of the rect's own units. */
const LEG = 96;
/** A way out of a terrain is looked for this far, or four times the size of the body. */
const FARTHEST_WAY_OUT = 256;
const SLOTS = 1024;
/** Per slot: a window, and then these. */
const KEY = 4;
const ROUND = 5;
const START = 6;
const PAST = 7;
const SIZE = 8;

/**
 * The pieces of terrains: rects whose skins give their outlines a window at a time. A skin may cut and merge outlines
 * to suit the window. So that no result depends on what was asked before, the window follows from the test alone,
 * and pieces are used again only for the very same one.
 */
export class Windows implements Terrain {
  end = 0;
  from = 0.5;
  to = 0.5;
  leg = 0.5;
  private readonly slots = new Float64Array(SLOTS * SIZE);
  private readonly window = new Float64Array(4);
  /** The terrains on whose outlines a kept result may rest. */
  private readonly asked = new Set<number>();
  private round = 1;
  /** The test that is selected: the terrain, which of its outlines count, and the box round the other body. */
  private id = 0;
  private part = BOTH;
  private readonly other = new Float64Array(4);
  /** 1 if the terrain is the first of the two, so that offsets are the other's from it, and otherwise -1. */
  private sign = 1;
  private readonly box = new Float64Array(4);

  constructor(
    private readonly data: ShapeData,
    private readonly placements: Placements,
    private readonly bodies: Bodies,
  ) {}

  /** A dynamic solid is needed whole, so it is no terrain. */
  has(id: number): boolean {
    return this.data.skinOf(id)?.outlinesWithin !== undefined && !this.bodies.isDynamic(id);
  }

  /** Whether it is a terrain that has ledges beside its walls. */
  isMixed(id: number): boolean {
    const { bodies } = this;
    return this.data.skinOf(id)?.ledgesWithin !== undefined && !bodies.isDynamic(id) && !bodies.isLedge(id);
  }

  /** Called when the pieces are forgotten. */
  forget(): void {
    this.round++;
  }

  /** Called when a skin's outlines may have changed. */
  touchAll(): void {
    for (const id of this.asked) this.bodies.touch(id);
    this.asked.clear();
  }

  /** All the outlines of a rect, for where it is a member of a group or is dynamic. */
  whole(skin: Skin, id: number): (readonly number[])[] {
    const { left, top, width, height } = this.data.shape;
    const frame = { x: left[id], y: top[id], width: width[id], height: height[id] };
    this.asked.add(id);
    return [...(skin.outlinesWithin?.(frame, id) ?? []), ...(skin.ledgesWithin?.(frame, id) ?? [])];
  }

  /** The narrow phase, set to two entities, if either is a terrain. Ledges count unless they are to be tested apart. */
  select(a: number, b: number, withLedges = false): NarrowPhase | undefined {
    const { bodies } = this;
    const first = this.has(a);
    if (!first && !this.has(b)) return undefined;
    const id = first ? a : b;
    const other = first ? b : a;
    const walls = !withLedges && bodies.isDynamic(other) && bodies.solids.has(id) && !bodies.isLedge(id);
    return this.against(id, bodies.build(other), bodies.builtEnd, first ? 1 : -1, walls ? WALLS : BOTH);
  }

  /** The same for a terrain and a run of pieces. */
  against(id: number, start: number, end: number, sign = 1, part = BOTH): NarrowPhase {
    const { other } = this;
    const { narrow, pieces } = this.bodies;
    this.id = id;
    this.sign = sign;
    this.part = part;
    this.asked.add(id);
    boundRun(pieces, start, end, other);
    if (sign === 1) narrow.select(0, 0, start, end);
    else narrow.select(start, end, 0, 0);
    narrow.terrain = this;
    narrow.farthest = Math.max(FARTHEST_WAY_OUT, 4 * (other[2] - other[0]), 4 * (other[3] - other[1]));
    return narrow;
  }

  get isFirst(): boolean {
    return this.sign === 1;
  }

  near(reach: Float64Array): number {
    return this.fetch(this.id, this.part, this.cover(reach));
  }

  endsWithin(reach: Float64Array): boolean {
    const box = this.cover(reach);
    for (let k = 0; k < 4; k++) if ((this.sideOf(this.id, k) - box[k]) * (k < 2 ? 1 : -1) < 0) return false;
    return true;
  }

  /** Returns the start of a run with the ledges that meet a box in the world, and sets `end`. */
  ledgesOf(id: number, box: Float64Array): number {
    return this.fetch(id, this.bodies.isLedge(id) ? BOTH : LEDGES, box);
  }

  /** The box round the other body, at every offset in `reach`. */
  private cover(reach: Float64Array): Float64Array {
    const { box, other, sign } = this;
    for (let k = 0; k < 4; k++) box[k] = other[k] + (sign === 1 ? reach[k] : -reach[k ^ 2]);
    return box;
  }

  private fetch(id: number, part: number, box: Float64Array): number {
    const { slots, window } = this;
    // Rounding outwards lets most of a body's tests in a tick share one window.
    const side = Math.min(box[2] - box[0], box[3] - box[1]);
    const unit = side >= 16 ? 32 : powerOfTwo(exponentOf(Math.max(side, 1)) + 1);
    const key = id * 4 + part;
    let hash = key;
    for (let k = 0; k < 4; k++) {
      const steps = k < 2 ? Math.floor(box[k] / unit - 0.01) : Math.ceil(box[k] / unit + 0.01);
      window[k] = steps * unit;
      hash = Math.imul(hash ^ steps, 0x9e3779b1) ^ (hash >>> 15);
    }
    const at = ((hash >>> 12) % SLOTS) * SIZE;
    let known = slots[at + ROUND] === this.round && slots[at + KEY] === key;
    for (let k = 0; k < 4; k++) known &&= slots[at + k] === window[k];
    if (!known) {
      const { pieces } = this.bodies;
      const start = pieces.top;
      this.add(id, part);
      if (pieces.top - start > LONG_RUN) indexRun(pieces, start, pieces.top);
      slots.set(window, at);
      slots[at + KEY] = key;
      slots[at + ROUND] = this.round;
      slots[at + START] = start;
      slots[at + PAST] = pieces.top;
    }
    this.end = slots[at + PAST] | 0;
    return slots[at + START] | 0;
  }

  planLegs(): void {
    const { id, other, sign } = this;
    const { offsetX, offsetY, moveX, moveY } = this.bodies.narrow;
    const { frames } = this.placements;
    const scale = Math.abs(frames[id * STRIDE]) + Math.abs(frames[id * STRIDE + 1]);
    const length = Math.max(LEG * scale, other[2] - other[0], other[3] - other[1], 1);
    this.leg = length / Math.max(Math.abs(moveX), Math.abs(moveY));
    this.from = 0;
    this.to = 1;
    for (let axis = 0; axis < 2 && this.leg < 1; axis++) {
      const move = sign * (axis === 0 ? moveX : moveY);
      const offset = sign * (axis === 0 ? offsetX : offsetY);
      const near = this.sideOf(id, axis) - other[axis + 2] - offset - 1;
      const far = this.sideOf(id, axis + 2) - other[axis] - offset + 1;
      if (move === 0) continue;
      this.from = Math.max(this.from, (move > 0 ? near : far) / move);
      this.to = Math.min(this.to, (move > 0 ? far : near) / move);
    }
    // Far enough from the origin, a shorter leg would be lost in rounding.
    this.leg = Math.max(this.leg, this.from * 1e-15);
  }

  /** The left, top, right or bottom of its frame in the world. */
  private sideOf(id: number, side: number): number {
    const { spots } = this.placements;
    return spots[id * STRIDE + (side & 1)] + spots[id * STRIDE + 2 + side];
  }

  private add(id: number, part: number): void {
    const { window } = this;
    const { outlines, pieces } = this.bodies;
    const skin = this.data.skinOf(id) as Skin;
    const m = pieces.matrix;
    this.asked.add(id);
    outlines.place(id);
    const left = Math.max(window[0], this.sideOf(id, 0));
    const top = Math.max(window[1], this.sideOf(id, 1));
    const across = Math.min(window[2], this.sideOf(id, 2)) - left;
    const down = Math.min(window[3], this.sideOf(id, 3)) - top;
    const determinant = m[0] * m[3] - m[1] * m[2];
    const width = (Math.abs(m[3]) * across + Math.abs(m[2]) * down) / Math.abs(determinant);
    const height = (Math.abs(m[1]) * across + Math.abs(m[0]) * down) / Math.abs(determinant);
    if (!(across >= 0 && down >= 0 && width + height < Infinity)) return;
    const middleX = left + across / 2 - m[4];
    const middleY = top + down / 2 - m[5];
    const x = (m[3] * middleX - m[2] * middleY) / determinant - width / 2;
    const y = (m[0] * middleY - m[1] * middleX) / determinant - height / 2;
    const box = { x, y, width, height };
    if (part & WALLS) for (const points of skin.outlinesWithin?.(box, id) ?? []) outlines.addAny(id, points);
    if (part & LEDGES) for (const points of skin.ledgesWithin?.(box, id) ?? []) outlines.addAny(id, points);
  }
}
