import { Order } from '../components/layering.js';
import { Clipping } from '../components/paint.js';
import { TURNED } from '../components/shape-changes.js';
import { GROUP, KINDS, PEN, ROOT } from '../components/shape.js';
import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import type { Bounds, Point } from '../math/types.js';
import type { Extent } from '../spatial/extent.js';
import { aboutPivot, intoShape, linearOf, MAX_NESTING, outOfShape } from '../spatial/matrix.js';
import { toAnchor } from './anchor.js';
import type { Anchor } from './anchor.js';
import { watchChildren } from './child-watch.js';
import type { ChildWatch } from './child-watch.js';
import { toClip } from './clip.js';
import type { Clip } from './clip.js';
import { idIn } from './drawable.js';
import { Painted } from './painted.js';

/** The kinds of shape. */
export type ShapeType =
  'rect' | 'oval' | 'circle' | 'line' | 'arc' | 'polygon' | 'pen' | 'label' | 'image' | 'group';

const POINTER_EVENTS = [
  'pointerdown',
  'pointerup',
  'pointercancel',
  'pointermove',
  'pointerenter',
  'pointerleave',
  'drag',
] as const;

/** What a shape's listener is told about the pointer. */
export interface ShapePointerEvent {
  /** After a `pointerdown`, that shape gets a `drag` for each move, and the `pointerup` or a `pointercancel`, wherever the pointer goes. */
  readonly type:
    'pointerdown' | 'pointerup' | 'pointercancel' | 'pointermove' | 'pointerenter' | 'pointerleave' | 'drag';
  /** The shape that the listener is on. */
  readonly target: Shape;
  /** Where the pointer is, in the coordinates of the target's parent. */
  readonly x: number;
  readonly y: number;
  /** How far it has moved since its last event, so that `target.move(dx, dy)` drags. */
  readonly dx: number;
  readonly dy: number;
  /** Tells touches apart. */
  readonly pointerId: number;
  /** In a game with several players, the index of the one whose pointer it is. */
  readonly player?: number;
  /** In such a game, whether this is the `pointerup` of a pointer that went down on the target, and is still over it. */
  readonly click?: boolean;
}

/** A shape on the stage. Positions are in its parent's coordinates, and angles in degrees, counter-clockwise. */
export class Shape extends Painted {
  /** Which kind of shape it is. */
  get type(): ShapeType {
    return KINDS[this.ref.stage.data.shape.kind[this.ref.live('type')]] as ShapeType;
  }

  /** The x of its anchor. */
  get x(): number {
    return this.ref.stage.data.transform.x[this.ref.live('x')];
  }

  set x(value: number) {
    this.place(check.finite('x', 'x', value), this.ref.stage.data.transform.y[this.ref.live('x')]);
  }

  /** The y of its anchor. */
  get y(): number {
    return this.ref.stage.data.transform.y[this.ref.live('y')];
  }

  set y(value: number) {
    this.place(this.ref.stage.data.transform.x[this.ref.live('y')], check.finite('y', 'y', value));
  }

  /** Its rotation about the anchor. */
  get angle(): number {
    return this.ref.stage.data.transform.angle[this.ref.live('angle')];
  }

  set angle(value: number) {
    this.write('angle', this.ref.stage.data.transform.angle, value, TURNED);
  }

  /** Its stretch along its own x axis. A negative one mirrors it. */
  get scaleX(): number {
    return this.ref.stage.data.transform.scaleX[this.ref.live('scaleX')];
  }

  set scaleX(value: number) {
    this.write('scaleX', this.ref.stage.data.transform.scaleX, value, TURNED);
  }

  /** Its stretch along its own y axis. */
  get scaleY(): number {
    return this.ref.stage.data.transform.scaleY[this.ref.live('scaleY')];
  }

  set scaleY(value: number) {
    this.write('scaleY', this.ref.stage.data.transform.scaleY, value, TURNED);
  }

  /** Its width before scale and rotation. */
  get width(): number {
    return this.size(this.sized('width'), true);
  }

  /** Its height before scale and rotation. */
  get height(): number {
    return this.size(this.sized('height'), false);
  }

  /** The point that `x` and `y` locate, as fractions of its size, or `null` for its kind's own. A pen's is always its tip. */
  get anchor(): readonly [number, number] | null {
    const { anchored, anchorX, anchorY } = this.ref.stage.data.shape;
    return anchored[this.ref.live('anchor')] ? [anchorX[this.id], anchorY[this.id]] : null;
  }

  set anchor(value: Anchor | null) {
    const { anchored, anchorX, anchorY } = this.ref.stage.data.shape;
    const id = this.ref.live('anchor');
    [anchorX[id], anchorY[id]] = toAnchor('anchor', value) ?? [0, 0];
    anchored[id] = value === null ? 0 : 1;
    this.ref.stage.reanchor(id);
  }

