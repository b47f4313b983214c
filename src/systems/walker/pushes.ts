import type { Bodies } from '../../spatial/bodies.js';
import { SKIN } from '../../spatial/convex.js';
import { Scratch } from '../../spatial/matrix.js';
import type { Growth } from '../collision/growth.js';
import { INSIDE } from '../collision/ledge-tops.js';
import type { Flight } from './flight.js';
import type { Gait } from './gait.js';
import { UNDERFOOT } from './surroundings.js';
import type { Obstacle, Surroundings } from './surroundings.js';

/** How many pushes may be tried to get a walker clear. */
const MAX_ROUNDS = 6;

/** The moves that other solids give a walker. None takes it into a solid that stands still. */
export class Pushes {
  /** Set by `runsInto`: the walker's move as the obstacle sees it. */
  private readonly way = new Scratch();

  constructor(
    private readonly around: Surroundings,
    private readonly gait: Gait,
    private readonly flight: Flight,
    private readonly bodies: Bodies,
    private readonly growth: Growth | undefined,
  ) {}

  /** Carries it by a move in world coordinates. Other solids that move have their turn in `giveWay`. */
  carry(x: number, y: number): void {
    const { around } = this;
    const { obstacles, count, stride } = around;
    if (x === 0 && y === 0) return;
    for (let i = 0; i < count; i++) obstacles[i].ignored = obstacles[i].dynamic || obstacles[i].moves;
    this.flight.shove(stride.acrossOf(x, y), stride.upOf(x, y));
    this.heedAll();
  }

  /** Lets each immovable solid that has run into it since it was at (`fromX`, `fromY`) push it. Returns whether any moves. */
  giveWay(fromX: number, fromY: number): boolean {
    const { obstacles, count, piecewise } = this.around;
    const { narrow } = this.bodies;
    // The first to reach it goes first. Otherwise the next in a row would catch it by the side.
    let first: Obstacle | undefined;
    for (let i = 0, earliest = Infinity; i < count && piecewise; i++) {
      if (!this.runsInto(obstacles[i], fromX, fromY) || narrow.time >= earliest) continue;
      first = obstacles[i];
      earliest = narrow.time;
    }
    if (first) this.yieldTo(first, fromX, fromY);
    let stirred = false;
    for (let i = 0; i < count; i++) {
      stirred ||= !obstacles[i].dynamic && obstacles[i].moves;
      if (first || !piecewise) this.yieldTo(obstacles[i], fromX, fromY);
    }
    return stirred;
  }

  private runsInto(obstacle: Obstacle, fromX: number, fromY: number): boolean {
    const { around, way } = this;
    if (obstacle.dynamic || !obstacle.moves) return false;
    way.set(around.position.x - fromX - obstacle.motion.x, around.position.y - fromY - obstacle.motion.y);
    return around.enters(obstacle, way.x, way.y, way.x, way.y);
  }

  private yieldTo(obstacle: Obstacle, fromX: number, fromY: number): void {
    const { around, way } = this;
    const { stride, position, normal } = around;
    if (!this.runsInto(obstacle, fromX, fromY)) return;
    const { normalX, normalY, depth, time } = this.bodies.narrow;
    normal.set(stride.acrossOf(normalX, normalY), stride.upOf(normalX, normalY));
    const needed = depth - (way.x * normalX + way.y * normalY) * (1 - time);
    const before = position.x * normalX + position.y * normalY;
    this.push(obstacle, needed);
    const gained = position.x * normalX + position.y * normalY - before;
    stride.overrun ||=
      !obstacle.ledge && needed - gained > stride.thickness && around.depthIn(obstacle) === 0;
  }

