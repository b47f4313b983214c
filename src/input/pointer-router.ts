import { ROOT } from '../components/shape.js';
import type { Part } from '../ecs/part.js';
import type { Point } from '../math/types.js';
import type { Finder } from '../shapes/finder.js';
import type { Shape, ShapePointerEvent } from '../shapes/shape.js';
import type { Stage } from '../shapes/stage.js';
import type { Camera } from '../systems/camera.js';
import type { DeviceEvent } from './events.js';

/** Whose coordinates a shape is in: its group's, or with `true` the stage's, or the world's. */
type Frame = Shape | boolean;
const frameOf = (shape: Shape): Frame => shape.parent ?? shape.fixed;

/** One pointer: where it is on the stage, and the listening shapes, innermost first, that it is over and has hold of. */
interface Track {
  readonly x: number;
  readonly y: number;
  readonly over: readonly Shape[];
  readonly held: readonly Shape[];
  /** For each held shape that goes along with it: where it last was, in the coordinates of the shape's parent. */
  readonly grips: ReadonlyMap<Shape, Point & { frame: Frame }>;
  /** Until it has dragged anything: the world point at which it went down. */
  readonly pressedAt: Point | undefined;
  /** Whether it has left the stage. */
  readonly away: boolean;
  /** The level of the scene in which it last went down or came up. */
  readonly level: number;
}

/** The player whose pointers a router has. */
export interface PointerOwner {
  readonly index: number;
  /** A number for one of those pointers that no other player's has. */
  sharedId(pointerId: number): number;
  /** Whether a shape is on that player's screen. */
  sees(id: number): boolean;
}

/** A player on another machine could otherwise fill the memory with pointers. */
const MAX_TRACKS = 64;
const NONE: readonly Shape[] = [];
const NO_GRIPS: Track['grips'] = new Map();

/** Delivers pointer events to the front-most shape that listens, and to the groups round it. Others let them through, unless they block the pointer. */
export class PointerRouter implements Part<ReadonlyMap<number, Track>> {
  /** Set in a game with several players: the router of this screen's mouse. No result depends on it. */
  onScreen: (() => PointerRouter | undefined) | undefined = undefined;
  private tracks = new Map<number, Track>();
  /** The shapes that do not let the pointer through. */
  private readonly takers = {
    has: (id: number): boolean => {
      const { pointerTargets } = this.stage.data;
      const { blocks, cursor } = pointerTargets.columns;
      return this.stage.listeners.has(id) || (pointerTargets.has(id) && blocks[id] + cursor[id] > 0);
    },
  };

  constructor(
    private readonly stage: Stage,
    private readonly finder: Finder,
    private readonly camera: Camera,
    private readonly owner?: PointerOwner,
  ) {
    stage.world.keep(this);
    stage.world.scopes.onFreeze.push(() => {
      const frozen = this.save();
      for (const [id, track] of frozen)
        this.tracks.set(id, { ...track, over: NONE, held: NONE, grips: NO_GRIPS });
      return () => this.resume(frozen);
    });
  }

  /** The cursor that the mouse should show. It keeps that of a shape that it holds. */
  get cursor(): string {
    const { held = NONE, over = NONE } = (this.onScreen?.() ?? this).tracks.get(0) ?? {};
    const isSet = (shape: Shape): boolean => shape.alive && shape.hoverCursor !== 'auto';
    return (held.find(isSet) ?? over.find(isSet))?.hoverCursor ?? 'auto';
  }

  /** A pointer that has stayed down keeps its hold. One that was let go meanwhile is cancelled. */
  private resume(frozen: ReadonlyMap<number, Track>): void {
    const { level } = this.stage.world.scopes;
    const now = this.tracks;
    this.tracks = new Map([...now].map(([id, track]) => [id, { ...track, level }]));
    for (const [id, track] of frozen) {
      const { x, y, away, level: since } = now.get(id) ?? { ...track, level: Infinity };
      const kept = since <= level;
      this.tracks.set(id, { ...track, x, y, away, ...(kept ? {} : { held: NONE, grips: NO_GRIPS }) });
      if (!kept) this.tell('pointercancel', track.held, id, track, track);
      if (!now.has(id)) this.forget(id);
      else if (away) this.leave(id);
    }
  }