  /** Whether it is on the layer that ignores the camera and lies in front of the world. A child follows its group. */
  get fixed(): boolean {
    return this.ref.stage.data.shape.fixed[this.ref.stage.tree.topOf(this.ref.live('fixed'))] !== 0;
  }

  set fixed(value: boolean) {
    if (this.parent)
      fail(
        'invalid-state',
        'fixed',
        'a shape in a group follows that group. Set `fixed` on the outermost group.',
      );
    this.ref.stage.data.shape.fixed[this.id] = check.boolean('fixed', 'the value', value) ? 1 : 0;
    this.ref.stage.tree.version++;
    this.ref.stage.data.changes.note(this.id);
  }

  /** The group that holds it. */
  get parent(): Group | null {
    const parent = this.ref.stage.data.shape.parent[this.ref.live('parent')];
    return parent === ROOT ? null : this.ref.stage.handle<Group>(parent);
  }

  /** The smallest upright box round it, without the stroke. */
  get bounds(): Bounds {
    const { left, top, right, bottom } = this.measure('bounds');
    return { x: this.x + left, y: this.y + top, width: right - left, height: bottom - top };
  }

  /** The left edge of its bounds. Setting an edge moves the shape. */
  get left(): number {
    return this.measure('left').left + this.x;
  }

  set left(value: number) {
    this.write(
      'left',
      this.ref.stage.data.transform.x,
      check.finite('left', 'the edge', value) - this.measure('left').left,
    );
  }

  /** The right edge of its bounds. */
  get right(): number {
    return this.measure('right').right + this.x;
  }

  set right(value: number) {
    this.write(
      'right',
      this.ref.stage.data.transform.x,
      check.finite('right', 'the edge', value) - this.measure('right').right,
    );
  }

  /** The top edge of its bounds. */
  get top(): number {
    return this.measure('top').top + this.y;
  }

  set top(value: number) {
    this.write(
      'top',
      this.ref.stage.data.transform.y,
      check.finite('top', 'the edge', value) - this.measure('top').top,
    );
  }

  /** The bottom edge of its bounds. */
  get bottom(): number {
    return this.measure('bottom').bottom + this.y;
  }

  set bottom(value: number) {
    this.write(
      'bottom',
      this.ref.stage.data.transform.y,
      check.finite('bottom', 'the edge', value) - this.measure('bottom').bottom,
    );
  }

  /** Moves it by a displacement. */
  move(dx: number, dy: number): this {
    const { ref } = this;
    const { x, y } = ref.stage.data.transform;
    const id = ref.live('move');
    return this.place(x[id] + check.finite('move', 'dx', dx), y[id] + check.finite('move', 'dy', dy));
  }

  /** Moves it by `distance` in the direction `angle`. */
  movePolar(distance: number, angle: number): this {
    check.finite('movePolar', 'the distance', distance);
    return this.move(
      distance * cosDeg(check.finite('movePolar', 'the angle', angle)),
      -distance * sinDeg(angle),
    );
  }

  /** Moves its anchor to a point. */
  moveTo(x: number, y: number): this {
    this.ref.live('moveTo');
    return this.place(check.finite('moveTo', 'x', x), check.finite('moveTo', 'y', y));
  }

  /** Like `moveTo`, but it is not drawn on the way there, and a solid or swept collider meets nothing on the way. */
  teleport(x: number, y: number): this {
    const { data, bodies } = this.ref.stage;
    const id = this.ref.live('teleport');
    this.place(check.finite('teleport', 'x', x), check.finite('teleport', 'y', y));
    data.jumped[id] = 1;
    if (bodies.starts.has(id)) bodies.startPath(id);
    if (data.extensions.driven?.store.has(id)) data.extensions.driven.teleported(id);
    return this;
  }

  /** Turns it about its anchor. */
  rotate(angle: number): this {
    this.angle += check.finite('rotate', 'the angle', angle);
    return this;
  }

  /** Multiplies its scale. */
  scaleBy(sx: number, sy = sx): this {
    const scaleX = check.finite('scaleBy', 'the new scaleX', this.scaleX * check.finite('scaleBy', 'sx', sx));
    this.scaleY *= check.finite('scaleBy', 'sy', sy);
    this.scaleX = scaleX;
    return this;
  }

  /** Whether a point lies in its exact geometry, filled or not, visible or not. */
  contains(x: number, y: number): boolean {
    const { hitTest } = this.ref.stage;
    hitTest.point.set(check.finite('contains', 'x', x), check.finite('contains', 'y', y));
    return hitTest.contains(this.sized('contains'));
  }

  /** A point of its parent's coordinates in its own: those of its frame, vertices or children. */
  toLocal(x: number, y: number): Point {
    const point = { x: check.finite('toLocal', 'x', x), y: check.finite('toLocal', 'y', y) };
    intoShape(this.ref.stage.data, this.sized('toLocal'), point);
    return point;
  }

  /** A point of its own coordinates in its parent's. */
  toParent(x: number, y: number): Point {
    const point = { x: check.finite('toParent', 'x', x), y: check.finite('toParent', 'y', y) };
    outOfShape(this.ref.stage.data, this.sized('toParent'), point);
    return point;
  }

