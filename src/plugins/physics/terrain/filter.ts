// Decides, in Rapier's step, whether a body meets a part of a terrain. Rapier cannot be asked anything then, so this
// goes by where the body was before the step.
import { math } from 'escapement';
import type { Point } from 'escapement';
import type { Bulk } from '../geometry/bulk.js';
import { boxOf, cornersOf, depthOf, depthsOf } from '../geometry/convex.js';
import type { Box, Edge, Points } from '../geometry/convex.js';
import type { BodyRecord } from '../record.js';
import { LAYER, MASK, SENSOR } from '../settings.js';
import type { Space } from '../space.js';
import { slotOf } from '../units.js';
import { OVERLAP } from './terrain.js';
import type { Frame } from './terrain.js';

/** A little more than Rapier looks ahead, or lets a body sink. */
const SLACK = 2;
/** A body that goes up faster than this, in units a second, is passing through a ledge and not settling on it. */
const RISING = 20;

/** A body in a terrain's coordinates. */
class Visitor {
  readonly velocity: Point;
  private readonly anchor: Point;
  /** Its centre of mass, in its own coordinates. */
  private readonly middle: Point;
  private readonly cos: number;
  private readonly sin: number;

  constructor(
    record: BodyRecord,
    readonly bulk: Bulk,
    frame: Frame,
  ) {
    this.middle = record.spread ?? { x: 0, y: 0 };
    this.anchor = frame.into(record);
    this.velocity = frame.along(record.vx || 0, record.vy || 0);
    this.cos = math.cosDeg(record.angle - frame.pose.angle);
    this.sin = math.sinDeg(record.angle - frame.pose.angle);
  }

  place(points: Points): Points {
    const { anchor, cos, sin } = this;
    return points.map((value, i) =>
      i & 1 ? anchor.y + value * cos - points[i - 1] * sin : anchor.x + value * cos + points[i + 1] * sin,
    );
  }

  /** Whether it is at the place where a cell's patch was cut off, while other patches have all that it can touch. */
  isAtCut(cell: Box, dt: number): boolean {
    const { bulk, velocity } = this;
    const travel = [velocity.x * dt, velocity.y * dt];
    // One so fast could cross the overlap, and miss a wall.
    if (Math.abs(travel[0]) + Math.abs(travel[1]) > OVERLAP) return false;
    const box = boxOf(this.place(cornersOf(bulk.box)), bulk.radius + SLACK);
    return [0, 1].some((axis) => {
      const low = box[axis] - Math.abs(travel[axis]);
      const high = box[axis + 2] + Math.abs(travel[axis]);
      const isAcross = (line: number): boolean => low < line && high > line;
      const [from, to] = [cell[axis], cell[axis + 2]];
      const middle = (low + high) / 2;
      return (
        (middle < from && high < from + OVERLAP && isAcross(from - OVERLAP)) ||
        (middle > to && low > to - OVERLAP && isAcross(to + OVERLAP))
      );
    });
  }

  /** A ledge holds a body whose centre of mass is above its top, unless that is still on its way up through it. */
  isHeldBy(ledge: readonly Edge[], down: Point): boolean {
    const { bulk, velocity } = this;
    const breadthOf = ({ dx, dy, length }: Edge): number => (dx * down.y - dy * down.x) * length;
    const top = ledge.reduce((best, edge) => (breadthOf(edge) > breadthOf(best) ? edge : best));
    const [x, y] = this.place([this.middle.x, this.middle.y]);
    if (depthOf(top, x, y) > 0) return false;
    if (top.dx * velocity.y - top.dy * velocity.x > -RISING) return true;
    return bulk.pieces.every(({ points, radius }) => depthsOf(top, this.place(points))[1] + radius < SLACK);
  }
}

/** Whether two colliders meet, if either is a terrain's. Each comes with the handle of its body. */
export function meetsTerrain(
  space: Space,
  dt: number,
  one: number,
  other: number,
  oneBody: number,
  otherBody: number,
): boolean | undefined {
  const { slabs, terrains } = space.patches;
  if (slabs.size === 0) return undefined;
  const [first, second] = [slabs.get(slotOf(one)), slabs.get(slotOf(other))];
  const slab = first ?? second;
  if (!slab) return undefined;
  if (first && second) return false;
  const record = space.records[slotOf(first ? otherBody : oneBody)]!;
  const { frame, settings } = terrains.get(slab.id)!;
  const own = record.settings;
  if ((own[LAYER] & settings[MASK]) === 0 || (settings[LAYER] & own[MASK]) === 0) return false;
  if (own[SENSOR] !== 0 || settings[SENSOR] !== 0 || !record.bulk) return true;
  const { cell, ledge } = slab;
  const { x, y } = frame.into(record);
  const isInside = x >= cell[0] && y >= cell[1] && x <= cell[2] && y <= cell[3];
  if (isInside && !ledge && record.bulk.reach < OVERLAP) return true;
  const visitor = new Visitor(record, record.bulk, frame);
  if (visitor.isAtCut(cell, dt)) return false;
  const { gravity } = space;
  return (
    !ledge || visitor.isHeldBy(ledge, frame.along(gravity.x, gravity.x === 0 ? gravity.y || 1 : gravity.y))
  );
}