  /** Puts its feet back on the side of a ledge where they were before it changed size: on top, or below after a drop. */
  keepFooting(): void {
    const { around, growth } = this;
    const { id, up, dropped } = around.stride;
    for (let i = 0; i < around.count; i++) if (around.shallowIn(around.obstacles[i]) > 0) growth?.watch(id);
    if (!growth?.measure(id)) return;
    const shrunk = dropped === 0 ? 0 : growth.towards(-up.x, -up.y, -1);
    if (shrunk > 0 && around.cast(0, -shrunk, true)?.ledge) around.displace(0, -shrunk);
    let highest: Obstacle | undefined;
    let most = 0;
    for (let i = 0; i < around.count; i++) {
      const depth = around.growthInto(around.obstacles[i]);
      if (depth === 0 || depth / around.normal.up <= most) continue;
      highest = around.obstacles[i];
      most = depth / around.normal.up;
    }
    if (highest) this.push(highest, around.growthInto(highest));
  }

  /** Takes it out of the solids that it is in, the deepest first. If that fails, it is crushed. */
  getClear(ofLedges: boolean): void {
    const { around } = this;
    for (let round = 0; ; round++) {
      let deepest: Obstacle | undefined;
      let most = 2 * SKIN;
      for (let i = 0; i < around.count; i++) {
        const obstacle = around.obstacles[i];
        if (obstacle.dynamic ? around.roles[obstacle.link] !== UNDERFOOT : obstacle.ledge && !ofLedges)
          continue;
        const depth = around.depthIn(obstacle);
        if (depth <= most) continue;
        deepest = obstacle;
        most = depth;
      }
      const squeezed = (around.stride.squeezed = deepest !== undefined && this.hasOutgrown(deepest));
      if (!deepest || squeezed || round === MAX_ROUNDS) {
        around.stride.crushed = most > INSIDE && !deepest?.ledge;
        return;
      }
      this.push(deepest, around.depthIn(deepest));
    }
  }

  /** Whether it is in a terrain by having grown, and the way out of all the tiles would take it through a wall. */
  private hasOutgrown(terrain: Obstacle): boolean {
    const { around, growth } = this;
    const { id, placed, wasSqueezed } = around.stride;
    const shallow = around.shallowIn(terrain);
    if (!growth || placed || terrain.ledge || shallow === 0) return false;
    const depth = around.depthIn(terrain);
    const { normalX, normalY } = this.bodies.narrow;
    const changed = growth.measure(id);
    return (changed || wasSqueezed) && depth > shallow + (changed ? growth.towards(-normalX, -normalY) : 0);
  }

  /** Takes back what it has grown into its floor, as far as the ceiling allows. */
  standUp(): void {
    const { id, up, stoodOn } = this.around.stride;
    if (stoodOn !== 0 && this.growth?.measure(id)) this.flight.shove(0, this.growth.towards(-up.x, -up.y));
  }

  /** Moves it by `depth` along the last normal: straight up off a floor, so that it does not slide, and along the ground from a wall. */
  private push(pusher: Obstacle, depth: number): void {
    const { around, flight } = this;
    const { stride, normal } = around;
    const { across, up } = normal;
    const floor = stride.isFloor(normal) && !stride.weightless;
    const ceiling = stride.isCeiling(normal);
    if (!pusher.ledge) around.report(pusher, depth);
    for (let i = 0; i < around.count; i++) {
      const obstacle = around.obstacles[i];
      const loose = obstacle.dynamic && around.roles[obstacle.link] !== UNDERFOOT;
      obstacle.ignored = loose || this.letsPass(obstacle, pusher);
    }
    if (ceiling) stride.speed.up = Math.min(stride.speed.up, 0);
    if (floor) flight.shove(0, depth / up);
    else if (ceiling || stride.ground === 0 || stride.weightless) flight.shove(across * depth, up * depth);
    else flight.shove(this.gait.walk(depth / across), 0);
    this.heedAll();
  }

  /** A push takes the walker through the pusher, and through whatever else it is in. */
  private letsPass(obstacle: Obstacle, pusher: Obstacle): boolean {
    const { around } = this;
    const shallow = around.shallowIn(obstacle);
    if (obstacle.ledge || (obstacle === pusher && shallow === 0)) return obstacle === pusher;
    const depth = around.depthIn(obstacle);
    return depth > Math.max(shallow, INSIDE) || (obstacle === pusher && depth === 0);
  }

  private heedAll(): void {
    const { obstacles, count } = this.around;
    for (let i = 0; i < count; i++) obstacles[i].ignored = false;
  }
}