  /** Listens to the pointer over it, or over its children. Listeners run in the `input` system. */
  on(type: ShapePointerEvent['type'], listener: (event: ShapePointerEvent) => void): this {
    this.ref.stage.listeners.add(this.ref.live('on'), POINTER_EVENTS, type, listener);
    return this;
  }

  /** Removes a listener. */
  off(type: ShapePointerEvent['type'], listener: (event: ShapePointerEvent) => void): this {
    this.ref.stage.listeners.remove(this.ref.live('off'), type, listener);
    return this;
  }

  /** @internal Every change of location but that of an edge comes through here. */
  protected place(x: number, y: number): this {
    const { stage, id } = this.ref;
    stage.data.transform.x[id] = x;
    stage.data.transform.y[id] = y;
    stage.placements.moved.add(id);
    stage.moves = (stage.moves + 1) | 0;
    return this;
  }

  /** @internal */
  protected details(): Record<string, number | string> {
    return {
      x: this.x,
      y: this.y,
      width: this.width,
      height: this.height,
      ...(this.angle === 0 ? {} : { angle: this.angle }),
    };
  }

  private write(call: string, column: Float64Array, value: number, how = 0): void {
    const { stage } = this.ref;
    const id = this.ref.live(call);
    column[id] = check.finite(call, 'the value', value);
    stage.data.changes.restyled[id] |= how;
    stage.placements.moved.add(id);
    stage.moves = (stage.moves + 1) | 0;
  }

  private size(id: number, across: boolean): number {
    const { kind, width, height } = this.ref.stage.data.shape;
    if (kind[id] !== GROUP && kind[id] !== PEN) return across ? width[id] : height[id];
    const { left, top, right, bottom } = this.ref.stage.ownExtent(id);
    return across ? right - left : bottom - top;
  }

  /** Its box, measured from its location. */
  private measure(call: string): Extent {
    const { data, extent } = this.ref.stage;
    const id = this.sized(call);
    linearOf(data, id, extent.matrix, 0);
    aboutPivot(data, id, extent.matrix, 0);
    extent.measure(id);
    return extent;
  }
}

/** Shapes that move, turn, scale, fade and are removed as one. */
export class Group extends Shape {
  /** Its children, back to front. */
  get children(): Shape[] {
    const { stage } = this.ref;
    return stage.tree
      .childrenOf(this.ref.live('children'))
      .sort(stage.tree.compare)
      .map((id) => stage.handle<Shape>(id));
  }

  /** Whether, among its children of one `zIndex`, those with a greater `y` are in front. */
  get sortByY(): boolean {
    return this.ref.stage.data.orders.columns.sortByY[this.ref.live('sortByY')] !== 0;
  }

  set sortByY(value: boolean) {
    this.put('sortByY', Order, { sortByY: check.boolean('sortByY', 'the value', value) });
  }

  /** The box, in its own coordinates, outside which its children are neither drawn nor picked; or `null`. */
  get clip(): (Clip & Bounds) | null {
    const { clippings } = this.ref.stage.data;
    if (!clippings.has(this.ref.live('clip'))) return null;
    const { corner, ...box } = clippings.read(this.id);
    return Object.freeze(corner > 0 ? { ...box, corner } : box);
  }

  set clip(value: Clip | null) {
    this.putOrDrop('clip', Clipping, toClip('clip', value));
  }

  /** Takes shapes in, in front of its other children. They keep their coordinates, now read as the group's. */
  add(...children: Shape[]): this {
    const { stage } = this.ref;
    const id = this.ref.live('group.add');
    const ids = children.map((child) => idIn(stage, 'group.add', child, Shape, 'a shape'));
    for (const child of ids) {
      if (stage.tree.isWithin(id, child))
        fail('cycle', 'group.add', `group ${child} would be inside itself. Detach this group from it first.`);
      check.limit(
        'group.add',
        'levels of groups',
        stage.tree.depthOf(id) + 1 + stage.tree.heightOf(child),
        MAX_NESTING,
      );
    }
    for (const child of ids) stage.reparent(child, id);
    return this.settle();
  }

  /** Puts a child back on the stage, in front. It keeps its coordinates. */
  detach(child: Shape): this {
    const { stage } = this.ref;
    const id = idIn(stage, 'group.detach', child, Shape, 'a shape');
    if (stage.data.shape.parent[id] !== this.ref.live('group.detach'))
      fail('invalid-value', 'group.detach', `${child} is not a child of this group. Check its \`parent\`.`);
    stage.reparent(id, ROOT);
    return this.settle();
  }

  /** @internal For a layout that is kept up to date child by child. */
  watchChildren(): ChildWatch {
    return watchChildren(this.ref.stage, this.ref.live('group'));
  }

  private settle(): this {
    if (this.ref.stage.data.shape.anchored[this.id] !== 0) this.ref.stage.reanchor(this.id);
    return this;
  }
}
