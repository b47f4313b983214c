import { Walker } from '../../components/collision.js';
import type { ShapeData, StoreOf } from '../../components/shape-data.js';
import type { Bodies } from '../../spatial/bodies.js';
import { locate, Scratch } from '../../spatial/matrix.js';
import { INSIDE } from '../collision/ledge-tops.js';
import type { Solids } from '../collision/solids.js';
import { Footing, locateGroup } from './footing.js';
import { PROBE } from './gait.js';
import type { Gait } from './gait.js';
import { PUSHED } from './surroundings.js';
import type { Obstacle, Surroundings } from './surroundings.js';

/** Writes how a walker's tick has ended to its components. */
export class Outcome {
  private readonly walkers: StoreOf<typeof Walker>;
  private readonly footings: StoreOf<typeof Footing>;
  private readonly point = new Scratch();

  constructor(
    private readonly data: ShapeData,
    private readonly bodies: Bodies,
    private readonly solids: Solids,
    private readonly around: Surroundings,
    private readonly gait: Gait,
    private readonly dt: number,
  ) {
    this.walkers = data.world.store(Walker);
    this.footings = data.world.store(Footing);
  }

  write(ground: Obstacle | undefined): void {
    const { around, bodies, point } = this;
    const { stride, position, normal } = around;
    const { id, speed } = stride;
    const walker = this.walkers.columns;
    const footing = this.footings.columns;
    if (ground) around.report(ground, Math.abs(stride.wish.up));
    if (ground && !stride.weightless) speed.up = 0;
    const ahead = stride.wish.across + stride.drift * this.dt < 0 ? -1 : 1;
    walker.wall[id] = this.hasWall(ahead) ? ahead : this.hasWall(-ahead) ? -ahead : 0;
    walker.ceiling[id] = around.cast(0, PROBE, true) && stride.isCeiling(normal) ? 1 : 0;
    walker.ceiling[id] |= stride.bumped ? 1 : 0;
    walker.crushed[id] = stride.crushed || stride.overrun || this.isCrushedThrough() ? 1 : 0;
    walker.grounded[id] = bodies.solids.columns.grounded[id] = ground ? 1 : 0;
    this.passOnMotion(ground);
    if (!ground && walker.wall[id] * footing.carryAcross[id] > 0) footing.carryAcross[id] = 0;
    bodies.velocities.columns.x[id] = stride.xOf(speed.across, speed.up);
    bodies.velocities.columns.y[id] = stride.yOf(speed.across, speed.up);
    footing.squeezed[id] = stride.squeezed ? 1 : 0;
    footing.ground[id] = ground ? ground.id : 0;
    footing.dropped[id] = ground ? 0 : stride.drops ? stride.stoodOn : stride.dropped;
    locate(this.data, id, point);
    footing.x[id] = point.x + position.x;
    footing.y[id] = point.y + position.y;
    locateGroup(this.data, id, point);
    footing.groupX[id] = point.x;
    footing.groupY[id] = point.y;
  }

  private hasWall(side: number): boolean {
    const { around } = this;
    const { stride, normal } = around;
    const hit = around.cast(side * PROBE, 0, true);
    if (!hit || stride.isFloor(normal) || stride.isCeiling(normal)) return false;
    if (stride.ground === 0 || stride.weightless || around.roles[hit.link] === PUSHED) return true;
    return !this.gait.isStep(hit, side);
  }

  /**
   * Notes the velocity of its ground. On leaving that, it keeps what the last two ticks agree on, so that a single
   * jolt does not fling it. It keeps none downwards, which would spoil a jump, unless it drops.
   */
  private passOnMotion(ground: Obstacle | undefined): void {
    const { around, bodies, dt } = this;
    const { stride } = around;
    const { id, inherited } = stride;
    const { carryAcross, carryUp } = this.footings.columns;
    const carrier = ground ?? around.find(stride.carrier);
    if (!carrier) return void (carryAcross[id] = stride.drift);
    const x = (carrier.motion.x - inherited.x) / dt;
    const y = (carrier.motion.y - inherited.y) / dt;
    const across = carrier.dynamic || bodies.isKinematic(carrier.id) ? stride.acrossOf(x, y) + 0 : 0;
    const up = stride.upOf(x, y) + 0;
    if (!ground) stride.speed.up += stride.drops ? Math.min(up, 0) : Math.max(common(up, carryUp[id]), 0);
    carryAcross[id] = ground ? across : common(across, carryAcross[id]);
    carryUp[id] = ground ? up : 0;
  }

  /** Whether a dynamic solid that presses on it has no room to get away from a kinematic one behind it. */
  private isCrushedThrough(): boolean {
    const { around, solids, bodies } = this;
    const { responses } = solids;
    for (let i = 0; i < around.count; i++) {
      const { id, link, dynamic } = around.obstacles[i];
      const at = ((link - 1) >> 1) * 3;
      if (!dynamic || responses[at + 2] === 0) continue;
      for (let next = solids.heads[id]; next !== 0; next = solids.links[next]) {
        const behind = solids.otherOf(next);
        if (!bodies.isKinematic(behind) || bodies.isLedge(behind)) continue;
        const narrow = solids.select(behind, id);
        if (!narrow.overlap(true) || narrow.depth <= INSIDE) continue;
        const along = narrow.normalX * responses[at] + narrow.normalY * responses[at + 1];
        if ((link & 1 ? -along : along) > 0.707) return true;
      }
    }
    return false;
  }
}

/** The one of two numbers that is nearer to 0, or 0 if their signs differ. */
const common = (a: number, b: number): number => (a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b);