  route(event: DeviceEvent): void {
    if (event.type === 'blur') for (const id of [...this.tracks.keys()]) this.letGo(id, 'pointerup');
    else if (event.type === 'pointercancel') this.letGo(event.pointerId, event.type);
    else if (event.type === 'pointerleave') this.leave(event.pointerId);
    else if ('button' in event && (event.type === 'pointermove' || event.button === 0)) this.move(event);
  }

  /** Shapes may move under a pointer that is still. */
  refresh(): void {
    if (this.idle || this.tracks.size === 0) return;
    for (const [id, track] of this.tracks) {
      const over = track.away ? NONE : this.hover(id, track);
      if (over !== track.over) this.tracks.set(id, { ...track, over });
    }
  }

  /** So may the camera, or the group of a shape that is being dragged. This runs once they have. */
  followUp(): void {
    if (this.tracks.size === 0) return;
    for (const [id, track] of this.tracks) if (track.grips.size > 0) this.keepUnder(id, track);
  }

  /** Drags the shapes that have slipped from under a pointer back to it. */
  private keepUnder(id: number, track: Track): void {
    // A shape that is only pressed is not dragged by the motion of its group.
    const { x, y } = this.camera.toWorld(track.x, track.y);
    if (track.pressedAt?.x === x && track.pressedAt.y === y) return;
    const slipped = [...track.grips].flatMap(([shape, from]) => {
      const to =
        shape.alive && from.frame === frameOf(shape) && !this.isFollowed(shape)
          ? this.inParentOf(shape, track)
          : from;
      return to.x !== from.x || to.y !== from.y ? shape : [];
    });
    if (slipped.length > 0) this.drag(id, slipped, track);
  }

  private move({ type, x, y, pointerId: id }: Extract<DeviceEvent, { button: number }>): void {
    if (this.owner && this.tracks.size >= MAX_TRACKS && !this.tracks.has(id))
      this.letGo([...this.tracks.keys()][0], 'pointercancel');
    const last = this.tracks.get(id) ?? {
      x,
      y,
      over: NONE,
      held: NONE,
      grips: NO_GRIPS,
      pressedAt: undefined,
      away: false,
      level: this.stage.world.scopes.level,
    };
    const level = type === 'pointermove' ? last.level : this.stage.world.scopes.level;
    const over = this.hover(id, { ...last, x, y });
    const held = type === 'pointermove' ? last.held : type === 'pointerdown' ? over : NONE;
    const grips = type === 'pointermove' ? last.grips : NO_GRIPS;
    const pressedAt = type === 'pointerdown' ? this.camera.toWorld(x, y) : undefined;
    const track = { x, y, over, held, grips, pressedAt, away: false, level };
    this.tracks.set(id, track);
    this.tell(type, type === 'pointerup' ? [...new Set([...last.held, ...over])] : over, id, track, last);
    if (type === 'pointerdown') this.grip(id, held);
    else if (type === 'pointermove') this.drag(id, held, last);
    // A finger that is lifted is gone; the mouse is pointer 0, and stays.
    else if (id !== 0) this.forget(id);
  }

  /** A listener that leaves its shape where it is may be panning the camera, which must not come back to it as a drag. */
  private drag(id: number, shapes: readonly Shape[], last: Track): void {
    if (shapes.length === 0) return;
    const track = this.tracks.get(id) as Track;
    const places = shapes.map((shape) => shape.alive && { x: shape.x, y: shape.y });
    const idle = track.x === last.x && track.y === last.y && track !== last;
    this.tell('drag', shapes, id, track, last, last.grips);
    const moved = shapes.filter(
      (shape, i) =>
        places[i] &&
        shape.alive &&
        ((idle && track.grips.has(shape)) || shape.x !== places[i].x || shape.y !== places[i].y),
    );
    this.grip(id, [...[...track.grips.keys()].filter((shape) => !shapes.includes(shape)), ...moved]);
  }

