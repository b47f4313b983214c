import { ROOT } from '../components/shape.js';
import type { Part } from '../ecs/part.js';
import type { Point } from '../math/types.js';
import type { Finder } from '../shapes/finder.js';
import type { ShapePointerEvent } from '../shapes/pointer-event.js';
import type { Shape } from '../shapes/shape.js';
import type { Stage } from '../shapes/stage.js';
import type { Camera } from '../spatial/camera.js';
import { intoParent } from '../spatial/matrix.js';
import type { DeviceEvent } from './events.js';

/** One pointer: where it is on the stage, and the listening shapes, innermost first, that it is over and has hold of. */
interface Track {
  readonly x: number;
  readonly y: number;
  readonly over: readonly Shape[];
  readonly held: readonly Shape[];
}

const NONE: readonly Shape[] = [];

/** Delivers pointer events to the front-most shape that listens, and to the groups round it. Shapes that do not listen let them through. */
export class PointerRouter implements Part<ReadonlyMap<number, Track>> {
  private tracks = new Map<number, Track>();

  constructor(
    private readonly stage: Stage,
    private readonly finder: Finder,
    private readonly camera: Camera,
  ) {
    stage.world.keep(this);
  }

  route(event: DeviceEvent): void {
    if (event.type === 'blur') {
      for (const [id, track] of [...this.tracks]) {
        this.tell('pointerup', track.held, id, track, track);
        this.forget(id);
      }
    }
    if (!('pointerId' in event) || (event.type !== 'pointermove' && event.button !== 0)) return;
    const { type, x, y, pointerId: id } = event;
    const last = this.tracks.get(id) ?? { x, y, over: NONE, held: NONE };
    const over = this.hover(id, { ...last, x, y });
    const held = type === 'pointermove' ? last.held : type === 'pointerdown' ? over : NONE;
    this.tracks.set(id, { x, y, over, held });
    this.tell(type, type === 'pointerup' ? [...new Set([...last.held, ...over])] : over, id, event, last);
    if (type === 'pointermove') this.tell('drag', held, id, event, last);
    // A finger that is lifted is gone; the mouse is pointer 0, and stays.
    if (type === 'pointerup' && id !== 0) this.forget(id);
  }

  /** Shapes may move under a pointer that is still. */
  refresh(): void {
    if (this.stage.listeners.size === 0 || this.tracks.size === 0) return;
    for (const [id, track] of this.tracks) {
      const over = this.hover(id, track);
      if (over !== track.over) this.tracks.set(id, { ...track, over });
    }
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

  private listenersAt({ x, y }: Point): readonly Shape[] {
    const { listeners, data, tree } = this.stage;
    const { picker } = this.finder;
    if (listeners.size === 0) return NONE;
    this.stage.labels.readWhere(listeners);
    picker.onStage.set(x, y);
    this.camera.intoWorld(picker.inWorld.set(x, y));
    let front = 0;
    for (let i = picker.pick(false) - 1; i >= 0; i--) {
      let id = picker.hits[i];
      while (id !== ROOT && listeners.of(id).length === 0) id = data.shape.parent[id];
      if (id !== ROOT && (front === 0 || tree.inFront(picker.hits[i], front))) front = picker.hits[i];
    }
    if (front === 0) return NONE;
    const chain = [];
    for (let id = front; id !== ROOT; id = data.shape.parent[id])
      if (listeners.of(id).length > 0) chain.push(this.stage.handle<Shape>(id));
    return chain;
  }

  private tell(
    type: ShapePointerEvent['type'],
    shapes: readonly Shape[],
    pointerId: number,
    now: Point,
    before: Point,
  ): void {
    const { listeners, data } = this.stage;
    for (const target of shapes) {
      if (!target.alive) continue;
      const [to, from] = [now, before].map(({ x, y }) => {
        const point = target.fixed ? { x, y } : this.camera.toWorld(x, y);
        intoParent(data, target.id, point);
        return point;
      });
      listeners.tell<ShapePointerEvent>(listeners.of(target.id), {
        type,
        target,
        x: to.x,
        y: to.y,
        dx: to.x - from.x,
        dy: to.y - from.y,
        pointerId,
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