  private grip(id: number, shapes: readonly Shape[]): void {
    const track = this.tracks.get(id) as Track;
    if (!this.stage.world.rules.dragsFollowPointer) return;
    const grips = new Map(
      shapes
        .filter((shape) => shape.alive)
        .map((shape) => [shape, { ...this.inParentOf(shape, track), frame: frameOf(shape) }]),
    );
    this.tracks.set(id, { ...track, grips });
  }

  /** A shape that the camera follows could never catch up with the pointer. */
  private isFollowed(shape: Shape): boolean {
    const { target } = this.camera.state;
    return target !== null && target.alive && this.stage.tree.isWithin(target.id, shape.id);
  }

  private letGo(id: number, type: 'pointerup' | 'pointercancel'): void {
    const track = this.tracks.get(id);
    if (!track) return;
    this.tell(type, track.held, id, track, track);
    this.forget(id);
  }

  private leave(id: number): void {
    const track = this.tracks.get(id);
    if (!track) return;
    this.tracks.set(id, { ...track, over: NONE, away: true });
    this.tell('pointerleave', track.over, id, track, track);
  }

  private inParentOf(shape: Shape, { x, y }: Point): Point {
    const point = { x, y };
    this.camera.intoParentOf(shape.id, point);
    return point;
  }

  private forget(id: number): void {
    const track = this.tracks.get(id) as Track;
    this.tracks.delete(id);
    this.tell('pointerleave', track.over, id, track, track);
  }

  private hover(id: number, track: Track): readonly Shape[] {
    const over = this.listenersAt(track);
    if (over.length === track.over.length && over.every((shape, i) => shape === track.over[i]))
      return track.over;
    this.tell(
      'pointerleave',
      track.over.filter((shape) => !over.includes(shape)),
      id,
      track,
      track,
    );
    this.tell(
      'pointerenter',
      over.filter((shape) => !track.over.includes(shape)).reverse(),
      id,
      track,
      track,
    );
    return over;
  }

  private get idle(): boolean {
    return this.stage.listeners.size === 0 && this.stage.data.pointerTargets.count === 0;
  }

  private listenersAt({ x, y }: Point): readonly Shape[] {
    const { data, tree } = this.stage;
    const { picker } = this.finder;
    const { takers } = this;
    if (this.idle) return NONE;
    this.stage.labels.readWhere(takers);
    this.camera.travel(picker.travel);
    picker.onStage.set(x, y);
    this.camera.intoWorld(picker.inWorld.set(x, y));
    let front = 0;
    for (let i = picker.pick(false) - 1; i >= 0; i--) {
      let id = picker.hits[i];
      if (this.owner && !this.owner.sees(id)) continue;
      while (id !== ROOT && !takers.has(id)) id = data.shape.parent[id];
      if (id !== ROOT && (front === 0 || tree.inFront(picker.hits[i], front))) front = picker.hits[i];
    }
    if (front === 0) return NONE;
    const chain = [];
    for (let id = front; id !== ROOT; id = data.shape.parent[id])
      if (takers.has(id)) chain.push(this.stage.handle<Shape>(id));
    return chain;
  }

  private tell(
    type: ShapePointerEvent['type'],
    shapes: readonly Shape[],
    pointerId: number,
    now: Track,
    before: Track,
    grips = NO_GRIPS,
  ): void {
    const { listeners } = this.stage;
    const { owner } = this;
    for (const target of shapes) {
      if (!target.alive) continue;
      const to = this.inParentOf(target, now);
      const grip = grips.get(target);
      const click =
        type === 'pointerup' && now !== before && before.held.includes(target) && now.over.includes(target);
      const from = grip?.frame === frameOf(target) ? grip : this.inParentOf(target, before);
      listeners.tell<ShapePointerEvent>(listeners.of(target.id), {
        type,
        target,
        x: to.x,
        y: to.y,
        dx: to.x - from.x,
        dy: to.y - from.y,
        pointerId,
        ...(owner && { pointerId: owner.sharedId(pointerId), player: owner.index, click }),
      });
    }
  }

  save(): ReadonlyMap<number, Track> {
    return new Map(this.tracks);
  }

  load(saved: ReadonlyMap<number, Track>): void {
    this.tracks = new Map(saved);
  }
}
